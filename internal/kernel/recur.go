package kernel

import (
	"slices"

	"github.com/residue/residue/internal/scratch"
)

// Recur adds to each x[i], in turn, the sum of x[i-k]·taps[k-1] over 0 < k <= min(i, len(taps)).
// It then multiplies x[i] by scales[i], if there are scales.
func (m *Modulus) Recur(x, taps, scales []uint64) {
	if len(scales) == 0 {
		m.recurByDivision(x, taps[:min(len(taps), len(x))])
		return
	}
	if len(taps) < Lanes {
		m.recurTermByTerm(x, taps, scales)
		return
	}
	// What the finished rows add to the next one is part of a product.
	for i := 0; i < len(x); i += Lanes {
		row := x[i:min(i+Lanes, len(x))]
		if finished := x[max(0, i-len(taps)):i]; i > 0 {
			m.addShiftedProduct(row, taps, finished, len(finished)-1)
		}
		m.recurTermByTerm(row, taps[:Lanes-1], scales[i:])
	}
}

// recurByDivision is Recur with no scales. Reversed, its result is a quotient of polynomials.
func (m *Modulus) recurByDivision(x, taps []uint64) {
	var few [Lanes]uint64
	g := few[:min(len(taps), Lanes)]
	if len(taps) > Lanes {
		borrowed := scratch.Get(len(taps))
		defer scratch.Put(borrowed)
		g = borrowed
	}
	for k, tap := range taps {
		g[len(g)-1-k] = m.Neg(tap)
	}
	slices.Reverse(x)
	m.quotient(x, g)
	slices.Reverse(x)
}

// recurTermByTerm is Recur with scales, for fewer than Lanes taps.
func (m *Modulus) recurTermByTerm(x, taps, scales []uint64) {
	const smallLimit = 1 << 30 // so that Lanes products fit a word
	if m.q < smallLimit {
		m.recurSmall(x, taps, scales)
		return
	}
	var room [Lanes]uint64
	reversed := room[:len(taps)]
	for k, tap := range taps {
		reversed[len(taps)-1-k] = tap
	}
	for i, term := range x {
		k := min(i, len(taps))
		x[i] = m.Mul(scales[i], m.Dot(term, x[i-k:i], reversed[len(taps)-k:]))
	}
}

// recurSmall is recurTermByTerm where a sum fits a word. Each finished term is added to the
// later sums, so only one product and one reduction lie between a term and the next.
func (m *Modulus) recurSmall(x, taps, scales []uint64) {
	q := m.q
	inverse := m.wordInverse
	for i, sum := range x {
		term := barrett(sum, inverse, q)
		term = sub(barrett(term*scales[i], inverse, q), q, q)
		x[i] = term

		later := x[i+1 : min(i+1+len(taps), len(x))]
		for k, tap := range taps[:len(later)] {
			later[k] += term * tap
		}
	}
}
