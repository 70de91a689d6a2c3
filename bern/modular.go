package bern

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"

	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/modulo"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
)

// ErrDenominator reports a prime of a modulus that divides the denominator of B_n. The message names it.
var ErrDenominator = errors.New("prime divides the denominator")

// Mod returns B_n mod m, in [0, m), for any m >= 1 that is coprime to the denominator.
// It leaves m unchanged.
//
// Up to [MaxN] it serves every such m, by the route that is predicted to be quickest: a congruence
// or a series for each prime power of m, or else the whole number. Past MaxN, each prime power p^s of m
// must be within reach:
//
//   - if s is 1, as for [ModPrime];
//   - otherwise, with p < 2^24 and s up to about 8·10^6, in time about s·(p+s)·log(n·p);
//   - or with p < 2^32 and s = 2, unless p divides 2^n - 1.
//
// It finds every prime of m up to 2^24. What is left must be a word, or a power of one that has up to
// 4096 bits, unless about 2^20 steps of Pollard's method split it.
//
// Only the whole number gets the final check modulo other primes, and only that uses Method and Alpha.
// Checkpoint is ignored. It fails with [ErrDenominator], with [ErrRange] if m is nil or below 1 or has a
// factor that is out of reach, or as [Number] does.
func Mod(ctx context.Context, n uint64, m *big.Int, opts *Options) (*big.Int, error) {
	return residueOf(ctx, modulo.Number{Sequence: source.Bernoulli, N: n}, m, opts)
}

// EulerMod returns E_n mod m, in [0, m), for any m >= 1. It works and fails as [Mod] does. Past
// [MaxN], m may also have a factor 2^s with s <= 2^22, and the square of any prime below 2^32.
func EulerMod(ctx context.Context, n uint64, m *big.Int, opts *Options) (*big.Int, error) {
	return residueOf(ctx, modulo.Number{Sequence: source.Euler, N: n}, m, opts)
}

func residueOf(ctx context.Context, x modulo.Number, m *big.Int, opts *Options) (*big.Int, error) {
	o, err := opts.resolvedWith(ctx, int(min(x.N, MaxN)))
	if err != nil {
		return nil, err
	}
	req, err := o.requestModulo(x, m)
	if err != nil {
		return nil, err
	}
	route, err := modulo.New(ctx, req)
	if err != nil {
		return nil, moduloError(ctx, err, req, &o)
	}
	return follow(ctx, &o, route.Forecast(), func(watch run.Watch) (*big.Int, error) {
		residue, err := route.Follow(ctx, watch)
		return residue, runError(ctx, err)
	})
}

// TableMod yields B_0, ..., B_n modulo m, for 0 <= n <= 2^25, in time quasi-linear in their size.
// The modulus may have any length, but no prime up to n+1, as those divide a denominator.
//
// After an error, which is one of those of [Mod], it yields nothing more. The integers are allocated
// some hundreds at a time, so keeping one keeps the memory of its neighbours.
func TableMod(ctx context.Context, n int, m *big.Int, opts *Options) iter.Seq2[*big.Int, error] {
	return tableModulo(ctx, source.B(n), m, opts)
}

// EulerTableMod is [TableMod] for E_0, ..., E_n, and takes any m >= 1. If m has a prime up to n+1, it
// takes about n²/8 products for an m below 2^64. For a longer one it reduces [EulerTable], so n <= 2^22.
func EulerTableMod(ctx context.Context, n int, m *big.Int, opts *Options) iter.Seq2[*big.Int, error] {
	return tableModulo(ctx, source.E(n), m, opts)
}

func tableModulo(ctx context.Context, x source.Term, m *big.Int, opts *Options) iter.Seq2[*big.Int, error] {
	return func(yield func(*big.Int, error) bool) {
		o, t, err := planTableModulo(ctx, x, m, opts)
		if err != nil {
			yield(nil, err)
			return
		}
		stream(ctx, &o, t.Forecast, yield, func(watch run.Watch) iter.Seq2[*big.Int, error] { return t.All(ctx, watch) })
	}
}

func planTableModulo(ctx context.Context, x source.Term, m *big.Int, opts *Options) (Options, modulo.Table, error) {
	o, err := opts.resolvedForTable(ctx, x.N, modular.MaxSeries)
	if err != nil {
		return o, modulo.Table{}, err
	}
	req, err := o.requestModulo(modulo.Number{Sequence: x.Sequence, N: x.Index()}, m)
	if err != nil {
		return o, modulo.Table{}, err
	}
	t, err := modulo.NewTable(ctx, req)
	return o, t, moduloError(ctx, err, req, &o)
}

// requestModulo returns what package modulo needs of resolved options, if m is a modulus.
func (opts *Options) requestModulo(x modulo.Number, m *big.Int) (modulo.Request, error) {
	if m == nil || m.Sign() <= 0 {
		return modulo.Request{}, fmt.Errorf("bern: modulus %w: it must be at least 1", ErrRange)
	}
	means := opts.request(source.Term{}, wholeNumber)
	means.HasCheckpoint = false
	means.Shards = 0
	return modulo.Request{Number: x, M: m, Means: means, MaxWhole: MaxN}, nil
}

// moduloError puts a failure to find a route in this package's terms.
func moduloError(ctx context.Context, err error, req modulo.Request, o *Options) error {
	if err == nil || err == ctx.Err() {
		return err
	}
	if e, ok := errors.AsType[*modulo.DenominatorError](err); ok {
		return denominatorError(e.N, e.Prime)
	}
	if e, ok := errors.AsType[*plan.MemoryError](err); ok {
		return &memoryError{what: req.String(), least: e.Least, budget: o.budget()}
	}
	if errors.Is(err, modulo.ErrReach) {
		return fmt.Errorf("bern: modulus %w: for %v, %v", ErrRange, req.Number, err)
	}
	return planError(err, req.At(req.N), o)
}

func denominatorError(n, p uint64) error {
	return fmt.Errorf("bern: %w: %d divides that of B_%d", ErrDenominator, p, n)
}
