package zeta

import (
	"math/bits"
	"sync/atomic"
)

// piSquares are 1/(2π)² and its repeated squares, at some precision.
type piSquares struct {
	squares   []float
	precision int
}

// cachedSquares keeps the latest. A small B_n then takes a product for each bit
// of n that is set, and no squares.
var cachedSquares atomic.Pointer[piSquares]

// The squares serve up to this precision, and this n. They then take 60 KiB.
const (
	squaresBits = 1 << 15
	squaresN    = 1 << 13
)

// powerOfPi returns (2π)^-n, for n > 0, with a relative error below 19n·u.
//
// Square k errs by less than 35·2^k units, and a product adds 3. The root errs by 17.
func (a arithmetic) powerOfPi(n int) float {
	if a.precision > squaresBits || n > squaresN {
		square := a.inverseTwoPiSquared()
		if n%2 == 1 {
			return a.times(a.power(square, n/2), a.sqrt(square))
		}
		return a.power(square, n/2)
	}
	power := one
	if n%2 == 1 {
		power = a.sqrt(a.inverseTwoPiSquared())
	}
	for k, square := range a.piSquares(bits.Len(uint(n / 2))) {
		if n/2>>k&1 != 0 {
			power = a.times(power, square)
		}
	}
	return power
}

// piSquares returns so many of them.
func (a arithmetic) piSquares(count int) []float {
	c := cachedSquares.Load()
	if c != nil && c.precision >= a.precision && len(c.squares) >= count {
		return c.squares[:count]
	}
	a.precision = min(squaresBits, a.precision+a.precision/8) // serves the next few n too
	a.arena = nil                                             // the squares outlive the call

	squares := []float{a.inverseTwoPiSquared()}
	for len(squares) < count {
		last := squares[len(squares)-1]
		squares = append(squares, a.times(last, last))
	}
	cachedSquares.Store(&piSquares{squares, a.precision})
	return squares
}
