package parity

import (
	"math"
	"unsafe"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

// An affineLoop is the RowLoop of AVX-512, which transposes by the affine maps of GFNI.
// It takes seven instructions for 512 terms.
//
// Eight rows i make a block, one in each word of a vector. A step finds t = 60 or 64 parities
// of each, as a byteLoop does, from a Y of a word and a limb. They are exact since
// 2^t·q² <= 2^116. For CentredOdds so is the bit below them. Transposed, the eight bits of a
// column j are a byte, which is just their sum with the weights 2^i.
//
// Half word h has the columns j = t·step + 4h + k, for k < 4. Dot products of bytes multiply
// them by r^(t·step + k), one signed byte of those weights at a time. The factor r^(4h) waits
// until the end. Byte b+1 of the weights in one block counts as much as byte b in the next. So
// their sums pass from block to block, and only those of byte 0 take the weight of a block.
type affineLoop struct {
	m           Modulus
	rule        RowRule
	r           uint64
	stepTerms   int
	steps       int
	buffer      []uint64 // an affineState
	acrossBlock uint64   // the ratio of the starts

	sum     uint64 // what has been taken from the state
	pending int    // the steps that the state has taken since
}

const (
	affineRows = isa.IFMALanes
	// A step adds under 2^17 in size to a half word for each of four bytes, and the weight of a
	// block is below 2^28. So the sums of this many steps are below 2^61 in size.
	mostPendingSteps = 1 << 14
	// Records of zeros may come before the first, and take a vector of each list.
	zeroRecords = isa.IFMALanes
)

// An affineState has the operands of the assembly. Each list of records has a word for each step.
type affineState struct {
	starts, turned [isa.IFMALanes]uint64   // for each row of a block: c^i; all ones, or zero
	sums           [2][isa.IFMALanes]int64 // for the even half words, and for the odd

	// That of the starts across a block, with its quotient; and 2^8, as a Ratio.
	ratios [isa.IFMALanes]uint64

	// The word of Y and its limb; then two bytes of the four weights, and the other two.
	fractions, weights [2][zeroRecords + MostRowSteps]uint64
}

func (l *affineLoop) state() *affineState { return (*affineState)(unsafe.Pointer(&l.buffer[0])) }

// affineStepTerms returns the number of columns in a step, modulo q.
func affineStepTerms(q uint64, counted Counted) int {
	if counted == CentredOdds || q > 1<<(limb.Bits/2) {
		return 60
	}
	return 64
}

// affineConstants are the fixed operands of the assembly.
var affineConstants = func() (c struct {
	// This puts byte k of word i in byte 7-i of word k. There the instruction that
	// multiplies by a matrix of bits takes it for row i.
	transpose           [8 * isa.IFMALanes]byte
	rowNumbers, oddRows [isa.IFMALanes]int64
}) {
	for i := range c.transpose {
		c.transpose[i] = byteTranspose[i^7]
	}
	for i := range int64(affineRows) {
		c.rowNumbers[i] = i
		c.oddRows[i] = -(i % 2)
	}
	return c
}()

// reset is RowLoop.Reset.
func (l *affineLoop) reset(q *Modulus, rule RowRule, r, c uint64, steps int) {
	l.m, l.rule, l.r, l.steps = *q, rule, r, steps
	l.stepTerms = affineStepTerms(q.q, rule.Counted)
	l.buffer = scratch.Get(int(unsafe.Sizeof(affineState{}) / 8))
	m, state := &l.m, l.state()
	l.setRecords()

	toOdd, toEven := rule.rowRatios(m, c)
	byOdd, byEven := m.Ratio(toOdd), m.Ratio(toEven)
	start := uint64(1)
	for i := 0; i < affineRows; i += 2 {
		state.starts[i], state.starts[i+1] = start, m.Times(start, byOdd)
		start = m.Times(start, byEven)
	}
	for i := range state.turned {
		state.turned[i] = -uint64(rule.Turned >> i & 1)
	}
	l.acrossBlock = start
	state.ratios[0], state.ratios[1] = start, m.limbQuotient(start)
	state.ratios[2] = uint64(m.Ratio(m.Reduce(1 << affineRows)))

	state.sums = [2][isa.IFMALanes]int64{}
	l.sum, l.pending = 0, 0
}

// setRecords fills the lists, a vector of steps at a time.
func (l *affineLoop) setRecords() {
	m, state := &l.m, l.state()
	for i := range state.weights {
		*(*[zeroRecords]uint64)(state.weights[i][:]) = [zeroRecords]uint64{}
	}

	// These are z = 2^116·y mod q, from which Y follows, and the first weight of each step.
	var seeds [2][isa.IFMALanes]uint64
	byHalving := m.Ratio(m.halved(1, l.stepTerms))
	powers(m, seeds[0][:], m.Reduce(1<<(64+limb.Bits-l.stepTerms)), byHalving)
	halving := m.Times(1, m.Square(m.Square(m.Square(byHalving))))
	ratio := powers(m, seeds[1][:], 1, m.Ratio(m.Pow(l.r, uint64(l.stepTerms))))

	// The offset makes up for the 128 that each byte loses. Up to FourPlanesLimit, a weight
	// with its offset fits three bytes.
	offset := uint64(0x808080)
	if m.q > FourPlanesLimit {
		offset = 0x80808080
	}
	inverse := m.negativeInverse()
	rowRecordsAsm(m, &state.fractions[0][zeroRecords], &seeds[0][0], &inverse[0], halving, ratio, l.r, m.Reduce(offset), l.steps)
}

// sumRows chooses the routine for a rule.
func (l *affineLoop) sumRows(records *uint64, x, weight, lastTerms uint64, steps, rows int) {
	m, state, constants := &l.m, &l.buffer[0], &affineConstants.transpose[0]
	switch fourBytes, paired, centred := m.q > FourPlanesLimit, l.rule.Partner != 0, l.rule.Counted == CentredOdds; {
	case paired && fourBytes:
		sumPairedRows4Asm(m, state, records, constants, x, weight, lastTerms, steps, rows)
	case paired:
		sumPairedRows3Asm(m, state, records, constants, x, weight, lastTerms, steps, rows)
	case centred && fourBytes:
		sumCentredRows4Asm(m, state, records, constants, x, weight, lastTerms, steps, rows)
	case centred:
		sumCentredRows3Asm(m, state, records, constants, x, weight, lastTerms, steps, rows)
	case fourBytes:
		sumRows4Asm(m, state, records, constants, x, weight, lastTerms, steps, rows)
	default:
		sumRows3Asm(m, state, records, constants, x, weight, lastTerms, steps, rows)
	}
}

// add is RowLoop.Add, for a rectangle that is not empty.
func (l *affineLoop) add(x, weight uint64, rows, columns int) {
	m := &l.m

	// The assembly takes a positive, even number of whole steps, and then the last.
	// Records of zeros make up that number.
	whole := int(uint32(columns-1) / uint32(l.stepTerms))
	if whole >= l.steps {
		panic(tooWide)
	}
	steps := max(2, whole+whole%2)
	records := &l.state().fractions[0][zeroRecords+whole-steps]
	lastTerms := uint64(math.MaxUint64) >> ((whole+1)*l.stepTerms - columns)

	for {
		blocks := (rows + affineRows - 1) / affineRows
		if l.pending+min(blocks, mostPendingSteps)*(steps+1) > mostPendingSteps {
			l.take()
			blocks = min(blocks, mostPendingSteps/(steps+1))
		}
		l.sumRows(records, x, weight, lastTerms, steps, min(rows, blocks*affineRows))
		l.pending += blocks * (steps + 1)

		rows -= blocks * affineRows
		if rows <= 0 {
			return
		}
		x = m.Mul(x, m.Pow(l.acrossBlock, uint64(blocks)))
		weight = m.Mul(weight, m.Pow(2, uint64(blocks*affineRows)))
	}
}

// take returns the sum so far, and clears the sums of the state.
func (l *affineLoop) take() uint64 {
	m, sums := &l.m, &l.state().sums
	across := m.Square(m.Square(m.Ratio(l.r)))
	bias := m.multipleBelow(63)

	// This is Horner's rule in r^4. The half words below the parities are left out.
	var sum uint64
	for h := uint(2 * isa.IFMALanes); h > uint(64-l.stepTerms)/4; h-- {
		sum = m.Times(sum, across) + m.Reduce(uint64(sums[(h-1)%2][(h-1)/2])+bias)
	}
	*sums = [2][isa.IFMALanes]int64{}
	l.sum, l.pending = m.Add(l.sum, m.lower(sum)), 0
	return l.sum
}
