package voronoi

import (
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
)

// Let κ(x) = floor((a+1)·x/p) - floor(a·x/p). It is 1 if x + (a·x mod p) > p, and otherwise 0.
// The second congruence, for c = a+1 less that for c = a, gives
//
//	sum κ(x)·x^e = (1 + a^-e - (a+1)^-e)·B_n/n   (mod p).
//
// Suppose that 3 divides both e and p-1, and let a have order 3. Then a+1 = -a², so the factor
// is 3. The residues of x, a·x and a²·x have equal weights, and they add up to (1 + κ(x))·p. So
// all three have one κ, and their negatives have the other. Thus
//
//	B_n/n = -sum (-1)^κ(x)·x^e,
//
// over one x of each six. That is a third of the terms of the alternating sum.

// triplesFrom is the least p for which a sum takes one term of each three, where it can.
const triplesFrom = 1 << 16

// hasTriples reports whether quotientByTriples serves the exponent e, and pays.
func (g *group) hasTriples(e uint64) bool {
	return e%6 == 3 && g.Q()%3 == 1 && g.Q() >= triplesFrom
}

// quotientByTriples returns B_n/n, given r = 2^-e and the length of a coset of the powers of ±2.
func (g *group) quotientByTriples(e, r, length uint64) fraction {
	// The cosets now take in a, which the powers of 2 may have had already.
	if length%3 == 0 {
		length /= 3
	}
	sum := g.signedSum(e, r, length, g.Q()/6, signRule{counted: parity.Carries, ratio: g.cubeRootOfUnity()})
	return fraction{g.neg(sum.numerator), sum.denominator}
}

// cubeRootOfUnity returns an element of order 3.
func (g *group) cubeRootOfUnity() uint64 {
	root := g.powerOfTwo(g.Q() / 3)
	for x := uint64(3); root == 1; x++ {
		root = g.Pow(x, g.Q()/3)
	}
	return root
}
