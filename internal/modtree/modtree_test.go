package modtree

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

func integer(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// check tests a property on pairwise coprime moduli, with leaves so small that their tree is deep.
func check(t *testing.T, property func(t *rapid.T, m bigarith.Multiplier, moduli []uint64, product *big.Int)) {
	rapid.Check(t, func(t *rapid.T) {
		testkit.Set(t, &LeafWords, rapid.SampledFrom([]int{1, 3, 16}).Draw(t, "leaf"))
		testkit.Set(t, &BlockLeaves, rapid.SampledFrom([][2]int{{1, 1}, {8, 2}}).Draw(t, "block"))
		testkit.Set(t, &CombinedBlocks, rapid.SampledFrom([]int{1, 4, 32}).Draw(t, "combined"))
		testkit.Set(t, &CombinedValues, rapid.SampledFrom([]int{1, TileSize}).Draw(t, "combined values"))
		shortest := rapid.SampledFrom([]int{1, 1000}).Draw(t, "shortest transformed")
		testkit.Set(t, &intmul.FactorWords, shortest)
		testkit.Set(t, &intmul.SharedFactorWords, shortest)
		testkit.Set(t, &intmul.TransformWords, shortest)
		m := bigarith.Multiplier{Team: parallel.NewTeam(rapid.IntRange(1, 3).Draw(t, "threads"))}

		shift := rapid.SampledFrom([]int{0, 12, 14, 50}).Draw(t, "shift")
		moduli := []uint64{max(2, testkit.Modulus(t)>>shift)}
		product, random := integer(moduli[0]), testkit.Source(t)
		for range testkit.Length(t, 300) {
			q := random.Uint64() >> shift
			if q > 1 && new(big.Int).GCD(nil, nil, product, integer(q)).BitLen() == 1 {
				moduli = append(moduli, q)
				product.Mul(product, integer(q))
			}
		}
		property(t, m, moduli, product)
	})
}

func TestProductAndSums(t *testing.T) {
	check(t, func(t *rapid.T, m bigarith.Multiplier, moduli []uint64, product *big.Int) {
		tree, cofactors := New(m, moduli, rapid.IntRange(1, 5).Draw(t, "equal parts"))
		if tree.Product().Cmp(product) != 0 {
			t.Fatal("wrong product")
		}
		xs := testkit.Residues(t, len(moduli), 0)
		sum := tree.Sum(m, func(i int) uint64 { return xs[i] % moduli[i] })
		for i, q := range moduli {
			cofactor := new(big.Int).Quo(product, integer(q))
			cofactors.Sub(cofactors, cofactor)
			sum.Sub(sum, cofactor.Mul(cofactor, integer(xs[i]%q)))
		}
		if cofactors.Sign() != 0 || sum.Sign() != 0 {
			t.Fatalf("the cofactors are off by %v, and the sum by %v", cofactors, sum)
		}
	})
}

func TestReduceAndReconstruct(t *testing.T) {
	check(t, func(t *rapid.T, m bigarith.Multiplier, moduli []uint64, product *big.Int) {
		b, err := NewBasis(m, moduli)
		if err != nil {
			t.Fatal(err)
		}
		half, length := new(big.Int).Rsh(product, 1), testkit.Length(t, 3*len(moduli))
		xs := make([]*big.Int, rapid.SampledFrom([]int{1, few, few + 1, fewestInLanes, mostInLanes + 1}).Draw(t, "values"))
		for j := range xs {
			xs[j] = testkit.Integer(t, length)
			if edge := rapid.SampledFrom([]*big.Int{nil, nil, half, product}).Draw(t, "edge"); edge != nil && length%2 == 0 {
				xs[j].Add(edge, big.NewInt(int64(xs[j].Sign())))
			}
		}

		residues := b.Reduce(xs)
		for i, q := range moduli {
			for j, x := range xs {
				if want := new(big.Int).Mod(x, integer(q)).Uint64(); residues[i][j] != want {
					t.Fatalf("%v modulo %d is %d, want %d", x, q, residues[i][j], want)
				}
				residues[i][j] += ^residues[i][j] / q * q // the largest word of its class
			}
		}

		signed, unsigned := b.Signed(residues), b.Unsigned(residues)
		table, inPlace := NewTable(make([]uint64, TableWords(len(moduli), len(xs))), len(moduli), len(xs)), make([]*big.Int, len(xs))
		for i, row := range residues {
			table.SetRow(i, row)
		}
		for tile := range TileCount(len(xs)) {
			b.UnsignedTile(m, inPlace, table, tile)
		}
		for j, x := range xs {
			want := new(big.Int).Mod(x, product)
			if unsigned[j].Cmp(want) != 0 || inPlace[j].Cmp(want) != 0 {
				t.Fatalf("Unsigned gives %v, and %v in place, want %v", unsigned[j], inPlace[j], want)
			}
			if want.Cmp(half) > 0 {
				want.Sub(want, product)
			}
			if signed[j].Cmp(want) != 0 {
				t.Fatalf("Signed gives %v, want %v", signed[j], want)
			}
		}
	})
}

func TestCommonFactorIsNamed(t *testing.T) {
	_, err := NewBasis(bigarith.Multiplier{}, []uint64{7, 15, 11, 10})
	if err == nil || err.Error() != "moduli 1 and 3 are 15 and 10" {
		t.Errorf("the error is %v", err)
	}
}
