package padic

import (
	"math/big"
	"slices"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
)

// weightedSum is Step 8. It returns scale times the sum of j^(n-s)·xs[j-1], modulo
// p^s, for natural numbers xs.
//
// It follows the double sum of weights.go. Each of xs is in just one product, so it is
// transformed once. The products are added while they are still transformed, and
// nothing is reduced modulo p^s until the end.
func (mod *modulus) weightedSum(xs []*big.Int, scale *big.Int) *big.Int {
	inner := mod.weights.innerSums(xs)
	mod.ring.mul.Compute(inner...)

	// The weight of m = 1 is 1.
	outer := bigarith.SumOf()
	for i, sum := range inner[1:] {
		outer.Terms = append(outer.Terms, bigarith.Term{mod.weights.of[i+2], sum.Result})
	}
	mod.ring.mul.Compute(outer)

	sum := mod.ring.reduce(outer.Result.Add(outer.Result, inner[0].Result))
	return mod.ring.times(sum, mod.ring.reduce(scale))
}

// twisted returns χ(p)·Stride^(n-s) times a residue. For G_n, that factor is 1.
func (mod *modulus) twisted(residue *big.Int, x source.Term, s int) *big.Int {
	factor := mod.weight(int(x.Stride), x.Index()-uint64(s), mod.weights.of)
	residue = mod.ring.times(residue, factor)
	if x.Character(uint64(mod.p)) < 0 {
		return mod.ring.reduce(residue.Neg(residue))
	}
	return residue
}

// innerSums asks, for each row of the table, for the sum of l^(n-s)·xs[j-1] over its entries.
func (w weights) innerSums(xs []*big.Int) []bigarith.Sum {
	columns := make([]bigarith.Term, len(w.ls))
	for k, l := range w.ls {
		columns[k][0] = w.of[l]
	}

	sums := make([]bigarith.Sum, len(w.rows))
	for i, row := range w.rows {
		terms := slices.Clone(columns[:len(row)])
		for k, j := range row {
			if j != 0 {
				terms[k][1] = xs[j-1]
			}
		}
		sums[i] = bigarith.SumOf(terms...)
	}
	return sums
}
