package algebra

import (
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// The values of f at shift·root, for the n-th roots of unity, are one transform of f(shift·x)
// modulo x^n - 1. Below, root j is that of [Roots], and n is a power of two.

// A coset places some points among shift·root j, for j < size. They may repeat.
type coset struct {
	size           int
	shift, inverse vec.Vector // inverse is 1/shift
	places         vec.Places // the j of each point
	natural        bool       // each place has its bits reversed, and so is an exponent
	whole          Lazy[bool]
}

func (c *coset) release() { c.places.Put() }

// isWhole reports whether each j has just one point.
func (c *coset) isWhole() bool {
	return len(c.places) == c.size && kept(&c.whole, Ring{}, func() bool {
		taken := make([]bool, c.size)
		for _, j := range c.places {
			taken[j] = true
		}
		return !slices.Contains(taken, false)
	})
}

// eval sets ys to the values of f at the points.
func (c *coset) eval(r Ring, ys, f vec.Vector) {
	values := r.get(c.size)
	if f.Len() > c.size {
		r.fold(values, f, c.shift)
		f = values
	}
	r.toCoset(values, f, c.shift)
	if c.natural {
		r.reverseBits(values)
	}
	r.permute(ys, values, c.places)
	values.Put()
}

// interpolate sets f to the polynomial through ys, on a whole coset.
func (c *coset) interpolate(r Ring, f, ys vec.Vector) {
	r.unpermute(f, ys, c.places)
	if c.natural {
		r.reverseBits(f)
	}
	r.fromCoset(f, c.inverse)
}

// vanishing returns x^size - shift^size.
func (c *coset) vanishing(r Ring) vec.Vector {
	product := r.New(c.size + 1)
	r.raise(product.At(0), c.shift, c.size)
	r.Z.Neg(product.At(0), product.At(0))
	product.Last(1).SetOnes()
	return product
}

// raise sets dst[i] = x[i]^n, for a power of two n.
func (r Ring) raise(dst, x vec.Vector, n int) {
	vec.Copy(dst, x)
	for range bits.TrailingZeros(uint(n)) {
		r.Z.Mul(dst, dst, dst)
	}
}

// fold sets the n terms of dst to f modulo x^n - shift^n, where n is whole rows and f is longer.
func (r Ring) fold(dst, f, shift vec.Vector) {
	n := dst.Len()
	blocks := f.Len() / n
	room := r.get(blocks + 1)
	defer room.Put()
	weights, step := room.Low(blocks), room.Last(1)
	r.raise(step, shift, n)
	r.setGeometric(weights, step, step)

	vec.Copy(dst, f)
	r.Z.AddCombination(dst, f.From(n), n, weights.Low(blocks-1))
	rest := f.From(blocks * n)
	r.Z.ScaleAdd(dst.Low(rest.Len()), rest, weights.Last(1), dst.Low(rest.Len()))
}

// toCoset sets values[j] = f(shift·root j). f is the start of values, or is disjoint and no longer.
func (r Ring) toCoset(values, f, shift vec.Vector) {
	if !shift.IsOneAt(0) {
		r.scaleVariable(values.Low(f.Len()), f, shift)
		f = values.Low(f.Len())
	}
	r.Z.ToValues(values, f, 1, r.TeamFor(values.Len()))
}

// fromCoset undoes toCoset in place, given 1/shift.
func (r Ring) fromCoset(x, inverse vec.Vector) {
	r.Z.ToTerms(x, 1, r.TeamFor(x.Len()))
	if !inverse.IsOneAt(0) {
		r.scaleVariable(x, x, inverse)
	}
}

// reverseBits swaps each word with that whose index has the same bits in reverse.
func (r Ring) reverseBits(x vec.Vector) { fft.ReverseBits(x.Words(), r.TeamFor(x.Len()/8)) }

// permuteTerms is the share of one thread in a pass that moves coefficients out of order.
const permuteTerms = 1 << 14

// permute sets dst[i] = src[places[i]].
func (r Ring) permute(dst, src vec.Vector, places vec.Places) {
	if len(places) <= permuteTerms {
		vec.Pick(dst, src, places)
		return
	}
	r.Team.Ranges(len(places), permuteTerms, func(lo, hi int) { vec.Pick(dst.Slice(lo, hi), src, places[lo:hi]) })
}

// unpermute sets dst[places[i]] = src[i], for distinct places.
func (r Ring) unpermute(dst, src vec.Vector, places vec.Places) {
	if len(places) <= permuteTerms {
		vec.Place(dst, src, places)
		return
	}
	r.Team.Ranges(len(places), permuteTerms, func(lo, hi int) { vec.Place(dst, src.Slice(lo, hi), places[lo:hi]) })
}
