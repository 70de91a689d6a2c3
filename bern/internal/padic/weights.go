package padic

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/primes"
)

// The weight of j is j^(n-s) mod p^s. By Remark 1, only primes need be raised to that
// power. Nor are all the weights formed. Each j is written once as m·l, with a small
// cofactor m, so that few l occur. Step 8 then takes
//
//	sum_j j^(n-s)·X_j = sum_m m^(n-s)·(sum_l l^(n-s)·X_ml).

// weights are those of one modulus.
type weights struct {
	table
	of map[int]*big.Int // each l and each m
}

// A table has a column for each l, in increasing order, and row m-1 for each cofactor m.
// An entry is j = m·l, or 0 if that j is elsewhere or too large.
type table struct {
	ls   []int
	rows [][]int
}

// cofactorCount returns the largest cofactor for so many j. A row costs about as much as
// four columns. By trial, their total is least near two thirds of the root, and at an even number.
func cofactorCount(points float64) float64 {
	const perRoot = 0.68
	return max(1, 2*math.Round(perRoot*math.Sqrt(points)/2))
}

// newTable returns the table of the j from 1 to last. It goes down through them, and
// gives any that no column has yet the least l that can.
func newTable(last int) table {
	cofactors := int(cofactorCount(float64(last)))
	isColumn := make([]bool, last+1)
	covered := make([]bool, last+1)
	for j := last; j >= 1; j-- {
		if covered[j] {
			continue
		}
		m := cofactors
		for j%m != 0 {
			m--
		}
		l := j / m
		isColumn[l] = true
		for multiple := l; multiple <= min(last, cofactors*l); multiple += l {
			covered[multiple] = true
		}
	}

	var t table
	for l, chosen := range isColumn {
		if chosen {
			t.ls = append(t.ls, l)
		}
	}
	placed := make([]bool, last+1)
	for m := 1; m <= cofactors; m++ {
		var row []int
		for _, l := range t.ls {
			if l > last/m {
				break
			}
			j := m * l
			if placed[j] {
				j = 0
			}
			placed[j] = true
			row = append(row, j)
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// findWeights is Step 7, for the exponent e = n-s.
func (mod *modulus) findWeights(e uint64) {
	w := weights{table: newTable(mod.points()), of: map[int]*big.Int{1: big.NewInt(1)}}
	for m := range len(w.rows) {
		w.of[m+1] = mod.weight(m+1, e, w.of)
	}
	for _, l := range w.ls {
		w.of[l] = mod.weight(l, e, w.of)
	}
	mod.weights = w
}

// weight returns j^e mod p^s, given some such powers.
func (mod *modulus) weight(j int, e uint64, known map[int]*big.Int) *big.Int {
	mod.ring.poll()
	if known[j] != nil {
		return known[j]
	}
	least := primes.LeastFactor(j)
	if least == j {
		return mod.ring.pow(big.NewInt(int64(j)), e)
	}

	// Two known factors take one product.
	factor := least
	for d := least; d*d <= j; d++ {
		if j%d == 0 && known[d] != nil && known[j/d] != nil {
			factor = d
		}
	}
	return mod.ring.times(mod.weight(factor, e, known), mod.weight(j/factor, e, known))
}
