package modular

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/residue/residue/internal/parallel"
)

func TestARemainderInPieces(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := productOf([]uint64{134217757, 134217773, 134217779})
	for _, length := range []int{pieceWords, pieceWords + 1, 3 * pieceWords} {
		digits := make([]big.Word, length)
		for i := range digits {
			digits[i] = big.Word(random.Uint64())
		}
		x := new(big.Int).SetBits(digits)
		for range 2 {
			got := remainder(parallel.NewTeam(2), x.Neg(x), m)
			if got.CmpAbs(m) >= 0 || got.Mod(got, m).Cmp(new(big.Int).Mod(x, m)) != 0 {
				t.Errorf("it is wrong for %d words of sign %d", length, x.Sign())
			}
		}
	}
}
