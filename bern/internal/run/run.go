// Package run carries out a plan: it computes or loads the units of each source,
// lets the source refine the result, and checks that.
//
//	checkpoint.go  the directory, and agreeing on one plan in it
//	run.go         the whole computation
//	shard.go       a part of it
//	check.go       the final check
//	mend.go        finding a wrong unit, if a check fails
//	observer.go    the caller's callbacks
//	watch.go       those callbacks, for work that has only a forecast
package run

import (
	"context"
	"iter"
	"math/big"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/parallel"
)

// A Run is a plan, and the setting in which it is carried out.
type Run struct {
	Plan       *plan.Plan
	Checkpoint *Checkpoint // nil if nothing is stored; otherwise Plan comes from its Agree
	Observer   *Observer
}

// Result does what the checkpoint lacks, and returns the number that the plan is for.
func (r Run) Result(ctx context.Context) (*big.Int, error) {
	var result *big.Int
	err := r.perform(ctx, r.remaining, func(job source.Job) error {
		if r.Checkpoint != nil {
			var err error
			result, err = r.mendedResult(job)
			return err
		}
		outcome, err := r.attempt(job)
		result = outcome.known.Value
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// An outcome is how far an attempt came.
type outcome struct {
	part           int          // of the plan, the last to be started
	known          source.Class // what it returned, which may be nothing if it failed
	largestModulus uint64       // of the sources so far
}

// attempt lets each source refine the result, and checks that.
func (r Run) attempt(job source.Job) (outcome, error) {
	o := outcome{known: source.Unknown()}
	refine := func(s stage, result source.Results) (err error) {
		o.part = s.part
		o.largestModulus = max(o.largestModulus, s.LargestModulus())
		o.known, err = s.Refine(o.known, result)
		return err
	}
	last := len(r.Plan.Parts) - 1
	earlier := func() error {
		for i := range last {
			// The work happens here: Refine calls s.result for each of its units.
			s := r.stage(job, i)
			if err := refine(s, s.result); err != nil {
				return err
			}
		}
		return nil
	}

	s := r.stage(job, last)
	var result source.Results
	var err error
	if r.Plan.Model.Overlaps {
		result, err = s.computeBeside(earlier)
	} else {
		result, err = s.result, earlier()
	}
	if err == nil {
		err = refine(s, result)
	}
	if err != nil || !r.Plan.Checked {
		return o, err
	}
	return o, check(job, o.known.Value, o.largestModulus)
}

// remaining predicts the whole computation, less the units that are stored.
func (r Run) remaining() cost.Profile {
	profile := r.Plan.Profile()
	if r.Checkpoint == nil {
		return profile
	}
	stored := r.profileOf(r.Checkpoint.has)
	for i, entry := range profile {
		profile[i].Time = max(0, entry.Time-stored.Of(entry.Step))
	}
	return profile
}

// profileOf predicts the units that are picked.
func (r Run) profileOf(picked func(unit int) bool) cost.Profile {
	var sum cost.Profile
	for unit, profile := range r.Plan.UnitProfiles() {
		if !picked(unit) {
			continue
		}
		for _, entry := range profile {
			sum.Add(entry.Step, entry.Time)
		}
	}
	return sum
}

// perform does some work on the plan's threads, under the context and the observer.
// It calls predict for the cost of that work only if the observer wants it.
func (r Run) perform(ctx context.Context, predict func() cost.Profile, work func(source.Job) error) error {
	p := r.Plan
	var todo cost.Profile

	meter, err := parallel.Run(ctx, p.Model.Threads, func(team parallel.Team) (*source.Meter, error) {
		job := source.NewJob(p.Term, team, p.BigFFT)
		job.D = p.D
		job.FewLanes = p.Model.FewLanes
		job.Warn = r.Observer.warn
		if r.Checkpoint != nil {
			job.HasCheckpoint = true
			job.KeepBatch = r.Checkpoint.keepBatch
		}
		if r.Observer.measures() {
			todo = predict()
			job.Meter = source.NewMeter(p.Profile(), todo, func(step cost.Step, done float64) {
				team.Poll() // a call that has been stopped reports no more
				r.Observer.progress(string(step), done)
			})
		}
		return job.Meter, work(job)
	})

	if err != nil || meter == nil {
		return err
	}

	r.Observer.progress("done", 1)
	for _, spent := range meter.Spent() {
		measured := time.Duration(float64(spent.Time) * float64(time.Second))
		r.Observer.timing(string(spent.Step), measured, p.Duration(todo.Of(spent.Step)))
	}
	return nil
}

// A stage is a source at work. It numbers its own units from 0, and the
// checkpoint numbers those of all sources together.
type stage struct {
	source.Source
	part         int // of the plan
	first, units int // in the checkpoint's numbers
	team         parallel.Team
	checkpoint   *Checkpoint
}

// stages starts each source in turn, so that one's tables are dropped before the next makes its own.
func (r Run) stages(job source.Job) iter.Seq[stage] {
	return func(yield func(stage) bool) {
		for i := range r.Plan.Parts {
			if !yield(r.stage(job, i)) {
				return
			}
		}
	}
}

// stage starts the source of part i of the plan.
func (r Run) stage(job source.Job, i int) stage {
	first := 0
	for _, earlier := range r.Plan.Parts[:i] {
		first += earlier.Units
	}
	return stage{
		Source:     r.Plan.Parts[i].Parameters.Start(job),
		part:       i,
		first:      first,
		units:      r.Plan.Parts[i].Units,
		team:       job.Team,
		checkpoint: r.Checkpoint,
	}
}

// result returns a unit from the checkpoint, or else computes it.
func (s stage) result(unit int) ([]*big.Int, error) {
	s.team.Poll()
	if s.checkpoint == nil {
		return s.Compute(unit)
	}
	return s.checkpoint.keep(s.first+unit, func() ([]*big.Int, error) { return s.Compute(unit) })
}

// computeBeside computes all the units at once, beside some other work. Each may use
// the whole team, and so takes up the threads that the others leave idle.
func (s stage) computeBeside(other func() error) (source.Results, error) {
	results := make([][]*big.Int, s.units)
	err := s.team.Try(1+s.units, func(i int) (err error) {
		if i == 0 {
			return other()
		}
		unit := s.units - i // the first are the shortest
		results[unit], err = s.result(unit)
		return err
	})
	return func(unit int) ([]*big.Int, error) {
		result := results[unit]
		results[unit] = nil // it is asked for only once
		return result, nil
	}, err
}

// stored reports whether the checkpoint has a unit.
func (s stage) stored(unit int) bool { return s.checkpoint.has(s.first + unit) }
