package main

import (
	"context"
	"testing"
	"time"

	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/internal/parallel"
)

// madeUp returns the trace of work that says how long it takes.
func madeUp(t *testing.T, threads int, work func(team parallel.Team, spend func(time.Duration))) trace {
	var now time.Duration
	tr, err := record(func() time.Duration { return now }, func(ctx context.Context) error {
		_, err := parallel.Run(ctx, threads, func(team parallel.Team) (int, error) {
			work(team, func(d time.Duration) { now += d })
			return 0, nil
		})
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func TestSchedules(t *testing.T) {
	// A chain of 5 + (6 items of 2) runs beside one task of 7, between 1 before and 2 after.
	nested := madeUp(t, 4, func(team parallel.Team, spend func(time.Duration)) {
		spend(1)
		team.For(2, func(i int) {
			if i == 1 {
				spend(7)
				return
			}
			spend(5)
			team.For(6, func(int) { spend(2) })
		})
		spend(2)
	})
	// On two cores, one item is done when the second core comes free. A loop takes no more than its four threads.
	for cores, want := range map[int]time.Duration{1: 27, 2: 1 + 5 + 2 + 3*2 + 2, 4: 1 + 5 + 2*2 + 2, 64: 1 + 5 + 2*2 + 2} {
		if got := nested.on(cores, delays{}); got != want {
			t.Errorf("%d cores take %d, want %d", cores, got, want)
		}
	}

	twice := madeUp(t, 2, func(team parallel.Team, spend func(time.Duration)) {
		for range 2 {
			team.For(2, func(int) { spend(100) })
		}
	})
	// The helper is asleep for the first loop, and awake for the second.
	d := delays{hand: 1, awake: 3, asleep: 20, linger: 50}
	if got, want := twice.on(2, d), time.Duration(1+20+100+3+1+3+100+3); got != want {
		t.Errorf("with delays it takes %d, want %d", got, want)
	}
}

// No clock has a say: each strand counts as one. The run itself ends in a check of the number.
func TestAReplayedRunHasTasksForManyCores(t *testing.T) {
	var ticks time.Duration
	clock := func() time.Duration {
		ticks++
		return ticks
	}
	tr, err := record(clock, func(ctx context.Context) error { return trial{n: 40000, sources: plan.All()}.run(ctx, 16) })
	if err != nil {
		t.Fatal(err)
	}
	alone, shared := tr.on(1, delays{}), tr.on(16, delays{})
	if alone != time.Duration(len(tr)) || shared < alone/16 || shared > alone/2 {
		t.Errorf("%d strands take %d on one core, and %d on 16", len(tr), alone, shared)
	}
}
