package vec

import (
	"slices"

	"github.com/residue/residue/internal/scratch"
)

// Clear sets every coefficient to zero.
func (v Vector) Clear() { scratch.Clear(v.Words()) }

// Fill sets every coefficient to c.
func (v Vector) Fill(c Vector) { copyRows(v.Words(), 0, v.width, c.Words(), 0, 0, v.width, v.Len()) }

// SetOnes sets every coefficient to one.
func (v Vector) SetOnes() {
	v.Clear()
	words := v.Words()
	for i := 0; i < len(words); i += v.width {
		words[i] = 1
	}
}

// Reverse reverses the order of the coefficients.
func (v Vector) Reverse() {
	words, width := v.Words(), v.width
	if width == 1 {
		slices.Reverse(words)
		return
	}
	for i, j := 0, len(words)-width; i < j; i, j = i+width, j-width {
		front, back := words[i:][:width], words[j:][:width]
		for k := range front {
			front[k], back[k] = back[k], front[k]
		}
	}
}

// Clone returns a new copy of v.
func (v Vector) Clone() Vector {
	clone := New(v.Len(), v.width)
	Copy(clone, v)
	return clone
}

// Copy is the built-in copy, for vectors that are equal or disjoint.
func Copy(dst, src Vector) int {
	scratch.Copy(dst.Words(), src.Words())
	return min(dst.Len(), src.Len())
}

// Pad sets dst to the first coefficients of src, and zeros after them.
func Pad(dst, src Vector) {
	copied := Copy(dst, src)
	dst.From(copied).Clear()
}

// CopyReversed sets dst to the last coefficients of src, last first.
func CopyReversed(dst, src Vector) {
	to, from, width := dst.Words(), src.Last(dst.Len()).Words(), dst.width
	if width > 1 {
		copyRows(to, 0, width, from, len(from)-width, -width, width, dst.Len())
		return
	}
	for ; len(to) >= 4; to = to[4:] { // one check of the bounds for four words
		last := (*[4]uint64)(from[len(to)-4:])
		to[0], to[1], to[2], to[3] = last[3], last[2], last[1], last[0]
	}
	for i := range to {
		to[i] = from[len(to)-1-i]
	}
}

// Gather sets dst[i] = src[i·step].
func Gather(dst, src Vector, step int) { CopyRows(dst, 1, src, step, 1, dst.Len()) }

// Scatter sets dst[i·step] = src[i].
func Scatter(dst, src Vector, step int) { CopyRows(dst, step, src, 1, 1, src.Len()) }

// CopyRows copies so many rows of n coefficients. They start dstStep apart in dst, and srcStep
// apart in src.
func CopyRows(dst Vector, dstStep int, src Vector, srcStep, n, rows int) {
	width := dst.width
	copyRows(dst.Words(), 0, dstStep*width, src.Words(), 0, srcStep*width, n*width, rows)
}

// copyRows copies so many rows of n words. Row k goes from src[j + k·srcStep] to dst[i + k·dstStep].
func copyRows(dst []uint64, i, dstStep int, src []uint64, j, srcStep, n, rows int) {
	const fewWords = 8 // up to here, a call of copy costs more than its work
	switch {
	case n == 1:
		for ; rows > 0; rows, i, j = rows-1, i+dstStep, j+srcStep {
			dst[i] = src[j]
		}
	case n > 1 && n <= fewWords:
		for ; rows > 0; rows, i, j = rows-1, i+dstStep, j+srcStep {
			for k := 0; k < n-2; k += 2 {
				*(*[2]uint64)(dst[i+k:]) = [2]uint64(src[j+k:])
			}
			*(*[2]uint64)(dst[i+n-2:]) = [2]uint64(src[j+n-2:])
		}
	default:
		for ; rows > 0; rows, i, j = rows-1, i+dstStep, j+srcStep {
			scratch.Copy(dst[i:i+n], src[j:j+n])
		}
	}
}
