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
			if probes == mostProbes || slices.Equal(v.WordsAt(int(x.slots[slot]-1)), c) {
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

// fibonacci is 2^64 over the golden ratio. A product by it spreads a word over the high bits.
const fibonacci = 0x9e3779b97f4a7c15

func hash(words []uint64) (h uint64) {
	for _, word := range words {
		h = (bits.RotateLeft64(h, 32) ^ word) * fibonacci
	}
	return h
}

// Locate sets dst[i] to the place of cs[i], up to the first that has none. It returns how many it has set.
func (x Index) Locate(dst Places, cs Vector) int {
	const run = 256
	var doubts [run]uint8
	for start := 0; start < cs.Len(); start += run {
		wanted := cs.From(start).Low(run)
		places := dst[start:][:wanted.Len()]
		for _, i := range x.guess(places, wanted, &doubts) {
			slot := x.probe(wanted.WordsAt(int(i)))
			if slot == 0 {
				return start + int(i)
			}
			places[i] = slot - 1
		}
	}
	return cs.Len()
}

// guess sets the places of the words that are in their first slot, and lists all other coefficients.
// Its passes have no branch, so their loads wait for memory together.
func (x *Index) guess(places Places, cs Vector, doubts *[256]uint8) []uint8 {
	if cs.width > 1 {
		for i := range places {
			doubts[i] = uint8(i)
		}
		return doubts[:len(places)]
	}
	words, wanted, slots, shift := x.v.first, cs.first[:len(places)], x.slots, x.shift&63
	for i, word := range wanted {
		places[i] = slots[word*fibonacci>>shift]
	}
	count := 0
	for i, slot := range places {
		place := slot - 1 + (slot-1)>>31 // 0 for an empty slot
		difference := words[place] ^ wanted[i]
		places[i], doubts[uint8(count)] = place, uint8(i)
		count += int((difference | -difference) >> 63)
	}
	return doubts[:count]
}

// probe returns the content of the slot at which the search for c ends.
func (x *Index) probe(c []uint64) uint32 {
	for slot := int(hash(c) >> x.shift); ; slot = (slot + 1) & (len(x.slots) - 1) {
		if next := x.slots[slot]; next == 0 || slices.Equal(x.v.WordsAt(int(next-1)), c) {
			return next
		}
	}
}
