package wordring

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

func (b *base) RootLevels() int {
	if !b.isPrime() {
		return 0
	}
	return bits.TrailingZeros64(b.m.Q() - 1)
}

// RootsOfUnity doubles the list: its second half is the first, times a root of the next order.
func (b *base) RootsOfUnity(dst vec.Vector) {
	roots := dst.Words()
	roots[0] = 1
	for n := 1; n < len(roots); n *= 2 {
		b.m.Scale(roots[n:2*n], roots[:n], fft.Root(b.m, uint64(2*n)))
	}
}

func (b *base) ToValues(values, f vec.Vector, lanes int, team parallel.Team) {
	vec.Pad(values, f)
	t := fft.Transformer{Prime: b.prime(), Lanes: lanes, Team: team}
	t.ForwardNode(values.Words(), values.Words(), 0)
}

func (b *base) ToTerms(x vec.Vector, lanes int, team parallel.Team) {
	t := fft.Transformer{Prime: b.prime(), Lanes: lanes, Team: team}
	t.InverseNode(x.Words(), x.Words(), 0)
}
