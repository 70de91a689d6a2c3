// Package primes tests and lists prime numbers.
package primes

import (
	"errors"
	"math/bits"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
)

// ErrNotPrime is exported by ntt and modring.
var ErrNotPrime = errors.New("modulus is not prime")

// below64 has bit p set for each prime p < 64.
const below64 uint64 = 1<<2 | 1<<3 | 1<<5 | 1<<7 | 1<<11 | 1<<13 | 1<<17 | 1<<19 | 1<<23 |
	1<<29 | 1<<31 | 1<<37 | 1<<41 | 1<<43 | 1<<47 | 1<<53 | 1<<59 | 1<<61

// No composite below 2^64 is a strong probable prime to all these bases (Sinclair).
var bases = [...]uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022}

// IsPrime reports, with certainty, whether n is prime.
func IsPrime(n uint64) bool {
	if n < 64 {
		return below64&(1<<n) != 0
	}
	if hasSmallFactor(n) {
		return false
	}
	if n < 1<<16 { // a hundred divisions are quicker than the powers
		divisor := uint32(23)
		for divisor*divisor <= uint32(n) && uint32(n)%divisor != 0 {
			divisor += 2
		}
		return divisor*divisor > uint32(n)
	}

	modulus := kernel.NewModulusOn(isa.Generic, n)
	for _, base := range bases {
		reduced := modulus.Reduce(base)
		if reduced == 0 {
			continue // a multiple of n says nothing about n
		}
		if !isStrongProbablePrime(modulus, reduced) {
			return false
		}
	}
	return true
}

// hasSmallFactor reports whether a prime below 20 divides n. The divisors are
// written out, since division by a constant compiles to a multiplication.
func hasSmallFactor(n uint64) bool {
	return n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 ||
		n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0
}

// isStrongProbablePrime is one round of the Miller-Rabin test of an odd modulus n.
// Write n - 1 = odd·2^twos. If n is prime, then either base^odd = 1, or
// base^(odd·2^i) = -1 for some i < twos.
func isStrongProbablePrime(modulus *kernel.Modulus, base uint64) bool {
	minusOne := modulus.Q() - 1
	twos := bits.TrailingZeros64(minusOne)
	odd := minusOne >> twos

	power := modulus.Pow(base, odd)
	if power == 1 {
		return true
	}
	for range twos {
		if power == minusOne {
			return true
		}
		power = modulus.Mul(power, power)
	}
	return false
}
