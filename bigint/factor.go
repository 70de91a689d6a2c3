package bigint

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

const (
	// A transform of more than wastefulWords is not kept for a factor that is more
	// than wastefulRatio times shorter. A plain product, which cuts the other
	// operand into blocks, is then about as fast, and takes no memory in advance.
	wastefulWords = 1 << 20
	wastefulRatio = 256

	// safeTerms is a number of products of words whose sum three primes surely hold.
	safeTerms = 1 << 21
)

// A Factor is an integer transformed once, for many products. Make one with
// [Multiplier.NewFactor]. It is safe for concurrent use.
type Factor struct {
	m      Multiplier
	x      *big.Int
	domain fft.Domain
	values fft.Spectrum // nil if products do not go to the transforms
	length int          // of the transform
}

// NewFactor prepares a copy of x for products x·y with x.BitLen() + y.BitLen()
// up to productBits. Larger products are right too, but gain nothing. It takes
// three or four times the memory of the largest product. But if productBits is
// past 2^26 and over 256 times the size of x, it keeps only the copy.
func (m Multiplier) NewFactor(x *big.Int, productBits int) *Factor {
	require(x, "NewFactor", "x")
	f := &Factor{m: m, x: clone(x)}
	factorWords := words.Len(x)
	productWords := wordsFor(productBits)
	if m.keepsTransform(factorWords, productWords) {
		length := fft.Length(productWords)
		f.transform(min(factorWords, length/2), length) // the shorter operand has at most half
	}
	return f
}

// transform gives f so many values, for sums of so many products of words.
func (f *Factor) transform(terms, length int) {
	f.length = length
	f.domain = f.m.domain(terms, length).ForProducts(length)
	f.values = f.domain.Get(length)
	f.domain.Forward(f.values, words.Of(f.x))
}

// wordsFor returns how many words hold so many bits, which may be any int.
func wordsFor(bits int) int {
	if bits <= 0 {
		return 0
	}
	return (bits-1)/wordBits + 1
}

// keepsTransform reports whether a factor is worth transforming in advance.
func (m Multiplier) keepsTransform(factorWords, productWords int) bool {
	shorter := min(factorWords, productWords-factorWords)
	longEnough := shorter >= max(1, tune.FactorWords)
	wasteful := productWords > wastefulWords && productWords/wastefulRatio > factorWords
	return longEnough && !wasteful && m.transforms(productWords)
}

// Release gives up the transform's memory for reuse, sooner than the garbage
// collector would. The factor still works, at the speed of a plain product.
// Release must not run at the same time as another use of f.
func (f *Factor) Release() {
	if f == nil {
		panic("bigint: Release of a nil Factor")
	}
	scratch.Put(f.values)
	f.values = nil
}

// MulInto sets z to the factor times y, and returns z. z may be y.
func (f *Factor) MulInto(z, y *big.Int) *big.Int {
	return DotInto(z, []*Factor{f}, []*big.Int{y})
}

// DotInto sets z to the sum of fs[i]·ys[i], and returns z, which may be one of ys.
// Products of one sign, whose factors were made with the same productBits, share
// one inverse transform. It panics if the lengths differ.
func DotInto(z *big.Int, fs []*Factor, ys []*big.Int) *big.Int {
	checkDot(z, fs, ys)
	if len(fs) == 0 {
		return z.SetInt64(0)
	}
	if sharedPrefix(fs, ys) == len(fs) {
		return dotTransform(z, fs, ys)
	}

	sum := new(big.Int) // not z, which may be one of ys
	for len(fs) > 0 {
		count := sharedPrefix(fs, ys)
		term := new(big.Int)
		if count > 0 {
			dotTransform(term, fs[:count], ys[:count])
		} else {
			count = 1
			fs[0].m.MulInto(term, fs[0].x, ys[0])
		}
		sum.Add(sum, term)
		fs, ys = fs[count:], ys[count:]
	}
	return set(z, sum)
}

// checkDot panics, naming the cause, unless DotInto can take its arguments.
func checkDot(z *big.Int, fs []*Factor, ys []*big.Int) {
	if len(fs) != len(ys) {
		panic(fmt.Sprintf("bigint: DotInto of %d factors and %d integers", len(fs), len(ys)))
	}
	require(z, "product by a Factor", "z")
	for i, f := range fs {
		if f == nil || f.x == nil {
			panic(fmt.Sprintf("bigint: Factor %d of a product is nil, or was not made by NewFactor", i))
		}
		if ys[i] == nil {
			panic(fmt.Sprintf("bigint: the integer that multiplies Factor %d is a nil *big.Int", i))
		}
	}
}

// sharedPrefix returns how many of the first products can be summed as values.
func sharedPrefix(fs []*Factor, ys []*big.Int) int {
	terms := 0 // the most products of words in a coefficient of the sum
	for i, f := range fs {
		y := ys[i]
		terms += min(words.Len(f.x), words.Len(y))
		sameDomain := f.length == fs[0].length && len(f.values) == len(fs[0].values)
		sameSign := f.x.Sign()*y.Sign() == fs[0].x.Sign()*ys[0].Sign()
		if !f.serves(y) || !sameDomain || !sameSign || !f.holds(terms) {
			return i
		}
	}
	return len(fs)
}

// serves reports whether the product by y goes through the transform that f keeps.
func (f *Factor) serves(y *big.Int) bool {
	yWords := words.Len(y)
	coefficients := words.Len(f.x) + yWords - 1
	return f.values != nil && yWords >= leastOperandWords() && coefficients <= f.length
}

// leastOperandWords returns the length of the shortest integer that gains from
// the transform of a Factor.
func leastOperandWords() int { return max(1, tune.FactorWords/2) }

// holds reports whether the primes of f hold a sum of so many products of words.
func (f *Factor) holds(terms int) bool {
	return terms <= safeTerms || f.m.domain(terms, 0).Primes() <= f.domain.Primes()
}

// dotTransform is DotInto for products that can all be summed as values.
func dotTransform(z *big.Int, fs []*Factor, ys []*big.Int) *big.Int {
	negative := fs[0].x.Sign() != ys[0].Sign() // before z, which may be one of ys, is written
	longest := 0
	for i, f := range fs {
		longest = max(longest, words.Len(f.x)+words.Len(ys[i]))
	}
	result := words.Buffer(z, longest+1) // the sum may carry into one more word
	setDot(result, fs, ys)
	words.Set(z, result)
	if negative {
		z.Neg(z)
	}
	return z
}

// setDot sets result, which may overlap ys, to the magnitude of the sum.
func setDot(result []uint64, fs []*Factor, ys []*big.Int) {
	d := fs[0].domain
	d.Team.Gather(func(team parallel.Team) {
		d.Team = team
		if d.InStrips(fs[0].length) {
			dotInStrips(d, result, fs, ys)
		} else {
			dotIn(d, result, fs, ys)
		}
	})
}

// dotIn is setDot in the domain d. It takes one prime at a time, which spares the cache.
func dotIn(d fft.Domain, result []uint64, fs []*Factor, ys []*big.Int) {
	n := fs[0].length
	residues := d.Get(n)
	term := scratch.Get(n)
	for p := range d.Primes() {
		single, sum := d.Part(p, residues)
		for i, f := range fs {
			_, values := d.Part(p, f.values)
			y := words.Of(ys[i])
			if i == 0 {
				single.Forward(sum, y)
				single.Mul(sum, sum, values)
			} else {
				single.Forward(term, y)
				single.AddMul(sum, term, values)
			}
		}
		single.Inverse(sum)
	}
	d.Carry(result, residues)
	scratch.Put(residues, term)
}

// dotInStrips is dotIn, for long products.
func dotInStrips(d fft.Domain, result []uint64, fs []*Factor, ys []*big.Int) {
	values := make([]fft.Spectrum, len(fs))
	terms := make([][]uint64, len(fs))
	for i, f := range fs {
		values[i] = f.values
		terms[i] = words.Of(ys[i])
	}
	d.CarryRuns(result, fs[0].length, func(use fft.DigitsFunc) { d.DotDigits(values, terms, use) })
}
