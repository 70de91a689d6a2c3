package limb

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

func wide(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// columnValue returns limb + carry·2^Bits.
func columnValue(limb, carry uint64) *big.Int {
	value := new(big.Int).Lsh(wide(carry), Bits)
	return value.Add(value, wide(limb))
}

func TestColumns(t *testing.T) {
	for _, set := range isa.Available() {
		c := NewColumns(set)
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			terms := rapid.SampledFrom([]int{1, 2, 5, 13, 100, MaxColumnTerms}).Draw(t, "terms")
			n := 1 + testkit.Length(t, min(100, 70000/terms))
			stride := n + testkit.Length(t, 9)
			limit := uint64(1) << Bits
			x, y := testkit.Residues(t, terms*stride, limit), testkit.Residues(t, terms*stride, limit)
			carry, addend := testkit.Residues(t, n, MaxColumnTerms*limit), testkit.Residues(t, n, limit)

			column := &Column{Limb: make([]uint64, n), Carry: slices.Clone(carry), Addend: addend}
			multiplier := func(i, lane int) uint64 { return y[i*stride+lane] }
			term := func(i int) int { return i }
			switch rapid.IntRange(0, 2).Draw(t, "method") {
			case 0:
				c.Products(column, x, y, stride, terms)
			case 1:
				multiplier = func(i, _ int) uint64 { return y[i] }
				c.Weighted(column, x, stride, y[:terms])
			default: // two runs, which overlap
				run := (terms + 1) / 2
				runs := terms / run
				terms = runs * run
				term = func(i int) int { return i/run + i%run }
				multiplier = func(i, _ int) uint64 { return y[i] }
				c.WeightedRuns(column, x, stride, stride, y, runs, run)
			}
			for lane := range n {
				want := wide(carry[lane] + addend[lane])
				for i := range terms {
					want.Add(want, new(big.Int).Mul(wide(x[term(i)*stride+lane]), wide(multiplier(i, lane))))
				}
				if column.Limb[lane] >= limit || columnValue(column.Limb[lane], column.Carry[lane]).Cmp(want) != 0 {
					t.Fatalf("lane %d of %d is wrong", lane, n)
				}
			}
		}))
	}
}

// On doubles, a product is cut at the nearest multiple of 2^52. These have the least and
// the greatest halves, and the ties that round each way.
func TestColumnsAtTheirBounds(t *testing.T) {
	pairs := [][2]uint64{{0, 0}, {limbMask, limbMask}, {limbMask, 1}, {1, 1 << 51}, {3, 1 << 51}, {limbMask, 1 << 51}, {limbMask - 2, 1 << 51}}
	for _, set := range isa.Available() {
		for _, pair := range pairs {
			for _, terms := range []int{1, 2, MaxColumnTerms - 1, MaxColumnTerms} {
				for _, carry := range []uint64{0, MaxColumnTerms << Bits} {
					inLanes := func(x uint64) []uint64 { return slices.Repeat([]uint64{x}, ColumnLanes) }
					addend := min(carry, limbMask)
					column := &Column{Limb: inLanes(0), Carry: inLanes(carry), Addend: inLanes(addend)}
					NewColumns(set).Products(column, inLanes(pair[0]), inLanes(pair[1]), 0, terms)

					want := new(big.Int).Mul(wide(pair[0]), wide(pair[1]))
					want.Mul(want, big.NewInt(int64(terms)))
					want.Add(want, wide(carry+addend))
					if got := columnValue(column.Limb[0], column.Carry[0]); got.Cmp(want) != 0 {
						t.Errorf("%v: %d products of %d and the carry %d give %d, want %d", set, terms, pair, carry, got, want)
					}
				}
			}
		}
	}
}
