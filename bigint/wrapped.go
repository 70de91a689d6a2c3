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

// carryWords bounds the words of a sum of products of words.
const carryWords = 3

// productWords returns the room for a product by so many words.
func (f wrappedFactor) productWords(otherWords int) int {
	if f.wraps {
		return f.length + carryWords
	}
	return words.Len(f.x) + otherWords + carryWords
}

// mul sets z to the product by y >= 0, and returns z. If f wraps, y has at most f.length words,
// and each term x[i]·y[j] that belongs at word f.length or later comes f.length words lower.
func (f wrappedFactor) mul(z, y *big.Int) *big.Int {
	if !f.wraps || y.Sign() == 0 {
		return f.MulInto(z, y)
	}
	product := words.Buffer(z, f.length+carryWords)
	setDot(product, []*Factor{f.Factor}, []*big.Int{y})
	return words.Set(z, product)
}

// subtractFrom sets z to x less the product by y, for x, y >= 0, and returns z. The magnitude of
// that must have fewer words than the least length at which f may wrap. z is neither x nor y.
func (f wrappedFactor) subtractFrom(z, x, y *big.Int) *big.Int {
	if !f.wraps {
		return z.Sub(x, f.mul(z, y))
	}
	n := f.length
	room := scratch.Get(n + 1)
	defer scratch.Put(room)
	f.mul(z, wrap(words.InRoom(room), y, n))
	difference := z.Sub(wrap(words.InRoom(room), x, n), wrap(z, z, n))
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

// wrap returns a number of at most n words that is x >= 0 modulo B^n - 1. That is x, or else z,
// which may be x.
func wrap(z, x *big.Int, n int) *big.Int {
	if words.Len(x) <= n {
		return x
	}
	all := words.Of(x)
	sum := words.Buffer(z, n)
	scratch.Copy(sum, all[:n])
	for part := range slices.Chunk(all[n:], n) {
		// A sum that carries out is at most B^n - 2, so it has room for that carry.
		over := words.AddTo(sum, part)
		words.AddTo(sum, []uint64{over})
	}
	return words.Set(z, sum)
}
