package parity

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/testkit"
)

// These lie on both sides of each change in the bytes of a weight and the terms of a
// step. Modulo 2^k - 1, the fractions keep to the edge of the bound on Y.
var rowModuli = []uint64{3, 255, 257, 65537, FourPlanesLimit - 1, FourPlanesLimit + 1, 1<<26 - 1, 1<<26 + 1, 1<<27 - 1, 1<<27 + 1, 1<<28 - 1}

var rowRules = []RowRule{{Counted: Odds}, {Counted: CentredOdds}, {Counted: CentredOdds, TurnsOddRows: true}}

func checkRowLoop(t interface{ Fatalf(string, ...any) }, m *kernel.Modulus, rule RowRule, r, c, x uint64, rows, columns int) {
	q := m.Q()
	plain := testkit.Plain(q)
	var want uint64
	start, weight := x, uint64(1)
	for i := range rows {
		turned := rule.TurnsOddRows && i%2 == 1
		want = plain.Add(want, plain.Mul(weight, plainOddSum(rule.Counted, turned, plain, r, start, uint64(columns))))
		start = plain.Mul(start, c)
		weight = plain.Add(weight, weight)
	}

	var l RowLoop
	l.Reset(m, rule, r, c, max(1, int(RowShapeOf(m, rule.Counted).Steps(uint64(columns)))))
	defer l.Release()
	l.Sum(x, rows, max(0, columns-1)) // must leave no trace
	if got := l.Sum(x, rows, columns); got != want {
		t.Fatalf("modulo %d by %+v, got %d, want %d", q, rule, got, want)
	}
}

func TestRowLoop(t *testing.T) {
	onRunLoops(t, func(t *testing.T, set isa.Set) {
		if !HasRowLoop(kernel.NewModulusOn(set, 3)) {
			t.Skip("needs GFNI")
		}
		rapid.Check(t, func(t *rapid.T) {
			q := rapid.SampledFrom(rowModuli).Draw(t, "q")
			drawn := testkit.Residues(t, 3, q-1)
			rule := rapid.SampledFrom(rowRules).Draw(t, "rule")
			checkRowLoop(t, kernel.NewModulusOn(set, q), rule, drawn[0], drawn[1]+1, drawn[2]+1, testkit.Length(t, 200), testkit.Length(t, 1000))
		})

		// The widest rectangle and the thinnest, for more than one call. With c = 1, a
		// column is all zeros or all ones. Modulo 2^k - 1, most columns from q-1 are ones.
		for _, q := range rowModuli[4:] {
			m := kernel.NewModulusOn(set, q)
			for _, rule := range []RowRule{rowRules[0], rowRules[2]} {
				shape := RowShapeOf(m, rule.Counted)
				for _, r := range []uint64{0, q - 1, q / 3} {
					checkRowLoop(t, m, rule, r, 1, q-1, 300, int(shape.MostSteps*shape.StepColumns))
					checkRowLoop(t, m, rule, r, q/2, q-2, 12000, 20)
				}
			}
		}
	})
}
