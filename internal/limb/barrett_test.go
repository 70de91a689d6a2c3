package limb

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

// drawModulus draws one that is often at either end of its number of limbs.
func drawModulus(t *rapid.T) *big.Int {
	bits := Bits*(2+testkit.Length(t, 90)) + rapid.SampledFrom([]int{-30, -1, 0, 1}).Draw(t, "spare bits")
	least := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	q := testkit.Natural(t, bits/64+1)
	q.Sub(q, big.NewInt(1)).Mod(q, least)
	return q.Add(q, least)
}

func TestSumsOfProducts(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			q := drawModulus(t)
			m := NewModulus(set, q)
			largest := rapid.Bool().Draw(t, "all are q-1")
			draw := func() *big.Int {
				x := big.NewInt(-1)
				if !largest {
					x = testkit.Integer(t, words.Len(q))
				}
				return x.Mod(x, q)
			}

			terms := testkit.Length(t, 6)
			if largest {
				terms = testkit.Length(t, 2*MaxColumnTerms/m.n)
			}
			x, y, want := m.NewList(terms+1), m.NewList(terms+1), draw()
			sum := m.NewSum()
			sum.Start(words.Of(want))
			for k := range terms {
				a, b := draw(), draw()
				x.Set(1+k, words.Of(draw())) // which must leave no trace
				x.Set(1+k, words.Of(a))
				y.Set(terms-1-k, words.Of(b))
				want.Add(want, a.Mul(a, b))
			}
			check := func(name string) {
				sum.Reduce()
				reduced := append(words.Clone(words.Of(want.Mod(want, q))), make([]uint64, words.Len(q))...)
				guarded(t, name, words.Len(q), sum.Store, func(i int) uint64 { return reduced[i] })
			}
			sum.Add(&x, 1, &y, terms-1, terms)
			check("Add")

			sum.Keep(&x, 0)
			sum.Add(&x, 0, &x, 0, 1)
			want.Add(want, new(big.Int).Mul(want, want))
			check("Keep")
		}))
	}
}
