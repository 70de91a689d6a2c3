package vec

import (
	"slices"
	"unsafe"

	"github.com/residue/residue/internal/scratch"
)

// Places are indices of coefficients.
type Places []uint32

// GetPlaces borrows n places of arbitrary content.
func GetPlaces(n int) Places {
	words := scratch.Get((n + 1) / 2)
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(words))), 2*cap(words))[:n]
}

// Put gives back what GetPlaces returned.
func (p Places) Put() {
	scratch.Put(unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(p))), cap(p)/2))
}

// Pick sets dst[i] = src[places[i]].
func Pick(dst, src Vector, places Places) {
	to, from, width := dst.Words(), src.Words(), dst.width
	if width == 1 {
		for i, place := range places[:len(to)] {
			to[i] = from[place]
		}
		return
	}
	for i, place := range places {
		copyWords(to[i*width:], from[int(place)*width:], width)
	}
}

// Place sets dst[places[i]] = src[i].
func Place(dst, src Vector, places Places) {
	to, from, width := dst.Words(), src.Words(), dst.width
	if width == 1 {
		for i, place := range places[:len(from)] {
			to[place] = from[i]
		}
		return
	}
	for i, place := range places {
		copyWords(to[int(place)*width:], from[i*width:], width)
	}
}

// copyWords copies n >= 2 words, with no call.
func copyWords(dst, src []uint64, n int) {
	for k := 0; k < n-2; k += 2 {
		*(*[2]uint64)(dst[k:]) = [2]uint64(src[k:])
	}
	*(*[2]uint64)(dst[n-2:]) = [2]uint64(src[n-2:])
}

// Find returns the first place of the coefficient c in v, or -1.
func (v Vector) Find(c Vector) int {
	words, wanted := v.Words(), c.Words()
	if v.width == 1 {
		return slices.Index(words, wanted[0])
	}
	for i := 0; i < len(words); i += v.width {
		if words[i] == wanted[0] && slices.Equal(words[i:][:v.width], wanted) {
			return i / v.width
		}
	}
	return -1
}

// Equal reports whether two vectors have the same coefficients.
func Equal(x, y Vector) bool { return x.bytes() == y.bytes() }

// bytes returns the memory of v, which the runtime compares many words at a time.
func (v Vector) bytes() string {
	return unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(v.first))), 8*len(v.Words()))
}
