// Package voronoi finds B_n modulo primes by a congruence of Voronoi's, in time
// O(p) for each, as in D. Harvey, "A multimodular algorithm for computing
// Bernoulli numbers" (arXiv 0807.1347).
//
// For even n, and with sums over 0 < x < p,
//
//	2(1 - 2^n)·B_n = n·sum (-1)^x·x^(n-1)                (mod p),
//	 (c^n - 1)·B_n = n·sum (c·x)^(n-1)·floor(c·x/p)      (mod p).
//
// The first sum is by far the quicker, but it says nothing if p divides 2^n - 1.
// The second then serves, with a generator c. In both, the terms of x and p-x are
// taken together. Where 3 divides n-1 and p-1, six terms are; see triples.go.
//
// E_n comes from the first sum with an even exponent, which must stop half way:
//
//	E_n = χ(p)·2^(n+1)·sum_{0<x<p/2} (-1)^x·x^n   (mod p).
package voronoi

import (
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// MaxPrime bounds the primes of this package.
const MaxPrime = 1 << maxBits

const maxBits = 40

// pollTerms is how many terms a sum in plain Go takes between two polls. The vector
// kernels serve only primes whose whole sums are quick.
const pollTerms = 1 << 20

// Mod returns B_n mod p, for even n and a prime p < MaxPrime such that p-1 does
// not divide n. It is far faster if p does not divide 2^n - 1.
func Mod(team parallel.Team, n, p uint64) uint64 {
	team.Poll()
	g := newGroup(isa.Best, p)
	e := (n - 1) % (p - 1) // x^(n-1) = x^e

	// With r = 2^-e, the factor 1 - 2^n is (r-2)/r.
	r := g.powerOfTwo(p - 1 - e)
	var quotient fraction // B_n/n
	switch {
	case r == 2:
		c := g.generatorOf(p-1, 2, 1)
		quotient = fraction{g.floorSum(team, e, c), g.Sub(g.Pow(c, e+1), 1)}
	case parity.HasRunLoop(&g.Modulus):
		quotient = g.quotientOnVectors(e, r)
	default:
		quotient = g.quotientOf(fraction{g.alternatingSum(team, e, r), 1}, r)
	}
	return g.Mul(g.Mul(quotient.numerator, g.Reduce(n)), g.inverse(quotient.denominator))
}

// EulerMod returns E_n mod p, for even n > 0 and an odd prime p < MaxPrime.
func EulerMod(team parallel.Team, n, p uint64) uint64 {
	team.Poll()
	g := newGroup(isa.Best, p)
	e := n % (p - 1)
	r := g.powerOfTwo(p - 1 - e)

	var sum fraction
	if parity.HasRunLoop(&g.Modulus) {
		sum = g.alternatingSumOnVectors(e, r)
	} else {
		sum = fraction{g.alternatingSum(team, e, r), 1}
	}

	twice := g.Add(sum.numerator, sum.numerator)
	if source.Euler.Character(p) < 0 {
		twice = g.neg(twice)
	}
	return g.Mul(twice, g.inverse(g.Mul(sum.denominator, r)))
}

// TermMod is Mod or EulerMod, whichever x asks for.
func TermMod(team parallel.Team, x source.Term, p uint64) uint64 {
	if x.Sequence == source.Euler {
		return EulerMod(team, x.Index(), p)
	}
	return Mod(team, x.Index(), p)
}

// quotientOf returns B_n/n, given the alternating sum.
func (g *group) quotientOf(sum fraction, r uint64) fraction {
	return fraction{g.Mul(sum.numerator, r), g.Mul(sum.denominator, g.Sub(r, 2))}
}

// quotientOnVectors returns B_n/n, by the quickest of the three ways that the vector kernels have.
func (g *group) quotientOnVectors(e, r uint64) fraction {
	length := g.orderOfTwo()
	t, tiled := g.quickTiling(length, e)
	switch {
	case tiled:
		return g.quotientOf(g.alternatingSumByRows(e, r, t), r)
	case g.hasTriples(e):
		return g.quotientByTriples(e, r, length)
	}
	return g.quotientOf(g.alternatingSumByBytes(e, r, length), r)
}

// alternatingSumOnVectors is alternatingSum, by the quicker of the two ways that serve any e.
func (g *group) alternatingSumOnVectors(e, r uint64) fraction {
	length := g.orderOfTwo()
	if t, tiled := g.quickTiling(length, e); tiled {
		return g.alternatingSumByRows(e, r, t)
	}
	return g.alternatingSumByBytes(e, r, length)
}

// floorSum returns the sum of (c·x)^e·floor(c·x/p) over 0 < x < p, for odd e, where
// c is a generator.
//
// The first (p-1)/2 powers of c have one x of each pair x, p-x. The floors of a
// pair add up to c-1, and their powers differ in sign. So the pair gives
// (c·x)^e·(2·floor(c·x/p) - (c-1)).
func (g *group) floorSum(team parallel.Team, e, c uint64) uint64 {
	p := g.Q()
	m := kernel.NewModulusOn(isa.Generic, p)
	byC := m.Multiplier(c)
	byWeight := m.Multiplier(g.Pow(c, e))
	offset := g.neg(c - 1)
	inverse := words.Inverse(p)

	var sum uint64
	x, weight := uint64(1), uint64(1)
	for i := range p / 2 {
		if i%pollTerms == 0 {
			team.Poll()
		}
		next := m.MulBy(byC, x)
		floor := (c*x - next) * inverse // the division by p is exact
		x = next
		weight = m.MulBy(byWeight, weight)
		sum = g.Add(sum, g.Mul(2*floor+offset, weight))
	}
	return sum
}
