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
