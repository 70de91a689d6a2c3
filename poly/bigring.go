package poly

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/poly/internal/longring"
)

// A BigRing is (Z/q)[x], for a modulus of up to 2^15 bits. Make one with
// [NewBigRing]. It is safe for concurrent use.
//
// Each method is that of [Ring] of the same name, on *big.Int. Inputs may be
// negative. Besides the failures of Ring, it fails with [ErrNil] on a nil integer,
// and may fail with [ErrSize] if there is no room for a copy of an input.
// The integers of a result are allocated some hundreds at a time, so keeping one
// keeps the memory of its neighbours. Each may be changed without affecting another.
//
// [BigRing.Limbs] gives the same ring on flat lists of words.
type BigRing struct {
	q       *big.Int
	z       *algebra.Coefficients
	threads int
}

var errNoBigRing = notMade("BigRing", "NewBigRing")

// NewBigRing returns the polynomials modulo q, prime or not. It fails with
// [ErrNil], with [modring.ErrModulus] if q < 2, or with [ErrSize] if q has more
// than 2^15 bits.
func NewBigRing(q *big.Int) (*BigRing, error) {
	switch {
	case q == nil:
		return nil, fmt.Errorf("poly: %w as the modulus", ErrNil)
	case q.BitLen() > longring.MaxBits:
		return nil, fmt.Errorf("poly: %w: the modulus has %d bits, and may have %d", ErrSize, q.BitLen(), longring.MaxBits)
	case q.Cmp(big.NewInt(2)) < 0:
		return nil, fmt.Errorf("poly: %w, not %v", modring.ErrModulus, q)
	}
	r := &BigRing{q: new(big.Int).Set(q)}
	if q.IsUint64() {
		r.z = wordring.New(kernel.NewModulus(q.Uint64()))
	} else {
		r.z = longring.New(r.q)
	}
	const integerWords = 5 // a big.Int, and a pointer to it
	r.z.ResultWords = integerWords + words.Len(q)
	return r, nil
}

// require panics unless r came from NewBigRing.
func (r *BigRing) require() {
	if r == nil || r.q == nil {
		panic(errNoBigRing)
	}
}

// Modulus returns a copy of q.
func (r *BigRing) Modulus() *big.Int {
	r.require()
	return new(big.Int).Set(r.q)
}

// WithThreads returns the same ring, but whose calls each use at most n
// threads. For n <= 0, the default, that is GOMAXPROCS. Results do not depend on n.
func (r *BigRing) WithThreads(n int) *BigRing {
	r.require()
	limited := *r
	limited.threads = n
	return &limited
}

// Add returns f + g.
func (r *BigRing) Add(f, g []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, b := c.integers("f", f), c.integers("g", g)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.Add(a, b).Trim()), nil
}

// Sub returns f - g.
func (r *BigRing) Sub(f, g []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, b := c.integers("f", f), c.integers("g", g)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.Sub(a, b).Trim()), nil
}

// Scale returns factor·f.
func (r *BigRing) Scale(f []*big.Int, factor *big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, scalar := c.integers("f", f), c.integer("factor", factor)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.Scale(a, scalar).Trim()), nil
}

// Derivative returns f'.
func (r *BigRing) Derivative(f []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a := c.integers("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.Derivative(a).Trim()), nil
}

// Mul returns f·g.
func (r *BigRing) Mul(f, g []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a := c.integers("f", f)
	b := a // a square costs less
	if !sameSlice(f, g) {
		b = c.integers("g", g)
	}
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.Mul(a.Trim(), b.Trim()).Trim()), nil
}

// MulLow returns f·g mod x^n.
func (r *BigRing) MulLow(f, g []*big.Int, n int) ([]*big.Int, error) {
	return r.MulMid(f, g, 0, n)
}

// MulMid returns the terms lo to hi-1 of f·g, divided by x^lo.
func (r *BigRing) MulMid(f, g []*big.Int, lo, hi int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkRange(lo, hi))
	a, b := c.series("f", f, hi), c.series("g", g, hi)
	if c.err != nil {
		return nil, c.err
	}
	return c.polynomial(c.MulMid(a.Trim(), b.Trim(), lo, hi))
}

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g.
func (r *BigRing) DivMod(f, g []*big.Int) (quo, rem []*big.Int, err error) {
	c := r.begin()
	defer c.end()
	a, b := c.integers("f", f), c.integers("g", g)
	if c.err != nil {
		return nil, nil, c.err
	}
	quotient, remainder, err := c.DivMod(a, b)
	return c.toIntegers(quotient.Trim()), c.toIntegers(remainder.Trim()), err
}

// InvSeries returns 1/f mod x^n.
func (r *BigRing) InvSeries(f []*big.Int, n int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	a := c.series("f", f, max(1, n))
	if c.err != nil {
		return nil, c.err
	}
	inverse, err := c.InvSeries(a, n)
	return c.toIntegers(inverse.Trim()), err
}

// DivSeries returns f/g mod x^n.
func (r *BigRing) DivSeries(f, g []*big.Int, n int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	a, b := c.series("f", f, n), c.series("g", g, max(1, n))
	if c.err != nil {
		return nil, c.err
	}
	quo, err := c.DivSeries(a, b, n)
	return c.toIntegers(quo.Trim()), err
}

// Eval returns f(x).
func (r *BigRing) Eval(f []*big.Int, x *big.Int) (*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, point := c.integers("f", f), c.integer("x", x)
	if c.err != nil {
		return nil, c.err
	}
	y := c.New(1)
	c.Eval(y, a, point)
	return c.toIntegers(y)[0], nil
}

// EvalMany returns f(x) for each x in xs. The points need not be distinct.
func (r *BigRing) EvalMany(f, xs []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, points := c.integers("f", f), c.integers("xs", xs)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.EvalMany(a, points)), nil
}

// EvalManyLowMemory is [BigRing.EvalMany] in memory linear in the size of its inputs.
func (r *BigRing) EvalManyLowMemory(f, xs []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, points := c.integers("f", f), c.integers("xs", xs)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.EvalManyLowMemory(a, points)), nil
}

// Interpolate returns the polynomial of fewer than len(xs) terms with value ys[i]
// at xs[i]. It fails as [Ring.Interpolate] does.
func (r *BigRing) Interpolate(xs, ys []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	points, values := c.integers("xs", xs), c.integers("ys", ys)
	if c.err != nil {
		return nil, c.err
	}
	f, err := c.Interpolate(points, values)
	return c.toIntegers(f.Trim()), err
}

// FromRoots returns the product of x - root over the roots, which may repeat.
func (r *BigRing) FromRoots(roots []*big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	points := c.integers("roots", roots)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.FromRoots(points)), nil
}

// EvalGeometric returns f(a·ratio^i) for 0 <= i < n.
func (r *BigRing) EvalGeometric(f []*big.Int, a, ratio *big.Int, n int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	terms := c.integers("f", f)
	first, z := c.integer("a", a), c.integer("ratio", ratio)
	if c.err != nil {
		return nil, c.err
	}
	values, err := c.EvalGeometric(terms, first, z, n)
	return c.toIntegers(values), err
}

// InterpolateGeometric returns the polynomial of fewer than len(ys) terms with
// value ys[i] at a·ratio^i.
func (r *BigRing) InterpolateGeometric(ys []*big.Int, a, ratio *big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	values := c.integers("ys", ys)
	first, z := c.integer("a", a), c.integer("ratio", ratio)
	if c.err != nil {
		return nil, c.err
	}
	f, err := c.InterpolateGeometric(values, first, z)
	return c.toIntegers(f.Trim()), err
}

// TaylorShift returns f(x+shift).
func (r *BigRing) TaylorShift(f []*big.Int, shift *big.Int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	a, scalar := c.integers("f", f), c.integer("shift", shift)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(c.TaylorShift(a, scalar).Trim()), nil
}

// ShiftSamples returns f(first), ..., f(first+m-1), where f is the polynomial of
// fewer than len(ys) terms with f(i) = ys[i].
func (r *BigRing) ShiftSamples(ys []*big.Int, first *big.Int, m int) ([]*big.Int, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(m))
	samples, start := c.integers("ys", ys), c.integer("first", first)
	if c.err != nil {
		return nil, c.err
	}
	values, err := c.ShiftSamples(samples, start, m)
	return c.toIntegers(values), err
}
