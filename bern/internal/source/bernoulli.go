package source

import (
	"math"
	"math/big"
	"slices"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/primes"
)

// Bernoulli is the fractions B_n, of generating function t/(e^t - 1). Their W_n are
// the Genocchi numbers, and their L-function is ζ.
var Bernoulli = &Sequence{
	Letter:       "B",
	Denominator:  Denominator,
	LogMagnitude: LogMagnitude,
	IsNegative:   func(n int) bool { return n%4 == 0 },

	Character:  func(uint64) int { return 1 },
	Congruence: Congruence{Integer: "G", Lead: 1, Stride: 1, HasMersenne: true},
	LFunction: LFunction{
		Twos:  func(int) int64 { return 1 },
		Signs: []int{1},
	},
}

// B returns the term B_n.
func B(n int) Term { return Term{Sequence: Bernoulli, N: n} }

// Denominator returns that of B_n for even n > 0.
func Denominator(n int) *big.Int {
	product := big.NewInt(1)
	var factor big.Int
	for _, p := range DenominatorPrimes(uint64(n)) {
		product.Mul(product, factor.SetUint64(p))
	}
	return product
}

// DenominatorPrimes returns its primes, in order. By von Staudt and Clausen, those are the p for which p-1 divides n.
func DenominatorPrimes(n uint64) []uint64 {
	divisors := append(make([]uint64, 0, 64), 1)
	for _, p := range primes.Divisors(n) {
		withoutP := len(divisors)
		for rest := n; rest%p == 0; rest /= p {
			for _, d := range divisors[len(divisors)-withoutP:] {
				divisors = append(divisors, d*p)
			}
		}
	}

	found := divisors[:0]
	for _, d := range divisors {
		if primes.IsPrime(d + 1) {
			found = append(found, d+1)
		}
	}
	slices.Sort(found)
	return found
}

// LogMagnitude returns b with 2^(b-1) < |B_n| < 2^b, for even n > 0. By Euler,
// |B_n| = 2·ζ(n)·n!/(2π)^n, where 1 < ζ(n) < 2^0.72.
func LogMagnitude(n int) float64 { return 1.75 + LogFactorial(n) - float64(n)*math.Log2(2*math.Pi) }

// DividesMersenne reports whether the odd prime p divides 2^n - 1. If it does, G_n
// mod p says nothing of B_n. If it does not, it does not divide the denominator either.
func DividesMersenne(n, p uint64) bool {
	return kernel.NewModulusOn(isa.Generic, p).Pow(2, n%(p-1)) == 1
}
