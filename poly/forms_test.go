package poly

import (
	"errors"
	"math/big"
	"strings"
	"testing"
)

func TestLimbsGiveWhatIntegersGive(t *testing.T) {
	r, _ := NewBigRing(nearPower(128, -159))
	limbs := r.Limbs()
	xs, f, x := scrambled(1, 2*9), scrambled(2, 2*9), scrambled(3, 2)
	points, _ := r.NewPoints(unflatten(xs, 2))
	limbPoints, _ := limbs.NewPoints(xs)
	expect := func(name string, got []uint64, want []*big.Int, err error) {
		if err != nil || len(want) == 0 || !sameInts(unflatten(got, 2), want) {
			t.Errorf("%s gives %v, %v, want %v", name, got, err, want)
		}
	}

	expect("Vanishing", limbPoints.Vanishing(), points.Vanishing(), nil)
	want, _ := points.Lagrange(unflatten(x, 2)[0])
	l, err := limbPoints.Lagrange(x)
	expect("Lagrange", l, want, err)
	wantNum, wantDen, _ := r.RationalReconstruction(unflatten(f, 2), points.Vanishing(), 5)
	num, den, err := limbs.RationalReconstruction(f, limbPoints.Vanishing(), 5)
	expect("the numerator", num, wantNum, err)
	expect("the denominator", den, wantDen, err)

	for _, length := range []int{0, 1, 4} {
		if _, err := limbPoints.Lagrange(xs[:length]); !errors.Is(err, ErrLengthMismatch) {
			t.Errorf("Lagrange at %d words gives %v", length, err)
		}
	}
}

func TestABatchNamesItsNilInteger(t *testing.T) {
	r, _ := NewBigRing(nearPower(127, -1))
	points, _ := r.NewPoints(ints(1, 2))
	dst := [][]*big.Int{ints(7, 7), ints(7, 7)}
	err := points.EvalBatch(dst, [][]*big.Int{ints(1), {big.NewInt(1), nil}})
	if !errors.Is(err, ErrNil) || !strings.Contains(err.Error(), "index 1 of fs[1]") || !sameInts(dst[0], ints(7, 7)) {
		t.Errorf("got %v, and dst is %v", err, dst)
	}
}

func TestAMontgomeryRingNamesAFactorOfItsModulus(t *testing.T) {
	w := twins[[2]uint64]{T: t, q: new(big.Int).Mul(nearPower(89, -1), big.NewInt(101))}
	r, _ := NewMontgomeryRing[[2]uint64](w.q)
	f, _ := r.FromRoots([][2]uint64{w.element(1), w.element(2)})
	g, _ := r.FromRoots([][2]uint64{w.element(1), w.element(103)})
	_, err := r.GCD(f, g)
	if found, ok := errors.AsType[*ZeroDivisorError](err); !ok || found.Factor.Cmp(big.NewInt(101)) != 0 {
		t.Errorf("got %v", err)
	}
}
