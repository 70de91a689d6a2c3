package poly

import (
	"cmp"
	"math/big"

	"github.com/residue/residue/internal/algebra"
)

// A Modulus is a polynomial m of degree n, prepared for arithmetic modulo it. Make one with
// [Ring.NewModulus]. It is safe for concurrent use. Operands may have any degree, and
// results have a degree below n.
type Modulus struct {
	r *Ring
	m *algebra.Modulus
}

var errNoModulus = notMade("Modulus", "NewModulus")

// NewModulus prepares a copy of m. q need not be prime. It fails with [ErrDivisionByZero]
// or [ErrLeadingCoefficient].
func (r *Ring) NewModulus(m Poly) (*Modulus, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	prepared, err := r.algebra().NewModulus(r.vector(m))
	if err != nil {
		return nil, err
	}
	return &Modulus{r: r, m: prepared}, nil
}

// check fails unless m came from NewModulus.
func (m *Modulus) check() error {
	if m == nil || m.m == nil {
		return errNoModulus
	}
	return nil
}

// algebra returns the algorithms of m. It panics unless m came from NewModulus.
func (m *Modulus) algebra() *algebra.Modulus {
	if err := m.check(); err != nil {
		panic(err)
	}
	return m.m
}

// Reduce returns f mod m.
func (m *Modulus) Reduce(f Poly) Poly {
	a := m.algebra()
	return toPoly(a.Reduce(m.r.vector(f)))
}

// Mul returns f·g mod m, in about twice the time of f·g.
func (m *Modulus) Mul(f, g Poly) Poly {
	a := m.algebra()
	return toPoly(a.MulMod(m.r.vector(f), m.r.vector(g)))
}

// Pow returns f^e mod m, with 0^0 = 1. It fails with [ErrNil] and, if e is negative, as
// [Ring.InvMod] does.
func (m *Modulus) Pow(f Poly, e *big.Int) (Poly, error) {
	if err := cmp.Or(m.check(), checkInteger("e", e)); err != nil {
		return nil, err
	}
	return toResult(m.m.Pow(m.r.vector(f), e))
}

// Compose returns f(g) mod m. For n terms, that takes about 2·sqrt(n) products modulo m, and n²
// products of coefficients. Past n = 2^16 it takes more of the former, to keep its memory O(n log n).
func (m *Modulus) Compose(f, g Poly) Poly {
	a := m.algebra()
	return toPoly(a.Compose(m.r.vector(f), m.r.vector(g)))
}

// A BigModulus is a [Modulus] for a [BigRing]. Make one with [BigRing.NewModulus].
// It is safe for concurrent use.
type BigModulus struct {
	r *BigRing
	m *algebra.Modulus
}

// NewModulus prepares a copy of m.
func (r *BigRing) NewModulus(m []*big.Int) (*BigModulus, error) {
	c := r.begin()
	defer c.end()
	terms := c.integers("m", m)
	if c.err != nil {
		return nil, c.err
	}
	prepared, err := c.NewModulus(terms)
	if err != nil {
		return nil, err
	}
	return &BigModulus{r: r, m: prepared}, nil
}

func (m *BigModulus) begin() call {
	if m == nil || m.m == nil {
		return call{err: errNoModulus}
	}
	return m.r.begin()
}

// Reduce returns f mod m.
func (m *BigModulus) Reduce(f []*big.Int) ([]*big.Int, error) {
	c := m.begin()
	defer c.end()
	a := c.integers("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(m.m.Reduce(a), nil)
}

// Mul returns f·g mod m.
func (m *BigModulus) Mul(f, g []*big.Int) ([]*big.Int, error) {
	c := m.begin()
	defer c.end()
	a, b := c.integers("f", f), c.integers("g", g)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(m.m.MulMod(a, b), nil)
}

// Pow returns f^e mod m.
func (m *BigModulus) Pow(f []*big.Int, e *big.Int) ([]*big.Int, error) {
	c := m.begin()
	defer c.end()
	c.fail(checkInteger("e", e))
	a := c.integers("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(m.m.Pow(a, e))
}

// Compose returns f(g) mod m.
func (m *BigModulus) Compose(f, g []*big.Int) ([]*big.Int, error) {
	c := m.begin()
	defer c.end()
	a, b := c.integers("f", f), c.integers("g", g)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(m.m.Compose(a, b), nil)
}
