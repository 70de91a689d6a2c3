package limb

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/scratch"
)

// maxLimbWords bounds the shorter operand of a product of limbs, so that a column of
// twice as many halves as it has limbs, and a carry, fit a word.
const maxLimbWords = 1600

// LimbWords is the range of the shorter operand, in words, in which IFMA's schoolbook product
// is used, and DoubleLimbWords that for AVX2's. They end below maxLimbWords. They affect
// speed only, and only tests and the calibration change them.
var (
	LimbWords       = [2]int{20, 330}
	DoubleLimbWords = [2]int{26, 200}
)

// BestColumns are those of the best kernel.
var BestColumns = NewColumns(isa.Best)

// Range returns the least and the most words of a shorter operand for which Mul is the
// quickest product. Both are 0 if the kernel of c lacks it.
func (c *Columns) Range() (least, most int) {
	switch c.set {
	case isa.IFMA:
		return LimbWords[0], LimbWords[1]
	case isa.AVX2:
		return DoubleLimbWords[0], DoubleLimbWords[1]
	}
	return 0, 0
}

// Suits reports whether Mul is the quickest product for a shorter operand of so many words.
func (c *Columns) Suits(shorter int) bool {
	least, most := c.Range()
	return max(1, least) <= shorter && shorter <= most
}

// Mul sets dst to the low words of x·y by the schoolbook method, with a column in each lane.
// x and y are not empty, and dst is no longer than both together. It may overlap them.
//
// Unless lo is 0, it leaves out low columns. The words before lo are then arbitrary, and
// the number from lo on may be one too small.
func (c *Columns) Mul(dst, x, y []uint64, lo int) {
	if len(x) > len(y) {
		x, y = y, x
	}
	if len(dst) > len(x)+len(y) || len(x) < 1 || len(x) > maxLimbWords || lo > len(dst) {
		panic("limb: wrong lengths for a schoolbook product")
	}

	// One buffer holds the limbs of x, of y and of the product, each with room to spare.
	m, n := limbCount(len(x)), limbCount(len(y))
	buffer := scratch.Get(halvesWords + 2*(m+n) + 4*margin)
	s := newSchoolbook(c.set, buffer)
	xLimbs := buffer[halvesWords:][:m+margin]
	yLimbs := buffer[halvesWords+m+margin:][:n+2*margin]
	product := buffer[halvesWords+m+n+3*margin:]
	clear(yLimbs[:margin])
	clear(yLimbs[margin+n:])
	unpack(yLimbs[margin:], y)
	s.enter(yLimbs[margin:][:n])
	if same(x, y) {
		xLimbs = yLimbs[margin:]
	} else {
		unpack(xLimbs, x)
		s.enter(xLimbs[:m])
	}

	// A column is below 2^115, so those before k add up to less than 2^(52k + 64).
	skippedChunks := max(0, lo-1) / chunkWords
	first, end := skippedChunks*chunkLimbs, limbCount(len(dst))
	clear(product[first:end])
	s.add(product[first:end], first, xLimbs, yLimbs, onePair(m, n))
	pack(dst[skippedChunks*chunkWords:], product[first:], 1)
	scratch.Put(buffer)
}
