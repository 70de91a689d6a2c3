package kernel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

// eachVectorVersion checks a property for the edgeModuli that run on assembly.
func eachVectorVersion(t *testing.T, property func(t *rapid.T, m *Modulus, q testkit.Plain)) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			for _, q := range edgeModuli {
				whole := NewModulusOn(set, q)
				for _, m := range []*Modulus{whole, whole.Packed()} {
					if m != nil && m.set != isa.Generic {
						property(t, m, testkit.Plain(q))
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
	eachVectorVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		levels := rapid.IntRange(2, 4).Draw(t, "levels")
		width := Lanes << rapid.IntRange(0, 1).Draw(t, "doublings")
		got := edgeResidues(t, width<<levels*m.Packing(), m.q)
		want := slices.Clone(got)
		node := rapid.IntRange(0, 1).Draw(t, "node")
		w := edgeResidues(t, 4*Lanes, m.q)
		w[0] = 1

		onLanes(m, got, func(a []uint64) {
			b := &Block{Dst: a, Src: a, Twiddles: make(Multipliers, 2*len(w)/m.Packing()), Node: node, Top: true}
			m.Prepare(b.Twiddles, w)
			dst := Strip{Words: alignedWords(len(a)), Stride: width, Width: width, Far: rapid.Bool().Draw(t, "far")}
			m.ForwardStrip(dst, b, 1<<levels)
			copy(a, dst.Words)
		})
		slowLevels(want, w, node, levels, false, q)
		if !slices.Equal(lazyFormOf(m, false).residues(t, got, q), want) {
			t.Fatalf("wrong results of %d levels modulo %d, on version %d", levels, m.q, m.version)
		}
	})
}

// A transformCase is a whole Forward or Inverse, of any shape that has routines of its own.
type transformCase struct {
	Block
	inverse       bool
	lanes, levels int // the levels of words
}

func drawTransform(t *rapid.T, m *Modulus) transformCase {
	random := testkit.Source(t)
	flip := func() bool { return random.IntN(2) == 0 }
	c := transformCase{inverse: flip(), lanes: 1, levels: 5 + random.IntN(4)}
	if m.Packing() == 1 && flip() {
		c.lanes, c.levels = Lanes, 3+random.IntN(3)
	}
	c.Top = c.levels%2 == 1 || flip()
	c.Node = random.IntN(2)
	c.Ahead = random.IntN(2) * Lanes
	return c
}

// forms returns those of the input and the output.
func (c transformCase) forms(m *Modulus) (in, out lazyForm) {
	in, out = lazyForm{count: m.q}, lazyForm{count: m.q}
	switch {
	case c.Top:
	case c.inverse:
		out = lazyFormOf(m, true)
	default:
		in = lazyFormOf(m, false)
	}
	return in, out
}

// run transforms a in place, by way of a destination that has guards around it.
func (c transformCase) run(t *rapid.T, m *Modulus, a []uint64) {
	c.Src = slices.Clone(a)
	write := func(dst []uint64) {
		c.Dst = dst
		if c.inverse {
			m.Inverse(&c.Block, c.lanes)
		} else {
			m.Forward(&c.Block, c.lanes)
		}
		copy(a, dst)
	}
	guarded(t, "the transform", len(a), write, func(i int) uint64 { return a[i] })
}

// edgeTwiddles sometimes has only -1, 0 and 1, which keep values extreme down to the last level.
func edgeTwiddles(t *rapid.T, n int, q uint64) []uint64 {
	if rapid.Bool().Draw(t, "any twiddles") {
		return edgeResidues(t, n, q)
	}
	random := testkit.Source(t)
	w := make([]uint64, n)
	for i := range w {
		w[i] = [...]uint64{q - 1, 0, 1}[random.IntN(3)]
	}
	return w
}

// Extreme values and twiddles make the rare carries and reductions common, in every pass and tail.
func TestEveryShapeOfTransformAtItsEdge(t *testing.T) {
	eachVectorVersion(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		c := drawTransform(t, m)
		levels := c.levels + m.Packing() - 1
		in, out := c.forms(m)
		got, want := in.draw(t, c.lanes<<levels, q)
		w := edgeTwiddles(t, max(1<<levels, Lanes), m.q)
		c.Scale, w[0] = w[0], 1
		c.Twiddles = make(Multipliers, 2*len(w)/m.Packing())
		m.Prepare(c.Twiddles, w)
		onLanes(m, got, func(a []uint64) { c.run(t, m, a) })

		slowLevels(want, w, c.Node, levels, c.inverse, q)
		if c.inverse && c.Top {
			for i := range want {
				want[i] = q.Mul(want[i], c.Scale)
			}
		}
		if !slices.Equal(out.residues(t, got, q), want) {
			t.Fatalf("wrong results of %d levels in %d lanes modulo %d, on version %d", levels, c.lanes, m.q, m.version)
		}
	})
}
