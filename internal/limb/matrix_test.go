package limb

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"

	"github.com/residue/residue/internal/isa"
)

func TestMatrix(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			limit := rapid.SampledFrom([]uint64{1 << 52, 1<<52 + 1, 0}).Draw(t, "limit")
			terms := rapid.SampledFrom([]int{1, 2, 7, 40, MaxTerms}).Draw(t, "terms")
			const stride = 2 * MatrixLanes
			words := 1 + testkit.Length(t, 40)
			sums := make([][]uint64, testkit.Length(t, min(stride, 2*MaxTerms/terms)))
			numbers := slices.Collect(slices.Chunk(testkit.Residues(t, terms*words, 0), words))
			x := testkit.Residues(t, stride*terms, limit)
			for j := range sums {
				sums[j] = make([]uint64, words+2)
			}
			matrix := NewMatrix(set, numbers, words+2, limit-1)
			matrix.Combine(sums, x, stride)

			for j, sum := range sums {
				want := new(big.Int)
				for i, number := range numbers {
					term := new(big.Int).SetUint64(x[stride*i+j])
					term.Mul(term, toInt(number))
					want.Add(want, term)
				}
				if toInt(sum).Cmp(want) != 0 {
					t.Fatalf("sum %d is wrong", j)
				}
			}
		}))
	}
}

func TestTooFewMultipliersPanic(t *testing.T) {
	for _, set := range isa.Available() {
		matrix := NewMatrix(set, [][]uint64{{1}, {2}}, 2, 9)
		sums := [][]uint64{make([]uint64, 2)}
		if !testkit.Panics(func() { matrix.Combine(sums, make([]uint64, MatrixLanes), MatrixLanes) }) {
			t.Errorf("%v: Combine did not panic", set)
		}
	}
}
