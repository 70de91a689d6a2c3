package kernel

import (
	"math/bits"

	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

// Without vectors, a term of a product is a sum of one, two or three words, which is reduced once.
// For two or three, the weights are first shifted as q is in normal, so that the sum need not be.

// sumWords returns the words of such a sum, of a residue and so many products. If they are two,
// the high one is below normal.
func (m *Modulus) sumWords(terms int) int {
	over, multiple := bits.Mul64(uint64(terms), m.q)
	if over != 0 {
		return 3
	}
	if over, _ = bits.Mul64(multiple, m.q); over != 0 {
		return 2
	}
	return 1
}

// addDots is AddProduct on those sums, or subtracts the product. It finishes each sum before it
// reads the terms of the one below, so f may lie in sums, as in Divide.
func (m *Modulus) addDots(sums, f, g []uint64, lo int, subtract bool) {
	if len(g) <= Lanes {
		var few [Lanes]uint64
		m.addDotsWith(few[:len(g)], sums, f, g, lo, subtract)
		return
	}
	w := scratch.Get(len(g))
	m.addDotsWith(w, sums, f, g, lo, subtract)
	scratch.Put(w)
}

// addDotsWith is addDots, given room for the weights.
func (m *Modulus) addDotsWith(w, sums, f, g []uint64, lo int, subtract bool) {
	words, shift := m.sumWords(min(len(f), len(g))), m.shift&shiftMask
	if words == 1 {
		shift = 0
	}
	for j, c := range g {
		if subtract {
			c = m.q - c
		}
		w[len(w)-1-j] = c << shift
	}

	if !m.onX86 {
		m.dotsGeneric(sums, f, w, lo, words)
		return
	}
	most := perCall(min(len(f), len(g)))
	for end := len(sums); end > 0; end -= most {
		start := max(0, end-most)
		switch words {
		case 1:
			dots1Asm(m, &sums[start], end-start, lo+start, &f[0], len(f), &w[0], len(w))
		case 2:
			dots2Asm(m, &sums[start], end-start, lo+start, &f[0], len(f), &w[0], len(w))
		default:
			dots3Asm(m, &sums[start], end-start, lo+start, &f[0], len(f), &w[0], len(w))
		}
	}
}

// dotsGeneric is the loop of addDots. The weights w are the terms of g, last first.
func (m *Modulus) dotsGeneric(sums, f, w []uint64, lo, words int) {
	shift := m.shift & shiftMask
	for i := len(sums) - 1; i >= 0; i-- {
		end := lo + i + 1
		first := max(0, end-len(w))
		x := f[first:min(end, len(f))]
		y := w[first+len(w)-end:][:len(x)]
		if words == 1 {
			sum := sums[i]
			for j := len(x) - 1; j >= 0; j-- {
				sum += x[j] * y[j]
			}
			sums[i] = m.reduceWord(sum)
			continue
		}
		s0, s1, s2 := limb.AddDot(sums[i]<<shift, 0, x, y)
		if words == 3 {
			_, s1 = m.divide(s2, s1)
		}
		_, s0 = m.divide(s1, s0)
		sums[i] = s0 >> shift
	}
}
