package padic

import (
	"math"
	"math/bits"

	"github.com/residue/residue/bern/internal/source"
)

// productBits returns b with 8|F_p(j)| < 2^b for j < p/2, which sharpens Lemma 4.
// By the proof of Lemma 3, term k of F_p(j) is at most
//
//	7·n(n-1)···(n-k)·p^(s-1) / (π^(k+1)·2^(s-1-k)).
//
// As s <= n-2, each is at least 6/π times the one before, so their sum is below
// 15·p^(s-1)·n!/((n-s)!·π^s).
//
// Term k for E_n is at most (4/π)·n(n-1)···(n-k+1)·(2/π)^k·p^s. Each is over four times the
// one before, so the same bound holds with (2p)^s in place of p^(s-1).
func productBits(x source.Term, s, p int) float64 {
	const constantBits = 7 // 8·15 < 2^7
	powerBits := float64(s-x.Lead) * math.Log2(float64(x.Stride)*float64(p))
	piBits := float64(s) * math.Log2(math.Pi)
	return constantBits + powerBits + fallingBits(x.Index(), s) - piBits
}

// fallingBits returns log2(n!/(n-s)!), or a little more.
func fallingBits(n uint64, s int) float64 {
	if n <= math.MaxInt32 {
		// The numbers of primes in plans of format 1 rest on this value.
		return source.LogFactorial(int(n)) - source.LogFactorial(int(n)-s)
	}
	// That difference would lose its digits. A product of s numbers is at most the
	// s-th power of their mean.
	mean := float64(n) - float64(s-1)/2
	return float64(s) * math.Log2(mean)
}

// primeLimit bounds the primes q. It is part of format 1.
const primeLimit = 1 << 50

// The order of a plan is e if each q is 1 mod 2^e, and so has transforms of that length.
const mostOrder = 30

// leastOrder is the order that Step 1 needs. Longer transforms only make Step 5 faster.
func leastOrder(s int) int { return max(3, bits.Len(uint(s/sections+1))) }

// primeCount returns how many q to take, and the order of the plan, given the largest
// modulus and the number of points. Source.allPrimes checks that they are enough.
func primeCount(x source.Term, s, largest, points int) (count float64, order int) {
	needed := productBits(x, s, largest) + 2

	// Take the order that Step 5 would like, unless such primes are too rare.
	longest := max(points, s)
	order = min(mostOrder, max(6, bits.Len(uint(longest))+1))
	for order > leastOrder(s) && leastPrime(needed, order) < primeLimit/2 {
		order--
	}

	least := max(primeLimit/2, leastPrime(needed, order))
	return math.Ceil(needed / math.Log2(least)), order
}

// leastPrime estimates from below the last q that is taken, when the primes that are
// 1 mod 2^order are taken from primeLimit down until their product has the needed bits.
func leastPrime(needed float64, order int) float64 {
	const (
		candidatesPerBit = 0.4  // one in about 17 is prime, and gives over 49 bits
		spareBits        = 5000 // for bad luck among the first few
	)
	return primeLimit - (needed+spareBits)*math.Ldexp(candidatesPerBit, order)
}
