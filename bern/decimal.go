package bern

import (
	"context"
	"fmt"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/decimal"
	"github.com/residue/residue/bern/internal/source"
)

// maxDigits bounds the digits of a decimal value.
const maxDigits = 500_000_000

// Decimal returns B_n correctly rounded to so many significant digits, from 1 to
// 5·10^8, in the form of %e: "-5.318704469e+1769". It computes the whole number
// only if that is at most twice as long. Otherwise it uses Euler's formula, with
// Stirling's series where that is quicker, so that thousands of digits take
// milliseconds at any n. Method, Alpha and Checkpoint apply only to the whole
// number. It fails as [Number] does.
func Decimal(ctx context.Context, n, digits int, opts *Options) (string, error) {
	return rounded(ctx, source.B(n), digits, opts)
}

func rounded(ctx context.Context, x source.Term, digits int, opts *Options) (string, error) {
	o, err := opts.resolvedFor(x.N)
	if err != nil {
		return "", err
	}
	if digits < 1 || digits > maxDigits {
		return "", fmt.Errorf("bern: number of digits %w: %d is not between 1 and %d", ErrRange, digits, maxDigits)
	}
	if ctx == nil {
		return "", errNilContext
	}

	bits := float64(decimal.Bits(digits))
	whole := !needsPlan(x.N) || bits > x.LogMagnitude(x.N)/2
	process := cost.Process{Result: cost.Bits(bits)}
	live := cost.Bytes(decimal.Bytes(digits))
	if whole {
		_, err = newPlan(x, &o)
	}
	if err := o.needs(process.Resident(live), fmt.Sprintf("a value of %d digits", digits), err); err != nil {
		return "", err
	}
	defer process.Hold(live, o.budget())()

	have := o.resources(process)
	if !whole {
		return decimal.FromEuler(ctx, x, digits, have)
	}
	b, err := numberUnderHold(ctx, x, &o)
	if err != nil {
		return "", err
	}
	return decimal.FromFraction(ctx, b, digits, have)
}
