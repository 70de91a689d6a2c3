package algebra

import (
	"math/big"

	"github.com/residue/residue/internal/vec"
)

// The tangent Graeffe method is by Grenet, van der Hoeven and Lecerf, "Randomized root
// finding over finite FFT-fields using tangent Graeffe transforms" (2015).
//
// Write q - 1 = s·2^k. A Graeffe step squares every root of a polynomial. After k steps
// they are s-th roots of unity, which one evaluation finds. To recover the roots themselves,
// take the steps on f(x + ε) = f + ε·f', with ε² = 0. That ends with A + ε·2^k·B, and
// a root β of f whose power γ is a simple root of A is β = γ·A'(γ)/B(γ).
//
// A random shift makes a collision of powers unlikely: with s >= 2n, about exp(-n/s) > 3/5
// of the n roots are found.

// pointsPerRoot is the least s/n, if q - 1 allows it.
const pointsPerRoot = 2

// oddPart returns that of q - 1, which must fit an int.
func (f *field) oddPart() int {
	return int(new(big.Int).Rsh(f.groupOrder, f.groupOrder.TrailingZeroBits()).Int64())
}

// someRoots returns some of the roots of a product of distinct monic linear factors.
func (r Ring) someRoots(f vec.Vector) vec.Vector {
	const mostPoints = 1 << 29
	field := r.Z.field()
	s, steps := field.oddPart(), field.groupOrder.TrailingZeroBits()
	for ; steps > 0 && s/pointsPerRoot < f.Len()-1 && s < mostPoints; steps-- {
		s *= 2
	}

	shift := r.New(1)
	r.Z.Random(shift)
	a := r.TaylorShift(f, shift)
	b := r.Derivative(a)
	for range steps {
		r.poll()
		a, b = r.graeffeStep(a, b)
	}

	// Each point scales the three values alike, which changes no ratio.
	z := r.Z.rootOfUnity(field.groupOrder, s)
	chirp := r.newChirpTransform(z, r.Z.power(z, s-1), a.Len(), s)
	values := chirp.scaledValues(a)
	numerators := chirp.scaledValues(r.timesIndex(r.New(a.Len()), a))
	denominators := chirp.scaledValues(b)
	found := 0
	for i := range s {
		if values.IsZeroAt(i) && !numerators.IsZeroAt(i) {
			vec.Copy(numerators.At(found), numerators.At(i))
			vec.Copy(denominators.At(found), denominators.At(i))
			found++
		}
	}

	inverses, _ := r.inverses(denominators.Low(found))
	roots := r.times(inverses, numerators)
	shifts := r.New(found)
	shifts.Fill(shift)
	return r.Add(roots, shifts)
}

// graeffeStep returns the A and B for which a step takes a + ε·c·b to A + ε·2c·B, for any
// constant c. A step takes E(x²) + x·O(x²) to E² - x·O², whose roots are the squares.
func (r Ring) graeffeStep(a, b vec.Vector) (vec.Vector, vec.Vector) {
	even, odd := r.everyNth(a, 2), r.everyNth(a.From(1), 2)
	difference := func(n int, otherEven, otherOdd vec.Vector) vec.Vector {
		result, product := r.New(n), r.get(n-1)
		r.setProduct(result, even, otherEven, 0)
		r.setProduct(product, odd, otherOdd, 0)
		r.Z.Sub(result.From(1), result.From(1), product)
		product.Put()
		return result
	}
	return difference(a.Len(), even, odd), difference(b.Len(), r.everyNth(b, 2), r.everyNth(b.From(1), 2))
}
