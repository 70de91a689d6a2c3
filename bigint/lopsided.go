package bigint

import (
	"math/big"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// The schoolbook methods serve whenever one operand is short. If the other is very
// long they can take seconds, and they do not poll. So a Multiplier that works for
// a call, which may be stopped, gives them the long operand in pieces.

const (
	// pollWords is the length of a piece. Times the longest short operand, it
	// makes about a million products of words.
	pollWords = 1 << 12
	// lopsidedWords is the shortest operand that is cut into pieces.
	lopsidedWords = 16 * pollWords
	// fewWords is the longest short operand for which nothing is cut. The work is
	// then that of a few additions, and pieces would add much to it.
	fewWords = 8
)

// cutsUp reports whether m does schoolbook work of a by b words in pieces.
func (m Multiplier) cutsUp(a, b int) bool {
	return max(a, b) >= lopsidedWords && min(a, b) > fewWords && m.member != member{}
}

// mulInPieces sets z = x·y, where one factor is short.
func (m Multiplier) mulInPieces(z *big.Int, x, y []uint64) {
	if len(x) < len(y) {
		x, y = y, x
	}
	short := words.Set(new(big.Int), y)
	product := scratch.New(len(x) + len(y)) // not in z, which may be a factor
	overlap := make([]uint64, len(y))
	var piece, term big.Int
	m.alone().Ranges(len(x), pollWords, func(lo, hi int) {
		words.Set(&piece, x[lo:hi])
		m.MulInto(&term, &piece, short)

		// The window starts with the top of the earlier terms, and is zero after that.
		window := product[lo : hi+len(y)]
		copy(overlap, window)
		clear(window[:len(y)])
		copy(window, words.Of(&term))
		words.AddTo(window, overlap)
	})
	words.Set(z, product)
}

// quoRemSchoolbook is QuoRem for a short divisor or a short quotient.
func (m Multiplier) quoRemSchoolbook(x, y *big.Int) (q, r *big.Int) {
	divisorWords := words.Len(y)
	quotientWords := words.Len(x) - divisorWords
	switch {
	case !m.cutsUp(divisorWords, quotientWords):
		heap.Expect(2 * wordBytes * int64(words.Len(x)))
		return new(big.Int).QuoRem(x, y, new(big.Int))
	case divisorWords < quotientWords:
		q, r = m.divideInPieces(words.Of(x), magnitude(y))
	default:
		q, r = m.divideByTopWords(magnitude(x), magnitude(y))
	}
	giveSigns(q, r, x.Sign() < 0, y.Sign() < 0)
	return q, r
}

// divideInPieces returns the quotient and remainder of x by a short y > 0. It is
// long division, with the pieces of x for digits.
func (m Multiplier) divideInPieces(x []uint64, y *big.Int) (q, r *big.Int) {
	team := m.alone()
	quotient := scratch.New(len(x))
	r = new(big.Int)
	var piece, dividend, digit big.Int
	for hi := len(x); hi > 0; hi -= pollWords {
		team.Poll()
		lo := max(0, hi-pollWords)
		words.Set(&piece, x[lo:hi])
		dividend.Lsh(r, uint(wordBits*(hi-lo)))
		dividend.Add(&dividend, &piece)
		digit.QuoRem(&dividend, y, r)
		copy(quotient[lo:hi], words.Of(&digit))
	}
	return words.Set(new(big.Int), quotient), clone(r)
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
