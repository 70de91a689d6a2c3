package zeta

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/testkit"
)

func referenceFactorial(n int) *big.Float {
	return reference().SetInt(new(big.Int).MulRange(1, int64(n)))
}

func referenceMagnitude(x source.Term) *big.Float {
	b := reference().SetRat(oracle.Named(x.Letter, x.N))
	return b.Abs(b)
}

func TestFactorial(t *testing.T) {
	testkit.Set(t, &threadLeaves, 2)
	rapid.Check(t, func(t *rapid.T) {
		a, n := drawArithmetic(t), 1+testkit.Length(t, 4*leafSpan)
		testkit.Set(t, &wordFactorial, rapid.SampledFrom([]int{4, 5001}).Draw(t, "by words"))
		within(t, "n!", a.factorial(n), referenceFactorial(n), 6*float64(n), a.precision)
	})
}

// The primes of the largest n all but fill half a word. Each above n/2 divides the swing once.
func TestSwingOfLargePrimes(t *testing.T) {
	const n = math.MaxInt32
	some := primes.OddBetween(n-1000, n+1)
	want := big.NewInt(1)
	for _, p := range some {
		want.Mul(want, new(big.Int).SetUint64(p))
	}
	if swingPart(nil, n, some).mantissa.Cmp(want) != 0 {
		t.Error("the product is wrong")
	}
}

// oracleCoefficients is a Coefficients.
func oracleCoefficients(last int, visit func(numerator, denominator *big.Int)) error {
	for m := 2; m <= last; m += 2 {
		b := oracle.Bernoulli(m)
		visit(b.Num(), b.Denom())
	}
	return nil
}

// The smaller n take the series nearly as far as it may go.
func TestStirlingAgainstTheExactFactorial(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, n := drawArithmetic(t), 60+testkit.Length(t, 8000)
		a.precision = min(a.precision, 7*n/2-stirlingGuard)
		got, err := a.stirling(n, oracleCoefficients)
		if err != nil {
			t.Fatal(err)
		}
		within(t, "n!", got, referenceFactorial(n), 1, a.precision)
	})
}

func TestStirlingAgainstTheProductAtLargeIndices(t *testing.T) {
	for _, n := range []int{100_002, 1<<21 - 2} {
		job := source.NewJob(source.B(n), parallel.Team{}, false)
		const bits = 2000
		bySeries, err := Approximate(job, bits, oracleCoefficients)
		if err != nil {
			t.Fatal(err)
		}
		byProduct, err := Approximate(job, bits, nil)
		if err != nil {
			t.Fatal(err)
		}

		unit := byProduct.value.top() - bits
		off := bySeries.value.floor(unit)
		if off.Sub(off, byProduct.value.floor(unit)).BitLen() > 1 {
			t.Errorf("at n = %d they differ in %d bits", n, off.BitLen())
		}
	}
}

func TestStirlingFailsWhenItMust(t *testing.T) {
	a := arithmetic{precision: 1000}
	if _, err := a.stirling(100, oracleCoefficients); !errors.Is(err, source.ErrCheck) {
		t.Errorf("past the reach of the series: %v", err)
	}
	failure := errors.New("no table")
	failing := func(int, func(_, _ *big.Int)) error { return failure }
	if _, err := a.stirling(1e6, failing); !errors.Is(err, failure) {
		t.Errorf("without coefficients: %v", err)
	}
}

// referencePi follows Machin: π = 16·arctan(1/5) - 4·arctan(1/239).
var referencePi = sync.OnceValue(func() *big.Float {
	pi := reference()
	for _, part := range []struct{ weight, x float64 }{{16, 5}, {-4, 239}} {
		power := reference().Quo(big.NewFloat(part.weight), big.NewFloat(part.x))
		for k := 1.0; power.MantExp(nil) > -referenceBits/4; k += 2 {
			pi.Add(pi, reference().Quo(power, big.NewFloat(k)))
			power.Quo(power, big.NewFloat(-part.x*part.x))
		}
	}
	return pi
})

func TestPi(t *testing.T) {
	testkit.Set(t, &threadLeaves, 2)
	want := reference().Quo(big.NewFloat(0.25), referencePower(referencePi(), 2))
	bothWays(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "afresh") {
			cached.Store(nil)
		}
		a := drawArithmetic(t)
		within(t, "1/(2π)²", a.inverseTwoPiSquared(), want, 32, a.precision)
	})
}

// The squares that an earlier call has left may be too few, too short, or longer than needed.
func TestPowerOfPi(t *testing.T) {
	inverse := reference().Quo(big.NewFloat(0.5), referencePi())
	bothWays(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "afresh") {
			inverseTwoPiSquared.latest.Store(nil)
		}
		a, n := drawArithmetic(t), 2+testkit.Length(t, 10000)
		within(t, "(2π)^-n", a.powerOfPi(n), referencePower(inverse, n), 19*float64(n), a.precision)
	})
}

// drawSource draws a plan for up to all the bits of the numerator, with some cuts.
func drawSource(t *rapid.T) *Source {
	n := 2 * rapid.IntRange(3, oracle.MaxN/2).Draw(t, "n/2")
	team := parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads"))
	job := source.NewJob(rapid.SampledFrom([]source.Term{source.B(n), source.E(n)}).Draw(t, "term"), team, false)
	job.D = oracle.Named(job.Letter, n).Denom()

	all := int(job.NumeratorBits(job.D)) + 1
	plan := NewPlan(job.Argument(), float64(rapid.IntRange(1, all).Draw(t, "bits")))
	plan.Cuts = rapid.SliceOfN(rapid.IntRange(0, plan.Limit), 0, 3).Draw(t, "cuts")
	slices.Sort(plan.Cuts)
	slices.Reverse(plan.Cuts)
	return New(job, plan)
}

func TestEulerProduct(t *testing.T) {
	testkit.Set(t, &threadBits, 1)
	bothWays(t, func(t *rapid.T) {
		src := drawSource(t)
		defects, err := src.wholeDefects(src.Compute)
		if err != nil {
			t.Fatal(err)
		}

		for c, d := range defects {
			want := reference().SetInt64(1)
			count := 0
			for p := int64(2); p <= int64(src.Limit); p++ {
				if big.NewInt(p).ProbablyPrime(0) && src.Character(uint64(p)) == src.Signs[c] {
					divisor := referencePower(reference().SetInt64(p), src.Argument())
					divisor.Add(divisor, big.NewFloat(float64(c))) // δ' comes second
					want.Sub(want, reference().Quo(want, divisor))
					count++
				}
			}

			whole := arithmetic{mul: src.Mul, precision: referenceBits}
			got := whole.sub(one, whole.divide(d.numerator, d.denominator))
			units := float64(max(1, count) * 8 * (6*src.Argument() + 40))
			within(t, "1 - δ", got, want, units, src.arithmetic.precision)
		}
	})
}

// The precision is the most at which the pair is allowed, where the 1 that it drops is
// largest, or else less.
func TestPairDefectAtItsEdge(t *testing.T) {
	shareEarly(t)
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(60, 400).Draw(t, "n")
		p := rapid.SampledFrom([]int{11, 17, 101, 1019}).Draw(t, "p")
		a := arithmetic{precision: int(float64(n) * math.Log2(float64(p)))}
		beyond := arithmetic{precision: a.precision + 1}
		if beyond.suitsPair(n, p, p+2) {
			t.Fatal("a pair is allowed past its bound")
		}
		a.precision -= testkit.Length(t, a.precision-64)

		x := referencePower(reference().SetInt64(int64(p)), n)
		y := referencePower(reference().SetInt64(int64(p+2)), n)
		want := reference().Add(x, y)
		want.Sub(want, big.NewFloat(1))
		want.Quo(want, x.Mul(x, y))

		d := a.pairDefect(n, p, p+2)
		got := arithmetic{precision: referenceBits}.divide(d.numerator, d.denominator)
		within(t, "a pair", got, want, float64(6*n+7+n%2*10), a.precision)
	})
}

// The constant has room to spare, which would hide an error of the series.
func TestThePiSeriesIsWithinOneUnit(t *testing.T) {
	want := reference().Sqrt(reference().SetInt64(squareDivisor / 4))
	want.Quo(want, referencePi())
	bothWays(t, func(t *rapid.T) {
		a := drawArithmetic(t)
		sum := a.piSeries()
		got := arithmetic{precision: referenceBits}.divide(sum.numerator, sum.denominator)
		within(t, "S", got, want, 1, a.precision)
	})
}

func TestMagnitude(t *testing.T) {
	bothWays(t, func(t *rapid.T) {
		src := drawSource(t)
		got, err := src.magnitude(src.Compute)
		if err != nil {
			t.Fatal(err)
		}
		within(t, "the magnitude", src.divide(got.numerator, got.denominator), referenceMagnitude(src.Term), 1, int(src.Bits)+margin)
	})
}

func TestScaled(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := drawSource(t)
		b, err := Approximate(src.Job, int(src.Bits), nil)
		if err != nil {
			t.Fatal(err)
		}
		tens := rapid.IntRange(0, 32*src.N-1).Draw(t, "tens")
		power := referencePower(reference().SetInt64(10), tens)

		x, e := b.Scaled(int64(tens))
		within(t, "a multiple", float{x, e}, reference().Mul(referenceMagnitude(src.Term), power), 1, int(src.Bits))
		x, e = b.Scaled(-int64(tens))
		within(t, "a fraction", float{x, e}, reference().Quo(referenceMagnitude(src.Term), power), 1, int(src.Bits))
	})
}

// knownPart returns the class of the numerator modulo a power of 2 that leaves just
// the plan's bits open.
func knownPart(src *Source) source.Class {
	open := int(src.NumeratorBits(src.D)) + 1 - int(src.Bits)
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(open))
	return source.Class{Value: new(big.Int).Mod(oracle.Named(src.Letter, src.N).Num(), modulus), Modulus: modulus}
}

func TestNarrow(t *testing.T) {
	bothWays(t, func(t *rapid.T) {
		src := drawSource(t)
		src.Warn = func(err error) { t.Fatal(err) }
		got, err := src.Refine(knownPart(src), src.Compute)
		if err != nil || got.Value.Cmp(oracle.Named(src.Letter, src.N).Num()) != 0 {
			t.Fatalf("the numerator is wrong: %v", err)
		}
	})
}

// A later call takes the same arena, and must not write over an earlier result.
func TestAResultOutlivesItsArena(t *testing.T) {
	numerators := map[int]*big.Int{}
	for _, n := range []int{6, 100, 1000, oracle.MaxN, 998} {
		job := source.NewJob(source.B(n), parallel.Team{}, false)
		job.D = oracle.Bernoulli(n).Denom()
		job.Warn = func(err error) { t.Error(err) }
		src := New(job, NewPlan(n, job.NumeratorBits(job.D)+1))
		got, err := src.Refine(source.Unknown(), src.Compute)
		if err != nil {
			t.Fatal(err)
		}
		numerators[n] = got.Value
	}
	for n, numerator := range numerators {
		if numerator.Cmp(oracle.Bernoulli(n).Num()) != 0 {
			t.Errorf("the numerator of B_%d is wrong", n)
		}
	}
}

func TestNarrowRefusesWhatCannotBeRight(t *testing.T) {
	job := source.NewJob(source.B(100), parallel.Team{}, false)
	job.D = oracle.Bernoulli(100).Denom()
	warnings := 0
	job.Warn = func(error) { warnings++ }
	src := New(job, NewPlan(100, 50))

	wrong := knownPart(src)
	wrong.Value.Add(wrong.Value, new(big.Int).Rsh(wrong.Modulus, 8))
	if _, err := src.Refine(wrong, src.Compute); !errors.Is(err, source.ErrCheck) || warnings != retries {
		t.Errorf("with a wrong residue: %v, after %d warnings", err, warnings)
	}

	empty := func(int) ([]*big.Int, error) { return nil, nil }
	if _, err := src.Refine(knownPart(src), empty); !errors.Is(err, source.ErrCheck) {
		t.Errorf("with a unit of the wrong shape: %v", err)
	}
}
