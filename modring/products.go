package modring

import (
	"fmt"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// A running product is serial. A vector kernel takes it as many interleaved chains:
// chain c has the elements whose index is c modulo the number of chains.

const (
	// chains is the number of running products that advance together.
	chains = 128
	// pieceWords is how many windows are made at a time, so that they stay in cache.
	pieceWords = 16 * chains
)

// vectorises reports whether n running products are worth splitting into chains.
func (r *Ring) vectorises(n int) bool {
	return r.m.ISA() != isa.Generic && n >= 2*chains
}

// runningProducts sets dst[i] = x[i]·dst[i-step], or x[i] if i < step.
func (r *Ring) runningProducts(dst, x []uint64, step int) {
	copy(dst, x[:min(step, len(x))])
	if step == 1 {
		for i := 1; i < len(x); i++ {
			dst[i] = r.m.Mul(x[i], dst[i-1])
		}
		return
	}
	for i := step; i < len(x); i += step {
		end := min(i+step, len(x))
		r.m.MulSlice(dst[i:end], x[i:end], dst[i-step:end-step])
	}
}

// PrefixProducts sets dst[i] = x[0]·x[1]···x[i].
func (r *Ring) PrefixProducts(dst, x []uint64) {
	n := len(dst)
	x = r.operand(dst, x)
	kernel.CheckLengths(n, len(x), n, n)
	if !r.vectorises(n) {
		r.runningProducts(dst, x, 1)
		return
	}

	// dst[i] is window i times dst[i-chains].
	windows := scratch.Get(n)
	r.windowProducts(windows, x)
	r.runningProducts(dst, windows, chains)
	scratch.Put(windows)
}

// windowProducts sets windows[i] to the product of the last elements up to x[i]:
// as many as there are chains, or all if there are fewer.
func (r *Ring) windowProducts(windows, x []uint64) {
	buffer := scratch.Get(2 * pieceWords)
	end := len(x)
	for end > 0 {
		start := max(0, end-pieceWords)
		piece := r.widen(x[start:end], buffer)

		// The first windows of a piece lack the elements before it, so the pieces overlap.
		incomplete := 0
		if start > 0 {
			incomplete = chains
		}
		copy(windows[start+incomplete:end], piece[incomplete:])
		end = start + incomplete
	}
	scratch.Put(buffer)
}

// widen returns the windows of one piece x, in one of the halves of buffer. Each
// round doubles their width: longer[i] = shorter[i]·shorter[i-width].
func (r *Ring) widen(x, buffer []uint64) []uint64 {
	n := len(x)
	shorter := x
	longer, spare := buffer[:n], buffer[pieceWords:][:n]
	for width := 1; width < min(chains, n); width *= 2 {
		head := min(n, max(width, kernel.Lanes)) // keeps the rest in whole rows
		copy(longer, shorter[:width])
		r.m.MulSlice(longer[width:head], shorter[width:head], shorter[:head-width])
		r.m.MulSlice(longer[head:], shorter[head:], shorter[head-width:n-width])
		shorter = longer
		longer, spare = spare, longer
	}
	return shorter
}

// InvSlice sets dst[i] = 1/x[i], at the cost of one inversion and three
// products an element. If some x[i] has no inverse, it leaves dst unchanged and
// fails with [ErrNoInverse], naming the first.
func (r *Ring) InvSlice(dst, x []uint64) error {
	if r == nil || r.m == nil {
		return errNoRing
	}
	reduced := r.operand(dst, x)
	kernel.CheckLengths(len(dst), len(x), len(x), len(x))
	if len(x) == 0 {
		return nil
	}
	inverted := r.invert(dst, reduced)
	if inverted {
		return nil
	}

	// The product of all has no inverse, so some element has none.
	for i := 0; ; i++ {
		_, err := r.Inv(x[i])
		if err != nil {
			return fmt.Errorf("modring: element %d: %w", i, err)
		}
	}
}

// invert is Montgomery's trick: it inverts the product of all x[i], and then takes
// the factors off one by one. It reports whether every x[i] has an inverse, and
// writes to dst only if so.
func (r *Ring) invert(dst, x []uint64) bool {
	products := scratch.Get(len(x))
	defer scratch.Put(products)
	if r.vectorises(len(x)) {
		return r.invertChains(dst, x, products)
	}

	r.runningProducts(products, x, 1)
	inverse, err := r.Inv(products[len(x)-1])
	if err != nil {
		return false
	}
	for i := len(x) - 1; i > 0; i-- {
		// Here inverse = 1/products[i].
		element := x[i] // dst may be x
		dst[i] = r.m.Mul(inverse, products[i-1])
		inverse = r.m.Mul(element, inverse)
	}
	dst[0] = inverse
	return true
}

// invertChains is invert on each chain, with room for the running products.
func (r *Ring) invertChains(dst, x, products []uint64) bool {
	n := len(x)
	r.runningProducts(products, x, chains)
	totals := products[n-chains:]
	inverted := r.invert(totals, totals)
	if !inverted {
		return false
	}

	// Working down, each products[i] is replaced by its inverse.
	var next [chains]uint64
	for end := n; end > chains; end -= chains {
		start := max(chains, end-chains)
		inverses := products[start:end]
		before := products[start-chains : end-chains]
		r.m.MulSlice(next[:end-start], inverses, x[start:end])
		r.m.MulSlice(dst[start:end], inverses, before)
		copy(before, next[:])
	}
	copy(dst, products[:chains])
	return true
}
