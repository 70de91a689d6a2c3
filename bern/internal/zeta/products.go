package zeta

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/words"
)

// A pending float is a sum of products that has yet to be computed.
type pending struct {
	bigarith.Sum
	exponent int64 // of the whole sum
}

// highPart asks for a sum of products of mantissas, whose unit is 2^exponent, to the
// precision. A product of i and j bits is at least 2^(i+j-2). So the words that are
// kept make at least 2/u, and they are short by less than 2. That is one rounding.
func (a arithmetic) highPart(exponent int64, terms ...bigarith.Term) pending {
	longest := 0
	for _, term := range terms {
		longest = max(longest, term[0].BitLen()+term[1].BitLen())
	}
	sum := bigarith.SumOf(terms...)
	sum.Lo = max(0, longest-3-a.precision) / intmul.WordBits
	return pending{sum, exponent}
}

// productOf is highPart for x·y, which have been rounded.
func (a arithmetic) productOf(x, y float) pending {
	return a.highPart(x.exponent+y.exponent, bigarith.Term{x.mantissa, y.mantissa})
}

// value returns the float, once it has been computed.
func (p pending) value() float {
	return float{p.Result, p.exponent + int64(p.Lo)*intmul.WordBits}
}

// isShort reports whether x is too short a factor to gain from the transforms of package intmul.
func (x float) isShort() bool {
	return x.mantissa.BitLen() < intmul.WordBits*intmul.SharedFactorWords
}

// times returns x·y.
func (a arithmetic) times(x, y float) float {
	square := x == y
	x = a.round(x)
	if square {
		y = x // the multiplier knows a square by its equal pointers
	} else {
		y = a.round(y)
	}

	z := a.arena.integer(len(x.mantissa.Bits()) + len(y.mantissa.Bits()))
	if a.takesWhole(x, y) {
		a.mul.MulInto(z, x.mantissa, y.mantissa)
		return a.round(float{z, x.exponent + y.exponent})
	}
	return a.highProduct(z, x, y)
}

// takesWhole reports whether x·y is best found whole, and then rounded.
func (a arithmetic) takesWhole(x, y float) bool {
	const mostLopsided = 8 // past which the low columns are too few to matter
	first, second := words.Len(x.mantissa), words.Len(y.mantissa)
	shorter := min(first, second)
	skipsColumns := a.mul.Words().OnLimbs(shorter) && max(first, second) <= mostLopsided*shorter
	return (x.isShort() || y.isShort()) && !skipsColumns
}

// highProduct returns x·y, in the memory of z. Both have been rounded.
func (a arithmetic) highProduct(z *big.Int, x, y float) float {
	xy := a.productOf(x, y)
	xy.Result = z
	a.mul.Compute(xy.Sum)
	return xy.value()
}

// bothTimes returns x·z and y·z.
func (a arithmetic) bothTimes(x, y, z float) (xz, yz float) {
	if x.isShort() || y.isShort() || z.isShort() {
		return a.times(x, z), a.times(y, z)
	}
	z = a.round(z)
	first, second := a.productOf(a.round(x), z), a.productOf(a.round(y), z)
	a.mul.Compute(first.Sum, second.Sum)
	return first.value(), second.value()
}

// A ratio is a quotient whose division is put off.
type ratio struct {
	numerator, denominator float
}

// addScaled returns x + y·scale/x.denominator, with four roundings in its numerator. It
// takes six transforms if the scale is that denominator, and otherwise seven.
func (a arithmetic) addScaled(x, y ratio, scale float) ratio {
	sameScale := scale == x.denominator
	x = ratio{a.round(x.numerator), a.round(x.denominator)}
	y = ratio{a.round(y.numerator), a.round(y.denominator)}
	if sameScale {
		scale = x.denominator
	} else {
		scale = a.round(scale)
	}

	// Products can be added as values only in the same unit, so one numerator gets low zeros.
	firstUnit := x.numerator.exponent + y.denominator.exponent
	secondUnit := y.numerator.exponent + scale.exponent
	unit := min(firstUnit, secondUnit)
	zeros := max(firstUnit, secondUnit) - unit
	if y.numerator.isShort() || zeros > int64(a.precision/4) {
		first, denominator := a.bothTimes(x.numerator, x.denominator, y.denominator)
		second := scale
		if y.numerator != one {
			second = a.times(scale, y.numerator)
		}
		return ratio{a.add(first, second), denominator}
	}

	first := bigarith.Term{x.numerator.padded(firstUnit - unit), y.denominator.mantissa}
	second := bigarith.Term{y.numerator.padded(secondUnit - unit), scale.mantissa}
	numerator := a.highPart(unit, first, second)
	denominator := a.productOf(x.denominator, y.denominator)
	a.mul.Compute(numerator.Sum, denominator.Sum)
	return ratio{numerator.value(), denominator.value()}
}

// padded returns the mantissa with so many zero bits after it.
func (x float) padded(zeros int64) *big.Int {
	if zeros == 0 {
		return x.mantissa
	}
	return new(big.Int).Lsh(x.mantissa, uint(zeros))
}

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
	base := exact(a.arena.integer(2).SetInt64(int64(x)))
	return a.finishPower(exact(a.arena.integer(2).SetUint64(lead)), base, e, shift)
}

// power returns x^e, with a relative error below 6e·u, for e·u small.
func (a arithmetic) power(x float, e int) float {
	if e == 0 {
		return one
	}
	x = a.round(x)
	return a.finishPower(x, x, e, bits.Len(uint(e))-1)
}

// finishPower returns x^e, given the power for all but the lowest so many bits of e.
func (a arithmetic) finishPower(power, x float, e, lowBits int) float {
	const spareWords = 16
	exactBits := float64(e) * float64(x.mantissa.BitLen())
	longest := float64(a.precision)
	if length := a.precision / intmul.WordBits; !a.mul.Words().Pays(intmul.Alone, length, 2*length) {
		longest *= 2 // the whole product is written
	}
	room := int(min(exactBits, longest))/bits.UintSize + spareWords

	// The products take turns in two buffers, so each can read the one before.
	var buffers [2]struct {
		room          []big.Word
		product, view *big.Int
	}
	turn := 0
	multiply := func(x, y float) float {
		b := &buffers[turn%2]
		turn++
		if b.room == nil {
			b.room = a.arena.room(room)
			b.product, b.view = a.arena.integer(0), a.arena.integer(0)
		}
		b.product.SetBits(b.room)

		if a.takesWhole(x, y) {
			a.mul.MulInto(b.product, x.mantissa, y.mantissa)
			return a.roundInto(b.view, float{b.product, x.exponent + y.exponent})
		}
		return a.highProduct(b.product, x, y)
	}

	for bit := lowBits - 1; bit >= 0; bit-- {
		power = multiply(power, power)
		if e>>bit&1 != 0 {
			power = multiply(power, x)
		}
	}
	return power
}
