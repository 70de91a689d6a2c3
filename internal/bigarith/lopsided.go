package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Schoolbook division serves whenever the divisor or the quotient is short. If the other is
// very long it can take seconds, and it does not poll. So it is cut up as a product would be.

// longDivisorWords is the longest divisor that is left to math/big, which takes twenty copies of it.
const longDivisorWords = 1 << 10

// quoRemSchoolbook is QuoRem for a short divisor or a short quotient.
func (m Multiplier) quoRemSchoolbook(x, y *big.Int) (q, r *big.Int) {
	divisorWords := words.Len(y)
	quotientWords := words.Len(x) - divisorWords
	switch {
	case quotientWords >= 0 && divisorWords > max(longDivisorWords, quotientWords):
		q, r = m.divideByTopWords(magnitude(x), magnitude(y))
	case quotientWords > divisorWords && m.Words().CutsUp(divisorWords, quotientWords):
		q, r = m.divideInPieces(words.Of(x), magnitude(y))
	default:
		heap.Expect(2 * wordBytes * int64(words.Len(x)))
		return new(big.Int).QuoRem(x, y, new(big.Int))
	}
	giveSigns(q, r, x.Sign() < 0, y.Sign() < 0)
	return q, r
}

// divideInPieces returns the quotient and remainder of x by a short y > 0. It is
// long division, with the pieces of x for digits.
func (m Multiplier) divideInPieces(x []uint64, y *big.Int) (q, r *big.Int) {
	quotient := scratch.New(len(x))
	r = new(big.Int)
	var piece, dividend, digit big.Int
	for hi := len(x); hi > 0; hi -= intmul.PollWords {
		m.Team.Poll()
		lo := max(0, hi-intmul.PollWords)
		words.Set(&piece, x[lo:hi])
		dividend.Lsh(r, uint(wordBits*(hi-lo)))
		dividend.Add(&dividend, &piece)
		digit.QuoRem(&dividend, y, r)
		copy(quotient[lo:hi], words.Of(&digit))
	}
	return words.Set(new(big.Int), quotient), Clone(r)
}

// divideByTopWords returns the quotient, which is short, and the remainder of
// x > 0 by y > 0. The top of y, two words longer than the quotient, gives that to
// within 1. The long work is then a product.
func (m Multiplier) divideByTopWords(x, y *big.Int) (q, r *big.Int) {
	quotientWords := words.Len(x) - words.Len(y) + 1
	dropped := uint(wordBits * max(0, words.Len(y)-quotientWords-2))
	topX := new(big.Int).Rsh(x, dropped)
	topY := new(big.Int).Rsh(y, dropped)
	q = new(big.Int).Quo(topX, topY)

	r = m.Mul(q, y)
	r.Sub(x, r)
	correct(q, r, y)
	return q, r
}
