package kernel

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
)

// A sum of products is the inner loop of schoolbook products and of products of matrices.
// The assembly advances a few neighbouring sums together, in one of two ways.

// mostSummedTerms bounds the weights that are kept on the stack.
const mostSummedTerms = 64

// sumsExactly reports whether the assembly finds the sums over Z, and reduces each once.
func (m *Modulus) sumsExactly() bool { return m.version.isNarrow() }

// sumsReduced reports whether the assembly reduces each product, by a prepared weight.
func (m *Modulus) sumsReduced() bool {
	return m.version == avx512WideVersion || m.version == avx512GoldilocksVersion
}

// summedTogether returns the number of sums in a call of addSums.
func (m *Modulus) summedTogether() int {
	if m.sumsExactly() {
		return Lanes
	}
	return isa.IFMALanes
}

// weights are the multipliers of addSums: up to limb.MaxColumnTerms residues if it sums
// exactly, and otherwise a result of prepareWeights.
type weights []uint64

// prepareWeights lays out up to mostSummedTerms residues in room, like Multipliers.
func (m *Modulus) prepareWeights(room *[2 * mostSummedTerms]uint64, x []uint64) weights {
	copy(room[:mostSummedTerms][:len(x)], x)
	wholeRows := (len(x) + Lanes - 1) &^ (Lanes - 1)
	m.Prepare(room[:], room[:wholeRows])
	return room[:]
}

// addSums adds w[j]·x[i + j·stride] to sums[i], for i < summedTogether and j < terms.
func (m *Modulus) addSums(sums, x *uint64, stride int, w *uint64, terms int) {
	switch {
	case m.multipliesHalves():
		smallSumsAsm(m, sums, x, w, stride, terms)
	case m.sumsExactly():
		lowBias, highBias := limb.Biases(m.set, terms)
		exactSumsAsm(m, sums, x, w, stride, terms, lowBias, highBias)
	default:
		reducedSumsAsm(m, sums, x, w, mostSummedTerms, stride, terms)
	}
}

// AddCombination adds to each sums[i] the sum of c[j]·x[i + j·stride], for stride >= 0.
// Only whole rows of sums run on a vector kernel.
func (m *Modulus) AddCombination(sums, x []uint64, stride int, c []uint64) {
	if len(c) == 0 || len(sums) == 0 {
		return
	}
	if stride < 0 || len(x) < (len(c)-1)*stride+len(sums) {
		panic("kernel: the terms of a combination do not fit its rows")
	}

	done := 0
	if m.sumsExactly() || m.sumsReduced() {
		done = len(sums) &^ (Lanes - 1)
		m.addVectorCombination(sums[:done], x, stride, c)
	}
	if done == len(sums) {
		return
	}
	rest := sums[done:]
	for j, weight := range c {
		m.ScaleAdd(rest, x[done+j*stride:][:len(rest)], weight, rest)
	}
}

// addVectorCombination is AddCombination on whole rows.
func (m *Modulus) addVectorCombination(sums, x []uint64, stride int, c []uint64) {
	var room [2 * mostSummedTerms]uint64
	most := limb.MaxColumnTerms
	if m.sumsReduced() {
		most = mostSummedTerms
	}
	for first := 0; first < len(c); first += most {
		terms := min(most, len(c)-first)
		w := weights(c[first:][:terms])
		if m.sumsReduced() {
			w = m.prepareWeights(&room, w)
		}
		for i := 0; i < len(sums); i += m.summedTogether() {
			m.addSums(&sums[i], &x[i+first*stride], stride, &w[0], terms)
		}
	}
}
