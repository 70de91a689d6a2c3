package main

import "math"

// Arithmetic on whole lanes, after Shoup and Harvey (arXiv 1205.2926), for the wide
// and the packed form. A lane holds numbers below β = 2^64 or 2^32, and most·q <= β.
//
// A multiplier w has the quotient w' = w·β/q - e. The high product k = y·w'/β - d has
// 0 <= d < deficit. So for y < B·q,
//
//	0 <= y·w - k·q = q·(d + e·y/β) < q·(deficit + e·B/most),
//
// and the low products determine the difference if that is at most most·q.
//
//	form             β      most   deficit
//	wide             2^64   4      3
//	wide, 61 bits    2^64   5      3
//	packed, 31 bits  2^32   2      1
//	packed, 30 bits  2^32   4      1
//
// In every row, deficit <= most - 1, so it is enough that e·B <= most.
type shoup struct {
	unsigned
	lowProduct  func(x, y operand) vec
	highProduct func(x, y operand) vec
	deficit     float64
}

// productOps multiplies lanes.
type productOps interface {
	lower(x, step vec) vec       // as in unsigned
	lowProduct(x, y operand) vec // x·y mod β
}

// halvesOps also multiplies the low halves of words.
type halvesOps interface {
	productOps
	mulHalves(x, y vec) vec
	// addWhereBelow returns z + c in the words where x < y, and else z.
	addWhereBelow(z, x, y, c vec) vec
	// joinHalves returns the words made of the low halves of low and of high.
	joinHalves(low, high vec) vec
}

// packedOps also has the high product of 32-bit lanes.
type packedOps interface {
	productOps
	packedHighProduct(x, y operand) vec // floor(x·y/2^32)
}

// usePacked sets up f for moduli of up to so many bits.
func usePacked(f *function, ops packedOps, bits int) {
	f.arithmetic = shoup{
		unsigned:    unsigned{f: f, lower: ops.lower, most: math.Ldexp(1, halfBits-bits)},
		lowProduct:  ops.lowProduct,
		highProduct: ops.packedHighProduct,
		deficit:     1,
	}
}

func useWide(f *function, ops halvesOps) {
	// Of the four products of halves, this drops the lowest and rounds down the
	// middle two. Each of the three loses less than 1.
	highProduct := func(x, y operand) vec {
		yHigh := y.high()
		sum := ops.mulHalves(x.high(), yHigh)
		sum = f.addInt(sum, f.shiftRight(ops.mulHalves(x.whole(), yHigh), halfBits))
		return f.addInt(sum, f.shiftRight(ops.mulHalves(x.high(), y.whole()), halfBits))
	}
	f.arithmetic = shoup{
		unsigned:    unsigned{f: f, lower: ops.lower, most: 4},
		lowProduct:  ops.lowProduct,
		highProduct: highProduct,
		deficit:     3,
	}
}

// assume61Bits tells the wide arithmetic of f that q < 2^61.
func assume61Bits(f *function) {
	m := f.arithmetic.(shoup)
	m.most = 5
	f.arithmetic = m
}

// excess bounds e. An inexact quotient is the high product of w and floor(β²/q),
// and the rounding of that number costs w/β.
func (m shoup) excess(exact bool) float64 {
	if exact {
		return 1
	}
	return m.deficit + 1/m.most
}

func (m shoup) prepare(x vec, exact bool) multiplier {
	f := m.f
	w := f.operandOf(f.reduced(x))
	quotient := m.lowProduct(w, f.fieldOperand("reciprocalHigh"))
	quotient = f.addInt(quotient, m.highProduct(w, f.fieldOperand("reciprocalLow")))
	if exact {
		quotient = m.correct(quotient)
	}
	return multiplier{w: w, quotient: f.operandOf(quotient), exact: exact}
}

// correct adds floor(e) to an inexact quotient, a bit at a time.
func (m shoup) correct(quotient vec) vec {
	f := m.f
	// w·β - w'·q = e·q, and w·β is 0 in a lane.
	product := m.lowProduct(f.operandOf(quotient), f.fieldOperand("q"))
	remainder := within(f.bounded(f.subInt(f.splat("$0"), product), m.excess(false)), m.most)
	for remainder.bound > 1 {
		step := m.multiple(remainder.bound / 2)
		below := f.shiftRight(f.subInt(remainder.vec, step.vec), f.laneBits()-1) // the sign
		reached := f.subInt(f.splat("$1"), below)
		for range int(step.bound) {
			quotient = f.addInt(quotient, reached)
		}
		remainder = m.shrink(remainder, step.bound)
	}
	return quotient
}

// mul returns a product within addendBound.
func (m shoup) mul(y value, w multiplier) value { return m.shrink(m.lazyMul(y, w), m.addendBound()) }

// lazyMul follows the derivation above, and uses its letters.
func (m shoup) lazyMul(y value, w multiplier) value {
	f := m.f
	e := m.excess(w.exact)
	y = m.shrink(y, m.most/e)
	multiplicand := f.operandOf(y.vec)
	k := m.highProduct(multiplicand, w.quotient)
	product := m.lowProduct(multiplicand, w.w)
	product = f.subInt(product, m.lowProduct(f.operandOf(k), f.fieldOperand("q")))
	return within(f.bounded(product, m.deficit+e*y.bound/m.most), m.most)
}

func (m shoup) mulAdd(y value, w multiplier, x value) value {
	product := m.shrink(m.lazyMul(y, w), m.most-x.bound)
	return m.add(product, x)
}

func (m shoup) butterfly(x, y value, w multiplier, _ use) (sum, difference value) {
	product := m.mul(y, w)
	x = m.shrink(x, m.addendBound())
	return m.add(x, product), m.sub(x, product)
}
