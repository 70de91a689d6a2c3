package poly

import (
	"context"
	"fmt"
	"math/big"
	"reflect"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/modring"
)

// An Element is a number of 1 to 12 words of 64 bits, lowest first. The fr.Element and the
// fp.Element of each curve in gnark-crypto are such types.
type Element interface {
	~[1]uint64 | ~[2]uint64 | ~[3]uint64 | ~[4]uint64 | ~[5]uint64 | ~[6]uint64 |
		~[7]uint64 | ~[8]uint64 | ~[9]uint64 | ~[10]uint64 | ~[11]uint64 | ~[12]uint64
}

// A MontgomeryRing is (Z/q)[x] on elements in Montgomery form, as gnark-crypto keeps them: the
// number x is held as x·2^(64·len(E)) mod q. Make one with [NewMontgomeryRing]. It is safe for
// concurrent use.
//
// Each method is that of [BigRing] of the same name, with the same results and errors. Every
// coefficient, point and value goes in and comes out in Montgomery form, and an input whose words
// are q or more is taken modulo q. Exponents and indices are ordinary integers. Where the order or
// the size of coefficients matters, as for roots, it is that of the numbers which they stand for.
type MontgomeryRing[E Element] struct {
	ring *longRing[E]
}

var errNoMontgomeryRing = notMade("MontgomeryRing", "NewMontgomeryRing")

// An unsuitableModulus is [modring.ErrModulus] with a reason of its own.
type unsuitableModulus string

func (reason unsuitableModulus) Error() string { return "poly: " + string(reason) }
func (unsuitableModulus) Unwrap() error        { return modring.ErrModulus }

// NewMontgomeryRing returns the polynomials modulo q, prime or not. It fails as [NewBigRing] does,
// and with [modring.ErrModulus] unless q is odd and has exactly len(E) words.
func NewMontgomeryRing[E Element](q *big.Int) (*MontgomeryRing[E], error) {
	if err := checkModulus(q); err != nil {
		return nil, err
	}
	width := wordsIn[E]()
	if words.Len(q) != width {
		const reason = "the modulus has %d bits, and that of a %v must have from %d to %d"
		return nil, unsuitableModulus(fmt.Sprintf(reason, q.BitLen(), reflect.TypeFor[E](), 64*width-63, 64*width))
	}
	if q.Bit(0) == 0 {
		return nil, unsuitableModulus(fmt.Sprintf("the modulus %v is even, and Montgomery form needs an odd one", q))
	}

	q = new(big.Int).Set(q)
	a := newAlgebra(q)
	by := func(x *big.Int) scaling {
		c := a.New(1)
		copy(c.Words(), words.Of(x))
		return a.ScalingBy(c)
	}
	r := &longRing[E]{algebra: a, form: newWordForm[E](q)}
	radix := new(big.Int).Lsh(big.NewInt(1), uint(64*width))
	r.toStored = by(radix.Mod(radix, q))
	r.toPlain = by(radix.ModInverse(radix, q))
	return &MontgomeryRing[E]{r}, nil
}

func (r *MontgomeryRing[E]) long() *longRing[E] {
	if r == nil || r.ring == nil {
		return failing[E](errNoMontgomeryRing)
	}
	return r.ring
}

// Modulus returns a copy of q.
func (r *MontgomeryRing[E]) Modulus() *big.Int { return r.long().modulus() }

// WithThreads returns the same ring, but whose calls each use at most n
// threads. For n <= 0, the default, that is GOMAXPROCS. Results do not depend on n.
func (r *MontgomeryRing[E]) WithThreads(n int) *MontgomeryRing[E] {
	return &MontgomeryRing[E]{r.long().withThreads(n)}
}

// Add returns f + g.
func (r *MontgomeryRing[E]) Add(f, g []E) ([]E, error) { return r.long().sum(algebra.Ring.Add, f, g) }

// Sub returns f - g.
func (r *MontgomeryRing[E]) Sub(f, g []E) ([]E, error) { return r.long().sum(algebra.Ring.Sub, f, g) }

// Scale returns factor·f.
func (r *MontgomeryRing[E]) Scale(f []E, factor E) ([]E, error) { return r.long().scale(f, factor) }

// Derivative returns f'.
func (r *MontgomeryRing[E]) Derivative(f []E) ([]E, error) { return r.long().derivative(f) }

// Integral returns the g with g' = f and g(0) = 0.
func (r *MontgomeryRing[E]) Integral(f []E) ([]E, error) { return r.long().integral(f) }

// Mul returns f·g.
func (r *MontgomeryRing[E]) Mul(f, g []E) ([]E, error) { return r.long().mul(f, g) }

// MulLow returns f·g mod x^n.
func (r *MontgomeryRing[E]) MulLow(f, g []E, n int) ([]E, error) { return r.long().mulMid(f, g, 0, n) }

// MulMid returns the terms lo to hi-1 of f·g, divided by x^lo.
func (r *MontgomeryRing[E]) MulMid(f, g []E, lo, hi int) ([]E, error) {
	return r.long().mulMid(f, g, lo, hi)
}

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g.
func (r *MontgomeryRing[E]) DivMod(f, g []E) (quo, rem []E, err error) { return r.long().divMod(f, g) }

// TaylorShift returns f(x+shift).
func (r *MontgomeryRing[E]) TaylorShift(f []E, shift E) ([]E, error) {
	return r.long().taylorShift(f, shift)
}

// Eval returns f(x).
func (r *MontgomeryRing[E]) Eval(f []E, x E) (E, error) { return r.long().eval(f, x) }

// EvalMany returns f(x) for each x in xs. The points need not be distinct.
func (r *MontgomeryRing[E]) EvalMany(f, xs []E) ([]E, error) {
	return r.long().evalMany(algebra.Ring.EvalMany, f, xs)
}

// EvalManyLowMemory is [MontgomeryRing.EvalMany] in memory linear in the size of its inputs.
func (r *MontgomeryRing[E]) EvalManyLowMemory(f, xs []E) ([]E, error) {
	return r.long().evalMany(algebra.Ring.EvalManyLowMemory, f, xs)
}

// Interpolate returns the polynomial of fewer than len(xs) terms with value ys[i]
// at xs[i]. It fails as [Ring.Interpolate] does.
func (r *MontgomeryRing[E]) Interpolate(xs, ys []E) ([]E, error) { return r.long().interpolate(xs, ys) }

// FromRoots returns the product of x - root over the roots, which may repeat.
func (r *MontgomeryRing[E]) FromRoots(roots []E) ([]E, error) { return r.long().fromRoots(roots) }

// EvalGeometric returns f(a·ratio^i) for 0 <= i < n.
func (r *MontgomeryRing[E]) EvalGeometric(f []E, a, ratio E, n int) ([]E, error) {
	return r.long().evalGeometric(f, a, ratio, n)
}

// InterpolateGeometric returns the polynomial of fewer than len(ys) terms with
// value ys[i] at a·ratio^i.
func (r *MontgomeryRing[E]) InterpolateGeometric(ys []E, a, ratio E) ([]E, error) {
	return r.long().interpolateGeometric(ys, a, ratio)
}

// ShiftSamples returns f(first), ..., f(first+m-1), where f is the polynomial of
// fewer than len(ys) terms with f(i) = ys[i].
func (r *MontgomeryRing[E]) ShiftSamples(ys []E, first E, m int) ([]E, error) {
	return r.long().shiftSamples(ys, first, m)
}

// InvSeries returns 1/f mod x^n.
func (r *MontgomeryRing[E]) InvSeries(f []E, n int) ([]E, error) {
	return r.long().apply(algebra.Ring.InvSeries, f, n)
}

// DivSeries returns f/g mod x^n.
func (r *MontgomeryRing[E]) DivSeries(f, g []E, n int) ([]E, error) {
	return r.long().divSeries(f, g, n)
}

// ExpSeries returns exp f mod x^n, where f(0) = 0.
func (r *MontgomeryRing[E]) ExpSeries(f []E, n int) ([]E, error) {
	return r.long().apply(algebra.Ring.ExpSeries, f, n)
}

// LogSeries returns log f mod x^n, where f(0) = 1.
func (r *MontgomeryRing[E]) LogSeries(f []E, n int) ([]E, error) {
	return r.long().apply(algebra.Ring.LogSeries, f, n)
}

// SqrtSeries returns a g with g² = f mod x^n, for a prime q.
func (r *MontgomeryRing[E]) SqrtSeries(f []E, n int) ([]E, error) {
	return r.long().apply(algebra.Ring.SqrtSeries, f, n)
}

// PowSeries returns f^e mod x^n.
func (r *MontgomeryRing[E]) PowSeries(f []E, e uint64, n int) ([]E, error) {
	return r.long().apply(toThePower(e), f, n)
}

// ComposeSeries returns f(g) mod x^n, where g(0) = 0.
func (r *MontgomeryRing[E]) ComposeSeries(f, g []E, n int) ([]E, error) {
	return r.long().composeSeries(f, g, n)
}

// RevertSeries returns the g with g(0) = 0 and f(g) = x mod x^n, where f(0) = 0.
func (r *MontgomeryRing[E]) RevertSeries(f []E, n int) ([]E, error) {
	return r.long().apply(algebra.Ring.RevertSeries, f, n)
}

// GCD returns the monic greatest common divisor of f and g.
func (r *MontgomeryRing[E]) GCD(f, g []E) ([]E, error) {
	return r.long().euclid(algebra.Ring.GCD, f, "g", g)
}

// ExtendedGCD returns d = GCD(f, g), and s and t with s·f + t·g = d.
func (r *MontgomeryRing[E]) ExtendedGCD(f, g []E) (d, s, t []E, err error) {
	return r.long().extendedGCD(f, g)
}

// InvMod returns the g with f·g = 1 modulo m and deg g < deg m.
func (r *MontgomeryRing[E]) InvMod(f, m []E) ([]E, error) {
	return r.long().euclid(algebra.Ring.InvMod, f, "m", m)
}

// Resultant returns the resultant of f and g.
func (r *MontgomeryRing[E]) Resultant(f, g []E) (E, error) { return r.long().resultant(f, g) }

// RationalReconstruction returns a num of at most so many terms, and a monic den, with num = den·f mod m.
func (r *MontgomeryRing[E]) RationalReconstruction(f, m []E, terms int) (num, den []E, err error) {
	return r.long().rationalReconstruction(f, m, terms)
}

// MinPoly returns the shortest linear recurrence of a sequence.
func (r *MontgomeryRing[E]) MinPoly(terms []E) ([]E, error) { return r.long().minPoly(terms) }

// RecurrenceTerm returns term k of the sequence that obeys a recurrence and starts with the given terms.
func (r *MontgomeryRing[E]) RecurrenceTerm(recurrence, terms []E, k *big.Int) (E, error) {
	return r.long().recurrenceTerm(recurrence, terms, k)
}

// Roots returns the distinct roots of f, in increasing order, for a prime q.
func (r *MontgomeryRing[E]) Roots(ctx context.Context, f []E) ([]E, error) {
	return r.long().roots(ctx, f)
}

// Factor returns the distinct monic irreducible factors of f and their exponents, for a prime q.
func (r *MontgomeryRing[E]) Factor(ctx context.Context, f []E) (factors [][]E, exponents []int, err error) {
	return r.long().factor(ctx, f)
}

// IsIrreducible reports whether f is irreducible, for a prime q.
func (r *MontgomeryRing[E]) IsIrreducible(ctx context.Context, f []E) (bool, error) {
	return r.long().isIrreducible(ctx, f)
}

// MontgomeryPoints is [Points] for a [MontgomeryRing]. Make one with [MontgomeryRing.NewPoints].
// It is safe for concurrent use.
type MontgomeryPoints[E Element] struct {
	points *longPoints[E]
}

// NewPoints prepares a copy of xs. Points may repeat, unless they are used to interpolate.
func (r *MontgomeryRing[E]) NewPoints(xs []E) (*MontgomeryPoints[E], error) {
	points, err := r.long().newPoints(xs)
	if err != nil {
		return nil, err
	}
	return &MontgomeryPoints[E]{points}, nil
}

func (p *MontgomeryPoints[E]) long() *longPoints[E] {
	if p == nil {
		return nil
	}
	return p.points
}

// Len returns the number of points.
func (p *MontgomeryPoints[E]) Len() int {
	if p == nil {
		panic(errNoPoints)
	}
	return p.points.len()
}

// Eval returns the value of f at each point.
func (p *MontgomeryPoints[E]) Eval(f []E) ([]E, error) { return p.long().eval(f) }

// Interpolate returns the polynomial of fewer than Len terms with value ys[i]
// at point i. It fails as [Ring.Interpolate] does.
func (p *MontgomeryPoints[E]) Interpolate(ys []E) ([]E, error) { return p.long().interpolate(ys) }

// EvalBatch sets each row of dst to the values of the same row of fs, as [Points.EvalBatch] does.
func (p *MontgomeryPoints[E]) EvalBatch(dst, fs [][]E) error {
	return p.long().batch((*algebra.Points).EvalBatch, dst, "fs", fs)
}

// InterpolateBatch sets each row of dst to the polynomial through the same row of ys, as
// [Points.InterpolateBatch] does.
func (p *MontgomeryPoints[E]) InterpolateBatch(dst, ys [][]E) error {
	return p.long().batch((*algebra.Points).InterpolateBatch, dst, "ys", ys)
}

// Lagrange returns the l for which f(x) is the sum of l[i]·f(point i), whenever f has at most
// Len terms. It fails as [Points.Lagrange] does.
func (p *MontgomeryPoints[E]) Lagrange(x E) ([]E, error) { return p.long().lagrange(x) }

// Vanishing returns the product of x - point over the points.
func (p *MontgomeryPoints[E]) Vanishing() []E { return p.long().vanishing() }

// A MontgomeryModulus is a [Modulus] for a [MontgomeryRing]. Make one with [MontgomeryRing.NewModulus].
// It is safe for concurrent use.
type MontgomeryModulus[E Element] struct {
	modulus *longModulus[E]
}

// NewModulus prepares a copy of m.
func (r *MontgomeryRing[E]) NewModulus(m []E) (*MontgomeryModulus[E], error) {
	modulus, err := r.long().newModulus(m)
	if err != nil {
		return nil, err
	}
	return &MontgomeryModulus[E]{modulus}, nil
}

func (m *MontgomeryModulus[E]) long() *longModulus[E] {
	if m == nil {
		return nil
	}
	return m.modulus
}

// Reduce returns f mod m.
func (m *MontgomeryModulus[E]) Reduce(f []E) ([]E, error) { return m.long().reduce(f) }

// Mul returns f·g mod m.
func (m *MontgomeryModulus[E]) Mul(f, g []E) ([]E, error) { return m.long().mul(f, g) }

// Pow returns f^e mod m.
func (m *MontgomeryModulus[E]) Pow(f []E, e *big.Int) ([]E, error) { return m.long().pow(f, e) }

// Compose returns f(g) mod m.
func (m *MontgomeryModulus[E]) Compose(f, g []E) ([]E, error) { return m.long().compose(f, g) }
