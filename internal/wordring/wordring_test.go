package wordring

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
)

func init() { testkit.Seed() }

func TestBase(t *testing.T) {
	moduli := basetest.List(len(testkit.Moduli), func(i int) *big.Int { return new(big.Int).SetUint64(testkit.Moduli[i]) })
	basetest.Check(t, moduli, func(q *big.Int) *algebra.Coefficients { return New(kernel.NewModulus(q.Uint64())) })
}

func TestLongConvolutionInStrips(t *testing.T) {
	const q, n, lo = 1<<64 - 59, 1 << 17, 5
	testkit.Set(t, &fft.StripWords, n)
	random, f, g := rand.New(rand.NewPCG(1, 2)), make([]uint64, n-2), []uint64{q - 1, 2, q / 3}
	for i := range f {
		f[i] = random.Uint64N(q)
	}
	z, got := New(kernel.NewModulus(q)), make([]uint64, n-lo)
	z.Convolve(z.Domain(len(g), parallel.NewTeam(2)), vec.Of(got), vec.Of(f), vec.Of(g), lo, n)
	if !slices.Equal(got, testkit.Plain(q).Convolve(f, g)[lo:]) {
		t.Error("wrong product")
	}
}

func TestOnlyPrimesWithRootsOfUnityAreTransformedDirectly(t *testing.T) {
	for q, direct := range map[uint64]bool{998244353: true, 97: true, 97 * 193: false, 1e9 + 7: false} {
		if z := New(kernel.NewModulus(q)); (z.Prime != nil) != direct {
			t.Errorf("transforms modulo %d are direct: %v", q, !direct)
		}
	}
}
