package bern

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"
	"time"
)

func mersenne(bits uint) *big.Int {
	one := big.NewInt(1)
	return new(big.Int).Sub(new(big.Int).Lsh(one, bits), one)
}

// These are from PARI/GP.
func TestModOnKnownValues(t *testing.T) {
	for _, c := range []struct {
		n    uint64
		m    *big.Int
		want string
	}{
		{32, power(37, 2), "1184"},
		{20, big.NewInt(1547), "235"},
		{1000, mersenne(127), "52579544765701127414157236757022518168"},
		{1e18, power(37, 5), "40934437"},
		{1e18, big.NewInt(1), "0"},
	} {
		if got, err := Mod(t.Context(), c.n, c.m, nil); err != nil || got.String() != c.want {
			t.Errorf("B_%d mod %v is %v, %v; want %s", c.n, c.m, got, err, c.want)
		}
	}
}

// At this n the parts of each modulus are quicker than the whole number.
func TestResiduesAreThoseOfTheWholeNumbers(t *testing.T) {
	const n = 20_020
	ctx := t.Context()
	b := number(t, n, nil)
	g := genocchiOf(n, b)
	e, err := Euler(ctx, n, nil)
	must(t, err)

	coprime := new(big.Int).Mul(power(37, 30), power(127, 3)) // 127 divides 2^n - 1
	coprime.Mul(coprime, mersenne(89))
	want := new(big.Int).ModInverse(b.Denom(), coprime)
	if got, err := Mod(ctx, n, coprime, nil); err != nil || got.Cmp(want.Mod(want.Mul(want, b.Num()), coprime)) != 0 {
		t.Errorf("B_n is %v, %v", got, err)
	}

	m := new(big.Int).Mul(coprime, power(2*3*5, 25))
	if got, err := GenocchiModBig(ctx, n, m, nil); err != nil || got.Cmp(g.Mod(g, m)) != 0 {
		t.Errorf("G_n is %v, %v", got, err)
	}
	if got, err := EulerMod(ctx, n, m, nil); err != nil || got.Cmp(e.Mod(e, m)) != 0 {
		t.Errorf("E_n is %v, %v", got, err)
	}
}

func TestErrorsOfAModulusNameTheCause(t *testing.T) {
	ctx := t.Context()
	long := new(big.Int).Mul(mersenne(521), big.NewInt(101))
	for _, c := range []struct {
		err, kind error
		cause     string
	}{
		{errorOf(Mod(ctx, 10, nil, nil)), ErrRange, "at least 1"},
		{errorOf(EulerMod(ctx, 10, big.NewInt(0), nil)), ErrRange, "at least 1"},
		{errorOf(collect(TableMod(ctx, 10, big.NewInt(-7), nil))), ErrRange, "at least 1"},
		{errorOf(Mod(ctx, 1, big.NewInt(10), nil)), ErrDenominator, "2 divides that of B_1"},
		{errorOf(Mod(ctx, 1e18, long, nil)), ErrDenominator, "101 divides"},
		{errorOf(collect(TableMod(ctx, 100, long, nil))), ErrDenominator, "101 divides that of B_100"},
		{errorOf(Mod(ctx, MaxN+2, mersenne(127), nil)), ErrRange, mersenne(127).String() + " is out of reach"},
		{errorOf(collect(EulerTableMod(ctx, 1<<23, long, nil))), ErrRange, "prime 101"},
		{errorOf(collect(TableMod(ctx, 1<<25+1, long, nil))), ErrRange, "not between"},
		{errorOf(Mod(ctx, 1e9, mersenne(127), &Options{Memory: 1 << 30})), ErrMemory, "needs at least"},
		{errorOf(Mod(noContext, 10, long, nil)), ErrOptions, "context is nil"},
	} {
		if !errors.Is(c.err, c.kind) || !strings.Contains(c.err.Error(), c.cause) {
			t.Errorf("got %v, want %q", c.err, c.cause)
		}
	}
}

func TestEveryCallTellsItsPlanAndItsProgress(t *testing.T) {
	type work func(context.Context, *Options) error
	m := big.NewInt(1e9 + 7)
	for title, call := range map[string]work{
		"B_500 modulo":    func(ctx context.Context, o *Options) error { return errorOf(Mod(ctx, 500, mersenne(127), o)) },
		"E_500 modulo":    func(ctx context.Context, o *Options) error { return errorOf(EulerMod(ctx, 500, m, o)) },
		"up to B_500;":    func(ctx context.Context, o *Options) error { return errorOf(collect(Table(ctx, 500, o))) },
		"up to E_100;":    func(ctx context.Context, o *Options) error { return errorOf(collect(EulerTable(ctx, 100, o))) },
		"up to B_99 mod":  func(ctx context.Context, o *Options) error { return errorOf(collect(TableMod(ctx, 99, m, o))) },
		"B_500(x)":        func(ctx context.Context, o *Options) error { return errorOf(Polynomial(ctx, 500, o)) },
		"modulo 691":      func(ctx context.Context, o *Options) error { return errorOf(IrregularIndices(ctx, 691, o)) },
		"from 600 to 700": func(ctx context.Context, o *Options) error { return errorOf(collect(IrregularPairs(ctx, 600, 700, o))) },
		"to 30 digits":    func(ctx context.Context, o *Options) error { return errorOf(Decimal(ctx, 1e6, 30, o)) },
		"to 900 digits":   func(ctx context.Context, o *Options) error { return errorOf(Decimal(ctx, 500, 900, o)) },
	} {
		var plans []*Plan
		progress, steps := 0.0, 0
		opts := &Options{
			Planned: func(p *Plan) { plans = append(plans, p) },
			Timing:  func(string, time.Duration, time.Duration) { steps++ },
			Progress: func(_ string, done float64) {
				if !(done >= progress) {
					t.Errorf("%s: the progress goes from %v to %v", title, progress, done)
				}
				progress = done
			},
		}
		must(t, call(t.Context(), opts))
		if len(plans) != 1 || !strings.Contains(plans[0].String(), title) || plans[0].Time() <= 0 || progress != 1 || steps == 0 {
			t.Errorf("%s: the plans are %v, the progress %v, and %d steps were timed", title, plans, progress, steps)
		}

		ctx, cancel := context.WithCancel(t.Context())
		opts.Planned = func(*Plan) { cancel() }
		opts.Progress = func(string, float64) { t.Errorf("%s: work goes on after the plan", title) }
		if err := call(ctx, opts); err != context.Canceled {
			t.Errorf("%s, stopped at its plan: %v", title, err)
		}
		cancel()
	}
}
