package bern

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/parallel"
)

// verifyPrimes is how many primes Verify uses.
const verifyPrimes = 8

// verifyAbove returns the bound above which they lie. A wrong result is still right modulo
// the primes that went into it, so they must be past those of any plan. The primes
// up to x give about 1.44·x bits, and no plan skips a quarter of those.
func verifyAbove(x source.Term) uint64 {
	const least = 1 << 27
	return uint64(max(least, x.LogMagnitude(x.N)))
}

// Verify returns nil if numerator/denominator is B_n in lowest terms, in time
// linear in their size. It tests the denominator exactly, and the numerator by
// its length and modulo several large primes. That finds errors of chance,
// not forgeries.
//
// It fails with [ErrCheck] or [ErrRange]. The message tells a near miss from a
// wrong number: a wrong sign, a right value that is not in lowest terms, or a
// denominator that is missing or cut short.
func Verify(n int, numerator, denominator *big.Int) error {
	want, err := Denominator(n)
	if err != nil {
		return err
	}
	if numerator == nil {
		return fmt.Errorf("bern: %w: the numerator is a nil integer", ErrCheck)
	}
	if denominator == nil {
		return fmt.Errorf("bern: %w: the denominator is a nil integer", ErrCheck)
	}
	if denominator.Sign() == 0 {
		return fmt.Errorf("bern: %w: the denominator is zero", ErrCheck)
	}

	x := source.B(n)
	mismatch := checkValue(x, numerator, denominator)
	if mismatch == nil && denominator.Cmp(want) == 0 {
		return nil
	}

	var cause string
	switch {
	case mismatch == nil && denominator.Sign() < 0:
		cause = fmt.Sprintf("the value is right, but not in lowest terms, where the denominator is positive: %v", want)
	case mismatch == nil:
		cause = fmt.Sprintf("the value is right, but not in lowest terms, where the denominator is %v", want)
	case checkValue(x, numerator, new(big.Int).Neg(denominator)) == nil:
		cause = wrongSign(n, denominator, want)
	case denominator.Cmp(want) != 0:
		cause = wrongDenominator(n, numerator, denominator, want)
	default:
		return fmt.Errorf("bern: %w", mismatch)
	}
	return fmt.Errorf("bern: %w: %s", ErrCheck, cause)
}

// checkValue compares a fraction, which need not be in lowest terms, with x.
func checkValue(x source.Term, numerator, denominator *big.Int) error {
	if !needsPlan(x.N) {
		b := byRecurrence(x)
		left := new(big.Int).Mul(numerator, b.Denom())
		right := new(big.Int).Mul(denominator, b.Num())
		if left.Cmp(right) != 0 {
			return fmt.Errorf("%w: %v is %s", ErrCheck, x, b.RatString())
		}
		return nil
	}

	bits := float64(numerator.BitLen())
	most := x.NumeratorBits(denominator)
	if bits > most || bits < most-3 {
		return fmt.Errorf("%w: the numerator has %.0f bits, and that of %v has about %.0f", ErrCheck, bits, x, most-1)
	}
	return modular.Check(parallel.Team{}, x, numerator, denominator, verifyAbove(x), verifyPrimes)
}

// wrongSign describes a fraction that equals -B_n. The denominator of B_n is want.
func wrongSign(n int, denominator, want *big.Int) string {
	if denominator.CmpAbs(want) != 0 {
		return "the sign is wrong, and the fraction is not in lowest terms"
	}
	if n == 1 {
		return "only the sign is wrong: B_1 is -1/2 here, though some programs take +1/2"
	}
	return onlyTheSign(source.B(n))
}

// onlyTheSign describes -x, for an even index.
func onlyTheSign(x source.Term) string {
	if x.N > 0 && x.IsNegative(x.N) {
		return fmt.Sprintf("only the sign is wrong: %v is negative", x)
	}
	return fmt.Sprintf("only the sign is wrong: %v is positive", x)
}

// wrongDenominator describes a fraction that is neither B_n nor -B_n, and whose
// denominator is not want, that of B_n.
func wrongDenominator(n int, numerator, denominator, want *big.Int) string {
	if denominator.Cmp(big.NewInt(1)) == 0 {
		return fmt.Sprintf("there is no denominator; it may be cut short (that of B_%d is %v)", n, want)
	}
	if numerator.Sign() != 0 && checkValue(source.B(n), numerator, want) == nil {
		cause := fmt.Sprintf("the numerator is right, but the denominator is not that of B_%d, which is %v", n, want)
		if denominator.CmpAbs(want) < 0 && strings.HasPrefix(want.String(), denominator.String()) {
			cause += "; it may be cut short"
		}
		return cause
	}
	return fmt.Sprintf("the denominator is not that of B_%d, which is %v", n, want)
}
