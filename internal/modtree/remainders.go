package modtree

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/words"
)

// Integers go down a scaled remainder tree (Bernstein).
//
// At a node of product P, an integer X is held as the fractional part of X/P, to one
// word more than P has. That at a child is the fractional part of this times the product
// of the other child. Each step adds at most three units in the last place to the error, so
// P times the error grows by less than 2^-62 a level. At the bottom, P times the fraction thus
// rounds to X mod P, or to P in place of 0.

// A fraction is the words after the point. Those at the top may be missing if they are zero.
type fraction = []uint64

// fractionWords returns the length of a fraction at the node.
func (n *node) fractionWords() int { return words.Len(n.product) + 1 }

// Remainders are short integers. Modulo each of the moduli [Lo, Hi), the magnitude of
// Short[j] is congruent to that of integer First+j.
type Remainders struct {
	Lo, Hi, First int
	Short         []*big.Int
}

// A descent is one call of Descend.
type descent struct {
	xs      []*big.Int
	longest int // the most bits in one of xs
	leaves  int
	visit   func(bigarith.Multiplier, Remainders)
}

// Descend takes some integers down to the nodes of at most so many leaves. It visits all
// their remainders there, in any order and on any thread.
func (t *Tree) Descend(m bigarith.Multiplier, xs []*big.Int, leaves int, visit func(bigarith.Multiplier, Remainders)) {
	d := &descent{xs: xs, leaves: leaves, visit: visit}
	for _, x := range xs {
		d.longest = max(d.longest, x.BitLen())
	}
	d.start(m, t.root)
}

// start finds the highest nodes that are not much longer than the integers, and
// divides there.
func (d *descent) start(m bigarith.Multiplier, n *node) {
	isBottom := n.leaves <= d.leaves
	switch {
	case isBottom && d.longest <= 2*n.product.BitLen():
		d.visit(m, Remainders{Lo: n.lo, Hi: n.hi, Short: d.xs})
	case !isBottom && d.longest <= n.left.product.BitLen():
		n.both(m,
			func(m bigarith.Multiplier) { d.start(m, n.left) },
			func(m bigarith.Multiplier) { d.start(m, n.right) },
		)
	default:
		d.divide(m, n)
	}
}

// divide finds the fractions at a node, and takes them down. Each is a remainder times one
// reciprocal of P, which is long enough to add under a unit to the error.
func (d *descent) divide(m bigarith.Multiplier, n *node) {
	length := words.Len(n.product)
	power := new(big.Int).Lsh(big.NewInt(1), uint(intmul.WordBits*(length+n.fractionWords())))
	quotient, _ := m.QuoRem(power, n.product)
	reciprocal := intmul.Factor{Words: words.Of(quotient)}

	var divisor *bigarith.Divisor
	if len(d.xs) > few {
		all := length + len(reciprocal.Words)
		reciprocal = m.Words().Keep(reciprocal.Words, intmul.KeptShape(1, len(reciprocal.Words), length), intmul.Uncut(all, all))
		defer reciprocal.Release()
		if d.longest >= n.product.BitLen() {
			divisor = m.On(m.Team.Split(len(d.xs))).NewDivisor(n.product)
			defer divisor.Release()
		}
	}

	eachTile(m, len(d.xs), func(m bigarith.Multiplier, lo, hi int) {
		fractions := make([]fraction, hi-lo)
		each := m.On(m.Team.Split(hi - lo))
		m.Team.For(hi-lo, func(j int) {
			x := d.xs[lo+j]
			switch {
			case x.CmpAbs(n.product) < 0:
			case divisor != nil:
				_, x = divisor.QuoRem(x)
			default:
				_, x = each.QuoRem(x, n.product)
			}
			term := intmul.Term{reciprocal, {Words: words.Of(x)}}
			fractions[j] = each.Words().One(nil, intmul.Sum{Terms: []intmul.Term{term}, Lo: length})
		})
		d.descend(m, n, lo, fractions)
	})
}

// descend takes the fractions at a node down. They belong to the integers from first on.
func (d *descent) descend(m bigarith.Multiplier, n *node, first int, fractions []fraction) {
	m.Team.Poll()
	if n.leaves <= d.leaves {
		short := make([]*big.Int, len(fractions))
		for j, f := range fractions {
			short[j] = n.remainder(m, f)
		}
		d.visit(m, Remainders{Lo: n.lo, Hi: n.hi, First: first, Short: short})
		return
	}

	left, right := n.split(m.Words(), fractions)
	n.both(m,
		func(m bigarith.Multiplier) { d.descend(m, n.left, first, left) },
		func(m bigarith.Multiplier) { d.descend(m, n.right, first, right) },
	)
}

// split returns the fractions at the children of a node, and drops those at the node.
func (n *node) split(m intmul.Multiplier, fractions []fraction) (left, right []fraction) {
	children := [2]*node{n.left, n.right}
	siblings := [2]intmul.Factor{{Words: words.Of(n.right.product)}, {Words: words.Of(n.left.product)}}
	top := n.fractionWords()
	if len(fractions) > few {
		longer := max(len(siblings[0].Words), len(siblings[1].Words))
		for c := range siblings {
			siblings[c] = m.Keep(siblings[c].Words, intmul.KeptShape(1, longer, top), intmul.Uncut(longer+top, top))
			defer siblings[c].Release()
		}
	}

	// A few fractions go together, to share the transforms of siblings that are not kept.
	below := [2][]fraction{make([]fraction, len(fractions)), make([]fraction, len(fractions))}
	var nonZero []int
	for j, f := range fractions {
		if len(f) > 0 {
			nonZero = append(nonZero, j)
		}
	}
	for group := range slices.Chunk(nonZero, few) {
		var terms [2 * few]intmul.Term
		var sums [2 * few]intmul.Sum
		var results [2 * few]fraction
		count := 2 * len(group)
		for i := range count {
			terms[i] = intmul.Term{siblings[i%2], {Words: fractions[group[i/2]]}}
			sums[i] = intmul.Sum{Terms: terms[i : i+1], Lo: top - children[i%2].fractionWords(), Hi: top}
		}
		m.Compute(results[:count], sums[:count])
		for i, result := range results[:count] {
			below[i%2][group[i/2]] = result
		}
	}
	clear(fractions)
	return below[0], below[1]
}

// remainder returns the integer nearest to the node's product times a fraction.
func (n *node) remainder(m bigarith.Multiplier, f fraction) *big.Int {
	twice := m.Mul(words.Set(new(big.Int), f), n.product)
	twice.Rsh(twice, uint(intmul.WordBits*n.fractionWords()-1))
	twice.Add(twice, big.NewInt(1))
	return twice.Rsh(twice, 1)
}
