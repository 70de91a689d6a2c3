package zpoly

import (
	"iter"
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Kronecker substitution evaluates both factors at x = 2^(64·width), where width
// words hold any term of the product with its sign. The product of those two
// integers then has the terms as its digits.

func kroneckerJob(f, g part) job {
	j := job{f: f, g: g, method: kronecker}
	width, length := float64(j.width()), float64(j.length())
	const passes = 2 // over the words of the product, to pack and unpack
	j.cost = productCost(width*float64(len(f.terms)), width*float64(len(g.terms))) +
		times(passes*width*length, wordPass) + times(2*length, integerTerm) + kroneckerSetUp
	j.words = 2 * width * length
	j.peak = 3.5 * j.words
	return j
}

// width returns the words that hold a term of the product with its sign.
func (j job) width() int { return wordsFor(j.bits() + 1) }

func kronecker(j job, sums []*big.Int, team parallel.Team) {
	width := j.width()
	room := scratch.GetFor(team, (j.length()+1)*width)
	defer scratch.Put(room)
	x := substitute(room, j.f.terms, width, team)
	y := x
	if !j.isSquare() {
		y = substitute(room[len(j.f.terms)*width:], j.g.terms, width, team)
	}
	product := multiplier(team).Mul(x, y)
	addTerms(sums, digits(product, j.length(), width, team), team)
}

// substitute returns f(2^(64·width)), in room. The terms of f are shorter than that power.
func substitute(room []uint64, f []*big.Int, width int, team parallel.Team) *big.Int {
	flat := room[:len(f)*width]
	// The value has the sign of the last term. Make it positive, so that a term of
	// the other sign can borrow from the next.
	sign := f[len(f)-1].Sign()
	var borrowed uint64
	for lo, hi := range pieces(len(f), width, team) {
		for i := lo; i < hi; i++ {
			borrowed = setDigit(flat[i*width:][:width], words.Of(f[i]), uint64(f[i].Sign()*sign)>>63, borrowed)
		}
	}
	value := words.Set(new(big.Int), flat)
	if sign < 0 {
		value.Neg(value)
	}
	return value
}

// Signs are often random, so these functions do not branch on them. A flag is 0 or 1.

// setDigit sets a digit to ±magnitude - borrowed in two's complement, and flags whether that is negative.
func setDigit(digit, magnitude []uint64, negative, borrowed uint64) uint64 {
	var sum uint64
	carry := negative
	for k := range digit {
		word := -negative
		if k < len(magnitude) {
			word ^= magnitude[k]
		}
		sum, carry = bits.Add64(word, -borrowed, carry)
		digit[k] = sum
	}
	return sum >> 63
}

// toMagnitude replaces a digit by |digit + borrowed|, and flags whether the digit was negative.
func toMagnitude(digit []uint64, borrowed uint64) (negative uint64) {
	negative = digit[len(digit)-1] >> 63
	carry := borrowed ^ negative
	for k, word := range digit {
		digit[k], carry = bits.Add64(word^-negative, 0, carry)
	}
	return negative
}

// digits undoes substitute for so many terms, in the memory of value.
func digits(value *big.Int, terms, width int, team parallel.Team) []big.Int {
	flat, flipped := words.Of(value), uint64(value.Sign())>>63
	f := make([]big.Int, terms+1) // the last takes the changes of sign that are not wanted
	var borrowed uint64
	for lo, hi := range pieces(terms, width, team) {
		for i := lo; i < hi; i++ {
			if len(flat) < width { // the value has no leading zeros
				flat = append(make([]uint64, 0, width), flat...)[:width]
			}
			digit := flat[:width:width]
			flat = flat[width:]
			borrowed = toMagnitude(digit, borrowed)
			words.Set(&f[i], digit)
			negated := &f[terms+(i-terms)*int(borrowed^flipped)]
			negated.Neg(negated)
		}
	}
	return f[:terms]
}

// pieces yields ranges that cover so many terms of some width, and polls before each.
func pieces(terms, width int, team parallel.Team) iter.Seq2[int, int] {
	const pieceWords = 1 << 10
	return func(yield func(lo, hi int) bool) {
		for lo, step := 0, 1+pieceWords/width; lo < terms; lo += step {
			team.Poll()
			if !yield(lo, min(terms, lo+step)) {
				return
			}
		}
	}
}
