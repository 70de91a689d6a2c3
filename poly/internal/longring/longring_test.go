package longring

import (
	"math/big"
	"testing"

	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

func TestBase(t *testing.T) {
	moduli := []*big.Int{
		proth(1, 64, 0), proth(1, 64, 13), proth(3, 66, 1), proth(1, 127, -1), proth(1, 128, 1), proth(1, 255, -19),
		proth(1, 103, -97), proth(1, 104, -17), proth(1, 104, 0), proth(1, 156, -1), // next to a whole number of limbs
		proth(1, 72, -1), proth(1, 73, -1), proth(1, 98, -1), // sums of products take one prime more than a product
		proth(1, 521, -1), proth(3, 408, 1), proth(3, 189, 1),
		proth(1, 832, -143), proth(1, 1279, -1), // products take several blocks of columns
	}
	testkit.Set(t, &CacheWords, 64)
	testkit.Set(t, &KeptTwiddleWords, 64)
	basetest.Check(t, moduli, New)
}
