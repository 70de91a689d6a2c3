package poly

import (
	"context"
	"math/big"

	"github.com/residue/residue/internal/algebra"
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
// [BigRing.Limbs] gives the same ring on flat lists of words, and a [MontgomeryRing] takes
// the elements of gnark-crypto. Both spare the integers, which small calls spend most of their time on.
type BigRing struct {
	ring  *longRing[*big.Int]
	limbs LimbRing
}

var errNoBigRing = notMade("BigRing", "NewBigRing")

// NewBigRing returns the polynomials modulo q, prime or not. It fails with
// [ErrNil], with [modring.ErrModulus] if q < 2, or with [ErrSize] if q has more
// than 2^15 bits.
func NewBigRing(q *big.Int) (*BigRing, error) {
	if err := checkModulus(q); err != nil {
		return nil, err
	}
	q = new(big.Int).Set(q)
	a := newAlgebra(q)
	const integerWords = 5 // a big.Int, and a pointer to it
	a.Z.ResultWords = integerWords + a.Z.Width
	return &BigRing{
		ring:  &longRing[*big.Int]{algebra: a, form: integerForm{q}},
		limbs: LimbRing{&longRing[uint64]{algebra: a, form: newWordForm[uint64](q)}},
	}, nil
}

func (r *BigRing) long() *longRing[*big.Int] {
	if r == nil || r.ring == nil {
		return failing[*big.Int](errNoBigRing)
	}
	return r.ring
}

// Modulus returns a copy of q.
func (r *BigRing) Modulus() *big.Int { return r.long().modulus() }

// WithThreads returns the same ring, but whose calls each use at most n
// threads. For n <= 0, the default, that is GOMAXPROCS. Results do not depend on n.
func (r *BigRing) WithThreads(n int) *BigRing {
	ring := r.long().withThreads(n)
	return &BigRing{ring: ring, limbs: LimbRing{r.limbs.ring.withThreads(n)}}
}

// Add returns f + g.
func (r *BigRing) Add(f, g []*big.Int) ([]*big.Int, error) {
	return r.long().sum(algebra.Ring.Add, f, g)
}

// Sub returns f - g.
func (r *BigRing) Sub(f, g []*big.Int) ([]*big.Int, error) {
	return r.long().sum(algebra.Ring.Sub, f, g)
}

// Scale returns factor·f.
func (r *BigRing) Scale(f []*big.Int, factor *big.Int) ([]*big.Int, error) {
	return r.long().scale(f, factor)
}

// Derivative returns f'.
func (r *BigRing) Derivative(f []*big.Int) ([]*big.Int, error) { return r.long().derivative(f) }

// Integral returns the g with g' = f and g(0) = 0.
func (r *BigRing) Integral(f []*big.Int) ([]*big.Int, error) { return r.long().integral(f) }

// Mul returns f·g.
func (r *BigRing) Mul(f, g []*big.Int) ([]*big.Int, error) { return r.long().mul(f, g) }

// MulLow returns f·g mod x^n.
func (r *BigRing) MulLow(f, g []*big.Int, n int) ([]*big.Int, error) {
	return r.long().mulMid(f, g, 0, n)
}

// MulMid returns the terms lo to hi-1 of f·g, divided by x^lo.
func (r *BigRing) MulMid(f, g []*big.Int, lo, hi int) ([]*big.Int, error) {
	return r.long().mulMid(f, g, lo, hi)
}

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g.
func (r *BigRing) DivMod(f, g []*big.Int) (quo, rem []*big.Int, err error) {
	return r.long().divMod(f, g)
}

// TaylorShift returns f(x+shift).
func (r *BigRing) TaylorShift(f []*big.Int, shift *big.Int) ([]*big.Int, error) {
	return r.long().taylorShift(f, shift)
}

// Eval returns f(x).
func (r *BigRing) Eval(f []*big.Int, x *big.Int) (*big.Int, error) { return r.long().eval(f, x) }

// EvalMany returns f(x) for each x in xs. The points need not be distinct.
func (r *BigRing) EvalMany(f, xs []*big.Int) ([]*big.Int, error) {
	return r.long().evalMany(algebra.Ring.EvalMany, f, xs)
}

// EvalManyLowMemory is [BigRing.EvalMany] in memory linear in the size of its inputs.
func (r *BigRing) EvalManyLowMemory(f, xs []*big.Int) ([]*big.Int, error) {
	return r.long().evalMany(algebra.Ring.EvalManyLowMemory, f, xs)
}

// Interpolate returns the polynomial of fewer than len(xs) terms with value ys[i]
// at xs[i]. It fails as [Ring.Interpolate] does.
func (r *BigRing) Interpolate(xs, ys []*big.Int) ([]*big.Int, error) {
	return r.long().interpolate(xs, ys)
}

// FromRoots returns the product of x - root over the roots, which may repeat.
func (r *BigRing) FromRoots(roots []*big.Int) ([]*big.Int, error) { return r.long().fromRoots(roots) }

// EvalGeometric returns f(a·ratio^i) for 0 <= i < n.
func (r *BigRing) EvalGeometric(f []*big.Int, a, ratio *big.Int, n int) ([]*big.Int, error) {
	return r.long().evalGeometric(f, a, ratio, n)
}

// InterpolateGeometric returns the polynomial of fewer than len(ys) terms with
// value ys[i] at a·ratio^i.
func (r *BigRing) InterpolateGeometric(ys []*big.Int, a, ratio *big.Int) ([]*big.Int, error) {
	return r.long().interpolateGeometric(ys, a, ratio)
}

// ShiftSamples returns f(first), ..., f(first+m-1), where f is the polynomial of
// fewer than len(ys) terms with f(i) = ys[i].
func (r *BigRing) ShiftSamples(ys []*big.Int, first *big.Int, m int) ([]*big.Int, error) {
	return r.long().shiftSamples(ys, first, m)
}

// InvSeries returns 1/f mod x^n.
func (r *BigRing) InvSeries(f []*big.Int, n int) ([]*big.Int, error) {
	return r.long().apply(algebra.Ring.InvSeries, f, n)
}

// DivSeries returns f/g mod x^n.
func (r *BigRing) DivSeries(f, g []*big.Int, n int) ([]*big.Int, error) {
	return r.long().divSeries(f, g, n)
}

// ExpSeries returns exp f mod x^n, where f(0) = 0.
func (r *BigRing) ExpSeries(f []*big.Int, n int) ([]*big.Int, error) {
	return r.long().apply(algebra.Ring.ExpSeries, f, n)
}

// LogSeries returns log f mod x^n, where f(0) = 1.
func (r *BigRing) LogSeries(f []*big.Int, n int) ([]*big.Int, error) {
	return r.long().apply(algebra.Ring.LogSeries, f, n)
}

// SqrtSeries returns a g with g² = f mod x^n, for a prime q.
func (r *BigRing) SqrtSeries(f []*big.Int, n int) ([]*big.Int, error) {
	return r.long().apply(algebra.Ring.SqrtSeries, f, n)
}

// PowSeries returns f^e mod x^n.
func (r *BigRing) PowSeries(f []*big.Int, e uint64, n int) ([]*big.Int, error) {
	return r.long().apply(toThePower(e), f, n)
}

// ComposeSeries returns f(g) mod x^n, where g(0) = 0.
func (r *BigRing) ComposeSeries(f, g []*big.Int, n int) ([]*big.Int, error) {
	return r.long().composeSeries(f, g, n)
}

// RevertSeries returns the g with g(0) = 0 and f(g) = x mod x^n, where f(0) = 0.
func (r *BigRing) RevertSeries(f []*big.Int, n int) ([]*big.Int, error) {
	return r.long().apply(algebra.Ring.RevertSeries, f, n)
}

// GCD returns the monic greatest common divisor of f and g.
func (r *BigRing) GCD(f, g []*big.Int) ([]*big.Int, error) {
	return r.long().euclid(algebra.Ring.GCD, f, "g", g)
}

// ExtendedGCD returns d = GCD(f, g), and s and t with s·f + t·g = d.
func (r *BigRing) ExtendedGCD(f, g []*big.Int) (d, s, t []*big.Int, err error) {
	return r.long().extendedGCD(f, g)
}

// InvMod returns the g with f·g = 1 modulo m and deg g < deg m.
func (r *BigRing) InvMod(f, m []*big.Int) ([]*big.Int, error) {
	return r.long().euclid(algebra.Ring.InvMod, f, "m", m)
}

// Resultant returns the resultant of f and g.
func (r *BigRing) Resultant(f, g []*big.Int) (*big.Int, error) { return r.long().resultant(f, g) }

// RationalReconstruction returns a num of at most so many terms, and a monic den, with num = den·f mod m.
func (r *BigRing) RationalReconstruction(f, m []*big.Int, terms int) (num, den []*big.Int, err error) {
	return r.long().rationalReconstruction(f, m, terms)
}

// MinPoly returns the shortest linear recurrence of a sequence.
func (r *BigRing) MinPoly(terms []*big.Int) ([]*big.Int, error) { return r.long().minPoly(terms) }

// RecurrenceTerm returns term k of the sequence that obeys a recurrence and starts with the given terms.
func (r *BigRing) RecurrenceTerm(recurrence, terms []*big.Int, k *big.Int) (*big.Int, error) {
	return r.long().recurrenceTerm(recurrence, terms, k)
}

// Roots returns the distinct roots of f, in increasing order, for a prime q.
func (r *BigRing) Roots(ctx context.Context, f []*big.Int) ([]*big.Int, error) {
	return r.long().roots(ctx, f)
}

// Factor returns the distinct monic irreducible factors of f and their exponents, for a prime q.
func (r *BigRing) Factor(ctx context.Context, f []*big.Int) (factors [][]*big.Int, exponents []int, err error) {
	return r.long().factor(ctx, f)
}

// IsIrreducible reports whether f is irreducible, for a prime q.
func (r *BigRing) IsIrreducible(ctx context.Context, f []*big.Int) (bool, error) {
	return r.long().isIrreducible(ctx, f)
}

// BigPoints is [Points] for a [BigRing]. Make one with [BigRing.NewPoints].
// It is safe for concurrent use.
type BigPoints struct {
	points *longPoints[*big.Int]
}

// NewPoints prepares a copy of xs. Points may repeat, unless they are used to interpolate.
func (r *BigRing) NewPoints(xs []*big.Int) (*BigPoints, error) {
	points, err := r.long().newPoints(xs)
	if err != nil {
		return nil, err
	}
	return &BigPoints{points}, nil
}

func (p *BigPoints) long() *longPoints[*big.Int] {
	if p == nil {
		return nil
	}
	return p.points
}

// Len returns the number of points.
func (p *BigPoints) Len() int {
	if p == nil {
		panic(errNoPoints)
	}
	return p.points.len()
}

// Eval returns the value of f at each point.
func (p *BigPoints) Eval(f []*big.Int) ([]*big.Int, error) { return p.long().eval(f) }

// Interpolate returns the polynomial of fewer than Len terms with value ys[i]
// at point i. It fails as [Ring.Interpolate] does.
func (p *BigPoints) Interpolate(ys []*big.Int) ([]*big.Int, error) { return p.long().interpolate(ys) }

// EvalBatch sets each row of dst to the values of the same row of fs, as [Points.EvalBatch] does.
// The entries of dst may be nil. They are replaced by new integers, so none that they point to changes.
func (p *BigPoints) EvalBatch(dst, fs [][]*big.Int) error {
	return p.long().batch((*algebra.Points).EvalBatch, dst, "fs", fs)
}

// InterpolateBatch sets each row of dst to the polynomial through the same row of ys, as
// [Points.InterpolateBatch] does.
// The entries of dst may be nil. They are replaced by new integers, so none that they point to changes.
func (p *BigPoints) InterpolateBatch(dst, ys [][]*big.Int) error {
	return p.long().batch((*algebra.Points).InterpolateBatch, dst, "ys", ys)
}

// Lagrange returns the l for which f(x) is the sum of l[i]·f(point i), whenever f has at most
// Len terms. It fails as [Points.Lagrange] does.
func (p *BigPoints) Lagrange(x *big.Int) ([]*big.Int, error) { return p.long().lagrange(x) }

// Vanishing returns the product of x - point over the points.
func (p *BigPoints) Vanishing() []*big.Int { return p.long().vanishing() }

// A BigModulus is a [Modulus] for a [BigRing]. Make one with [BigRing.NewModulus].
// It is safe for concurrent use.
type BigModulus struct {
	modulus *longModulus[*big.Int]
}

// NewModulus prepares a copy of m.
func (r *BigRing) NewModulus(m []*big.Int) (*BigModulus, error) {
	modulus, err := r.long().newModulus(m)
	if err != nil {
		return nil, err
	}
	return &BigModulus{modulus}, nil
}

func (m *BigModulus) long() *longModulus[*big.Int] {
	if m == nil {
		return nil
	}
	return m.modulus
}

// Reduce returns f mod m.
func (m *BigModulus) Reduce(f []*big.Int) ([]*big.Int, error) { return m.long().reduce(f) }

// Mul returns f·g mod m.
func (m *BigModulus) Mul(f, g []*big.Int) ([]*big.Int, error) { return m.long().mul(f, g) }

// Pow returns f^e mod m.
func (m *BigModulus) Pow(f []*big.Int, e *big.Int) ([]*big.Int, error) { return m.long().pow(f, e) }

// Compose returns f(g) mod m.
func (m *BigModulus) Compose(f, g []*big.Int) ([]*big.Int, error) { return m.long().compose(f, g) }
