package bern

import (
	"context"
	"fmt"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/decimal"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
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
	if err := checkIndex(x.N); err != nil {
		return "", err
	}
	o, err := opts.resolved(min(x.N, digits)) // the size of the work
	if err != nil {
		return "", err
	}
	if digits < 1 || digits > maxDigits {
		return "", fmt.Errorf("bern: number of digits %w: %d is not between 1 and %d", ErrRange, digits, maxDigits)
	}
	if ctx == nil {
		return "", errNilContext
	}

	f := &plan.Forecast{
		Title:   fmt.Sprintf("%v to %d digits", x, digits),
		Threads: o.Threads,
		Output:  cost.Bytes(digits + len("-.e+12345678901\n")),
		Process: cost.Process{Result: cost.Bits(decimal.Bits(digits))},
		Least:   cost.Bytes(decimal.Bytes(digits)),
		Budget:  o.budget(),
	}
	have := o.resources(f.Process)
	if !needsPlan(x.N) || float64(f.Process.Result) > x.LogMagnitude(x.N)/2 {
		return roundWhole(ctx, x, digits, f, &o)
	}

	f.Most = decimal.MostBytes(x, digits, have)
	if o.isWatched() {
		f.Steps, f.Threads = decimal.Predict(o.model(), x, digits, have)
	}
	return follow(ctx, &o, f, func(watch run.Watch) (string, error) {
		return decimal.FromEuler(ctx, x, digits, have, watch.Meter)
	})
}

// roundWhole computes all of x, and rounds that. It adds this work to the forecast.
func roundWhole(ctx context.Context, x source.Term, digits int, f *plan.Forecast, o *Options) (string, error) {
	const stepWhole cost.Step = "whole number"
	p, err := newPlan(x, o)
	if err := o.needs(f.Process.Resident(f.Least), f.Title, err); err != nil {
		return "", err
	}
	f.Most = f.Process.Live(cost.Bytes(p.Memory()))
	f.Steps.Add(stepWhole, cost.Seconds(p.Time().Seconds()))
	f.Steps.Add(decimal.StepDigits, cost.Elapsed(decimal.DigitsTime(o.model(), digits), o.Threads))

	return follow(ctx, o, f, func(watch run.Watch) (string, error) {
		inner := *o
		inner.Planned, inner.Timing = nil, nil
		if watch.Meter != nil {
			progress := watch.TrackAll(stepWhole)
			inner.Progress = func(_ string, done float64) { progress(done) }
		}
		b, err := numberUnderHold(ctx, x, &inner)
		if err != nil {
			return "", err
		}
		return decimal.FromFraction(ctx, b, digits, o.resources(f.Process))
	})
}
