// Package modtree is the product tree of some word-sized moduli. Integers go down it to their
// remainders, and residues go up it to sums. A [Basis] joins the two into the Chinese remainder
// theorem, of which package crt is the public front.
package modtree

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
)

var (
	// LeafWords bounds the product of a leaf, in which moduli are taken one at a time.
	LeafWords = 16
	// BlockLeaves is the leaves of a block, in which many values take tables in place of the
	// tree: on a vector kernel, and in plain Go. They are powers of two, up to mostBlockLeaves.
	BlockLeaves = [2]int{8, 2}
	// CombinedBlocks is the most blocks that a node combines in one step, a power of two.
	CombinedBlocks = intmul.MostCombined
	// CombinedValues is the fewest for which nodes do so: a last row of sums is padded.
	CombinedValues = 3 * intmul.CombinedSums
)

const (
	mostBlockLeaves = 8
	// spareBits in each leaf let the sums and the fractions of a node fit its transforms.
	spareBits = 16
)

// A Tree is safe for concurrent use.
type Tree struct {
	moduli []uint64
	root   *node
}

// A node covers the moduli [lo, hi).
type node struct {
	lo, hi      int
	leaves      int
	product     *big.Int
	left, right *node // nil at a leaf

	forFewer, forMore keptTables // for many sums: without combinations, and with them
}

// New returns the tree over some moduli, which it keeps, and the sum of T/q over them,
// where T is their product.
//
// The left child of a node has a power of two of leaves, so its products just fill their
// transforms. But the top is cut into equal parts, as many as are asked for: threads that
// share the work on one value need that.
func New(m bigarith.Multiplier, moduli []uint64, equalParts int) (t *Tree, cofactors *big.Int) {
	cuts := []int{0}
	filled := 0
	for i, q := range moduli {
		count := i - cuts[len(cuts)-1]
		isFull := filled+bits.Len64(q) > intmul.WordBits*LeafWords-spareBits || count == limb.MaxTerms/mostBlockLeaves
		if isFull && count > 0 {
			cuts = append(cuts, i)
			filled = 0
		}
		filled += bits.Len64(q)
	}

	t = &Tree{moduli: moduli}
	t.root, cofactors = t.grow(m, append(cuts, len(moduli)), equalParts)
	return t, cofactors
}

// grow is New for the leaves between some cuts.
func (t *Tree) grow(m bigarith.Multiplier, cuts []int, equalParts int) (n *node, cofactors *big.Int) {
	m.Team.Poll()
	leaves := len(cuts) - 1
	n = &node{lo: cuts[0], hi: cuts[leaves], leaves: leaves}
	if leaves == 1 {
		cofactors, n.product = t.sumLeaf(n, func(int) uint64 { return 1 })
		return n, cofactors
	}

	middle := 1 << (bits.Len(uint(leaves-1)) - 1)
	if equalParts > 1 {
		middle = leaves / 2
	}
	var left, right *big.Int
	n.both(m,
		func(m bigarith.Multiplier) { n.left, left = t.grow(m, cuts[:middle+1], (equalParts+1)/2) },
		func(m bigarith.Multiplier) { n.right, right = t.grow(m, cuts[middle:], equalParts/2) },
	)

	product := bigarith.SumOf(bigarith.Term{n.left.product, n.right.product})
	sum := n.crossSum(left, right)
	m.Compute(product, sum)
	n.product = product.Result
	return n, sum.Result
}

// both runs the work on the children of n, on half of the threads each.
func (n *node) both(m bigarith.Multiplier, left, right func(bigarith.Multiplier)) {
	const leastShared = 16 // leaves
	if n.leaves < leastShared || m.Team.Size() == 1 {
		left(m)
		right(m)
		return
	}
	m.Team.Both(
		func(half parallel.Team) { left(m.On(half)) },
		func(half parallel.Team) { right(m.On(half)) },
	)
}

// Product returns T, which must not be changed.
func (t *Tree) Product() *big.Int { return t.root.product }

// few is the most values for which no transform or table is kept.
const few = 2

// TileSize is the most values that go through the tree together, so that each
// node is loaded once for them all.
const TileSize = 4 * kernel.Lanes

// eachTile covers n values by tiles, in parallel. A tile gets several threads
// only if there are too few tiles for them.
func eachTile(m bigarith.Multiplier, n int, do func(m bigarith.Multiplier, lo, hi int)) {
	m.Team.Gather(func(team parallel.Team) {
		each := m.On(team.Split(TileCount(n)))
		team.Ranges(n, TileSize, func(lo, hi int) { do(each, lo, hi) })
	})
}
