package crt_test

import (
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/crt"
	"github.com/residue/residue/internal/testkit"
)

func ints(values ...int64) (xs []*big.Int) {
	for _, value := range values {
		xs = append(xs, big.NewInt(value))
	}
	return xs
}

// search returns the least x >= 0 that solves a small system, or -1, and the lcm.
func search(residues, moduli []int64) (x, lcm int64) {
	solves := func(x int64, residues []int64) bool {
		for i, m := range moduli {
			if (x-residues[i])%m != 0 {
				return false
			}
		}
		return true
	}
	lcm = 1
	for !solves(lcm, make([]int64, len(moduli))) {
		lcm++
	}
	for x := range lcm {
		if solves(x, residues) {
			return x, lcm
		}
	}
	return -1, lcm
}

func TestSolveSmallSystemsBySearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := testkit.Source(t)
		for range 50 {
			var residues, moduli []int64
			for range r.IntN(5) {
				residues = append(residues, r.Int64N(61)-30)
				moduli = append(moduli, 1+r.Int64N(12))
			}
			want, wantLCM := search(residues, moduli)
			x, lcm, err := crt.Solve(ints(residues...), ints(moduli...))
			if want < 0 && errors.Is(err, crt.ErrInconsistent) {
				continue
			}
			if err != nil || x.Int64() != want || lcm.Int64() != wantLCM {
				t.Fatalf("%v mod %v: got %v mod %v, %v; want %d mod %d", residues, moduli, x, lcm, err, want, wantLCM)
			}
		}
	})
}

// The moduli are products of a few shared factors.
func TestSolveLongSystems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := testkit.Source(t)
		var factors, residues, moduli []*big.Int
		for range 8 {
			factor := testkit.Natural(t, 60)
			factors = append(factors, factor.Add(factor, big.NewInt(1)))
		}
		secret, wantLCM := testkit.Integer(t, 600), big.NewInt(1)
		for range 1 + testkit.Length(t, 30) {
			m := new(big.Int).Mul(factors[r.IntN(8)], factors[r.IntN(8)])
			moduli = append(moduli, m)
			residues = append(residues, new(big.Int).Add(secret, new(big.Int).Mul(m, testkit.Integer(t, 2))))
			shared := new(big.Int).GCD(nil, nil, wantLCM, m)
			wantLCM.Mul(wantLCM, shared.Quo(m, shared))
		}
		before := fmt.Sprintf("%x", [][]*big.Int{residues, moduli})
		x, lcm, err := crt.Solve(residues, moduli)
		if err != nil || lcm.Cmp(wantLCM) != 0 || x.Cmp(new(big.Int).Mod(secret, lcm)) != 0 {
			t.Fatalf("wrong solution: %v", err)
		}
		lcm.SetInt64(0)
		x.SetInt64(-1)
		if fmt.Sprintf("%x", [][]*big.Int{residues, moduli}) != before {
			t.Fatal("an input changed")
		}
	})
}

func TestSolveErrors(t *testing.T) {
	for _, c := range []struct {
		residues, moduli []*big.Int
		want             error
		cause            string
	}{
		{ints(7, 0, 26), ints(12, 5, 42), crt.ErrInconsistent, "0 and 2, 7 mod 12 and 26 mod 42, differ modulo 6"},
		{ints(1), ints(2, 3), crt.ErrShape, "1 residues for 2 moduli"},
		{ints(1, 1), ints(2, 0), crt.ErrInteger, "modulus 1 is 0"},
		{ints(1), ints(-3), crt.ErrInteger, "modulus 0 is -3"},
		{[]*big.Int{nil}, ints(2), crt.ErrInteger, "residue 0 is nil"},
		{ints(1), []*big.Int{nil}, crt.ErrInteger, "modulus 0 is nil"},
	} {
		_, _, err := crt.Solve(c.residues, c.moduli)
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%v mod %v: %v", c.residues, c.moduli, err)
		}
	}
}

func TestSolveNamesTheFirstClash(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := testkit.Source(t)
		secret := r.Int64N(1e6)
		var residues, moduli []int64
		for range 1 + r.IntN(30) {
			moduli = append(moduli, 1+r.Int64N(60))
			residues = append(residues, secret)
		}
		j, residue, modulus := len(moduli), r.Int64N(200)-100, 1+r.Int64N(1000)
		_, _, err := crt.Solve(ints(append(residues, residue, 0)...), ints(append(moduli, modulus, 1)...))
		for i, m := range moduli {
			d := new(big.Int).GCD(nil, nil, big.NewInt(m), big.NewInt(modulus)).Int64()
			if (secret-residue)%d == 0 {
				continue
			}
			want := fmt.Sprintf("%d and %d, %d mod %d and %d mod %d, differ modulo %d", i, j, secret, m, residue, modulus, d)
			if err == nil || !strings.HasSuffix(err.Error(), want) {
				t.Fatalf("got %v, want %s", err, want)
			}
			return
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

// A gcd of each short modulus with the long one would copy that each time.
func TestAClashCostsLessThanSolvingAgain(t *testing.T) {
	var moduli []*big.Int
	for m := range int64(2000) {
		moduli = append(moduli, big.NewInt(2*m+3))
	}
	moduli = append(moduli, big.NewInt(2), new(big.Int).Lsh(big.NewInt(1), 200_000))
	allocated := func(last int64, want error) uint64 {
		residues := append(ints(make([]int64, len(moduli)-1)...), big.NewInt(last))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, _, err := crt.Solve(residues, moduli); !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if solved, clashed := allocated(2, nil), allocated(1, crt.ErrInconsistent); clashed > 2*solved {
		t.Errorf("it allocated %d bytes with the clash, and %d without", clashed, solved)
	}
}

func ExampleSolve() {
	residues := []*big.Int{big.NewInt(7), big.NewInt(25)}
	moduli := []*big.Int{big.NewInt(12), big.NewInt(42)}
	fmt.Println(crt.Solve(residues, moduli))
	// Output: 67 84 <nil>
}
