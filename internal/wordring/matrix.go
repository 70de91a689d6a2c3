package wordring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/vec"
)

type matrix struct{ words *kernel.Matrix }

func (b *base) NewMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	return matrix{b.m.NewMatrix(entries.Words(), in, out)}
}

func (a matrix) Apply(dst, src vec.Vector) { a.words.Apply(dst.Words(), src.Words()) }
