package kernel

import (
	"math/bits"

	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

// A sum of products is the inner loop of schoolbook products and of products of matrices. The
// assembly finds a row of neighbouring sums over Z, and reduces each once. It takes the weights as
// they are modulo a narrow q, or split into pieces modulo any q from 2^31 on; see asmgen/split.go.

const (
	// mostSplitTerms bounds the terms of a sum with split weights.
	mostSplitTerms = 64
	// leastSplitSums is the fewest sums that repay the splitting modulo a narrow q.
	leastSplitSums = 3 * Lanes
)

// pieceBits has the length of a piece, by the number of pieces.
var pieceBits = [...]uint{2: 25, 3: 22}

// pieces returns the number of pieces in a split weight.
func (m *Modulus) pieces() int {
	if m.q < VectorLimit {
		return 2
	}
	return 3
}

// setHalves sets the constants for sums on half words, if they serve m.
func (m *Modulus) setHalves(choice versions) {
	unitBit := uint(bits.Len64(m.q) - 6)
	switch {
	case m.q < packedLimit:
		m.halvesVersion, unitBit = choice.wide, halfBits
	case m.q >= VectorLimit:
		m.halvesVersion = choice.wide
	case m.version == avx2Version:
		m.halvesVersion = avx2WideVersion
	}
	m.unitShift = uint64(unitBit - uint(m.pieces()-1)*pieceBits[m.pieces()])
	m.unitOverQ = float64(uint64(1)<<unitBit) / float64(m.q)
}

// IsSmall reports whether residues are half words, whose products are summed at twice the speed.
func (m *Modulus) IsSmall() bool { return m.q < packedLimit && m.halvesVersion != noVersion }

// sumsOnVectors reports whether addSums serves m.
func (m *Modulus) sumsOnVectors() bool { return m.version.isNarrow() || m.halvesVersion != noVersion }

// weights are the multipliers of addSums.
type weights struct {
	words  []uint64
	pieces int // the words of each, which is 1 unless they are split
}

// splits reports whether the weights of so many sums are split.
func (m *Modulus) splits(sums int) bool {
	return m.halvesVersion != noVersion && m.q >= packedLimit && (sums >= leastSplitSums || m.q >= VectorLimit)
}

// weightWords returns the room that weigh needs.
func (m *Modulus) weightWords(terms, sums int) int {
	if !m.splits(sums) {
		return 0
	}
	return terms * m.pieces()
}

// weigh returns the residues c as weights. If it is given room, it splits them into that.
func (m *Modulus) weigh(room, c []uint64) weights {
	if len(room) == 0 {
		return weights{c, 1}
	}
	q, twoTo32 := m.q, m.Multiplier(m.Reduce(1<<halfBits))
	if m.pieces() == 2 {
		const mask = 1<<25 - 1
		for j, w := range c {
			shifted, to := twoTo32.times(w, q), (*[2]uint64)(room[2*j:])
			to[0] = w&mask | shifted&mask<<halfBits
			to[1] = w>>25 | shifted>>25<<halfBits
		}
		return weights{room, 2}
	}
	const mask = 1<<22 - 1
	for j, w := range c {
		shifted, to := twoTo32.times(w, q), (*[3]uint64)(room[3*j:])
		to[0] = w&mask | shifted&mask<<halfBits
		to[1] = w>>22&mask | shifted>>22&mask<<halfBits
		to[2] = w>>44 | shifted>>44<<halfBits
	}
	return weights{room, 3}
}

// addSums adds w[first + j]·x[at + i + j·stride] to sums[i], for j < end - first. The sums are whole rows.
// It goes upwards, and reads the terms of a row before it writes that.
func (m *Modulus) addSums(sums, x []uint64, at, stride int, w weights, first, end int) {
	most := mostSplitTerms
	if w.pieces == 1 {
		most = limb.MaxColumnTerms
	}
	for ; first < end; first, at = first+most, at+most*stride {
		terms := min(most, end-first)
		y := &w.words[first*w.pieces : end*w.pieces][0]
		_, _ = x[at+min(0, (terms-1)*stride)], x[at+max(0, (terms-1)*stride)+len(sums)-1]
		for i, step := 0, perCall(terms); i < len(sums); i += step {
			switch n := min(step, len(sums)-i); {
			case w.pieces == 3:
				threePieceSumsAsm(m.halvesVersion, m, &sums[i], &x[at+i], y, stride, terms, n)
			case w.pieces == 2:
				twoPieceSumsAsm(m.halvesVersion, m, &sums[i], &x[at+i], y, stride, terms, n)
			case m.IsSmall():
				smallSumsAsm(m.halvesVersion, m, &sums[i], &x[at+i], y, stride, terms, n)
			default:
				lowBias, highBias := limb.Biases(m.set, terms)
				exactSumsAsm(m, &sums[i], &x[at+i], y, stride, terms, n, lowBias, highBias)
			}
		}
	}
}

// AddCombination adds to each sums[i] the sum of c[j]·x[i + j·stride], for stride >= 0.
// It is fastest if x reaches as far as it would for whole rows of sums.
func (m *Modulus) AddCombination(sums, x []uint64, stride int, c []uint64) {
	if len(c) == 0 || len(sums) == 0 {
		return
	}
	if stride < 0 || len(x) < (len(c)-1)*stride+len(sums) {
		panic("kernel: the terms of a combination do not fit its rows")
	}

	whole := len(sums) &^ (Lanes - 1)
	if !m.repaysVectors(len(sums), len(c)) {
		m.addColumnSums(sums, x, stride, c)
		return
	}
	var room []uint64
	if m.splits(len(sums)) {
		room = scratch.Get(len(c) * m.pieces())
		defer scratch.Put(room)
	}
	w := m.weigh(room, c)
	if whole > 0 {
		m.addSums(sums[:whole], x, 0, stride, w, 0, len(c))
	}
	switch rest := sums[whole:]; {
	case len(rest) > 2 && (len(c)-1)*stride+whole+Lanes <= len(x):
		m.addPartialRow(rest, x, whole, stride, w, 0, len(c))
	case len(rest) > 0:
		m.addColumnSums(rest, x[whole:], stride, c)
	}
}

// addPartialRow is addSums for less than a row of sums. It reads x as for a whole row.
func (m *Modulus) addPartialRow(sums, x []uint64, at, stride int, w weights, first, end int) {
	var row [Lanes]uint64
	copy(row[:], sums)
	m.addSums(row[:], x, at, stride, w, first, end)
	copy(sums, row[:])
}

// addColumnSums is AddCombination, a sum at a time.
func (m *Modulus) addColumnSums(sums, x []uint64, stride int, c []uint64) {
	if m.sumWords(len(c)) == 1 {
		for i, sum := range sums {
			for j, weight := range c {
				sum += weight * x[i+j*stride]
			}
			sums[i] = m.reduceWord(sum)
		}
		return
	}
	for i, s0 := range sums {
		var s1, s2, carry uint64
		for j, weight := range c {
			hi, lo := bits.Mul64(weight, x[i+j*stride])
			s0, carry = bits.Add64(s0, lo, 0)
			s1, carry = bits.Add64(s1, hi, carry)
			s2 += carry
		}
		sums[i] = m.reduceSum(s0, s1, s2)
	}
}
