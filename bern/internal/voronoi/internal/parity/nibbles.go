package parity

import (
	"math"

	"github.com/residue/residue/internal/scratch"
)

// A nibbleLoop does the work of a byteLoop on AVX2 and NEON, whose tables have 16 bytes.
//
// Each of the eight runs is cut into two halves, which advance together. A step of
// Montgomery's reduction gives 32 parities of each, as in a [PlainLoop]. Term
//
//	i = 32·(steps·block + step) + 8·byte + 4·nibble + bit
//
// of a half has r^i = r^(32·steps·block + 8·byte) · r^(32·step + 4·nibble + bit). A table sums
// the second power over the bits of a nibble. So it serves all the bytes of a vector, and
// all the blocks. Its entries are cut into four planes of six or seven bits. A block adds
// up each plane for each byte, and those counts then get the first power.
type nibbleLoop struct {
	m         Modulus
	planeBits int
	steps     int // in a block
	blocks    int // in half a run

	buffer    []uint64 // the tables, and then the counts of some blocks
	constants nibbleConstants
	// These are times 2^32: r^(8·byte) for the lower two planes, the same for the upper
	// two, and then the ratio across a block.
	weights     [2*4 + 1]uint32
	acrossBlock uint64 // r^(32·steps)
	acrossHalf  Ratio  // 2^-(32·steps·blocks)
}

const (
	nibbleStepTerms = 32
	// A step adds under 2^9 to a count, which must stay below 2^15.
	mostNibbleSteps = 64
	// nibbleCallBlocks bounds the blocks in one call of assembly.
	nibbleCallBlocks = 32
	// Eight vectors hold the tables of a step, and as many the counts of a block.
	nibbleRecordWords = 8 * 4
)

// A halfWords is one vector of AVX2, or two of NEON.
type halfWords [8]uint32

func inAllHalfWords(x uint32) halfWords { return halfWords{x, x, x, x, x, x, x, x} }

// fill sets each half word to the low half of x.
func (h *halfWords) fill(x uint64) {
	low := uint32(x)
	h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7] = low, low, low, low, low, low, low, low
}

// nibbleConstants are operands for which the assembly has no registers.
type nibbleConstants struct {
	q, negInverse, nibbleMask, allOnes, stepTerms, zero, halfQ halfWords
}

var fixedNibbleConstants = nibbleConstants{
	nibbleMask: inAllHalfWords(0x0f0f0f0f),
	allOnes:    inAllHalfWords(math.MaxUint32),
	stepTerms:  inAllHalfWords(nibbleStepTerms),
	zero:       inAllHalfWords(0),
}

// A nibbleState is what the assembly carries from block to block, for each half of each run.
type nibbleState struct {
	starts   [2]halfWords
	left     [2]halfWords // terms, as signed numbers
	partners [2]halfWords
}

// reset is RunLoop.Reset.
func (l *nibbleLoop) reset(q *Modulus, r, terms, runTerms uint64) {
	l.m = *q
	m := &l.m
	l.planeBits = planeBits
	if m.q > FourPlanesLimit {
		l.planeBits++
	}

	// The tables of a step cost about twice the end of a block.
	const bothHalves = 2 * nibbleStepTerms
	allSteps := terms / (RunLanes * bothHalves)
	runSteps := int((runTerms + bothHalves - 1) / bothHalves)
	aim := min(mostNibbleSteps, 1+int(math.Sqrt(float64(allSteps/2))))
	l.blocks = (runSteps + aim - 1) / aim
	l.steps = (runSteps + l.blocks - 1) / l.blocks
	l.buffer = scratch.Get((l.steps + min(l.blocks, nibbleCallBlocks)) * nibbleRecordWords)

	l.constants = fixedNibbleConstants
	l.constants.q.fill(m.q)
	l.constants.negInverse.fill(-m.inverse)
	l.constants.halfQ.fill(m.q / 2)
	l.acrossHalf = m.Ratio(m.Pow(m.halved(1, nibbleStepTerms), uint64(l.steps*l.blocks)))
	l.setTables(r)
}

// setTables fills the tables and the weights.
func (l *nibbleLoop) setTables(r uint64) {
	m := &l.m

	// Vector v has entries 4v to 4v+3 for the low nibble, and then those for the high one.
	var seeds [4]halfWords
	byR := m.Ratio(r)
	power := uint64(1)
	for nibble := range 2 {
		var table [16]uint64
		power = subsetSums(m, table[:], power, byR)
		for d, entry := range &table {
			seeds[d/4][4*nibble+d%4] = uint32(entry)
		}
	}

	acrossByte := m.Ratio(power)
	twoTo32 := m.Reduce(1 << 32)
	powers(m, l.weights[:4], twoTo32, acrossByte)
	powers(m, l.weights[4:8], m.Reduce(twoTo32<<(2*l.planeBits)), acrossByte)
	acrossStep := m.Times(1, m.Square(m.Square(acrossByte)))
	l.acrossBlock = m.Pow(acrossStep, uint64(l.steps))
	l.weights[8] = uint32(m.Mul(l.acrossBlock, twoTo32))

	ofSecondHalf := m.Pow(l.acrossBlock, uint64(l.blocks))
	quotient := m.halfWordQuotient
	ratios := [4]uint32{uint32(acrossStep), uint32(quotient(acrossStep)), uint32(ofSecondHalf), uint32(quotient(ofSecondHalf))}
	if l.planeBits == planeBits {
		nibbleTables6Asm(m, &l.buffer[0], &seeds[0][0], &ratios[0], l.steps)
	} else {
		nibbleTables7Asm(m, &l.buffer[0], &seeds[0][0], &ratios[0], l.steps)
	}
}

// sum is RunLoop.Sum.
func (l *nibbleLoop) sum(runs *Runs, counted Counted) uint64 {
	m := &l.m
	blockTerms := nibbleStepTerms * l.steps
	halfTerms := blockTerms * l.blocks
	shortest, longest := runs.extremes()
	if longest > uint64(2*halfTerms) {
		panic("parity: a run is longer than its loop was prepared for")
	}
	wholeBlocks := max(0, int(shortest)-halfTerms) / blockTerms

	var state nibbleState
	for k, start := range runs.Starts {
		state.starts[0][k] = uint32(start)
		state.starts[1][k] = uint32(m.Times(start, l.acrossHalf))
		if counted == Carries {
			state.partners[0][k] = uint32(runs.Partners[k])
			state.partners[1][k] = uint32(m.Times(runs.Partners[k], l.acrossHalf))
		}
		left := int(runs.Terms[k]) - wholeBlocks*blockTerms
		state.left[0][k] = uint32(left)
		state.left[1][k] = uint32(left - halfTerms)
	}

	var sum uint64
	weight := uint64(1)
	for done := 0; done < l.blocks; done += nibbleCallBlocks {
		blocks := min(l.blocks-done, nibbleCallBlocks)
		whole := min(blocks, max(0, wholeBlocks-done))
		counts := l.buffer[l.steps*nibbleRecordWords:][:blocks*nibbleRecordWords]
		l.count(counts[:whole*nibbleRecordWords], &state, counted, false)
		l.count(counts[whole*nibbleRecordWords:], &state, counted, true)
		if done > 0 {
			weight = m.Mul(weight, m.Pow(l.acrossBlock, nibbleCallBlocks))
		}
		sum = m.Add(sum, m.Mul(l.weigh(counts, &runs.Weights), weight))
	}
	return sum
}

// count fills counts with those of the next blocks. It heeds the terms that are left only
// if these are the last blocks of some runs.
func (l *nibbleLoop) count(counts []uint64, state *nibbleState, counted Counted, last bool) {
	blocks := len(counts) / nibbleRecordWords
	if blocks == 0 {
		return
	}
	starts, tables, constants := &state.starts[0][0], &l.buffer[0], &l.constants.q[0]
	switch sixBits, carries, centred := l.planeBits == planeBits, counted == Carries, counted == CentredOdds; {
	case centred && sixBits && last:
		countLastCentredNibbles6Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case centred && sixBits:
		countWholeCentredNibbles6Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case centred && last:
		countLastCentredNibbles7Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case centred:
		countWholeCentredNibbles7Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case carries && sixBits && last:
		countLastCarryNibbles6Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case carries && sixBits:
		countWholeCarryNibbles6Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case carries && last:
		countLastCarryNibbles7Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case carries:
		countWholeCarryNibbles7Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case sixBits && last:
		countLastNibbles6Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case sixBits:
		countWholeNibbles6Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	case last:
		countLastNibbles7Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	default:
		countWholeNibbles7Asm(&counts[0], starts, tables, constants, l.steps, blocks)
	}
}

// weigh returns a sum below 2^61 of the counts of some blocks, where the first has the
// weights of the runs.
func (l *nibbleLoop) weigh(counts []uint64, weights *[RunLanes]uint64) uint64 {
	var sums [RunLanes]uint64
	last := &counts[len(counts)-nibbleRecordWords]
	if blocks := len(counts) / nibbleRecordWords; l.planeBits == planeBits {
		weighNibbles6Asm(&sums[0], last, &l.weights[0], &l.constants.q[0], blocks)
	} else {
		weighNibbles7Asm(&sums[0], last, &l.weights[0], &l.constants.q[0], blocks)
	}

	var sum uint64
	for i, run := range [...]int{0, 2, 4, 6, 1, 3, 5, 7} {
		sum += sums[i] * weights[run]
	}
	return sum
}
