// Package modular finds B_n modulo one prime, and checks a fraction by that.
package modular

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/modring"
)

// seriesPerTerm is the least p/n at which a series gives B_n mod p sooner than the Voronoi congruence.
var seriesPerTerm uint64 = 10000

// MaxSeries bounds the index of what is found by a series modulo a prime.
const MaxSeries = min(1<<25, 2*algebra.MaxLen-2)

// Reaches reports whether one of the two methods of Number serves n and p.
func Reaches(n, p uint64) bool {
	return p <= voronoi.MaxPrime || n%(p-1) <= MaxSeries
}

// TakesSeries reports whether Number takes the series.
func TakesSeries(n, p uint64) bool {
	const setUpTerms = 50 // a series costs at least so many
	m := n % (p - 1)
	return p > voronoi.MaxPrime || m <= MaxSeries && (m+setUpTerms)*seriesPerTerm < p
}

// Number returns B_n mod p, by the quicker of the Voronoi congruence and a series.
// It needs an even n, and a prime p that Reaches allows and for which p-1 does not divide n.
func Number(team parallel.Team, n, p uint64) (uint64, error) {
	if !TakesSeries(n, p) {
		return voronoi.Mod(team, n, p), nil
	}

	m := n % (p - 1)
	series, err := table.Series(int(m), p, team)
	if err != nil {
		return 0, err
	}

	// By Kummer's congruence, B_n/n = B_m/m.
	zp, _ := modring.New(p) // p is prime,
	inverse, _ := zp.Inv(m) // and 0 < m < p
	quotient := zp.Mul(series[m/2], inverse)
	return zp.Mul(quotient, n), nil
}

// Check compares a fraction with B_n, for an even n > 0, modulo the first so many
// primes above a bound that do not divide 2^n - 1. It fails with source.ErrCheck.
func Check(team parallel.Team, n int, numerator, denominator *big.Int, above uint64, count int) error {
	return checkModulo(team, n, numerator, denominator, checkPrimes(n, above, count))
}

// QuickBound is a bound on n, and on the primes that took part, up to which QuickCheck serves.
const QuickBound = 8000

// quickPrimes are primes 2l + 1, where l is a prime above QuickBound. The order of 2 is l
// or 2l. So none divides 2^n - 1, and each Voronoi sum is one walk, which is the quickest.
var quickPrimes = []uint64{16487, 16547, 17027}

// QuickCheck is Check modulo three fixed primes above 2^14.
func QuickCheck(team parallel.Team, n int, numerator, denominator *big.Int) error {
	return checkModulo(team, n, numerator, denominator, quickPrimes)
}

func checkModulo(team parallel.Team, n int, numerator, denominator *big.Int, moduli []uint64) error {
	// One pass over the long numerator serves all the primes.
	short := new(big.Int).Mod(numerator, productOf(moduli))

	for _, p := range moduli {
		b, err := Number(team.Alone(), uint64(n), p)
		if err != nil {
			return err
		}
		zp := kernel.NewModulusOn(isa.Generic, p)
		if source.Residue(short, zp) != zp.Mul(b, source.Residue(denominator, zp)) {
			return fmt.Errorf("%w: the numerator is not that of B_%d modulo %d", source.ErrCheck, n, p)
		}
	}
	return nil
}

func checkPrimes(n int, above uint64, count int) []uint64 {
	var list []uint64
	firstOdd := (above + 1) | 1
	for p := firstOdd; len(list) < count; p += 2 {
		if primes.IsPrime(p) && !source.DividesMersenne(uint64(n), p) {
			list = append(list, p)
		}
	}
	return list
}

func productOf(moduli []uint64) *big.Int {
	product := big.NewInt(1)
	for _, p := range moduli {
		product.Mul(product, new(big.Int).SetUint64(p))
	}
	return product
}
