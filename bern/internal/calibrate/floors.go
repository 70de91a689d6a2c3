package main

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/ntt"
)

// The floor of a step is the time of its butterflies and its Voronoi terms alone, each at
// the best speed that the kernel reaches. The counts are those of the cost model.

// counting returns the costs under which a nanosecond is a butterfly, and all else is free.
func counting() *cost.Costs {
	return &cost.Costs{
		Butterfly: 1,
		Products:  intmul.Costs{NearWord: 0.5}, // a butterfly takes two words through a level

		ShiftRatio: 1, WeightsRatio: 1, CRTRatio: 1, SumRatio: 1, LastCRTRatio: 1, VoronoiCRTRatio: 1,
		FactorialRatio: 1, PiRatio: 1, EulerRatio: 1, RoundingRatio: 1,

		HornerTerm: intmul.Nanoseconds(math.Inf(1)), // so that it is the trees that are counted
	}
}

// leastTime returns the least time of a short piece of work, over two seconds.
func leastTime(work func()) cost.Seconds {
	least := cost.Forever
	for start := time.Now(); time.Since(start) < 2*time.Second; {
		least = min(least, timed("", work).Total())
	}
	return least
}

// butterflyTime returns the time of one, in a transform that fits the first cache.
func butterflyTime() (cost.Seconds, error) {
	const (
		levels, length = 11, 1 << 11
		repeats        = 16
	)
	transform, err := ntt.NewPlan(fft.AuxiliaryPrimes[0], length)
	if err != nil {
		return 0, err
	}
	values := make([]uint64, length)
	all := leastTime(func() {
		for range repeats {
			transform.Forward(values)
		}
	})
	return all.Times(1.0 / (repeats * levels * length / 2)), nil
}

// termTime returns the time of a Voronoi term, for the quickest of a few long sums.
func termTime() cost.Seconds {
	const n = 1_000_000_008 // n-1 is prime
	var list []uint64
	for p := range primes.From(1.6e7) {
		list = append(list, p)
		if len(list) == 8 {
			break
		}
	}
	turn := 0
	least := leastTime(func() {
		voronoi.Mod(parallel.Team{}, n, list[turn%len(list)])
		turn++
	})
	return least.Times(2 / float64(list[0]))
}

// printFloors computes B_n on one thread, and prints a table of its steps beside their floors.
func printFloors(w io.Writer, n int, sources plan.Set) error {
	butterfly, err := butterflyTime()
	if err != nil {
		return err
	}
	term := termTime()
	s, err := number("", plan.Request{Sources: sources})(n)
	if err != nil {
		return err
	}

	const perNanosecond = 1e9
	butterflies := s.predict(counting())
	terms := s.predict(&cost.Costs{VoronoiTerm: 1})
	fmt.Fprintf(w, "B_%d; a butterfly takes %.3f ns, and a term %.4f ns\n\n", n, butterfly*perNanosecond, term*perNanosecond)
	fmt.Fprintln(w, "| step | count | floor | measured | ratio |\n| --- | --: | --: | --: | --: |")

	var allFloors cost.Seconds
	for _, measured := range s.measured {
		count, each := butterflies.Of(measured.Step), butterfly
		if count == 0 {
			count, each = terms.Of(measured.Step), term
		}
		if count == 0 {
			continue
		}
		floor := each.Times(float64(count * perNanosecond))
		allFloors += floor
		fmt.Fprintf(w, "| %s | %.2g | %.3g s | %.3g s | %.1f |\n", measured.Step, count*perNanosecond, floor, measured.Time, measured.Time.Over(floor))
	}
	all := s.measured.Total()
	fmt.Fprintf(w, "| all steps | | %.3g s | %.3g s | %.1f |\n", allFloors, all, all.Over(allFloors))
	return nil
}
