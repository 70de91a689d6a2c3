package kernel

import (
	"math"
	"math/bits"
)

// The schoolbook methods choose between vectors and general registers by rough counts of cycles.

// cycles has the times of operations on a row.
type cycles struct {
	product   int // a term of a sum of products
	reduction int // of such a sum
	mul       int // a reduced product
	step      int // of Horner's rule, on a whole tile
}

const (
	callCycles  = 40 // a call of assembly, with its checks
	splitCycles = 8  // the splitting of a weight
	loadCycles  = 3  // a row from a table that fills the first cache
)

func (m *Modulus) rowCycles() cycles {
	var c cycles
	switch m.version {
	case ifmaVersion:
		c = cycles{product: 6, reduction: 30, mul: 6, step: 16}
	case avx2Version:
		c = cycles{product: 14, reduction: 45, mul: 16, step: 22}
	case neonVersion:
		c = cycles{product: 16, reduction: 80, mul: 24, step: 14}
	case avx512WideVersion:
		c = cycles{mul: 20, step: 23}
	case avx2WideVersion:
		c = cycles{mul: 50, step: 36}
	case avx512GoldilocksVersion:
		c = cycles{mul: 20, step: 30}
	case avx2GoldilocksVersion:
		c = cycles{mul: 50, step: 50}
	default:
		c = cycles{mul: 100, step: 16}
		if m.q >= wideLimit {
			c.step = 28
		}
	}
	switch on512 := m.halvesVersion == avx512WideVersion; {
	case m.IsSmall() && on512:
		c.product, c.reduction = 2, 10
	case m.IsSmall():
		c.product, c.reduction = 4, 20
	case on512:
		c.product, c.reduction = 10, 25
	case m.q >= VectorLimit:
		c.product, c.reduction = 20, 50
	}
	return c
}

// leastSummedTerms returns the shortest factor for which a whole sum at a time beats a pass of
// vectors for each term.
func (m *Modulus) leastSummedTerms() int {
	switch {
	case m.version == noVersion || m.IsSmall() && m.version != ifmaVersion:
		return 1
	case m.IsSmall():
		return 3
	}
	return 4
}

// repaysVectors reports whether so many sums of so many terms are best found in whole rows.
func (m *Modulus) repaysVectors(sums, terms int) bool {
	const reductionTerms = 4 // cost as much as the reduction of a sum
	return m.sumsOnVectors() && int64(sums)*int64(terms+reductionTerms) >= int64(24+12*m.cycles.product)
}

// dotCycles is the time of addDots on so many sums of so many terms, if each waits for the one before.
func (m *Modulus) dotCycles(sums, terms int) int64 {
	quarterCycles := 5 // of a term
	if m.sumWords(terms) == 3 {
		quarterCycles = 11
	}
	return int64(sums) * int64(25+min(sums/2, terms)*quarterCycles/4)
}

// divisionCycles is the time of quotientInRows.
func (m *Modulus) divisionCycles(terms, degree int) int64 {
	const waitCycles = 80 // for the row before
	c := m.cycles
	row := (Lanes+min(terms/2, degree))*c.product + 2*c.reduction + waitCycles
	start := 200 + m.dotCycles(Lanes, degree) + int64(degree)*8
	return start + int64(wholeRows(terms)/Lanes)*int64(row)
}

// evalCycles is the time of a point that evalEach takes on its own.
func (m *Modulus) evalCycles(terms int) int {
	switch {
	case terms < leastBlockedTerms && m.q < wideLimit:
		return 12 + 5*terms
	case terms < leastBlockedTerms:
		return 16 + 8*terms
	}
	return min(m.blockCycles(terms), m.columnCycles(terms))
}

func (m *Modulus) blockCycles(terms int) int {
	switch {
	case !m.onX86:
		return 100 + 6*terms
	case m.q >= VectorLimit && m.halvesVersion != avx512WideVersion: // beside the wide rows of AVX2
		return 80 + terms*5/2
	case m.q >= wideLimit:
		return 90 + terms*5/3
	}
	return 80 + terms*7/5
}

func (m *Modulus) columnCycles(terms int) int {
	if !m.sumsOnVectors() {
		return 8 * pieceTerms // never
	}
	return 350 + 8*m.cycles.reduction + terms*(m.cycles.product+4)/Lanes
}

// foldCycles is the time of evalFolded.
func (m *Modulus) foldCycles(terms, points int) int64 {
	const pointCycles = 220 // for its row, and the short polynomial that is left
	if terms < leastFoldedTerms || m.version == noVersion {
		return math.MaxInt64
	}
	tiles := (int64(points)*Lanes-1)>>bits.TrailingZeros(uint(m.Tile())) + 1
	return 3*callCycles + int64(points)*pointCycles + tiles*int64(m.cycles.step*(terms/Lanes+2))
}

// planHorner returns how many of the points are best given a lane each, and whether those
// are evaluated by blocks or by Horner's rule itself. There are at most pieceTerms terms.
func (m *Modulus) planHorner(terms, points int) (inLanes int, inBlocks bool) {
	const leastRowBlockedTerms = 32
	if points <= 2 {
		return 0, false
	}
	c, alone := m.cycles, int64(m.evalCycles(terms))
	each := func(points int) int64 { return min(int64(points)*alone, m.foldCycles(terms, points)) }
	least := each(points)

	// try weighs a method that takes a group of points at a time, and may leave the last few.
	try := func(start, group, groupCycles int, blocks bool) {
		whole := points &^ (group - 1)
		cycles := int64(start) + int64(whole>>bits.TrailingZeros(uint(group)))*int64(groupCycles)
		if rest := each(points - whole); rest < int64(groupCycles+callCycles) {
			cycles += rest
		} else {
			whole, cycles = points, cycles+int64(groupCycles+callCycles)
		}
		if cycles < least {
			least, inLanes, inBlocks = cycles, whole, blocks
		}
	}
	try(callCycles, m.Tile(), c.step*(terms+2), false)
	if terms >= leastRowBlockedTerms && m.sumsOnVectors() {
		block := rowBlockTerms(terms)
		blocks := terms/block + 1
		calls := (block/2 + 2*blocks) * callCycles // for each table of powers
		row := terms*max(c.product, loadCycles) + blocks*c.reduction + (block+blocks)*c.mul
		start := calls + m.weightWords(terms, leastSplitSums)*splitCycles/2
		try(start, Lanes, row+calls*Lanes*block/powerTableWords, true)
	}
	return inLanes, inBlocks
}
