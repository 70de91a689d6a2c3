package bern

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
)

func TestVerify(t *testing.T) {
	twice := func(x *big.Int) *big.Int { return new(big.Int).Lsh(x, 1) }
	for n, b := range oracle()[:200] {
		x, y := b.Num(), b.Denom()
		if err := Verify(n, x, y); err != nil {
			t.Fatal(err)
		}

		for name, wrong := range map[string][2]*big.Int{
			"one more":       {new(big.Int).Add(x, big.NewInt(1)), y},
			"the complement": {new(big.Int).Not(x), y},
			"not reduced":    {twice(x), twice(y)},
			"no numerator":   {nil, y},
			"no denominator": {x, nil},
		} {
			if err := Verify(n, wrong[0], wrong[1]); !errors.Is(err, ErrCheck) {
				t.Fatalf("B_%d, %s: %v", n, name, err)
			}
		}
	}
}

// A fault in one source leaves the numerator right modulo the primes of another.
// At this n, those of the multimodular source can pass 2^27.
func TestVerifyTakesPrimesPastThoseOfAnyPlan(t *testing.T) {
	const n = 10_000_004
	denominator := source.Denominator(n)
	bits := source.B(n).NumeratorBits(denominator)

	farthest := voronoi.Plan{Above: 1 << 24, Bits: int64(bits) + 1, Units: 1}
	largest := voronoi.New(source.NewJob(source.B(n), parallel.Team{}, false), farthest).LargestModulus()
	if largest > verifyAbove(source.B(n)) {
		t.Fatalf("a plan may take the prime %d, and Verify starts at %d", largest, verifyAbove(source.B(n)))
	}

	// The length is right, and so is the residue modulo each of the first primes past 2^27.
	wrong := new(big.Int).Lsh(big.NewInt(-3), uint(bits)-3)
	product := big.NewInt(1)
	for p := range primes.From(1 << 27) {
		b, err := ModPrime(n, p)
		if err != nil {
			t.Fatal(err)
		}
		prime := new(big.Int).SetUint64(p)
		step := new(big.Int).SetUint64(b)
		step.Mul(step, denominator)
		step.Sub(step, wrong)
		step.Mod(step, prime)
		step.Mul(step, new(big.Int).ModInverse(product, prime))
		wrong.Add(wrong, step.Mul(step, product))
		product.Mul(product, prime)
		if product.BitLen() > 27*(verifyPrimes+2) {
			break
		}
	}

	err := Verify(n, wrong, denominator)
	if !errors.Is(err, ErrCheck) || !strings.Contains(err.Error(), "modulo") {
		t.Errorf("a numerator that is right only modulo primes of a plan: %v", err)
	}
}

func TestVerifyNamesTheCause(t *testing.T) {
	expect := func(n int, numerator, denominator *big.Int, cause string) {
		t.Helper()
		err := Verify(n, numerator, denominator)
		if !errors.Is(err, ErrCheck) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v/%v as B_%d: %v, want %q", numerator, denominator, n, err, cause)
		}
	}
	times := func(factor int64, x *big.Int) *big.Int {
		return new(big.Int).Mul(big.NewInt(factor), x)
	}

	for n, b := range oracle()[:120] {
		x, y := b.Num(), b.Denom()
		expect(n, x, new(big.Int), "the denominator is zero")
		expect(n, times(2, x), times(2, y), "the value is right, but not in lowest terms")
		expect(n, times(1e18, x), times(1e18, y), "the value is right, but not in lowest terms")
		expect(n, times(-1, x), times(-1, y), "not in lowest terms, where the denominator is positive")
		if x.Sign() == 0 {
			expect(n, big.NewInt(5), y, "is 0")
			continue
		}

		expect(n, times(-1, x), y, "only the sign is wrong")
		expect(n, x, times(-1, y), "only the sign is wrong")
		expect(n, times(-3, x), times(3, y), "the sign is wrong, and the fraction is not in lowest terms")
		expect(n, x, times(7, y), "the numerator is right, but the denominator")
		expect(n, times(11, x), times(7, y), ": the denominator is not that of")
		if n > 0 {
			expect(n, x, big.NewInt(1), "there is no denominator; it may be cut short")
		}
	}

	expect(0, big.NewInt(-1), big.NewInt(1), "B_0 is positive")
	expect(1, big.NewInt(1), big.NewInt(2), "some programs take +1/2")
	expect(10, big.NewInt(-5), big.NewInt(66), "B_10 is positive")
	expect(12, big.NewInt(691), big.NewInt(2730), "B_12 is negative")
	expect(12, big.NewInt(-691), big.NewInt(273), "which is 2730; it may be cut short")
	expect(12, big.NewInt(-692), big.NewInt(2730), "the numerator is not that of B_12")
}
