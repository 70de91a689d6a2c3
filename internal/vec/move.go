package vec

import (
	"slices"

	"github.com/residue/residue/internal/scratch"
)

// Clear sets every coefficient to zero.
func (v Vector) Clear() {
	for p := range v.Planes() {
		scratch.Clear(v.Plane(p))
	}
}

// Fill sets every coefficient to c.
func (v Vector) Fill(c Vector) {
	for p := range v.Planes() {
		plane, word := v.Plane(p), c.Plane(p)[0]
		for i := range plane {
			plane[i] = word
		}
	}
}

// SetOnes sets every coefficient to one.
func (v Vector) SetOnes() {
	v.Clear()
	for i := range v.words {
		v.words[i] = 1
	}
}

// Reverse reverses the order of the coefficients.
func (v Vector) Reverse() {
	for p := range v.Planes() {
		slices.Reverse(v.Plane(p))
	}
}

// Clone returns a new copy of v.
func (v Vector) Clone() Vector {
	clone := New(v.Len(), v.Planes())
	Copy(clone, v)
	return clone
}

// Copy is the built-in copy, for vectors that are equal or disjoint.
func Copy(dst, src Vector) int {
	for p := range dst.Planes() {
		scratch.Copy(dst.Plane(p), src.Plane(p))
	}
	return min(dst.Len(), src.Len())
}

// Pad sets dst to the first coefficients of src, and zeros after them.
func Pad(dst, src Vector) {
	copied := Copy(dst, src)
	dst.From(copied).Clear()
}

// CopyReversed sets dst to the last coefficients of src, last first.
func CopyReversed(dst, src Vector) {
	src = src.Last(dst.Len())
	for p := range dst.Planes() {
		to, from := dst.Plane(p), src.Plane(p)
		for ; len(to) >= 4; to = to[4:] { // one check of the bounds for four words
			last := (*[4]uint64)(from[len(to)-4:])
			to[0], to[1], to[2], to[3] = last[3], last[2], last[1], last[0]
		}
		for i := range to {
			to[i] = from[len(to)-1-i]
		}
	}
}

// Gather sets dst[i] = src[i·step].
func Gather(dst, src Vector, step int) {
	for p := range dst.Planes() {
		to, from := dst.Plane(p), src.Plane(p)
		for i := range to {
			to[i] = from[i*step]
		}
	}
}

// Scatter sets dst[i·step] = src[i].
func Scatter(dst, src Vector, step int) {
	for p := range dst.Planes() {
		to := dst.Plane(p)
		for i, word := range src.Plane(p) {
			to[i*step] = word
		}
	}
}

// CopyRows copies so many rows of one width. They start dstStep apart in dst, and srcStep
// apart in src.
func CopyRows(dst Vector, dstStep int, src Vector, srcStep, width, rows int) {
	const fewWords = 4 // up to here, a call of copy costs more than its work
	if rows == 0 {
		return
	}
	if width <= fewWords {
		for column := range width {
			copyColumn(dst.From(column), dstStep, src.From(column), srcStep, rows)
		}
		return
	}
	for row := range rows {
		Copy(dst.Slice(row*dstStep, row*dstStep+width), src.Slice(row*srcStep, row*srcStep+width))
	}
}

func copyColumn(dst Vector, dstStep int, src Vector, srcStep, rows int) {
	for p := range dst.Planes() {
		to, from := dst.Plane(p), src.Plane(p)
		for row := range rows {
			to[row*dstStep] = from[row*srcStep]
		}
	}
}
