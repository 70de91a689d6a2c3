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

// lowWords returns how many words a product may leave out, if its factors have so many bits
// together. It is at least 2^(length-2). So the words that are kept make at least 2/u, and they
// are short by less than 2. That is one rounding.
func (a arithmetic) lowWords(length int) int {
	return max(0, length-3-a.precision) / intmul.WordBits
}

// highPart asks for a sum of products of mantissas, whose unit is 2^exponent, to the precision.
func (a arithmetic) highPart(exponent int64, terms ...bigarith.Term) pending {
	longest := 0
	for _, term := range terms {
		longest = max(longest, bitLen(term[0])+bitLen(term[1]))
	}
	result := a.arena.integer(longest/intmul.WordBits + 2 + intmul.CarryWords)
	return pending{bigarith.Sum{Terms: terms, Lo: a.lowWords(longest), Result: result}, exponent}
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
func (x float) isShort() bool { return words.Len(x.mantissa) < intmul.SharedFactorWords }

// A bare float is the words of one, with no leading zero. It spares a chain of short
// products the work on their big.Ints.
type bare struct {
	words    []uint64
	exponent int64
}

func (x float) bare() bare { return bare{words.Of(x.mantissa), x.exponent} }

// float returns x, with z as its mantissa.
func (x bare) float(z *big.Int) float { return float{words.Set(z, x.words), x.exponent} }

func (x bare) bitLen() int {
	if len(x.words) == 0 {
		return 0
	}
	return (len(x.words)-1)*intmul.WordBits + bits.Len64(x.words[len(x.words)-1])
}

// rounded is round for a bare float.
func (x bare) rounded(precision int) bare {
	dropped := max(0, x.bitLen()-precision-1) / intmul.WordBits
	return bare{x.words[dropped:], x.exponent + int64(dropped)*intmul.WordBits}
}

// product returns x·y, in the given room if that is enough. Both have been rounded.
func (a *arithmetic) product(room []uint64, x, y bare) bare {
	a.mul.Team.Poll()
	lo := a.lowWords(x.bitLen() + y.bitLen())
	high := a.mul.Words().High(room, x.words, y.words, lo)
	return bare{words.Trim(high), x.exponent + y.exponent + int64(lo)*intmul.WordBits}
}

// times returns x·y.
func (a arithmetic) times(x, y float) float {
	first := x.bare().rounded(a.precision)
	second := first // the multiplier knows a square by its equal memory
	if x != y {
		second = y.bare().rounded(a.precision)
	}
	room := a.arena.spare(len(first.words) + len(second.words) + intmul.CarryWords)
	return a.product(room, first, second).float(a.arena.integer(0))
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

	first := bigarith.Term{a.padded(x.numerator, firstUnit-unit), y.denominator.mantissa}
	second := bigarith.Term{a.padded(y.numerator, secondUnit-unit), scale.mantissa}
	numerator := a.highPart(unit, first, second)
	denominator := a.productOf(x.denominator, y.denominator)
	a.mul.Compute(numerator.Sum, denominator.Sum)
	return ratio{numerator.value(), denominator.value()}
}

// padded returns the mantissa of x with so many zero bits after it.
func (a arithmetic) padded(x float, zeros int64) *big.Int { return a.inUnit(nil, x, x.exponent-zeros) }
