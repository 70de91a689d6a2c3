package limb

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
)

const (
	// columnVectors is the number of vectors of columns in one call of assembly.
	columnVectors = 4
	// margin is the most columns in a call, and so the zeros that it may read on each side of a factor.
	margin = columnVectors * isa.IFMALanes
	// halvesWords is the memory of a schoolbook.
	halvesWords = 2 * margin
)

// A schoolbook multiplies single integers, with a column of the product in each lane.
type schoolbook struct {
	set   isa.Set
	width int // the columns in one call
	// The low and the high halves of the products in each column are summed apart.
	low, high *[margin]uint64
}

// newSchoolbook returns one that works in the first halvesWords of some memory.
func newSchoolbook(set isa.Set, room []uint64) schoolbook {
	return schoolbook{set: set, width: ColumnsAtOnce(set), low: (*[margin]uint64)(room), high: (*[margin]uint64)(room[margin:])}
}

// ColumnsAtOnce returns how many columns of one product a kernel finds together. A product of
// integers of n limbs takes as long as n·(n + that many) products of limbs in full vectors.
func ColumnsAtOnce(set isa.Set) int {
	switch set {
	case isa.IFMA:
		return margin
	case isa.AVX2:
		return margin / 2
	}
	return margin / 4
}

// enter makes a factor of some limbs, in place.
func (s *schoolbook) enter(limbs []uint64) {
	if s.set == isa.AVX2 || s.set == isa.NEON {
		toDoubles(limbs, limbs)
	}
}

// A shape describes some pairs of integers x and y, whose limbs have been entered. Pair p has those from
// x[p·step] on, and from y[margin + (pairs-1-p)·step] on, with a margin of zeros on each side.
type shape struct {
	xLen, yLen  int // in limbs
	pairs, step int // pairs·min(xLen, yLen) <= MaxColumnTerms
}

// onePair returns the shape of a single product.
func onePair(xLen, yLen int) shape { return shape{xLen: xLen, yLen: yLen, pairs: 1} }

// add adds to some limbs the columns, from k on, of the sum of the products. It drops the last carry.
func (s *schoolbook) add(limbs []uint64, k int, x, y []uint64, f shape) {
	last := (f.pairs - 1) * f.step
	_, _ = x[last+f.xLen-1], y[last+f.yLen+2*margin-1]

	var sum, high uint64
	for ; len(limbs) > 0; k += s.width {
		block := limbs[:min(s.width, len(limbs), margin)]
		limbs = limbs[len(block):]

		// Column k is the sum of x[i]·y[k-i]. Limbs [first, end) of x take part in this block.
		first, end := max(0, k-f.yLen+1), min(f.xLen, k+len(block))
		if s.set == isa.Generic || first >= end {
			s.sumColumns(k, len(block), x, y, f)
		} else {
			lowBias, highBias := Biases(s.set, (end-first)*f.pairs)
			columnsAsm(s.set, &s.low[0], &s.high[0], &x[first], &y[last+margin+k-first],
				end-first, f.pairs, f.step, -f.step, lowBias, highBias)
		}
		lows, highs := s.low[:len(block)], s.high[:len(block)]
		for i, limb := range block {
			sum = sum>>Bits + (high + lows[i] + limb)
			block[i] = sum & limbMask
			high = highs[i]
		}
	}
}

// sumColumns sets the halves of so many columns from k on, in plain Go.
func (s *schoolbook) sumColumns(k, count int, x, y []uint64, f shape) {
	for c := range count {
		first, end := max(0, k+c-f.yLen+1), min(f.xLen, k+c+1)
		var low, high uint64
		for p := 0; p < f.pairs && first < end; p++ {
			ofY := y[(f.pairs-1-p)*f.step+margin+k+c+1-end:]
			low, high = addColumn(low, high, x[p*f.step:][first:end], ofY)
		}
		s.low[c], s.high[c] = low&limbMask, low>>Bits|high<<(64-Bits)
	}
}

// addColumn adds to two words the sum of x[i]·y[len(x)-1-i].
func addColumn(low, high uint64, x, y []uint64) (uint64, uint64) {
	for i, limb := range x {
		hi, lo := bits.Mul64(limb, y[len(x)-1-i])
		var carry uint64
		low, carry = bits.Add64(low, lo, 0)
		high, _ = bits.Add64(high, hi, carry)
	}
	return low, high
}
