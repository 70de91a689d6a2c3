package bigint

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// With B = 2^64, a cyclic transform of length n gives a product modulo B^n - 1. That is
// enough where the high words are known, or where the low words are not wanted.

// A wrappedFactor is a natural number prepared for products that may wrap round.
type wrappedFactor struct {
	*Factor
	wraps bool // whether the products are modulo B^length - 1; if not, they are whole
}

// newWrappedFactor prepares x for products by otherWords words, which may wrap at any
// length of at least so many words. x is no longer than that.
func (m Multiplier) newWrappedFactor(x *big.Int, otherWords, least int) wrappedFactor {
	factorWords := words.Len(x)
	productWords := factorWords + otherWords
	length := fft.Size(least)
	if length >= fft.Length(productWords) || !m.keepsTransform(factorWords, productWords) {
		return wrappedFactor{Factor: m.NewFactor(x, productWords*wordBits)}
	}
	f := &Factor{m: m, x: x}
	f.transform(factorWords, length)
	return wrappedFactor{Factor: f, wraps: true}
}

// on returns f with the threads of a team.
func (f wrappedFactor) on(team parallel.Team) wrappedFactor {
	shared := *f.Factor
	shared.m = f.m.on(team)
	if f.length < fft.ThreadWords() {
		team = team.Alone()
	}
	shared.domain.Team = team
	f.Factor = &shared
	return f
}

// mul returns the product by y >= 0. If f wraps, y has at most f.length words, and each term
// x[i]·y[j] that belongs at word f.length or later comes f.length words lower.
func (f wrappedFactor) mul(y *big.Int) *big.Int {
	if !f.wraps || y.Sign() == 0 {
		return f.MulInto(new(big.Int), y)
	}
	const carryWords = 3 // a sum of products of words has at most so many
	product := scratch.New(f.length + carryWords)
	setDot(product, []*Factor{f.Factor}, []*big.Int{y})
	return words.Set(new(big.Int), product)
}

// subtractFrom returns x less the product by y, for x, y >= 0. The magnitude of that must have
// fewer words than the least length at which f may wrap.
func (f wrappedFactor) subtractFrom(x, y *big.Int) *big.Int {
	if !f.wraps {
		product := f.mul(y)
		return product.Sub(x, product)
	}
	n := f.length
	difference := wrap(f.mul(wrap(y, n)), n)
	difference.Sub(wrap(x, n), difference)
	if words.Len(difference) < n {
		return difference
	}
	modulus := powerOfTwo(n * wordBits)
	modulus.Sub(modulus, big.NewInt(1))
	if difference.Sign() < 0 {
		return difference.Add(difference, modulus)
	}
	return difference.Sub(difference, modulus)
}

// wrap returns a number of at most n words that is x >= 0 modulo B^n - 1. It may be x.
func wrap(x *big.Int, n int) *big.Int {
	if words.Len(x) <= n {
		return x
	}
	all := words.Of(x)
	sum := scratch.New(n + 1)
	scratch.Copy(sum, all[:n])
	for part := range slices.Chunk(all[n:], n) {
		words.AddTo(sum, part)
	}
	for sum[n] != 0 {
		over := sum[n]
		sum[n] = 0
		words.AddTo(sum, []uint64{over})
	}
	return words.Set(new(big.Int), sum)
}
