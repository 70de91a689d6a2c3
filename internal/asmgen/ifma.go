package main

import "fmt"

// Arithmetic on AVX-512 IFMA, after Shoup and Harvey (arXiv 1205.2926).
//
// Values are unsigned and below 4q < 2^52, the width of an operand of IFMA. A multiplier
// w has the quotient w' = w·2^52/q - e, where 0 <= e < 1 if it is exact and
// 0 <= e < 5/4 if not. With k = floor(y·w'/2^52) and y < B·q,
//
//	0 <= y·w - k·q < q·(1 + e·y/2^52) < q·(1 + e·B/4),
//
// so the low 52 bits of the two products determine the difference.
type ifma struct {
	avx512
	unsigned
	f *function
}

const (
	limbBits  = 52 // the width of an operand
	ifmaBound = 4  // bounds every value, so that it fits an operand
)

func newIFMA(f *function) {
	ops := newAVX512(f, 1)
	sums := unsigned{f: f, lower: ops.lower, most: ifmaBound}
	f.arithmetic = ifma{avx512: ops, unsigned: sums, f: f}
}

// addLow and addHigh add to sum the low or the high 52 bits of x·y.
func (m ifma) addLow(sum, x, y vec) vec  { return m.accumulate("VPMADD52LUQ", sum, x, y) }
func (m ifma) addHigh(sum, x, y vec) vec { return m.accumulate("VPMADD52HUQ", sum, x, y) }

func (m ifma) low52(x vec) vec { return m.f.lowBits(x, limbBits) }

func (m ifma) prepare(w vec, exact bool) multiplier {
	w = m.f.reduced(w)
	// w' = floor(w·floor(2^104/q)/2^52), so e < 1 + w/2^52.
	quotient := m.addLow(m.zero(), w, m.f.field("reciprocalHigh"))
	quotient = m.addHigh(quotient, w, m.f.field("reciprocalLow"))
	if exact {
		// Add 1 unless the remainder e·q is below q.
		remainder := m.addLow(m.zero(), quotient, m.f.field("minusQ"))
		remainder = m.low52(remainder)
		excess := m.subInt(remainder, m.f.field("q"))
		below := m.shiftRight(excess, 63) // its sign
		quotient = m.addInt(quotient, m.f.immediate(1))
		quotient = m.subInt(quotient, below)
	}
	return m.f.heldMultiplier(w, quotient, exact)
}

func (m ifma) mul(y value, w multiplier) value { return m.mulAdd(y, w, m.f.bounded(m.zero(), 0)) }

// mulAdd follows the derivation above, and uses its letters.
func (m ifma) mulAdd(y value, w multiplier, x value) value {
	e := 1.25
	if w.exact {
		e = 1
	}
	y = within(y, ifmaBound)
	k := m.addHigh(m.zero(), y.vec, w.quotient.whole())
	sum := m.addLow(x.vec, y.vec, w.w.whole())
	sum = m.addLow(sum, k, m.f.field("minusQ"))
	sum = m.low52(sum)
	return within(m.f.bounded(sum, x.bound+1+e*y.bound/4), ifmaBound)
}

func (m ifma) mulLazy(x, y value) value { return m.dot([]value{x}, []value{y}) }

// dot returns a sum of up to four products, with one reduction for them all.
//
// Write the sum as H·2^52 + L, and floor(2^104/q) as R·2^52 + R'. Each product adds under 4q
// to H, which may be reduced modulo q. Once H < 2^52, Barrett's quotient
//
//	k = H·R + floor(H·R'/2^52) + floor(L·R/2^52)
//
// is short by under 2 for each floor. So the remainder is below 4q, and L - k·q determines it.
func (m ifma) dot(xs, ys []value) value {
	low, high := m.zero(), m.f.bounded(m.zero(), 0)
	for i := range xs {
		x, y := within(xs[i], ifmaBound), within(ys[i], ifmaBound)
		low = m.addLow(low, x.vec, y.vec)
		high = m.f.bounded(m.addHigh(high.vec, x.vec, y.vec), high.bound+ifmaBound)
	}
	if len(xs) > 1 { // the multiplier ignores the bits of low that move
		high.vec = m.addInt(high.vec, m.shiftRight(low, limbBits))
	}
	high = m.fitMultiplier(high)
	high = within(high, ifmaBound)

	k := m.addLow(m.zero(), high.vec, m.f.field("reciprocalHigh"))
	k = m.addHigh(k, high.vec, m.f.field("reciprocalLow"))
	k = m.addHigh(k, low, m.f.field("reciprocalHigh"))
	remainder := m.addLow(low, k, m.f.field("minusQ"))
	return m.f.bounded(m.low52(remainder), ifmaBound)
}

// fitMultiplier takes x from below 16q to below 4q.
func (m ifma) fitMultiplier(x value) value {
	for _, doublings := range []int{3, 2} {
		if bound := float64(int(1) << doublings); x.bound > bound {
			multiple := func() vec { return m.shiftLanesLeft(m.f.field("q"), doublings) }
			step := m.f.once(fmt.Sprint(bound, "q"), multiple)
			x = m.f.bounded(m.unsigned.lower(within(x, 2*bound).vec, step), bound)
		}
	}
	return x
}

func (m ifma) butterfly(x, y value, w multiplier, _ use) (sum, difference value) {
	x = m.shrink(x, 2)

	// x - w·y + 2q = (2x + 2q) - (x + w·y), and the multiplier adds x for free.
	mirror := m.addInt(x.vec, m.f.field("twoQ"))
	mirror = m.addInt(mirror, x.vec)
	sum = m.mulAdd(y, w, x)

	// The difference is not negative as long as the product is below 2q.
	product := value{bound: sum.bound - x.bound}
	within(product, 2)
	difference = m.f.bounded(m.subInt(mirror, sum.vec), x.bound+2)
	return sum, within(difference, ifmaBound)
}
