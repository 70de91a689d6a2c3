package bern

import (
	"context"
	"errors"
	"fmt"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/ntt"
)

// ErrNotPrime reports a modulus that is not prime.
var ErrNotPrime = ntt.ErrNotPrime

func checkPrime(p uint64) error {
	if !primes.IsPrime(p) {
		return fmt.Errorf("bern: %w: %d", ErrNotPrime, p)
	}
	return nil
}

// ModPrime returns B_n mod p, in [0, p), for any n. With m = n mod (p-1), it takes
// time O(p) by a Voronoi congruence, or O(m log m) by a series if that is less. It works
// on one thread, within the default budget of [Options]. [Mod] takes any modulus, a context and options.
//
// It fails with [ErrNotPrime], with [ErrDenominator], with [ErrMemory], or with [ErrRange]
// if n is even, p > 2^40 and m > 2^25. Here and in the tables of residues, a 32-bit platform
// has 2^25-2 in place of 2^25.
func ModPrime(n, p uint64) (uint64, error) {
	if err := checkPrime(p); err != nil {
		return 0, err
	}

	switch {
	case n == 0:
		return 1, nil
	case n > 1 && n%2 == 1:
		return 0, nil
	case n%(p-1) == 0:
		return 0, denominatorError(n, p)
	case n == 1:
		return minusHalf(p), nil
	case !modular.Reaches(n, p):
		return 0, fmt.Errorf("bern: prime %w: above 2^40, as %d is, n mod (p-1) must be at most %d", ErrRange, p, modular.MaxSeries)
	}

	if modular.TakesSeries(n, p) {
		b, err := withSeries(context.Background(), int(n%(p-1)), p, &Options{Threads: 1}, func(team parallel.Team) (uint64, error) {
			return modular.Number(team, n, p)
		})
		if !errors.Is(err, ErrMemory) || p > voronoi.MaxPrime {
			return b, err
		}
	}
	return voronoi.Mod(parallel.Team{}, n, p), nil
}

// minusHalf returns B_1 modulo an odd prime.
func minusHalf(p uint64) uint64 { return p / 2 }

const stepSeries cost.Step = "series"

// withSeries returns the result of work that finds the series up to B_n modulo p. It gives
// that the threads which the budget allows.
func withSeries[T uint64 | []uint64 | []int](ctx context.Context, n int, p uint64, opts *Options, work func(parallel.Team) (T, error)) (none T, _ error) {
	o, err := opts.resolvedWith(ctx, n)
	if err != nil {
		return none, err
	}

	f := &plan.Forecast{Title: "the series modulo this prime", Least: table.SeriesBytes(n, p), Budget: o.budget()}
	f.Threads = table.SeriesThreads(o.Threads, f.Process.Live(f.Budget)-f.Least)
	f.Most = f.Least + table.SeriesThreadBytes*cost.Bytes(f.Threads-1)
	if o.isWatched() {
		f.Title = fmt.Sprintf("the series up to B_%d modulo %d", n, p)
		f.Steps.Add(stepSeries, cost.Elapsed(table.SeriesPrice(o.model(), n, p).Time, f.Threads))
	}

	return follow(ctx, &o, f, func(watch run.Watch) (T, error) {
		progress := watch.TrackAll(stepSeries)
		progress(0)
		result, err := parallel.Run(ctx, f.Threads, work)
		if err == nil {
			progress(1)
		}
		return result, err
	})
}

// TableModPrime returns B_0, ..., B_n modulo p, in time O(n log n). It fails with
// [ErrNotPrime], with [ErrDenominator] if n >= p-1, with [ErrRange] unless
// 0 <= n <= 2^25, with [ErrOptions], with [ErrMemory], or with the error of ctx. Of the
// options it uses Threads, Memory and the callbacks.
func TableModPrime(ctx context.Context, n int, p uint64, opts *Options) ([]uint64, error) {
	if err := checkPrime(p); err != nil {
		return nil, err
	}
	if n < 0 || n > modular.MaxSeries {
		return nil, fmt.Errorf("bern: index %w: %d is not between 0 and %d", ErrRange, n, modular.MaxSeries)
	}
	if uint64(n) >= p-1 {
		return nil, denominatorError(p-1, p)
	}

	return withSeries(ctx, n, p, opts, func(team parallel.Team) ([]uint64, error) {
		series, err := table.Series(source.B(n), p, team)
		if err != nil {
			return nil, err
		}

		const pollTerms = 1 << 16
		all := heap.Words(n + 1)
		team.Alone().Ranges(len(series), pollTerms, func(lo, hi int) {
			for k := lo; k < hi; k++ {
				all[2*k] = series[k]
			}
		})
		if n >= 1 {
			all[1] = minusHalf(p)
		}
		return all, nil
	})
}
