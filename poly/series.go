package poly

import (
	"cmp"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/vec"
)

// A seriesFunction returns n terms of a function of the series f. It may check the first
// two terms of f, whatever n is.
type seriesFunction func(a algebra.Ring, f vec.Vector, n int) (vec.Vector, error)

const checkedTerms = 2

func (r *Ring) apply(function seriesFunction, f Poly, n int) (Poly, error) {
	if err := cmp.Or(r.check(), checkSize(n)); err != nil {
		return nil, err
	}
	return toResult(function(r.algebra(), r.vector(low(f, max(n, checkedTerms))), n))
}

// toThePower returns the function f^e.
func toThePower(e uint64) seriesFunction {
	return func(a algebra.Ring, f vec.Vector, n int) (vec.Vector, error) { return a.PowSeries(f, e, n) }
}

// Integral returns the g with g' = f and g(0) = 0. It fails with [ErrCharacteristic] if q has
// a prime factor of at most deg f + 1.
func (r *Ring) Integral(f Poly) (Poly, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	return toResult(r.algebra().Integral(r.vector(f)))
}

// ExpSeries returns exp f mod x^n, in time O(M(n)). It fails with [ErrSize] unless
// 0 <= n <= MaxLen, with [ErrWrongConstant] unless f(0) = 0, and with [ErrCharacteristic]
// if q has a prime factor below n.
func (r *Ring) ExpSeries(f Poly, n int) (Poly, error) { return r.apply(algebra.Ring.ExpSeries, f, n) }

// LogSeries returns log f mod x^n, in time O(M(n)). It fails as [Ring.ExpSeries] does, but
// f(0) must be 1.
func (r *Ring) LogSeries(f Poly, n int) (Poly, error) { return r.apply(algebra.Ring.LogSeries, f, n) }

// SqrtSeries returns a g with g² = f mod x^n, in time O(M(n)). f may start with zeros. Of all such g,
// it returns one of least degree whose first term that is not zero is at most q/2.
//
// It fails with [ErrSize] unless 0 <= n <= MaxLen, with [modring.ErrNotPrime], or with
// [modring.ErrNotSquare] if there is no such g.
func (r *Ring) SqrtSeries(f Poly, n int) (Poly, error) { return r.apply(algebra.Ring.SqrtSeries, f, n) }

// PowSeries returns f^e mod x^n, with 0^0 = 1, for any f and q. It takes time O(M(n)) if q is a
// prime of at least n, and at most O(M(n) log e). It fails with [ErrSize] unless 0 <= n <= MaxLen.
func (r *Ring) PowSeries(f Poly, e uint64, n int) (Poly, error) { return r.apply(toThePower(e), f, n) }

// ComposeSeries returns f(g) mod x^n, for any q, in time O(M(n) log n) and memory O(n log n).
// It fails with [ErrSize] unless 0 <= n <= MaxLen, and with [ErrWrongConstant] unless g(0) = 0.
func (r *Ring) ComposeSeries(f, g Poly, n int) (Poly, error) {
	if err := cmp.Or(r.check(), checkSize(n)); err != nil {
		return nil, err
	}
	return toResult(r.algebra().ComposeSeries(r.vector(low(f, n)), r.vector(low(g, max(n, 1))), n))
}

// RevertSeries returns the g with g(0) = 0 and f(g) = g(f) = x mod x^n. It works and fails as
// [Ring.ComposeSeries] does on g(f), and fails with [modring.ErrNoInverse] if f'(0) has no inverse.
func (r *Ring) RevertSeries(f Poly, n int) (Poly, error) {
	return r.apply(algebra.Ring.RevertSeries, f, n)
}
