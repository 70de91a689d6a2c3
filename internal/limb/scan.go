package limb

import (
	"unsafe"

	"github.com/residue/residue/internal/isa"
)

// Scans reports whether Scan can find the words of x·y from lo on in some room, and is the
// quickest way to them. Neither factor is empty.
func (c *Columns) Scans(room, x, y []uint64, lo int) bool {
	const mostWords = 256
	a, b := len(x), len(y)
	if c.set != isa.IFMA && c.set != isa.AVX2 || a+b > mostWords || lo >= a+b {
		return false
	}

	// The times are in halves of one of Scan's products of words.
	skipped := min(lo, a, b)
	products := 2*a*b - skipped*skipped
	byLimbs := 340 + 8*(a+b) + products/2
	if c.set == isa.IFMA {
		byLimbs -= products * 3 / 8
	}
	byRows := 40 + 16*min(a, b) + a*b*7/4 // in math/big
	if same(x, y) {
		products /= 2
	}
	quickest := products+5*(a+b-lo) < min(byLimbs, byRows)
	return quickest && !overlap(room, x) && !overlap(room, y)
}

// Scan is Mul in general registers, a column of words at a time. It needs no limbs, and a
// square takes half the work. dst is as long as both factors together, and overlaps neither.
func (c *Columns) Scan(dst, x, y []uint64, lo int) {
	columns := len(x) + len(y) - 1
	if len(x) < 1 || len(y) < 1 || len(dst) != columns+1 || lo > columns {
		panic("limb: wrong lengths for a schoolbook product")
	}

	// A column is below 2^191, so those before k add up to less than 2^(64(k+2)).
	first := max(0, lo-2)
	if same(x, y) {
		scanSquareAsm(&dst[0], first, columns, &x[0], len(x), &x[0], len(x))
		return
	}
	scanProductAsm(&dst[0], first, columns, &x[0], len(x), &y[0], len(y))
}

// same reports whether x and y, which are not empty, are the same memory.
func same(x, y []uint64) bool { return len(x) == len(y) && &x[0] == &y[0] }

// overlap reports whether the capacity of room has any word of x, which is not empty.
func overlap(room, x []uint64) bool {
	start, first := uintptr(unsafe.Pointer(unsafe.SliceData(room))), uintptr(unsafe.Pointer(&x[0]))
	return start < first+8*uintptr(len(x)) && first < start+8*uintptr(cap(room))
}
