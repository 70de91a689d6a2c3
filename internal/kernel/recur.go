package kernel

import (
	"math/bits"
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

// RecurOnSquare adds to each x[i], in turn, the sum of x[k]·x[i-k] over 0 < k < i, and then
// halves it. It leaves x[0] alone. q is odd. Each product occurs twice, and is taken once.
func (m *Modulus) RecurOnSquare(x []uint64) {
	q, fitsWord := m.q, m.sumWords(len(x)/2) == 1
	for i := 1; i < len(x); i++ {
		s0, s1, s2 := halve(x[i], q), uint64(0), uint64(0)
		if i%2 == 0 {
			hi, lo := bits.Mul64(x[i/2], halve(x[i/2], q))
			s0, s1 = bits.Add64(s0, lo, 0)
			s1 += hi
		}
		// The newest term comes last, so that the rest need not wait for it.
		lower, upper := x[1:(i+1)/2], x[i/2+1:i]
		if fitsWord {
			for k, c := range upper {
				s0 += c * lower[len(lower)-1-k]
			}
			x[i] = m.reduceWord(s0)
			continue
		}
		for k, c := range upper {
			hi, lo := bits.Mul64(c, lower[len(lower)-1-k])
			var carry uint64
			s0, carry = bits.Add64(s0, lo, 0)
			s1, carry = bits.Add64(s1, hi, carry)
			s2, _ = bits.Add64(s2, 0, carry)
		}
		x[i] = m.reduceSum(s0, s1, s2)
	}
}
