package voronoi

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/product"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/modring"
)

// The numerator is known to be V + M·k, and D is the denominator. Let T be the product
// of the primes, taken in words m (see tree.go), and S the sum of the T/m. Modulo each
// m, S is T/m. So by the Chinese remainder theorem,
//
//	k = the sum of x·T/m   (mod T),   where x = (B_n·D - V)/(M·S) mod m.
//
// The residues of V and of M·S come down a scaled remainder tree (Bernstein), and the
// sum goes up the same tree on the way back. Package crt would serve, but its tables
// pay only for many integers.
//
// At a node of product P, an integer X is held as the fractional part of X/P, to one
// word more than P has. That at a child is the fractional part of this times the product
// of the other child. Each step adds at most three units in the last place to the error, so
// P times the error grows by less than 2^-62 a level. At a leaf, P times the fraction thus
// rounds to X mod P, or to P in place of 0.

// fractionWords returns the length of a fraction at the node.
func (n *node) fractionWords() int { return words.Len(n.product) + 1 }

// A pair has something of M·S, and the same of V.
type pair struct{ divisor, value *big.Int }

// A combiner has what every leaf needs.
type combiner struct {
	primes, residues []uint64 // B_n modulo each prime
	denominator      *big.Int
}

// combine returns the class of the numerator that agrees both with what is known,
// and with B_n modulo each prime.
func (src *Source) combine(known source.Class, primes, residues []uint64) (source.Class, error) {
	c := combiner{primes: primes, residues: residues, denominator: src.Denominator}
	root, cofactors := newTree(src.Mul, c.primes)
	all := root.product

	sum, err := c.solve(src.Mul, root, rootFractions(src.Mul, root, known, cofactors))
	if err != nil {
		return source.Class{}, err
	}
	k := source.Class{Value: sum, Modulus: all}.Nearest(new(big.Int), src.Mul).Value

	// Both V and k are centred, and both moduli are odd, so the sum is centred.
	value := src.Mul.Mul(known.Modulus, k)
	value.Add(value, known.Value)
	return source.Class{Value: value, Modulus: src.Mul.Mul(known.Modulus, all)}, nil
}

// rootFractions returns the fractions at the root, given S. Each is a residue modulo T
// times one reciprocal of T, which is long enough to add under a unit to the error.
func rootFractions(mul bigint.Multiplier, root *node, known source.Class, cofactors *big.Int) pair {
	reduced := func(x *big.Int) *big.Int {
		_, remainder := mul.QuoRem(x, root.product)
		if remainder.Sign() < 0 {
			remainder.Add(remainder, root.product)
		}
		return remainder
	}
	divisor := reduced(mul.Mul(reduced(known.Modulus), cofactors))
	value := reduced(known.Value)

	length := words.Len(root.product)
	power := new(big.Int).Lsh(big.NewInt(1), uint(product.WordBits*(length+root.fractionWords())))
	reciprocal, _ := mul.QuoRem(power, root.product)

	fraction := func(x *big.Int) *big.Int {
		sum := product.Of(product.Term{x, reciprocal})
		sum.Lo = length
		product.Compute(mul, sum)
		return sum.Result
	}
	return pair{divisor: fraction(divisor), value: fraction(value)}
}

// solve returns the sum of x·P/m over a node, given the fractions there.
func (c *combiner) solve(mul bigint.Multiplier, n *node, fractions pair) (*big.Int, error) {
	team := parallel.TeamOf(mul, mul.Threads)
	team.Poll()
	if n.left == nil {
		return c.solveLeaf(n, pair{n.remainder(mul, fractions.divisor), n.remainder(mul, fractions.value)})
	}

	toLeft, toRight := n.descend(mul, fractions)
	var left, right *big.Int
	var leftErr, rightErr error
	team.Both(
		func(half parallel.Team) { left, leftErr = c.solve(source.On(half, mul), n.left, toLeft) },
		func(half parallel.Team) { right, rightErr = c.solve(source.On(half, mul), n.right, toRight) },
	)
	if err := cmp.Or(leftErr, rightErr); err != nil {
		return nil, err
	}

	sum := n.crossSum(left, right)
	product.Compute(mul, sum)
	return sum.Result, nil
}

// descend returns the fractions at the children of a node.
func (n *node) descend(mul bigint.Multiplier, fractions pair) (left, right pair) {
	var sums []product.Sum
	toChild := func(fraction *big.Int, child, other *node) *big.Int {
		sum := product.Of(product.Term{fraction, other.product})
		sum.Hi = n.fractionWords()
		sum.Lo = sum.Hi - child.fractionWords()
		if fraction.Sign() != 0 { // V is 0 if no source came before
			sums = append(sums, sum)
		}
		return sum.Result
	}

	left = pair{toChild(fractions.divisor, n.left, n.right), toChild(fractions.value, n.left, n.right)}
	right = pair{toChild(fractions.divisor, n.right, n.left), toChild(fractions.value, n.right, n.left)}
	product.Compute(mul, sums...)
	return left, right
}

// remainder returns the integer nearest to the node's product times a fraction.
func (n *node) remainder(mul bigint.Multiplier, fraction *big.Int) *big.Int {
	twice := mul.Mul(fraction, n.product)
	twice.Rsh(twice, uint(product.WordBits*n.fractionWords()-1))
	twice.Add(twice, big.NewInt(1))
	return twice.Rsh(twice, 1)
}

// solveLeaf is solve, given M·S and V modulo the product of a leaf.
func (c *combiner) solveLeaf(n *node, remainders pair) (*big.Int, error) {
	sum := newFractionSum()
	for lo, hi := range inWords(c.primes, n.lo, n.hi) {
		x, m, err := c.solveWord(lo, hi, remainders)
		if err != nil {
			return nil, err
		}
		sum.add(x, m)
	}
	return sum.numerator, nil
}

// solveWord returns x and m for the word of the primes [lo, hi).
func (c *combiner) solveWord(lo, hi int, remainders pair) (x, m uint64, err error) {
	m = productOf(c.primes[lo:hi])
	zm := kernel.NewModulusOn(isa.Generic, m)

	// Modulo each prime p, and so modulo m, B_n is weighted/cofactors.
	var weighted, cofactors uint64
	for i := lo; i < hi; i++ {
		cofactor := m / c.primes[i]
		weighted = zm.Add(weighted, zm.Mul(cofactor, c.residues[i]))
		cofactors = zm.Add(cofactors, cofactor)
	}

	ring, _ := modring.New(m) // m > 1
	inverse, err := ring.Inv(zm.Mul(cofactors, source.Residue(remainders.divisor, zm)))
	if err != nil {
		return 0, 0, fmt.Errorf("%w: two sources share a factor of %d", source.ErrCheck, m)
	}
	numerator := zm.Mul(weighted, source.Residue(c.denominator, zm))
	value := zm.Mul(cofactors, source.Residue(remainders.value, zm))
	return zm.Mul(zm.Sub(numerator, value), inverse), m, nil
}
