package vec

import (
	"math/bits"
	"slices"
)

// An Index finds the places of coefficients in a vector, by hashing with linear probing.
type Index struct {
	v     Vector
	slots Places // each holds a place plus one, or zero; at most a quarter are full
	shift uint   // takes a hash to a slot
}

// MaxIndexLen is the longest vector that can have an index.
const MaxIndexLen = 1 << (20 + 4*bits.UintSize/32)

// NewIndex borrows the index of v, which is not empty, and keeps v. It fails if a coefficient is
// repeated, or if so many collide that it would be slow. It calls poll often.
func NewIndex(v Vector, poll func()) (x Index, ok bool) {
	const mostProbes, placesPerPoll = 64, 1 << 14
	slotBits := uint(bits.Len(uint(4*v.Len() - 1)))
	x = Index{v: v, slots: GetPlaces(1 << slotBits), shift: 64 - slotBits}
	clear(x.slots)
	words, width, mask := v.Words(), v.width, len(x.slots)-1
	for place := range v.Len() {
		if place%placesPerPoll == 0 {
			poll()
		}
		c := words[place*width:][:width]
		slot := int(hash(c) >> x.shift)
		for probes := 0; x.slots[slot] != 0; slot, probes = (slot+1)&mask, probes+1 {
			if probes == mostProbes || slices.Equal(c, v.WordsAt(int(x.slots[slot]-1))) {
				x.Put()
				return Index{}, false
			}
		}
		x.slots[slot] = uint32(place + 1)
	}
	return x, true
}

// Put gives back the index, but not its vector.
func (x Index) Put() { x.slots.Put() }

// hash is Fibonacci's, which spreads its input over the high bits.
func hash(words []uint64) (h uint64) {
	for _, word := range words {
		h = (bits.RotateLeft64(h, 32) ^ word) * 0x9e3779b97f4a7c15
	}
	return h
}

// Locate sets dst[i] to the place of cs[i], up to the first that has none. It returns how many it has set.
func (x Index) Locate(dst Places, cs Vector) int {
	words, wanted, width, mask := x.v.Words(), cs.Words(), cs.width, len(x.slots)-1
	for i := range cs.Len() {
		c := wanted[i*width:][:width]
		for slot := int(hash(c) >> (x.shift & 63)); ; slot = (slot + 1) & mask {
			if x.slots[slot] == 0 {
				return i
			}
			place := x.slots[slot] - 1
			if first := int(place) * width; words[first] == c[0] && (width == 1 || slices.Equal(words[first:][:width], c)) {
				dst[i] = place
				break
			}
		}
	}
	return cs.Len()
}
