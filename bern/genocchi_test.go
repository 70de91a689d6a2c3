package bern

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
)

// genocchi returns G_n from the oracle.
func genocchi(n int) *big.Int {
	two := big.NewInt(2)
	factor := new(big.Int).Lsh(two, uint(n))
	factor.Sub(two, factor)
	return new(big.Rat).Mul(oracle()[n], new(big.Rat).SetInt(factor)).Num()
}

func power(p, s int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(p)), big.NewInt(int64(s)), nil)
}

func genocchiMod(t *testing.T, n, p, s int) *big.Int {
	t.Helper()
	g, err := GenocchiMod(t.Context(), n, uint64(p), s, nil)
	if err != nil {
		t.Fatalf("G_%d mod %d^%d: %v", n, p, s, err)
	}
	return g
}

func TestGenocchi(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := testkit.Length(t, oracleLimit())
		s := 1 + testkit.Length(t, 300)
		p := rapid.SampledFrom([]int{2, 3, 3, 5, 7, 10, 15, 27, 101, 1009}).Draw(t, "p")

		want := genocchi(n)
		if g, err := Genocchi(t.Context(), n, nil); err != nil || g.Cmp(want) != 0 {
			t.Fatalf("G_%d is wrong: %v", n, err)
		}
		want.Mod(want, power(p, s))
		if g, err := GenocchiMod(t.Context(), n, uint64(p), s, nil); err != nil || g.Cmp(want) != 0 {
			t.Fatalf("G_%d mod %d^%d is wrong: %v", n, p, s, err)
		}
	})
}

// hugeIndices returns even n on both sides of each size at which the arithmetic changes.
func hugeIndices() []int {
	var indices []int
	for _, n := range []int64{MaxN, MaxN + 2, 1<<31 - 2, 1 << 31, 1 << 32, 1<<32 + 2, 1<<32 + 100, 1e13, 1 << 50, 1<<53 + 2, 1e18, 1<<63 - 2} {
		if n <= math.MaxInt {
			indices = append(indices, int(n))
		}
	}
	return indices
}

// Modulo an odd m, G_n is n times the sum of (-1)^j·j^(n-1) over 0 < j < m, as the
// Euler polynomials show. Here that is summed term by term.
func TestGenocchiModAtHugeIndicesBySummation(t *testing.T) {
	for _, c := range []struct{ p, s int }{{3, 7}, {5, 4}, {15, 3}, {101, 2}, {1009, 1}} {
		modulus := power(c.p, c.s).Uint64()
		zm := testkit.Plain(modulus)
		for _, n := range hugeIndices() {
			var sum uint64
			for j := uint64(1); j < modulus; j++ {
				term := zm.Pow(j, uint64(n-1))
				if j%2 == 0 {
					sum = zm.Add(sum, term)
				} else {
					sum = zm.Sub(sum, term)
				}
			}
			want := zm.Mul(sum, uint64(n))
			if got := genocchiMod(t, n, c.p, c.s); got.Uint64() != want {
				t.Errorf("G_%d mod %d^%d is %v, want %d", n, c.p, c.s, got, want)
			}
		}
	}
}

// Kummer's congruences, in their higher form: for an odd prime p and n > s, the s-th
// difference of G_n/n, in steps of p-1, is 0 modulo p^s. Every digit of each of the
// s+1 residues takes part.
func TestGenocchiModObeysKummer(t *testing.T) {
	for _, c := range []struct{ p, s int }{{3, 30}, {7, 17}, {101, 10}} {
		for _, last := range hugeIndices() {
			modulus := power(c.p, c.s)
			difference := new(big.Int)
			for k := 0; k <= c.s; k++ {
				n := last - k*(c.p-1)
				term := genocchiOverN(t, n, c.p, c.s)
				term.Mul(term, new(big.Int).Binomial(int64(c.s), int64(k)))
				if k%2 == 1 {
					term.Neg(term)
				}
				difference.Add(difference, term)
			}
			if difference.Mod(difference, modulus).Sign() != 0 {
				t.Errorf("modulo %d^%d, the difference that ends at n = %d is %v", c.p, c.s, last, difference)
			}
		}
	}
}

// genocchiOverN returns G_n/n mod p^s, which is an integer at every odd prime p.
func genocchiOverN(t *testing.T, n, p, s int) *big.Int {
	unit, lost := n, 0
	for unit%p == 0 {
		unit /= p
		lost++
	}
	g := genocchiMod(t, n, p, s+lost)
	g.Quo(g, power(p, lost))
	return g.Mul(g, new(big.Int).ModInverse(big.NewInt(int64(unit)), power(p, s)))
}

// With a large s, the numbers F_p(j) come nearest to the bound that fixes the primes q.
func TestGenocchiModWithALargeExponent(t *testing.T) {
	const p, s = 5, 3000
	n := math.MaxInt - 1
	long, short := genocchiMod(t, n, p, s), genocchiMod(t, n, p, s/2)
	if long.Mod(long, power(p, s/2)).Cmp(short) != 0 {
		t.Errorf("G_%d modulo %d^%d and %d^%d disagree", n, p, s, p, s/2)
	}
}

func TestTheLimitsOfGenocchiMod(t *testing.T) {
	for _, c := range []struct {
		n     int
		p     uint64
		s     int
		cause string
	}{
		{10, 0, 5, "modulus"},
		{10, 1, 5, "modulus"},
		{10, 3, 0, "modulus"},
		{10, 3, math.MaxInt32, "modulus"},
		{-2, 3, 1, "negative"},
		{MaxN + 2, 1<<24 + 43, 3, "16777259^3 is out of reach"},
	} {
		_, err := GenocchiMod(t.Context(), c.n, c.p, c.s, nil)
		if !errors.Is(err, ErrRange) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("G_%d mod %d^%d: %v", c.n, c.p, c.s, err)
		}
	}

	if g := genocchiMod(t, math.MaxInt, 4, 3); g.Sign() != 0 {
		t.Errorf("at the largest odd index of %d bits it is %v", bits.UintSize, g)
	}
	_, err := GenocchiMod(t.Context(), MaxN+2, 1<<24-3, 150, &Options{Memory: 64 << 20})
	if !errors.Is(err, ErrMemory) {
		t.Errorf("in too little memory: %v", err)
	}
}
