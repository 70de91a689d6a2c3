package wordring

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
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
	var tower [64]uint64 // term k has order 2^(k+1)
	levels := bits.TrailingZeros(uint(len(roots)))
	for k, root := levels-1, fft.Root(b.m, uint64(len(roots))); k >= 0; k-- {
		tower[k], root = root, b.m.Mul(root, root)
	}
	roots[0] = 1
	for k, root := range tower[:levels] {
		b.m.Scale(roots[1<<k:2<<k], roots[:1<<k], root)
	}
}

// transformer returns that of so many words in all, and whether it packs two to a word.
func (b *base) transformer(words, lanes int, team parallel.Team) (t fft.Transformer, packs bool) {
	t = fft.Transformer{Prime: b.prime(), Lanes: lanes, Team: team}
	if packs = lanes == 1 && words >= fft.PackedWords && t.PackedPrime() != nil; packs {
		t.Prime = t.PackedPrime()
	}
	return t, packs
}

func (b *base) ToValues(values, f vec.Vector, lanes int, team parallel.Team) {
	t, packs := b.transformer(values.Len(), lanes, team)
	if !packs {
		t.Forward(values.Words(), f.Words())
		return
	}
	packed := scratch.GetFor(team, values.Len()/2)
	t.PackForward(packed, f.Words())
	t.Unpack(values.Words(), packed)
	scratch.Put(packed)
}

func (b *base) ToTerms(x vec.Vector, lanes int, team parallel.Team) {
	t, packs := b.transformer(x.Len(), lanes, team)
	if !packs {
		t.InverseNode(x.Words(), x.Words(), 0)
		return
	}
	packed := scratch.GetFor(team, x.Len()/2)
	t.Pack(packed, x.Words())
	t.InverseUnpack(x.Words(), packed, 0)
	scratch.Put(packed)
}
