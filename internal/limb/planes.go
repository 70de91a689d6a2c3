package limb

import "github.com/residue/residue/internal/isa"

// These methods pass over the integers once for every two limbs or words, so they should be few
// enough to stay in cache. The integers lie one after another, and each has width words.

// pairLanes returns how many of n integers the assembly can take. It needs two words of each.
func (c *Columns) pairLanes(n, width int) int {
	if width < 2 || c.set != isa.IFMA && c.set != isa.AVX2 {
		return 0
	}
	return n &^ (ColumnsAtOnce(c.set)/columnVectors - 1)
}

// Unpack sets the first n words of each of so many planes to that limb of n integers.
func (c *Columns) Unpack(plane func(l int) []uint64, planes int, x []uint64, width int) {
	n := len(x) / width
	done := c.pairLanes(n, width)
	for l := 0; l < planes && done > 0; l += 2 {
		even, odd := plane(l)[:done], plane(min(l+1, planes-1))[:done]
		skipped := min(l*Bits/8, 8*(width-2))
		unpackPairAsm(c.set, &even[0], &odd[0], &x[0], width, done, skipped, l*Bits-8*skipped)
	}
	for l := 0; l < planes && done < n; l++ {
		unpackLimb(plane(l)[done:n], x[done*width:], width, l)
	}
}

// unpackLimb sets a plane to limb l of some integers.
func unpackLimb(plane, flat []uint64, width, l int) {
	word, shift := l*Bits/64, uint(l*Bits%64)
	switch {
	case word >= width:
		clear(plane)
	case word+1 == width || shift+Bits <= 64:
		gatherWithin(plane, flat[word:], width, shift)
	default:
		gatherAcross(plane, flat[word:], width, shift)
	}
}

// gatherWithin takes each limb from one word.
func gatherWithin(plane, flat []uint64, width int, shift uint) {
	at := 0
	for i := range plane {
		plane[i] = flat[at] >> (shift & 63) & limbMask
		at += width
	}
}

// gatherAcross takes each limb from the top of a word and the bottom of the next.
func gatherAcross(plane, flat []uint64, width int, shift uint) {
	up := uint64(1) << (-shift & 63) // a product is quicker than a second variable shift
	at := 0
	for i := range plane {
		plane[i] = (flat[at+1]*up | flat[at]>>(shift&63)) & limbMask
		at += width
	}
}

// MaxPacked is the most integers that Pack takes.
const MaxPacked = 256

// noLimbs stands for a plane past the last.
var noLimbs [MaxPacked]uint64

// Pack undoes Unpack. It drops any bits that do not fit.
func (c *Columns) Pack(x []uint64, width int, plane func(l int) []uint64, planes int) {
	n := len(x) / width
	limbs := func(l int) []uint64 {
		if l >= planes {
			return noLimbs[:n]
		}
		return plane(l)[:n]
	}
	done := c.pairLanes(n, width)
	for k := 0; k < width && done > 0; k += 2 {
		word := min(k, width-2)
		l, shift := 64*word/Bits, 64*word%Bits
		packPairAsm(c.set, &limbs(l)[0], &limbs(l + 1)[0], &limbs(l + 2)[0], &limbs(l + 3)[0], &x[word], width, done, shift)
	}
	for word := 0; word < width && done < n; word++ {
		l, shift := 64*word/Bits, 64*word%Bits
		scatter(x[done*width+word:], width, limbs(l)[done:], limbs(l + 1)[done:], limbs(l + 2)[done:], uint(shift))
	}
}

// scatter sets a word of each integer to the bits of three limbs, from the shift on.
func scatter(flat []uint64, width int, low, middle, high []uint64, shift uint) {
	middleUp, highUp := uint64(1)<<(Bits-shift), uint64(1)<<(2*Bits-shift)
	middle, high = middle[:len(low)], high[:len(low)]
	at := 0
	for i, limb := range low {
		flat[at] = limb>>(shift&63) | middle[i]*middleUp | high[i]*highUp
		at += width
	}
}
