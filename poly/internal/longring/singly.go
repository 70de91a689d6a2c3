package longring

import (
	"math"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// These methods find one result at a time, as a sum of products with one reduction.

// list borrows the coefficients of x as factors.
func (b *base) list(x vec.Vector) limb.List {
	l := b.barrett.NewList(x.Len())
	for i := range x.Len() {
		l.Set(i, x.WordsAt(i))
	}
	return l
}

// finish reduces a sum into dst[i].
func (b *base) finish(dst vec.Vector, i int, sum *limb.Sum) {
	b.poll()
	sum.Reduce()
	sum.Store(dst.WordsAt(i))
}

func (b *base) mulAddSingly(dst, x, y, z vec.Vector) {
	factors, sum := b.barrett.NewList(2), b.barrett.NewSum()
	for i := range dst.Len() {
		factors.Set(0, x.WordsAt(i))
		if i == 0 || y.Len() > 1 {
			factors.Set(1, y.WordsAt(i%y.Len()))
		}
		var addend []uint64
		if z.Len() > 0 {
			addend = z.WordsAt(i)
		}
		sum.Start(addend)
		sum.Add(&factors, 0, &factors, 1, 1)
		b.finish(dst, i, &sum)
	}
	factors.Release()
	sum.Release()
}

func (b *base) addProductSingly(dst, f, g vec.Vector, lo int) {
	skipped, _ := termsOf(lo, f, g)
	f, lo = f.Low(lo+dst.Len()).From(skipped), lo-skipped
	x, y, sum := b.list(f), b.list(g), b.barrett.NewSum()
	for i := range dst.Len() {
		first, end := termsOf(lo+i, f, g)
		sum.Start(dst.WordsAt(i))
		sum.Add(&x, first, &y, lo+i-first, end-first)
		b.finish(dst, i, &sum)
	}
	x.Release()
	y.Release()
	sum.Release()
}

// addSquareSingly takes each product of two different terms once, with one of them doubled.
func (b *base) addSquareSingly(dst, f vec.Vector, lo int) {
	twice := vec.Get(f.Len()-1, b.width)
	b.Add(twice, f, f)
	x, y, sum := b.list(twice), b.list(f), b.barrett.NewSum()
	for i := range min(dst.Len(), 2*f.Len()-1-lo) {
		k := lo + i
		first, _ := termsOf(k, f, f)
		sum.Start(dst.WordsAt(i))
		sum.Add(&x, first, &y, k-first, (k+1)/2-first)
		sum.Add(&y, k/2, &y, k/2, 1-k%2)
		b.finish(dst, i, &sum)
	}
	twice.Put()
	x.Release()
	y.Release()
	sum.Release()
}

func (b *base) addCombinationSingly(dst, x vec.Vector, stride int, c vec.Vector) {
	last := c.Len() - 1
	weights, column, sum := b.list(c), b.barrett.NewList(c.Len()), b.barrett.NewSum()
	for i := range dst.Len() {
		for j := range c.Len() {
			column.Set(last-j, x.WordsAt(i+j*stride))
		}
		sum.Start(dst.WordsAt(i))
		sum.Add(&weights, 0, &column, last, c.Len())
		b.finish(dst, i, &sum)
	}
	weights.Release()
	column.Release()
	sum.Release()
}

// A columnMatrix keeps the entries of each output together, from the last.
type columnMatrix struct {
	b       *base
	columns limb.List
	in, out int
}

func (b *base) newColumnMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	m := &columnMatrix{b: b.polling(limbvec.Never), columns: b.barrett.NewList(in * out), in: in, out: out}
	for j := range in {
		for i := range out {
			m.columns.Set((i+1)*in-1-j, entries.WordsAt(j*out+i))
		}
	}
	return m
}

func (m *columnMatrix) Apply(dst, src vec.Vector) {
	sum := m.b.barrett.NewSum()
	for ; dst.Len() > 0; dst, src = dst.From(m.out), src.From(m.in) {
		inputs := src.Low(m.in).Trim()
		weights := m.b.list(inputs)
		for i := range m.out {
			sum.Start(nil)
			sum.Add(&weights, 0, &m.columns, (i+1)*m.in-1, inputs.Len())
			m.b.finish(dst, i, &sum)
		}
		weights.Release()
	}
	sum.Release()
}

// Recur keeps the latest results in a ring. Each is there twice, so that they form a run.
func (b *base) Recur(x, taps, scales vec.Vector) {
	taps = taps.Low(x.Len())
	ring := max(1, taps.Len())
	weights, latest, sum := b.list(taps), b.barrett.NewList(2*ring), b.barrett.NewSum()
	for i := range x.Len() {
		place := i % ring
		sum.Start(x.WordsAt(i))
		sum.Add(&weights, 0, &latest, place+ring-1, min(i, taps.Len()))
		b.finish(x, i, &sum)
		if scales.Len() > 0 {
			b.Mul(x.At(i), x.At(i), scales.At(i))
			sum.Start(x.WordsAt(i))
		}
		sum.Keep(&latest, place)
		sum.Keep(&latest, place+ring)
	}
	weights.Release()
	latest.Release()
	sum.Release()
}

// hornerBlock returns how many terms hornerSingly takes in one step. It needs as many powers.
func hornerBlock(terms int) int { return min(64, int(math.Sqrt(float64(terms)))) }

// hornerSingly repeats y = f[0] + f[1]·x + ... + f[k-1]·x^(k-1) + y·x^k, for blocks of f from the last.
func (b *base) hornerSingly(dst, xs, f vec.Vector, width int) {
	terms := f.Len() / width
	k := hornerBlock(terms)
	powers, block, sum := b.barrett.NewList(k), b.barrett.NewList(k), b.barrett.NewSum()
	for i := range dst.Len() {
		powers.Set(k-1, xs.WordsAt(i)) // x^j is at k-j
		for j := 2; j <= k; j++ {
			sum.Start(nil)
			sum.Add(&powers, k-1, &powers, k-j+1, 1)
			sum.Reduce()
			sum.Keep(&powers, k-j)
		}

		term := func(j int) []uint64 { return f.WordsAt(j*width + i%width) }
		for start := (terms - 1) / k * k; start >= 0; start -= k {
			for j := 1; j < min(k, terms-start); j++ {
				block.Set(j-1, term(start+j))
			}
			sum.Start(term(start))
			sum.Add(&block, 0, &powers, k-1, min(k, terms-start-1))
			b.poll()
			sum.Reduce()
			sum.Keep(&block, k-1)
		}
		sum.Store(dst.WordsAt(i))
	}
	powers.Release()
	block.Release()
	sum.Release()
}
