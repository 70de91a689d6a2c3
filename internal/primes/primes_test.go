package primes

import (
	"math/big"
	"slices"
	"testing"
)

// isPrimeByBig asks math/big, whose test is exact below 2^64.
func isPrimeByBig(n uint64) bool {
	return new(big.Int).SetUint64(n).ProbablyPrime(0)
}

func TestIsPrime(t *testing.T) {
	// Strong pseudoprimes to the first few prime bases, and divisors of our bases.
	cases := []uint64{
		2047, 1373653, 25326001, 3215031751, 2152302898747, 3474749660383, 341550071728321,
		3825123056546413051, 73, 193, 73 * 193, 407521, 299210837,
	}
	for _, start := range []uint64{0, 1<<32 - 1000, 1<<50 - 1000, 1<<64 - 2000} {
		for i := range uint64(2000) {
			cases = append(cases, start+i)
		}
	}

	for _, n := range cases {
		if got := IsPrime(n); got != isPrimeByBig(n) {
			t.Errorf("IsPrime(%d) = %v", n, got)
		}
	}
}

func TestFrom(t *testing.T) {
	// From each start, the walk crosses the ends of several segments.
	const span = 5000
	for _, first := range []uint64{0, 2, 3, 4, 9, 25, 121, 1e6, 1<<32 - 100} {
		var want []uint64
		for n := first; n < first+span; n++ {
			if isPrimeByBig(n) {
				want = append(want, n)
			}
		}

		var got []uint64
		for p := range From(first) {
			if p >= first+span {
				break
			}
			got = append(got, p)
		}
		if !slices.Equal(got, want) {
			t.Errorf("From(%d) yields %v, want %v", first, got, want)
		}

		for _, hi := range []uint64{first, first + 1, want[9], want[9] + 1, first + span} {
			odd := slices.DeleteFunc(slices.Clone(want), func(p uint64) bool { return p == 2 || p >= hi })
			if got := OddBetween(first, hi); !slices.Equal(got, odd) {
				t.Errorf("OddBetween(%d, %d) = %v, want %v", first, hi, got, odd)
			}
		}
	}
}

func TestUpTo(t *testing.T) {
	for n, count := range map[int]int{-1: 0, 1: 0, 2: 1, 96: 24, 97: 25, 1e6: 78498} {
		if got := len(UpTo(n)); got != count {
			t.Errorf("there are %d primes up to %d, want %d", got, n, count)
		}
	}
}

func BenchmarkIsPrime(b *testing.B) {
	for b.Loop() {
		for i := range uint64(1000) {
			IsPrime(1<<49 + i)
		}
	}
}

func BenchmarkUpTo(b *testing.B) {
	for b.Loop() {
		UpTo(1e6)
	}
}

func TestDivisors(t *testing.T) {
	ns := []uint64{1<<64 - 1, 257 * 257, 257 * 257 * 257, 4294967291 * 4294967291, 4294967291 * 4294967279, 1 << 63}
	for n := range uint64(3000) {
		ns = append(ns, n+1, n+66000, 1<<40+n)
	}
	for _, n := range ns {
		divisors := Divisors(n)
		rest := n
		for _, l := range divisors {
			if !IsPrime(l) || rest%l != 0 {
				t.Fatalf("Divisors(%d) = %v", n, divisors)
			}
			for rest%l == 0 {
				rest /= l
			}
		}
		if rest != 1 || !slices.IsSorted(divisors) {
			t.Fatalf("Divisors(%d) = %v", n, divisors)
		}
	}
}
