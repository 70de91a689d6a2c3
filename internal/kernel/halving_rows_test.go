package kernel

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/draw"
)

// These lie on both sides of each change in the bytes of a weight and the terms of a
// step. Modulo 2^k - 1, the fractions keep to the edge of the bound on Y.
var rowModuli = []uint64{3, 255, 257, 65537, FourPlanesLimit - 1, FourPlanesLimit + 1, 1<<26 - 1, 1<<26 + 1, 1<<27 - 1, 1<<27 + 1, 1<<28 - 1}

func checkRowHalver(t interface{ Fatalf(string, ...any) }, m *Modulus, r, c, x uint64, rows, columns int) {
	q := m.q
	plain := draw.Plain(q)
	var want uint64
	start, weight := x, uint64(1)
	for range rows {
		want = plain.Add(want, plain.Mul(weight, plainOddSum(plain, r, start, uint64(columns))))
		start = plain.Mul(start, c)
		weight = plain.Add(weight, weight)
	}

	var h RowHalver
	h.Reset(m, r, c, max(1, int(m.RowShape().Steps(uint64(columns)))))
	defer h.Release()
	h.Sum(x, rows, max(0, columns-1)) // must leave no trace
	if got := h.Sum(x, rows, columns); got != want {
		t.Fatalf("modulo %d, got %d, want %d", q, got, want)
	}
}

func TestRowHalver(t *testing.T) {
	onRunHalvers(t, func(t *testing.T, isa ISA) {
		if !NewModulusOn(isa, 3).HalvesRows() {
			t.Skip("needs GFNI")
		}
		rapid.Check(t, func(t *rapid.T) {
			q := rapid.SampledFrom(rowModuli).Draw(t, "q")
			drawn := draw.Residues(t, 3, q-1)
			checkRowHalver(t, NewModulusOn(isa, q), drawn[0], drawn[1]+1, drawn[2]+1, draw.Length(t, 200), draw.Length(t, 1000))
		})

		// The widest rectangle and the narrowest, for more than one call. With c = 1, a
		// column is all zeros or all ones. Modulo 2^k - 1, most columns from q-1 are ones.
		for _, q := range rowModuli[4:] {
			m := NewModulusOn(isa, q)
			shape := m.RowShape()
			for _, r := range []uint64{0, q - 1, q / 3} {
				checkRowHalver(t, m, r, 1, q-1, 300, int(shape.MostSteps*shape.StepColumns))
				checkRowHalver(t, m, r, q/2, q-2, 12000, 20)
			}
		}
	})
}

func TestMulSmall(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := rapid.SampledFrom(append(rowModuli, smallPowLimit-1)).Draw(t, "q")
		x := draw.Residues(t, 2, q)
		if got := NewModulus(q).MulSmall(x[0], x[1]); got != x[0]*x[1]%q {
			t.Fatalf("got %d", got)
		}
	})
}
