package main

// Arithmetic modulo q = 2^64 - ε, where ε = 2^32 - 1. A value is either reduced,
// with bound 1, or any word, with bound 2.
//
// Modulo q, 2^64 = ε and 2^-32 = -ε. The multiplier of a residue x is two words:
// w = -x·2^32, and w·2^32 in the place of a quotient. Multiply the first by the low
// half of y, and the second by its high half. The sum is y·w modulo q, in 97 bits.
// Write it as (first + second)·2^32 + digit, where the digit has 32 bits. Then
//
//	y·x = -y·w·2^-32 = digit·ε - first - second,
//
// and none of the three terms exceeds q. The words of a multiplier need not be reduced.
type goldilocks struct {
	halvesOps
	f *function
}

// anyWord is the bound of a value that may not be reduced.
const anyWord = 2

func useGoldilocks(f *function, ops halvesOps) {
	f.arithmetic = goldilocks{halvesOps: ops, f: f}
	f.fillsWord = true
}

// epsilon returns ε, which is -q in a word, and the mask of its low half.
func (m goldilocks) epsilon() vec { return m.f.field("minusQ") }

func (m goldilocks) enter(x vec) value    { return m.f.bounded(m.f.reduced(x), 1) }
func (m goldilocks) leave(x value) vec    { return m.shrink(x, 1).vec }
func (m goldilocks) addendBound() float64 { return 1 }

func (m goldilocks) lazyBound(d direction) float64 {
	if d == forward {
		return anyWord
	}
	return m.addendBound()
}

func (m goldilocks) shrink(x value, limit float64) value {
	if x.bound <= limit {
		return x
	}
	const largest = 1<<64 - 1<<32 // q - 1
	reduced := m.addWhereBelow(x.vec, m.f.immediate(largest), x.vec, m.epsilon())
	return within(m.f.bounded(reduced, 1), limit)
}

// add takes a reduced y. A sum that wraps has lost 2^64 = ε. It is then below y,
// so adding ε does not wrap again.
func (m goldilocks) add(x, y value) value {
	y = within(y, 1)
	sum := m.f.addInt(x.vec, y.vec)
	return m.f.bounded(m.addWhereBelow(sum, sum, y.vec, m.epsilon()), anyWord)
}

func (m goldilocks) sub(x, y value) value { return m.subUpToQ(x, within(y, 1).vec) }

// subUpToQ takes any y <= q, so a negative difference plus q lies in [0, q).
func (m goldilocks) subUpToQ(x value, y vec) value {
	difference := m.f.subInt(x.vec, y)
	return m.f.bounded(m.addWhereBelow(difference, x.vec, y, m.f.field("q")), x.bound)
}

// prepare takes any word x = high·2^32 + low, and is always exact:
//
//	-x·2^32 = (q - low·2^32) - high·ε,   -x·2^64 = high - low·ε.
func (m goldilocks) prepare(x vec, _ bool) multiplier {
	f := m.f
	high := f.shiftRight(x, halfBits)
	negated := f.bounded(f.subInt(f.field("q"), f.shiftLanesLeft(x, halfBits)), anyWord)
	w := m.sub(negated, m.timesEpsilon(high))
	shifted := m.sub(m.enter(high), m.timesEpsilon(x))
	return f.heldMultiplier(w.vec, shifted.vec, true)
}

func (m goldilocks) pointwiseBound() float64 { return anyWord }

func (m goldilocks) mulLazy(x, y value) value { return m.mulWords(x.vec, y.vec) }

// timesEpsilon returns ε times the low half of x.
func (m goldilocks) timesEpsilon(x vec) value { return m.enter(m.mulHalves(x, m.epsilon())) }

// mul follows the derivation above. A product of halves is at most ε² = q - 2^32.
func (m goldilocks) mul(y value, w multiplier) value {
	f := m.f
	yHigh := f.highHalf(y.vec)
	part := m.mulHalves(y.vec, w.w.whole())
	low := f.addInt(part, m.mulHalves(yHigh, w.quotient.whole())) // its carry goes to second

	second := m.mulHalves(yHigh, w.quotient.high())
	second = m.addWhereBelow(second, low, part, f.immediate(1<<halfBits))
	first := f.addInt(m.mulHalves(y.vec, w.w.high()), f.shiftRight(low, halfBits))

	product := m.sub(m.timesEpsilon(low), m.enter(first))
	return m.subUpToQ(product, second)
}

// mulWords returns x·y, reduced, for any two words. It is quicker than preparing one of
// them. Write the product as low + middle·2^64 + top·2^96, where the last two have 32
// bits. Modulo q, that is low + middle·ε - top.
func (m goldilocks) mulWords(x, y vec) value {
	f := m.f
	xHigh, yHigh := f.highHalf(x), f.highHalf(y)

	// Neither sum of a product of halves and a half can overflow.
	lowest := m.mulHalves(x, y)
	first := f.addInt(m.mulHalves(xHigh, y), f.shiftRight(lowest, halfBits))
	second := f.addInt(m.mulHalves(x, yHigh), f.and(first, m.epsilon()))
	high := f.addInt(m.mulHalves(xHigh, yHigh), f.shiftRight(first, halfBits))
	high = f.addInt(high, f.shiftRight(second, halfBits))
	low := f.bounded(m.joinHalves(lowest, second), anyWord)

	sum := m.add(low, m.timesEpsilon(high))
	return m.shrink(m.sub(sum, m.enter(f.shiftRight(high, halfBits))), 1)
}

func (m goldilocks) mulAdd(y value, w multiplier, x value) value { return m.add(x, m.mul(y, w)) }

func (m goldilocks) butterfly(x, y value, w multiplier, _ use) (sum, difference value) {
	product := m.mul(y, w)
	return m.add(x, product), m.sub(x, product)
}
