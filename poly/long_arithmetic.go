package poly

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/vec"
)

// The methods of the long rings on arithmetic and series. Each says which arguments must be
// plain, as long.go explains.

// sum returns f + g or f - g.
func (r *longRing[E]) sum(operation func(a algebra.Ring, f, g vec.Vector) vec.Vector, f, g []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a, b := c.stored("f", f), c.stored("g", g)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(operation(c.Ring, a, b)), nil
}

func (r *longRing[E]) scale(f []E, factor E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a, scalar := c.stored("f", f), c.scalar("factor", factor)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(c.Scale(a, scalar)), nil
}

func (r *longRing[E]) derivative(f []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a := c.stored("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(c.Derivative(a)), nil
}

func (r *longRing[E]) integral(f []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a := c.stored("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.result(c.Integral(a))
}

func (r *longRing[E]) mul(f, g []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a, b := c.factors(f, g, max(len(f), len(g)))
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(c.product(c.Mul(a.Trim(), b.Trim()), a, b)), nil
}

func (r *longRing[E]) mulMid(f, g []E, lo, hi int) ([]E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkRange(lo, hi))
	a, b := c.factors(f, g, hi)
	if c.err != nil {
		return nil, c.err
	}
	h, err := c.MulMid(a.Trim(), b.Trim(), lo, hi)
	return c.polynomial(c.product(h, a, b)), err
}

func (r *longRing[E]) divMod(f, g []E) (quo, rem []E, err error) {
	c := r.begin()
	defer c.end()
	a, b := c.stored("f", f), c.plain("g", g)
	if c.err != nil {
		return nil, nil, c.err
	}
	quotient, remainder, err := c.DivMod(a, b)
	return c.polynomial(quotient), c.polynomial(remainder), err
}

func (r *longRing[E]) taylorShift(f []E, shift E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a, scalar := c.stored("f", f), c.scalar("shift", shift)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(c.TaylorShift(a, scalar)), nil
}

func (r *longRing[E]) divSeries(f, g []E, n int) ([]E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	a, b := c.storedLow("f", f, n), c.plainLow("g", g, max(1, n))
	if c.err != nil {
		return nil, c.err
	}
	return c.result(c.DivSeries(a, b, n))
}

func (r *longRing[E]) composeSeries(f, g []E, n int) ([]E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	a, b := c.storedLow("f", f, n), c.plainLow("g", g, max(1, n))
	if c.err != nil {
		return nil, c.err
	}
	return c.result(c.ComposeSeries(a, b, n))
}

func (r *longRing[E]) apply(function seriesFunction, f []E, n int) ([]E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	a := c.plainLow("f", f, max(n, checkedTerms))
	if c.err != nil {
		return nil, c.err
	}
	return c.plainResult(function(c.Ring, a, n))
}
