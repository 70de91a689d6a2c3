package modring

import (
	"unsafe"

	"github.com/residue/residue/internal/scratch"
)

// operand returns x reduced, and safe to read while dst is written.
func (r *Ring) operand(dst, x []uint64) []uint64 {
	return r.modulus().Reduced(unshared(dst, x))
}

// unshared returns x, or a copy if it overlaps dst at an offset.
func unshared(dst, x []uint64) []uint64 {
	if overlap(dst, x) && &dst[0] != &x[0] {
		return scratch.Clone(x)
	}
	return x
}

// overlap reports whether two slices share a word.
func overlap(x, y []uint64) bool {
	xStart, xEnd := addresses(x)
	yStart, yEnd := addresses(y)
	return max(xStart, yStart) < min(xEnd, yEnd)
}

// addresses returns the range of memory that x takes.
func addresses(x []uint64) (start, end uintptr) {
	start = uintptr(unsafe.Pointer(unsafe.SliceData(x)))
	return start, start + uintptr(len(x))*unsafe.Sizeof(x[0])
}

// ReduceSlice sets dst[i] = x[i] mod q.
//
// Like every slice operation, it allows any overlap between its slices, and
// panics, before writing anything, if their lengths differ.
func (r *Ring) ReduceSlice(dst, x []uint64) {
	r.modulus().ReduceSlice(dst, unshared(dst, x))
}

// AddSlice sets dst[i] = x[i] + y[i].
func (r *Ring) AddSlice(dst, x, y []uint64) {
	if !overlap(dst, x) && !overlap(dst, y) && r.modulus().TryAdd(dst, x, y) {
		return
	}
	r.modulus().AddSlice(dst, r.operand(dst, x), r.operand(dst, y))
}

// SubSlice sets dst[i] = x[i] - y[i].
func (r *Ring) SubSlice(dst, x, y []uint64) {
	if !overlap(dst, x) && !overlap(dst, y) && r.modulus().TrySub(dst, x, y) {
		return
	}
	r.modulus().SubSlice(dst, r.operand(dst, x), r.operand(dst, y))
}

// MulSlice sets dst[i] = x[i]·y[i].
func (r *Ring) MulSlice(dst, x, y []uint64) {
	r.modulus().MulSlice(dst, r.operand(dst, x), r.operand(dst, y))
}

// ScaleSlice sets dst[i] = x[i]·c.
func (r *Ring) ScaleSlice(dst, x []uint64, c uint64) {
	r.modulus().Scale(dst, r.operand(dst, x), r.Reduce(c))
}

// ScaleAddSlice sets dst[i] = x[i]·c + y[i].
func (r *Ring) ScaleAddSlice(dst, x []uint64, c uint64, y []uint64) {
	r.modulus().ScaleAdd(dst, r.operand(dst, x), r.Reduce(c), r.operand(dst, y))
}
