package limb

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/scratch"
)

const (
	// maxLimbWords bounds the shorter operand of a product of limbs, so that a column of
	// twice as many halves as it has limbs, and a carry, fit a word.
	maxLimbWords = 1600
	// columnVectors is the number of vectors of columns in one call of assembly.
	columnVectors = 4
)

// LimbWords is the range of the shorter operand, in words, in which IFMA's schoolbook product
// is used, and DoubleLimbWords that for AVX2's. They end below maxLimbWords. They affect
// speed only, and only tests and the calibration change them.
var (
	LimbWords       = [2]int{20, 330}
	DoubleLimbWords = [2]int{36, 200}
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

// Mul sets dst = x·y by the schoolbook method, with a column in each lane. The lengths of
// x and y, which are not empty, add up to that of dst. dst may overlap them.
//
// Unless lo is 0, it leaves out low columns. The words before lo are then arbitrary, and
// the number from lo on may be one too small.
func (c *Columns) Mul(dst, x, y []uint64, lo int) {
	const mostWidth = columnVectors * isa.IFMALanes
	if len(x) > len(y) {
		x, y = y, x
	}
	if len(dst) != len(x)+len(y) || len(x) < 1 || len(x) > maxLimbWords || lo > len(dst) {
		panic("limb: wrong lengths for a schoolbook product")
	}

	width := mostWidth // columns in one call
	if c.set == isa.AVX2 {
		width /= 2
	}

	// One buffer holds the limbs of x, of y and of the product, each with room to
	// spare. Those of y have zeros on both sides, which the assembly reads.
	m, n := limbCount(len(x)), limbCount(len(y))
	buffer := scratch.Get(2*(m+n) + 8*width)
	xLimbs := buffer[:m+width]
	yLimbs := buffer[m+width:][:n+3*width]
	product := buffer[m+n+4*width:]
	clear(yLimbs[:width])
	clear(yLimbs[width+n:])
	unpack(xLimbs, x)
	unpack(yLimbs[width:], y)
	if c.set == isa.AVX2 {
		toDoubles(xLimbs, xLimbs[:m])
		toDoubles(yLimbs[width:], yLimbs[width:][:n])
	}

	// A column is below 2^115, so those before k add up to less than 2^(52k + 64).
	skippedChunks := max(0, lo-1) / chunkWords

	// Column k is the sum of (limb i of x)·(limb k-i of y). The low and the high
	// halves of those products are summed apart.
	var low, high [mostWidth]uint64
	var carry uint64
	for k := skippedChunks * chunkLimbs; k < m+n; k += width {
		// Limbs [first, end) of x take part in these columns.
		first, end := max(0, k-n+1), min(m, k+width)
		if first < end {
			lowBias, highBias := Biases(c.set, end-first)
			columnsAsm(c.set, &low[0], &high[0], &xLimbs[first], &yLimbs[width+k-first], end-first, lowBias, highBias)
		} else {
			clear(low[:])
			clear(high[:])
		}
		limbs := product[k:][:width]
		for i := range limbs {
			carry += low[i]
			limbs[i] = carry & limbMask
			carry = carry>>Bits + high[i]
		}
	}
	pack(dst[skippedChunks*chunkWords:], product[skippedChunks*chunkLimbs:], 1)
	scratch.Put(buffer)
}
