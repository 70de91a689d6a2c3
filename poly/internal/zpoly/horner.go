package zpoly

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// A signed is an integer, in the form that hornerOnWords reads.
type signed struct {
	magnitude []uint64
	sign      int64 // -1 if it is negative, and otherwise 0
}

func signedTerms(f []*big.Int, team parallel.Team) []signed {
	terms := make([]signed, len(f))
	for i, c := range f {
		pollAt(i, team)
		terms[i] = signed{magnitude: words.Of(c), sign: int64(min(0, c.Sign()))}
	}
	return terms
}

// hornerOnWords appends to sum, which is empty, the words of f(x) in two's
// complement, for |x| < 2^63. A negative x changes the sign of the odd terms.
func hornerOnWords(sum []uint64, f []signed, x int64, team parallel.Team) []uint64 {
	const pollWords = 1 << 10
	factor := uint64(max(x, -x))
	sign := int64(0) // every word of the sum above the last is this: 0 or -1
	for i := len(f) - 1; i >= 0; i-- {
		term := f[i]
		if x < 0 && i%2 == 1 {
			term.sign = ^term.sign
		}
		for len(sum) < len(term.magnitude) {
			sum = append(sum, uint64(sign))
		}
		if len(sum) > pollWords {
			team.Poll()
		}
		carry := mulAddWords(sum, factor, term)
		top := sign*int64(factor) + term.sign + int64(carry)
		sign = top >> 63
		if top != sign {
			sum = append(sum, uint64(top))
		}
	}
	return append(sum, uint64(sign))
}

// mulAddWords sets sum = sum·factor + term in its words, and returns the carry.
// A negative term is its complement plus one.
func mulAddWords(sum []uint64, factor uint64, term signed) (carry uint64) {
	flip := uint64(term.sign)
	carry = flip & 1
	within, beyond := sum[:len(term.magnitude)], sum[len(term.magnitude):]
	for i, word := range term.magnitude {
		carry, within[i] = mulAdd(within[i], factor, word^flip, carry)
	}
	for i, word := range beyond {
		carry, beyond[i] = mulAdd(word, factor, flip, carry)
	}
	return carry
}

// mulAdd returns the two words of x·y + a + b.
func mulAdd(x, y, a, b uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, a, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	lo, carry = bits.Add64(lo, b, 0)
	hi, _ = bits.Add64(hi, 0, carry)
	return hi, lo
}
