package modring

import (
	"fmt"
	"slices"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// A running product is serial. A vector kernel takes it as many interleaved chains:
// chain c has the elements whose index is c modulo the number of chains.

const (
	// mostChains is the most running products that advance together.
	mostChains = 256
	// pieceWords is how many prefix products are made at a time, so that they stay in cache.
	pieceWords = 1 << 11
)

// chainsFor returns how many chains of at least so many elements to make of n. It is 1 if
// they would not fill a row of a vector kernel.
func (r *Ring) chainsFor(n, least int) int {
	if r.m.ISA() == isa.Generic {
		return 1
	}
	return max(1, min(mostChains, n/least&^(kernel.Lanes-1)))
}

// runningProducts sets dst[i] = x[i]·dst[i-step], or x[i] if i < step.
func (r *Ring) runningProducts(dst, x []uint64, step int) {
	copy(dst, x[:min(step, len(x))])
	if step == 1 {
		for i := 1; i < len(x); i++ {
			dst[i] = r.m.MulWords(x[i], dst[i-1])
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
	for lo := 0; lo < n; lo += pieceWords {
		before := uint64(1)
		if lo > 0 {
			before = dst[lo-1]
		}
		hi := min(n, lo+pieceWords)
		r.prefixPiece(dst[lo:hi], x[lo:hi], before)
	}
}

// prefixPiece is PrefixProducts, with one more factor before the first. It cuts x into runs,
// which a transposition makes into chains.
func (r *Ring) prefixPiece(dst, x []uint64, before uint64) {
	const side = kernel.TransposeSide
	chains := min(r.chainsFor(len(x), side), pieceWords/(4*side))
	if chains == 1 {
		for i, factor := range x {
			before = r.m.MulWords(factor, before)
			dst[i] = before
		}
		return
	}
	length := (len(x) + side*chains - 1) / (side * chains) * side
	runs, rows, starts := scratch.Get(chains*length), scratch.Get(chains*length), scratch.Get(chains)
	defer scratch.Put(runs, rows, starts)
	clear(runs[copy(runs, x):])
	r.m.Transpose(rows, runs, chains, length)
	r.runningProducts(rows, rows, chains)

	// Each chain then takes the product of all before it.
	starts[0] = before
	r.prefixPiece(starts[1:], rows[len(rows)-chains:len(rows)-1], before)
	for row := range slices.Chunk(rows, chains) {
		r.m.MulSlice(row, row, starts)
	}
	r.m.Transpose(runs, rows, length, chains)
	copy(dst, runs)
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
	if chains := r.chainsFor(len(x), 4); chains > 1 {
		return r.invertChains(dst, x, products, chains)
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
func (r *Ring) invertChains(dst, x, products []uint64, chains int) bool {
	n := len(x)
	r.runningProducts(products, x, chains)
	totals := products[n-chains:]
	inverted := r.invert(totals, totals)
	if !inverted {
		return false
	}

	// Working down, each products[i] is replaced by its inverse.
	var next [mostChains]uint64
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
