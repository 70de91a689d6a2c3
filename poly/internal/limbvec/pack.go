package limbvec

import (
	"math/big"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// A flat list has the integers one after another, each in width 64-bit words,
// lowest first. These functions pass over it once for each limb, so it should
// be short enough to stay in cache.

// Unpack sets dst to the integers of a flat list, in limbs of so many bits. It
// drops any bits that do not fit.
func Unpack(dst vec.Vector, bits int, flat []uint64, width int) {
	mask := ^uint64(0) >> (64 - bits)
	for p := range dst.Planes() {
		plane := dst.Plane(p)
		word, shift := p*bits/64, uint(p*bits%64)
		switch {
		case word >= width:
			clear(plane)
		case word+1 == width || int(shift)+bits <= 64:
			gatherWithin(plane, flat[word:], width, shift, mask)
		default:
			gatherAcross(plane, flat[word:], width, shift, mask)
		}
	}
}

// gatherWithin takes each limb from one word.
func gatherWithin(plane, flat []uint64, width int, shift uint, mask uint64) {
	at := 0
	for i := range plane {
		plane[i] = flat[at] >> (shift & 63) & mask
		at += width
	}
}

// gatherAcross takes each limb from the top of a word and the bottom of the next.
func gatherAcross(plane, flat []uint64, width int, shift uint, mask uint64) {
	up := uint64(1) << (-shift & 63) // a product is quicker than a second variable shift
	at := 0
	for i := range plane {
		plane[i] = (flat[at+1]*up | flat[at]>>(shift&63)) & mask
		at += width
	}
}

// Integers returns the natural numbers in src, which fit width words. They share
// one allocation, in which each has its own part.
func Integers(src vec.Vector, bits, width int) []big.Int {
	flat, integers := make([]uint64, src.Len()*width), make([]big.Int, src.Len())
	Pack(flat, width, src, bits)
	for i := range integers {
		words.Set(&integers[i], flat[:width:width])
		flat = flat[width:]
	}
	return integers
}

// Pack undoes Unpack. It sets every word of the flat list that src reaches.
func Pack(flat []uint64, width int, src vec.Vector, bits int) {
	for word := 0; word < width && 64*word < bits*src.Planes(); word++ {
		// The word begins in limb first, and takes up to two more.
		first, shift := 64*word/bits, 64*word%bits
		low := src.Plane(first)
		middle, middleUp := contribution(src, first+1, bits-shift)
		high, highUp := contribution(src, first+2, 2*bits-shift)
		scatter(flat[word:], width, low, middle, high, uint(shift), middleUp, highUp)
	}
}

// contribution returns a plane of src, and the factor that moves it up to a
// position in a word. The factor is 0 if the plane or the position is out of range.
func contribution(src vec.Vector, plane, position int) (limbs []uint64, factor uint64) {
	if plane >= src.Planes() {
		return src.Plane(0), 0
	}
	return src.Plane(plane), 1 << position
}

func scatter(flat []uint64, width int, low, middle, high []uint64, shift uint, middleUp, highUp uint64) {
	middle, high = middle[:len(low)], high[:len(low)]
	at := 0
	for i, limb := range low {
		flat[at] = limb>>(shift&63) | middle[i]*middleUp | high[i]*highUp
		at += width
	}
}
