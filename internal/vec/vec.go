// Package vec has the list of coefficients on which all polynomial arithmetic works.
package vec

import (
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// A Vector is a list of coefficients, one after another. Each has the same number of
// words, its width, with the lowest first.
//
// Like a slice, a Vector refers to memory that others may share. A single
// coefficient is a Vector of length 1.
type Vector struct {
	first []uint64 // as many words as there are coefficients; the rest lie within its capacity
	width int
}

// Of returns the vector of width 1 that shares the given words.
func Of(words []uint64) Vector { return Vector{words, 1} }

// Over returns the vector of the first n coefficients in some words, which it shares.
func Over(words []uint64, n, width int) Vector { return Vector{words[:n*width][:n], width} }

// New returns n zeros.
func New(n, width int) Vector { return Over(scratch.New(n*width), n, width) }

// Get borrows n coefficients of arbitrary content.
func Get(n, width int) Vector { return Over(scratch.Get(n*width), n, width) }

// GetFor is Get for a vector that may be huge. It polls the team while it makes a new one.
func GetFor(team parallel.Team, n, width int) Vector {
	return Over(scratch.GetFor(team, n*width), n, width)
}

// Zeros borrows n zeros.
func Zeros(n, width int) Vector { return Over(scratch.Zeros(n*width), n, width) }

// Put gives back a vector, or a prefix of one, that Get or Zeros returned.
func (v Vector) Put() { scratch.Put(v.first) }

// Len returns the number of coefficients.
func (v Vector) Len() int { return len(v.first) }

// Width returns the number of words in a coefficient.
func (v Vector) Width() int { return v.width }

// Words returns those of all the coefficients.
func (v Vector) Words() []uint64 { return v.first[:len(v.first)*v.width] }

// WordsAt returns those of coefficient i.
func (v Vector) WordsAt(i int) []uint64 { return v.Words()[i*v.width:][:v.width] }

// Slice returns the coefficients [lo, hi).
func (v Vector) Slice(lo, hi int) Vector {
	_ = v.first[hi:] // hi may not pass the length
	v.first = v.first[lo*v.width : lo*v.width+hi-lo]
	return v
}

// At returns coefficient i.
func (v Vector) At(i int) Vector { return v.Slice(i, i+1) }

// Low returns the first n coefficients, or all if there are fewer.
func (v Vector) Low(n int) Vector {
	v.first = v.first[:min(n, len(v.first))]
	return v
}

// From returns the coefficients from lo on.
func (v Vector) From(lo int) Vector {
	v.first = v.first[lo*v.width : lo*v.width+len(v.first)-lo]
	return v
}

// Last returns the last n coefficients.
func (v Vector) Last(n int) Vector { return v.From(len(v.first) - n) }

// Clip returns v with no capacity past its end.
func (v Vector) Clip() Vector {
	v.first = v.first[: len(v.first) : len(v.first)*v.width]
	return v
}

// IsZeroAt reports whether coefficient i is zero.
func (v Vector) IsZeroAt(i int) bool { return isZero(v.WordsAt(i)) }

func isZero(words []uint64) bool {
	for _, word := range words {
		if word != 0 {
			return false
		}
	}
	return true
}

// Trim returns v without the zeros at its end.
func (v Vector) Trim() Vector {
	for n := len(v.first); n > 0 && isZero(v.first[(n-1)*v.width:n*v.width]); n-- {
		v.first = v.first[:n-1]
	}
	return v
}

// Same reports whether two vectors are the same memory.
func Same(x, y Vector) bool {
	return len(x.first) == len(y.first) && len(x.first) > 0 && &x.first[0] == &y.first[0]
}
