// Package modular finds B_n modulo one prime, and checks a fraction modulo primes.
package modular

import (
	"github.com/residue/residue/bern/internal/source"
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
	series, err := table.Series(source.B(int(m)), p, team)
	if err != nil {
		return 0, err
	}
	return Lift(source.Bernoulli, series[m/2], n, p), nil
}

// Lift returns X_n mod p, given X_m for m = n mod (p-1), which is even and not 0. By
// Kummer's congruences, B_n/n = B_m/m and E_n = E_m.
func Lift(x *source.Sequence, residue, n, p uint64) uint64 {
	if x == source.Euler {
		return residue
	}
	zp, _ := modring.New(p)           // p is prime,
	inverse, _ := zp.Inv(n % (p - 1)) // and 0 < m < p
	return zp.Mul(zp.Mul(residue, inverse), n)
}
