package padic

import (
	"math/big"

	"github.com/residue/residue/internal/dot"
	"github.com/residue/residue/internal/parallel"
)

// weightedSum is Step 8. It returns scale times the sum of j^(n-s)·xs[j-1], modulo
// p^s, for natural numbers xs.
//
// It follows the double sum of weights.go. Each of xs is in just one product, so it is
// transformed once. The products are added while they are still transformed, and
// nothing is reduced modulo p^s until the end.
func (mod *modulus) weightedSum(xs []*big.Int, scale *big.Int) *big.Int {
	w := mod.weights
	inner := mod.ring.sumRows(w.entries(xs), w.ofColumns())

	// The weight of m = 1 is 1.
	sum := inner[0]
	if len(inner) > 1 {
		outer := mod.ring.sumRows(dot.Matrix{inner[1:]}, w.ofRows()[1:])
		sum.Add(sum, outer[0])
	}

	sum = mod.ring.reduce(sum)
	return mod.ring.times(sum, mod.ring.reduce(scale))
}

// entries returns the table with xs[j-1] in the place of each j.
func (t table) entries(xs []*big.Int) dot.Matrix {
	matrix := make(dot.Matrix, len(t.rows))
	for i, row := range t.rows {
		matrix[i] = make([]*big.Int, len(row))
		for k, j := range row {
			if j != 0 {
				matrix[i][k] = xs[j-1]
			}
		}
	}
	return matrix
}

// ofColumns returns the weight of each l.
func (w weights) ofColumns() []*big.Int {
	list := make([]*big.Int, len(w.ls))
	for k, l := range w.ls {
		list[k] = w.of[l]
	}
	return list
}

// ofRows returns the weight of each m.
func (w weights) ofRows() []*big.Int {
	list := make([]*big.Int, len(w.rows))
	for i := range list {
		list[i] = w.of[i+1]
	}
	return list
}

// sumRows returns, for each row of a matrix, the sum of its entries times the weights,
// without reducing it.
func (ring powerRing) sumRows(matrix dot.Matrix, weights []*big.Int) []*big.Int {
	shape := matrix.Shape(weights)
	if !ring.mul.BigFFT && dot.Suits(shape.SharedWords, shape.OwnWords) {
		return matrix.Times(weights, parallel.TeamOf(ring.mul, ring.mul.Threads))
	}

	sums := make([]*big.Int, len(matrix))
	var product big.Int
	for i, row := range matrix {
		sums[i] = new(big.Int)
		for k, entry := range row {
			if entry != nil {
				sums[i].Add(sums[i], ring.mul.MulInto(&product, entry, weights[k]))
			}
		}
	}
	return sums
}
