package padic

import (
	"math/big"
	"testing"

	"github.com/residue/residue/bern/internal/source"
)

func TestTheLowDigitsOfAResidue(t *testing.T) {
	for _, x := range []source.Term{source.B(6), source.B(44), source.B(600), source.E(6), source.E(44), source.E(600)} {
		n := x.N
		for _, p := range []int{3, 5, 27, 255, 257, 65535, 65537} {
			for _, s := range []int{2, 4, n - 2} {
				residue := new(big.Int).Exp(big.NewInt(int64(p)), big.NewInt(int64(s)), nil)
				residue.Mod(integerOf(x, n), residue)
				if !hasRightLowDigits(residue, x, p, s) {
					t.Errorf("%s_%d mod %d^%d is refused", x.Integer, n, p, s)
				}
				residue.Add(residue, big.NewInt(int64(p)))
				if hasRightLowDigits(residue, x, p, s) {
					t.Errorf("a wrong %s_%d mod %d^%d passes", x.Integer, n, p, s)
				}
			}
		}
	}
}
