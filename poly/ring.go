package poly

import (
	"cmp"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/wordring"
	"github.com/residue/residue/modring"
)

// A Poly lists the coefficients of a polynomial, constant term first. The zero
// polynomial has length 0.
type Poly []uint64

// A Ring is (Z/q)[x], for q < 2^64. Make one with [NewRing]. It is safe for
// concurrent use, and keeps some MiB of tables at most.
type Ring struct {
	m       *kernel.Modulus
	z       *algebra.Coefficients
	threads int
}

var errNoRing = notMade("Ring", "NewRing")

// NewRing returns the polynomials modulo q, prime or not. It fails with
// [modring.ErrModulus] if q < 2.
func NewRing(q uint64) (*Ring, error) {
	if q < 2 {
		_, err := modring.New(q)
		return nil, err
	}
	m := kernel.NewModulus(q)
	return &Ring{m: m, z: wordring.New(m)}, nil
}

// check fails unless r came from NewRing.
func (r *Ring) check() error {
	if r == nil || r.m == nil {
		return errNoRing
	}
	return nil
}

// algebra returns the algorithms of r. It panics unless r came from NewRing.
func (r *Ring) algebra() algebra.Ring {
	if err := r.check(); err != nil {
		panic(err)
	}
	return algebra.Ring{Z: r.z, Team: parallel.NewTeam(r.threads)}
}

// isTiny reports whether work on two lists goes straight to the kernel. The algebra would choose
// the same method, and add a fifth to the time.
func (r *Ring) isTiny(x, y []uint64) bool {
	const mostTerms = 32
	return r.check() == nil && 0 < min(len(x), len(y)) && len(x)+len(y) <= mostTerms
}

// vector returns x reduced. It may share the memory of x.
func (r *Ring) vector(x []uint64) vec.Vector { return vec.Of(r.m.Reduced(x)) }

// polynomial is vector, without leading zeros.
func (r *Ring) polynomial(f []uint64) vec.Vector { return r.vector(f).Trim() }

// scalar returns c reduced.
func (r *Ring) scalar(c uint64) vec.Vector { return vec.Of([]uint64{r.m.Reduce(c)}) }

// toPoly returns f without leading zeros.
func toPoly(f vec.Vector) Poly { return f.Trim().Words() }

// toResult is toPoly, and passes on the error.
func toResult(f vec.Vector, err error) (Poly, error) { return toPoly(f), err }

// toElement returns a single coefficient, unless there is an error.
func toElement(x vec.Vector, err error) (uint64, error) {
	if err != nil {
		return 0, err
	}
	return x.Words()[0], nil
}

// Modulus returns q.
func (r *Ring) Modulus() uint64 {
	if err := r.check(); err != nil {
		panic(err)
	}
	return r.m.Q()
}

// WithThreads returns the same ring, but whose calls each use at most n
// threads. For n <= 0, the default, that is GOMAXPROCS. Results do not depend on n.
func (r *Ring) WithThreads(n int) *Ring {
	if r == nil {
		panic(errNoRing)
	}
	limited := *r
	limited.threads = n
	return &limited
}

// Add returns f + g.
func (r *Ring) Add(f, g Poly) Poly {
	return r.termwise(f, g, (*kernel.Modulus).TryAdd, algebra.Ring.Add)
}

// Sub returns f - g.
func (r *Ring) Sub(f, g Poly) Poly {
	return r.termwise(f, g, (*kernel.Modulus).TrySub, algebra.Ring.Sub)
}

// termwise returns a sum or difference. If it can, it checks the terms in the pass that combines them.
func (r *Ring) termwise(
	f, g Poly,
	try func(m *kernel.Modulus, dst, x, y []uint64) bool,
	onReduced func(a algebra.Ring, f, g vec.Vector) vec.Vector,
) Poly {
	a := r.algebra()
	if len(f) == len(g) {
		if h := a.New(len(f)); try(r.m, h.Words(), f, g) {
			return toPoly(h)
		}
	}
	return toPoly(onReduced(a, r.polynomial(f), r.polynomial(g)))
}

// Scale returns c·f.
func (r *Ring) Scale(f Poly, c uint64) Poly {
	a := r.algebra()
	h := a.New(len(f))
	r.m.Scale(h.Words(), r.vector(f).Words(), r.m.Reduce(c))
	return toPoly(h)
}

// Derivative returns f'.
func (r *Ring) Derivative(f Poly) Poly {
	a := r.algebra()
	return toPoly(a.Derivative(r.vector(f)))
}

// Mul returns f·g.
func (r *Ring) Mul(f, g Poly) Poly {
	if r.isTiny(f, g) {
		if len(f) < len(g) {
			f, g = g, f
		}
		product := make([]uint64, len(f)+len(g)-1)
		r.m.AddProduct(product, r.m.Reduced(f), r.m.Reduced(g), 0)
		return toPoly(vec.Of(product))
	}
	a := r.algebra()
	if product, done := a.MulUnchecked(f, g); done {
		return toPoly(product)
	}
	return toPoly(a.Mul(r.polynomial(f), r.polynomial(g)))
}

// MulLow returns f·g mod x^n. It fails with [ErrSize] unless 0 <= n <= MaxLen.
func (r *Ring) MulLow(f, g Poly, n int) (Poly, error) { return r.MulMid(f, g, 0, n) }

// MulMid returns the terms lo to hi-1 of f·g, divided by x^lo. For 2n-1 terms
// times n terms, the middle n cost as much as a product of n terms by n. It
// fails with [ErrSize] unless 0 <= lo <= hi <= MaxLen.
func (r *Ring) MulMid(f, g Poly, lo, hi int) (Poly, error) {
	if err := cmp.Or(r.check(), checkRange(lo, hi)); err != nil {
		return nil, err
	}
	return toResult(r.algebra().MulMid(r.polynomial(low(f, hi)), r.polynomial(low(g, hi)), lo, hi))
}

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g. It fails
// with [ErrDivisionByZero] or [ErrLeadingCoefficient].
func (r *Ring) DivMod(f, g Poly) (quo, rem Poly, err error) {
	if err := r.check(); err != nil {
		return nil, nil, err
	}
	quotient, remainder, err := r.algebra().DivMod(r.vector(f), r.vector(g))
	return toPoly(quotient), toPoly(remainder), err
}

// InvSeries returns 1/f mod x^n. It fails as [Ring.DivSeries] does.
func (r *Ring) InvSeries(f Poly, n int) (Poly, error) { return r.DivSeries(Poly{1}, f, n) }

// DivSeries returns f/g mod x^n. It fails with [ErrSize] unless 0 <= n <= MaxLen,
// and with [ErrConstantTerm] if g(0) has no inverse.
func (r *Ring) DivSeries(f, g Poly, n int) (Poly, error) {
	if err := cmp.Or(r.check(), checkSize(n)); err != nil {
		return nil, err
	}
	quo, err := r.algebra().DivSeries(r.vector(low(f, n)), r.vector(low(g, max(1, n))), n)
	return toPoly(quo), err
}

// Eval returns f(x).
func (r *Ring) Eval(f Poly, x uint64) uint64 {
	if err := r.check(); err != nil {
		panic(err)
	}
	return r.m.Eval(f, r.m.Reduce(x))
}

// EvalMany returns f(x) for each x in xs. The points need not be distinct. For
// n terms and as many points, it takes O(M(n) log n) time and about 2n·log2(n/16)
// words of memory for each transform that q costs.
func (r *Ring) EvalMany(f Poly, xs []uint64) []uint64 {
	if r.isTiny(f, xs) {
		ys := make([]uint64, len(xs))
		r.m.Horner(ys, r.m.Reduced(xs), r.m.Reduced(f))
		return ys
	}
	a := r.algebra()
	return a.EvalMany(r.vector(f), r.vector(xs)).Words()
}

// EvalManyLowMemory is [Ring.EvalMany] in O(n) words, for when the product tree
// would not fit. It is slower by a constant factor. It takes n/log n points at a
// time, as in von zur Gathen and Shoup, "Computing Frobenius maps and factoring
// polynomials", Lemma 2.1.
func (r *Ring) EvalManyLowMemory(f Poly, xs []uint64) []uint64 {
	a := r.algebra()
	return a.EvalManyLowMemory(r.vector(f), r.vector(xs)).Words()
}

// Interpolate returns the polynomial of fewer than len(xs) terms with value
// ys[i] at xs[i], in time O(M(n) log n). It fails with [ErrLengthMismatch],
// [ErrRepeatedNode] or, only if q is composite, [ErrNodeDifference].
func (r *Ring) Interpolate(xs, ys []uint64) (Poly, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	f, err := r.algebra().Interpolate(r.vector(xs), r.vector(ys))
	return toPoly(f), err
}

// FromRoots returns the product of x - root over the roots, which may repeat.
func (r *Ring) FromRoots(roots []uint64) Poly {
	a := r.algebra()
	return a.FromRoots(r.vector(roots)).Words()
}

// EvalGeometric returns f(a·ratio^i) for 0 <= i < n, in time O(M(n + len(f))).
// If the ratio has no inverse, it takes as long as [Ring.EvalMany]. It fails
// with [ErrSize] unless 0 <= n <= MaxLen.
func (r *Ring) EvalGeometric(f Poly, a, ratio uint64, n int) ([]uint64, error) {
	if err := cmp.Or(r.check(), checkSize(n)); err != nil {
		return nil, err
	}
	values, err := r.algebra().EvalGeometric(r.vector(f), r.scalar(a), r.scalar(ratio), n)
	return values.Words(), err
}

// InterpolateGeometric returns the polynomial of fewer than len(ys) terms with
// value ys[i] at a·ratio^i, in time O(M(n)). It fails as [Ring.Interpolate] does.
func (r *Ring) InterpolateGeometric(ys []uint64, a, ratio uint64) (Poly, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	f, err := r.algebra().InterpolateGeometric(r.vector(ys), r.scalar(a), r.scalar(ratio))
	return toPoly(f), err
}

// TaylorShift returns f(x+c). It takes time O(M(n)) if every prime factor of q
// exceeds the degree, and O(M(n) log n) if not.
func (r *Ring) TaylorShift(f Poly, c uint64) Poly {
	a := r.algebra()
	return toPoly(a.TaylorShift(r.vector(f), r.scalar(c)))
}

// ShiftSamples returns f(c), ..., f(c+m-1), where f is the polynomial of fewer
// than n = len(ys) terms with f(i) = ys[i], in time O(M(n + m)). The new points
// may overlap the old ones and may wrap round q.
//
// It fails with [ErrSize] unless 0 <= m <= MaxLen, and as [Ring.Interpolate]
// does on the nodes 0 to n-1, which is when q has a prime factor below n.
func (r *Ring) ShiftSamples(ys []uint64, c uint64, m int) ([]uint64, error) {
	if err := cmp.Or(r.check(), checkSize(m)); err != nil {
		return nil, err
	}
	values, err := r.algebra().ShiftSamples(r.vector(ys), r.scalar(c), m)
	return values.Words(), err
}
