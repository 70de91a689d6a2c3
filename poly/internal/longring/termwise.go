package longring

import (
	"math/big"

	"github.com/residue/residue/internal/vec"
)

// mulAdd sets dst = x·y + z. An empty z stands for zeros. A shorter y is a single coefficient
// or a row, which is repeated.
func (b *base) mulAdd(dst, x, y, z vec.Vector) {
	if b.multipliesInLanes(dst.Len()) {
		b.mulAddInLanes(dst, x, y, z)
	} else {
		b.mulAddSingly(dst, x, y, z)
	}
}

// multipliesInLanes is prefersLanes for n products.
func (b *base) multipliesInLanes(n int) bool { return b.prefersLanes(n, 1, float64(n)) }

func (b *base) Mul(dst, x, y vec.Vector)         { b.mulAdd(dst, x, y, vec.Vector{}) }
func (b *base) Scale(dst, x, c vec.Vector)       { b.mulAdd(dst, x, c, vec.Vector{}) }
func (b *base) ScaleAdd(dst, x, c, y vec.Vector) { b.mulAdd(dst, x, c, y) }
func (b *base) AddMulRow(dst, x, row vec.Vector) { b.mulAdd(dst, x, row, dst) }

// PrefixProducts multiplies neighbours in pairs, finds the prefix products of the
// pairs, and from those the rest. That doubles the work, so it is for lanes alone.
func (b *base) PrefixProducts(dst vec.Vector) {
	n := dst.Len()
	if !b.multipliesInLanes(n / 4) {
		for i := 1; i < n; i++ {
			b.Mul(dst.At(i), dst.At(i), dst.At(i-1))
		}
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
