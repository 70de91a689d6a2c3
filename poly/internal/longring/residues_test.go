package longring

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/poly/internal/limbvec"
	"pgregory.net/rapid"
)

// proth returns k·2^n + c.
func proth(k int64, n uint, c int64) *big.Int {
	q := new(big.Int).Lsh(big.NewInt(k), n)
	return q.Add(q, big.NewInt(c))
}

func randomBits(r *rand.Rand, n int) *big.Int {
	x := big.NewInt(1)
	for i := range n {
		x.SetBit(x, n-1-i, r.UintN(2))
	}
	return x.SetBit(x, n-1, 1)
}

// generalOf returns the general ring in Z/q.
func generalOf(q *big.Int) *base {
	z := New(q).Base
	if s, ok := z.(*short); ok {
		return s.base
	}
	return z.(*base)
}

func TestPrimalityAgreesWithMathBig(t *testing.T) {
	check := func(q *big.Int) {
		if got := newResidues(q, limbvec.Never).isProbablePrime(); got != q.ProbablyPrime(0) {
			t.Errorf("%v is prime: %v", q, got)
		} else if !q.IsUint64() && New(q).IsField() != got {
			t.Errorf("%v makes a field: %v", q, !got)
		}
	}
	for q := int64(51); q < 20000; q++ {
		check(big.NewInt(q))
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		check(randomBits(r, 65+r.IntN(100)))
	}
	// Each 2^p - 1, for a prime p, and each 2^(2^k) + 1 is a strong probable prime to base 2.
	for n := uint(64); n < 530; n++ {
		check(proth(1, n, -1))
		check(proth(1, n, 1))
	}
	check(proth(1, 2203, -1))
	check(proth(1, 2207, -1))
	check(proth(3, 2208, 1))
}

func TestEachHalfOfTheTestCatchesThePseudoprimesOfTheOther(t *testing.T) {
	check := func(q int64, millerRabin bool) {
		r := newResidues(big.NewInt(q), limbvec.Never)
		if r.passesMillerRabin() != millerRabin || r.passesLucas() == millerRabin {
			t.Errorf("%d passes Miller-Rabin: %v, and Lucas: %v", q, r.passesMillerRabin(), r.passesLucas())
		}
	}
	for _, q := range []int64{2047, 3277, 4033, 4681, 8321, 1093 * 1093, 3511 * 3511, 3215031751, 3825123056546413051} {
		check(q, true)
	}
	for _, q := range []int64{989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077} {
		check(q, false)
	}
	// These have V(d) = ±2, but not α^d = ±1.
	for _, q := range []int64{10469, 154697} {
		if newResidues(big.NewInt(q), limbvec.Never).passesLucas() {
			t.Errorf("%d passes Lucas", q)
		}
	}
}

func TestPowers(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, bits := range []int{100, shortBits + 1, 6000} {
		q, x := randomBits(r, bits), randomBits(r, bits-1)
		for _, e := range []*big.Int{new(big.Int), one, big.NewInt(16), randomBits(r, 7), randomBits(r, 130)} {
			for _, ring := range []*residues{newResidues(q, limbvec.Never), generalOf(q).residues()} {
				if ring.pow(x, e).Cmp(new(big.Int).Exp(x, e, q)) != 0 {
					t.Errorf("wrong power %v modulo %d bits", e, bits)
				}
			}
		}
	}
}

func TestSquareRootsTakeFewProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, q := range []*big.Int{proth(1, 127, -1), proth(1, 255, -19), proth(3, 66, 1), proth(3, 534, 1), proth(1, 128, 81), proth(1, 768, -825)} {
		b := generalOf(q)
		b.twiddles()
		for i := range int64(20) {
			for _, x := range []*big.Int{big.NewInt(i), randomBits(r, q.BitLen()-1)} {
				products := 0
				root := b.polling(func() { products++ }).sqrt(x)
				if (root == nil) != (big.Jacobi(x, q) < 0) || root != nil && root.Exp(root, two, q).Cmp(x) != 0 {
					t.Errorf("wrong root of %v modulo %v", x, q)
				}
				if products > 3*q.BitLen() {
					t.Errorf("%d products for a root modulo %v", products, q)
				}
			}
		}
	}
}

func TestJacobiAgreesWithMathBig(t *testing.T) {
	check := func(x, q *big.Int) {
		if got := jacobi(x, q); got != big.Jacobi(x, q) {
			t.Fatalf("(%v/%v) = %d", x, q, got)
		}
	}
	for q := int64(1); q < 100; q += 2 {
		for x := range 2 * q {
			check(big.NewInt(x), big.NewInt(q))
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		q := testkit.Natural(t, 12)
		q.SetBit(q, 0, 1)
		x, common := testkit.Natural(t, 12), testkit.Natural(t, 2)
		common.SetBit(common, 0, 1)
		check(x, q)
		check(new(big.Int).Mul(x, common), new(big.Int).Mul(q, common))
		// The order of these is in doubt, at once or after a few steps.
		for k := range int64(12) {
			near := new(big.Int).Mul(q, big.NewInt(k))
			check(near.Rsh(near, 2).Add(near, common), q)
		}
	})
}
