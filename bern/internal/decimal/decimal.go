// Package decimal rounds B_n or E_n correctly to a number of significant digits.
//
// It starts from the exact fraction, or else from Euler's formula at a precision
// that rises until the rounding is certain. Only the first can meet a tie, which goes
// to the even digit. For n > 1, the denominator of B_n has a factor 3, and E_n is odd. So a
// tie is an E_n that loses just its last digit.
package decimal

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// Bits returns the precision at which so many digits are first tried.
func Bits(digits int) int {
	const spare = 40 // so that one try in about 2^38 fails
	return int(float64(digits)*math.Log2(10)) + spare
}

// Bytes returns the memory that must be live for so many digits.
func Bytes(digits int) float64 {
	const numbers = 40 // of full precision, with the transforms of their products
	return numbers * float64(Bits(digits)) / 8
}

// A rounder returns the integer nearest to |X_n|·10^tens.
type rounder func(tens int64) (*big.Int, error)

// FromFraction returns b in the form of %e.
func FromFraction(ctx context.Context, b *big.Rat, digits int, have table.Resources) (string, error) {
	if b.Sign() == 0 {
		return scientific(false, strings.Repeat("0", digits), 0), nil
	}
	return parallel.Run(ctx, have.Threads, func(team parallel.Team) (string, error) {
		mul := bigarith.Multiplier{Team: team, BigFFT: have.BigFFT}
		leastBits := float64(b.Num().BitLen() - 1 - b.Denom().BitLen())
		round := func(tens int64) (*big.Int, error) { return roundFraction(b, tens, mul), nil }
		return format(round, b.Sign() < 0, leastBits, digits, mul)
	})
}

// shortTableBytes fit in what any budget allows for the runtime.
const shortTableBytes = 2 << 20

// share returns the threads of FromEuler, and what its table may use.
func share(digits int, have table.Resources) (threads int, forTable table.Resources) {
	// Stirling's series needs a table, which gets what memory is left.
	spare := have.Bytes - Bytes(digits)
	have.Bytes = max(shortTableBytes, spare)

	// Each further thread of n! or of the Euler product takes as much as the first.
	return int(min(float64(have.Threads), max(1, 1+spare/Bytes(digits)))), have
}

// FromEuler returns x in the form of %e, for an even index n >= 6. The meter is nil, or has the steps of Predict.
func FromEuler(ctx context.Context, x source.Term, digits int, have table.Resources, meter *source.Meter) (string, error) {
	threads, have := share(digits, have)
	return parallel.Run(ctx, threads, func(team parallel.Team) (string, error) {
		e := estimator{ctx: ctx, job: source.NewJob(x, team, have.BigFFT), have: have, bits: Bits(digits)}
		e.job.Meter = meter
		defer e.release()
		return format(e.round, x.IsNegative(x.N), x.LogMagnitude(x.N)-1, digits, e.job.Mul)
	})
}

// format rounds a number whose magnitude is above 2^leastBits.
func format(round rounder, negative bool, leastBits float64, digits int, mul bigarith.Multiplier) (string, error) {
	// The exponent starts too low, if anything, and rises until the digits fit.
	for exponent := int64(math.Floor(leastBits*math.Log10(2) - 1e-3)); ; exponent++ {
		rounded, err := round(int64(digits-1) - exponent)
		if err != nil {
			return "", err
		}
		text := mul.Text(rounded)
		if len(text) == digits {
			return scientific(negative, text, exponent), nil
		}
	}
}

func scientific(negative bool, digits string, exponent int64) string {
	sign, point := "", ""
	if negative {
		sign = "-"
	}
	if len(digits) > 1 {
		point = "."
	}
	return sign + digits[:1] + point + digits[1:] + fmt.Sprintf("e%+03d", exponent)
}

// roundFraction returns the integer nearest to |b|·10^tens, or the even one of two.
func roundFraction(b *big.Rat, tens int64, mul bigarith.Multiplier) *big.Int {
	one := big.NewInt(1)
	scale := source.Power(one, big.NewInt(10), int(max(tens, -tens)), mul.Mul)

	x, y := new(big.Int).Abs(b.Num()), b.Denom()
	if tens > 0 {
		x = mul.Mul(x, scale)
	} else {
		y = mul.Mul(y, scale)
	}

	// floor(x/y + 1/2) = floor((floor(2x/y) + 1)/2)
	twice, rest := mul.QuoRem(x.Lsh(x, 1), y)
	if tieAboveEven := rest.Sign() == 0 && twice.Bit(1) == 0; !tieAboveEven {
		twice.Add(twice, one)
	}
	return twice.Rsh(twice, 1)
}
