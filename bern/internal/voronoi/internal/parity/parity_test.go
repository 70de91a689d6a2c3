package parity

import (
	"fmt"
	"testing"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
)

// BenchmarkLoops times the bits of long sums, with four planes and with five. A carry stands for three terms.
func BenchmarkLoops(b *testing.B) {
	const side, terms = 1 << 11, 1 << 22
	const r, inverse = 2, 1 << 23 // modulo 2^24 - 1
	run := func(name string, sum func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				sum()
			}
			b.ReportMetric(1000*float64(b.Elapsed().Nanoseconds())/float64(b.N)/terms, "ps/bit")
		})
	}

	var plain PlainLoop
	plain.Reset(kernel.NewModulus(FourPlanesLimit-1), r, inverse, Odds)
	run("plain", func() { plain.Sum(12345, terms) })

	for _, q := range []uint64{FourPlanesLimit - 1, 2*FourPlanesLimit - 1} {
		m := modulusOn(isa.Best, q)
		for counted, name := range []string{Odds: "odds", Carries: "carries", CentredOdds: "centred"} {
			if !HasRunLoop(m) {
				break
			}
			run(fmt.Sprintf("q=%d/runs/%s", q, name), func() {
				var runs Runs
				for k := range RunLanes {
					runs.Starts[k], runs.Partners[k], runs.Weights[k], runs.Terms[k] = 3, 5, 7, terms/RunLanes
				}
				var l RunLoop
				l.Reset(m, r, terms, terms/RunLanes)
				l.Sum(&runs, Counted(counted))
				l.Release()
			})
		}
		for i, name := range []string{"odds", "centred", "paired"} {
			if !HasRowLoop(m) {
				break
			}
			run(fmt.Sprintf("q=%d/rows/%s", q, name), func() {
				var l RowLoop
				l.Reset(m, rowRules[i], r, 3, int(RowShapeOf(m, rowRules[i].Counted).Steps(2*side)))
				l.Add(5, 7, side/2, 2*side)
				l.Finish()
			})
		}
	}
}
