package plan_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

// Any split between the sources, in any number of units, gives the same number
// after it has been stored and read back.
func TestAnySplitGivesTheNumber(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := 2 * (3 + testkit.Length(t, oracle.MaxN/2-3))
		random := testkit.Source(t)
		fractions := []float64{float64(random.IntN(4)) / 4, float64(random.IntN(4)) / 4}
		unitTime := cost.Seconds(math.Pow(10, -3-2*random.Float64()))

		x := rapid.SampledFrom([]source.Term{source.B(n), source.E(n)}).Draw(t, "term")
		req := plan.Request{Term: x, Threads: 2, Budget: 1 << 30}
		p, err := plan.Forced(req, fractions, unitTime)
		if err != nil {
			t.Fatal(err)
		}
		p, err = plan.Follow(req, p.Encode())
		if err != nil {
			t.Fatal(err)
		}

		numerator, err := run.Run{Plan: p, Observer: new(run.Observer)}.Result(t.Context())
		if err != nil || numerator.Cmp(oracle.Named(x.Letter, n).Num()) != 0 {
			t.Fatalf("it is wrong by\n%v\n%v", p, err)
		}
	})
}

func TestOverlappingSourcesGiveTheNumber(t *testing.T) {
	for _, x := range []source.Term{source.B(oracle.MaxN), source.E(oracle.MaxN)} {
		for _, fractions := range [][]float64{{0, 0}, {0.25, 0.25}} {
			p, err := plan.Forced(plan.Request{Term: x, Threads: 5, Budget: 1 << 30}, fractions, 1e-4)
			if err != nil {
				t.Fatal(err)
			}
			p.Model.Overlaps = true
			numerator, err := run.Run{Plan: p, Observer: new(run.Observer)}.Result(t.Context())
			if err != nil || numerator.Cmp(oracle.Named(x.Letter, x.N).Num()) != 0 {
				t.Fatalf("it is wrong by\n%v\n%v", p, err)
			}
		}
	}
}
