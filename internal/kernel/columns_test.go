package kernel

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/draw"
)

func wide(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// columnValue returns limb + carry·2^LimbBits.
func columnValue(c *Columns, limb, carry uint64) *big.Int {
	value := new(big.Int).Lsh(wide(carry), c.LimbBits)
	return value.Add(value, wide(limb))
}

func TestColumns(t *testing.T) {
	for _, isa := range Available() {
		c := NewColumns(isa)
		t.Run(isa.String(), rapid.MakeCheck(func(t *rapid.T) {
			terms := rapid.SampledFrom([]int{1, 2, 5, 13, 100, MaxColumnTerms}).Draw(t, "terms")
			n := 1 + draw.Length(t, min(100, 70000/terms))
			stride := n + draw.Length(t, 9)
			limit := uint64(1) << c.LimbBits
			x, y := draw.Residues(t, terms*stride, limit), draw.Residues(t, terms*stride, limit)
			carry, addend := draw.Residues(t, n, MaxColumnTerms*limit), draw.Residues(t, n, limit)

			column := &Column{Limb: make([]uint64, n), Carry: slices.Clone(carry), Addend: addend}
			multiplier := func(i, lane int) uint64 { return y[i*stride+lane] }
			if rapid.Bool().Draw(t, "weighted") {
				multiplier = func(i, _ int) uint64 { return y[i] }
				c.Weighted(column, x, stride, y[:terms])
			} else {
				c.Products(column, x, y, stride, terms)
			}
			for lane := range n {
				want := wide(carry[lane] + addend[lane])
				for i := range terms {
					want.Add(want, new(big.Int).Mul(wide(x[i*stride+lane]), wide(multiplier(i, lane))))
				}
				if column.Limb[lane] >= limit || columnValue(c, column.Limb[lane], column.Carry[lane]).Cmp(want) != 0 {
					t.Fatalf("lane %d of %d is wrong", lane, n)
				}
			}
		}))
	}
}

func TestReduceColumn(t *testing.T) {
	for _, isa := range Available() {
		c := NewColumns(isa)
		t.Run(isa.String(), rapid.MakeCheck(func(t *rapid.T) {
			q := rapid.Uint64Range(1<<49+1, 1<<50-1).Draw(t, "q")
			m, n := NewModulusOn(isa, q), draw.Length(t, 70)
			limb, carry := draw.Residues(t, n, 1<<c.LimbBits), draw.Residues(t, n, 0)
			got := make([]uint64, n)
			c.ReduceColumn(m, got, limb, carry)
			for i := range got {
				want := columnValue(c, limb[i], carry[i])
				if want.Mod(want, wide(q)).Uint64() != got[i] {
					t.Fatalf("lane %d is %d, want %d", i, got[i], want)
				}
			}
		}))
	}
}
