package main

import "math"

// floatOps has the double-precision instructions of AVX2+FMA or NEON.
type floatOps interface {
	addFloat(x, y vec) vec
	subFloat(x, y vec) vec
	mulFloat(x, y vec) vec
	fusedAdd(z, x, y vec) vec // z + x·y, rounded once
	fusedSub(z, x, y vec) vec // z - x·y, rounded once
}

// Arithmetic on signed integers held in doubles, after van der Hoeven, Lecerf
// and Quintin (arXiv 1407.3383).
//
// A multiplier has |w| <= c·q, where c = 1/2 if it is exact and at most 1 if not, and the
// quotient w' = fl(w·fl(1/q)), of relative error 2^-52. Let |y| < B·q with
// B·c <= 2. Then |y·w'| < 2^51, so adding 3·2^51 rounds y·w' to an integer k, and
//
//	|y·w - k·q| <= q·(1/2 + |y|·c/2^52) < q·(1/2 + B·c/4).
//
// With h = fl(y·w), both h - y·w and h - k·q are integers below 2^53, which a
// fused multiply-add gives exactly. So is their difference.
type float struct {
	floatOps
	f *function
}

const (
	// floatSumBound bounds a sum: 8q < 2^53, below which sums are exact.
	floatSumBound = 8
	// floatRoundBound bounds what roundProduct takes: 2q < 2^51.
	floatRoundBound = 2
	// floatReducedBound bounds the result of reduce: 1/2 and the error in x/q.
	floatReducedBound = 0.501
	// floatPointwiseBound bounds a lazy value. Its square is below 2, as mulLazy needs.
	floatPointwiseBound = 1.4

	// A butterfly reduces the operand that it does not multiply if that is past a
	// limit, which depends on what is next done to the results. These limits leave
	// one reduction to every four butterflies.
	limitBeforeSum     = 1.35
	limitBeforeProduct = 3
)

// rounder returns 3·2^51, near which doubles are spaced by 1.
func (m float) rounder() vec { return m.f.immediate(math.Float64bits(3 << 51)) }

// roundProduct returns the integer nearest to x·y, for |x·y| < 2^51.
func (m float) roundProduct(x, y vec) vec {
	shifted := m.fusedAdd(m.rounder(), x, y)
	return m.subFloat(shifted, m.rounder())
}

// enter writes x into the low bits of the rounder, which makes the double rounder + x.
func (m float) enter(x vec) value {
	shifted := m.f.or(m.f.reduced(x), m.rounder())
	return m.f.bounded(m.subFloat(shifted, m.rounder()), 1)
}

// leave reads x back: as integers, the doubles rounder + x and rounder differ by x.
func (m float) leave(x value) vec {
	x = m.shrink(x, 1)
	shifted := m.addFloat(m.f.reduced(x.vec), m.rounder())
	signed := m.f.subInt(shifted, m.rounder())
	return m.f.liftNegative(signed)
}

func (m float) addendBound() float64 { return 2 }

func (m float) pointwiseBound() float64 { return floatPointwiseBound }

func (m float) lazyBound(d direction) float64 {
	if d == forward {
		return 2.25
	}
	return 1
}

// reduce returns x - round(x/q)·q. The error in x/q is below 8·2^-53.
func (m float) reduce(x value) value {
	x = within(x, floatSumBound)
	k := m.roundProduct(x.vec, m.f.field("floatInverse"))
	remainder := m.fusedSub(x.vec, k, m.f.field("floatQ"))
	return m.f.bounded(remainder, floatReducedBound)
}

func (m float) shrink(x value, limit float64) value {
	if x.bound > limit {
		return within(m.reduce(x), limit)
	}
	return x
}

func (m float) add(x, y value) value {
	sum := m.addFloat(x.vec, y.vec)
	return within(m.f.bounded(sum, x.bound+y.bound), floatSumBound)
}

func (m float) sub(x, y value) value {
	difference := m.subFloat(x.vec, y.vec)
	return within(m.f.bounded(difference, x.bound+y.bound), floatSumBound)
}

func (m float) prepare(x vec, exact bool) multiplier {
	w := m.enter(x)
	if exact {
		// x/q is 1/2 or else 2^-51 away from it, so this gives |w| <= q/2.
		w = m.reduce(w)
	}
	quotient := m.mulFloat(w.vec, m.f.field("floatInverse"))
	return m.f.heldMultiplier(w.vec, quotient, exact)
}

// mulLazy multiplies two values of which neither has a quotient. It takes k from h, with
// the same relative error as in mul.
func (m float) mulLazy(x, y value) value {
	both := within(value{bound: x.bound * y.bound}, floatRoundBound)
	h := m.mulFloat(x.vec, y.vec)
	k := m.roundProduct(h, m.f.field("floatInverse"))
	return m.f.bounded(m.lessMultiple(x.vec, y.vec, h, k), 0.5+both.bound/4)
}

// lessMultiple returns x·y - k·q, given h = fl(x·y).
func (m float) lessMultiple(x, y, h, k vec) vec {
	excess := m.fusedSub(h, x, y)                      // h - x·y
	remainder := m.fusedSub(h, k, m.f.field("floatQ")) // h - k·q
	return m.subFloat(remainder, excess)
}

// mul follows the derivation above, and uses its letters.
func (m float) mul(y value, w multiplier) value {
	c := 1.0
	if w.exact {
		c = 0.5
	}
	y = m.shrink(y, floatRoundBound/c)
	within(value{bound: y.bound * c}, floatRoundBound)
	k := m.roundProduct(y.vec, w.quotient.whole())
	whole := w.w.whole()
	h := m.mulFloat(y.vec, whole)
	return m.f.bounded(m.lessMultiple(y.vec, whole, h, k), 0.5+y.bound*c/4)
}

func (m float) mulAdd(y value, w multiplier, x value) value { return m.add(m.mul(y, w), x) }

func (m float) butterfly(x, y value, w multiplier, next use) (sum, difference value) {
	limit := limitBeforeSum
	switch next {
	case multiplied:
		limit = limitBeforeProduct
	case paired:
		limit = floatReducedBound
	}
	product := m.mul(y, w)
	x = m.shrink(x, limit)
	return m.add(x, product), m.sub(x, product)
}
