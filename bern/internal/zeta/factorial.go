package zeta

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
)

var (
	// wordFactorial is the largest n whose factorial is found a word at a time, with no tree.
	wordFactorial = 2000
	// threadLeaves is the fewest leaves of a product tree that are shared between threads.
	threadLeaves = 64
)

// factorial returns n!, with a relative error below 6n·u.
//
// Each factor is 2^i times an odd number up to n/2^i. So the odd part of n! is the
// product over i of all the odd numbers up to n/2^i.
func (a arithmetic) factorial(n int) float {
	twos := int64(n - bits.OnesCount(uint(n))) // by Legendre's formula
	if n <= wordFactorial {
		return a.round(exact(shortProduct(a.arena, 1, n+1, 1))).shifted(twos)
	}

	odds := integer(1) // the product of the odd numbers up to n/2^i
	oddPart := integer(1)
	for i := bits.Len(uint(n)) - 2; i >= 0; i-- {
		lo, hi := countOdd(n>>(i+1)), countOdd(n>>i)
		odds = a.times(odds, a.oddProduct(lo, hi))
		oddPart = a.times(oddPart, odds)
	}
	return oddPart.shifted(twos)
}

// countOdd returns how many odd numbers lie between 1 and n.
func countOdd(n int) int { return (n + 1) / 2 }

// oddProduct returns the product of 2k+1 for lo <= k < hi, by a tree.
func (a arithmetic) oddProduct(lo, hi int) float {
	const leafFactors = 128
	if hi-lo <= leafFactors {
		return exact(shortProduct(a.arena, 2*lo+1, 2*hi, 2))
	}
	leaves := (hi - lo + leafFactors - 1) / leafFactors

	leaf := func(i int) float {
		first := lo + i*leafFactors
		return exact(shortProduct(nil, 2*first+1, 2*min(hi, first+leafFactors), 2))
	}
	join := func(mul bigarith.Multiplier, x, y float) float {
		return arithmetic{mul: mul, precision: a.precision}.times(x, y)
	}

	// Each level of a tree holds a number on each thread. So a tree ends soon after its
	// products reach the precision, and such trees take turns.
	const leastLeaves, precisionsPerThread = 1 << 12, 4
	precisionLeaves := a.precision/(leafFactors*bits.Len(uint(hi))) + 1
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

// shortProduct returns the odd part of the product of lo, lo+step, ... below hi, exactly.
// The factors are gathered in a word for as long as they fit.
func shortProduct(arena *arena, lo, hi, step int) *big.Int {
	room := arena.room((hi-lo+step)/step*bits.Len(uint(hi))/bits.UintSize + 4)
	product := arena.integer(0).SetBits(append(room, 1))
	factor := arena.integer(2)
	word := uint64(1)
	for k := lo; k < hi; k += step {
		odd := uint64(k) >> bits.TrailingZeros(uint(k))
		if over, _ := bits.Mul64(word, odd); over != 0 {
			product.Mul(product, factor.SetUint64(word))
			word = 1
		}
		word *= odd
	}
	return product.Mul(product, factor.SetUint64(word))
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
