package integer

import (
	"math"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/tune"
)

// costs are those of the kernel in use.
var costs = tune.IntegerPolynomialCosts[isa.Best.String()]

// times returns the cost of so many steps.
func times(steps float64, each tune.Nanoseconds) tune.Nanoseconds {
	return tune.Nanoseconds(steps) * each
}

// log2 is the logarithm, to within 0.09, for x >= 1. A small product cannot
// afford math.Log2.
func log2(x float64) float64 { return float64(math.Float64bits(x))/(1<<52) - 1023 }

// productCost predicts the product of integers of a and b words.
func productCost(a, b float64) tune.Nanoseconds {
	shorter := min(a, b)
	plain := times(a*b, tune.WordProduct)
	if shorter < float64(limb.LimbWords[0]) {
		return plain
	}
	schoolbook := times(a*b, costs.LongWordProduct) + times(a+b, tune.WordPass)
	transforms := times((a+b)*log2(4*shorter), costs.IntegerTransformWord)
	return min(plain, schoolbook, transforms)
}

// transformCost predicts one transform of length n, modulo one prime.
func transformCost(n float64) tune.Nanoseconds {
	return times(n/2*log2(n), costs.Butterfly) + tune.TransformCall
}

// primesFor returns about how many primes hold integers of so many bits.
func primesFor(bits float64) float64 { return math.Ceil((bits + 2) / 49.9) }
