package voronoi

import (
	"math"

	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
)

// Let a coset have L terms, and suppose that e has an inverse d modulo 2L. Then c = 2^d
// has the weight c^e = 2. So the term of x·c^i/2^j has the weight x^e·2^i·r^j, and a
// [parity.RowLoop] can take a rectangle of i and j.
//
// The places (i, j) and (0, 0) have the same term just if i = e·j (mod L). Euclid's
// algorithm on L and e goes through bases (u, a), (v, -b) of that lattice, with
// u·b + v·a = L. For each of them, two rectangles hold every term of the coset once:
//
//	the rows [0, u) with b columns, and the rows [u, u+v) with a columns.
//
// Indeed, row i of the first goes on as row i+v, and row i of the second as row i-u. This is
// the theorem of the three distances, in the case where there are only two.
//
// An even e has an inverse only modulo L, and c may have the weight -2. The loop then
// turns the signs of every other row.
//
// If L is twice an odd number too, no c has the weight ±2. But 2^(L/2) is then a square root of
// -1, whose weight is (-1)^(e/2). So each row has a partner of the same weight, but for its sign.
// The pairs are tiled as above for L/2 and e/2, and c has the weight -4·(-1)^(e/2).

// A rectangle has so many rows and columns.
type rectangle struct{ rows, columns uint64 }

// A tiling is the two rectangles of a coset.
type tiling struct {
	first, second rectangle
	inverse       uint64 // d
	paired        bool   // the rows come in pairs
}

// newTiling returns the tiling with the fewest rows whose rectangles have at most so
// many columns, or false if e has no inverse modulo L. It needs L > 1.
func newTiling(length, e, mostColumns uint64) (tiling, bool) {
	// As in the lattice, the rows of each rectangle go with the columns of the other.
	first := rectangle{rows: e % length, columns: 0}
	second := rectangle{rows: length, columns: 1}

	var t tiling
	found := false
	for first.rows > 0 && second.rows > 0 {
		tall, short := &first, &second
		if first.rows < second.rows {
			tall, short = short, tall
		}

		// Each turn moves some rows of the tall rectangle to the side of the short one.
		turns := tall.rows / short.rows
		isLast := !found && short.columns+turns*tall.columns > mostColumns
		if isLast {
			turns = (mostColumns - short.columns) / tall.columns
		}
		tall.rows -= turns * short.rows
		short.columns += turns * tall.columns
		if isLast {
			t.first, t.second = first, second
			found = true
		}
	}
	if !found {
		t.first, t.second = first, second
	}

	// The rows that are left number gcd(L, e). If that is 1, it is e·a or -e·b.
	t.inverse = second.columns
	if first.rows == 0 {
		t.inverse = length - first.columns
	}
	if e%(2*length)*t.inverse%(2*length) != 1 {
		t.inverse += length
	}
	return t, first.rows+second.rows == 1
}

// widest returns the columns of the wider rectangle.
func (t tiling) widest() uint64 { return max(t.first.columns, t.second.columns) }

// tile returns a tiling of the cosets of the given length, or false if they have none.
func tile(length, e, mostColumns uint64) (t tiling, ok bool) {
	if e%2 == 1 || length%2 == 1 {
		return newTiling(length, e, mostColumns)
	}
	if length%4 == 0 || length == 2 {
		return tiling{}, false
	}
	t, ok = newTiling(length/2, e/2, mostColumns)
	t.paired = true
	t.first.rows *= 2
	t.second.rows *= 2
	return t, ok
}

// rowCosts count vector instructions, or the time of as many.
type rowCosts struct {
	step      uint64 // of a block
	block     uint64 // at its start and its end
	record    uint64 // the weights of a step, which all the blocks share
	rectangle uint64
	byRuns    uint64 // runCostTerms terms in a RunLoop
	byTriples uint64 // the same, where it takes one term of each three
}

// runCostTerms is a group in each run.
const runCostTerms = parity.RunLanes * parity.GroupTerms

var (
	avx512RowCosts   = rowCosts{step: 8, block: 32, record: 8, rectangle: 100, byRuns: 54, byTriples: 27}
	halfWordRowCosts = rowCosts{step: 190, block: 300, record: 12, rectangle: 20, byRuns: 205, byTriples: 112}
)

// quickTiling returns a tiling of cosets of the given length, or false if a RunLoop
// would be quicker.
func (g *group) quickTiling(length, e uint64) (tiling, bool) {
	if length == 1 || !parity.HasRowLoop(&g.Modulus) || g.shareOddFactor(length, e) {
		return tiling{}, false
	}
	costs := &halfWordRowCosts
	if parity.OnAVX512(&g.Modulus) {
		costs = &avx512RowCosts
	}
	terms := g.Q() / 2
	cosets := terms / length
	byRuns := costs.byRuns * terms / runCostTerms
	if g.hasTriples(e) {
		byRuns = costs.byTriples * terms / runCostTerms
	}

	// Wider rectangles take more records, and more padding in their last blocks. But they take
	// fewer blocks. A typical one is a quarter narrower than it may be.
	shape := parity.RowShapeOf(&g.Modulus, negativeTerms(e))
	allSteps := float64(terms) / float64(shape.BlockRows*shape.StepColumns)
	perStep, perBlock := float64(costs.record+cosets*costs.step), float64(costs.block+costs.step/2)
	best := math.Sqrt(allSteps * perBlock / perStep)
	if allSteps*float64(costs.step)+2*best*perStep > float64(byRuns) {
		return tiling{}, false
	}
	mostSteps := min(parity.MostRowSteps, 1+uint64(best*4/3))
	t, ok := tile(length, e, mostSteps*shape.StepColumns)

	byRows := costs.record * shape.Steps(t.widest())
	for _, r := range [...]rectangle{t.first, t.second} {
		block := costs.block + costs.step*shape.Steps(r.columns)
		byRows += cosets * (costs.rectangle + shape.Blocks(r.rows)*block)
	}
	return t, ok && byRows < byRuns
}

// shareOddFactor reports whether e and a divisor of p-1 do. It is quicker than Euclid's algorithm.
func (g *group) shareOddFactor(divisor, e uint64) bool {
	for _, l := range g.factors()[1:] {
		if e%l == 0 && divisor%l == 0 {
			return true
		}
	}
	return false
}

// rowRule returns that of a tiling, whose cosets have the given length.
func (g *group) rowRule(t tiling, length, e uint64) parity.RowRule {
	const oddRows, oddPairs = 0b10101010, 0b11001100
	rule := parity.RowRule{Counted: negativeTerms(e)}
	switch {
	case t.paired:
		rule.Partner = g.powerOfTwo(length / 2)
		rule.Turned = oddPairs
		if e%4 == 2 {
			rule.Turned = oddRows
		}
	case e%2 == 0 && g.powerOfTwo(length) != 1: // e·d - 1 is an odd multiple of L
		rule.Turned = oddRows
	}
	return rule
}

// alternatingSumByRows is alternatingSum, given a tiling of the cosets.
func (g *group) alternatingSumByRows(e, r uint64, t tiling) fraction {
	length := t.first.rows*t.first.columns + t.second.rows*t.second.columns
	cosets := g.Q() / 2 / length
	rule := g.rowRule(t, length, e)

	var loop parity.RowLoop
	steps := parity.RowShapeOf(&g.Modulus, rule.Counted).Steps(t.widest())
	loop.Reset(&g.Modulus, rule, r, g.powerOfTwo(t.inverse), int(steps))

	// The second rectangle starts at this term.
	above := t.first.rows
	if t.paired {
		above /= 2
	}
	acrossFirst := g.powerOfTwo(t.first.rows)
	below := term{x: g.powerOfTwo(t.inverse * above % (g.Q() - 1)), weight: acrossFirst}
	if rule.Turned>>(t.first.rows%8)&1 == 1 {
		below.weight = g.neg(below.weight)
	}

	// The rows of a rectangle weigh 2^rows - 1, or 2/3 of that in pairs. Its columns weigh
	// (r^columns - 1)/(r - 1). Here r is not 1, since ±4 is a power of it.
	first := g.Mul(g.Sub(acrossFirst, 1), g.Sub(g.Pow(r, t.first.columns), 1))
	second := g.Mul(g.Sub(g.powerOfTwo(t.second.rows), 1), g.Sub(g.Pow(r, t.second.columns), 1))
	ofCoset := fraction{g.Add(first, g.Mul(below.weight, second)), g.Sub(r, 1)}
	if t.paired {
		ofCoset = fraction{g.Reduce(2 * ofCoset.numerator), g.Reduce(3 * ofCoset.denominator)}
	}

	var ofStarts uint64
	start, nextCoset := term{x: 1, weight: 1}, g.nextCoset(cosets, e)
	for range cosets {
		lower := g.times(start, below)
		loop.Add(start.x, start.weight, int(t.first.rows), int(t.first.columns))
		loop.Add(lower.x, lower.weight, int(t.second.rows), int(t.second.columns))
		ofStarts = g.Add(ofStarts, start.weight)
		start = g.times(start, nextCoset)
	}
	return g.evenLessOdd(ofStarts, ofCoset, loop.Finish())
}
