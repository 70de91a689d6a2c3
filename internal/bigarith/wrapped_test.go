package bigarith

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func TestWrapKeepsTheResidue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 5).Draw(t, "n")
		x := testkit.Natural(t, rapid.IntRange(0, 4*n).Draw(t, "words"))
		modulus := powerOfTwo(n * wordBits)
		modulus.Sub(modulus, big.NewInt(1))

		operand := Clone(x)
		z := new(big.Int)
		if rapid.Bool().Draw(t, "in place") {
			z = operand
		}
		got := wrap(z, operand, n)

		difference := new(big.Int).Sub(x, got)
		if words.Len(got) > n || difference.Mod(difference, modulus).Sign() != 0 {
			t.Fatalf("%x wraps to %x in %d words", x, got, n)
		}
	})
}

func init() { testkit.Seed() }

func TestASumTakesNilForZeroAndNoNegativeFactor(t *testing.T) {
	two, three := big.NewInt(2), big.NewInt(3)
	sums := []Sum{SumOf(Term{two, three}, Term{three, nil}, Term{three, three}), SumOf()}
	Multiplier{}.Compute(sums...)
	equal(t, "sum", sums[0].Result, big.NewInt(15))
	equal(t, "empty sum", sums[1].Result, new(big.Int))

	if !testkit.Panics(func() { Multiplier{}.Compute(SumOf(Term{two, big.NewInt(-3)})) }) {
		t.Error("a negative factor was taken")
	}
}
