package primes

import (
	"slices"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
)

// LeastFactor returns the least prime factor of an odd n > 1, by trial division.
func LeastFactor(n int) int {
	for l := 3; l <= n/l; l += 2 {
		if n%l == 0 {
			return l
		}
	}
	return n
}

// Divisors returns the distinct primes that divide n > 0, in increasing order.
func Divisors(n uint64) []uint64 {
	const trialLimit = 256
	var found []uint64
	for l := uint64(2); l < trialLimit && l*l <= n; l += 1 + l%2 {
		if n%l == 0 {
			found = append(found, l)
		}
		for n%l == 0 {
			n /= l
		}
	}
	found = appendFactors(found, n)
	slices.Sort(found)
	return slices.Compact(found)
}

// appendFactors appends the prime factors of n, which is odd unless it is 2.
func appendFactors(found []uint64, n uint64) []uint64 {
	if n == 1 {
		return found
	}
	if IsPrime(n) {
		return append(found, n)
	}
	m := kernel.NewModulusOn(isa.Generic, n)
	divisor := n
	for c := uint64(1); divisor == n; c++ {
		divisor = rho(m, c)
	}
	return appendFactors(appendFactors(found, divisor), n/divisor)
}

// rho returns a divisor of the modulus n above 1, which is n itself if it is unlucky. This
// is Pollard's method with Brent's search: modulo a factor p, the walk from y to y² + c
// repeats after about sqrt(p) steps.
func rho(m *kernel.Modulus, c uint64) uint64 {
	const batch = 32 // differences that share a gcd
	y := uint64(2)
	for length := 1; ; length *= 2 {
		fixed := y
		product := uint64(1)
		for step := 1; step <= length; step++ {
			y = m.Add(m.Mul(y, y), c)
			product = m.Mul(product, m.Sub(y, fixed))
			if step%batch != 0 && step > batch {
				continue
			}
			if divisor := gcd(product, m.Q()); divisor > 1 {
				return divisor
			}
		}
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
