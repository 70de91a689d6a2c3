package zeta

import (
	"math/bits"
	"sync/atomic"
)

// A base is a constant that keeps its repeated squares, at the latest precision. A short power
// then takes a product for each bit of its exponent that is set, and no squares.
type base struct {
	value  func(arithmetic) float // with a relative error below 32u
	latest atomic.Pointer[squares]
}

type squares struct {
	floats    []float
	precision int
}

// squaresBits bounds the length of all the squares that are asked of a base.
const squaresBits = 1 << 19

var (
	inverseTwoPiSquared = base{value: arithmetic.inverseTwoPiSquared}
	twoPi               = base{value: arithmetic.twoPi}
	inverseE            = base{value: arithmetic.inverseE}
	fiveToSixteen       = base{value: func(arithmetic) float { return integer(152587890625) }}
)

// powerOfPi returns (2π)^-n, for n > 0, with a relative error below 19n·u. The root errs by 17u.
func (a arithmetic) powerOfPi(n int) float {
	if a.precision > cacheBits { // the constant is not kept, and must serve twice
		square := a.inverseTwoPiSquared()
		if n%2 == 1 {
			return a.times(a.power(square, n/2), a.sqrt(square))
		}
		return a.power(square, n/2)
	}
	power := a.powerOf(&inverseTwoPiSquared, n/2)
	if n%2 == 1 {
		return a.times(power, a.sqrt(a.inverseTwoPiSquared()))
	}
	return power
}

// twoPi returns 2π, with a relative error below 21u.
func (a arithmetic) twoPi() float { return a.divide(one, a.sqrt(a.inverseTwoPiSquared())) }

// powerOf returns b^e, with a relative error below 38e·u.
//
// Square k errs by less than 35·2^k units, and a product adds 3.
func (a arithmetic) powerOf(b *base, e int) float {
	count := bits.Len(uint(e))
	if a.precision > squaresBits/max(1, count) {
		return a.power(b.value(a), e)
	}
	power := one
	for k, square := range a.squaresOf(b, count) {
		if e>>k&1 != 0 {
			power = a.times(power, square)
		}
	}
	return power
}

// squaresOf returns b^(2^k), for k < count.
func (a arithmetic) squaresOf(b *base, count int) []float {
	if s := b.latest.Load(); s != nil && s.precision >= a.precision && len(s.floats) >= count {
		return s.floats[:count]
	}
	a.precision += a.precision / 8 // serves the next few n too
	a.arena = nil                  // the squares outlive the call

	floats := []float{b.value(a)}
	for len(floats) < count {
		last := floats[len(floats)-1]
		floats = append(floats, a.times(last, last))
	}
	b.latest.Store(&squares{floats, a.precision})
	return floats[:count]
}
