// Package modring is arithmetic in Z/q, for any 2 <= q < 2^64, on scalars and
// on slices.
//
// Operands may be any words: they are taken modulo q. Results lie in [0, q).
// Slice operations run on vector kernels when q < 2^50, and on x86 also when
// q < 2^62, or q = 2^64 - 2^32 + 1.
package modring

import (
	"errors"
	"fmt"

	"github.com/residue/residue/internal/kernel"
)

var (
	// ErrModulus reports a modulus below 2, or one that does not suit a poly.MontgomeryRing.
	ErrModulus = errors.New("modulus must be at least 2")
	// ErrNoInverse reports an element that shares a factor with the modulus.
	ErrNoInverse = errors.New("no inverse")
)

var errNoRing = fmt.Errorf("modring: the Ring is nil, or was not made by New, so it has no modulus (%w)", ErrModulus)

// A Ring is Z/q. Make one with [New]. It is safe for concurrent use.
//
// The zero Ring has no modulus. Its methods fail with [ErrModulus], or panic if
// they return no error.
type Ring struct {
	m     *kernel.Modulus
	q     uint64 // that of m, or 0 if there is none
	field *field
}

// New returns Z/q, for q prime or not. It fails with [ErrModulus] if q < 2.
func New(q uint64) (*Ring, error) {
	if q < 2 {
		return nil, fmt.Errorf("modring: %w, not %d", ErrModulus, q)
	}
	return &Ring{m: kernel.NewModulus(q), q: q, field: new(field)}, nil
}

// modulus returns the arithmetic of r, and panics if it has none.
func (r *Ring) modulus() *kernel.Modulus {
	if r == nil || r.m == nil {
		panic(errNoRing)
	}
	return r.m
}

// Modulus returns q.
func (r *Ring) Modulus() uint64 { return r.modulus().Q() }

// Reduce returns x mod q.
func (r *Ring) Reduce(x uint64) uint64 {
	if r != nil && x < r.q {
		return x
	}
	return r.reduceLarge(x)
}

// reduceLarge is the rest of Reduce, kept apart so that Reduce can be inlined.
//
//go:noinline
func (r *Ring) reduceLarge(x uint64) uint64 { return r.modulus().Reduce(x) }

// Add returns x + y.
func (r *Ring) Add(x, y uint64) uint64 {
	m := r.modulus()
	return m.Add(m.Reduce(x), m.Reduce(y))
}

// Sub returns x - y.
func (r *Ring) Sub(x, y uint64) uint64 {
	m := r.modulus()
	return m.Sub(m.Reduce(x), m.Reduce(y))
}

// Neg returns -x.
func (r *Ring) Neg(x uint64) uint64 {
	m := r.modulus()
	return m.Neg(m.Reduce(x))
}

// Mul returns x·y.
func (r *Ring) Mul(x, y uint64) uint64 { return r.modulus().MulWords(x, y) }

// Pow returns x^e, with 0^0 = 1.
func (r *Ring) Pow(x, e uint64) uint64 {
	m := r.modulus()
	return m.Pow(m.Reduce(x), e)
}

// Inv returns 1/x. It fails with [ErrNoInverse] unless x is coprime to q.
func (r *Ring) Inv(x uint64) (uint64, error) {
	if r == nil || r.m == nil {
		return 0, errNoRing
	}

	inverse, ok := r.m.Invert(x)
	if !ok {
		return 0, fmt.Errorf("%d has %w modulo %d", x, ErrNoInverse, r.q)
	}
	return inverse, nil
}
