package decimal

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/zeta"
	"github.com/residue/residue/internal/parallel"
)

var plenty = table.Resources{Threads: 1, Bytes: math.Inf(1)}

func newEstimator(tb testing.TB, n, bits int) *estimator {
	return &estimator{ctx: tb.Context(), job: source.NewJob(source.B(n), parallel.Team{}, false), have: plenty, bits: bits}
}

// With no bits to spare, the first try is often in doubt, and must not be trusted.
func TestADoubtfulRoundingRaisesThePrecision(t *testing.T) {
	raised := 0
	for n := 100; n <= 400; n += 2 {
		tens := 5 - int64(source.LogMagnitude(n)*math.Log10(2))
		e := newEstimator(t, n, 21)
		got, err := e.round(tens)
		want := roundFraction(oracle.Bernoulli(n), tens, e.job.Mul)
		if err != nil || got.Cmp(want) != 0 {
			t.Fatalf("B_%d·10^%d is rounded to %v, not %v: %v", n, tens, got, want, err)
		}
		if e.bits > 21 {
			raised++
		}
	}
	if raised == 0 {
		t.Error("the precision was never raised")
	}
}

func TestNearestDoubtsOnlyWhatIsNearAHalf(t *testing.T) {
	// 1000.5 in units of 2^-30, where 20 bits give a radius of about 2·10^6 units.
	const half = 2001 << 29
	for offset, want := range map[int64]int64{-3e6: 1000, -1.1e6: 0, 0: 0, 1.1e6: 0, 3e6: 1001} {
		got, certain := nearest(big.NewInt(half+offset), -30, 20)
		if certain != (want != 0) || certain && got.Int64() != want {
			t.Errorf("at an offset of %d: %v, %v", offset, got, certain)
		}
	}
}

func TestTheChoiceOfRoute(t *testing.T) {
	scarce := table.Resources{Threads: 1, Bytes: 2 << 20}
	for _, c := range []struct {
		n, digits int
		have      table.Resources
		series    bool
	}{
		{2e9, 1, scarce, true},
		{1e9, 2000, scarce, true},
		{1e6, 100, plenty, true},
		{1e9, 1e5, plenty, true},
		{1e9, 1e5, scarce, false},
		{1e9, 1e7, plenty, false},
		{1e5, 1e5, plenty, false},
		{20, 5, plenty, false},
	} {
		if got := stirlingPays(source.B(c.n), Bits(c.digits), c.have); got != c.series {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// BenchmarkFactorial times Euler's formula with each route to n!, near where they
// cross, and reports the model's cost for that route beside it.
func BenchmarkFactorial(b *testing.B) {
	for _, c := range []struct{ n, bits int }{{2e3, 60}, {1e4, 1000}, {1e5, 1e4}, {1e6, 5e4}, {1e7, 2e5}} {
		e := newEstimator(b, c.n, c.bits)
		last, _ := zeta.StirlingIndex(source.B(c.n), c.bits)
		run := func(route string, coefficients zeta.Coefficients, cost float64) {
			b.Run(fmt.Sprintf("n=%d/bits=%d/route=%s", c.n, c.bits, route), func(b *testing.B) {
				for b.Loop() {
					if _, err := zeta.Approximate(e.job, c.bits, coefficients); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(cost, "model-ns/op")
			})
		}
		run("product", nil, productCost(c.n, c.bits))
		run("series", e.tableCoefficients, seriesCost(last, c.bits))
	}
}
