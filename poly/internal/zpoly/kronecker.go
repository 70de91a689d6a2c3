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
	addDigits(sums[:j.length()], product, width, team)
}

// substitute returns f(2^(64·width)), in room. The terms of f are shorter than that power.
func substitute(room []uint64, f []*big.Int, width int, team parallel.Team) *big.Int {
	flat := room[:len(f)*width]
	// The value has the sign of the last term. Make it positive, so that a term of
	// the other sign can borrow from the next.
	sign := f[len(f)-1].Sign()
	var borrowed uint64
	for lo, hi := range pieces(len(f), width, team) {
		borrowed = setDigits(flat[lo*width:hi*width], f[lo:hi], uint64(sign)>>63, borrowed)
	}
	value := words.Set(new(big.Int), flat)
	if sign < 0 {
		value.Neg(value)
	}
	return value
}

// Signs are often random, so these functions do not branch on them. A flag is 0 or 1.

// setDigits is setDigit for each term, or for its negative if they are flipped.
func setDigits(flat []uint64, terms []*big.Int, flipped, borrowed uint64) uint64 {
	if len(flat) == len(terms) { // a single word has no carries
		for i, c := range terms {
			digit := -borrowed
			if magnitude := words.Of(c); len(magnitude) > 0 {
				negative := uint64(c.Sign())>>63 ^ flipped
				digit += (magnitude[0] ^ -negative) + negative
			}
			flat[i], borrowed = digit, digit>>63
		}
		return borrowed
	}
	width := len(flat) / len(terms)
	for i, c := range terms {
		borrowed = setDigit(flat[i*width:][:width], words.Of(c), uint64(c.Sign())>>63^flipped, borrowed)
	}
	return borrowed
}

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

// toMagnitudes replaces each digit by its absolute value, once it has got back what the one before
// borrowed. It flags the digits that were negative, and so borrowed from the next.
func toMagnitudes(flat, negative []uint64, borrowed uint64) uint64 {
	if len(flat) == len(negative) {
		for i, digit := range flat {
			sign := digit >> 63
			flat[i] = (digit ^ -sign) + (borrowed ^ sign)
			negative[i], borrowed = sign, sign
		}
		return borrowed
	}
	width := len(flat) / len(negative)
	for i := range negative {
		digit := flat[i*width:][:width]
		sign := digit[width-1] >> 63
		carry := borrowed ^ sign
		for k, word := range digit {
			digit[k], carry = bits.Add64(word^-sign, 0, carry)
		}
		negative[i], borrowed = sign, sign
	}
	return borrowed
}

// addDigits undoes substitute, in the memory of value, and adds the terms to sums.
func addDigits(sums []*big.Int, value *big.Int, width int, team parallel.Team) {
	flat, flipped := words.Of(value), uint64(value.Sign())>>63
	flags := scratch.Get(min(len(sums), pieceWords))
	defer scratch.Put(flags)
	var borrowed uint64
	for lo, hi := range pieces(len(sums), width, team) {
		n := (hi - lo) * width
		if len(flat) < n { // the value has no leading zeros
			flat = append(scratch.NewFor(team, n)[:0], flat...)[:n]
		}
		negative := flags[:hi-lo]
		borrowed = toMagnitudes(flat[:n], negative, borrowed)
		addSigned(sums[lo:], flat[:n], negative, flipped, team)
		flat = flat[n:]
	}
}

// pieceWords is about the work between two polls.
const pieceWords = 1 << 10

// pieces yields ranges that cover so many terms of some width, and polls before each.
func pieces(terms, width int, team parallel.Team) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo, step := 0, max(1, pieceWords/width); lo < terms; lo += step {
			team.Poll()
			if !yield(lo, min(terms, lo+step)) {
				return
			}
		}
	}
}
