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

// A rectangle has so many rows and columns.
type rectangle struct{ rows, columns uint64 }

// A tiling is the two rectangles of a coset.
type tiling struct {
	first, second rectangle
	inverse       uint64 // d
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

// rowCosts count vector instructions, or the time of as many.
type rowCosts struct {
	step      uint64 // of a block
	block     uint64 // at its end
	record    uint64 // the weights of a step, which all the blocks share
	rectangle uint64
	setUp     uint64 // more than a RunLoop's
	byRuns    uint64 // runCostTerms terms in a RunLoop
	byTriples uint64 // the same, where it takes one term of each three
}

// runCostTerms is a group in each run.
const runCostTerms = parity.RunLanes * parity.GroupTerms

var (
	avx512RowCosts = rowCosts{step: 7, block: 35, record: 82, rectangle: 300, setUp: 2000, byRuns: 52, byTriples: 32}
	avx2RowCosts   = rowCosts{step: 220, block: 500, record: 130, rectangle: 300, setUp: 1000, byRuns: 240, byTriples: 110}
)

// quickTiling returns a tiling of cosets of the given length, or false if a RunLoop
// would be quicker.
func (g *group) quickTiling(length, e uint64) (tiling, bool) {
	costs := &avx2RowCosts
	if parity.OnAVX512(g.Modulus) {
		costs = &avx512RowCosts
	}
	terms := g.Q() / 2
	cosets := terms / length
	byRuns := costs.byRuns * terms / runCostTerms
	if g.hasTriples(e) {
		byRuns = costs.byTriples * terms / runCostTerms
	}
	if !parity.HasRowLoop(g.Modulus) || byRuns < 3*(costs.setUp+cosets*costs.rectangle) {
		return tiling{}, false
	}

	// Wider rectangles take more records, and more padding in their last blocks. But they take
	// fewer blocks. A typical one is a quarter narrower than it may be.
	shape := parity.RowShapeOf(g.Modulus, negativeTerms(e))
	allSteps := terms / (shape.BlockRows * shape.StepColumns)
	perStep := costs.record + cosets*costs.step
	best := math.Sqrt(float64(allSteps*costs.block) / float64(perStep))
	mostSteps := min(shape.MostSteps, 1+uint64(best*4/3))
	t, ok := newTiling(length, e, mostSteps*shape.StepColumns)

	byRows := costs.setUp + costs.record*shape.Steps(t.widest())
	for _, r := range [...]rectangle{t.first, t.second} {
		block := costs.block + costs.step*shape.Steps(r.columns)
		byRows += cosets * (costs.rectangle + shape.Blocks(r.rows)*block)
	}
	return t, ok && byRows < byRuns
}

// alternatingSumByRows is alternatingSum, given a tiling of the cosets.
func (g *group) alternatingSumByRows(e, r uint64, t tiling) fraction {
	length := t.first.rows*t.first.columns + t.second.rows*t.second.columns
	cosets := g.Q() / 2 / length
	c := g.powerOfTwo(t.inverse)

	// For an even e, e·d - 1 is an odd multiple of L.
	rule := parity.RowRule{Counted: negativeTerms(e), TurnsOddRows: e%2 == 0 && g.powerOfTwo(length) != 1}

	var loop parity.RowLoop
	loop.Reset(g.Modulus, rule, r, c, int(parity.RowShapeOf(g.Modulus, rule.Counted).Steps(t.widest())))
	defer loop.Release()

	// The second rectangle starts at this term.
	below := term{x: g.Pow(c, t.first.rows), weight: g.powerOfTwo(t.first.rows)}
	if rule.TurnsOddRows && t.first.rows%2 == 1 {
		below.weight = g.Neg(below.weight)
	}
	nextCoset := g.nextCoset(cosets, e)

	var odd, ofStarts uint64
	start := term{x: 1, weight: 1}
	for range cosets {
		first := loop.Sum(start.x, int(t.first.rows), int(t.first.columns))
		second := loop.Sum(g.mul(start.x, below.x), int(t.second.rows), int(t.second.columns))
		odd = g.Add(odd, g.mul(start.weight, g.Add(first, g.mul(below.weight, second))))
		ofStarts = g.Add(ofStarts, start.weight)
		start = g.times(start, nextCoset)
	}

	// All the terms of a rectangle add up to (2^rows - 1)·(r^columns - 1)/(r - 1).
	// Here r is not 1, since 2 is a power of it.
	whole := func(of rectangle) uint64 {
		return g.mul(g.Sub(g.powerOfTwo(of.rows), 1), g.Sub(g.Pow(r, of.columns), 1))
	}
	ofCoset := fraction{g.Add(whole(t.first), g.mul(below.weight, whole(t.second))), g.Sub(r, 1)}
	return g.evenLessOdd(ofStarts, ofCoset, odd)
}
