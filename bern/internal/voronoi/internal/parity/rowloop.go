package parity

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/scratch"
)

// A RowLoop sums 2^i·r^j over the i and j in rectangles for which x·c^i/2^j mod q is
// odd. It needs no tables: once a block of rows is transposed, the parities of a
// column j are the binary digits of their sum with the weights 2^i.
type RowLoop struct {
	affine affineLoop
	swaps  swapLoop
}

// A RowRule says which terms a RowLoop sums. The fields after the first need CentredOdds.
type RowRule struct {
	Counted // Odds or CentredOdds

	// Row i counts just the other terms if Turned has the bit i mod 8.
	Turned uint8
	// If there is a Partner, the rows come in pairs. Rows 2i and 2i+1 start at x·c^i and at
	// Partner times that, and both have the weight 4^i.
	Partner uint64
}

// rowRatios returns what takes the start of an even row to those of the next two.
func (rule RowRule) rowRatios(m *Modulus, c uint64) (toOdd, toEven uint64) {
	if rule.Partner != 0 {
		return rule.Partner, c
	}
	return c, m.Mul(c, c)
}

// A RowShape says how a RowLoop cuts a rectangle, which takes the time of whole blocks
// and whole steps.
type RowShape struct {
	BlockRows   uint64
	StepColumns uint64
}

// MostRowSteps bounds the steps across a rectangle, so that their records stay in cache.
const MostRowSteps = 512

// Blocks returns how many blocks hold so many rows.
func (s RowShape) Blocks(rows uint64) uint64 { return (rows + s.BlockRows - 1) / s.BlockRows }

// Steps returns how many steps cross so many columns.
func (s RowShape) Steps(columns uint64) uint64 { return (columns + s.StepColumns - 1) / s.StepColumns }

// HasRowLoop reports whether a RowLoop can work modulo m.
func HasRowLoop(m *Modulus) bool {
	if OnAVX512(m) {
		return isa.HasBitMatrices
	}
	return HasRunLoop(m)
}

// RowShapeOf returns the shape of a RowLoop modulo m.
func RowShapeOf(m *Modulus, counted Counted) RowShape {
	if OnAVX512(m) {
		return RowShape{BlockRows: affineRows, StepColumns: uint64(affineStepTerms(m.q, counted))}
	}
	return RowShape{BlockRows: swapRows, StepColumns: swapStepTerms}
}

// Reset prepares l for the ratios r and c, and for rectangles of up to so many steps, from 1
// to MostRowSteps. HasRowLoop must hold for m. Finish must follow.
func (l *RowLoop) Reset(m *Modulus, rule RowRule, r, c uint64, steps int) {
	if OnAVX512(m) {
		l.affine.reset(m, rule, r, c, steps)
	} else {
		l.swaps.reset(m, rule, r, c, steps)
	}
}

// Add takes in the sum over a rectangle that starts at x in [1, q), times a weight below q. Both x and c
// are coprime to q.
// It panics if the columns take more steps than l is prepared for.
func (l *RowLoop) Add(x, weight uint64, rows, columns int) {
	switch {
	case rows == 0 || columns == 0:
	case l.affine.buffer != nil:
		l.affine.add(x, weight, rows, columns)
	default:
		l.swaps.add(x, weight, rows, columns)
	}
}

// Finish returns the sum of all the rectangles, and gives up the memory of l.
func (l *RowLoop) Finish() (sum uint64) {
	buffer := &l.swaps.buffer
	if l.affine.buffer != nil {
		sum, buffer = l.affine.take(), &l.affine.buffer
	} else {
		sum = l.swaps.take()
	}
	scratch.Put(*buffer)
	*buffer = nil
	return sum
}

const tooWide = "parity: a rectangle is wider than its loop was prepared for"
