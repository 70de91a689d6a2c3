package kernel

import (
	"fmt"
	"math/bits"

	"github.com/residue/residue/internal/isa"
)

// CheckLengths panics unless the lengths are equal.
func CheckLengths(a, b, c, d int) {
	if a != b || a != c || a != d {
		panic(lengthError(a, b, c, d))
	}
}

// lengthError is a function of its own so that CheckLengths can be inlined.
//
//go:noinline
func lengthError(a, b, c, d int) string {
	return fmt.Sprintf("residue: slices of unequal lengths, from %d to %d", min(a, b, c, d), max(a, b, c, d))
}

// vectorPart calls asm on runs of whole rows, and returns how many of the n
// words they cover.
func (m *Modulus) vectorPart(n int, asm func(i, n int)) int {
	if m.set == isa.Generic {
		return 0
	}
	if m.version.isPacked() && n%Lanes != 0 {
		panic("kernel: part of a packed row")
	}
	n &^= Lanes - 1 // rounds down to whole rows
	for i := 0; i < n; i += isa.CallWords {
		asm(i, min(n-i, isa.CallWords))
	}
	return n
}

// perCall returns how many sums of so many terms one call of assembly may take. That is a power of
// two, and at least maxTile.
func perCall(terms int) int { return max(maxTile, 8*isa.CallWords>>bits.Len(uint(terms))) }

// wholeRows returns the least multiple of Lanes that is at least n.
func wholeRows(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }
