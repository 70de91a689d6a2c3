package parity

import (
	"math"
	"unsafe"

	"github.com/residue/residue/internal/scratch"
)

// A swapLoop is the RowLoop of AVX2 and NEON, which transposes by swapping fields of bits.
//
// A step of Montgomery's reduction gives 32 parities of each row, as in a [PlainLoop].
//
// A block has 64 rows, of which v + 8·lane is in that half word of vector v. A shuffle gathers
// byte k of four lanes in half word k. Three rounds of swaps then exchange the number of
// the vector with that of the bit in a byte. So half word k of vector u is column 8k + u of
// 32 rows: the first 32 in the lower half of the vector, and the others in the upper.
//
// A step multiplies vector u by r^(32·step + u). Each product is below 2^60, and eight are
// added in a word. The factor r^(8k) waits until the end.
//
// For CentredOdds, each column is added modulo 2 to the one before. A row is turned by
// complementing its parities in the odd columns.
type swapLoop struct {
	m      Modulus
	rule   RowRule
	r      uint64
	steps  int
	buffer []uint64 // a swapState, and then the eight weights of each step

	acrossBlock, downBlock Ratio // those of the starts, and 2^64
}

const (
	swapRows      = 64
	swapVectors   = 8 // in a block
	swapStepTerms = 32

	halfWordsWords = 4
	swapStateWords = int(unsafe.Sizeof(swapState{}) / 8)
)

// A swapState has the rows of a block.
type swapState struct {
	starts, parities [swapVectors]halfWords // c^i, and those of the next step

	// On AVX2 each step exchanges the middle two of four lanes. So even and odd steps have
	// their own shuffles, and masks of the rows that exist.
	turns [2]struct {
		gather halfWords
		isRow  [swapVectors]halfWords
	}

	// These are for the even k, and for the odd. The lows and the highs are sums of the halves of
	// words in a block. The totals are those of all the blocks, with their weights, over 2^96.
	lows, highs, totals [2][halfWordsWords]uint64

	// These are columns, for CentredOdds. The latest is in the last place of each half of its vector.
	turned, latest halfWords
}

func (l *swapLoop) state() *swapState { return (*swapState)(unsafe.Pointer(&l.buffer[0])) }

// gathers are the shuffles of the even and the odd steps.
var gathers = [2]halfWords{
	{0x0c080400, 0x0d090501, 0x0e0a0602, 0x0f0b0703, 0x0c080400, 0x0d090501, 0x0e0a0602, 0x0f0b0703},
	{0x0c040800, 0x0d050901, 0x0e060a02, 0x0f070b03, 0x0c040800, 0x0d050901, 0x0e060a02, 0x0f070b03},
}

// swapConstants are the fixed operands of the assembly.
var swapConstants = struct {
	masks                     [3]halfWords // the low halves of the fields of 2, 4 and 8 bits
	lowHalves                 halfWords    // of words
	lowBytes                  halfWords    // gathers those of four lanes
	rowNumbers, columnNumbers [swapVectors]halfWords
}{
	masks:         [3]halfWords{inAllHalfWords(0x55555555), inAllHalfWords(0x33333333), inAllHalfWords(0x0f0f0f0f)},
	lowHalves:     halfWords{0: math.MaxUint32, 2: math.MaxUint32, 4: math.MaxUint32, 6: math.MaxUint32},
	lowBytes:      inAllHalfWords(0x0c080400),
	rowNumbers:    placeNumbers(swapRows),
	columnNumbers: placeNumbers(swapStepTerms),
}

// placeNumbers returns v + 8·lane in each half word, modulo a period.
func placeNumbers(period int) (numbers [swapVectors]halfWords) {
	for i := range swapRows {
		numbers[i%swapVectors][i/swapVectors] = uint32(i % period)
	}
	return numbers
}

// reset is RowLoop.Reset.
func (l *swapLoop) reset(q *Modulus, rule RowRule, r, c uint64, steps int) {
	l.m, l.rule, l.r, l.steps = *q, rule, r, steps
	l.buffer = scratch.Get(swapStateWords + (steps+1)*halfWordsWords)
	m, state := &l.m, l.state()
	state.turns[0].gather, state.turns[1].gather = gathers[0], gathers[1]
	state.totals = [2][halfWordsWords]uint64{}

	toOdd, toEven := rule.rowRatios(m, c)
	acrossLane := m.Square(m.Square(m.Ratio(toEven)))
	l.acrossBlock = m.Ratio(powers(m, state.starts[0][:], 1, acrossLane))
	powers(m, state.starts[1][:], toOdd, acrossLane)
	progressionAsm(m, &state.starts[0][0], toEven, m.halfWordQuotient(toEven), swapVectors)
	l.downBlock = m.Square(m.Ratio(m.Reduce(1 << 32)))

	weights := (*[2]halfWords)(unsafe.Pointer(&l.buffer[swapStateWords]))
	byR := m.Ratio(r)
	acrossStep := m.Square(m.Square(m.Square(m.Square(m.Square(byR)))))
	powers(m, weights[0][:], 1, byR)
	powers(m, weights[1][:], m.Times(1, acrossStep), byR)
	acrossTwo := m.Times(1, m.Square(acrossStep))
	progressionAsm(m, &weights[0][0], acrossTwo, m.halfWordQuotient(acrossTwo), steps)
}

// add is RowLoop.Add, for a rectangle that is not empty.
func (l *swapLoop) add(x, weight uint64, rows, columns int) {
	if columns > l.steps*swapStepTerms {
		panic(tooWide)
	}
	for ; rows > 0; rows -= swapRows {
		l.addBlock(x, weight, rows, columns)
		x = l.m.Times(x, l.acrossBlock)
		weight = l.m.Times(weight, l.downBlock)
	}
}

// addBlock takes in the block that starts at x, when so many rows are left.
func (l *swapLoop) addBlock(x, weight uint64, rows, columns int) {
	m, state := &l.m, l.state()
	starts, weights, constants := &state.starts[0][0], &l.buffer[swapStateWords], &swapConstants.masks[0][0]
	quotient := m.halfWordQuotient(x)
	whole := (columns - 1) / swapStepTerms
	last := columns - whole*swapStepTerms
	if l.rule.Counted != CentredOdds {
		sumSwappedAsm(m, starts, weights, constants, x, quotient, weight, rows, whole+1, last)
		return
	}

	const everyByte = 0x0101010101010101
	turned := uint64(l.rule.Turned) * everyByte &^ (math.MaxUint64 << rows)
	low, high := uint32(turned), uint32(turned>>32)
	state.turned = halfWords{low, low, low, low, high, high, high, high}
	if l.rule.Partner != 0 {
		sumPairedSwappedAsm(m, starts, weights, constants, x, quotient, weight, rows, whole+1, last)
	} else {
		sumCentredSwappedAsm(m, starts, weights, constants, x, quotient, weight, rows, whole+1, last)
	}
}

// take returns the sum of the totals. Words 2 and 3 have the rows from 32 on.
func (l *swapLoop) take() uint64 {
	m, totals := &l.m, &l.state().totals
	across := m.Square(m.Square(m.Square(m.Ratio(l.r))))
	twoTo32 := m.Reduce(1 << 32)

	// This is Horner's rule in r^8.
	var sum uint64
	for k := 3; k >= 0; k-- {
		words := &totals[k%2]
		sum = m.Times(sum, across) + m.Reduce(words[k/2]+m.Mul(words[2+k/2], twoTo32))
	}
	return m.Mul(m.Times(sum, l.downBlock), twoTo32)
}
