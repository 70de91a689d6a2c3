package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// trialBudget is the memory of every run here.
const trialBudget = 8 << 30

// A trial is B_n, from its plan to its decimal digits.
type trial struct {
	n       int
	sources plan.Set
	length  time.Duration // for about how long its runs are repeated
}

func (t trial) plan(threads int) (*plan.Plan, error) {
	if t.n < 6 || t.n%2 == 1 {
		return nil, fmt.Errorf("n = %d is odd, or below 6", t.n)
	}
	return plan.New(plan.Request{Term: source.B(t.n), Sources: t.sources, Threads: threads, Cores: threads, Budget: trialBudget})
}

// run does what the command does on so many threads, but for writing the file.
func (t trial) run(ctx context.Context, threads int) error {
	p, err := t.plan(threads)
	if err != nil {
		return err
	}
	numerator, err := func() (*big.Int, error) {
		defer p.Hold()()
		return run.Run{Plan: p, Observer: new(run.Observer)}.Result(ctx)
	}()
	if err != nil {
		return err
	}
	_, err = parallel.Run(ctx, threads, func(team parallel.Team) (string, error) {
		return bigarith.Multiplier{Team: team}.Text(numerator), nil
	})
	return err
}

// coldStart returns the buffers of earlier runs to the system. A pool lasts for two collections.
func coldStart() {
	runtime.GC()
	debug.FreeOSMemory()
}

// record returns the trace of a run that is cut for so many threads.
func (t trial) record(threads int) (trace, error) {
	coldStart()
	return record(processorTime, func(ctx context.Context) error { return t.run(ctx, threads) })
}

// timeOn returns the time by the clock of a real run.
func (t trial) timeOn(threads, cores int) (time.Duration, error) {
	coldStart()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	start := time.Now()
	err := t.run(context.Background(), threads)
	return time.Since(start), err
}

// least repeats a round of timings for the length of the trial, and returns the least of each.
func (t trial) least(round func() ([]time.Duration, error)) ([]time.Duration, error) {
	start := time.Now()
	best, err := round()
	for latest := t.length - time.Since(start); err == nil && time.Since(start) < latest; {
		var again []time.Duration
		again, err = round()
		for i, each := range again {
			best[i] = min(best[i], each)
		}
	}
	return best, err
}

// printGain prints the time of a run on so many cores, beside the best on one.
func printGain(w io.Writer, t trial, cores int) error {
	const unlimited = math.MaxInt16 // cores
	p, err := t.plan(cores)
	if err != nil {
		return err
	}
	times, err := t.least(func() ([]time.Duration, error) {
		alone, err := t.record(1) // which has no loop to replay
		if err != nil {
			return nil, err
		}
		cut, err := t.record(cores)
		return []time.Duration{alone[0].time, cut.on(1, delays{}), cut.on(unlimited, delays{}), cut.on(cores, usualDelays)}, err
	})
	if err != nil {
		return err
	}

	fmt.Fprintf(w, "%v\n\n", p)
	fmt.Fprintln(w, "| n | cores | one thread | all tasks | longest chain | simulated | gain |\n| --: | --: | --: | --: | --: | --: | --: |")
	fmt.Fprintf(w, "| %d | %d |", t.n, cores)
	for _, each := range times {
		fmt.Fprintf(w, " %.3g s |", each.Seconds())
	}
	fmt.Fprintf(w, " %.1f |\n", times[0].Seconds()/times[3].Seconds())
	return nil
}

// printCheck prints simulated times beside real ones, for runs that are cut for two threads and for many.
func printCheck(w io.Writer, t trial, many int) error {
	rows := []struct{ threads, cores int }{{2, 2}, {many, 1}, {many, 2}}
	times, err := t.least(func() (times []time.Duration, err error) {
		traces := map[int]trace{}
		for _, row := range rows {
			if traces[row.threads] == nil {
				if traces[row.threads], err = t.record(row.threads); err != nil {
					return nil, err
				}
			}
			measured, err := t.timeOn(row.threads, row.cores)
			if err != nil {
				return nil, err
			}
			times = append(times, traces[row.threads].on(row.cores, usualDelays), measured)
		}
		return times, nil
	})
	if err != nil {
		return err
	}

	fmt.Fprintln(w, "| n | cut for | cores | simulated | real | ratio |\n| --: | --: | --: | --: | --: | --: |")
	for i, row := range rows {
		simulated, measured := times[2*i].Seconds(), times[2*i+1].Seconds()
		fmt.Fprintf(w, "| %d | %d | %d | %.3g s | %.3g s | %.2f |\n", t.n, row.threads, row.cores, simulated, measured, simulated/measured)
	}
	return nil
}
