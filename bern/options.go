package bern

import (
	"fmt"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/machine"
	"github.com/residue/residue/internal/parallel"
)

// Options says how to compute. The zero value, like a nil pointer, means the
// defaults. Later releases may add fields, so use keys in literals.
//
// The callbacks are called one at a time, from any goroutine, and never after
// the function that was given them has returned. They should be quick. If one
// panics, or calls [runtime.Goexit], no other is called: the work stops, and the
// goroutine that called the function does the same. It panics with the same value,
// but its stack may not show the callback.
type Options struct {
	Method Method

	// Threads bounds the number of threads. Zero means GOMAXPROCS. Fewer are
	// used if Memory asks for it.
	Threads int

	// Memory is a budget, in bytes, for the peak resident memory of a program that
	// does nothing else but print the result by [bigint.Text]. A larger program has it
	// on top of what it holds already. Zero means three quarters of what the machine,
	// the cgroup and any ulimit leave. A call that cannot fit fails at once with
	// [ErrMemory]. The others run the garbage collector when they near the budget, and
	// change no setting of it.
	Memory int64

	// Alpha, from 1/3 (or 0.33) to 1/2, fixes the trade of time against space of the
	// paper's Theorem 1, in place of the planner. At 1/2 it is the algorithm of
	// Remark 4. Unless it is zero, the method is Subquadratic alone.
	Alpha float64

	// BigFFT sends every large integer product to bigfft, in place of the vector
	// transforms, as in [bigint.Multiplier].
	BigFFT bool

	// Checkpoint, unless empty, is a directory in which the plan and each
	// finished unit of work are stored. A later call resumes from it, and follows
	// the stored plan whatever its own Method and Alpha.
	Checkpoint string

	// Shards, up to 2^16, is the number of calls of [Shard] among which the work is
	// divided. Zero means one. Whichever call makes the plan of a checkpoint cuts
	// the work for so many.
	Shards int

	// Planned is told the plan that a call follows, before the work starts. To get only
	// the plan, cancel the context there. At a shared checkpoint, another process may have made it.
	Planned func(*Plan)

	// Progress is told the step in hand, and the fraction of this call's work that is
	// done, which never falls and is 1 at the end. A call that needs no plan may
	// tell it nothing. The names of steps are for people, and may change.
	Progress func(step string, done float64)

	// Timing is told, at the end, the measured and the predicted time of each step.
	// On many threads some steps overlap, and their measured times add up to more than the whole.
	Timing func(step string, measured, predicted time.Duration)

	// Warn is told of each fault that is mended by doing work again, such as a
	// damaged file or a wrong unit in the checkpoint.
	Warn func(error)
}

const (
	mostThreads = 1 << 12 // more are not used
	mostShards  = 1 << 16 // more are refused
)

// freshLimitsFrom is the least n for which the limits on memory are read again, in
// case the program has changed them. That takes too long for the smallest tasks.
const freshLimitsFrom = 20_000

// resolved returns a copy of the options with the defaults filled in, for work on
// the numbers up to B_n.
func (opts *Options) resolved(n int) (Options, error) {
	var o Options
	if opts != nil {
		o = *opts
	}
	if err := o.validate(); err != nil {
		return o, fmt.Errorf("bern: %w: %v", ErrOptions, err)
	}

	if o.Alpha != 0 {
		o.Method = Subquadratic
	}
	if o.Method == Auto {
		o.Method = allMethods
	}
	o.Threads = min(mostThreads, parallel.Threads(o.Threads))
	if o.Memory == 0 && n >= freshLimitsFrom {
		o.Memory = machine.FreshBudget()
	}
	if o.Memory == 0 {
		o.Memory = machine.DefaultBudget()
	}
	return o, nil
}

// resolvedFor is resolved for the exact B_n. A wrong n is reported first.
func (opts *Options) resolvedFor(n int) (Options, error) {
	if err := checkIndex(n); err != nil {
		return Options{}, err
	}
	return opts.resolved(n)
}

// budget returns that of resolved options.
func (opts *Options) budget() cost.Bytes { return cost.Bytes(opts.Memory) }

// hasBudget reports whether the caller has set Memory.
func (opts *Options) hasBudget() bool { return opts != nil && opts.Memory != 0 }

func (opts *Options) validate() error {
	// This is 1/3 as people type it. A NaN is not in range.
	alphaInRange := opts.Alpha >= 0.33 && opts.Alpha <= 0.5

	switch {
	case !opts.Method.known():
		return fmt.Errorf("unknown %v", opts.Method)
	case opts.Threads < 0:
		return fmt.Errorf("%d threads", opts.Threads)
	case opts.Shards < 0 || opts.Shards > mostShards:
		return fmt.Errorf("%d shards", opts.Shards)
	case opts.Memory < 0:
		return fmt.Errorf("%d bytes of memory", opts.Memory)
	case opts.Alpha != 0 && !alphaInRange:
		return fmt.Errorf("alpha is %v, not between 1/3 and 1/2", opts.Alpha)
	case opts.Alpha != 0 && opts.Method != Auto && opts.Method != Subquadratic:
		return fmt.Errorf("alpha is for the subquadratic method alone, not %v", opts.Method)
	}
	return nil
}

// request returns what the planner needs of resolved options.
func (opts *Options) request(x source.Term, role role) plan.Request {
	return plan.Request{
		Term:          x,
		Sources:       plan.Set(opts.Method),
		Alpha:         opts.Alpha,
		Threads:       opts.Threads,
		BigFFT:        opts.BigFFT,
		Budget:        opts.budget(),
		HasCheckpoint: opts.Checkpoint != "",
		Shards:        opts.Shards,
		UnitsOnly:     role == oneShard,
	}
}

// resources returns what a table or a decimal value may use, in a process.
func (opts *Options) resources(process cost.Process) table.Resources {
	live := process.Live(opts.budget())
	return table.Resources{Threads: opts.Threads, BigFFT: opts.BigFFT, Bytes: float64(live)}
}

// observer returns what a run needs of the options.
func (opts *Options) observer() *run.Observer {
	return &run.Observer{Progress: opts.Progress, Timing: opts.Timing, Warn: opts.Warn}
}
