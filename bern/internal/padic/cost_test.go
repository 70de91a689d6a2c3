package padic

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/primes"
)

func TestWeightCounts(t *testing.T) {
	for _, points := range []int{100, 1000, 10000, 100000} {
		table := newTable(points)
		want := weightCounts{
			primes:  float64(len(primes.UpTo(points))),
			columns: float64(len(table.ls)),
			rows:    float64(len(table.rows)),
		}
		got := countWeights(float64(points))
		primeError, columnError := got.primes/want.primes-1, got.columns/want.columns-1
		if math.Abs(primeError) > 0.15 || math.Abs(columnError) > 0.15 || got.rows != want.rows {
			t.Errorf("%d points have %+v, not %+v", points, want, got)
		}
	}
}

func TestBatchesHaveEachModulusOnce(t *testing.T) {
	set := newModuliSet(cheapModuli(40))
	for count := 1; count <= len(set.moduli); count++ {
		batches := set.equalBatches(count)
		if len(batches) > count || !slices.Equal(slices.Concat(batches...), set.moduli) {
			t.Fatalf("%d batches of %v are %v", count, set.moduli, batches)
		}

		// The memory of a plan rests on this bound.
		most := int(set.points)/count + slices.Max(set.moduli)/2 + 1
		for _, batch := range batches {
			if len(batch) == 0 || countPoints(batch) > most {
				t.Fatalf("one of %d batches is %v", count, batch)
			}
		}
	}

	const s = 300
	batches := set.batchesOfSum(s)
	if !slices.Equal(slices.Concat(batches...), set.moduli) {
		t.Fatalf("the batches of %v are %v", set.moduli, batches)
	}
	for _, batch := range batches {
		sum := 2*countPoints(batch) + len(batch)
		if len(batch) != 1 && sum > s {
			t.Errorf("the batch %v has the sum %d", batch, sum)
		}
	}
}

// The primes q that are 1 mod 2^order run short for the largest plans.
func TestTheLargestPlansHaveTheirPrimes(t *testing.T) {
	if testing.Short() || bits.UintSize == 32 {
		t.Skip("plans for terabytes")
	}
	m := cost.NewModel(1, false)
	plans := []Plan{PlanCongruence(&m, source.B(math.MaxInt-1), MaxModulus-1, MaxS).(alonePlan).Plan}
	for _, n := range []int{5e8, 1e9, 2e9} {
		for _, alpha := range []float64{0, 1.0 / 3, 0.5} {
			numerator := cost.Bits(float64(n) * math.Log2(float64(n)/17))
			p := newPlanner(source.B(n), alpha).Plan(&m, numerator, 0).(Plan)
			if err := p.Validate(source.B(n), 0); err != nil {
				t.Errorf("alpha %v: %v", alpha, err)
			}
			plans = append(plans, p)
		}
	}

	for _, p := range plans {
		// By the prime number theorem, there are so many between 2^49 and 2^50.
		supply := math.Ldexp(1, 50-p.Order) / (50 * math.Ln2)
		if float64(p.Primes) > 0.95*supply {
			t.Errorf("%v: there are only about %.0f", p, supply)
		}
	}
}

// Where memory is tight, the time has a local minimum for each number of batches.
// A planner that stops in the first makes fewer bits dearer than more.
func TestFewerBitsAreNotMuchDearer(t *testing.T) {
	const (
		n     = 1e9
		slice = cost.Bits(403e6) // about 1/64 of the numerator
	)
	m := cost.NewModel(1, false)
	m.Memory = 36 << 30
	m.Spare = cost.Unlimited
	pl := newPlanner(source.B(n), 0)

	forMore := cost.Forever
	for count := 25.0; count >= 12; count-- {
		time := pl.Estimate(&m, slice.Times(count)).Time
		if time > forMore.Times(1.1) {
			t.Errorf("%v slices take %.0f s, and one more takes %.0f s", count, time, forMore)
		}
		forMore = time
	}
}
