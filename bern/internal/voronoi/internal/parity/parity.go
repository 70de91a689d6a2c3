// Package parity has the inner loops of the Voronoi sums, which weigh the parities of x/2^i mod q.
//
// A [PlainLoop] serves every modulus on every processor. For a small modulus on a vector kernel, a
// [RunLoop] takes several runs of terms together, and a [RowLoop] takes a rectangle of
// them in fewer instructions. Each of those two has a method for AVX-512, and one that AVX2 and
// NEON share.
package parity

import "github.com/residue/residue/internal/isa"

const (
	// VectorLimit bounds the moduli of a RunLoop and of a RowLoop.
	VectorLimit = 1 << 28
	// FourPlanesLimit bounds the moduli whose residues fit four planes of six bits. Larger
	// ones take more time.
	FourPlanesLimit = 1 << (4 * planeBits)

	planeBits = 6
)

// OnAVX512 reports whether the vector loops take AVX-512 modulo m.
func OnAVX512(m *Modulus) bool {
	return isa.HasBytePermutes && m.set == isa.IFMA && m.q < VectorLimit
}
