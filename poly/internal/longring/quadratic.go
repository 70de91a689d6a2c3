package longring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/vec"
)

// AddProduct is a combination of shifts of f, whose weights are the terms of g from the last.
func (b *base) AddProduct(dst, f, g vec.Vector, lo int) {
	first := lo - g.Len() + 1 // the term of f at the start of the window, if there were one
	window := vec.Zeros(dst.Len()+g.Len()+limb.ColumnLanes, b.planes)
	vec.Copy(window.From(max(0, -first)), f.From(max(0, first)))
	weights := vec.Get(g.Len(), b.planes)
	vec.CopyReversed(weights, g)
	b.AddCombination(dst, window, 1, weights)
	window.Put()
	weights.Put()
}

func (b *base) AddCombination(dst, x vec.Vector, stride int, c vec.Vector) {
	r := b.limbReducer(&b.tables.sums, 2*b.planes+1)
	s := b.newWorkspace(r.result()+b.planes, dst.Len())
	defer s.Release()
	for first := 0; first < c.Len(); first += limb.MaxColumnTerms {
		weights := c.From(first).Low(limb.MaxColumnTerms)
		for lo, hi := range s.Pieces() {
			s.Load(0, dst.Slice(lo, hi))
			s.AddCombination(x.From(first*stride+lo), stride, weights)
			b.reduce(&s, r)
			s.Store(dst.Slice(lo, hi), r.result())
		}
	}
}

// Cancel is a combination of copies of x and y.
func (b *base) Cancel(x, y vec.Vector, i int) {
	n := x.Len()
	room := vec.Get(2*n+limb.ColumnLanes, b.planes)
	weights := room.Last(2) // it does no harm that the padding of the lanes may reach these
	vec.Copy(room, x)
	vec.Copy(room.From(n), y)
	vec.Copy(weights, y.At(i))
	b.Neg(weights.At(1), x.At(i))
	x.Clear()
	b.AddCombination(x, room, n, weights)
	room.Put()
}

// Recur adds the part of each finished term to all the later ones at once.
func (b *base) Recur(x, taps, scales vec.Vector) {
	for i := range x.Len() {
		if scales.Len() > 0 {
			b.Mul(x.At(i), x.At(i), scales.At(i))
		}
		if later := x.From(i + 1).Low(taps.Len()); later.Len() > 0 {
			b.ScaleAdd(later, taps.Low(later.Len()), x.At(i), later)
		}
	}
}

func (b *base) HornerTile() int { return limb.ColumnLanes }

func (b *base) Horner(dst, xs, f vec.Vector)     { b.horner(dst, vec.Vector{}, xs, f, 1) }
func (b *base) HornerRows(dst, xs, f vec.Vector) { b.horner(dst, vec.Vector{}, xs, f, algebra.Lanes) }
func (b *base) HornerOne(y, x, f vec.Vector)     { b.horner(y, y, x, f, 1) }

// horner repeats sums = sums·xs + term, for the terms of f from the last, into dst.
// A term is so many coefficients wide. If start is empty, the sums start at zero.
func (b *base) horner(dst, start, xs, f vec.Vector, width int) {
	if start.Len() == 0 && f.Len() == 0 {
		dst.Clear()
		return
	}
	if start.Len() == 0 { // the first step only sets the sums
		start = f.Last(width)
		f = f.Low(f.Len() - width)
	}
	m := b.newMultiplier(dst.Len())
	defer m.Release()
	for lo, hi := range m.Pieces() {
		m.Load(m.x, start)
		m.LoadReversed(m.y, xs.Slice(lo, hi))
		for end := f.Len(); end > 0; end -= width {
			m.Load(m.z, f.Slice(end-width, end))
			m.step()
		}
		m.Store(dst.Slice(lo, hi), m.x)
	}
}
