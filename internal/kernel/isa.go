// Package kernel has the inner loops of the library, in assembly and plain Go.
//
// Every operation but Columns.Mul is defined by its Go loop. Where a vector kernel
// serves the modulus, assembly does the whole rows and the loop does the rest,
// with the same result. Residues go in and come out in [0, q); the lazy forms and
// their bounds are described in asmgen, in the file of each arithmetic.
//
// Lengths are checked before any assembly runs, and a wrong one panics.
package kernel

//go:generate go run -C asmgen .

import "slices"

// An ISA names a kernel: the inner loops for one instruction set.
type ISA uint8

const (
	Generic ISA = iota
	IFMA
	AVX2
	NEON
)

func (isa ISA) String() string {
	return [...]string{Generic: "generic", IFMA: "avx512ifma", AVX2: "avx2", NEON: "neon"}[isa]
}

// Available lists the kernels that can run here, fastest first.
func Available() []ISA { return append(slices.Clone(vectorISAs), Generic) }

// Best is the fastest kernel that can run here.
var Best = Available()[0]

const (
	// Lanes is the number of words in a row, the unit of the assembly loops.
	Lanes = 16
	// ifmaLanes is the number of words in a vector of IFMA, the widest kernel.
	ifmaLanes = 8
	// VectorLimit bounds the moduli that every vector kernel serves with every routine.
	VectorLimit = 1 << 50
	// callWords bounds the words in one call of assembly, which can be preempted
	// only on entry.
	callWords = 1 << 15
)
