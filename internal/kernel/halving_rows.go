package kernel

import "github.com/residue/residue/internal/scratch"

// A RowHalver sums 2^i·r^j over the i and j in a rectangle for which x·c^i/2^j mod q is
// odd. It needs no tables: once a block of rows is transposed, the parities of a
// column j are the binary digits of their sum with the weights 2^i.
type RowHalver struct {
	affine affineHalver
	swaps  swapHalver
}

// A RowShape says how a RowHalver cuts a rectangle, which takes the time of whole blocks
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

// HalvesRows reports whether a RowHalver can work modulo the odd number m.
func (m *Modulus) HalvesRows() bool {
	if m.HalvesBytes() {
		return hasBitMatrices
	}
	return m.HalvesRuns()
}

// RowShape returns that of a RowHalver modulo m.
func (m *Modulus) RowShape() RowShape {
	if m.HalvesBytes() {
		return RowShape{BlockRows: affineRows, StepColumns: uint64(m.affineStepTerms()), MostSteps: mostAffineSteps}
	}
	return RowShape{BlockRows: swapRows, StepColumns: swapStepTerms, MostSteps: mostSwapSteps}
}

// Reset prepares h for the ratios r and c, and for rectangles of up to so many steps, from 1
// to the most that its shape allows. HalvesRows must hold for m. Release must follow.
func (h *RowHalver) Reset(m *Modulus, r, c uint64, steps int) {
	if m.HalvesBytes() {
		h.affine.reset(m, r, c, steps)
	} else {
		h.swaps.reset(m, r, c, steps)
	}
}

// Release gives up the memory of h.
func (h *RowHalver) Release() {
	scratch.Put(h.affine.weights, h.swaps.buffer)
	h.affine.weights, h.swaps = nil, swapHalver{}
}

// Sum returns the sum over a rectangle that starts at x in [1, q). It panics if
// the columns take more steps than h is prepared for.
func (h *RowHalver) Sum(x uint64, rows, columns int) uint64 {
	switch {
	case rows == 0 || columns == 0:
		return 0
	case h.affine.weights != nil:
		return h.affine.sum(x, rows, columns)
	}
	return h.swaps.sum(x, rows, columns)
}
