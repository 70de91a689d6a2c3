package zpoly

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand"
	"testing"
	"time"

	"github.com/residue/residue/internal/parallel"
)

// The sweeps are measurements, not checks, and are off by default. For each shape
// they print the measured and the predicted microseconds of each method, and how
// many times slower than the best the chosen one is.
var sweep = flag.Bool("sweep", false, "time every method on a grid of lengths and sizes")

func randomTerms(n, bits int) []*big.Int {
	source := rand.New(rand.NewSource(int64(n + bits)))
	limit := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	f := make([]*big.Int, n)
	for i := range f {
		f[i] = new(big.Int).Rand(source, limit)
		f[i].SetBit(f[i], bits-1, 1)
		if source.Intn(2) == 0 {
			f[i].Neg(f[i])
		}
	}
	return f
}

// A candidate is one way to do some work.
type candidate struct {
	predicted nanoseconds
	run       func()
}

func (c candidate) measure() nanoseconds {
	least := time.Hour
	start := time.Now()
	for runs := 0; runs < 3 || time.Since(start) < 10*time.Millisecond; runs++ {
		before := time.Now()
		c.run()
		least = min(least, time.Since(before))
	}
	return nanoseconds(least)
}

// compare prints one line of a sweep. It leaves out the hopeless candidates, and
// the shapes that take too long.
func compare(shape string, candidates ...candidate) {
	const hopeless, tooLong = 8, 1e8
	chosen := 0
	for i, c := range candidates {
		if c.predicted < candidates[chosen].predicted {
			chosen = i
		}
	}
	if candidates[chosen].predicted > tooLong {
		return
	}
	measured := make([]nanoseconds, len(candidates))
	measured[chosen] = candidates[chosen].measure()
	best := measured[chosen]
	for i, c := range candidates {
		if c.predicted > hopeless*candidates[chosen].predicted {
			shape += fmt.Sprintf("%22s", "")
			continue
		}
		if i != chosen {
			measured[i] = c.measure()
		}
		best = min(best, measured[i])
		shape += fmt.Sprintf(" %10.1f %10.1f", measured[i]/1000, c.predicted/1000)
	}
	fmt.Printf("%s   loss %.2f\n", shape, measured[chosen]/best)
}

func TestSweepProducts(t *testing.T) {
	if !*sweep {
		t.Skip("needs -sweep")
	}
	fmt.Println("terms, terms, bits; schoolbook, multimodular, Kronecker")
	for _, lengths := range [][2]int{{3, 3}, {8, 8}, {20, 20}, {70, 70}, {600, 600}, {5000, 5000}, {5000, 2}, {5000, 6}, {5000, 40}} {
		for _, bits := range []int{10, 64, 250, 1000, 2000, 3000, 20000} {
			f, g := newPart(0, randomTerms(lengths[0], bits)), newPart(0, randomTerms(lengths[1], bits))
			var candidates []candidate
			for _, m := range methods {
				j := m.job(f, g)
				candidates = append(candidates, candidate{j.cost, func() { j.method(j, make([]*big.Int, j.length()), parallel.Team{}) }})
			}
			compare(fmt.Sprintf("%5d %5d %6d", lengths[0], lengths[1], bits), candidates...)
		}
	}
}

func TestSweepEvaluation(t *testing.T) {
	if !*sweep {
		t.Skip("needs -sweep")
	}
	fmt.Println("terms and points, bits of a term and of a point; splitting, trees")
	for _, n := range []int{10, 100, 300, 1000} {
		for _, bits := range []int{64, 1000, 10000, 50000} {
			for _, pointBits := range []int{3, 12, 60, 200} {
				f := newPart(0, randomTerms(n, bits))
				xs := randomTerms(n, pointBits)
				for _, x := range xs {
					x.Abs(x)
				}
				terms, c := signedTerms(f.terms, parallel.Team{}), classify(f, xs, parallel.Team{})[0]
				byTrees, _ := treeCost(f, c)
				compare(fmt.Sprintf("%5d %6d %4d", n, bits, pointBits),
					candidate{splittingCost(f, c), func() { evalBySplitting(f, terms, c, parallel.Team{}) }},
					candidate{byTrees, func() { evalOnTrees(f, c, parallel.Team{}) }})
			}
		}
	}
}
