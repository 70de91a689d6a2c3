package algebra

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/vec"
)

// A series that is asked for to n terms may be a much shorter polynomial. These bounds find that
// before any memory is taken. A product of as many nilpotent coefficients as q has bits is zero.
// In a field only zero is nilpotent, and the bounds are exact.

// atMost returns the lesser of n and a·b + c.
func atMost(n, a int, b uint64, c int) int {
	overflow, product := bits.Mul64(uint64(a), b)
	if overflow != 0 || product >= uint64(n) {
		return n
	}
	return min(n, int(product)+c)
}

// degree is that of an f without leading zeros, or 0 if it is zero.
func degree(f vec.Vector) int { return max(0, f.Len()-1) }

// stableDegree returns the index of the last term of f that is not nilpotent, or 0 if there is none.
func (r Ring) stableDegree(f vec.Vector) int {
	power, e := r.New(1), big.NewInt(int64(r.Z.Bits))
	for ; f.Len() > 1; f = f.Low(f.Len() - 1).Trim() {
		r.Z.Pow(power, f.Last(1), e)
		if !power.IsZeroAt(0) {
			break
		}
	}
	return degree(f)
}

// nilpotentTerms returns n, or fewer if the terms of f past the given degree are all nilpotent, as
// when there are none. Then a series in them, times a polynomial of so many terms, comes to an end.
func (r Ring) nilpotentTerms(n int, f vec.Vector, past, terms int) int {
	if !r.Z.isLarge(n) {
		return n
	}
	bound := atMost(n, max(0, degree(f)-past), uint64(r.Z.Bits), terms)
	if bound < n && r.stableDegree(f) <= past {
		return bound
	}
	return n
}

// powerTerms returns n, or fewer if no power of f up to f^e has so many terms.
func (r Ring) powerTerms(n int, f vec.Vector, e uint64) int {
	n = atMost(n, degree(f), e, 1)
	ofNilpotents := atMost(n, degree(f), uint64(r.Z.Bits), 1)
	if ofNilpotents < n && r.Z.isLarge(n) {
		return atMost(n, r.stableDegree(f), e, ofNilpotents)
	}
	return n
}

// leastExponent returns a d <= e for which f^e is a constant times f^d modulo x^n, whenever
// f(0) is not zero. In a field, f^(q^j) is a constant once q^j >= n.
func (r Ring) leastExponent(e uint64, n int) uint64 {
	if !r.Z.isLarge(n) || r.Z.Width > 1 || !r.Z.IsField() {
		return e
	}
	q := r.Z.Modulus().Uint64()
	period := q
	for period < uint64(n) {
		period *= q
	}
	return e % period
}

// suitsTrial reports whether n terms of a quotient or a root of f are so many that it pays to
// try as many as f has first, in case those give f exactly.
func (r Ring) suitsTrial(n int, f vec.Vector) bool {
	const leastRatio = 16
	return r.Z.isLarge(n) && f.Len() <= n/leastRatio
}
