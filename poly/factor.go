package poly

import (
	"context"

	"github.com/residue/residue/internal/algebra"
)

// Roots returns the distinct roots of f, in increasing order. It makes random choices,
// which affect only its time. That is O(M(n)·log n·log(nq)) on average, and O(M(n)·log(nq)) where
// the odd part of q-1 is at most about 16n.
//
// It fails with [modring.ErrNotPrime], with [ErrZeroPolynomial], or with the error of ctx
// soon after that is done.
func (r *Ring) Roots(ctx context.Context, f Poly) ([]uint64, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	roots, err := runMethod(ctx, r.algebra(), algebra.Ring.Roots, r.vector(f))
	return roots.Words(), err
}

// Factor returns the distinct monic irreducible factors of f. The product of each to its
// exponent, times the leading coefficient of f, is f. A constant has no factors. They are ordered by
// degree, and then by their coefficients from the highest down.
//
// It takes time O(n^2.5 + M(n)·log n·log q) on average, and memory for O(n^1.5) coefficients.
// It fails as [Ring.Roots] does.
func (r *Ring) Factor(ctx context.Context, f Poly) (factors []Poly, exponents []int, err error) {
	if err := r.check(); err != nil {
		return nil, nil, err
	}
	powers, err := runMethod(ctx, r.algebra(), algebra.Ring.Factor, r.vector(f))
	for _, power := range powers {
		factors = append(factors, toPoly(power.Base))
		exponents = append(exponents, power.Exponent)
	}
	return factors, exponents, err
}

// IsIrreducible reports whether f has a positive degree, and no factor of a lower positive degree.
// It takes at most as long as [Ring.Factor]. It fails with [modring.ErrNotPrime], or with the
// error of ctx soon after that is done.
func (r *Ring) IsIrreducible(ctx context.Context, f Poly) (bool, error) {
	if err := r.check(); err != nil {
		return false, err
	}
	return runMethod(ctx, r.algebra(), algebra.Ring.IsIrreducible, r.vector(f))
}
