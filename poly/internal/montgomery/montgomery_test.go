package montgomery_test

import (
	"math/big"
	"testing"

	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/poly/internal/longring"
	"github.com/residue/residue/poly/internal/montgomery"
)

func init() { testkit.Seed() }

// moduli returns, for each width, the least odd number, the greatest, and primes that
// fill their top word or have many roots of unity.
func moduli() (all []*big.Int) {
	for bits := 128; bits <= 384; bits += 64 {
		full, smooth := basetest.Power(bits, -1), basetest.Power(bits-1, 1)
		for !full.ProbablyPrime(0) {
			full.Sub(full, big.NewInt(2))
		}
		for !smooth.ProbablyPrime(0) {
			smooth.Sub(smooth, big.NewInt(1<<20))
		}
		all = append(all, basetest.Power(bits-64, 1), basetest.Power(bits, -1), full, smooth)
	}
	return all
}

func TestBase(t *testing.T) { basetest.Check(t, moduli(), longring.New) }

func TestBaseWithLowThresholds(t *testing.T) {
	testkit.Set(t, &montgomery.LaneProducts, 0)
	testkit.Set(t, &montgomery.LaneSingles, 1)
	testkit.Set(t, &montgomery.ColumnTerms, 1)
	basetest.Check(t, moduli(), longring.New)
}
