package longring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// AddProduct is a combination of shifts of f, whose weights are the terms of g from the last.
func (b *base) AddProduct(dst, f, g vec.Vector, lo int) {
	first := lo - g.Len() + 1 // the term of f at the start of the window, if there were one
	window := vec.Zeros(dst.Len()+g.Len(), b.width)
	vec.Copy(window.From(max(0, -first)), f.From(max(0, first)))
	weights := vec.Get(g.Len(), b.width)
	vec.CopyReversed(weights, g)
	b.AddCombination(dst, window, 1, weights)
	window.Put()
	weights.Put()
}

func (b *base) AddCombination(dst, x vec.Vector, stride int, c vec.Vector) {
	if dst.Len() == 0 || c.Len() == 0 {
		return
	}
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
	weights := limbvec.GetPlanes(parallel.Team{}, c.Len(), b.planes)
	defer weights.Put()
	limbvec.Unpack(weights, c)
	for first := 0; first < c.Len(); first += limb.MaxColumnTerms {
		end := min(c.Len(), first+limb.MaxColumnTerms)
		for lo, hi := range s.Pieces() {
			s.Load(0, b.planes, dst.Slice(lo, hi))
			s.AddCombination(rows.From(first*pitch+lo), pitch, weights.Slice(first, end))
			b.reduce(&s, r)
			s.Store(dst.Slice(lo, hi), r.result(), b.planes)
		}
	}
}

// A matrix keeps its rows as limbs.
type matrix struct {
	b       *base
	rows    limbvec.Planes
	in, out int
}

func (b *base) NewMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	rows, _ := b.unpackRows(entries, out, out, in)
	return &matrix{b: b.polling(limbvec.Never), rows: rows, in: in, out: out}
}

func (m *matrix) Apply(dst, src vec.Vector) {
	dst.Clear()
	for ; dst.Len() > 0; dst, src = dst.From(m.out), src.From(m.in) {
		m.b.addRows(dst.Low(m.out), m.rows, m.out, src.Low(m.in))
	}
}

// Divide takes each finished term of the quotient from all the lower terms at once.
func (b *base) Divide(x, g vec.Vector) {
	negated := vec.Get(g.Len(), b.width)
	b.Neg(negated, g)
	for top := x.Len() - 1; top >= g.Len(); top-- {
		lower := x.Slice(top-g.Len(), top)
		b.ScaleAdd(lower, negated, x.At(top), lower)
	}
	negated.Put()
}

// Cancel is a combination of copies of x and y.
func (b *base) Cancel(x, y vec.Vector, i int) {
	n := x.Len()
	room := vec.Get(2*n+2, b.width)
	weights := room.Last(2)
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

func (b *base) Horner(dst, xs, f vec.Vector) {
	const tile = limb.ColumnLanes
	rest := xs.Len() % tile
	if rest > 0 && rest <= tile*3/4 && f.Len() >= min(4*rest, algebra.Lanes)*algebra.Lanes {
		b.hornerFew(dst.Last(rest), xs.Last(rest), f)
		dst, xs = dst.Low(dst.Len()-rest), xs.Low(xs.Len()-rest)
	}
	if xs.Len() > 0 {
		b.horner(dst, vec.Vector{}, xs, f, 1)
	}
}

func (b *base) HornerRows(dst, xs, f vec.Vector) { b.horner(dst, vec.Vector{}, xs, f, algebra.Lanes) }

// hornerFew is Horner for points too few to fill the vectors. Write
//
//	f = low + x^len(low)·sum_{l < 16} x^l·f_l(x^16),
//
// where low has fewer than 16 terms. Each point gets a row, whose lane l finds f_l(x^16).
func (b *base) hornerFew(dst, xs, f vec.Vector) {
	const lanes = algebra.Lanes
	rows := vec.Get(xs.Len()*lanes, b.width)
	for i := range xs.Len() {
		rows.From(i * lanes).Low(lanes).Fill(xs.At(i))
	}
	for power := 1; power < lanes; power *= 2 {
		b.Mul(rows, rows, rows)
	}
	low := f.Low(f.Len() % lanes)
	b.HornerRows(rows, rows, f.From(low.Len()))
	for i := range xs.Len() {
		row := rows.From(i * lanes).Low(lanes)
		b.horner(row.At(0), vec.Vector{}, xs.At(i), row, 1)
		b.horner(dst.At(i), row.At(0), xs.At(i), low, 1)
	}
	rows.Put()
}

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
		m.Load(m.x, b.planes, start)
		m.LoadReversed(m.y, b.planes, xs.Slice(lo, hi))
		for end := f.Len(); end > 0; end -= width {
			m.Load(m.z, b.planes, f.Slice(end-width, end))
			m.step()
		}
		m.Store(dst.Slice(lo, hi), m.x, b.planes)
	}
}
