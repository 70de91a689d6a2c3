package modtree

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/words"
)

// The sum at a node of product P is that of x·P/q over its moduli q, each with its own x < q.
// It is P times the sum of the fractions x/q.

// Sum returns the sum at the root, given the x of each modulus.
func (t *Tree) Sum(m bigarith.Multiplier, x func(i int) uint64) *big.Int { return t.sum(m, t.root, x) }

func (t *Tree) sum(m bigarith.Multiplier, n *node, x func(i int) uint64) *big.Int {
	m.Team.Poll()
	if n.leaves == 1 {
		sum, _ := t.sumLeaf(n, x)
		return sum
	}

	var left, right *big.Int
	n.both(m,
		func(m bigarith.Multiplier) { left = t.sum(m, n.left, x) },
		func(m bigarith.Multiplier) { right = t.sum(m, n.right, x) },
	)
	sum := n.crossSum(left, right)
	m.Compute(sum)
	return sum.Result
}

// crossSum asks for the sum at a node, given those at its children.
func (n *node) crossSum(left, right *big.Int) bigarith.Sum {
	return bigarith.SumOf(bigarith.Term{n.right.product, left}, bigarith.Term{n.left.product, right})
}

// sumLeaf returns the sum at a leaf, and its product. It adds the fractions one at a
// time, as sum/product + x/q = (sum·q + product·x)/(product·q).
func (t *Tree) sumLeaf(n *node, x func(i int) uint64) (sum, product *big.Int) {
	withRoom := func() *big.Int { return words.InRoom(make([]uint64, LeafWords+2)) }
	sum, product = withRoom(), withRoom().SetInt64(1)
	term, word := withRoom(), new(big.Int)
	for i := n.lo; i < n.hi; i++ {
		term.Mul(product, word.SetUint64(x(i)))
		word.SetUint64(t.moduli[i])
		sum.Mul(sum, word)
		sum.Add(sum, term)
		product.Mul(product, word)
	}
	return sum, product
}

// Many sums repay tables. A block then takes a product of matrices, and a node above it takes
// two levels in one step. Its four parts need seven transforms of half the node's length,
// where two levels of two would need twelve and one more carry. The nodes just above the blocks
// are short, and take up to five levels in one step, as an intmul.Combination.

// mostParts bounds the parts of a node.
const mostParts = 4

// tables are those of a block, or of a node above.
type tables struct {
	matrix *limb.Matrix // product/modulus
	parts  []*node

	// One of these has each product/part's product.
	cofactors   []intmul.Factor
	combination *intmul.Combination
}

// keptTables are made on first use.
type keptTables struct {
	once   sync.Once
	tables *tables
}

// sumWords bounds the words of a sum at the node.
func (n *node) sumWords() int {
	return (n.product.BitLen() + bits.Len(uint(n.hi-n.lo)) + intmul.WordBits - 1) / intmul.WordBits
}

// tablesOf returns those of a node.
func (t *tileOfSums) tablesOf(m bigarith.Multiplier, n *node) *tables {
	kept := &n.forFewer
	if n.leaves > t.blockLeaves && t.combinedLeaves > t.blockLeaves {
		kept = &n.forMore
	}
	kept.once.Do(func() {
		switch {
		case n.leaves <= t.blockLeaves:
			kept.tables = t.blockTables(n)
		case n.leaves <= 2*t.blockLeaves: // the second block may be short
			kept.tables = n.partTables(m, t.blockLeaves)
		case n.leaves <= t.combinedLeaves:
			kept.tables = n.combinedTables(m, t.blockLeaves)
		default:
			kept.tables = n.partTables(m, t.combinedLeaves)
		}
	})
	m.Team.Poll() // another thread may have been stopped while it made them
	return kept.tables
}

func (t *Tree) blockTables(n *node) *tables {
	var cofactors [][]uint64
	var q big.Int
	largest := uint64(0)
	for _, modulus := range t.moduli[n.lo:n.hi] {
		cofactors = append(cofactors, words.Of(new(big.Int).Quo(n.product, q.SetUint64(modulus))))
		largest = max(largest, modulus)
	}
	return &tables{matrix: limb.NewMatrix(isa.Best, cofactors, n.sumWords(), largest)}
}

func (n *node) combinedTables(m bigarith.Multiplier, blockLeaves int) *tables {
	var parts []*node
	var cofactors [][]uint64
	ownWords := 0
	var visit func(n *node, cofactor *big.Int)
	visit = func(n *node, cofactor *big.Int) {
		if n.leaves > blockLeaves {
			visit(n.left, m.Mul(cofactor, n.right.product))
			visit(n.right, m.Mul(cofactor, n.left.product))
			return
		}
		parts = append(parts, n)
		cofactors = append(cofactors, words.Of(cofactor))
		ownWords = max(ownWords, n.sumWords())
	}
	visit(n, big.NewInt(1))
	return &tables{parts: parts, combination: m.Words().NewCombination(cofactors, ownWords)}
}

func (n *node) partTables(m bigarith.Multiplier, leastLeaves int) *tables {
	// The parts are as large as can be, if every node below them is to have four too.
	partLeaves := leastLeaves
	for mostParts*partLeaves < n.leaves {
		partLeaves *= mostParts
	}

	var parts []*node
	var cofactors []*big.Int
	for _, pair := range [][2]*node{{n.left, n.right}, {n.right, n.left}} {
		child, other := pair[0], pair[1].product
		if child.leaves <= partLeaves {
			parts = append(parts, child)
			cofactors = append(cofactors, other)
		} else {
			parts = append(parts, child.left, child.right)
			cofactors = append(cofactors, m.Mul(other, child.right.product), m.Mul(other, child.left.product))
		}
	}

	shape := intmul.KeptShape(len(parts), 0, 0)
	for i, part := range parts {
		shape.SharedWords = max(shape.SharedWords, words.Len(cofactors[i]))
		shape.OwnWords = max(shape.OwnWords, part.sumWords())
	}
	cut := shape.BestCut()
	result := &tables{parts: parts}
	for _, cofactor := range cofactors {
		result.cofactors = append(result.cofactors, m.Words().Keep(words.Of(cofactor), shape, cut))
	}
	return result
}

// A workspace holds the sums at the parts of a node, for reuse.
type workspace struct {
	sums  [][]*big.Int
	below *workspace
}

func newInts(n int) []*big.Int {
	xs := make([]*big.Int, n)
	for i := range xs {
		xs[i] = new(big.Int)
	}
	return xs
}

// A tileOfSums is up to TileSize sums that go up the tree together.
type tileOfSums struct {
	*Tree
	blockLeaves    int
	combinedLeaves int // the most at a node that combines all its blocks
	// atBlock sets the sums at a block, by its matrix.
	atBlock func(n *node, matrix *limb.Matrix, sums []*big.Int)
}

// at sets the sums at a node.
func (t *tileOfSums) at(m bigarith.Multiplier, n *node, sums []*big.Int, w *workspace) {
	tables := t.tablesOf(m, n)
	if tables.matrix != nil {
		t.atBlock(n, tables.matrix, sums)
		return
	}
	parts := tables.parts
	if w.below == nil {
		w.below = new(workspace)
	}
	for len(w.sums) < len(parts) {
		w.sums = append(w.sums, newInts(TileSize))
	}

	m.Team.For(len(parts), func(i int) {
		below := w.below
		if m.Team.Size() > 1 { // the parts run together, and cannot share one
			below = new(workspace)
		}
		t.at(m.On(m.Team.Split(len(parts))), parts[i], w.sums[i][:len(sums)], below)
	})

	if tables.combination != nil {
		tables.combineParts(m, sums, w.sums, n.sumWords())
	} else {
		tables.addParts(m, sums, w.sums)
	}
}

// addParts sets the sums at a node, given those at each part, one sum at a time.
func (t *tables) addParts(m bigarith.Multiplier, sums []*big.Int, atParts [][]*big.Int) {
	each, cofactors := m.On(m.Team.Alone()).Words(), t.cofactors
	m.Team.For(len(sums), func(j int) {
		var terms [mostParts]intmul.Term
		for i, cofactor := range cofactors {
			terms[i] = intmul.Term{cofactor, {Words: words.Of(atParts[i][j])}}
		}
		words.Set(sums[j], each.One(words.RoomOf(sums[j]), intmul.Sum{Terms: terms[:len(cofactors)]}))
	})
}

// combineParts is addParts, on a row of sums at a time.
func (t *tables) combineParts(m bigarith.Multiplier, sums []*big.Int, atParts [][]*big.Int, sumWords int) {
	m.Team.Ranges(len(sums), intmul.CombinedSums, func(lo, hi int) {
		results := make([][]uint64, hi-lo)
		for j := range results {
			results[j] = words.Buffer(sums[lo+j], sumWords)
		}
		t.combination.Apply(results, func(i, j int) []uint64 { return words.Of(atParts[i][lo+j]) })
		for j, result := range results {
			words.Set(sums[lo+j], result)
		}
	})
}
