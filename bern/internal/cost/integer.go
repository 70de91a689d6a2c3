package cost

import (
	"math"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/tune"
)

// Work on integers is counted in transforms. A product takes three: one for each
// factor, and one back. A square takes two, and so does a product by a factor that
// is kept transformed. Where there is no real transform, as in short products,
// "a transform" means a third of the time of the product.

// Product returns the time of a product whose result has so many bits.
func (m *Model) Product(bits Bits) Seconds { return 3 * m.Transform(bits) }

// KeepsTransform reports whether a bigint.Factor saves any work, in products whose
// shorter factor has so many bits. If not, each of them takes all three transforms.
func (m *Model) KeepsTransform(shorter Bits) bool {
	return !m.BigFFT && shorter.Words() >= float64(intmul.FactorWords)
}

// Reduction returns the time to reduce a number of twice its length by a prepared modulus.
func (m *Model) Reduction(modulus Bits) Seconds {
	return m.Transform(2 * modulus).Times(m.reductionTransforms(modulus))
}

// ModularProduct returns the time of a product and its reduction.
func (m *Model) ModularProduct(modulus Bits) Seconds {
	return m.Transform(2 * modulus).Times(3 + m.reductionTransforms(modulus))
}

// reductionTransforms counts Barrett's two products, by the reciprocal and by the modulus.
func (m *Model) reductionTransforms(modulus Bits) float64 {
	if m.KeepsTransform(modulus) {
		return 2 * 2
	}
	return 2 * 3
}

// Transform returns the time of one transform, in a product whose result has so many bits.
func (m *Model) Transform(bits Bits) Seconds {
	words := bits.Words() + 1
	call := Of(1, m.TransformCall)
	if m.BigFFT || words > float64(intmul.MaxTransformWords) {
		return call + m.byBigFFT(words)
	}
	return call + m.byVectors(words)
}

// karatsubaSteps returns words^log2(3), to which the time of a short product is
// taken to be proportional.
func karatsubaSteps(words float64) float64 {
	return math.Exp(1.585 * math.Log(words))
}

// byVectors is Transform for the products of package intmul.
func (m *Model) byVectors(words float64) Seconds {
	// Three primes hold the coefficients of a product of random factors until each
	// factor, which has half of the words, is three times NormWords long.
	primes := 3.0
	if words/2 > 3*float64(fft.NormWords) {
		primes = 4
	}

	levels := math.Log2(words)
	farLevels := max(0, levels-tune.CacheLevels)
	transform := Of(primes*words*levels, m.NearWord) + Of(primes*words*farLevels, m.FarWord)

	// Some kernel may multiply without transforms up to this length of the product.
	// Below it, take the quicker of the two methods.
	short := 2 * max(intmul.TransformWords, limb.LimbWords[1])
	if words > float64(short) {
		return transform
	}
	return min(transform, Of(karatsubaSteps(words), m.ShortProduct))
}

// These are facts about bigfft.
const (
	bigFFTLeastWords = 2 * 1800 // it leaves shorter products to math/big
	bigFFTMostPieces = 1 << 16
)

// byBigFFT is Transform for Schönhage and Strassen's method, as bigfft has it.
//
// It cuts the product into about sqrt(bits) pieces. The values of the transform
// are twice as long as a piece, and it multiplies them by math/big. Once the
// number of pieces has reached its cap, those products come to dominate.
func (m *Model) byBigFFT(words float64) Seconds {
	if words < bigFFTLeastWords {
		return Of(karatsubaSteps(words), m.Karatsuba)
	}
	pieces := min(bigFFTMostPieces, math.Sqrt(64*words))
	valueWords := 2 * words / pieces

	transform := Of(words*math.Log2(pieces), m.BigFFTWord)
	pointwise := Of(pieces*karatsubaSteps(2*valueWords), m.Karatsuba)
	return transform + pointwise
}

// ProductMemory returns the working memory of a product whose result has so many bits.
func ProductMemory(bits Bits) Bytes { return intmul.Copies * bits.Bytes() }

// SharedMemory is ProductMemory for the sums of package intmul. They share their
// transforms, which takes more memory, up to a certain length.
func SharedMemory(bits Bits) Bytes {
	shared := min(bits.Bytes(), Word.Times(float64(intmul.SharedWords)))
	return max(ProductMemory(bits), tune.SharedCopies*shared)
}
