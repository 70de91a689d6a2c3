// Package vec has the list of coefficients on which all polynomial arithmetic works.
package vec

import (
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// A Vector is a list of coefficients, each of one word or of several. The words
// lie in planes: plane i holds word i of every coefficient. So a loop over the
// coefficients runs along the planes, where the vector kernels can take it.
//
// Like a slice, a Vector refers to memory that others may share. A single
// coefficient is a Vector of length 1.
type Vector struct {
	words  []uint64 // plane 0; the other planes lie within its capacity
	stride uint32   // from one plane to the next
	planes uint32
}

// Of returns the vector of one plane that shares the given words.
func Of(words []uint64) Vector { return Vector{words: words, planes: 1} }

// Over returns the vector of n coefficients whose planes lie one after another in words.
func Over(words []uint64, n, planes int) Vector {
	return Vector{words: words[:n], stride: uint32(n), planes: uint32(planes)}
}

// New returns n zeros.
func New(n, planes int) Vector { return Over(scratch.New(n*planes), n, planes) }

// Get borrows n coefficients of arbitrary content.
func Get(n, planes int) Vector { return Over(scratch.Get(n*planes), n, planes) }

// GetFor is Get for a vector that may be huge. It polls the team while it makes a new one.
func GetFor(team parallel.Team, n, planes int) Vector {
	return Over(scratch.GetFor(team, n*planes), n, planes)
}

// Zeros borrows n zeros.
func Zeros(n, planes int) Vector { return Over(scratch.Zeros(n*planes), n, planes) }

// Put gives back a vector, or a prefix of one, that Get or Zeros returned.
func (v Vector) Put() { scratch.Put(v.words) }

// Len returns the number of coefficients.
func (v Vector) Len() int { return len(v.words) }

// Planes returns the number of words in a coefficient.
func (v Vector) Planes() int { return int(v.planes) }

// Words returns plane 0, which is the whole of a vector of words.
func (v Vector) Words() []uint64 { return v.words }

// Plane returns word i of each coefficient.
func (v Vector) Plane(i int) []uint64 {
	first := i * int(v.stride)
	return v.words[first : first+len(v.words)]
}

// FirstPlanes returns the first n words of each coefficient.
func (v Vector) FirstPlanes(n int) Vector {
	v.planes = uint32(n)
	return v
}

// Slice returns the coefficients [lo, hi).
func (v Vector) Slice(lo, hi int) Vector {
	_ = v.words[hi:] // the capacity belongs to other planes
	v.words = v.words[lo:hi]
	return v
}

// At returns coefficient i.
func (v Vector) At(i int) Vector { return v.Slice(i, i+1) }

// Low returns the first n coefficients, or all if there are fewer.
func (v Vector) Low(n int) Vector {
	v.words = v.words[:min(n, len(v.words))]
	return v
}

// From returns the coefficients from lo on.
func (v Vector) From(lo int) Vector {
	v.words = v.words[lo:]
	return v
}

// Last returns the last n coefficients.
func (v Vector) Last(n int) Vector { return v.From(len(v.words) - n) }

// IsZeroAt reports whether coefficient i is zero.
func (v Vector) IsZeroAt(i int) bool {
	for p := range v.Planes() {
		if v.Plane(p)[i] != 0 {
			return false
		}
	}
	return true
}

// Trim returns v without the zeros at its end.
func (v Vector) Trim() Vector {
	n := len(v.words)
	for n > 0 && v.words[n-1] == 0 && v.IsZeroAt(n-1) {
		n--
	}
	return v.Low(n)
}

// Same reports whether two vectors are the same memory.
func Same(x, y Vector) bool {
	return len(x.words) == len(y.words) && len(x.words) > 0 && &x.words[0] == &y.words[0]
}
