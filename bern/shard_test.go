package bern

import (
	"errors"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/residue/residue/bern/internal/plan"
)

func TestUnlikeShardsFollowOnePlan(t *testing.T) {
	const n, k = 12000, 5
	dir := filepath.Join(t.TempDir(), "new")

	var shards sync.WaitGroup
	for i := range 2 * k { // each twice, all at once
		shards.Go(func() {
			opts := &Options{Checkpoint: dir, Shards: k, Method: Method(i % 8), Threads: 1 + i%3, Warn: failOn(t)}
			if err := Shard(t.Context(), n, i%k, opts); err != nil {
				t.Error(err)
			}
		})
	}
	shards.Wait()

	if r := resume(t, n, Options{Checkpoint: dir}); r.computed != 0 {
		t.Errorf("%d units were left to do", r.computed)
	}
	for name := range snapshot(t, dir) {
		if !strings.HasSuffix(name, ".residue") {
			t.Errorf("%s was left behind", name)
		}
	}
}

func TestShardsFinishTheirBatchesAndReportTheStoredPlan(t *testing.T) {
	const n, k = 12000, 3
	plans := map[string]bool{}
	opts := Options{Checkpoint: t.TempDir(), Shards: k, Method: Subquadratic}
	opts.Planned = func(p *Plan) { plans[string(p.plan.(*plan.Plan).Encode())] = true }
	for i := range k {
		if err := Shard(t.Context(), n, i, &opts); err != nil {
			t.Fatal(err)
		}
		opts.Method = Zeta // which the stored plan overrules
	}

	steps := map[string]bool{}
	opts.Timing = func(step string, _, _ time.Duration) { steps[step] = true }
	resume(t, n, opts)
	if len(plans) != 1 {
		t.Errorf("the plans were %v", plans)
	}
	if steps["powers j^(n-s) mod p^s"] || !steps["CRT over the p^s"] {
		t.Errorf("combining took the steps %v", steps)
	}
}

func TestAShardNeedsNoMemoryForPrinting(t *testing.T) {
	const n, k = 40000, 2
	opts := Options{Checkpoint: t.TempDir(), Shards: k}
	opts.Memory = leastMemory(t, n, Options{})
	for errorOf(NewPlan(n, &Options{Memory: opts.Memory})) == nil {
		opts.Memory -= 1 << 14
	}

	for i := range k {
		if err := Shard(t.Context(), n, i, &opts); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Number(t.Context(), n, &opts); !errors.Is(err, ErrMemory) {
		t.Errorf("combining in the memory of a shard: %v", err)
	}

	opts.Memory = 0
	if r := resume(t, n, opts); r.computed != 0 {
		t.Errorf("%d units were left to do", r.computed)
	}
}

func TestBadShards(t *testing.T) {
	for _, c := range []struct{ i, k int }{{-1, 2}, {2, 2}, {1, 0}} {
		err := Shard(t.Context(), 100, c.i, &Options{Checkpoint: t.TempDir(), Shards: c.k})
		if !errors.Is(err, ErrRange) {
			t.Errorf("shard %d/%d: %v", c.i, c.k, err)
		}
	}
	if err := Shard(t.Context(), 100, 0, nil); !errors.Is(err, ErrOptions) {
		t.Errorf("no checkpoint: %v", err)
	}
}
