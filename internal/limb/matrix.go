package limb

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/scratch"
)

const (
	// MaxTerms bounds the integers in a Matrix: 2^11 limbs and a carry fit a word.
	MaxTerms = 1 << 11
	// MatrixLanes is the number of combinations that the assembly makes at once.
	MatrixLanes = 16
	// limbGroup is the number of limbs that IFMA sums at once. Doubles take one.
	limbGroup = 6
)

// A Matrix is a list of natural numbers prepared for many linear combinations.
type Matrix struct {
	set          isa.Set // Generic if the multipliers are longer than limbs
	terms, words int
	groups       int      // of limbs
	limbs        []uint64 // [group][term][limb of the group], or in plain Go [word][term]
}

// NewMatrix prepares natural numbers, given as little-endian words, for
// combinations that fit so many words and whose multipliers are at most largest.
func NewMatrix(set isa.Set, numbers [][]uint64, words int, largest uint64) *Matrix {
	a := &Matrix{terms: len(numbers), words: words}
	if a.terms < 1 || a.terms > MaxTerms || words < 1 {
		panic("limb: matrix size out of range")
	}
	if set != isa.Generic && largest <= limbMask {
		a.set = set
		a.setLimbs(numbers)
	} else {
		a.setWords(numbers)
	}
	return a
}

// setWords lays out the numbers for the generic kernel.
func (a *Matrix) setWords(numbers [][]uint64) {
	a.limbs = make([]uint64, a.words*a.terms)
	for i, number := range numbers {
		for k, word := range number {
			a.limbs[k*a.terms+i] = word
		}
	}
}

func (a *Matrix) onDoubles() bool { return a.set != isa.IFMA }

// group returns the number of limbs that the assembly sums at once.
func (a *Matrix) group() int {
	if a.onDoubles() {
		return 1
	}
	return limbGroup
}

// setLimbs lays out the numbers for a vector kernel.
func (a *Matrix) setLimbs(numbers [][]uint64) {
	group := a.group()
	a.groups = (limbCount(a.words) + group - 1) / group
	a.limbs = make([]uint64, a.groups*a.terms*group)
	unpacked := make([]uint64, a.paddedLimbs())
	for i, number := range numbers {
		clear(unpacked)
		unpack(unpacked, number)
		for g := range a.groups {
			start := (g*a.terms + i) * group
			copy(a.limbs[start:][:group], unpacked[g*group:])
		}
	}
	if a.onDoubles() {
		toDoubles(a.limbs, a.limbs)
	}
}

// paddedLimbs returns the room for the limbs of one number. It has a chunk to
// spare, since pack and unpack take whole chunks.
func (a *Matrix) paddedLimbs() int { return a.groups*a.group() + chunkLimbs }

// Combine sets each dst[j] to the sum of x[i·stride + j]·(number i). The stride
// is a multiple of MatrixLanes, and at least len(dst).
func (a *Matrix) Combine(dst [][]uint64, x []uint64, stride int) {
	if stride%MatrixLanes != 0 || len(dst) > stride || len(x)/a.terms < stride {
		panic("limb: multipliers do not fit the matrix")
	}
	if a.set == isa.Generic {
		a.combineGeneric(dst, x, stride)
		return
	}

	// The assembly makes MatrixLanes sums at once, with their limbs interleaved.
	limbs := scratch.Get(a.paddedLimbs() * MatrixLanes)
	for first := 0; first < len(dst); first += MatrixLanes {
		if a.onDoubles() {
			a.combineDoubles(limbs, x[first:], stride)
		} else {
			combineAsm(&limbs[0], &x[first], stride, &a.limbs[0], a.terms, a.groups)
		}
		end := min(first+MatrixLanes, len(dst))
		for j, sum := range dst[first:end] {
			pack(sum[:a.words], limbs[j:], MatrixLanes)
		}
	}
	scratch.Put(limbs)
}

// combineDoubles sets the interleaved limbs of the first MatrixLanes sums.
func (a *Matrix) combineDoubles(limbs, x []uint64, stride int) {
	multipliers := scratch.Get(a.terms * MatrixLanes)
	for i := range a.terms {
		toDoubles(multipliers[i*MatrixLanes:], x[i*stride:][:MatrixLanes])
	}
	clear(limbs[:MatrixLanes])
	lowBias, highBias := Biases(a.set, a.terms)
	combineDoublesAsm(a.set, &limbs[0], &multipliers[0], &a.limbs[0], MatrixLanes, a.terms, a.groups, lowBias, highBias)
	scratch.Put(multipliers)
}

// combineGeneric is Combine in plain Go.
func (a *Matrix) combineGeneric(dst [][]uint64, x []uint64, stride int) {
	multipliers := scratch.Get(a.terms)
	for j, sum := range dst {
		for i := range multipliers {
			multipliers[i] = x[i*stride+j]
		}
		// Word k of the sum is the low word of column k, plus what is carried into it.
		var s0, s1, s2 uint64
		for k := range a.words {
			s0, s1, s2 = AddDot(s1, s2, multipliers, a.limbs[k*a.terms:])
			sum[k] = s0
		}
	}
	scratch.Put(multipliers)
}
