package wordring

import "github.com/residue/residue/internal/vec"

func (b *base) AddProduct(dst, f, g vec.Vector, lo int) {
	b.m.AddProduct(dst.Words(), f.Words(), g.Words(), lo)
}

func (b *base) Recur(x, taps, scales vec.Vector) {
	b.m.Recur(x.Words(), taps.Words(), scales.Words())
}

func (b *base) RecurOnSquare(x vec.Vector) { b.m.RecurOnSquare(x.Words()) }

func (b *base) AddCombination(dst, x vec.Vector, stride int, c vec.Vector) {
	b.m.AddCombination(dst.Words(), x.Words(), stride, c.Words())
}

func (b *base) Divide(x, g vec.Vector) { b.m.Divide(x.Words(), g.Words()) }

func (b *base) Cancel(x, y vec.Vector, i int) {
	b.m.ScaleBoth(x.Words(), y.Words()[i], y.Words(), b.m.Neg(x.Words()[i]))
}

func (b *base) HornerTile() int { return b.m.Tile() }

func (b *base) Horner(dst, xs, f vec.Vector) { b.m.Horner(dst.Words(), xs.Words(), f.Words()) }

func (b *base) HornerRows(dst, xs, f vec.Vector) { b.m.HornerRows(dst.Words(), xs.Words(), f.Words()) }
