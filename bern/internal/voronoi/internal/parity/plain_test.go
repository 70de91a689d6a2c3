package parity

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/testkit"
)

// counts reports whether x is one of the Odds, or of the CentredOdds.
func counts(counted Counted, q testkit.Plain, x uint64) bool {
	if counted == CentredOdds {
		x = min(x, uint64(q)-x)
	}
	return x%2 == 1
}

// plainSignedSum returns the sum of so many terms from x.
func plainSignedSum(negative Counted, q testkit.Plain, r, x uint64, terms int) (sum uint64) {
	power := uint64(1)
	for range terms {
		if counts(negative, q, x) {
			sum = q.Sub(sum, power)
		} else {
			sum = q.Add(sum, power)
		}
		x = (x + x%2*uint64(q)) / 2
		power = q.Mul(power, r)
	}
	return sum
}

func TestPlainLoop(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			p := rapid.SampledFrom([]uint64{3, 5, 65537, 1<<28 - 57, 1<<28 + 3, 1<<56 - 5}).Draw(t, "q")
			q := testkit.Plain(p)
			r := 1 + testkit.Residues(t, 1, p-1)[0]
			inverse := new(big.Int).SetUint64(r)
			inverse.ModInverse(inverse, new(big.Int).SetUint64(p))
			negative := rapid.SampledFrom([]Counted{Odds, CentredOdds}).Draw(t, "negative")
			var l PlainLoop
			l.Reset(kernel.NewModulusOn(set, p), r, inverse.Uint64(), negative)

			x := 1 + testkit.Residues(t, 1, p-1)[0]
			terms := testkit.Length(t, 1000)
			if got, want := l.Sum(x, uint64(terms)), plainSignedSum(negative, q, r, x, terms); got != want {
				t.Fatalf("got %d, want %d", got, want)
			}
		}))
	}
}

func init() { testkit.Seed() }
