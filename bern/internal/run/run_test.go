package run

import (
	"context"
	"errors"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/padic"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/zeta"
	"github.com/residue/residue/internal/parallel"
)

const (
	subquadratic plan.Set = 1 << iota
	multimodular
	zetaFunction
)

func request(n int, sources plan.Set) plan.Request {
	return plan.Request{Term: source.B(n), Sources: sources, Threads: 2, Budget: 16 << 30}
}

// newRun returns a run that has a checkpoint if the request asks for one.
func newRun(t *testing.T, req plan.Request) Run {
	t.Helper()
	r := Run{Observer: new(Observer)}
	var err error
	r.Plan, err = plan.New(req)
	if err == nil && req.HasCheckpoint {
		r.Checkpoint, err = OpenCheckpoint(t.TempDir(), req.Term, r.Observer)
	}
	if err == nil && req.HasCheckpoint {
		r.Plan, err = r.Checkpoint.Agree(r.Plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func result(t *testing.T, r Run) *big.Int {
	t.Helper()
	numerator, err := r.Result(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return numerator
}

// A tap is the parameters of a source that shows each unit to a function, once it is computed.
type tap struct {
	source.Plan
	computed func(ints []*big.Int)
}

type tappedSource struct {
	source.Source
	computed func(ints []*big.Int)
}

func (p tap) Start(job source.Job) source.Source {
	return tappedSource{p.Plan.Start(job), p.computed}
}

func (s tappedSource) Compute(unit int) ([]*big.Int, error) {
	ints, err := s.Source.Compute(unit)
	if err == nil {
		s.computed(ints)
	}
	return ints, err
}

// tapFirstPart taps the first source of a run.
func tapFirstPart(r Run, computed func(ints []*big.Int)) {
	first := &r.Plan.Parts[0]
	first.Parameters = tap{first.Parameters, computed}
}

// spoilFirstUnit adds one to a word in the first unit of a run.
func spoilFirstUnit(r Run, word uint) {
	spoiled := false
	tapFirstPart(r, func(ints []*big.Int) {
		if !spoiled {
			one := new(big.Int).Lsh(big.NewInt(1), 64*word)
			ints[0] = one.Add(one, ints[0])
			spoiled = true
		}
	})
}

// With one source alone, nothing but the final check can see a wrong residue.
// The subquadratic source may see it sooner.
func TestAWrongResidueIsAnError(t *testing.T) {
	for sources, n := range map[plan.Set]int{multimodular: 10000, subquadratic: 10000, multimodular | zetaFunction: 60000} {
		r := newRun(t, request(n, sources))
		if r.Plan.Parts[0].Name == zeta.Kind.Name {
			t.Fatalf("there are no residues in\n%v", r.Plan)
		}
		spoilFirstUnit(r, 3)

		numerator, err := r.Result(t.Context())
		if numerator != nil || !errors.Is(err, source.ErrCheck) {
			t.Fatalf("sources %03b: %v", sources, err)
		}
		if sources == multimodular && !strings.Contains(err.Error(), "is not that of B_10000 modulo") {
			t.Errorf("not the final check: %v", err)
		}
	}
}

func TestAWrongResidueOfASmallNumberIsAnError(t *testing.T) {
	for _, n := range []int{6, 20, 100, 1000, plan.FullCheckFrom - 2} {
		r := newRun(t, request(n, multimodular))
		spoilFirstUnit(r, 0)
		if _, err := r.Result(t.Context()); !errors.Is(err, source.ErrCheck) {
			t.Errorf("B_%d: %v", n, err)
		}
	}
}

// countUnits taps every source of a run, and returns how many units each has computed.
func countUnits(r Run) map[string]int {
	counts := map[string]int{}
	for i, part := range r.Plan.Parts {
		r.Plan.Parts[i].Parameters = tap{part.Parameters, func([]*big.Int) { counts[part.Name]++ }}
	}
	return counts
}

// spoilStoredUnit adds one to the first integer of a unit in the checkpoint.
func spoilStoredUnit(t *testing.T, r Run, unit int) {
	ints, err := r.Checkpoint.store.Load(unit)
	if err != nil {
		t.Fatal(err)
	}
	ints[0].Add(ints[0], big.NewInt(1))
	if err := r.Checkpoint.store.Save(unit, ints); err != nil {
		t.Fatal(err)
	}
}

func storedRun(t *testing.T, n int, sources plan.Set) Run {
	req := request(n, sources)
	req.HasCheckpoint = true
	req.Shards = 4
	return newRun(t, req)
}

func TestWrongResiduesAreFoundWithNoOtherWork(t *testing.T) {
	for _, sources := range []plan.Set{multimodular, multimodular | zetaFunction} {
		r := storedRun(t, 40000, sources)
		want := result(t, r)
		last := r.Plan.Parts[0].Units - 1
		spoilStoredUnit(t, r, last)
		spoilStoredUnit(t, r, last-1)

		counts := countUnits(r)
		if result(t, r).Cmp(want) != 0 || counts["multimodular"] != 2 || len(counts) != 1 {
			t.Errorf("a wrong result, or these units were computed: %v", counts)
		}
	}
}

// A shard goes on past a batch with a wrong unit, and the search stays within that batch.
func TestAWrongChunkIsSoughtInItsBatch(t *testing.T) {
	req := request(2000, subquadratic)
	req.HasCheckpoint = true
	req.Alpha = 0.5
	r := newRun(t, req)
	units := r.Plan.Parts[0].Units
	parameters := r.Plan.Parts[0].Parameters.(*padic.Plan)

	computed := 0
	tapFirstPart(r, func(ints []*big.Int) {
		computed++
		if computed == units {
			ints[0].Add(ints[0], big.NewInt(1))
		}
	})
	warnings := 0
	r.Observer.Warn = func(error) { warnings++ }
	if err := r.Shard(t.Context(), 0, 1); err != nil || warnings != 1 {
		t.Fatalf("the shard: %v, after %d warnings", err, warnings)
	}

	result(t, r)
	if len(parameters.Batches) < 2 || computed != units+parameters.Chunks {
		t.Errorf("%d units were computed for\n%v", computed, r.Plan)
	}
}

func TestAFaultThatAlwaysRecursIsAnError(t *testing.T) {
	r := storedRun(t, 2000, multimodular)
	tapFirstPart(r, func(ints []*big.Int) { ints[0].Add(ints[0], big.NewInt(1)) })
	numerator, err := r.Result(t.Context())
	if numerator != nil || !errors.Is(err, source.ErrCheck) || !strings.Contains(err.Error(), "to no avail") {
		t.Error(err)
	}
}

func TestTheCheckSeesEveryWord(t *testing.T) {
	for _, n := range []int{1000, 10000} {
		checkSeesEveryWord(t, n)
	}
}

func checkSeesEveryWord(t *testing.T, n int) {
	r := newRun(t, request(n, zetaFunction))
	numerator := result(t, r)
	job := source.NewJob(r.Plan.Term, parallel.Team{}, false)
	job.D = r.Plan.D
	if err := check(job, numerator, 0); err != nil {
		t.Fatal(err)
	}

	words := numerator.Bits()
	for i := range words {
		words[i] ^= 1 << (i % 5)
		if err := check(job, numerator, 0); !errors.Is(err, source.ErrCheck) {
			t.Fatalf("word %d: %v", i, err)
		}
		words[i] ^= 1 << (i % 5)
	}
}

// A wrong word in n! shows as an ambiguous rounding, and the work is done again.
func TestAWrongLeadingFactorIsMended(t *testing.T) {
	want := result(t, newRun(t, request(600, multimodular)))

	r := newRun(t, request(600, zetaFunction))
	spoilFirstUnit(r, 5)
	warnings := 0
	r.Observer.Warn = func(error) { warnings++ }
	if result(t, r).Cmp(want) != 0 || warnings != 1 {
		t.Errorf("a wrong result, or %d warnings", warnings)
	}
}

// With too few bits, as if its error bound were short, the zeta source raises the precision.
func TestAShortBoundGivesNoWrongNumerator(t *testing.T) {
	for n := 100; n <= 300; n += 2 {
		want := result(t, newRun(t, request(n, multimodular)))
		for short := 1.0; short <= 22; short += 3 {
			r := newRun(t, request(n, zetaFunction))
			r.Plan.Parts[0].Parameters = zeta.NewPlan(n, float64(r.Plan.Bits)-short)
			if result(t, r).Cmp(want) != 0 {
				t.Fatalf("B_%d is wrong with %v bits too few", n, short)
			}
		}
	}
}

func TestACancelledRunKeepsItsUnits(t *testing.T) {
	req := request(10000, multimodular)
	req.HasCheckpoint = true
	r := newRun(t, req)
	whole := r.remaining().Total()

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	computed := 0
	tapFirstPart(r, func([]*big.Int) {
		computed++
		if computed == 2 {
			cancel()
		}
	})
	if _, err := r.Result(ctx); err != context.Canceled || computed != 2 {
		t.Fatalf("after %d units: %v", computed, err)
	}
	if left := r.remaining().Total(); left <= 0 || left >= whole {
		t.Errorf("%v of %v is left", left, whole)
	}

	result(t, r)
	if units := r.Plan.Parts[0].Units; computed != units {
		t.Errorf("%d units were computed, and there are %d", computed, units)
	}
}

func TestShardsCoverTheUnitsAndAreBalanced(t *testing.T) {
	for _, k := range []int{1, 3, 8} {
		req := request(1e7, plan.All())
		req.Threads = 1
		req.HasCheckpoint = true
		req.Shards = k
		work := newRun(t, req).Plan.Work

		loads := make([]cost.Seconds, k)
		var total cost.Seconds
		next := 0
		for i := range k {
			lo, hi := shardUnits(work, i, k)
			if lo != next {
				t.Fatalf("shard %d/%d starts at unit %d, not %d", i, k, lo, next)
			}
			for _, time := range work[lo:hi] {
				loads[i] += time
				total += time
			}
			next = hi
		}
		if next != len(work) || slices.Max(loads) > total.Times(1.4/float64(k)) {
			t.Errorf("%d of %d units, with loads %.1f", next, len(work), loads)
		}
	}
}

func TestThePredictedDiskIsTheRealOne(t *testing.T) {
	for _, c := range []struct {
		n       int
		sources plan.Set
		alpha   float64
		shards  int
	}{
		{20000, subquadratic, 0, 4},
		{6000, subquadratic, 0.4, 1},
		{30000, multimodular, 0, 2},
		{30000, zetaFunction, 0, 1},
		{30000, zetaFunction, 0, 12},
		{100000, plan.All(), 0, 3},
	} {
		req := request(c.n, c.sources)
		req.Alpha = c.alpha
		req.HasCheckpoint = true
		req.Shards = c.shards
		r := newRun(t, req)

		line := result(t, r).String() + "/" + r.Plan.D.String() + "\n"
		if excess := r.Plan.OutputSize() - cost.Bytes(len(line)); excess < 0 || excess > 4 {
			t.Errorf("%+v: the output has %d bytes, and %v were predicted", c, len(line), r.Plan.OutputSize())
		}

		size := directorySize(t, r.Checkpoint.dir)
		ratio := float64(r.Plan.CheckpointSize() / size)
		t.Logf("%+v: the checkpoint has %v, and the prediction is %.3f times that", c, size, ratio)
		if ratio < 0.97 || ratio > 1.03 {
			t.Fail()
		}
	}
}

func directorySize(t *testing.T, dir string) cost.Bytes {
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var size cost.Bytes
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil {
			t.Fatal(err)
		}
		size += cost.Bytes(info.Size())
	}
	return size
}

// Other threads may still have something to tell while a panic is on its way.
func TestNoCallbackFollowsAPanic(t *testing.T) {
	o := &Observer{
		Progress: func(string, float64) { panic("from Progress") },
		Warn:     func(err error) { t.Error("warned of", err) },
	}
	func() {
		defer func() { _ = recover() }()
		o.progress("step", 0.5)
		t.Error("the panic was lost")
	}()

	// These would also hang if the lock were still held.
	o.warn(errors.New("a fault"))
	o.progress("step", 0.6)
}
