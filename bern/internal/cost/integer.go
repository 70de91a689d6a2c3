package cost

import (
	"github.com/residue/residue/internal/intmul"
)

// Work on integers is counted in transforms. A product takes three: one for each
// factor, and one back. A square takes two, and so does a product by a factor that
// is kept transformed. Where there is no real transform, as in short products,
// "a transform" means a third of the time of the product.

// Product returns the time of a product whose result has so many bits.
func (m *Model) Product(bits Bits) Seconds { return 3 * m.Transform(bits) }

// KeepsTransform reports whether a kept factor saves any work, in products whose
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
	return Of(1, m.TransformCall+m.Products.Price(words/2, words/2, m.BigFFT)/3)
}

// ProductMemory returns the working memory of a product whose result has so many bits.
func ProductMemory(bits Bits) Bytes { return intmul.Copies * bits.Bytes() }

// sharedCopies is the memory of a few products that share their transforms, in copies of the longest.
const sharedCopies = 14

// SharedMemory is ProductMemory for the sums of package intmul. They share their
// transforms, which takes more memory, up to a certain length.
func SharedMemory(bits Bits) Bytes {
	shared := min(bits.Bytes(), Word.Times(float64(intmul.SharedWords)))
	return max(ProductMemory(bits), sharedCopies*shared)
}
