package zeta

import (
	"math/big"
	"math/bits"
	"sort"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/words"
)

// n! is the square of floor(n/2)!, times an integer of only about n bits, which Luschny calls
// the swing of n. By Legendre's formula, a prime p divides that once for each odd floor(n/p^i),
// where i > 0. So the power of p in it is at most n.

var (
	// wordFactorial is the largest n whose factorial is found from its factors. It is at least 4.
	wordFactorial = 160
	// leafSpan is the length of the range of primes in a leaf of a product tree.
	leafSpan = 1 << 12
	// threadLeaves is the fewest leaves of a product tree that are shared between threads.
	threadLeaves = 64
)

// factorial returns n!, with a relative error below 6n·u.
//
// A step from n/2 to n doubles the error, and adds 3 units for each of its two products, and for
// each leaf after the first. So h steps leave less than 6·2^h + 3h·n/leafSpan, and 2^h <= n/2.
func (a arithmetic) factorial(n int) float {
	halvings := 0
	for n>>halvings > wordFactorial {
		halvings++
	}
	odd := a.oddFactorial(n >> halvings)

	var firstLeaf []uint64 // which every swing shares
	if halvings > 0 {
		firstLeaf = primes.OddBetween(0, uint64(min(n+1, leafSpan)))
	}
	for i := halvings - 1; i >= 0; i-- {
		odd = a.times(a.times(odd, odd), a.oddSwing(n>>i, firstLeaf))
	}
	return odd.shifted(int64(n - bits.OnesCount(uint(n))))
}

// oddFactorial returns the odd part of n!, exactly.
func (a arithmetic) oddFactorial(n int) float {
	product := newWordProduct(a.arena, n*bits.Len(uint(n)))
	for k := uint64(3); k <= uint64(n); k++ {
		product.multiply(k >> bits.TrailingZeros64(k))
	}
	return product.value()
}

// oddSwing returns the odd part of the swing of n, by a tree.
func (a arithmetic) oddSwing(n int, firstLeaf []uint64) float {
	if n < leafSpan {
		count := sort.Search(len(firstLeaf), func(i int) bool { return firstLeaf[i] > uint64(n) })
		return swingPart(a.arena, n, firstLeaf[:count])
	}
	leaves := n/leafSpan + 1

	leaf := func(i int) float {
		if i == 0 {
			return swingPart(nil, n, firstLeaf)
		}
		lo := uint64(i * leafSpan)
		return swingPart(nil, n, primes.OddBetween(lo, min(lo+uint64(leafSpan), uint64(n)+1)))
	}
	join := func(mul bigarith.Multiplier, x, y float) float {
		return arithmetic{mul: mul, precision: a.precision}.times(x, y)
	}

	// Each level of a tree holds a number on each thread. So a tree ends soon after its
	// products reach the precision, and such trees take turns.
	const leastLeaves, precisionsPerThread = 1 << 11, 4
	precisionLeaves := a.precision/leafSpan + 1
	treeLeaves := max(leastLeaves, precisionsPerThread*precisionLeaves*a.mul.Team.Size())

	tree := func(first int) float {
		end := min(leaves, first+treeLeaves)
		return source.Tree(a.forTree(end-first), first, end, leaf, join)
	}
	product := tree(0)
	for first := treeLeaves; first < leaves; first += treeLeaves {
		product = a.times(product, tree(first))
	}
	return product
}

// swingPart returns the product of the powers of some primes in the swing of n, exactly.
func swingPart(arena *arena, n int, some []uint64) float {
	product := newWordProduct(arena, len(some)*bits.Len(uint(n)))
	for _, p := range some {
		for quotient := uint32(n); quotient >= uint32(p); {
			quotient /= uint32(p)
			if quotient%2 == 1 {
				product.multiply(p)
			}
		}
	}
	return product.value()
}

// A wordProduct is long·word. It gathers small factors in the word for as long as they fit.
type wordProduct struct {
	long *big.Int
	word uint64
}

// newWordProduct returns 1, with room to grow to so many bits.
func newWordProduct(arena *arena, room int) wordProduct {
	long := words.Set(arena.integer(0), append(arena.room(room/64+4), 1))
	return wordProduct{long: long, word: 1}
}

func (w *wordProduct) multiply(factor uint64) {
	if over, _ := bits.Mul64(w.word, factor); over != 0 {
		w.flush()
	}
	w.word *= factor
}

func (w *wordProduct) flush() {
	var factor big.Int
	w.long.Mul(w.long, words.Set(&factor, []uint64{w.word}))
	w.word = 1
}

func (w *wordProduct) value() float {
	w.flush()
	return exact(w.long)
}

// forTree returns the multiplier for a tree, on one thread if the leaves are too
// few to share.
func (a arithmetic) forTree(leaves int) bigarith.Multiplier {
	mul := a.mul
	if leaves < threadLeaves {
		mul.Team = mul.Team.Alone()
	}
	return mul
}
