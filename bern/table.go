package bern

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/bits"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
)

// Table yields B_0, ..., B_n in order, for 0 <= n <= 2^22. After an error, which
// is one of those of [Number], it yields nothing more.
//
// It works in blocks that grow, so the first values come at once, and leaving the
// loop wastes little. The time is quasi-linear in the size of the table. If
// Options.Memory cannot hold about twice the table, the blocks are shorter and
// the time grows. Each value is checked modulo a prime that took no part in it.
// It ignores Method, Alpha and Checkpoint. The time in its plan includes printing the table.
func Table(ctx context.Context, n int, opts *Options) iter.Seq2[*big.Rat, error] {
	return exactTable(ctx, source.B(n), opts, ratOf)
}

// EulerTable is [Table] for E_0, ..., E_n.
func EulerTable(ctx context.Context, n int, opts *Options) iter.Seq2[*big.Int, error] {
	return exactTable(ctx, source.E(n), opts, func(e table.Fraction) *big.Int { return e.Numerator })
}

// An entry is a value of a table.
type entry interface{ *big.Rat | *big.Int }

const stepTable cost.Step = "table"

func exactTable[T entry](ctx context.Context, x source.Term, opts *Options, convert func(table.Fraction) T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		o, err := opts.resolvedForTable(ctx, x.N, table.MaxN)
		if err != nil {
			yield(nil, err)
			return
		}

		f, have := o.forecastTable(x, 0)
		f.Title = "the table up to " + x.String()
		if o.isWatched() {
			bits, printing := table.Size(o.model(), x)
			f.Steps.Add(stepTable, printing)
			f.Details = map[cost.Step]string{stepTable: "found in blocks, and printed in decimal"}
			f.Output = tableOutput(bits, x.N)
		}

		stream(ctx, &o, f, yield, func(watch run.Watch) iter.Seq2[T, error] {
			return func(yield func(T, error) bool) {
				for value, err := range watchedTable(ctx, x, have, watch) {
					if err != nil {
						yield(nil, err)
					} else if !yield(convert(value), nil) {
						return
					}
				}
			}
		})
	}
}

// resolvedForTable is resolvedWith, for a table whose last index has a limit.
func (opts *Options) resolvedForTable(ctx context.Context, n, limit int) (Options, error) {
	o, err := opts.resolvedWith(ctx, n)
	if err == nil && (n < 0 || n > limit) {
		err = fmt.Errorf("bern: index %w: %d is not between 0 and %s", ErrRange, n, nameOfLimit(limit))
	}
	return o, err
}

// nameOfLimit writes a power of two as one.
func nameOfLimit(limit int) string {
	if limit&(limit-1) != 0 {
		return fmt.Sprint(limit)
	}
	return fmt.Sprint("2^", bits.TrailingZeros(uint(limit)))
}

// forecastTable returns the forecast for the table up to x, with no title, and what that table may
// use. The caller keeps so much more live.
func (opts *Options) forecastTable(x source.Term, kept cost.Bytes) (*plan.Forecast, table.Resources) {
	longest := max(0, x.LogMagnitude(x.N)) + 1024
	process := cost.Process{Result: cost.Bits(longest)}
	least := table.LeastBytes(x, 1)
	have := opts.resources(process)
	have.Bytes = max(least, have.Bytes-float64(kept))

	var steps cost.Profile
	if opts.isWatched() {
		steps.Add(stepTable, table.Time(opts.model(), x, have))
	}

	// Twice a block is what the collector would take by default, and it has room for a reader who keeps all.
	return &plan.Forecast{
		Steps:   steps,
		Threads: opts.Threads,
		Process: process,
		Least:   kept + cost.Bytes(least),
		Most:    kept + 2*table.MostBytes(x, have),
		Budget:  opts.budget(),
	}, have
}

// tableOutput returns the size of the rows up to n, whose numerators have so many bits.
func tableOutput(numerators cost.Bits, n int) cost.Bytes {
	const rowBytes = 12 // for the index and the denominator
	return numerators.Decimal() + rowBytes*cost.Bytes(n+1)
}

// watchedTable is table.All, with reports of progress.
func watchedTable(ctx context.Context, x source.Term, have table.Resources, watch run.Watch) iter.Seq2[table.Fraction, error] {
	return func(yield func(table.Fraction, error) bool) {
		const reports = 1000
		progress := watch.TrackAll(stepTable)
		k := 0
		for value, err := range table.All(ctx, x, have) {
			if !yield(value, err) {
				return
			}
			if watch.Meter != nil && k%(x.N/reports+1) == 0 {
				progress(table.Share(k, x.N))
			}
			k++
		}
	}
}

func ratOf(f table.Fraction) *big.Rat {
	if f.Numerator.Sign() == 0 {
		return new(big.Rat)
	}
	return fraction(f.Numerator, f.Denominator)
}
