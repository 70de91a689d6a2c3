package voronoi

import (
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
)

// negativeTerms says which x have a negative term, so that x and p-x have equal ones.
func negativeTerms(e uint64) parity.Counted {
	if e%2 == 0 {
		return parity.CentredOdds
	}
	return parity.Odds
}

// alternatingSum returns the sum of (-1)^x·x^e over 0 < x < p/2. It takes either
// one of each pair x, p-x. r is 2^-e.
//
// It walks through each coset of the powers of ±2 by halving x, because a
// [parity.PlainLoop] takes 64 such terms in one step.
func (g *group) alternatingSum(team parallel.Team, e, r uint64) uint64 {
	length := g.orderOfTwo()
	cosets := g.Q() / 2 / length
	nextCoset := g.nextCoset(cosets, e)
	var loop parity.PlainLoop
	loop.Reset(kernel.NewModulus(g.Q()), r, g.powerOfTwo(e), negativeTerms(e))

	var nextPiece term
	if length > pollTerms {
		nextPiece = g.power(term{x: (g.Q() + 1) / 2, weight: r}, pollTerms)
	}

	var sum uint64
	start := term{x: 1, weight: 1}
	for range cosets {
		at := start
		for done := uint64(0); done < length; done += pollTerms {
			team.Poll()
			sum = g.Add(sum, g.Mul(at.weight, loop.Sum(at.x, min(pollTerms, length-done))))
			at = g.times(at, nextPiece)
		}
		start = g.times(start, nextCoset)
	}
	return sum
}
