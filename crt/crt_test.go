package crt_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/crt"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/ntt"
)

func init() { testkit.Seed() }

func drawBasis(t *rapid.T) (b *crt.Basis, moduli []uint64, product *big.Int) {
	count := 1 + testkit.Length(t, 900)
	moduli = []uint64{rapid.SampledFrom([]uint64{2, 15, 1 << 32}).Draw(t, "composite")}
	limit := rapid.SampledFrom([]uint64{1 << 20, 1 << 50, 1 << 52, 1<<64 - 1}).Draw(t, "limit")
	for q := range ntt.Primes(limit, 2) {
		if len(moduli) == count {
			break
		}
		moduli = append(moduli, q)
	}
	if rapid.Bool().Draw(t, "low") {
		testkit.Set(t, &modtree.LeafWords, 2)
		testkit.Set(t, &modtree.BlockLeaves, [2]int{2, 1})
		testkit.Set(t, &intmul.FactorWords, 2)
	}
	mul := bigint.Multiplier{
		Threads: rapid.IntRange(0, 5).Draw(t, "threads"),
		BigFFT:  testkit.Source(t).IntN(5) == 0,
	}
	b, err := crt.NewBasis(moduli, mul)
	if err != nil {
		t.Fatal(err)
	}
	product = big.NewInt(1)
	for _, q := range moduli {
		product.Mul(product, new(big.Int).SetUint64(q))
	}
	return b, moduli, product
}

func TestReduceAndReconstruct(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, moduli, product := drawBasis(t)
		half, one := new(big.Int).Rsh(product, 1), big.NewInt(1)
		xs := []*big.Int{new(big.Int), one, big.NewInt(-1), half, new(big.Int).Neg(half), new(big.Int).Add(half, one), b.Product()}
		for range testkit.Length(t, min(150, 8000/len(moduli))) {
			xs = append(xs, testkit.Integer(t, 2*len(moduli)))
		}
		residues := b.Reduce(xs)
		for i, q := range moduli {
			for j, x := range xs {
				if want := new(big.Int).Mod(x, new(big.Int).SetUint64(q)).Uint64(); residues[i][j] != want {
					t.Fatalf("value %d modulo %d is %d, want %d", j, q, residues[i][j], want)
				}
			}
			residues[i][0] = (1<<64 - 1) / q * q // an unreduced zero
		}
		got, err := b.Reconstruct(residues)
		if err != nil {
			t.Fatal(err)
		}
		unsigned, err := b.ReconstructUnsigned(residues)
		if err != nil {
			t.Fatal(err)
		}
		for j, x := range xs {
			want := new(big.Int).Mod(x, product)
			if unsigned[j].Cmp(want) != 0 {
				t.Fatalf("unsigned value %d of %d is wrong", j, len(xs))
			}
			if want.Cmp(half) > 0 {
				want.Sub(want, product)
			}
			if got[j].Cmp(want) != 0 {
				t.Fatalf("value %d of %d is wrong", j, len(xs))
			}
		}
	})
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		moduli []uint64
		want   error
		cause  string
	}{
		{nil, crt.ErrShape, "no moduli"},
		{[]uint64{5, 1}, modring.ErrModulus, "not 1"},
		{[]uint64{7, 6, 11, 9}, crt.ErrNotCoprime, "moduli 1 and 3 are 6 and 9"},
		{[]uint64{5, 5}, crt.ErrNotCoprime, "moduli 0 and 1"},
	} {
		_, err := crt.NewBasis(c.moduli, bigint.Multiplier{})
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("NewBasis(%v): %v", c.moduli, err)
		}
	}
	b, _ := crt.NewBasis([]uint64{3, 5}, bigint.Multiplier{})
	for _, residues := range [][][]uint64{nil, {{1}}, {{1}, {1, 2}}} {
		if _, err := b.Reconstruct(residues); !errors.Is(err, crt.ErrShape) {
			t.Errorf("Reconstruct(%v): %v", residues, err)
		}
	}
	if xs, err := b.Reconstruct(b.Reduce(nil)); len(xs) != 0 || err != nil {
		t.Errorf("no values: %v, %v", xs, err)
	}
}

func TestMisuseNamesTheCause(t *testing.T) {
	made, _ := crt.NewBasis([]uint64{3, 5}, bigint.Multiplier{})
	var null *crt.Basis
	for _, b := range []*crt.Basis{null, new(crt.Basis)} {
		if _, err := b.Reconstruct(nil); !errors.Is(err, crt.ErrShape) || !strings.Contains(err.Error(), "NewBasis") {
			t.Errorf("Reconstruct: %v", err)
		}
		if _, err := b.ReconstructUnsigned(nil); !errors.Is(err, crt.ErrShape) {
			t.Errorf("ReconstructUnsigned: %v", err)
		}
	}
	testkit.CheckMisuses(t, []testkit.Misuse{
		{Call: func() { null.Len() }, Cause: "NewBasis"},
		{Call: func() { null.Product() }, Cause: "NewBasis"},
		{Call: func() { new(crt.Basis).Product() }, Cause: "NewBasis"},
		{Call: func() { new(crt.Basis).Reduce(nil) }, Cause: "NewBasis"},
		{Call: func() { made.Reduce([]*big.Int{big.NewInt(1), nil}) }, Cause: "integer 1 is a nil"},
	})
}

func Example() {
	basis, err := crt.NewBasis([]uint64{7, 9, 10}, bigint.Multiplier{})
	if err != nil {
		panic(err)
	}
	residues := basis.Reduce([]*big.Int{big.NewInt(100), big.NewInt(-1)})
	xs, _ := basis.Reconstruct(residues)
	fmt.Println(residues, xs)
	// Output: [[2 6] [1 8] [0 9]] [100 -1]
}
