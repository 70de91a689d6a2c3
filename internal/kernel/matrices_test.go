package kernel

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
)

func TestMatrices(t *testing.T) {
	eachNarrowVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		if m.q < 1<<49 {
			return
		}
		points := rapid.IntRange(1, 2).Draw(t, "points")
		terms, outputs := rapid.IntRange(1, MostMatrixTerms).Draw(t, "terms"), rapid.IntRange(1, Lanes+3).Draw(t, "outputs")
		words, stride := points*Lanes, (points+1)*Lanes
		a := m.NewMatrices(points, terms, outputs)

		entries := edgeResidues(t, 2*terms*words, m.q)
		line := func(term, first int) []uint64 { return entries[(first/Lanes*terms+term)*words:][:words] }
		entry := func(term, output, point int) uint64 { return line(term, output)[point*Lanes+output%Lanes] }
		for first := 0; first < outputs; first += Lanes {
			a.Set(first, func(term int) []uint64 { return line(term, first) })
		}

		x := edgeResidues(t, a.Lines()*stride, m.q)
		got := append([]uint64(nil), x...)
		a.Apply(got, stride)
		for o := range outputs {
			for i := range stride {
				want := x[o*stride+i] // between the lines
				if i < words {
					want = 0
					for k := range terms {
						want = q.Add(want, q.Mul(x[k*stride+i], entry(k, o, i/Lanes)))
					}
				}
				if got[o*stride+i] != want {
					t.Fatalf("modulo %d, word %d of output %d is %d, want %d", m.q, i, o, got[o*stride+i], want)
				}
			}
		}
	})
}

func TestTranspose(t *testing.T) {
	eachNarrowVersion(t, func(t *rapid.T, m *Modulus, _ testkit.Plain) {
		side := rapid.SampledFrom([]int{0, 3, TransposeSide, 2 * TransposeSide, 5 * TransposeSide})
		lines, columns := side.Draw(t, "lines"), side.Draw(t, "columns")
		src, dst := testkit.Residues(t, lines*columns, 0), make([]uint64, lines*columns)
		m.Transpose(dst, src, lines, columns)
		for at, word := range src {
			if i, j := at/columns, at%columns; dst[j*lines+i] != word {
				t.Fatalf("entry %d, %d of %d by %d is wrong", i, j, lines, columns)
			}
		}
	})
}
