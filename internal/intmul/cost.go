package intmul

import (
	"math"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
)

// A price is a count times a fitted constant. To fit those of the kernel in use again, run
//
//	go run ./bern/internal/calibrate
//
// on an idle machine, and put what it prints in place of that kernel's entry.

// Nanoseconds are time on one core.
type Nanoseconds float64

// Times returns the time of so many of something.
func (each Nanoseconds) Times(count float64) Nanoseconds { return Nanoseconds(count) * each }

// Costs are the fitted constants of one kernel. Each is for a third of a product of w words, which
// is one of its transforms if it has any. A constant that a kernel has no use for is zero.
type Costs struct {
	ShortProduct Nanoseconds // times w^1.585, below the vector transforms
	NearWord     Nanoseconds // for each word, level and prime of a vector transform
	FarWord      Nanoseconds // more for each of those, at a level that is out of cache
	Karatsuba    Nanoseconds // times w^1.585, in math/big
	BigFFTWord   Nanoseconds // for each word and level of bigfft's transform
}

// KernelCosts has the costs of each kernel. They were fitted on AMD EPYC: Zen 5 for IFMA,
// and Zen 3 for the others. Those of NEON are estimated from those of AVX2.
var KernelCosts = map[isa.Set]Costs{
	isa.IFMA:    avx512ifmaCosts,
	isa.AVX2:    avx2Costs,
	isa.NEON:    estimateNEON(),
	isa.Generic: genericCosts,
}

var avx512ifmaCosts = Costs{
	ShortProduct: 0.127,
	NearWord:     0.0798,
	FarWord:      0.357,
	Karatsuba:    0.304,
	BigFFTWord:   6.92,
}

var avx2Costs = Costs{
	ShortProduct: 0.365,
	NearWord:     0.259,
	FarWord:      0.224,
	Karatsuba:    0.363,
	BigFFTWord:   8.13,
}

var genericCosts = Costs{
	Karatsuba:  0.32,
	BigFFTWord: 6.71,
}

// NEONSlowdown is the time of a loop on doubles on a Neoverse V2, over that with AVX2 on a Zen 3 of
// the same clock. By llvm-mca it is 1.9 for butterflies, and 2.1 for Horner's rule and for limbs.
const NEONSlowdown = 2

func estimateNEON() Costs {
	neon := avx2Costs
	neon.NearWord *= NEONSlowdown
	return neon
}

// These are not fitted.
const (
	// WordProduct is a product of two words in a short product of math/big.
	WordProduct Nanoseconds = 0.7
	// cacheLevels is how many levels of a transform stay in cache.
	cacheLevels = 16

	bigFFTLeastWords = 2 * 1800 // bigfft leaves shorter products to math/big
	bigFFTMostPieces = 1 << 16
)

// Price returns the time of a product of a by b words, without that of its call.
func (c *Costs) Price(a, b float64, bigFFT bool) Nanoseconds {
	const plainWords = 12 // up to which there is no need to look further
	shorter, words := min(a, b), a+b
	if shorter <= plainWords {
		return WordProduct.Times(a * b)
	}
	if bigFFT || c.NearWord == 0 || words > float64(MaxTransformWords) {
		return 3 * c.byBigFFT(shorter, words)
	}
	return 3 * c.byVectors(shorter, words)
}

// karatsubaSteps returns the count to which the time of a short product is taken to be
// proportional. A lopsided one is several of equal factors, and each takes words^log2(3).
func karatsubaSteps(shorter, words float64) float64 {
	return (words/shorter - 1) * math.Exp(1.585*math.Log(2*shorter))
}

func (c *Costs) byVectors(shorter, words float64) Nanoseconds {
	// Three primes hold the coefficients of a product of random factors until the
	// shorter is three times NormWords long.
	primes := 3.0
	if shorter > 3*float64(fft.NormWords) {
		primes = 4
	}

	levels := math.Log2(min(words, pieceRatio*shorter))
	farLevels := max(0, levels-cacheLevels)
	transform := c.NearWord.Times(primes*words*levels) + c.FarWord.Times(primes*words*farLevels)

	// Some kernel may multiply without transforms up to this length. Below it, take the
	// quicker of the two methods.
	if shorter > float64(max(TransformWords, limb.LimbWords[1])) {
		return transform
	}
	return min(transform, c.ShortProduct.Times(karatsubaSteps(shorter, words)))
}

// byBigFFT is for Schönhage and Strassen's method, as bigfft has it.
//
// It cuts the product into about sqrt(bits) pieces. The values of the transform
// are twice as long as a piece, and it multiplies them by math/big. Once the
// number of pieces has reached its cap, those products come to dominate.
func (c *Costs) byBigFFT(shorter, words float64) Nanoseconds {
	if 2*shorter < bigFFTLeastWords {
		return c.Karatsuba.Times(karatsubaSteps(shorter, words))
	}
	pieces := min(bigFFTMostPieces, math.Sqrt(WordBits*words))
	valueWords := 2 * words / pieces

	transform := c.BigFFTWord.Times(words * math.Log2(pieces))
	pointwise := c.Karatsuba.Times(pieces * karatsubaSteps(valueWords, 2*valueWords))
	return transform + pointwise
}
