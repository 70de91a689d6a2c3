package kernel

import (
	"math/bits"

	"github.com/residue/residue/internal/scratch"
)

// An affineHalver is the RowHalver of AVX-512, which transposes by the affine maps of GFNI.
// It takes half the instructions of a byteHalver for a term.
//
// Eight rows i make a block, one in each word of a vector. A step finds about 50 parities
// of each, as a byteHalver does. Transposed, the eight bits of a column j are a byte,
// which is just their sum with the weights 2^i. Dot products of bytes then multiply
// the columns by r^j, one signed byte of those weights at a time.
//
// The parities of a step are the top t bits of a limb, where 2^t·q² <= 2^104. By the
// argument for a byteHalver, they are then exact.
type affineHalver struct {
	m         *Modulus
	stepTerms int
	rowStarts [ifmaLanes]Factor // c^i
	leaps     [4]uint64         // c^8 and 2^8, each with its quotient for IFMA

	// The records of the steps. Two of zeros come first.
	weights, fractions []uint64
}

const (
	affineRows = ifmaLanes
	// With so many steps, the sums keep to the bounds of a byteHalver: a step adds less
	// than a group does.
	mostAffineSteps = 112
)

const (
	weightWords   = 4 * ifmaLanes // of a step: a vector for each byte of the weights
	fractionWords = 4             // of a step: the two limbs of Y, each twice
	zeroRecords   = 2
)

// A rowState is what the assembly carries from block to block, for each row.
type rowState struct {
	starts, weights [ifmaLanes]uint64
	excess          [ifmaLanes]int64 // the number of the row, less the number of rows
	sums            limbSums
}

// affineStepTerms returns the number of columns in a step.
func (m *Modulus) affineStepTerms() int { return min(LimbBits, 2*(LimbBits-bits.Len64(m.q))) }

// rowTranspose puts byte k of word i in byte 7-i of word k. There the instruction that
// multiplies by a matrix of bits takes it for row i.
var rowTranspose = func() (places [8 * ifmaLanes]byte) {
	for i := range places {
		places[i] = byteTranspose[i^7]
	}
	return places
}()

// reset is RowHalver.Reset.
func (h *affineHalver) reset(m *Modulus, r, c uint64, steps int) {
	h.m = m
	h.stepTerms = m.affineStepTerms()

	power := uint64(1)
	for i := range h.rowStarts {
		h.rowStarts[i] = m.Factor(power)
		power = m.MulSmall(power, c)
	}
	h.leaps = m.leaps(power, m.Reduce(1<<affineRows))

	records := zeroRecords + steps
	buffer := scratch.Get(records * (weightWords + fractionWords))
	h.weights, h.fractions = buffer[:records*weightWords], buffer[records*weightWords:]
	clear(h.weights[:zeroRecords*weightWords])
	h.setRecords(r, steps)
}

func (h *affineHalver) setRecords(r uint64, steps int) {
	m := h.m

	// The weights start at the place of the first parity, and are zero outside the limb.
	var powers [4 * Lanes]uint64
	m.firstPowers(powers[:], r)
	var seeds [8 * ifmaLanes]uint64
	for j, power := range powers[:h.stepTerms] {
		seeds[byteTranspose[LimbBits-h.stepTerms+j]] = power
	}

	// The offset makes up for the 128 that each byte loses. Up to FourPlanesLimit, a weight
	// with its offset is at most q, and so fits three bytes.
	offset := uint64(0x808080)
	if m.q > FourPlanesLimit {
		offset = 0x80808080
	}

	inverse := m.negativeInverse()
	z := m.Reduce(1 << (2*LimbBits - h.stepTerms))
	halving := m.halved(1, inverse[0], h.stepTerms)
	weights, fractions := &h.weights[zeroRecords*weightWords], &h.fractions[zeroRecords*fractionWords]
	rowRecordsAsm(m, weights, fractions, &seeds[0], &inverse[0], z, halving, powers[h.stepTerms], m.Reduce(offset), steps)
}

// sum is RowHalver.Sum, for a rectangle that is not empty.
func (h *affineHalver) sum(x uint64, rows, columns int) uint64 {
	m := h.m

	// The assembly takes a positive, even number of whole steps, and then the last.
	// Records of zeros make up that number.
	whole := (columns - 1) / h.stepTerms
	steps := max(2, whole+whole%2)
	first := zeroRecords + whole - steps
	weights := h.weights[first*weightWords : (zeroRecords+whole+1)*weightWords : len(h.weights)]
	fractions := h.fractions[first*fractionWords:]
	lastTerms := uint64(1)<<(LimbBits-h.stepTerms+columns-whole*h.stepTerms) - 1

	var state rowState
	for i, start := range h.rowStarts {
		state.starts[i] = m.MulFactor(start, x)
		state.weights[i] = 1
		state.excess[i] = int64(i - rows)
	}

	var sum uint64
	callBlocks := 2 * callGroups / (steps + 1)
	for left := (rows + affineRows - 1) / affineRows; left > 0; left -= callBlocks {
		blocks := min(left, callBlocks)
		if m.q > FourPlanesLimit {
			sumRows4Asm(m, &state.starts[0], &weights[0], &fractions[0], &rowTranspose[0], &h.leaps[0], m.bias(), lastTerms, steps, blocks)
		} else {
			sumRows3Asm(m, &state.starts[0], &weights[0], &fractions[0], &rowTranspose[0], &h.leaps[0], m.bias(), lastTerms, steps, blocks)
		}
		sum = m.Add(sum, state.sums.take(m))
	}
	return sum
}
