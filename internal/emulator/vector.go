package emulator

import "unsafe"

const vectorBytes = 64

// A vector is a register of 512 bits. Its methods view it as lanes, under Intel's
// letters for 8, 16 and 32 bits.
type vector [8]uint64

func (v *vector) b() *[64]uint8  { return (*[64]uint8)(unsafe.Pointer(v)) }
func (v *vector) w() *[32]uint16 { return (*[32]uint16)(unsafe.Pointer(v)) }
func (v *vector) d() *[16]uint32 { return (*[16]uint32)(unsafe.Pointer(v)) }

// A vectorOperation sets z from the sources x and y, which are in Intel's order. It finds
// the old destination in z, which may be x or y. It need not mind masks, and may
// leave anything past the width of the instruction.
type vectorOperation func(z, x, y *vector, e extras)

// extras are what only some operations need.
type extras struct {
	imm   uint8
	bytes int     // the width of the instruction
	third *vector // the last of three sources
}

// These set each lane of z from the same lanes of x and y. They are inlined, and f with them.

func eachQ(z, x, y *vector, f func(a, b uint64) uint64) {
	for i := range z {
		z[i] = f(x[i], y[i])
	}
}

func eachD(z, x, y *[16]uint32, f func(a, b uint32) uint32) {
	for i := range z {
		z[i] = f(x[i], y[i])
	}
}

func eachW(z, x, y *[32]uint16, f func(a, b uint16) uint16) {
	for i := range z {
		z[i] = f(x[i], y[i])
	}
}

func eachB(z, x, y *[64]uint8, f func(a, b uint8) uint8) {
	for i := range z {
		z[i] = f(x[i], y[i])
	}
}

// onesIf returns the lane that stands for the outcome of a comparison.
func onesIf(condition bool) uint64 {
	if condition {
		return 1<<64 - 1
	}
	return 0
}
