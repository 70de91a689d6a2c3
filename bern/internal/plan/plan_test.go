package plan

import (
	"bytes"
	"errors"
	"math"
	"math/bits"
	"strings"
	"testing"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/store"
	"github.com/residue/residue/internal/isa"
)

func request(n int) Request {
	return Request{Term: source.B(n), Sources: All(), Threads: 1, Budget: 100 << 40}
}

func newPlan(t *testing.T, req Request) *Plan {
	t.Helper()
	p, err := New(req)
	if err != nil {
		t.Fatalf("%+v: %v", req, err)
	}
	return p
}

// leastBudget returns what the refusal of a request asks for.
func leastBudget(t *testing.T, req Request) cost.Bytes {
	t.Helper()
	req.Budget = 1
	_, err := New(req)
	refusal, ok := errors.AsType[*MemoryError](err)
	if !ok {
		t.Fatalf("%+v: %v", req, err)
	}
	return cost.Bytes(refusal.Least.Int64())
}

// This is the contract of source.Planner and source.Plan, for whatever is in the list.
func TestEverySourceKeepsItsContract(t *testing.T) {
	checkContracts(t, source.B(100000))
	checkContracts(t, source.E(100000))
}

func checkContracts(t *testing.T, x source.Term) {
	steps := map[cost.Step]string{StepCheck: "the check"}
	for _, kind := range All().Kinds() {
		m := cost.NewModel(1, false)
		m.UnitTime = 0.05
		planner := kind.NewPlanner(x, 0)

		var fewerBits cost.Price
		for asked := cost.Bits(1000); asked < 1.3e6; asked *= 4 {
			estimate := planner.Estimate(&m, asked)
			if estimate.Time <= fewerBits.Time {
				t.Errorf("%s: %v bits cost %v, and fewer %v", kind.Name, asked, estimate, fewerBits)
			}
			fewerBits = estimate

			parameters := planner.Plan(&m, asked, 0)
			checkParameters(t, &m, x, asked, parameters)

			for _, entry := range parameters.Predict(&m, x).Steps {
				if owner, taken := steps[entry.Step]; taken && owner != kind.Name {
					t.Errorf("%s and %s both have the step %q", owner, kind.Name, entry.Step)
				}
				steps[entry.Step] = kind.Name
			}
		}
	}
}

func checkParameters(t *testing.T, m *cost.Model, x source.Term, asked cost.Bits, parameters source.Plan) {
	if err := parameters.Validate(x, 0); err != nil {
		t.Fatal(err)
	}
	outline := parameters.Outline(x)
	if outline.Bits < asked {
		t.Errorf("%v: it gives %v bits of %v", parameters, outline.Bits, asked)
	}

	breakdown := parameters.Breakdown(m, x)
	if len(breakdown.Units) != outline.Units || len(breakdown.Files) < outline.Units {
		t.Errorf("%v: %d units have %d times and %d files", parameters, outline.Units, len(breakdown.Units), len(breakdown.Files))
	}

	// A step is either shared out among the units, or in none of them.
	for _, whole := range parameters.Predict(m, x).Steps {
		var inUnits cost.Seconds
		for _, unit := range breakdown.Units {
			inUnits += unit.Of(whole.Step)
		}
		if whole.Time <= 0 || inUnits != 0 && math.Abs(inUnits.Over(whole.Time)-1) > 1e-9 {
			t.Errorf("%v: %s takes %v s, and its units %v s", parameters, whole.Step, whole.Time, inUnits)
		}
	}
}

func TestSmallIndicesPassOverTheDearSources(t *testing.T) {
	for _, c := range []struct {
		n             int
		allowed, want Set
	}{
		{1000, 0b111, 0b100},
		{1000, 0b011, 0b010},
		{1000, 0b001, 0b001},
		{100000, 0b111, 0b110},
		{100000, 0b101, 0b100},
		{1000000, 0b111, 0b111},
	} {
		if got := c.allowed.worthTrying(c.n); got != c.want {
			t.Errorf("of %03b, B_%d tries %03b, want %03b", c.allowed, c.n, got, c.want)
		}
	}
}

// A curve is a planner whose time is a multiple of the square of the bits, and whose
// memory is a multiple of the bits.
type curve struct {
	source.Planner
	time   cost.Seconds
	memory cost.Bytes
}

func (c curve) Estimate(_ *cost.Model, bits cost.Bits) cost.Price {
	x := float64(bits)
	return cost.Price{Time: c.time.Times(x * x), Memory: c.memory.Times(x)}
}

// With times a·x², the best split is in proportion to 1/a, as far as memory allows.
func TestTheSplitIsTheBestOneForAnyNumberOfSources(t *testing.T) {
	s := splitter{
		Request: &Request{Term: source.B(100)},
		bits:    32,
		planners: []source.Planner{
			curve{time: 4, memory: 1},
			curve{time: 1, memory: 10},
			curve{time: 4, memory: 1},
			curve{time: 2, memory: 1},
		},
	}
	for memory, want := range map[cost.Bytes][4]cost.Bits{
		cost.Unlimited: {4, 16, 4, 8},
		80:             {6, 8, 6, 12},
		0:              {10, 1, 10, 11}, // nothing fits, so it is the smallest
	} {
		m := cost.Model{Memory: memory}
		if got := s.split(&m); [4]cost.Bits(got) != want {
			t.Errorf("in %v bytes the split is %v, want %v", float64(memory), got, want)
		}
	}
}

func TestTheMixIsNoSlowerThanAnySourceAlone(t *testing.T) {
	for _, n := range []int{1e4, 1e6, 1e8} {
		mix := newPlan(t, request(n))
		for bit, kind := range All().Kinds() {
			req := request(n)
			req.Sources = bit
			if alone := newPlan(t, req); mix.Time().Seconds() > 1.01*alone.Time().Seconds() {
				t.Errorf("%s alone takes %v, and the mix is\n%v", kind.Name, alone.Time(), mix)
			}
		}
	}
}

func TestThePlanFollowsTheCores(t *testing.T) {
	req := request(1e7)
	alone := newPlan(t, req)
	req.Threads, req.Cores, req.Budget = 64, 64, 8<<30
	many := newPlan(t, req)
	if gain := alone.Time().Seconds() / many.Time().Seconds(); !many.Model.Overlaps || gain < 32 || gain > 56 {
		t.Errorf("the gain is %.1f by\n%v", gain, many)
	}

	// The products of a small number are too short to share, so its bits are split otherwise.
	small := request(2e4)
	alone = newPlan(t, small)
	small.Threads, small.Cores = 64, 64
	if many := newPlan(t, small); price(&many.Model, small.Term, alone.Parts).Time <= many.price.Time {
		t.Errorf("one thread has\n%v\nand many have\n%v", alone, many)
	}

	tight := Request{Term: source.B(1e8), Sources: 0b100, Threads: 64, Cores: 64, Budget: 1 << 40, HasCheckpoint: true}
	tight.Budget = 2 * leastBudget(t, tight)
	if p := newPlan(t, tight); p.Model.Threads < 64 || !p.Model.FewLanes {
		t.Errorf("in a tight budget the plan is\n%v", p)
	}

	for name, change := range map[string]func(*Request){
		"a checkpoint":   func(r *Request) { r.HasCheckpoint = true },
		"no zeta source": func(r *Request) { r.Sources = 0b011 },
		"little memory":  func(r *Request) { r.Budget = leastBudget(t, *r) },
	} {
		changed := request(1e5)
		changed.Threads, changed.Cores = 64, 64
		change(&changed)
		if p := newPlan(t, changed); p.Model.Overlaps {
			t.Errorf("with %s, the sources overlap in\n%v", name, p)
		}
	}
}

func TestAStoredPlanFitsItsBudgetOnEveryKernel(t *testing.T) {
	for _, n := range []int{1e4, 1e6} {
		for _, sources := range []Set{All(), 0b001, 0b010, 0b100} {
			for _, shard := range []bool{false, true} {
				req := request(n)
				req.Sources = sources
				req.Threads = 4
				req.HasCheckpoint = true
				req.UnitsOnly = shard
				least := leastBudget(t, req)

				for _, req.Budget = range []cost.Bytes{least, 2 * least} {
					followEverywhere(t, req, newPlan(t, req).Encode())
				}
			}
		}
	}
}

func followEverywhere(t *testing.T, req Request, stored []byte) {
	best := isa.Best
	defer func() { isa.Best = best }()

	// Following a plan runs no kernel, so this machine need not have them.
	for _, isa.Best = range []isa.Set{isa.Generic, isa.AVX2, isa.IFMA, isa.NEON} {
		for _, req.BigFFT = range []bool{false, true} {
			if _, err := Follow(req, stored); err != nil {
				t.Errorf("%+v on %v: %v", req, isa.Best, err)
			}
		}
	}
}

func TestTheMemoryOfAShard(t *testing.T) {
	whole := request(1e7)
	whole.HasCheckpoint = true
	whole.Shards = 8
	shard := whole
	shard.UnitsOnly = true

	leastWhole, leastShard := leastBudget(t, whole), leastBudget(t, shard)
	if leastShard > leastWhole*2/3 {
		t.Errorf("a shard needs %v, and the whole %v", leastShard, leastWhole)
	}

	// With enough for the whole, its plan can be combined in the same budget.
	shard.Budget = leastWhole
	if p := newPlan(t, shard); p.asShard(false).Memory() > leastWhole {
		t.Errorf("in %v it plans\n%v", leastWhole, p)
	}

	// With less, the plan still does not ask much more of the process that combines.
	for _, shard.Budget = range []cost.Bytes{leastShard, leastWhole * 3 / 4} {
		p := newPlan(t, shard)
		if p.Memory() > shard.Budget || p.asShard(false).Memory() > leastWhole+shard.Budget {
			t.Errorf("in %v it plans\n%v", shard.Budget, p)
		}
	}
}

// format1 returns the plan of the checkpoint that stands for what users have stored.
func format1(t testing.TB) []byte {
	s, err := store.Open("../../testdata/format1", store.Subject{Letter: "B", N: 600}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s.Plan()
}

func TestFormat1IsWrittenByteForByte(t *testing.T) {
	stored := format1(t)
	p, err := Follow(request(600), stored)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(p.Encode(), stored) {
		t.Errorf("it is\n%s\nand was\n%s", p.Encode(), stored)
	}
}

func TestAPlanThatProvesTooLittleIsRefused(t *testing.T) {
	const enough = `"multimodular":{"above":3,"bits":4000,"units":1}`
	if _, err := Follow(request(600), []byte(`{`+enough+`,"zeta":null,"work":[1]}`)); err != nil {
		t.Fatal(err)
	}

	for text, cause := range map[string]string{
		`{}`:                                     "gives 0 bits",
		`[`:                                      "unexpected end",
		`{` + enough + `,"work":[1]}}`:           "after top-level value",
		`{` + enough + `,"work":[1],"later":{}}`: "unknown keys",
		`{` + enough + `,"work":[1,1]}`:          "list of work",
		`{` + enough + `,"work":[-1]}`:           "list of work",
		`{` + enough + `}`:                       "too large",

		`{"multimodular":{"above":3,"bits":100,"units":1},"work":[1]}`:            "gives 100 bits",
		`{"multimodular":{"above":3,"bits":4000,"units":1,"later":1},"work":[1]}`: "unknown field",
		`{"zeta":{"bits":4000,"limit":5},"work":[1,1,1]}`:                         "zeta method",

		`{"subquadratic":{"s":598,"batches":[[3,9,11,13]],"primes":200,"order":11,"chunks":1},"work":[1]}`: "subquadratic method",
		`{"subquadratic":{"s":598,"batches":[[3,5,7,11]],"primes":200,"order":11,"chunks":0},"work":[]}`:   "subquadratic method",

		// The two sources would share the prime 5.
		`{"subquadratic":{"s":2,"batches":[[5]],"primes":2,"order":11,"chunks":1},` + enough + `,"work":[1,1]}`: "multimodular method",
	} {
		_, err := Follow(request(600), []byte(text))
		if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v, want %q", text, err, cause)
		}
	}
}

// Whatever plan is accepted can be priced and described.
func FuzzFollow(f *testing.F) {
	f.Add(format1(f))
	f.Fuzz(func(t *testing.T, text []byte) {
		req := request(600)
		req.HasCheckpoint = true
		p, err := Follow(req, text)
		if err != nil {
			_, tooLittleMemory := errors.AsType[*MemoryError](err)
			if !tooLittleMemory && !errors.Is(err, ErrInvalid) && !errors.Is(err, ErrTooLarge) {
				t.Fatal(err)
			}
			return
		}
		if p.String() == "" || len(p.UnitProfiles()) != len(p.Work) {
			t.Fatal("the units do not match the work")
		}
	})
}

func TestTheLargestPlansCanBeStored(t *testing.T) {
	if testing.Short() || bits.UintSize == 32 {
		t.Skip("plans for terabytes")
	}
	for _, n := range []int{5e8, 2e9} {
		for _, req := range []Request{{Sources: All()}, {Sources: 1}, {Sources: 1, Alpha: 1.0 / 3}, {Sources: 1, Alpha: 0.5}} {
			req.Term = source.B(n)
			req.Threads = 1
			req.Budget = 100 << 40
			if _, err := Follow(req, newPlan(t, req).Encode()); err != nil {
				t.Errorf("%+v: %v", req, err)
			}
		}
	}
}
