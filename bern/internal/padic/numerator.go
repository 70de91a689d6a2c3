package padic

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/primes"
)

// With B_n = A/D, the definition G_n = 2(1-2^n)·B_n says that G_n = K·A for the
// known integer K = 2(1-2^n)/D. Dividing by K before the last CRT, not after it,
// saves n bits. The part of K whose primes divide the moduli is the shared factor.
// It has no inverse, so the CRT finds shared·A, and both that residue and its modulus
// are then divided by the shared factor. For E_n, K is 1.

// sharedExponent returns the exponent in K of the odd prime l.
func sharedExponent(x source.Term, l int) int {
	if !x.IsHiddenModulo(uint64(l)) {
		return 0
	}

	// Count the powers of l that divide 2^n - 1.
	one, two := big.NewInt(1), big.NewInt(2)
	prime := big.NewInt(int64(l))
	power := new(big.Int).Set(prime)
	exponent := 0
	for new(big.Int).Exp(two, big.NewInt(int64(x.N)), power).Cmp(one) == 0 {
		exponent++
		power.Mul(power, prime)
	}

	if x.N%(l-1) == 0 {
		exponent-- // l divides D
	}
	return exponent
}

// sharedFactor returns the largest divisor of K whose primes divide the moduli.
func sharedFactor(x source.Term, moduli []int) *big.Int {
	product := big.NewInt(1)
	for _, p := range moduli {
		l := primes.LeastFactor(p)
		for range sharedExponent(x, l) {
			product.Mul(product, big.NewInt(int64(l)))
		}
	}
	return product
}

// invertibleFactor returns K/shared in the ring. That is 2(1-2^n)/E for E = D·shared, so
// it needs 2^n only modulo E·p^s.
func (src *Source) invertibleFactor(ring powerRing, shared *big.Int) *big.Int {
	if !src.HasMersenne {
		return big.NewInt(1)
	}
	e := new(big.Int).Mul(src.D, shared)
	modulus := ring.mul.NewDivisor(ring.mul.Mul(e, ring.power))
	times := func(x, y *big.Int) *big.Int { return modulus.Mod(ring.mul.Mul(x, y)) }
	two := big.NewInt(2)
	factor := new(big.Int).Sub(two, source.Power(nil, two, src.N+1, times))
	return ring.reduce(factor.Quo(factor, e))
}

// Refine returns the numerator modulo the product of the p^s divided by the shared
// factor. This source comes first, so nothing is known yet.
func (src *Source) Refine(_ source.Class, result source.Results) (source.Class, error) {
	residues, err := src.Residues(result)
	if err != nil {
		return source.Class{}, err
	}

	piece := src.Begin(stepLastCRT, 1)
	moduli := slices.Concat(src.Batches...)
	shared := sharedFactor(src.Term, moduli)
	divisor := func(ring powerRing) *big.Int { return src.invertibleFactor(ring, shared) }
	class := src.lastCRT(moduli, residues, divisor)

	// That is the class of shared·A.
	var valueRest, modulusRest big.Int
	class.Value.QuoRem(class.Value, shared, &valueRest)
	class.Modulus.QuoRem(class.Modulus, shared, &modulusRest)
	if valueRest.Sign() != 0 || modulusRest.Sign() != 0 {
		return source.Class{}, fmt.Errorf("%w: G_n lacks a factor of 2^n - 1", source.ErrCheck)
	}

	centred := class.Nearest(new(big.Int), src.Mul)
	piece.End(1)
	return centred, nil
}

// A fraction is not reduced.
type fraction struct{ numerator, denominator *big.Int }

func addFractions(mul bigarith.Multiplier, x, y fraction) fraction {
	numerator := mul.Mul(x.numerator, y.denominator)
	numerator.Add(numerator, mul.Mul(y.numerator, x.denominator))
	return fraction{numerator, mul.Mul(x.denominator, y.denominator)}
}

// lastCRT is the last step of Theorem 1. Given each G_n mod p^s, it returns the class
// of G_n/divisor modulo Q^s, where Q is the product of the moduli. It sets the residues
// to nil. The class is that of Q^s times the sum of the fractions
//
//	(G_n/(divisor·(Q/p)^s) mod p^s) / p^s.
func (src *Source) lastCRT(moduli []int, residues []*big.Int, divisor func(powerRing) *big.Int) source.Class {
	modulusAt := func(i int) *big.Int { return big.NewInt(int64(moduli[i])) }
	product := source.Tree(src.Mul, 0, len(moduli), modulusAt, bigarith.Multiplier.Mul)

	fractions := make([]fraction, len(moduli))
	src.Team.For(len(moduli), func(i int) {
		ring := newPowerRing(moduli[i], src.S, src.Split(len(moduli)).Mul)
		otherModuli := new(big.Int).Quo(product, ring.p) // Q/p
		otherPowers := ring.pow(otherModuli, uint64(src.S))
		wholeDivisor := ring.times(divisor(ring), otherPowers)
		inverse := ring.inverse(wholeDivisor)
		fractions[i] = fraction{ring.times(residues[i], inverse), ring.power}
		residues[i] = nil // frees its memory
	})

	fractionAt := func(i int) fraction { return fractions[i] }
	sum := source.Tree(src.Mul, 0, len(moduli), fractionAt, addFractions)
	return source.Class{Value: sum.numerator, Modulus: sum.denominator}
}
