package voronoi

import (
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
	"github.com/residue/residue/internal/parallel"
)

// alternatingSum returns the sum of (-1)^x·x^e, for odd e, over one x of each
// pair x, p-x, whose terms are equal. r is 2^-e.
//
// It walks through each coset of the powers of ±2 by halving x, because a
// [parity.PlainLoop] takes 64 such terms in one step.
func (g *group) alternatingSum(team parallel.Team, e, r uint64) uint64 {
	length := g.orderOfTwo()
	cosets := g.Q() / 2 / length
	nextCoset := g.nextCoset(cosets, e)
	var loop parity.PlainLoop
	loop.Reset(g.Modulus, r, g.powerOfTwo(e))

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
			sum = g.Add(sum, g.mul(at.weight, loop.Sum(at.x, min(pollTerms, length-done))))
			at = g.times(at, nextPiece)
		}
		start = g.times(start, nextCoset)
	}
	return sum
}
