package bern

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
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
// Of the other options it uses Threads, BigFFT and Progress.
func Table(ctx context.Context, n int, opts *Options) iter.Seq2[*big.Rat, error] {
	return func(yield func(*big.Rat, error) bool) {
		o, process, err := planTable(ctx, n, opts)
		if err != nil {
			yield(nil, err)
			return
		}
		defer process.Hold(cost.Bytes(table.LeastBytes(n, 1)), o.budget())()

		// give yields B_k if the table has it, and reports whether to go on.
		give := func(k int, b *big.Rat) bool {
			if k > n {
				return false
			}
			if err := ctx.Err(); err != nil {
				yield(nil, err)
				return false
			}
			if o.Progress != nil && (k == n || k%(n/1000+1) == 0) {
				o.Progress("table", math.Pow(float64(k+1)/float64(n+1), 2))
			}
			return yield(b, nil)
		}

		if !give(0, big.NewRat(1, 1)) || !give(1, big.NewRat(-1, 2)) {
			return
		}
		k := 2
		for b, err := range table.Even(ctx, n, o.resources(process)) {
			if err != nil {
				yield(nil, err)
				return
			}
			if !give(k, fraction(b.Numerator, b.Denominator)) || !give(k+1, new(big.Rat)) {
				return
			}
			k += 2
		}
	}
}

// planTable checks the arguments of Table, and describes the process that makes it.
func planTable(ctx context.Context, n int, opts *Options) (Options, cost.Process, error) {
	o, err := opts.resolved(n)
	if err != nil {
		return o, cost.Process{}, err
	}
	if ctx == nil {
		return o, cost.Process{}, errNilContext
	}
	if n < 0 || n > table.MaxN {
		return o, cost.Process{}, fmt.Errorf("bern: index %w: %d is not between 0 and 2^22", ErrRange, n)
	}

	bits := max(0, source.LogMagnitude(n)) + 1024 // about the longest numerator
	process := cost.Process{Result: cost.Bits(bits)}
	least := process.Resident(cost.Bytes(table.LeastBytes(n, 1)))
	return o, process, o.needs(least, fmt.Sprintf("the table up to B_%d", n), nil)
}
