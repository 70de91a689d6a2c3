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

// Denominator returns that of B_n for even n > 0: by von Staudt and Clausen, the
// product of the primes p for which p-1 divides n.
func Denominator(n int) *big.Int {
	product := big.NewInt(1)
	for d := 1; d <= n/d; d++ {
		if n%d != 0 {
			continue
		}
		for _, divisor := range slices.Compact([]int{d, n / d}) {
			if primes.IsPrime(uint64(divisor) + 1) {
				product.Mul(product, new(big.Int).SetUint64(uint64(divisor)+1))
			}
		}
	}
	return product
}

// LogMagnitude returns b with 2^(b-1) < |B_n| < 2^b, for even n > 0. By Euler,
// |B_n| = 2·ζ(n)·n!/(2π)^n, where 1 < ζ(n) < 2^0.72.
func LogMagnitude(n int) float64 { return 1.75 + LogFactorial(n) - float64(n)*math.Log2(2*math.Pi) }

// DividesMersenne reports whether the odd prime p divides 2^n - 1. If it does, G_n
// mod p says nothing of B_n. If it does not, it does not divide the denominator either.
func DividesMersenne(n, p uint64) bool {
	return kernel.NewModulusOn(isa.Generic, p).Pow(2, n%(p-1)) == 1
}
