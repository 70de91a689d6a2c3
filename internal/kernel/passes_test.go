package kernel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/draw"
)

// eachVectorUnit checks a property for the edgeModuli that run on assembly.
func eachVectorUnit(t *testing.T, property func(t *rapid.T, m *Modulus, q draw.Plain)) {
	for _, isa := range Available() {
		t.Run(isa.String(), rapid.MakeCheck(func(t *rapid.T) {
			for _, q := range edgeModuli {
				whole := NewModulusOn(isa, q)
				for _, m := range []*Modulus{whole, whole.Packed()} {
					if m != nil && m.isa != Generic {
						property(t, m, draw.Plain(q))
					}
				}
			}
		}))
	}
}

// alignedWords returns n words that start on a line of the cache.
func alignedWords(n int) []uint64 {
	words := make([]uint64, n+Lanes)
	for !(Strip{Words: words}).isAligned() {
		words = words[1:]
	}
	return words[:n]
}

// A strip with four lines is one pass at the top, and one with sixteen has another below.
// That one has routines of its own if the matrix is far.
func TestForwardStrip(t *testing.T) {
	eachVectorUnit(t, func(t *rapid.T, m *Modulus, q draw.Plain) {
		levels := rapid.IntRange(2, 4).Draw(t, "levels")
		width := Lanes << rapid.IntRange(0, 1).Draw(t, "doublings")
		got := draw.Residues(t, width<<levels*m.Packing(), m.q)
		want := slices.Clone(got)
		node := rapid.IntRange(0, 1).Draw(t, "node")
		w := draw.Residues(t, 4*Lanes, m.q)
		w[0] = 1

		onLanes(m, got, func(a []uint64) {
			b := &Block{Dst: a, Src: a, Twiddles: make(Factors, 2*len(w)/m.Packing()), Node: node, Top: true}
			m.Prepare(b.Twiddles, w)
			dst := Strip{Words: alignedWords(len(a)), Stride: width, Width: width, Far: rapid.Bool().Draw(t, "far")}
			m.ForwardStrip(dst, b, 1<<levels)
			copy(a, dst.Words)
		})
		slowLevels(want, w, node, levels, false, q)
		if !slices.Equal(lazyFormOf(m, false).residues(t, got, q), want) {
			t.Fatalf("wrong results of %d levels modulo %d, on unit %d", levels, m.q, m.unit)
		}
	})
}
