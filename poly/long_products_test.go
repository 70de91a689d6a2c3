package poly

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/testkit"
)

// Products in strips check and reduce their factors as they read them, and collect
// their coefficients in runs. They must equal those by whole transforms.
func TestProductsInStrips(t *testing.T) {
	const fTerms, gTerms = 30001, 19999
	random := rand.New(rand.NewPCG(1, 2))
	for _, q := range []uint64{2, 998244353, 1<<31 - 1<<24 + 1, 1108307720798209, 1<<61 - 1, 1<<64 - 1<<32 + 1, 1<<64 - 1} {
		r, err := NewRing(q)
		if err != nil {
			t.Fatal(err)
		}
		terms := make([]uint64, fTerms+gTerms)
		for i := range terms {
			terms[i] = random.Uint64N(q)
			if i%5000 == 0 {
				terms[i] = 1<<64 - 1
			}
		}
		saved := slices.Clone(terms)
		f, g := terms[:fTerms], terms[fTerms:]

		products := func(stripWords int) []Poly {
			testkit.Set(t, &fft.StripWords, stripWords)
			middle, err := r.MulMid(f, g, gTerms-1, fTerms)
			if err != nil {
				t.Fatal(err)
			}
			return []Poly{r.Mul(f, g), r.Mul(g, g), r.Mul(f, append(slices.Clip(g), q)), middle}
		}
		if !slices.EqualFunc(products(0), products(1<<30), slices.Equal) {
			t.Errorf("modulo %d, strips give other products", q)
		}
		if !slices.Equal(terms, saved) {
			t.Errorf("modulo %d, a factor changed", q)
		}
	}
}
