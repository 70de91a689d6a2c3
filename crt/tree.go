package crt

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/dot"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// arity is the most children of a node, which is all that a dot.Row takes. Four take seven
// transforms of half the node's length, where two levels of two would take twelve and one more carry.
const arity = dot.MostInRow

// A node covers the moduli [lo, hi).
type node struct {
	lo, hi  int
	product *big.Int
	mul     bigint.Multiplier

	children  []*node
	cofactors []*big.Int          // product / child's product
	row       func() *dot.Row     // the cofactors, transformed on first use; nil if that would not pay
	matrix    func() *limb.Matrix // at a leaf: product / modulus, made on first use
}

func (n *node) isLeaf() bool { return n.children == nil }

// sumBits bounds the bits of a sum of residue·product/modulus over the node.
func (n *node) sumBits() int { return n.product.BitLen() + bits.Len(uint(n.hi-n.lo)) }

func (n *node) sumWords() int { return (n.sumBits() + 63) / 64 }

// newTree returns the tree over the moduli. Every node but the last of its
// level is full, and the transforms of a full node just fill a power of two.
func newTree(moduli []uint64, mul bigint.Multiplier, team parallel.Team) *node {
	mul.Threads = 1 // the threads take different values and subtrees instead
	largest := slices.Max(moduli)
	size := leafSize(largest)
	level := make([]*node, (len(moduli)+size-1)/size)
	team.Ranges(len(moduli), size, func(lo, hi int) {
		level[lo/size] = newLeaf(moduli, lo, hi, largest, mul)
	})
	for len(level) > 1 {
		parents := make([]*node, (len(level)+arity-1)/arity)
		team.Ranges(len(level), arity, func(lo, hi int) {
			parents[lo/arity] = newParent(level[lo:hi], mul)
		})
		level = parents
	}
	return level[0]
}

// leafSize returns the number of moduli in a full leaf.
func leafSize(largest uint64) int {
	leafWords := tune.LeafWords[1]
	if isa.Best != isa.Generic && largest < 1<<limb.Bits {
		leafWords = tune.LeafWords[0]
	}
	const carryBits = 16 // for the sum over the moduli
	size := (64*leafWords - carryBits) / bits.Len64(largest)
	return min(limb.MaxTerms, max(1, size))
}

func newLeaf(moduli []uint64, lo, hi int, largest uint64, mul bigint.Multiplier) *node {
	n := &node{lo: lo, hi: hi, product: big.NewInt(1), mul: mul}
	q := new(big.Int)
	for _, modulus := range moduli[lo:hi] {
		q.SetUint64(modulus)
		n.product.Mul(n.product, q)
	}
	n.matrix = sync.OnceValue(func() *limb.Matrix {
		var cofactors [][]uint64
		for _, modulus := range moduli[lo:hi] {
			q.SetUint64(modulus)
			cofactor := new(big.Int).Quo(n.product, q)
			cofactors = append(cofactors, words.Of(cofactor))
		}
		return limb.NewMatrix(isa.Best, cofactors, n.sumWords(), largest)
	})
	return n
}

func newParent(children []*node, mul bigint.Multiplier) *node {
	if len(children) == 1 {
		return children[0]
	}
	n := &node{lo: children[0].lo, hi: children[len(children)-1].hi, children: children, mul: mul}
	n.product, n.cofactors = productAndCofactors(children, mul)
	n.row = sync.OnceValue(n.newRow)
	return n
}

// newRow returns the cofactors as a row, or nil if products by them take no transforms.
func (n *node) newRow() *dot.Row {
	cofactorWords, childWords := 0, 0
	for i, child := range n.children {
		cofactorWords = max(cofactorWords, words.Len(n.cofactors[i]))
		childWords = max(childWords, child.sumWords())
	}
	if n.mul.BigFFT || !dot.Suits(cofactorWords, childWords) {
		return nil
	}
	return dot.NewRow(n.cofactors, childWords, parallel.TeamOf(n.mul, 1))
}

func (n *node) transformCofactors() (factors []*bigint.Factor) {
	for _, cofactor := range n.cofactors {
		factors = append(factors, n.mul.NewFactor(cofactor, n.sumBits()+1))
	}
	return factors
}

// productAndCofactors returns the product of the nodes, and for each that of the others.
func productAndCofactors(nodes []*node, mul bigint.Multiplier) (*big.Int, []*big.Int) {
	if len(nodes) == 1 {
		return nodes[0].product, []*big.Int{big.NewInt(1)}
	}
	left, leftCofactors := productAndCofactors(nodes[:len(nodes)/2], mul)
	right, rightCofactors := productAndCofactors(nodes[len(nodes)/2:], mul)
	var cofactors []*big.Int
	for _, c := range leftCofactors {
		cofactors = append(cofactors, mul.Mul(c, right))
	}
	for _, c := range rightCofactors {
		cofactors = append(cofactors, mul.Mul(c, left))
	}
	return mul.Mul(left, right), cofactors
}
