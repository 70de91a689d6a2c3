package bigint

import (
	"math"
	"math/big"
	"testing"

	"github.com/residue/residue/internal/testkit"
)

func TestMisuse(t *testing.T) {
	const (
		nilX      = "x is a nil *big.Int"
		nilY      = "y is a nil *big.Int"
		nilZ      = "z is a nil *big.Int"
		byZero    = "division by zero"
		noDivisor = "not made by NewDivisor"
		noFactor  = "not made by NewFactor"
	)
	var m Multiplier
	var nilDivisor *Divisor
	var nilFactor *Factor
	x := allOnes(1000)
	z := new(big.Int)
	zero := new(big.Int)
	d := m.NewDivisor(x)
	f := m.NewFactor(x, 2*x.BitLen())
	two := []*big.Int{x, x}

	testkit.CheckMisuses(t, []testkit.Misuse{
		{Name: "Mul of nil", Cause: nilX, Call: func() { Mul(nil, x) }},
		{Name: "Mul by nil", Cause: nilY, Call: func() { Mul(x, nil) }},
		{Name: "MulInto nil", Cause: nilZ, Call: func() { m.MulInto(nil, x, x) }},
		{Name: "Text of nil", Cause: nilX, Call: func() { Text(nil) }},
		{Name: "GCD of nil", Cause: nilX, Call: func() { GCD(nil, x) }},
		{Name: "GCD with nil", Cause: nilY, Call: func() { GCD(x, nil) }},
		{Name: "QuoRem of nil", Cause: nilX, Call: func() { QuoRem(nil, x) }},
		{Name: "QuoRem by nil", Cause: nilY, Call: func() { QuoRem(x, nil) }},
		{Name: "QuoRem by zero", Cause: byZero, Call: func() { QuoRem(x, zero) }},

		{Name: "NewDivisor of nil", Cause: nilY, Call: func() { m.NewDivisor(nil) }},
		{Name: "NewDivisor of zero", Cause: byZero, Call: func() { m.NewDivisor(zero) }},
		{Name: "Divisor.QuoRem of nil", Cause: nilX, Call: func() { d.QuoRem(nil) }},
		{Name: "Divisor.Mod of nil", Cause: nilX, Call: func() { d.Mod(nil) }},
		{Name: "nil Divisor, QuoRem", Cause: noDivisor, Call: func() { nilDivisor.QuoRem(x) }},
		{Name: "nil Divisor, Mod", Cause: noDivisor, Call: func() { nilDivisor.Mod(x) }},
		{Name: "zero Divisor, QuoRem", Cause: noDivisor, Call: func() { new(Divisor).QuoRem(x) }},
		{Name: "zero Divisor, Mod", Cause: noDivisor, Call: func() { new(Divisor).Mod(x) }},

		{Name: "NewFactor of nil", Cause: nilX, Call: func() { m.NewFactor(nil, 1) }},
		{Name: "Factor.MulInto nil", Cause: nilZ, Call: func() { f.MulInto(nil, x) }},
		{Name: "Factor times nil", Cause: "Factor 0 is a nil *big.Int", Call: func() { f.MulInto(z, nil) }},
		{Name: "nil Factor, MulInto", Cause: noFactor, Call: func() { nilFactor.MulInto(z, x) }},
		{Name: "nil Factor, Release", Cause: "nil Factor", Call: func() { nilFactor.Release() }},
		{Name: "zero Factor, MulInto", Cause: noFactor, Call: func() { new(Factor).MulInto(z, x) }},
		{Name: "DotInto nil", Cause: nilZ, Call: func() { DotInto(nil, nil, nil) }},
		{Name: "DotInto lengths", Cause: "1 factors and 2 integers", Call: func() { DotInto(z, []*Factor{f}, two) }},
		{Name: "DotInto nil Factor", Cause: "Factor 1 of a product is nil", Call: func() { DotInto(z, []*Factor{f, nil}, two) }},
	})
}

// No productBits is wrong, and none makes a short factor take gigabytes.
func TestNewFactorTakesAnyProductBits(t *testing.T) {
	x := allOnes(1000)
	want := new(big.Int).Mul(x, x)
	for _, productBits := range []int{math.MinInt, -1, 0, 1 << 27, 1 << 30, min(1<<36, math.MaxInt), math.MaxInt} {
		f := Multiplier{}.NewFactor(x, productBits)
		if f.factor.Length() > 0 {
			t.Fatalf("for %d bits, the factor keeps %d words", productBits, f.factor.Length())
		}
		equal(t, "product", f.MulInto(new(big.Int), x), want)
	}
}

func TestFactorOutlivesRelease(t *testing.T) {
	new(Factor).Release()
	x := allOnes(1000)
	f := Multiplier{}.NewFactor(x, 2*x.BitLen())
	f.Release()
	f.Release()
	equal(t, "product", f.MulInto(new(big.Int), x), new(big.Int).Mul(x, x))
}

func TestAnyNumberOfThreads(t *testing.T) {
	for _, threads := range []int{math.MinInt, math.MaxInt} {
		m := Multiplier{Threads: threads}
		checkAllOnes(t, m, 1<<15, 1<<15)
		checkAllOnes(t, m, 1<<16, 1<<9)
		x := allOnes(2000)
		if m.Text(x) != x.String() {
			t.Errorf("Text is wrong on %d threads", threads)
		}
	}
}
