package zeta

import (
	"math"
	"math/big"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func init() { testkit.Seed() }

// The tests compare with big.Float at this precision, which is far above theirs.
const referenceBits = 20000

func reference() *big.Float { return new(big.Float).SetPrec(referenceBits) }

func (x float) reference() *big.Float {
	z := reference().SetInt(x.mantissa)
	return z.SetMantExp(z, int(x.exponent))
}

// within fails unless got is within so many units of 2^-precision of want, relative to it.
func within(t *rapid.T, what string, got float, want *big.Float, units float64, precision int) {
	t.Helper()
	off := reference().Sub(got.reference(), want)
	off.Quo(off, want)
	off.SetMantExp(off.Abs(off), precision)
	if off.Cmp(big.NewFloat(units)) >= 0 {
		t.Fatalf("%s is off by %.3g units, and the bound is %g", what, off, units)
	}
}

// shareEarly makes short numbers take the transforms of package intmul, and Newton's quotient.
func shareEarly(t *testing.T) {
	testkit.Set(t, &intmul.SharedFactorWords, 2)
	testkit.Set(t, &limb.LimbWords, [2]int{2, 2})
	testkit.Set(t, &limb.DoubleLimbWords, [2]int{2, 2})
	testkit.Set(t, &intmul.TransformWords, 2)
	testkit.Set(t, &quotientWords, 2)
}

// bothWays checks a property as it is, and after shareEarly.
func bothWays(t *testing.T, property func(*rapid.T)) {
	rapid.Check(t, property)
	shareEarly(t)
	rapid.Check(t, property)
}

func drawArithmetic(t *rapid.T) arithmetic {
	mul := bigarith.Multiplier{Team: parallel.NewTeam(rapid.IntRange(1, 3).Draw(t, "threads"))}
	return arithmetic{mul: mul, precision: 64 + testkit.Length(t, 3000)}
}

// drawFloat draws a positive float, whose words are often extreme.
func drawFloat(t *rapid.T) float {
	mantissa := words.Set(new(big.Int), testkit.Residues(t, 1+testkit.Length(t, 80), 0))
	mantissa.SetBit(mantissa, 0, 1)
	return float{mantissa, rapid.Int64Range(-4000, 4000).Draw(t, "exponent")}
}

func TestArithmeticKeepsItsBounds(t *testing.T) {
	bothWays(t, func(t *rapid.T) {
		a := drawArithmetic(t)
		x, y := drawFloat(t), drawFloat(t)
		xRef, yRef := x.reference(), y.reference()

		within(t, "a rounding", a.round(x), xRef, 1, a.precision)
		within(t, "a sum", a.add(x, y), reference().Add(xRef, yRef), 1, a.precision)
		within(t, "a product", a.times(x, y), reference().Mul(xRef, yRef), 3, a.precision)
		within(t, "a square", a.times(x, x), reference().Mul(xRef, xRef), 3, a.precision)
		within(t, "a quotient", a.divide(x, y), reference().Quo(xRef, yRef), 3, a.precision)
		within(t, "a root", a.sqrt(x), reference().Sqrt(xRef), 1, a.precision)

		// The error of a difference is relative to the larger operand.
		if xRef.Cmp(yRef) >= 0 {
			whole := arithmetic{mul: a.mul, precision: referenceBits}
			within(t, "a difference", whole.add(a.sub(x, y), y), xRef, 1, a.precision)
		}
	})
}

func referencePower(x *big.Float, e int) *big.Float {
	if e == 0 {
		return reference().SetInt64(1)
	}
	z := referencePower(x, e/2)
	z.Mul(z, z)
	if e%2 == 1 {
		z.Mul(z, x)
	}
	return z
}

func TestPower(t *testing.T) {
	bothWays(t, func(t *rapid.T) {
		a, x := drawArithmetic(t), drawFloat(t)
		e := testkit.Length(t, 10000)
		word := rapid.IntRange(1, math.MaxInt32).Draw(t, "word")
		wantOfWord := referencePower(reference().SetInt64(int64(word)), e)
		within(t, "a power of a word", a.powerOfWord(word, e), wantOfWord, 6*float64(max(1, e)), a.precision)
		within(t, "a power", a.power(x, e), referencePower(x.reference(), e), 6*float64(max(1, e)), a.precision)
	})
}

// A power of two is the least mantissa of its length, and all ones lose the most to a rounding.
func TestAHighPartIsOneRounding(t *testing.T) {
	shareEarly(t)
	rapid.Check(t, func(t *rapid.T) {
		a := drawArithmetic(t)
		least := new(big.Int).Lsh(big.NewInt(1), uint(a.precision+testkit.Length(t, 130)))
		ones := new(big.Int).Lsh(big.NewInt(1), uint(a.precision-testkit.Length(t, 64)))
		x := exact(ones.Add(least, ones.Sub(ones, big.NewInt(1))))

		for _, y := range []float{x, exact(least)} {
			xy := a.productOf(x, y)
			a.mul.Compute(xy.Sum)
			within(t, "a high part", xy.value(), reference().Mul(x.reference(), y.reference()), 1, a.precision)
		}
	})
}

// The divisor is not rounded here, so the proof leaves only 9/16 of a unit.
func TestNewtonsQuotientIsWithinItsProof(t *testing.T) {
	bothWays(t, func(t *rapid.T) {
		a := drawArithmetic(t)
		x, y := drawFloat(t), drawFloat(t)
		if rapid.Bool().Draw(t, "exact") {
			x = arithmetic{precision: referenceBits}.times(y, integer(3))
		}
		within(t, "a quotient", a.divideByNewton(x, y), reference().Quo(x.reference(), y.reference()), 9.0/16, a.precision)
	})
}

func TestAddScaled(t *testing.T) {
	bothWays(t, func(t *rapid.T) {
		a := drawArithmetic(t)
		x, y := ratio{drawFloat(t), drawFloat(t)}, ratio{drawFloat(t), drawFloat(t)}
		scale := rapid.SampledFrom([]float{x.denominator, drawFloat(t)}).Draw(t, "scale")
		if rapid.Bool().Draw(t, "aligned") {
			gap := x.numerator.top() + y.denominator.top() - y.numerator.top() - scale.top()
			y.numerator = y.numerator.shifted(gap)
		}

		times := func(x, y float) *big.Float { return reference().Mul(x.reference(), y.reference()) }
		got := a.addScaled(x, y, scale)
		want := reference().Add(times(x.numerator, y.denominator), times(y.numerator, scale))
		within(t, "a numerator", got.numerator, want, 4, a.precision)
		within(t, "a denominator", got.denominator, times(x.denominator, y.denominator), 3, a.precision)
	})
}

// referenceExp sums Taylor's series, for 0 <= x <= 1, to beyond the precision of any test.
func referenceExp(x *big.Float) *big.Float {
	const bits = 3500
	sum := reference().SetInt64(1)
	term := new(big.Float).SetPrec(bits).SetInt64(1)
	for i := 1.0; term.Sign() != 0 && term.MantExp(nil) > -bits; i++ {
		term.Mul(term, x)
		term.Quo(term, big.NewFloat(i))
		sum.Add(sum, term)
	}
	return sum
}

func TestExp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, x := drawArithmetic(t), drawFloat(t)
		fraction := x.shifted(-x.top() - rapid.Int64Range(0, 40).Draw(t, "leading zeros"))
		doublings := rapid.IntRange(0, 30).Draw(t, "doublings")

		want := referencePower(referenceExp(fraction.reference()), 1<<doublings)
		within(t, "1/e", a.inverseE(), reference().Quo(big.NewFloat(1), referenceE()), 4, a.precision)
		within(t, "an exponential", a.exp(fraction.shifted(int64(doublings))), want, 1, a.precision)
	})
}

var referenceE = sync.OnceValue(func() *big.Float { return referencePower(referenceExp(big.NewFloat(0.25)), 4) })
