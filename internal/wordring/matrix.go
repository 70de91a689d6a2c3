package wordring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/vec"
)

type matrix struct {
	m       *kernel.Modulus
	entries []uint64
	in, out int
}

func (b *base) NewMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	return &matrix{m: b.m, entries: entries.Words(), in: in, out: out}
}

func (a *matrix) Apply(dst, src vec.Vector) {
	dst.Clear()
	for to, from := dst.Words(), src.Words(); len(to) > 0; to, from = to[a.out:], from[a.in:] {
		a.m.AddCombination(to[:a.out], a.entries, a.out, from[:a.in])
	}
}
