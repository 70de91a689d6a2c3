// Package modular finds B_n modulo one prime, and checks a fraction modulo primes.
package modular

import (
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/parallel"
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
