package worker

import (
	"context"
	"math/big"

	"github.com/residue/residue/poly"
)

// Size is the degree. A digest is of a sum, which does not depend on the order of its terms.
var longFactorOperations = operations{
	"long-roots":  longRoots,
	"long-factor": longFactor,
}

// Roots returns those of the polynomial of "long-roots".
func (p Problem) Roots() []*big.Int { return second.longResidues(p.Size, p.longModulus()) }

// Monic returns the polynomial of "long-factor".
func (p Problem) Monic() []*big.Int {
	return append(third.longResidues(p.Size, p.longModulus()), big.NewInt(1))
}

// newField returns a ring that has tested its modulus already, which no peer does.
func newField(j Job) *poly.BigRing {
	ring := must(poly.NewBigRing(j.longModulus()))
	must(ring.Roots(context.Background(), []*big.Int{big.NewInt(1), big.NewInt(1)}))
	return ring
}

func longRoots(j Job) Result {
	ring := newField(j)
	f := must(ring.FromRoots(j.Roots()))
	digest := func(roots []*big.Int) uint64 {
		sum := new(big.Int)
		for _, root := range roots {
			sum.Add(sum, root)
		}
		return digestInteger(sum)
	}
	return measure(j, digest, func() []*big.Int { return must(ring.Roots(context.Background(), f)) })
}

func longFactor(j Job) Result {
	ring, f := newField(j), j.Monic()
	digest := func(factors [][]*big.Int) uint64 {
		var sum []*big.Int
		for _, factor := range factors {
			sum = must(ring.Add(sum, factor))
		}
		return digestIntegers(sum)
	}
	return measure(j, digest, func() [][]*big.Int {
		factors, _, err := ring.Factor(context.Background(), f)
		return must(factors, err)
	})
}
