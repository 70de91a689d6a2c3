package parity

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// A RowLoop sums 2^i·r^j over the i and j in a rectangle for which x·c^i/2^j mod q is
// odd. It needs no tables: once a block of rows is transposed, the parities of a
// column j are the binary digits of their sum with the weights 2^i.
type RowLoop struct {
	affine affineLoop
	swaps  swapLoop
}

// A RowRule says which terms a RowLoop sums.
type RowRule struct {
	Counted // Odds or CentredOdds

	// TurnsOddRows makes the rows of odd i count just the other terms. It needs CentredOdds.
	TurnsOddRows bool
}

// turned returns a bit for each of the first 64 rows that is turned.
func (rule RowRule) turned() uint64 {
	if rule.TurnsOddRows {
		return 0xaaaaaaaaaaaaaaaa
	}
	return 0
}

// A RowShape says how a RowLoop cuts a rectangle, which takes the time of whole blocks
// and whole steps.
type RowShape struct {
	BlockRows   uint64
	StepColumns uint64
	MostSteps   uint64 // across a rectangle, so that their weights stay in cache
}

// Blocks returns how many blocks hold so many rows.
func (s RowShape) Blocks(rows uint64) uint64 { return (rows + s.BlockRows - 1) / s.BlockRows }

// Steps returns how many steps cross so many columns.
func (s RowShape) Steps(columns uint64) uint64 { return (columns + s.StepColumns - 1) / s.StepColumns }

// HasRowLoop reports whether a RowLoop can work modulo the odd number m.
func HasRowLoop(m *kernel.Modulus) bool {
	if OnAVX512(m) {
		return isa.HasBitMatrices
	}
	return HasRunLoop(m)
}

// RowShapeOf returns the shape of a RowLoop modulo m.
func RowShapeOf(m *kernel.Modulus, counted Counted) RowShape {
	if OnAVX512(m) {
		return RowShape{BlockRows: affineRows, StepColumns: uint64(affineStepTerms(m.Q(), counted)), MostSteps: mostAffineSteps}
	}
	return RowShape{BlockRows: swapRows, StepColumns: swapStepTerms, MostSteps: mostSwapSteps}
}

// Reset prepares l for the ratios r and c, and for rectangles of up to so many steps, from 1
// to the most that its shape allows. HasRowLoop must hold for m. Release must follow.
func (l *RowLoop) Reset(m *kernel.Modulus, rule RowRule, r, c uint64, steps int) {
	if OnAVX512(m) {
		l.affine.reset(m, rule, r, c, steps)
	} else {
		l.swaps.reset(m, rule, r, c, steps)
	}
}

// Release gives up the memory of l.
func (l *RowLoop) Release() {
	scratch.Put(l.affine.weights, l.swaps.buffer)
	l.affine.weights, l.swaps = nil, swapLoop{}
}

// Sum returns the sum over a rectangle that starts at x in [1, q). It panics if
// the columns take more steps than l is prepared for.
func (l *RowLoop) Sum(x uint64, rows, columns int) uint64 {
	switch {
	case rows == 0 || columns == 0:
		return 0
	case l.affine.weights != nil:
		return l.affine.sum(x, rows, columns)
	}
	return l.swaps.sum(x, rows, columns)
}
