package parity

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

// An affineLoop is the RowLoop of AVX-512, which transposes by the affine maps of GFNI.
// It takes half the instructions of a byteLoop for a term.
//
// Eight rows i make a block, one in each word of a vector. A step finds about 50 parities
// of each, as a byteLoop does. Transposed, the eight bits of a column j are a byte,
// which is just their sum with the weights 2^i. Dot products of bytes then multiply
// the columns by r^j, one signed byte of those weights at a time.
//
// The parities of a step are the top t bits of a limb, where 2^t·q² <= 2^104. By the
// argument for a byteLoop, they are then exact. For CentredOdds so is the bit below them, which
// must lie in the limb too.
type affineLoop struct {
	m           modulus
	rule        RowRule
	stepTerms   int
	rowStarts   [isa.IFMALanes]kernel.Multiplier // c^i
	blockRatios [4]uint64                        // c^8 and 2^8, each with its quotient for IFMA

	// The records of the steps. Two of zeros come first.
	weights, fractions []uint64
}

const (
	affineRows = isa.IFMALanes
	// A step adds eight columns to a word, each below 2^8, by weights of at most 0x80808080 in
	// size. With so many steps, the sum of a block is below 2^49 in size, and so below the bias.
	mostAffineSteps = 112
)

const (
	weightWords   = 4 * isa.IFMALanes // of a step: a vector for each byte of the weights
	fractionWords = 4                 // of a step: the two limbs of Y, each twice
	zeroRecords   = 2
)

// A rowState is what the assembly carries from block to block, for each row.
type rowState struct {
	starts, weights [isa.IFMALanes]uint64
	excess          [isa.IFMALanes]int64 // the number of the row, less the number of rows
	sums            limbSums
	turned          [isa.IFMALanes]uint64 // all ones, or zero
}

// affineStepTerms returns the number of columns in a step, modulo q.
func affineStepTerms(q uint64, counted Counted) int {
	room := limb.Bits
	if counted == CentredOdds {
		room--
	}
	return min(room, 2*(limb.Bits-bits.Len64(q)))
}

// rowTranspose puts byte k of word i in byte 7-i of word k. There the instruction that
// multiplies by a matrix of bits takes it for row i.
var rowTranspose = func() (places [8 * isa.IFMALanes]byte) {
	for i := range places {
		places[i] = byteTranspose[i^7]
	}
	return places
}()

// reset is RowLoop.Reset.
func (l *affineLoop) reset(q *kernel.Modulus, rule RowRule, r, c uint64, steps int) {
	l.m.set(q)
	m := &l.m
	l.rule = rule
	l.stepTerms = affineStepTerms(m.q, rule.Counted)

	power := uint64(1)
	for i := range l.rowStarts {
		l.rowStarts[i] = m.Multiplier(power)
		power = m.MulSmall(power, c)
	}
	l.blockRatios = m.blockRatios(power, m.Reduce(1<<affineRows))

	records := zeroRecords + steps
	buffer := scratch.Get(records * (weightWords + fractionWords))
	l.weights, l.fractions = buffer[:records*weightWords], buffer[records*weightWords:]
	clear(l.weights[:zeroRecords*weightWords])
	l.setRecords(r, steps)
}

func (l *affineLoop) setRecords(r uint64, steps int) {
	m := &l.m

	// The weights start at the place of the first parity, and are zero outside the limb.
	var powers [4 * kernel.Lanes]uint64
	m.firstPowers(powers[:], r)
	var seeds [8 * isa.IFMALanes]uint64
	for j, power := range powers[:l.stepTerms] {
		seeds[byteTranspose[limb.Bits-l.stepTerms+j]] = power
	}

	// The offset makes up for the 128 that each byte loses. Up to FourPlanesLimit, a weight
	// with its offset is at most q, and so fits three bytes.
	offset := uint64(0x808080)
	if m.q > FourPlanesLimit {
		offset = 0x80808080
	}

	inverse := m.negativeInverse()
	z := m.Reduce(1 << (2*limb.Bits - l.stepTerms))
	halving := m.halved(1, inverse[0], l.stepTerms)
	weights, fractions := &l.weights[zeroRecords*weightWords], &l.fractions[zeroRecords*fractionWords]
	rowRecordsAsm(m, weights, fractions, &seeds[0], &inverse[0], z, halving, powers[l.stepTerms], m.Reduce(offset), steps)
}

// sum is RowLoop.Sum, for a rectangle that is not empty.
func (l *affineLoop) sum(x uint64, rows, columns int) uint64 {
	m := &l.m

	// The assembly takes a positive, even number of whole steps, and then the last.
	// Records of zeros make up that number.
	whole := (columns - 1) / l.stepTerms
	steps := max(2, whole+whole%2)
	first := zeroRecords + whole - steps
	weights := l.weights[first*weightWords : (zeroRecords+whole+1)*weightWords : len(l.weights)]
	fractions := l.fractions[first*fractionWords:]
	lastTerms := uint64(1)<<(limb.Bits-l.stepTerms+columns-whole*l.stepTerms) - 1

	var state rowState
	for i, start := range l.rowStarts {
		state.starts[i] = m.MulBy(start, x)
		state.weights[i] = 1
		state.excess[i] = int64(i - rows)
		state.turned[i] = -(l.rule.turned() >> i & 1)
	}

	var sum uint64
	callBlocks := 2 * callGroups / (steps + 1)
	for left := (rows + affineRows - 1) / affineRows; left > 0; left -= callBlocks {
		blocks := min(left, callBlocks)
		starts, transpose, ratios := &state.starts[0], &rowTranspose[0], &l.blockRatios[0]
		switch fourBytes, centred := m.q > FourPlanesLimit, l.rule.Counted == CentredOdds; {
		case centred && fourBytes:
			sumCentredRows4Asm(m, starts, &weights[0], &fractions[0], transpose, ratios, m.bias(), lastTerms, steps, blocks)
		case centred:
			sumCentredRows3Asm(m, starts, &weights[0], &fractions[0], transpose, ratios, m.bias(), lastTerms, steps, blocks)
		case fourBytes:
			sumRows4Asm(m, starts, &weights[0], &fractions[0], transpose, ratios, m.bias(), lastTerms, steps, blocks)
		default:
			sumRows3Asm(m, starts, &weights[0], &fractions[0], transpose, ratios, m.bias(), lastTerms, steps, blocks)
		}
		sum = m.Add(sum, state.sums.take(m))
	}
	return sum
}
