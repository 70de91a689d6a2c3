package limbvec

import "github.com/residue/residue/internal/vec"

// These functions pass over a vector once for each limb, so it should be short enough to stay in cache.

// Unpack sets dst to the limbs of the integers in src, which are as many. It drops any bits that do not fit.
func Unpack(dst Planes, src vec.Vector) {
	for l := range dst.Count() {
		unpackLimb(dst.Plane(l), src, l)
	}
}

// unpackLimb sets a plane to limb l of the integers in src.
func unpackLimb(plane []uint64, src vec.Vector, l int) {
	flat, width := src.Words(), src.Width()
	word, shift := l*Bits/64, uint(l*Bits%64)
	switch {
	case word >= width || len(plane) == 0:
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
		plane[i] = flat[at] >> (shift & 63) & mask
		at += width
	}
}

// gatherAcross takes each limb from the top of a word and the bottom of the next.
func gatherAcross(plane, flat []uint64, width int, shift uint) {
	up := uint64(1) << (-shift & 63) // a product is quicker than a second variable shift
	at := 0
	for i := range plane {
		plane[i] = (flat[at+1]*up | flat[at]>>(shift&63)) & mask
		at += width
	}
}

// Pack undoes Unpack.
func Pack(dst vec.Vector, src Planes) {
	flat, width := dst.Words(), dst.Width()
	if Bits*src.Count() <= 64*(width-1) {
		clear(flat)
	}
	for word := 0; word < width && 64*word < Bits*src.Count(); word++ {
		// The word begins in limb first, and takes up to two more.
		first, shift := 64*word/Bits, 64*word%Bits
		low := src.Plane(first)
		middle, middleUp := contribution(src, first+1, Bits-shift)
		high, highUp := contribution(src, first+2, 2*Bits-shift)
		scatter(flat[word:], width, low, middle, high, uint(shift), middleUp, highUp)
	}
}

// contribution returns a plane of src, and the factor that moves it up to a
// position in a word. The factor is 0 if the plane or the position is out of range.
func contribution(src Planes, plane, position int) (limbs []uint64, factor uint64) {
	if plane >= src.Count() {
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
