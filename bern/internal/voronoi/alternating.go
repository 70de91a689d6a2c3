package voronoi

import "github.com/residue/residue/internal/kernel"

// alternatingSum returns the sum of (-1)^x·x^e, for odd e, over one x of each
// pair x, p-x, whose terms are equal. r is 2^-e.
//
// It walks through each coset of the powers of ±2 by halving x, because a
// [kernel.Halver] takes 64 such terms in one step.
func (g *group) alternatingSum(e, r uint64) uint64 {
	length := g.orderOfTwo()
	cosets := g.Q() / 2 / length
	nextCoset := g.nextCoset(cosets, e)
	var halver kernel.Halver
	halver.Reset(g.Modulus, r, g.powerOfTwo(e))

	var sum uint64
	start := term{x: 1, weight: 1}
	for range cosets {
		sum = g.Add(sum, g.mul(start.weight, halver.Sum(start.x, length)))
		start = g.times(start, nextCoset)
	}
	return sum
}
