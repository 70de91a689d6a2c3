package algebra_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/wordring"
)

func init() { testkit.Seed() }

// A field is the ring under test, with plain arithmetic to check it by.
type field struct {
	algebra.Ring
	t *rapid.T
	q testkit.Plain
}

// largePrimes exceed every length here. They take transforms of each kind.
var largePrimes = []uint64{65537, 998244353, 1e9 + 7, 1108307720798209, 1<<61 - 1, 1<<64 - 59}

// check tests a property with every threshold low, and with every one high.
func check(t *testing.T, primes []uint64, property func(r field)) {
	for _, level := range []struct {
		name  string
		terms int
	}{{"low", 2}, {"high", 128}} {
		t.Run(level.name, rapid.MakeCheck(func(t *rapid.T) {
			setThresholds(t, level.terms)
			q := primes[testkit.Source(t).IntN(len(primes))]
			team := parallel.NewTeam(rapid.IntRange(1, 2).Draw(t, "threads"))
			t.Log("modulo", q)
			property(field{algebra.Ring{Z: wordring.New(kernel.NewModulus(q)), Team: team}, t, testkit.Plain(q)})
		}))
	}
}

func setThresholds(t *rapid.T, n int) {
	for _, threshold := range []*algebra.ByKind{
		&algebra.SchoolbookTerms, &algebra.SchoolbookSquare, &algebra.SchoolbookPoints, &algebra.LeafPoints,
		&algebra.HornerTerms, &algebra.HornerPoints, &algebra.SeriesTerms, &algebra.DivisorTerms, &algebra.TaylorTerms,
		&algebra.EuclidSteps, &algebra.EuclidTerms, &algebra.TableTerms,
	} {
		testkit.Set(t, threshold, algebra.ByKind{n, n, n, n})
	}
	for _, threshold := range []*int{
		&algebra.WideHornerTerms, &algebra.WideHornerPoints, &algebra.RevertTerms, &algebra.GraeffePoints, &algebra.SplitWays,
	} {
		testkit.Set(t, threshold, n)
	}
	testkit.Set(t, &algebra.ComposeTerms, n-2)
	testkit.Set(t, &algebra.PowerProducts, n-2)
	testkit.Set(t, &algebra.SqrtTerms, n)
	testkit.Set(t, &fft.ParallelWords, 128*n)
}

func poly(terms ...uint64) vec.Vector { return vec.Of(terms) }

// draw returns from 1 to most coefficients.
func (r field) draw(most int) vec.Vector {
	return vec.Of(testkit.Residues(r.t, 1+testkit.Length(r.t, most-1), uint64(r.q)))
}

// monic returns a polynomial of a degree from 1 to most.
func (r field) monic(most int) vec.Vector { return vec.Of(append(r.draw(most).Words(), 1)) }

// times is the plain product.
func (r field) times(f, g vec.Vector) vec.Vector { return vec.Of(r.q.Convolve(f.Words(), g.Words())) }

// compose is f(g) by Horner's rule, with a reduction after each step.
func (r field) compose(f, g vec.Vector, reduce func(vec.Vector) vec.Vector) vec.Vector {
	h := poly()
	for _, c := range slices.Backward(f.Words()) {
		h = reduce(r.Add(r.times(h, g), poly(c)))
	}
	return h
}

// values returns f(point(i)) for i < n.
func (r field) values(f vec.Vector, n int, point func(i uint64) uint64) vec.Vector {
	ys := make([]uint64, n)
	for i := range ys {
		ys[i] = r.q.Eval(f.Words(), point(uint64(i)))
	}
	return vec.Of(ys)
}

func (r field) must(f vec.Vector, err error) vec.Vector {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
	return f
}

func (r field) equal(name string, got, want vec.Vector) {
	r.t.Helper()
	if vec.Compare(got.Trim(), want.Trim()) != 0 {
		r.t.Fatalf("%s gives %v, want %v", name, got.Words(), want.Words())
	}
}

func (r field) remainder(f, g vec.Vector) vec.Vector {
	_, rem, err := r.DivMod(f, g)
	return r.must(rem, err)
}

func TestProductsAndDivision(t *testing.T) {
	check(t, largePrimes, func(r field) {
		f, g := r.draw(300), r.Scale(r.monic(100), poly(3))
		product := r.times(f, g)
		r.equal("Mul", r.Mul(f, g), product)
		r.equal("Mul of a square", r.Mul(g, g), r.times(g, g))
		hi := testkit.Length(r.t, product.Len())
		lo := testkit.Length(r.t, hi)
		r.equal("MulMid", r.must(r.MulMid(f, g, lo, hi)), product.Slice(lo, hi))

		small := r.draw(g.Len() - 1)
		quo, rem, err := r.DivMod(r.Add(product, small), g)
		r.equal("the quotient of DivMod", r.must(quo, err), f)
		r.equal("the remainder of DivMod", rem, small)
	})
}

func TestMiddleOfALongProductWithAShortFactor(t *testing.T) {
	check(t, largePrimes, func(r field) {
		f, g := vec.Of(testkit.Residues(r.t, 5000, uint64(r.q))), r.draw(5)
		lo := testkit.Length(r.t, 1000)
		r.equal("MulMid", r.must(r.MulMid(f, g, lo, f.Len())), r.times(f, g).Slice(lo, f.Len()))
	})
}

func TestSeries(t *testing.T) {
	check(t, largePrimes, func(r field) {
		n := 2 + testkit.Length(r.t, 70)
		low := func(f vec.Vector) vec.Vector { return f.Low(n) }
		f, x := r.draw(80), poly(0, 1)
		small := r.times(x, r.draw(80))
		unit := r.Add(poly(1), small)
		square := r.times(unit, unit)
		r.equal("InvSeries", low(r.times(r.must(r.InvSeries(unit, n)), unit)), poly(1))
		r.equal("DivSeries", r.must(r.DivSeries(r.times(f, unit), unit, n)), low(f))
		r.equal("PowSeries", r.must(r.PowSeries(f, 3, n)), low(r.times(f, r.times(f, f))))
		root := r.must(r.SqrtSeries(square, n))
		r.equal("SqrtSeries", low(r.times(root, root)), low(square))

		r.equal("Integral", r.must(r.Integral(r.Derivative(small))), small)
		log := r.must(r.LogSeries(unit, n))
		r.equal("LogSeries", r.times(r.Derivative(log), unit).Low(n-1), r.Derivative(unit).Low(n-1))
		r.equal("ExpSeries", r.must(r.ExpSeries(log, n)), low(unit))

		r.equal("ComposeSeries", r.must(r.ComposeSeries(f, small, n)), r.compose(f, low(small), low))
		g := r.times(poly(0, 5), unit)
		r.equal("RevertSeries", r.must(r.ComposeSeries(g, r.must(r.RevertSeries(g, n)), n)), x)
	})
}

func TestEvaluationAndInterpolation(t *testing.T) {
	check(t, largePrimes, func(r field) {
		f, long, c := r.draw(150), r.draw(300), r.draw(1)
		n, x := f.Len(), poly(0, 1)
		shifted := func(i uint64) uint64 { return r.q.Add(c.Words()[0], i) }
		xs, ys := r.values(x, n, shifted), r.values(f, n, shifted)
		points, y := r.NewPoints(xs), r.New(1)
		r.Eval(y, long, c)
		r.equal("Eval", y, r.values(long, 1, shifted))
		r.equal("EvalMany", r.EvalMany(long, xs), r.values(long, n, shifted))
		r.equal("EvalManyLowMemory", r.EvalManyLowMemory(f, xs), ys)
		r.equal("Points.Eval", points.Eval(long), r.values(long, n, shifted))
		r.equal("Interpolate", r.must(r.Interpolate(xs, ys)), f)
		r.equal("Points.Interpolate", r.must(points.Interpolate(ys)), f)

		index := func(i uint64) uint64 { return i }
		r.equal("TaylorShift", r.values(r.TaylorShift(f, c), n, index), ys)
		r.equal("ShiftSamples", r.must(r.ShiftSamples(r.values(f, n, index), c, n+3)), r.values(f, n+3, shifted))

		ys = r.values(f, n, func(i uint64) uint64 { return r.q.Mul(7, r.q.Pow(3, i)) })
		r.equal("EvalGeometric", r.must(r.EvalGeometric(f, poly(7), poly(3), n)), ys)
		r.equal("InterpolateGeometric", r.must(r.InterpolateGeometric(ys, poly(7), poly(3))), f)
	})
}

var allPrimes = append([]uint64{2, 3, 97}, largePrimes...)

func TestEuclid(t *testing.T) {
	check(t, allPrimes, func(r field) {
		common := r.monic(10)
		f, g := r.times(common, r.monic(60)), r.times(common, r.monic(60))
		d, s, u, err := r.ExtendedGCD(f, g)
		r.equal("ExtendedGCD", r.Add(r.times(s, f), r.times(u, g)), r.must(d, err))
		r.equal("f modulo the gcd", r.remainder(f, d), poly())
		r.equal("g modulo the gcd", r.remainder(g, d), poly())
		r.equal("GCD", r.must(r.GCD(f, g)), d)

		// The resultant is the product of the values of g at the roots of a monic polynomial.
		roots, product := r.draw(40), uint64(1)
		for _, root := range roots.Words() {
			product = r.q.Mul(product, r.q.Eval(g.Words(), root))
		}
		r.equal("Resultant", r.must(r.Resultant(r.FromRoots(roots), g)), poly(product))

		// The terms of 1/(f reversed) have the minimal polynomial f.
		reversed := f.Clone()
		reversed.Reverse()
		terms := r.New(2 * f.Len())
		vec.Copy(terms.From(f.Len()-2), r.must(r.InvSeries(reversed, f.Len()+2)))
		r.equal("MinPoly", r.must(r.MinPoly(terms)), f)
		r.equal("RecurrenceTerm", r.must(r.RecurrenceTerm(f, terms.Low(f.Len()-1), big.NewInt(int64(terms.Len()-1)))), terms.Last(1))
	})
}

func TestModulus(t *testing.T) {
	check(t, allPrimes, func(r field) {
		divisor, f, g := r.monic(70), r.draw(200), r.draw(12)
		m, err := r.NewModulus(divisor)
		reduce := func(f vec.Vector) vec.Vector { return r.remainder(f, r.must(divisor, err)) }
		residue := reduce(f)
		r.equal("Reduce", m.Reduce(f), residue)
		r.equal("MulMod", m.MulMod(f, g), reduce(r.times(f, g)))
		r.equal("Compose", m.Compose(g, f), r.compose(g, residue, reduce))
		r.equal("Pow", r.must(m.Pow(f, big.NewInt(5))), r.compose(poly(0, 0, 0, 0, 0, 1), residue, reduce))
		if r.must(r.GCD(f, divisor)).Trim().Len() == 1 {
			r.equal("InvMod", m.MulMod(f, r.must(r.InvMod(f, divisor))), poly(1))
		}
	})
}

func TestFactors(t *testing.T) {
	check(t, allPrimes, func(r field) {
		repeated := r.monic(3)
		f := r.times(r.times(repeated, repeated), r.times(r.monic(10), r.FromRoots(r.draw(10))))
		powers, err := r.Factor(f)
		product := r.must(poly(1), err)
		var roots []uint64
		for _, power := range powers {
			if is, err := r.IsIrreducible(power.Base); !is {
				r.t.Fatalf("the factor %v is reducible: %v", power.Base.Words(), err)
			}
			for range power.Exponent {
				product = r.times(product, power.Base)
			}
			if power.Base.Len() == 2 {
				roots = append(roots, r.q.Sub(0, power.Base.Words()[0]))
			}
		}
		r.equal("the product of Factor", product, f)
		slices.Sort(roots)
		if got := r.must(r.Roots(f)).Words(); !slices.Equal(got, roots) {
			r.t.Fatalf("Roots gives %v, want %v", got, roots)
		}
		if is, _ := r.IsIrreducible(r.times(repeated, r.monic(4))); is {
			r.t.Fatal("a product is irreducible")
		}
	})
}

func TestErrorsNameTheirCause(t *testing.T) {
	r := algebra.Ring{Z: wordring.New(kernel.NewModulus(10))}
	failure := func(_ any, err error) error { return err }
	for cause, err := range map[error]error{
		algebra.ErrRepeatedNode:       failure(r.Interpolate(poly(1, 1), poly(1, 2))),
		algebra.ErrNodeDifference:     failure(r.Interpolate(poly(1, 3), poly(1, 2))),
		algebra.ErrLengthMismatch:     failure(r.Interpolate(poly(1), poly())),
		algebra.ErrDivisionByZero:     failure(r.NewModulus(poly(0))),
		algebra.ErrLeadingCoefficient: failure(r.NewModulus(poly(1, 2))),
		algebra.ErrConstantTerm:       failure(r.InvSeries(poly(5, 1), 3)),
		algebra.ErrWrongConstant:      failure(r.ExpSeries(poly(1), 2)),
		algebra.ErrCharacteristic:     failure(r.Integral(poly(1, 1))),
	} {
		if !errors.Is(err, cause) {
			t.Errorf("the error is %v, want %v", err, cause)
		}
	}
}

func TestLazyValueIsFoundOnceAndAfreshAfterAStop(t *testing.T) {
	var lazy algebra.Lazy[int]
	starts := 0
	find := func(poll func()) *int {
		starts++
		poll()
		return new(int)
	}
	stopTheFirst := func() {
		if starts == 1 {
			panic("stopped")
		}
	}
	stopped := testkit.Panics(func() { lazy.Get(stopTheFirst, find) })
	first, second := lazy.Get(func() {}, find), lazy.Get(func() {}, find)
	if !stopped || first != second || starts != 2 {
		t.Errorf("stopped: %v, one value: %v, starts: %d", stopped, first == second, starts)
	}
}
