package zeta

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/primes"
)

// n! is the square of floor(n/2)!, times an integer of only about n bits, which Luschny calls
// the swing of n. By Legendre's formula, a prime p divides that once for each odd floor(n/p^i),
// where i > 0. So the power of p in it is at most n.

var (
	// wordFactorial is the largest n whose factorial is found from its factors. It is at least 4.
	wordFactorial = 320
	// threadLeaves is the fewest leaves of a product tree that are shared between threads.
	threadLeaves = 64
)

// leafSpan is the length of the range of primes in a leaf of a product tree.
const leafSpan = 1 << 12

// firstLeaf returns the odd primes below leafSpan, which are all that a small n needs.
var firstLeaf = sync.OnceValue(func() []uint64 { return primes.OddBetween(0, leafSpan) })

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

	for i := halvings - 1; i >= 0; i-- {
		odd = a.times(a.times(odd, odd), a.oddSwing(n>>i))
	}
	return odd.shifted(int64(n - bits.OnesCount(uint(n))))
}

// oddFactorial returns the odd part of n!, exactly.
func (a arithmetic) oddFactorial(n int) float {
	product := newWordProduct(a.arena, n*bits.Len(uint(n)))
	for k := uint64(3); k <= uint64(n); k++ {
		product.multiply(k >> bits.TrailingZeros64(k))
	}
	return product.value(a.arena.integer(0))
}

// oddSwing returns the odd part of the swing of n, by a tree.
func (a arithmetic) oddSwing(n int) float {
	if n < leafSpan {
		return swingPart(a.arena, n, firstLeaf())
	}
	leaves := n/leafSpan + 1

	leaf := func(i int) float {
		lo := uint64(i * leafSpan)
		return swingPart(nil, n, primes.OddBetween(lo, lo+leafSpan))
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

// swingPart returns the product of the powers of some primes in the swing of n, exactly. They are in order.
func swingPart(arena *arena, n int, some []uint64) float {
	count, _ := slices.BinarySearch(some, uint64(n)+1)
	product := newWordProduct(arena, count*bits.Len(uint(n)))
	for _, p := range some[:count] {
		for quotient := uint32(n); quotient >= uint32(p); {
			quotient /= uint32(p)
			if quotient%2 == 1 {
				product.multiply(p)
			}
		}
	}
	return product.value(arena.integer(0))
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
