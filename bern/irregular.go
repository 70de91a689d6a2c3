package bern

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
)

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
	return withSeries(ctx, int(p)-2, p, opts, func(team parallel.Team) ([]int, error) {
		return irregularIndices(p, team)
	})
}

func irregularIndices(p uint64, team parallel.Team) ([]int, error) {
	series, err := table.Series(source.B(int(p)-2), p, team)
	var indices []int
	for k, b := range series {
		if b == 0 {
			indices = append(indices, 2*k)
		}
	}
	return indices, err
}

// An IrregularPair is a prime that divides the numerator of B_Index, for an even Index <= Prime-3.
type IrregularPair struct {
	Prime uint64
	Index int
}

// IrregularPairs yields the pairs of all the primes from first to last, in order, for
// first <= last <= 2^25. The threads take a prime each, and the pairs come every few
// hundredths of a second, or as the primes are done.
//
// After an error, it yields nothing more. It fails with [ErrRange], with [ErrOptions], with
// [ErrMemory], or with the error of ctx.
func IrregularPairs(ctx context.Context, first, last uint64, opts *Options) iter.Seq2[IrregularPair, error] {
	return func(yield func(IrregularPair, error) bool) {
		o, err := opts.resolvedWith(ctx, int(min(last, MaxN)))
		switch {
		case err != nil:
		case first > last:
			err = fmt.Errorf("bern: primes %w: the first, %d, is above the last, %d", ErrRange, first, last)
		case last > modular.MaxSeries:
			err = fmt.Errorf("bern: primes %w: %d is above 2^25", ErrRange, last)
		}
		if err != nil {
			yield(IrregularPair{}, err)
			return
		}

		s := search{first: max(3, first), last: max(3, last), model: o.model()}
		f := s.forecast(&o)
		f.Title = fmt.Sprintf("the irregular pairs from %d to %d", first, last)
		stream(ctx, &o, f, yield, func(watch run.Watch) iter.Seq2[IrregularPair, error] {
			return s.pairs(ctx, f.Threads, watch.TrackAll(stepSeries))
		})
	}
}

// A search is for the pairs of the primes in a range.
type search struct {
	first, last uint64
	model       *cost.Model
}

// forecast takes as many threads as the budget has room for, each with the series of the last prime.
func (s search) forecast(o *Options) *plan.Forecast {
	// Here and below, a number that is 3 mod 4 stands for the primes that have no transforms of their own.
	f := &plan.Forecast{Least: table.SeriesBytes(int(s.last), s.last|3), Budget: o.budget()}
	each := f.Least + table.SeriesThreadBytes
	f.Threads = int(max(1, min(cost.Bytes(o.Threads), f.Process.Live(f.Budget)/each)))
	f.Most = each.Times(2 * float64(f.Threads))
	f.Steps.Add(stepSeries, cost.Elapsed(s.timeUpTo(s.last), f.Threads))
	return f
}

// timeUpTo predicts the search as far as a number, on one core. The primes near x have the density 1/ln x.
func (s search) timeUpTo(end uint64) cost.Seconds {
	const samples = 8
	width := float64(end-s.first+1) / samples
	var time cost.Seconds
	for i := range samples {
		x := float64(s.first) + (float64(i)+0.5)*width
		time += table.SeriesTime(s.model, int(x), uint64(x)|3).Times(width / math.Log(x))
	}
	return time
}

func (s search) pairs(ctx context.Context, threads int, progress func(done float64)) iter.Seq2[IrregularPair, error] {
	return func(yield func(IrregularPair, error) bool) {
		whole := s.timeUpTo(s.last)
		for batch := range s.batches(threads) {
			pairs, err := parallel.Run(ctx, threads, func(team parallel.Team) ([]IrregularPair, error) {
				return pairsOf(batch, team)
			})
			if err != nil {
				yield(IrregularPair{}, err)
				return
			}
			for _, pair := range pairs {
				if !yield(pair, nil) {
					return
				}
			}
			progress(s.timeUpTo(batch[len(batch)-1]).Over(whole))
		}
	}
}

// batches yields the primes, a multiple of the threads at a time. Each batch overwrites the one before.
func (s search) batches(threads int) iter.Seq[[]uint64] {
	const threadSum = 1 << 22 // of the primes that a thread takes from a batch
	return func(yield func([]uint64) bool) {
		var batch []uint64
		var sum uint64
		for p := range primes.From(s.first) {
			if p > s.last {
				break
			}
			batch = append(batch, p)
			sum += p
			if sum/uint64(threads) < threadSum || len(batch)%threads != 0 {
				continue
			}
			if !yield(batch) {
				return
			}
			batch, sum = batch[:0], 0
		}
		if len(batch) > 0 {
			yield(batch)
		}
	}
}

// pairsOf returns those of some primes, in order.
func pairsOf(batch []uint64, team parallel.Team) ([]IrregularPair, error) {
	pairs := make([][]IrregularPair, len(batch))
	err := team.Try(len(batch), func(i int) error {
		indices, err := irregularIndices(batch[i], team.Split(len(batch)))
		for _, index := range indices {
			pairs[i] = append(pairs[i], IrregularPair{batch[i], index})
		}
		return err
	})
	return slices.Concat(pairs...), err
}
