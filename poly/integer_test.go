package poly

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
)

func integers(t *rapid.T, most, words int) (xs []*big.Int) {
	for range testkit.Length(t, most) {
		xs = append(xs, testkit.Integer(t, words))
	}
	return xs
}

func sameInts(xs, ys []*big.Int) bool {
	return slices.EqualFunc(xs, ys, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func TestMulInt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, g := integers(t, 60, 30), integers(t, 60, 3)
		want := make([]*big.Int, len(f)+len(g))
		for k := range want {
			want[k] = new(big.Int)
			for i := max(0, k-len(g)+1); i <= k && i < len(f); i++ {
				want[k].Add(want[k], new(big.Int).Mul(f[i], g[k-i]))
			}
		}
		if got, err := MulInt(t.Context(), f, g); err != nil || !sameInts(got, trimInts(want)) {
			t.Fatalf("wrong product: %v", err)
		}
	})
}

func TestEvalInt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "low") {
			lowerThresholds(t)
		}
		f, xs := integers(t, 70, 5), integers(t, 40, 2)
		var want []*big.Int
		for _, x := range xs {
			y := new(big.Int)
			for _, c := range slices.Backward(f) {
				y.Add(y.Mul(y, x), c)
			}
			want = append(want, y)
		}
		if got, err := EvalInt(t.Context(), f, xs); err != nil || !sameInts(got, want) {
			t.Fatalf("wrong values: %v", err)
		}
	})
}

func TestEvalIntOfALongPolynomialAtOnePoint(t *testing.T) {
	const n = 70000
	one := big.NewInt(1)
	x := new(big.Int).Lsh(one, 63)
	got, err := EvalInt(t.Context(), slices.Repeat([]*big.Int{one}, n), []*big.Int{x})
	want := new(big.Int).Lsh(one, 63*n)
	want.Sub(want, one)
	want.Quo(want, new(big.Int).Sub(x, one))
	if err != nil || got[0].Cmp(want) != 0 {
		t.Errorf("wrong value: %v", err)
	}
}

// The product has 200 KB. Padding every term to the longest would take gigabytes.
func TestOneLongTermTakesLittleMemory(t *testing.T) {
	one := big.NewInt(1)
	f := slices.Repeat([]*big.Int{big.NewInt(-7)}, 20001)
	f[777] = new(big.Int).Lsh(one, 100000)

	var h []*big.Int
	var err error
	bytes := allocatedBy(func() { h, err = MulInt(t.Context(), f, []*big.Int{one, one}) })
	if err != nil || len(h) != 20002 || h[5].Int64() != -14 || h[778].Cmp(new(big.Int).Add(f[777], f[778])) != 0 {
		t.Fatalf("wrong product: %v", err)
	}
	if bytes > 8<<20 {
		t.Errorf("it allocated %d bytes", bytes)
	}
}

// The long terms cancel at 1 and -1. A value as long as they are, at each point, would take 80 GB.
func TestEvalIntFollowsItsTrueValues(t *testing.T) {
	const n = 100_000
	f := slices.Repeat(ints(3), n)
	f[n-1] = new(big.Int).Lsh(big.NewInt(1), 64*n)
	f[1] = new(big.Int).Neg(f[n-1])
	xs := slices.Repeat(ints(0, 1, -1, 0), n/4)

	var ys []*big.Int
	var err error
	if bytes := allocatedBy(func() { ys, err = EvalInt(t.Context(), f, xs) }); bytes > 200<<20 {
		t.Errorf("it allocated %d bytes", bytes)
	}
	if err != nil || !sameInts(ys, slices.Repeat(ints(3, 3*(n-2), 6, 3), n/4)) {
		t.Fatalf("wrong values: %v", err)
	}
	if ys[0].SetInt64(7); ys[3].Int64() != 3 {
		t.Error("equal values share their memory")
	}
}

// A long point must not pass for the word that its low bits make.
func TestEvalIntAtRepeatedPoints(t *testing.T) {
	f := ints(1, 1)
	f[0].Lsh(f[0], 20000)
	long := new(big.Int).Lsh(f[1], 64)
	xs := append(ints(2, 0, -2, 2), long, big.NewInt(0), long)
	ys, err := EvalInt(t.Context(), f, xs)
	for i, x := range xs {
		if err != nil || ys[i].Cmp(new(big.Int).Add(f[0], x)) != 0 {
			t.Fatalf("wrong value at %v: %v", x, err)
		}
	}
}

func TestIntegerErrors(t *testing.T) {
	one := []*big.Int{big.NewInt(1)}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	long, huge := slices.Repeat(one, 1<<18), []*big.Int{new(big.Int).Lsh(one[0], 1<<22)}
	for _, op := range []func(context.Context, []*big.Int, []*big.Int) ([]*big.Int, error){MulInt, EvalInt} {
		if _, err := op(t.Context(), one, []*big.Int{nil}); !errors.Is(err, ErrNil) {
			t.Errorf("nil: %v", err)
		}
		if _, err := op(cancelled, one, one); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: %v", err)
		}
		if _, err := op(t.Context(), long, huge); !errors.Is(err, ErrSize) {
			t.Errorf("too large: %v", err)
		}
	}
}
