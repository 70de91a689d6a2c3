package bern

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/ntt"
)

var (
	// ErrNotPrime reports a modulus that is not prime.
	ErrNotPrime = ntt.ErrNotPrime
	// ErrDenominator reports a prime that divides the denominator of B_n.
	ErrDenominator = errors.New("prime divides the denominator")
)

func checkPrime(p uint64) error {
	if !primes.IsPrime(p) {
		return fmt.Errorf("bern: %w: %d", ErrNotPrime, p)
	}
	return nil
}

func denominatorError(n, p uint64) error {
	return fmt.Errorf("bern: %w: %d divides that of B_%d", ErrDenominator, p, n)
}

// ModPrime returns B_n mod p, in [0, p), for any n. With m = n mod (p-1), it takes
// time O(p) by a Voronoi congruence, or O(m log m) by a series if that is less. It works
// on one thread, within the default budget of [Options].
//
// It fails with [ErrNotPrime], with [ErrDenominator], with [ErrMemory], or with [ErrRange]
// if n is even, p > 2^40 and m > 2^25. Here and in [TableModPrime], a 32-bit platform
// has 2^25-2 in place of 2^25.
func ModPrime(n, p uint64) (uint64, error) {
	return modPrime(context.Background(), n, p, &Options{Threads: 1})
}

// Mod is [ModPrime] with a context, and with the Threads and Memory of the options. The
// modulus m must be a prime below 2^64, and is left unchanged. Mod fails as ModPrime does, with
// [ErrRange] if m is nil or no word, with [ErrOptions], or with the error of ctx.
func Mod(ctx context.Context, n uint64, m *big.Int, opts *Options) (*big.Int, error) {
	if m == nil || !m.IsUint64() {
		return nil, fmt.Errorf("bern: modulus %w: it must be a prime below 2^64", ErrRange)
	}
	b, err := modPrime(ctx, n, m.Uint64(), opts)
	if err != nil {
		return nil, err
	}
	return new(big.Int).SetUint64(b), nil
}

func modPrime(ctx context.Context, n, p uint64, opts *Options) (uint64, error) {
	if err := checkPrime(p); err != nil {
		return 0, err
	}
	if ctx == nil {
		return 0, errNilContext
	}
	o, err := opts.resolved(0)
	if err != nil {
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
		b, err := withSeries(ctx, int(n%(p-1)), p, opts, func(team parallel.Team) (uint64, error) {
			return modular.Number(team, n, p)
		})
		if !errors.Is(err, ErrMemory) || p > voronoi.MaxPrime {
			return b, err
		}
	}
	if err := o.needs(cost.Process{}.Resident(0), "a Voronoi sum", nil); err != nil {
		return 0, err
	}
	return parallel.Run(ctx, 1, func(team parallel.Team) (uint64, error) {
		return voronoi.Mod(team, n, p), nil
	})
}

// minusHalf returns B_1 modulo an odd prime.
func minusHalf(p uint64) uint64 { return p / 2 }

// withSeries returns the result of work that finds the series up to B_n modulo p. It gives
// that the threads which the budget allows.
func withSeries[T uint64 | []uint64 | []int](ctx context.Context, n int, p uint64, opts *Options, work func(parallel.Team) (T, error)) (T, error) {
	var none T
	if ctx == nil {
		return none, errNilContext
	}
	o, err := opts.resolved(n)
	if err != nil {
		return none, err
	}

	var process cost.Process
	live := cost.Bytes(table.SeriesBytes(n, p))
	if err := o.needs(process.Resident(live), "the series modulo this prime", nil); err != nil {
		return none, err
	}
	spare := process.Live(o.budget()) - live
	threads := int(min(cost.Bytes(o.Threads), max(1, 1+spare/table.SeriesThreadBytes)))

	defer process.Hold(live, o.budget())()
	return parallel.Run(ctx, threads, work)
}

// TableModPrime returns B_0, ..., B_n modulo p, in time O(n log n). It fails with
// [ErrNotPrime], with [ErrDenominator] if n >= p-1, with [ErrRange] unless
// 0 <= n <= 2^25, with [ErrOptions], with [ErrMemory], or with the error of ctx. Of the
// options it uses Threads and Memory.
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
		series, err := table.Series(n, p, team)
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

// IrregularIndices returns the even k <= p-3 for which p divides the numerator
// of B_k, so that (p, k) is an irregular pair. It works and fails as
// [TableModPrime] does, for p <= 2^25.
func IrregularIndices(ctx context.Context, p uint64, opts *Options) ([]int, error) {
	if err := checkPrime(p); err != nil {
		return nil, err
	}
	if p > modular.MaxSeries {
		return nil, fmt.Errorf("bern: prime %w: %d is above 2^25", ErrRange, p)
	}

	n := int(p) - 2
	return withSeries(ctx, n, p, opts, func(team parallel.Team) ([]int, error) {
		series, err := table.Series(n, p, team)
		var indices []int
		for k, b := range series {
			if b == 0 {
				indices = append(indices, 2*k)
			}
		}
		return indices, err
	})
}
