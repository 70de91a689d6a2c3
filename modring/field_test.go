package modring_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

func isPrime(q uint64) bool { return new(big.Int).SetUint64(q).ProbablyPrime(0) }

// order returns the multiplicative order of a unit, by counting.
func order(q testkit.Plain, g uint64) uint64 {
	count := uint64(1)
	for power := g; power != 1; power = q.Mul(power, g) {
		count++
	}
	return count
}

func TestRootsInEverySmallField(t *testing.T) {
	for q := uint64(2); q < 600; q++ {
		if !isPrime(q) {
			continue
		}
		r, _ := modring.New(q)
		squares := make([]uint64, q)
		for y := range q {
			squares[y] = y * y % q
		}
		for x := range 2 * q {
			want := slices.Index(squares, x%q)
			got, err := r.Sqrt(x)
			if want < 0 && !errors.Is(err, modring.ErrNotSquare) || want >= 0 && (err != nil || got != uint64(want)) {
				t.Fatalf("Sqrt(%d) mod %d = %d, %v; want %d", x, q, got, err, want)
			}
		}

		want := uint64(1)
		for order(testkit.Plain(q), want) != q-1 {
			want++
		}
		if got, err := r.PrimitiveRoot(); got != want || err != nil {
			t.Fatalf("PrimitiveRoot mod %d = %d, %v; want %d", q, got, err, want)
		}
	}
}

func TestSqrtWhereALongPowerOfTwoDividesTheUnits(t *testing.T) {
	const q = 27<<59 + 1
	r, _ := modring.New(q)
	for y := uint64(2); y < 1000; y++ {
		root := r.Pow(y, y)
		if got, err := r.Sqrt(r.Mul(root, root)); err != nil || got != min(root, q-root) {
			t.Fatalf("got %d, %v; want ±%d", got, err, root)
		}
	}
}

func TestSqrt(t *testing.T) {
	check(t, func(t *rapid.T, r *modring.Ring, q testkit.Plain) {
		modulus := new(big.Int).SetUint64(r.Modulus())
		for _, x := range testkit.Words(t, 10, r.Modulus()) {
			y, err := r.Sqrt(x)
			var want error
			if !isPrime(r.Modulus()) {
				want = modring.ErrNotPrime
			} else if q != 2 && big.Jacobi(new(big.Int).SetUint64(x), modulus) < 0 {
				want = modring.ErrNotSquare
			}
			if !errors.Is(err, want) || err == nil && (q.Mul(y, y) != q.Add(x, 0) || y > q.Sub(0, y)) {
				t.Fatalf("Sqrt(%d) = %d, %v; want the error %v", x, y, err, want)
			}
		}
	})
}

// The values are those of PARI/GP's znprimroot.
func TestPrimitiveRootsOfLargePrimes(t *testing.T) {
	for q, want := range map[uint64]uint64{
		998244353: 3, 2013265921: 31, 1<<61 - 1: 37, 1<<64 - 1<<32 + 1: 7, 1<<64 - 59: 2,
		9223380678329019383: 5, // q - 1 has two factors near 2^31
	} {
		r, _ := modring.New(q)
		if got, err := r.PrimitiveRoot(); got != want || err != nil {
			t.Errorf("PrimitiveRoot mod %d = %d, %v; want %d", q, got, err, want)
		}
	}
	composite, _ := modring.New(9)
	if _, err := composite.PrimitiveRoot(); !errors.Is(err, modring.ErrNotPrime) {
		t.Errorf("mod 9: %v", err)
	}
}
