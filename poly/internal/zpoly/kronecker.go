package zpoly

import (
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
	borrowed := false
	for i, c := range f {
		team.Poll()
		digit := flat[i*width:][:width]
		copied := copy(digit, words.Of(c))
		clear(digit[copied:])
		if c.Sign() == -sign {
			negate(digit)
		}
		if borrowed {
			decrement(digit)
		}
		borrowed = isNegative(digit)
	}
	value := words.Set(new(big.Int), flat)
	if sign < 0 {
		value.Neg(value)
	}
	return value
}

// digits undoes substitute for so many terms, in the memory of value.
func digits(value *big.Int, terms, width int, team parallel.Team) []big.Int {
	flat := words.Of(value)
	f := make([]big.Int, terms)
	borrowed := false
	for i := range f {
		team.Poll()
		var digit []uint64
		if len(flat) >= width {
			digit, flat = flat[:width:width], flat[width:]
		} else { // the value has no leading zeros
			digit = make([]uint64, width)
			flat = flat[copy(digit, flat):]
		}
		borrows := isNegative(digit)
		if borrowed {
			increment(digit)
		}
		borrowed = borrows
		setSigned(&f[i], digit)
		if value.Sign() < 0 {
			f[i].Neg(&f[i])
		}
	}
	return f
}

// increment adds 1 to a number in two's complement.
func increment(x []uint64) {
	carry := uint64(1)
	for i := 0; i < len(x) && carry != 0; i++ {
		x[i], carry = bits.Add64(x[i], 0, carry)
	}
}

// decrement takes 1 from a number in two's complement.
func decrement(x []uint64) {
	borrow := uint64(1)
	for i := 0; i < len(x) && borrow != 0; i++ {
		x[i], borrow = bits.Sub64(x[i], 0, borrow)
	}
}
