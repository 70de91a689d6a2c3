package zeta

import (
	"math/bits"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/words"
)

// A power takes a square for each bit of its exponent, from the top down. A bit that is set
// also takes a product by x, and two such bits in a row take one by x³.

// powerOfWord is power for x < 2^32. The first squares are those of a word.
func (a arithmetic) powerOfWord(x, e int) float {
	lead := uint64(1)
	shift := bits.Len(uint(e))
	for shift > 0 && bits.Len64(lead)*2+bits.Len(uint(x)) <= 64 {
		shift--
		lead *= lead
		if e>>shift&1 != 0 {
			lead *= uint64(x)
		}
	}
	high, low := bits.Mul64(uint64(x)*uint64(x), uint64(x))
	w := append(a.arena.room(4), lead, uint64(x), low, high)
	return a.finishPower(bare{words: w[:1:1]}, bare{words: w[1:2]}, bare{words: words.Trim(w[2:])}, e, shift)
}

// power returns x^e, with a relative error below 6e·u, for e·u small.
func (a arithmetic) power(x float, e int) float {
	if e == 0 {
		return one
	}
	base := x.bare().rounded(a.precision)
	lowBits := bits.Len(uint(e)) - 1
	if e&(e>>1) == 0 { // no two bits in a row are set
		return a.finishPower(base, base, bare{}, e, lowBits)
	}

	lead := a.product(nil, base, base).rounded(a.precision)
	cube := a.product(nil, lead, base).rounded(a.precision)
	if e>>(lowBits-1) == 3 {
		lead = cube
	}
	return a.finishPower(lead, base, cube, e, lowBits-1)
}

// finishPower returns x^e, given the power for all but the lowest so many bits of e.
func (a arithmetic) finishPower(power, x, cube bare, e, lowBits int) float {
	const spareWords = 16
	exactBits := float64(e) * float64(x.bitLen())
	longest := float64(a.precision)
	if length := a.precision / intmul.WordBits; !a.mul.Words().Pays(intmul.Alone, length, 2*length) {
		longest *= 2 // the whole product is written
	}
	length := int(min(exactBits, longest))/intmul.WordBits + spareWords

	// The products take turns in two rooms, so each can read the one before.
	room, other := a.arena.room(length), a.arena.room(length)
	multiply := func(factor bare) {
		power = a.product(room, power, factor).rounded(a.precision)
		room, other = other, room
	}
	for bit := lowBits - 1; bit >= 0; bit-- {
		multiply(power)
		switch {
		case bit > 0 && e>>(bit-1)&3 == 3:
			bit--
			multiply(power)
			multiply(cube)
		case e>>bit&1 != 0:
			multiply(x)
		}
	}
	return power.float(a.arena.integer(0))
}
