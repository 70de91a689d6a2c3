package run

import (
	"context"
	"errors"
	"fmt"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// Shard sees that the units of shard i of k are in the checkpoint.
func (r Run) Shard(ctx context.Context, i, k int) error {
	lo, hi := shardUnits(r.Plan.Work, i, k)
	missing := func(unit int) bool { return lo <= unit && unit < hi && !r.Checkpoint.has(unit) }
	predict := func() cost.Profile { return r.profileOf(missing) }

	return r.perform(ctx, predict, func(job source.Job) error {
		for s := range r.stages(job) {
			if err := s.store(job.Warn, max(0, lo-s.first), min(s.units, hi-s.first)); err != nil {
				return err
			}
		}
		return nil
	})
}

// store sees that the stage's units [lo, hi) are in the checkpoint.
func (s stage) store(warn func(error), lo, hi int) error {
	for unit := lo; unit < hi; unit++ {
		if _, err := s.result(unit); err != nil {
			return err
		}

		// A wrong unit is no reason to stop the other work.
		err := s.FinishEarly(s.stored, s.result)
		if errors.Is(err, source.ErrCheck) {
			warn(fmt.Errorf("%w; the run that combines the shards will mend that", err))
		} else if err != nil {
			return err
		}
	}
	return nil
}

// shardUnits returns the units [lo, hi) whose middles fall in part i of k of the
// work. Neighbouring units share their preparation, so a shard takes a run of them.
//
// Shards on unlike machines must find the same runs. So no product here is
// followed by a sum, which some machines would fuse and round differently.
func shardUnits(work []cost.Seconds, i, k int) (lo, hi int) {
	var total cost.Seconds
	for _, time := range work {
		total += time
	}
	total = max(total, 1e-300) // a stored plan may have only zeros

	var before cost.Seconds
	for _, time := range work {
		middle := before + cost.Seconds(time/2) // the conversion forbids fusing
		shard := min(k-1, int(middle.Times(float64(k)).Over(total)))
		if shard < i {
			lo++
		}
		if shard <= i {
			hi++
		}
		before += time
	}
	return lo, hi
}
