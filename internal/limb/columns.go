package limb

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
)

// Long integers are multiplied many at a time, one in each lane. Their limbs lie
// in planes: plane i holds limb i of each. A product is found column by column,
// from the lowest, and each column hands a plane of carries to the next.

const (
	// ColumnLanes is the number of lanes that the assembly takes at a time. Any
	// lanes past a multiple of it are done in plain Go.
	ColumnLanes = 32
	// MaxColumnTerms bounds the products in a column, so that their low halves,
	// a carry and an addend fit a word.
	MaxColumnTerms = 1<<11 - 2
)

// Columns sums products of limbs on one kernel.
type Columns struct {
	set isa.Set
}

// NewColumns returns the columns of an available kernel.
func NewColumns(set isa.Set) *Columns { return &Columns{set: set} }

// A Column is where the sum of one column goes. In each lane, the sum is added
// to Carry and Addend. Its low bits become Limb, and the rest is the new Carry.
// The three have one length. Addend holds limbs. Limb may be Addend, or a term.
type Column struct {
	Limb, Carry, Addend []uint64
}

// vectorLanes checks a column of so many terms over the planes in x, and returns
// how many of its lanes the assembly can take.
func (c *Columns) vectorLanes(column *Column, x []uint64, stride, terms int) int {
	n := len(column.Limb)
	if len(column.Carry) != n || len(column.Addend) != n {
		panic("limb: the parts of a column differ in length")
	}
	if terms < 1 || terms > MaxColumnTerms || stride < 0 || len(x) < (terms-1)*stride+n {
		panic("limb: the terms of a column do not fit its planes")
	}
	if c.set == isa.Generic {
		return 0
	}
	return n &^ (ColumnLanes - 1)
}

// Weighted sums x[i·stride + lane]·weights[i] over i, in each lane of a column.
func (c *Columns) Weighted(column *Column, x []uint64, stride int, weights []uint64) {
	terms := len(weights)
	done := c.vectorLanes(column, x, stride, terms)
	if done > 0 {
		lowBias, highBias := Biases(c.set, terms)
		weightedColumnAsm(c.set, &column.Limb[0], &column.Carry[0], &column.Addend[0], &x[0], &weights[0],
			stride, terms, done, lowBias, highBias)
	}
	for lane := done; lane < len(column.Limb); lane++ {
		low, high := sumLane(0, 0, x[lane:], stride, weights, 1, terms)
		column.add(lane, low, high)
	}
}

// WeightedRuns sums x[r·step + i·stride + lane]·weights[r·terms + i], over r < runs and i < terms, in
// each lane of a column.
func (c *Columns) WeightedRuns(column *Column, x []uint64, step, stride int, weights []uint64, runs, terms int) {
	if runs < 1 || runs*terms > min(len(weights), MaxColumnTerms) {
		panic("limb: the runs of a column do not fit its weights")
	}
	done := c.vectorLanes(column, x[(runs-1)*step:], stride, terms)
	if done > 0 {
		lowBias, highBias := Biases(c.set, runs*terms)
		weightedRunsAsm(c.set, &column.Limb[0], &column.Carry[0], &column.Addend[0], &x[0], &weights[0],
			stride, terms, done, lowBias, highBias, runs, step-terms*stride)
	}
	for lane := done; lane < len(column.Limb); lane++ {
		var low, high uint64
		for r := range runs {
			low, high = sumLane(low, high, x[r*step+lane:], stride, weights[r*terms:], 1, terms)
		}
		column.add(lane, low, high)
	}
}

// Products sums x[i·stride + lane]·y[i·stride + lane] over i < terms, in each
// lane of a column.
func (c *Columns) Products(column *Column, x, y []uint64, stride, terms int) {
	done := min(c.vectorLanes(column, x, stride, terms), c.vectorLanes(column, y, stride, terms))
	if done > 0 {
		lowBias, highBias := Biases(c.set, terms)
		productColumnAsm(c.set, &column.Limb[0], &column.Carry[0], &column.Addend[0], &x[0], &y[0],
			stride, terms, done, lowBias, highBias)
	}
	for lane := done; lane < len(column.Limb); lane++ {
		low, high := sumLane(0, 0, x[lane:], stride, y[lane:], stride, terms)
		column.add(lane, low, high)
	}
}

// sumLane adds to two words the sum of x[i·xStep]·y[i·yStep] over i < terms.
func sumLane(low, high uint64, x []uint64, xStep int, y []uint64, yStep, terms int) (uint64, uint64) {
	for i := range terms {
		hi, lo := bits.Mul64(x[i*xStep], y[i*yStep])
		var carry uint64
		low, carry = bits.Add64(low, lo, 0)
		high, _ = bits.Add64(high, hi, carry)
	}
	return low, high
}

// add finishes one lane, whose sum has the given words.
func (column *Column) add(lane int, low, high uint64) {
	low, carry := bits.Add64(low, column.Carry[lane]+column.Addend[lane], 0)
	column.Limb[lane] = low & limbMask
	column.Carry[lane] = low>>Bits | (high+carry)<<(64-Bits)
}
