package main

import (
	"math/big"
	"testing"
)

func TestPowerSumIsThatOfALoop(t *testing.T) {
	for _, k := range []int{0, 1, 2, 10, 101} {
		want := new(big.Int)
		for bound := range int64(30) {
			if bound > 0 {
				want.Add(want, new(big.Int).Exp(big.NewInt(bound), big.NewInt(int64(k)), nil))
			}
			if got, err := powerSum(t.Context(), k, big.NewInt(bound)); err != nil || got.Cmp(want) != 0 {
				t.Fatalf("the powers %d up to %d give %v, %v; want %v", k, bound, got, err, want)
			}
		}
	}
}
