// Package product finds several sums of products of natural numbers together. It
// saves on separate products in four ways:
//
//   - a number that is in several products is transformed once;
//   - the products of a sum are added as values, and transformed back once;
//   - words that are not wanted are not carried;
//   - if the top is not wanted, it may wrap round onto the bottom, in a shorter transform.
//
// Where there are no transforms, or they would not pay, it takes the products one by one.
// A schoolbook product on limbs then leaves out its low columns.
package product

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// WordBits is the size of this package's words, on every platform.
const WordBits = 64

// lopsided is the most times that a product may be longer than a factor, to gain from this package.
const lopsided = 8

// A Term is the product of two natural numbers. A number is known by its pointer.
type Term [2]*big.Int

// A Sum asks for some words of the sum S of its terms.
//
// With Lo = 0, the result is exact. Otherwise it may be one less than floor(S/2^(64·Lo)).
// With Hi > 0, it is taken modulo 2^(64(Hi-Lo)), and unless Lo = 0 it may also be one more.
type Sum struct {
	Terms  []Term
	Lo, Hi int
	Result *big.Int // whose memory is reused; it shares none with any term
}

// Of returns the whole sum of some terms, with a new result.
func Of(terms ...Term) Sum { return Sum{Terms: terms, Result: new(big.Int)} }

// Compute sets the result of each sum. It works on the threads of mul.
func Compute(mul bigint.Multiplier, sums ...Sum) { ComputeSharing(mul, tune.SharedWords, sums...) }

// ComputeSharing is Compute for a caller who knows the longest products that may share their
// transforms. To share takes more memory.
func ComputeSharing(mul bigint.Multiplier, sharedWords int, sums ...Sum) {
	if worthTransforming(mul, sharedWords, sums) {
		byTransforms(mul, sums)
		return
	}
	for i, sum := range sums {
		if len(sums) > 1 && worthTransforming(mul, sharedWords, sums[i:i+1]) {
			byTransforms(mul, sums[i:i+1])
		} else {
			sum.oneByOne(mul)
		}
	}
}

// words returns the length of the longest product.
func (s Sum) words() int {
	longest := 0
	for _, term := range s.Terms {
		longest = max(longest, words.Len(term[0])+words.Len(term[1]))
	}
	return longest
}

// Transforms reports whether Compute may take transforms for one product of two factors
// of so many words. Otherwise the result needs room for the whole product.
func Transforms(mul bigint.Multiplier, factorWords int) bool {
	return hasTransforms(mul) && limb.TransformsFrom() <= factorWords && factorWords < tune.MaxTransformWords/2
}

func hasTransforms(mul bigint.Multiplier) bool { return !mul.BigFFT && isa.Best != isa.Generic }

// worthTransforming reports whether the sums should all take one length of transform.
func worthTransforming(mul bigint.Multiplier, sharedWords int, sums []Sum) bool {
	if !hasTransforms(mul) {
		return false
	}

	count := 0 // of products
	longest := 0
	for _, sum := range sums {
		count += len(sum.Terms)
		longest = max(longest, sum.words())
	}

	// Package bigint has quicker ways for a short factor.
	leastFactor, mostWords := tune.SharedFactorWords, sharedWords
	if count == 1 {
		leastFactor, mostWords = limb.TransformsFrom(), longest
	}
	leastFactor = max(leastFactor, longest/lopsided, 1)

	for _, sum := range sums {
		if 3*sum.words() < 2*longest || len(sum.Terms) > fft.MostTerms {
			return false
		}
		for _, term := range sum.Terms {
			if min(words.Len(term[0]), words.Len(term[1])) < leastFactor {
				return false
			}
		}
	}
	return longest <= min(mostWords, tune.MaxTransformWords)
}

// OnLimbs reports whether a product leaves out its low columns, if it takes no transform.
func OnLimbs(mul bigint.Multiplier, x, y *big.Int) bool {
	shorter, longer := min(words.Len(x), words.Len(y)), max(words.Len(x), words.Len(y))
	return !mul.BigFFT && limb.BestColumns.Suits(shorter) && longer <= lopsided*shorter
}

// oneByOne sets the result from separate products.
func (s Sum) oneByOne(mul bigint.Multiplier) {
	z := s.Result
	x, y := s.Terms[0][0], s.Terms[0][1]
	if len(s.Terms) == 1 && OnLimbs(mul, x, y) {
		product := words.Buffer(z, s.words())
		limb.BestColumns.Mul(product, words.Of(x), words.Of(y), min(s.Lo, len(product)))
		words.Set(z, product)
	} else {
		mul.MulInto(z, x, y)
	}
	for _, term := range s.Terms[1:] {
		z.Add(z, mul.Mul(term[0], term[1]))
	}

	const digitsInWord = WordBits / bits.UintSize
	digits := z.Bits()
	if s.Hi > 0 {
		digits = digits[:min(len(digits), digitsInWord*s.Hi)]
	}
	z.SetBits(digits[min(len(digits), digitsInWord*s.Lo):])
	if s.Lo > tune.SharedWords {
		words.Set(z, scratch.Clone(words.Of(z))) // frees the rest of a long product
	}
}
