// Package parity has the inner loops of the Voronoi sums, which weigh the parities of x/2^i mod q.
//
// A [PlainLoop] serves every modulus on every processor. For a small modulus on x86, a
// [RunLoop] takes several runs of terms together, and a [RowLoop] takes a rectangle of
// them in fewer instructions. Each of those two has a method for AVX2 and one for AVX-512.
package parity

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
)

const (
	// VectorLimit bounds the moduli of a RunLoop and of a RowLoop.
	VectorLimit = 1 << 28
	// FourPlanesLimit bounds the moduli whose residues fit four planes of six bits. Larger
	// ones take more time.
	FourPlanesLimit = 1 << (4 * planeBits)

	planeBits = 6
)

// OnAVX512 reports whether the vector loops take AVX-512 modulo the odd number m.
func OnAVX512(m *kernel.Modulus) bool {
	return isa.HasBytePermutes && m.ISA() == isa.IFMA && m.Q() < VectorLimit
}

// WordInverse returns 1/q mod 2^64, for odd q.
func WordInverse(q uint64) uint64 {
	// q is its own inverse to 3 bits, and each of Newton's steps doubles them.
	inverse := q
	for range 5 {
		inverse *= 2 - q*inverse
	}
	return inverse
}
