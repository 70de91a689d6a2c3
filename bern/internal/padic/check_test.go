package padic

import (
	"math/big"
	"testing"

	"github.com/residue/residue/bern/internal/oracle"
)

func TestTheLowDigitsOfAResidue(t *testing.T) {
	for _, n := range []int{6, 44, 600} {
		genocchi := new(big.Int).Lsh(big.NewInt(1), uint(n+1))
		genocchi.Sub(big.NewInt(2), genocchi)
		genocchi.Mul(genocchi, oracle.Bernoulli(n).Num())
		genocchi.Quo(genocchi, oracle.Bernoulli(n).Denom())

		for _, p := range []int{3, 5, 27, 255, 257, 65535, 65537} {
			for _, s := range []int{2, 4, n - 2} {
				residue := new(big.Int).Exp(big.NewInt(int64(p)), big.NewInt(int64(s)), nil)
				residue.Mod(genocchi, residue)
				if !hasRightLowDigits(residue, n, p, s) {
					t.Errorf("G_%d mod %d^%d is refused", n, p, s)
				}
				residue.Add(residue, big.NewInt(int64(p)))
				if hasRightLowDigits(residue, n, p, s) {
					t.Errorf("a wrong G_%d mod %d^%d passes", n, p, s)
				}
			}
		}
	}
}
