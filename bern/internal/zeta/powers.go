package zeta

import (
	"math/bits"
	"sync/atomic"
)

// A base is a constant that keeps some of its powers, at the latest precision. A short power
// then takes a product for each digit of its exponent in base 4, and no squares.
type base struct {
	value  func(arithmetic) float // with a relative error below 32u
	latest atomic.Pointer[keptPowers]
}

// keptPowers has b^(d·4^k) at places[k][d-1].
type keptPowers struct {
	places    [][3]float
	precision int
}

// keptBits bounds the length of all the powers that are asked of a base.
const keptBits = 3 << 18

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
// A product adds 3 units, so any chain of them gives b^e to within 35e - 3.
func (a arithmetic) powerOf(b *base, e int) float {
	count := (bits.Len(uint(e)) + 1) / 2
	if a.precision > keptBits/max(1, 3*count) {
		return a.power(b.value(a), e)
	}
	power := one
	for k, place := range a.placesOf(b, count) {
		if digit := e >> (2 * k) & 3; digit != 0 {
			power = a.times(power, place[digit-1])
		}
	}
	return power
}

// placesOf returns the first so many places of the kept powers of b.
func (a arithmetic) placesOf(b *base, count int) [][3]float {
	if s := b.latest.Load(); s != nil && s.precision >= a.precision && len(s.places) >= count {
		return s.places[:count]
	}
	a.precision += a.precision / 8 // serves the next few n too
	a.arena = nil                  // the powers outlive the call

	places := make([][3]float, count)
	for k := range places {
		var x float
		if k == 0 {
			x = b.value(a)
		} else {
			x = a.times(places[k-1][1], places[k-1][1])
		}
		square := a.times(x, x)
		places[k] = [3]float{x, square, a.times(square, x)}
	}
	b.latest.Store(&keptPowers{places, a.precision})
	return places
}
