package modulo

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
)

// stepPrinting is the reader's part of a table that is found all at once.
const stepPrinting cost.Step = "printing"

// A Table is the way to X_0, X_1, ... up to the number of a request, modulo M.
type Table struct {
	*plan.Forecast
	All func(context.Context, run.Watch) iter.Seq2[*big.Int, error]
}

// NewTable returns the quickest way that fits the budget, or else the smallest. The index is at
// most modular.MaxSeries. It fails with a *DenominatorError, ErrReach or the error of ctx.
func NewTable(ctx context.Context, req Request) (Table, error) {
	r, release := newRoute(req)
	defer release()
	small, err := parallel.Run(ctx, 1, func(team parallel.Team) (uint64, error) {
		return leastPrime(r.M, r.N+1, r.multiplier(team)), nil
	})
	if err != nil {
		return Table{}, err
	}
	if small != 0 && r.isFraction() {
		return Table{}, &DenominatorError{Prime: small, N: small - 1}
	}

	// A series divides by (n+1)!.
	var ways []Table
	isWord := r.M.IsUint64() && r.M.Cmp(one) != 0
	switch {
	case isWord && small == 0:
		return r.tableBySeries(), nil
	case isWord:
		return r.tableByPaths(), nil
	case small == 0:
		ways = append(ways, r.tableByLongSeries())
	}
	if r.N <= table.MaxN {
		ways = append(ways, r.tableByWholeNumbers())
	}

	if len(ways) == 0 {
		return Table{}, fmt.Errorf("its prime %d %w: past 2^22, a table takes a modulus below 2^64, or one with no prime up to n+1", small, ErrReach)
	}
	first, last := ways[0], ways[len(ways)-1]
	if last.price().Beats(first.price(), r.Means.Budget) {
		return last, nil
	}
	return first, nil
}

func (t Table) price() cost.Price {
	return cost.Price{Time: t.Steps.Total(), Memory: t.Process.Resident(t.Least)}
}

// tableForecast returns one with no steps yet, for work that keeps so much live.
func (r *Route) tableForecast(live cost.Bytes, threads int) *plan.Forecast {
	row := r.process().Result.Decimal() + cost.Bytes(len(fmt.Sprint(r.N, " \n")))
	return &plan.Forecast{
		Title:   "the table up to " + r.String(),
		Threads: threads,
		Output:  row.Times(float64(r.N + 1)),
		Process: r.process(),
		Least:   live + r.joining(),
		Budget:  r.Means.Budget,
	}
}

func (r *Route) printingTime() cost.Seconds {
	const row = 40 // nanoseconds
	time := cost.Of(float64(r.N+1), row)
	if !r.M.IsUint64() {
		time += r.model.Printing(r.process().Result).Times(float64(r.N/2 + 1))
	}
	return time
}

// evenTerms set z to X_2i.
type evenTerms func(z *big.Int, i int)

func fromWords(residues []uint64) evenTerms {
	return func(z *big.Int, i int) { z.SetUint64(residues[i]) }
}

func (r *Route) tableBySeries() Table {
	n, q := int(r.N), r.M.Uint64()
	price := table.SeriesPrice(&r.model, n, q)
	threads := table.SeriesThreads(r.Means.Threads, r.Means.Budget-r.resident(price.Memory))

	t := r.tableAtOnce(stepSeries, price, threads, func(t task) (evenTerms, error) {
		series, err := table.Series(r.At(r.N), q, t.mul.Team)
		return fromWords(series), err
	})
	t.Most = t.Least + table.SeriesThreadBytes*cost.Bytes(threads-1)
	return t
}

func (r *Route) tableByPaths() Table {
	n, q := int(r.N), r.M.Uint64()
	return r.tableAtOnce("continued fraction", table.PathsPrice(&r.model, n, q), 1, func(t task) (evenTerms, error) {
		return fromWords(table.EulerByPaths(n, q, t.mul.Team, t.progress)), nil
	})
}

func (r *Route) tableByLongSeries() Table {
	price := table.SeriesLongPrice(&r.model, int(r.N), r.M)
	return r.tableAtOnce(stepSeries, price, r.Means.Threads, func(t task) (evenTerms, error) {
		return table.SeriesLong(r.At(r.N), r.M, t.mul).Term, nil
	})
}

// tableAtOnce returns a way that finds all the terms before it yields any. The price is on one core.
func (r *Route) tableAtOnce(step cost.Step, price cost.Price, threads int, find func(task) (evenTerms, error)) Table {
	f := r.tableForecast(price.Memory, threads)
	f.Steps.Add(step, cost.Elapsed(price.Time, threads))
	f.Steps.Add(stepPrinting, r.printingTime())

	return Table{f, func(ctx context.Context, watch run.Watch) iter.Seq2[*big.Int, error] {
		return func(yield func(*big.Int, error) bool) {
			progress := watch.TrackAll(step)
			terms, err := parallel.Run(ctx, threads, func(team parallel.Team) (evenTerms, error) {
				return find(task{ctx: ctx, mul: r.multiplier(team), progress: progress})
			})
			if err != nil {
				yield(nil, err)
				return
			}
			progress(1)
			r.list(terms, watch.TrackAll(stepPrinting), yield)
		}
	}}
}

// list yields the terms, with those of odd index between them.
func (r *Route) list(terms evenTerms, progress func(done float64), yield func(*big.Int, error) bool) {
	// The integers are allocated a batch at a time, each with room for a word of 64 bits.
	const batch, room, entryBytes = 256, 2, 48
	entries := int(r.N) + 1
	for lo := 0; lo < entries; lo += batch {
		heap.Expect(batch * entryBytes)
		integers := make([]big.Int, min(batch, entries-lo))
		words := make([]big.Word, room*len(integers))

		for i := range integers {
			z := integers[i].SetBits(words[room*i : room*i : room*(i+1)])
			switch k := lo + i; {
			case k%2 == 0:
				terms(z, k/2)
			case k == 1 && r.Sequence == source.Bernoulli:
				z.Rsh(r.M, 1) // -1/2
			}
			if !yield(z, nil) {
				return
			}
		}
		progress(float64(lo+len(integers)) / float64(entries))
	}
}

func (r *Route) tableByWholeNumbers() Table {
	const step cost.Step = "whole numbers"
	x := r.At(r.N)
	least := cost.Bytes(table.LeastBytes(x, 1))
	have := r.resources(least)

	f := r.tableForecast(least, have.Threads)
	f.Most = 2*table.MostBytes(x, have) + r.joining()
	f.Steps.Add(step, table.Time(&r.model, x, have)+r.printingTime())

	return Table{f, func(ctx context.Context, watch run.Watch) iter.Seq2[*big.Int, error] {
		return func(yield func(*big.Int, error) bool) {
			progress := watch.TrackAll(step)
			zm := ring{r.M, bigarith.Multiplier{BigFFT: have.BigFFT}}
			k := 0
			for whole, err := range table.All(ctx, x, have) {
				if err != nil {
					yield(nil, err)
					return
				}
				if !yield(zm.overShort(whole.Numerator, whole.Denominator), nil) {
					return
				}
				progress(table.Share(k, x.N))
				k++
			}
		}
	}}
}
