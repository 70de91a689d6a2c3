// Package limb has the inner loops on long integers, which it cuts into limbs of 52 bits.
//
// Every operation but Columns.Mul is defined by its Go loop, and the assembly gives
// the same result. Lengths are checked before it runs, and a wrong one panics.
package limb

import (
	"math"
	"math/bits"

	"github.com/residue/residue/internal/isa"
)

const (
	// Bits is the width of an operand of IFMA, and of the fraction of a double.
	Bits     = 52
	limbMask = 1<<Bits - 1

	// A chunk of 13 words is exactly 16 limbs, so it converts by constant shifts.
	chunkWords = 13
	chunkLimbs = 16
)

// Biases returns what the assembly must take from its sums of the halves of so many
// products of limbs; see asmgen/columns.go. On doubles, a low half may be as low as -2^51.
// So the low sum borrows enough from the high one, and lies in [0, (terms+1)·2^52].
func Biases(set isa.Set, terms int) (low, high uint64) {
	if set == isa.IFMA {
		return 0, 0
	}
	n := uint64(terms)
	borrowed := (n + 1) / 2
	return -(n*math.Float64bits(3<<51) + borrowed<<Bits), n*math.Float64bits(0x1p104) + borrowed
}

// toDoubles sets dst to the bits of some limbs as doubles. It may be limbs.
func toDoubles(dst, limbs []uint64) {
	dst = dst[:len(limbs)]
	for i, limb := range limbs {
		dst[i] = math.Float64bits(float64(int64(limb)))
	}
}

// limbCount returns how many limbs hold so many words.
func limbCount(words int) int { return (64*words + Bits - 1) / Bits }

// unpack sets limbs to those of x, and zeros up to the end of the last chunk.
func unpack(limbs, x []uint64) {
	for len(x) > 0 {
		l := (*[chunkLimbs]uint64)(limbs)
		var padded [chunkWords]uint64
		w := &padded
		if len(x) >= chunkWords {
			w = (*[chunkWords]uint64)(x)
		} else {
			copy(padded[:], x)
		}

		l[0] = w[0] & limbMask
		l[1] = (w[0]>>52 | w[1]<<12) & limbMask
		l[2] = (w[1]>>40 | w[2]<<24) & limbMask
		l[3] = (w[2]>>28 | w[3]<<36) & limbMask
		l[4] = (w[3]>>16 | w[4]<<48) & limbMask
		l[5] = (w[4] >> 4) & limbMask
		l[6] = (w[4]>>56 | w[5]<<8) & limbMask
		l[7] = (w[5]>>44 | w[6]<<20) & limbMask
		l[8] = (w[6]>>32 | w[7]<<32) & limbMask
		l[9] = (w[7]>>20 | w[8]<<44) & limbMask
		l[10] = (w[8] >> 8) & limbMask
		l[11] = (w[8]>>60 | w[9]<<4) & limbMask
		l[12] = (w[9]>>48 | w[10]<<16) & limbMask
		l[13] = (w[10]>>36 | w[11]<<28) & limbMask
		l[14] = (w[11]>>24 | w[12]<<40) & limbMask
		l[15] = w[12] >> 12

		limbs = limbs[chunkLimbs:]
		x = x[min(chunkWords, len(x)):]
	}
}

// pack fills dst from limbs that are step apart. It reads whole chunks.
func pack(dst, limbs []uint64, step int) {
	for first := 0; len(dst) > 0; first += chunkLimbs * step {
		l := func(k int) uint64 { return limbs[first+k*step] }
		var padded [chunkWords]uint64
		w := &padded
		if len(dst) >= chunkWords {
			w = (*[chunkWords]uint64)(dst)
		}

		w[0] = l(0) | l(1)<<52
		w[1] = l(1)>>12 | l(2)<<40
		w[2] = l(2)>>24 | l(3)<<28
		w[3] = l(3)>>36 | l(4)<<16
		w[4] = l(4)>>48 | l(5)<<4 | l(6)<<56
		w[5] = l(6)>>8 | l(7)<<44
		w[6] = l(7)>>20 | l(8)<<32
		w[7] = l(8)>>32 | l(9)<<20
		w[8] = l(9)>>44 | l(10)<<8 | l(11)<<60
		w[9] = l(11)>>4 | l(12)<<48
		w[10] = l(12)>>16 | l(13)<<36
		w[11] = l(13)>>28 | l(14)<<24
		w[12] = l(14)>>40 | l(15)<<12

		if len(dst) < chunkWords {
			copy(dst, padded[:])
		}
		dst = dst[min(chunkWords, len(dst)):]
	}
}

// AddDot returns the three words of s0 + s1·2^64 + the sum of x[i]·y[i], for
// len(y) >= len(x).
func AddDot(s0, s1 uint64, x, y []uint64) (r0, r1, r2 uint64) {
	y = y[:len(x)]
	for i, xi := range x {
		hi, lo := bits.Mul64(xi, y[i])
		var carry uint64
		s0, carry = bits.Add64(s0, lo, 0)
		s1, carry = bits.Add64(s1, hi, carry)
		r2, _ = bits.Add64(r2, 0, carry)
	}
	return s0, s1, r2
}
