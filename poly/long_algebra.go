package poly

import (
	"context"
	"math/big"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

// The methods of the long rings on gcds, recurrences, moduli and factors.

// euclid returns a gcd, or an inverse modulo the named argument g.
func (r *longRing[E]) euclid(operation func(a algebra.Ring, f, g vec.Vector) (vec.Vector, error), f []E, name string, g []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a, b := c.plain("f", f), c.plain(name, g)
	if c.err != nil {
		return nil, c.err
	}
	return c.plainResult(operation(c.Ring, a, b))
}

func (r *longRing[E]) extendedGCD(f, g []E) (d, s, t []E, err error) {
	c := r.begin()
	defer c.end()
	a, b := c.plain("f", f), c.plain("g", g)
	if c.err != nil {
		return nil, nil, nil, c.err
	}
	gcd, forF, forG, err := c.ExtendedGCD(a, b)
	return c.polynomial(c.store(gcd)), c.polynomial(c.store(forF)), c.polynomial(c.store(forG)), err
}

func (r *longRing[E]) resultant(f, g []E) (E, error) {
	c := r.begin()
	defer c.end()
	a, b := c.plain("f", f), c.plain("g", g)
	if c.err != nil {
		return c.element(vec.Vector{}, c.err)
	}
	resultant, err := c.Resultant(a, b)
	return c.element(c.store(resultant), err)
}

// rationalReconstruction has a num that is linear in f, and a den that no factor of f changes.
func (r *longRing[E]) rationalReconstruction(f, m []E, terms int) (num, den []E, err error) {
	c := r.begin()
	defer c.end()
	a, modulus := c.stored("f", f), c.plain("m", m)
	if c.err != nil {
		return nil, nil, c.err
	}
	remainder, cofactor, err := c.RationalReconstruction(a, modulus, terms)
	return c.polynomial(remainder), c.polynomial(c.store(cofactor)), err
}

func (r *longRing[E]) minPoly(terms []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	sequence := c.plain("terms", terms)
	if c.err != nil {
		return nil, c.err
	}
	return c.plainResult(c.MinPoly(sequence))
}

func (r *longRing[E]) recurrenceTerm(recurrence, terms []E, k *big.Int) (E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkInteger("k", k))
	a, first := c.plain("recurrence", recurrence), c.storedLow("terms", terms, len(recurrence))
	if c.err != nil {
		return c.element(vec.Vector{}, c.err)
	}
	return c.element(c.RecurrenceTerm(a, first, k))
}

// A longModulus is a prepared modulus of a longRing.
type longModulus[E entry] struct {
	ring    *longRing[E]
	modulus *algebra.Modulus
}

func (r *longRing[E]) newModulus(m []E) (*longModulus[E], error) {
	c := r.begin()
	defer c.end()
	terms := c.plain("m", m)
	if c.err != nil {
		return nil, c.err
	}
	prepared, err := c.NewModulus(terms)
	if err != nil {
		return nil, err
	}
	return &longModulus[E]{ring: r, modulus: prepared}, nil
}

// owner returns the ring of m. Its calls fail if m is nil.
func (m *longModulus[E]) owner() *longRing[E] {
	if m == nil {
		return failing[E](errNoModulus)
	}
	return m.ring
}

func (m *longModulus[E]) reduce(f []E) ([]E, error) {
	c := m.owner().begin()
	defer c.end()
	a := c.stored("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(m.modulus.Reduce(a)), nil
}

func (m *longModulus[E]) mul(f, g []E) ([]E, error) {
	c := m.owner().begin()
	defer c.end()
	a, b := c.factors(f, g, max(len(f), len(g)))
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(c.product(m.modulus.MulMod(a, b), a, b)), nil
}

func (m *longModulus[E]) pow(f []E, e *big.Int) ([]E, error) {
	c := m.owner().begin()
	defer c.end()
	c.fail(checkInteger("e", e))
	a := c.plain("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.plainResult(m.modulus.Pow(a, e))
}

func (m *longModulus[E]) compose(f, g []E) ([]E, error) {
	c := m.owner().begin()
	defer c.end()
	a, b := c.stored("f", f), c.plain("g", g)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(m.modulus.Compose(a, b)), nil
}

// runCall calls a method on the plain f. It stops soon after ctx is done, in the conversions too.
func runCall[E entry, T any](ctx context.Context, r *longRing[E], f []E, method func(*call[E], vec.Vector) (T, error)) (T, error) {
	var none T
	c := r.begin()
	defer c.end()
	if c.err == nil {
		_, c.err = r.form.count("f", f) // a fault in f comes before the error of ctx
	}
	if c.err != nil {
		return none, c.err
	}
	return run(ctx, c.Team.Size(), func(team parallel.Team) (T, error) {
		c.Ring = c.Within(team)
		a := c.plain("f", f)
		if c.err != nil {
			return none, c.err
		}
		return method(c, a)
	})
}

func (r *longRing[E]) roots(ctx context.Context, f []E) ([]E, error) {
	return runCall(ctx, r, f, func(c *call[E], f vec.Vector) ([]E, error) {
		roots, err := c.Roots(f)
		return c.list(c.store(roots)), err
	})
}

func (r *longRing[E]) factor(ctx context.Context, f []E) (factors [][]E, exponents []int, err error) {
	factors, err = runCall(ctx, r, f, func(c *call[E], f vec.Vector) (factors [][]E, err error) {
		powers, err := c.Factor(f)
		for _, power := range powers {
			factors = append(factors, c.list(c.store(power.Base)))
			exponents = append(exponents, power.Exponent)
		}
		return factors, err
	})
	if err != nil {
		return nil, nil, err
	}
	return factors, exponents, nil
}

func (r *longRing[E]) isIrreducible(ctx context.Context, f []E) (bool, error) {
	return runCall(ctx, r, f, (*call[E]).IsIrreducible)
}
