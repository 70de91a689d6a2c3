package zpoly

import (
	"math"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/isa"
)

// These costs choose a method, so they need only rank the methods. To compare the one that
// they choose with the others, over a grid of lengths and sizes, run
//
//	go test ./poly/internal/zpoly -run Sweep -sweep -v

type nanoseconds = intmul.Nanoseconds

// kernelCosts are the costs that depend on the kernel.
type kernelCosts struct {
	Butterfly    nanoseconds // with its share of the pointwise work
	LimbProduct  nanoseconds // in a column, for each lane
	ResidueLevel nanoseconds // for each residue and level of a tree of moduli
	ProductRatio float64     // of the price of an integer product, on the machine of the other costs
}

// costs are those of the kernel in use. Those of NEON are estimated from those of AVX2.
var costs = map[isa.Set]kernelCosts{
	isa.IFMA:    {Butterfly: 0.28, LimbProduct: 0.12, ResidueLevel: 9, ProductRatio: 1.5},
	isa.AVX2:    {Butterfly: 0.55, LimbProduct: 0.35, ResidueLevel: 18, ProductRatio: 1},
	isa.NEON:    {Butterfly: 0.55 * intmul.NEONSlowdown, LimbProduct: 0.35 * intmul.NEONSlowdown, ResidueLevel: 25, ProductRatio: 1},
	isa.Generic: {Butterfly: 3.2, LimbProduct: 1.6, ResidueLevel: 60, ProductRatio: 1},
}[isa.Best]

var productCosts = intmul.KernelCosts[isa.Best]

// The costs that are the same on every kernel.
const (
	wordPass          nanoseconds = 0.8   // to add, move or convert a word
	integerTerm       nanoseconds = 10    // to read or set up a big.Int
	integerCall       nanoseconds = 35    // a product and a sum of math/big, besides their words
	integerAllocation nanoseconds = 30    // the words of a big.Int
	transformCall     nanoseconds = 120   // a transform, besides its butterflies
	primePair         nanoseconds = 3     // the tables of a product, for each pair of primes
	kroneckerSetUp    nanoseconds = 300   // of a product
	multimodularSetUp nanoseconds = 1500  // of a product
	evaluationSetUp   nanoseconds = 30000 // finding a prime, and its ring
	planningTerm      nanoseconds = 30    // to sort a term by its size

	// smallWork is too little to be worth choosing a method, and
	// sharedWork is the least that is shared between threads.
	smallWork  nanoseconds = 600
	sharedWork nanoseconds = 200_000
)

// log2 is the logarithm, to within 0.09, for x >= 1. A small product cannot
// afford math.Log2.
func log2(x float64) float64 { return float64(math.Float64bits(x))/(1<<52) - 1023 }

// productCost predicts the product of integers of a and b words.
func productCost(a, b float64) nanoseconds {
	return min(intmul.WordProduct.Times(a*b), productCosts.Price(a, b, false).Times(costs.ProductRatio))
}

// transformCost predicts one transform of length n, modulo one prime.
func transformCost(n float64) nanoseconds {
	return times(n/2*log2(n), costs.Butterfly) + transformCall
}

// times returns the cost of so many steps.
func times(steps float64, each nanoseconds) nanoseconds { return each.Times(steps) }

// primesFor returns about how many primes hold integers of so many bits.
func primesFor(bits float64) float64 { return math.Ceil((bits + 2) / 49.9) }
