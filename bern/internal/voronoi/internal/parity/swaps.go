package parity

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// A swapLoop is the RowLoop of AVX2, which transposes by swapping fields of bits.
//
// The parities of a row are the binary digits of -x/q as a 2-adic integer. A step takes 32
// of them, as x times the next 32 digits of -1/q, plus the carry from the step before.
//
// A block has 64 rows, of which v + 8·lane is in that half word of vector v. A shuffle gathers
// byte k of four lanes in half word k. Three rounds of swaps then exchange the number of
// the vector with that of the bit in a byte. So half word k of vector u is column 8k + u of
// 32 rows: the first 32 in the lower half of the vector, and the others in the upper.
//
// A column times its weight is below 2^60, and a step adds 16 of those in each word.
//
// For CentredOdds, each column is added modulo 2 to the one before. A row is turned by
// complementing its parities in the odd columns.
type swapLoop struct {
	m       modulus
	rule    RowRule
	buffer  []uint64
	state   *swapState   // at the start of the buffer, which is aligned
	records []swapRecord // after it, one for each step

	acrossBlock kernel.Multiplier // c^64
	downBlock   kernel.Multiplier // 2^64
}

const (
	swapRows      = 64
	swapVectors   = 8 // in a block
	swapStepTerms = 32
	mostSwapSteps = 96
)

// A swapRecord is what a step needs in every block.
type swapRecord struct {
	weights [swapVectors]halfWords // each r^j, in the places of its column
	digits  halfWords              // of -1/q, in the first lane
}

func (record *swapRecord) set(column int, weight uint64) {
	vector := &record.weights[column%swapVectors]
	k := column / swapVectors
	vector[k], vector[4+k] = uint32(weight), uint32(weight)
}

// A swapState has the rows of a block.
type swapState struct {
	starts      [swapVectors]halfWords    // c^i
	x           [swapVectors][2][4]uint64 // the even lanes, and the odd
	carries     [swapVectors][2][4]uint64
	lows, highs [4]uint64 // sums of the halves of words

	// These are columns, for CentredOdds. The latest is in the first place of each half of its vector.
	turned, latest halfWords
}

// noBytes makes a shuffle clear a half word.
const noBytes = 0x80808080

// swapConstants are the fixed operands of the assembly.
var swapConstants = struct {
	masks       [3]halfWords // the low halves of the fields of 2, 4 and 8 bits
	gather      halfWords
	toLowHalves halfWords
	rowNumbers  [swapVectors]halfWords
	lowBytes    halfWords // gathers those of four lanes
}{
	masks: [3]halfWords{inAllHalfWords(0x55555555), inAllHalfWords(0x33333333), inAllHalfWords(0x0f0f0f0f)},
	gather: halfWords{
		0x0c040800, 0x0d050901, 0x0e060a02, 0x0f070b03, // the lanes come as 0, 2, 1, 3
		0x0c040800, 0x0d050901, 0x0e060a02, 0x0f070b03,
	},
	toLowHalves: halfWords{0x07060504, noBytes, 0x0f0e0d0c, noBytes, 0x07060504, noBytes, 0x0f0e0d0c, noBytes},
	rowNumbers: func() (numbers [swapVectors]halfWords) {
		for i := range swapRows {
			numbers[i%swapVectors][i/swapVectors] = uint32(i)
		}
		return numbers
	}(),
	lowBytes: inAllHalfWords(0x0c080400),
}

// reset is RowLoop.Reset.
func (l *swapLoop) reset(q *kernel.Modulus, rule RowRule, r, c uint64, steps int) {
	l.rule = rule
	l.m.set(q)
	m := &l.m
	const (
		stateWords  = int(unsafe.Sizeof(swapState{}) / 8)
		recordWords = int(unsafe.Sizeof(swapRecord{}) / 8)
	)
	l.buffer = scratch.Get(stateWords + steps*recordWords)
	l.state = (*swapState)(unsafe.Pointer(&l.buffer[0]))
	l.records = unsafe.Slice((*swapRecord)(unsafe.Pointer(&l.buffer[stateWords])), steps)

	var powers [swapRows]uint64
	l.acrossBlock = m.Multiplier(m.firstPowers(powers[:], c))
	twoTo32 := m.Reduce(1 << 32)
	l.downBlock = m.Multiplier(m.MulSmall(twoTo32, twoTo32))
	for i, power := range &powers {
		l.state.starts[i%swapVectors][i/swapVectors] = uint32(power)
	}

	acrossStep := m.firstPowers(powers[:swapStepTerms], r)
	for j, power := range powers[:swapStepTerms] {
		l.records[0].set(j, power)
	}
	swapWeightsAsm(m, &l.records[0].weights[0][0], acrossStep, m.halfWordQuotient(acrossStep), steps)

	negInverse := -WordInverse(m.q)
	x := uint64(1)
	for i := range l.records {
		l.records[i].digits[0] = uint32(x * negInverse)
		x = m.halved(x, negInverse, swapStepTerms)
	}
}

// sum is RowLoop.Sum, for a rectangle that is not empty.
func (l *swapLoop) sum(x uint64, rows, columns int) uint64 {
	m := &l.m

	// For the time of this call, the columns past the end weigh nothing.
	wholeSteps := (columns - 1) / swapStepTerms
	last := &l.records[wholeSteps]
	saved := *last
	for j := columns - wholeSteps*swapStepTerms; j < swapStepTerms; j++ {
		last.set(j, 0)
	}

	var sum uint64
	weight := uint64(1)
	for left := rows; left > 0; left -= swapRows {
		l.sumBlock(x, left, wholeSteps+1)
		sum = m.Add(sum, m.MulSmall(weight, l.blockSum()))
		x = m.MulBy(l.acrossBlock, x)
		weight = m.MulBy(l.downBlock, weight)
	}
	*last = saved
	return sum
}

// sumBlock sets the sums to those of the block that starts at x, when so many rows are left.
func (l *swapLoop) sumBlock(x uint64, rows, steps int) {
	m := &l.m
	state, records, constants := &l.state.starts[0][0], &l.records[0].weights[0][0], &swapConstants.masks[0][0]
	if l.rule.Counted != CentredOdds {
		sumSwappedAsm(m, state, records, constants, x, m.halfWordQuotient(x), rows, steps)
		return
	}

	turned := l.rule.turned() &^ (math.MaxUint64 << rows)
	low, high := uint32(turned), uint32(turned>>32)
	l.state.turned = halfWords{low, low, low, low, high, high, high, high}
	sumCentredSwappedAsm(m, state, records, constants, x, m.halfWordQuotient(x), rows, steps)
}

// blockSum returns the sum of the last block. Words 2 and 3 have the rows from 32 on.
func (l *swapLoop) blockSum() uint64 {
	lows, highs := &l.state.lows, &l.state.highs
	middle := highs[0] + highs[1] + lows[2] + lows[3]
	lo, carry := bits.Add64(lows[0]+lows[1], middle<<32, 0)
	hi := highs[2] + highs[3] + middle>>32 + carry
	return l.m.ReduceWide(l.m.Reduce(hi), lo)
}
