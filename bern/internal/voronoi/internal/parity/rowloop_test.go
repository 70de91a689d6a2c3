package parity

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

// These lie on both sides of each change in the bytes of a weight and the terms of a
// step. Modulo 2^k - 1, the fractions keep to the edge of the bound on Y.
var rowModuli = []uint64{3, 255, 257, 65537, FourPlanesLimit - 1, FourPlanesLimit + 1, 1<<26 - 1, 1<<26 + 1, 1<<27 - 1, 1<<27 + 1, 1<<28 - 1}

var rowRules = []RowRule{
	{Counted: Odds},
	{Counted: CentredOdds, Turned: 0xaa},
	{Counted: CentredOdds, Turned: 0xcc, Partner: 2},
	{Counted: CentredOdds},
	{Counted: CentredOdds, Turned: 0xaa, Partner: 1},
}

// plainRectangle returns the sum over a rectangle.
func plainRectangle(q testkit.Plain, rule RowRule, r, c, x uint64, rows, columns int) (sum uint64) {
	weight := uint64(1)
	for i := range rows {
		start := x
		if rule.Partner != 0 && i%2 == 1 {
			start = q.Mul(x, rule.Partner)
		}
		turned := rule.Turned>>(i%8)&1 == 1
		sum = q.MulAdd(weight, plainOddSum(rule.Counted, turned, q, r, start, uint64(columns)), sum)

		if rule.Partner == 0 {
			x, weight = q.Mul(x, c), q.Mul(weight, 2)
		} else if i%2 == 1 {
			x, weight = q.Mul(x, c), q.Mul(weight, 4%uint64(q))
		}
	}
	return sum
}

// checkRowLoop adds two rectangles, of which the second is the narrower, and has the weight -1.
func checkRowLoop(t interface{ Fatalf(string, ...any) }, m *Modulus, rule RowRule, r, c, x uint64, rows, columns int) {
	q := testkit.Plain(m.Q())
	if rule.Partner != 0 {
		rows += rows % 2
	}
	want := q.Sub(plainRectangle(q, rule, r, c, x, rows, columns), plainRectangle(q, rule, r, c, c, rows, columns/8))

	var l RowLoop
	l.Reset(m, rule, r, c, max(1, int(RowShapeOf(m, rule.Counted).Steps(uint64(columns)))))
	l.Add(x, 1, rows, columns)
	l.Add(c, m.Q()-1, rows, columns/8)
	if got := l.Finish(); got != want {
		t.Fatalf("modulo %d by %+v, got %d, want %d", q, rule, got, want)
	}
}

// unitFrom returns the first number from x on that is coprime to q.
func unitFrom(x, q uint64) uint64 {
	for new(big.Int).ModInverse(new(big.Int).SetUint64(x), new(big.Int).SetUint64(q)) == nil {
		x++
	}
	return x
}

func TestRowLoop(t *testing.T) {
	onRunLoops(t, func(t *testing.T, set isa.Set) {
		if !HasRowLoop(modulusOn(set, 3)) {
			t.Skip("needs GFNI")
		}
		rapid.Check(t, func(t *rapid.T) {
			q := rapid.SampledFrom(rowModuli).Draw(t, "q")
			drawn := testkit.Residues(t, 3, q-1)
			rule := rapid.SampledFrom(rowRules).Draw(t, "rule")
			checkRowLoop(t, modulusOn(set, q), rule, drawn[0], unitFrom(drawn[1]+1, q), unitFrom(drawn[2]+1, q), testkit.Length(t, 200), testkit.Length(t, 1000))
		})

		// The widest rectangle and the thinnest, for more than one call. With c = 1, a
		// column is all zeros or all ones. Modulo 2^k - 1, most columns from q-1 are ones.
		for i, q := range []uint64{1<<28 - 1, 1<<26 - 1, FourPlanesLimit - 1} {
			m, rule := modulusOn(set, q), rowRules[i]
			widest := int(MostRowSteps * RowShapeOf(m, rule.Counted).StepColumns)
			checkRowLoop(t, m, rule, q/3, 1, q-1, 32, widest)
			checkRowLoop(t, m, rowRules[0], q-1, 1, q-1, 32, widest)
			checkRowLoop(t, m, rule, q/3, q/2, q-2, 44000, 8)
		}
	})
}
