package poly

import (
	"cmp"
	"math/big"
)

// GCD returns the monic greatest common divisor of f and g, or zero if both are zero, in
// time O(M(n) log n).
//
// q need not be prime. Euclid's algorithm divides the longer of f and g by the other, or f by g if
// they are equally long, and so on. GCD fails with a [*ZeroDivisorError] if, and only if, one of those
// divisors, or the gcd, has a leading coefficient with no inverse.
func (r *Ring) GCD(f, g Poly) (Poly, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	return toResult(r.algebra().GCD(r.vector(f), r.vector(g)))
}

// ExtendedGCD returns d = GCD(f, g), and s and t with s·f + t·g = d. If f and g are not zero,
// and neither divides the other, then deg s < deg g - deg d and deg t < deg f - deg d.
// Otherwise one of s and t is zero, and the other is a constant. It fails as [Ring.GCD] does.
func (r *Ring) ExtendedGCD(f, g Poly) (d, s, t Poly, err error) {
	if err := r.check(); err != nil {
		return nil, nil, nil, err
	}
	gcd, forF, forG, err := r.algebra().ExtendedGCD(r.vector(f), r.vector(g))
	return toPoly(gcd), toPoly(forF), toPoly(forG), err
}

// InvMod returns the g with f·g = 1 modulo m and deg g < deg m, which is zero if m is a
// constant. It fails with [ErrDivisionByZero] if m is zero, with [modring.ErrNoInverse] if f and m
// share a factor, or as [Ring.GCD] does, where the first divisor is m.
func (r *Ring) InvMod(f, m Poly) (Poly, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	return toResult(r.algebra().InvMod(r.vector(f), r.vector(m)))
}

// Resultant returns lead(f)^(deg g) times the product of g(root) over the roots of f in
// an algebraic closure, or 0 if f or g is zero. It fails as [Ring.GCD] does.
func (r *Ring) Resultant(f, g Poly) (uint64, error) {
	if err := r.check(); err != nil {
		return 0, err
	}
	return toElement(r.algebra().Resultant(r.vector(f), r.vector(g)))
}

// RationalReconstruction writes f as a fraction modulo m: num = den·f mod m, where num has at most so
// many terms, and den is monic. Of Euclid's remainders from f mod m on, it takes the first that is
// short enough, and scales that and its cofactor of f alike. So den has the least degree that is
// possible, which is at most deg m - terms unless den is 1. It may share a factor with m, as an error
// locator does. For m = x^n, this is a Padé approximant. It takes time O(M(n) log n).
//
// It fails with [ErrSize] if terms < 0, with [ErrDivisionByZero] if m is zero, or as [Ring.GCD] does,
// where the divisors are m and the remainders before num.
func (r *Ring) RationalReconstruction(f, m Poly, terms int) (num, den Poly, err error) {
	if err := r.check(); err != nil {
		return nil, nil, err
	}
	remainder, cofactor, err := r.algebra().RationalReconstruction(r.vector(f), r.vector(m), terms)
	return toPoly(remainder), toPoly(cofactor), err
}

// MinPoly returns the shortest linear recurrence of a sequence: a monic c of least degree d with
//
//	c[0]·terms[i] + c[1]·terms[i+1] + ... + c[d]·terms[i+d] = 0
//
// for all 0 <= i < len(terms) - d. There is only one if 2d <= len(terms). It takes time
// O(M(n) log n), and fails as [Ring.GCD] does.
func (r *Ring) MinPoly(terms []uint64) (Poly, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	return toResult(r.algebra().MinPoly(r.vector(terms)))
}

// RecurrenceTerm returns term k, counted from 0, of the sequence that obeys the recurrence c,
// as [Ring.MinPoly] gives it, and starts with the first d = deg c of the given terms. It takes
// time O(M(d) log k). A negative k runs the recurrence backwards. q need not be prime.
//
// It fails with [ErrNil], with [ErrLengthMismatch] if there are fewer than d terms, with
// [modring.ErrNoInverse] if k < 0 and c[0] has no inverse, and as [Ring.NewModulus] does on c.
func (r *Ring) RecurrenceTerm(c Poly, terms []uint64, k *big.Int) (uint64, error) {
	if err := cmp.Or(r.check(), checkInteger("k", k)); err != nil {
		return 0, err
	}
	return toElement(r.algebra().RecurrenceTerm(r.vector(c), r.vector(low(terms, len(c))), k))
}
