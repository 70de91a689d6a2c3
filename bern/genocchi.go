package bern

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
)

// Genocchi returns G_n = 2(1 - 2^n)·B_n. It works and fails as [Number] does.
func Genocchi(ctx context.Context, n int, opts *Options) (*big.Int, error) {
	r, err := prepare(ctx, source.B(n), opts, wholeNumber)
	if err != nil {
		return nil, err
	}
	defer hold(r)()

	b, err := result(ctx, source.B(n), r)
	if err != nil {
		return nil, err
	}
	return genocchiOf(n, b), nil
}

// genocchiOf returns G_n, given B_n.
func genocchiOf(n int, b *big.Rat) *big.Int {
	if b.Sign() == 0 {
		return new(big.Int)
	}
	const copies = 3 // that of Lsh, and the two of Quo
	heap.Expect(copies * (int64(b.Num().BitLen()) + int64(n)) / 8)
	g := new(big.Int).Lsh(b.Num(), uint(n))
	g.Sub(b.Num(), g)
	g.Lsh(g, 1)
	return g.Quo(g, b.Denom())
}

// GenocchiMod returns G_n mod p^s, in [0, p^s), for n >= 0, p >= 2 and s >= 1, where
// p^s has fewer than 2^31 bits.
//
// For an odd p < 2^24, prime or not, and s <= 8·10^6, n may be any int. It then uses
// the paper's congruence alone, unless computing G_n is quicker. That takes time
// about s·(p+s)·log(n·p), and has no final check modulo other primes. For any other
// p and s it computes G_n, so an even n must be at most [MaxN].
//
// It ignores Options.Checkpoint, and fails as [Number] does.
func GenocchiMod(ctx context.Context, n int, p uint64, s int, opts *Options) (*big.Int, error) {
	if ctx == nil {
		return nil, errNilContext
	}
	if n < 0 {
		return nil, checkIndex(n)
	}
	o, err := opts.resolved(n)
	if err != nil {
		return nil, err
	}
	o.Checkpoint = ""
	bits := cost.Bits(float64(s) * math.Log2(float64(p)))
	if p < 2 || s < 1 || bits >= 1<<31 {
		return nil, fmt.Errorf("bern: modulus %w: %d^%d", ErrRange, p, s)
	}
	process := cost.Process{Result: bits}
	route, err := routeToGenocchi(n, p, s, &o)
	err = o.needs(process.Resident(0), fmt.Sprintf("G_%d modulo %d^%d", n, p, s), err)
	if err != nil {
		return nil, err
	}
	defer process.Hold(cost.Unlimited, o.budget())()

	g, err := congruentToGenocchi(ctx, n, route, &o)
	if err != nil {
		return nil, err
	}
	return parallel.Run(ctx, o.Threads, func(team parallel.Team) (*big.Int, error) {
		mul := bigarith.Multiplier{Team: team, BigFFT: o.BigFFT}
		power := source.Power(nil, new(big.Int).SetUint64(p), s, mul.Mul)
		_, rest := mul.QuoRem(g, power)
		if rest.Sign() < 0 {
			rest.Add(rest, power)
		}
		return rest, nil
	})
}

// routeToGenocchi returns the plan for the congruence modulo p^s, or nil if all of G_n
// should be computed. That is so if only it is possible, or if it is much quicker.
func routeToGenocchi(n int, p uint64, s int, o *Options) (*plan.Plan, error) {
	const much = time.Second / 10
	if !needsPlan(n) {
		return nil, nil
	}

	congruence, err := plan.Congruence(o.request(source.B(n), wholeNumber), p, s)
	unserved := errors.Is(err, plan.ErrModulus)
	switch {
	case unserved && n > MaxN:
		return nil, fmt.Errorf("%w; past it, %v", checkIndex(n), err)
	case err == nil && (n > MaxN || congruence.Time() <= much):
		return congruence, nil
	case n > MaxN:
		return nil, planError(err, source.B(n), o)
	}

	whole, wholeErr := plan.New(o.request(source.B(n), wholeNumber))
	switch {
	case wholeErr == nil && (err != nil || whole.Time() < congruence.Time()-much):
		return nil, nil
	case err == nil:
		return congruence, nil
	case unserved || leastOf(wholeErr) < leastOf(err):
		return nil, planError(wholeErr, source.B(n), o)
	}
	return nil, planError(err, source.B(n), o)
}

// leastOf returns the budget that would mend a failure to plan.
func leastOf(err error) cost.Bytes {
	if e, ok := errors.AsType[*plan.MemoryError](err); ok {
		return e.Least
	}
	return cost.Unlimited
}

// congruentToGenocchi returns G_n, or else an integer congruent to it by the given plan.
func congruentToGenocchi(ctx context.Context, n int, congruence *plan.Plan, o *Options) (*big.Int, error) {
	if congruence != nil {
		g, err := run.Run{Plan: congruence, Observer: o.observer()}.Result(ctx)
		return g, runError(ctx, err)
	}
	b, err := numberUnderHold(ctx, source.B(n), o)
	if err != nil {
		return nil, err
	}
	return genocchiOf(n, b), nil
}
