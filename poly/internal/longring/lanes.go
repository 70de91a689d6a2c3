package longring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// These methods find many results together, one in each lane.

func (b *base) mulAddInLanes(dst, x, y, z vec.Vector) {
	m := b.newMultiplier(dst.Len())
	defer m.Release()
	m.Clear(m.z, b.planes)
	repeated := y.Len() < dst.Len()
	for lo, hi := range m.Pieces() {
		m.Load(m.x, b.planes, x.Slice(lo, hi))
		if !repeated {
			m.LoadReversed(m.y, b.planes, y.Slice(lo, hi))
		} else if lo == 0 {
			m.LoadReversed(m.y, b.planes, y)
		}
		if z.Len() > 0 {
			m.Load(m.z, b.planes, z.Slice(lo, hi))
		}
		m.step()
		m.Store(dst.Slice(lo, hi), m.x, b.planes)
	}
}

// addProductInLanes is a combination of shifts of f, whose weights are the terms of g from the last.
func (b *base) addProductInLanes(dst, f, g vec.Vector, lo int) {
	first := lo - g.Len() + 1 // the term of f at the start of the window, if there were one
	window := vec.Zeros(dst.Len()+g.Len(), b.width)
	vec.Copy(window.From(max(0, -first)), f.From(max(0, first)))
	weights := vec.Get(g.Len(), b.width)
	vec.CopyReversed(weights, g)
	b.addCombinationInLanes(dst, window, 1, weights)
	window.Put()
	weights.Put()
}

func (b *base) addCombinationInLanes(dst, x vec.Vector, stride int, c vec.Vector) {
	rows, pitch := b.unpackRows(x, stride, dst.Len(), c.Len())
	b.addRows(dst, rows, pitch, c)
	rows.Put()
}

// unpackRows borrows the limbs of so many rows of n coefficients, which start stride apart in x.
// It leaves out any gaps between them, and returns how far apart they then start.
func (b *base) unpackRows(x vec.Vector, stride, n, count int) (rows limbvec.Planes, pitch int) {
	pitch = min(stride, n)
	length := (count-1)*pitch + n
	rows = limbvec.GetPlanes(parallel.Team{}, length+limb.ColumnLanes, b.planes)
	if pitch == stride {
		limbvec.Unpack(rows.Slice(0, length), x.Low(length))
		return rows, pitch
	}
	for j := range count {
		limbvec.Unpack(rows.Slice(j*n, (j+1)*n), x.From(j*stride).Low(n))
	}
	return rows, pitch
}

// addRows is AddCombination on a result of unpackRows.
func (b *base) addRows(dst vec.Vector, rows limbvec.Planes, pitch int, c vec.Vector) {
	r := b.limbReducer(&b.tables.sums, 2*b.planes+1)
	s := b.newWorkspace(r.result()+b.planes, dst.Len())
	defer s.Release()
	weights := limbvec.GetWeights(c, b.planes)
	defer weights.Put()
	for lo, hi := range s.Pieces() {
		s.Load(0, b.planes, dst.Slice(lo, hi))
		s.AddCombination(rows.From(lo), pitch, weights)
		b.reduce(&s, r)
		s.Store(dst.Slice(lo, hi), r.result(), b.planes)
	}
}

// A rowMatrix keeps its rows as planes.
type rowMatrix struct {
	b       *base
	rows    limbvec.Planes
	in, out int
}

func (b *base) newRowMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	rows, _ := b.unpackRows(entries, out, out, in)
	return &rowMatrix{b: b.polling(limbvec.Never), rows: rows, in: in, out: out}
}

func (m *rowMatrix) Apply(dst, src vec.Vector) {
	dst.Clear()
	for ; dst.Len() > 0; dst, src = dst.From(m.out), src.From(m.in) {
		m.b.addRows(dst.Low(m.out), m.rows, m.out, src.Low(m.in).Trim())
	}
}

// hornerInLanes repeats sums = sums·xs + term, for the terms of f from the last, into dst.
// A term is so many coefficients wide, and there is at least one.
func (b *base) hornerInLanes(dst, xs, f vec.Vector, width int) {
	m := b.newMultiplier(dst.Len())
	defer m.Release()
	for lo, hi := range m.Pieces() {
		m.Load(m.x, b.planes, f.Last(width))
		m.LoadReversed(m.y, b.planes, xs.Slice(lo, hi))
		for end := f.Len() - width; end > 0; end -= width {
			m.Load(m.z, b.planes, f.Slice(end-width, end))
			m.step()
		}
		m.Store(dst.Slice(lo, hi), m.x, b.planes)
	}
}
