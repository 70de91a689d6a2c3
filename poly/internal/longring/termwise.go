package longring

import (
	"math/big"

	"github.com/residue/residue/internal/vec"
)

// piece returns the terms [lo, hi) of an operand of n terms. A shorter operand is
// a single coefficient or a row, which the workspace repeats.
func piece(x vec.Vector, n, lo, hi int) vec.Vector {
	if x.Len() < n {
		return x
	}
	return x.Slice(lo, hi)
}

// mulAdd sets dst = x·y + z. An empty z stands for zeros.
func (b *base) mulAdd(dst, x, y, z vec.Vector) {
	n := dst.Len()
	m := b.newMultiplier(n)
	defer m.Release()
	m.Clear(m.z, b.planes)
	for lo, hi := range m.Pieces() {
		m.Load(m.x, b.planes, x.Slice(lo, hi))
		m.LoadReversed(m.y, b.planes, piece(y, n, lo, hi))
		if z.Len() > 0 {
			m.Load(m.z, b.planes, z.Slice(lo, hi))
		}
		m.step()
		m.Store(dst.Slice(lo, hi), m.x, b.planes)
	}
}

func (b *base) Mul(dst, x, y vec.Vector)         { b.mulAdd(dst, x, y, vec.Vector{}) }
func (b *base) Scale(dst, x, c vec.Vector)       { b.mulAdd(dst, x, c, vec.Vector{}) }
func (b *base) ScaleAdd(dst, x, c, y vec.Vector) { b.mulAdd(dst, x, c, y) }
func (b *base) AddMulRow(dst, x, row vec.Vector) { b.mulAdd(dst, x, row, dst) }

// PrefixProducts multiplies neighbours in pairs, finds the prefix products of the
// pairs, and from those the rest.
func (b *base) PrefixProducts(dst vec.Vector) {
	n := dst.Len()
	if n < 2 {
		return
	}
	even, odd := vec.Get(n-n/2, b.width), vec.Get(n/2, b.width)
	vec.Gather(even, dst, 2)
	vec.Gather(odd, dst.From(1), 2)

	b.Mul(odd, odd, even.Low(odd.Len()))
	b.PrefixProducts(odd)
	later := even.From(1)
	b.Mul(later, later, odd.Low(later.Len()))

	vec.Scatter(dst, even, 2)
	vec.Scatter(dst.From(1), odd, 2)
	even.Put()
	odd.Put()
}

// Invert is Montgomery's trick, by halves: 1/x = y/(x·y) and 1/y = x/(x·y).
func (b *base) Invert(dst, x vec.Vector) bool {
	n := x.Len()
	if n < 2 {
		return n == 0 || b.invertOne(dst, x)
	}
	half := n / 2
	first, last := x.Low(half), x.Last(half)
	pairs := vec.Get(n-half, b.width)
	defer pairs.Put()
	b.Mul(pairs.Low(half), first, last)
	vec.Copy(pairs.From(half), x.From(half)) // the middle term, if n is odd
	if !b.Invert(pairs, pairs) {
		return false
	}

	lastInverses := vec.Get(half, b.width)
	defer lastInverses.Put()
	b.Mul(lastInverses, pairs.Low(half), first)
	b.Mul(dst.Low(half), pairs.Low(half), last)
	vec.Copy(dst.From(half), pairs.From(half))
	vec.Copy(dst.Last(half), lastInverses)
	return true
}

func (b *base) invertOne(dst, x vec.Vector) bool {
	inverse := new(big.Int).ModInverse(b.integer(x), b.q)
	if inverse == nil {
		return false
	}
	b.setInteger(dst, inverse)
	return true
}
