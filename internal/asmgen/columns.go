package main

import (
	"fmt"
	"math"
	"slices"
)

// limbOps multiplies limbs exactly, and sums the two halves of the products.
type limbOps interface {
	// limbVectors is how many vectors of sums are worth keeping in registers, beside
	// operands that have yet to be entered.
	limbVectors() int
	enterLimb(x vec) vec
	leaveLimb(x vec) vec // undoes enterLimb
	// enterLowLimb is enterLimb on the low bits of any word, for an operand of one product.
	enterLowLimb(x, mask vec) vec
	// addLimbs returns the sum of two that have been entered, which must fit a limb.
	addLimbs(x, y vec) vec
	// addProduct adds the halves of x·y, and the biases of limb.Biases,
	// to two sums that are carried round a loop.
	addProduct(low, high, x, y vec)
	// lowHalf returns what addProduct adds to low.
	lowHalf(x, y vec) vec
	// emptySums returns sums from which the biases, which are parameters, have been taken.
	emptySums() (low, high vec)
}

// integerOps has the vector instructions that only sums of limbs need.
type integerOps interface {
	addInPlace(sum, x vec)
	subInPlace(sum, x vec)
}

func (m x86) addInPlace(sum, x vec) { m.inPlace("VPADDQ", sum, x) }
func (m x86) subInPlace(sum, x vec) { m.inPlace("VPSUBQ", sum, x) }

func (m x86) inPlace(name string, sum, x vec) {
	m.f.effect(func(u []int) string { return m.line(name, u[0], u[0], u[1]) }, sum, x)
}

func (m neon) addInPlace(sum, x vec) { m.inPlace("VADD", sum, x) }
func (m neon) subInPlace(sum, x vec) { m.inPlace("VSUB", sum, x) }

func (m neon) inPlace(name string, sum, x vec) {
	m.f.effect(func(u []int) string { return fmt.Sprintf("%s V%d.D2, V%d.D2, V%[3]d.D2", name, u[1], u[0]) }, sum, x)
}

// IFMA has the halves of a product as instructions. Each takes four cycles, so
// eight sums keep two multipliers busy.

func (ifma) limbVectors() int                 { return 4 }
func (ifma) enterLimb(x vec) vec              { return x }
func (ifma) leaveLimb(x vec) vec              { return x }
func (ifma) enterLowLimb(x, _ vec) vec        { return x }
func (m ifma) addProduct(low, high, x, y vec) { m.addWide(low, high, x, y) }
func (m ifma) emptySums() (low, high vec)     { return m.zero(), m.zero() }

func (m ifma) lowHalf(x, y vec) vec { return m.accumulate("VPMADD52LUQ", m.zero(), x, y) }

// From 2^104 to 2^105, doubles are spaced by 2^52, and below 2^104 by 2^51. So
//
//	h = fl(2^104 + x·y) = 2^104 + hi·2^52,   where lo = x·y - hi·2^52 has |lo| <= 2^51,
//	d = h - (2^104 - 3·2^51) = (2·hi + 3)·2^51,
//	l = d - x·y = 3·2^51 - lo.
//
// The last two are exact, since hi <= 2^52 - 2. Read as integers, the bits of h and l are
// hi and -lo plus constants. (Emmart, Zheng and Weems, ARITH 2018, split products by two
// fused products, which they round towards zero.)

func (m float) limbVectors() int { return m.f.registers / 8 }

func (m float) enterLimb(x vec) vec {
	offset := m.f.immediate(math.Float64bits(1 << limbBits))
	return m.subFloat(m.f.or(x, offset), offset)
}

func (m float) leaveLimb(x vec) vec {
	offset := m.f.immediate(math.Float64bits(1 << limbBits))
	return m.f.subInt(m.addFloat(x, offset), offset)
}

func (m float) enterLowLimb(x, mask vec) vec { return m.enterLimb(m.f.and(x, mask)) }

// halves returns h and l.
func (m float) halves(x, y vec) (h, l vec) {
	h = m.fusedAdd(m.f.immediate(math.Float64bits(0x1p104)), x, y)
	d := m.subFloat(h, m.f.immediate(math.Float64bits(0x1p104-3*0x1p51)))
	return h, m.fusedSub(d, x, y)
}

func (m float) addProduct(low, high, x, y vec) {
	integers := m.f.vectorOps.(integerOps)
	h, l := m.halves(x, y)
	integers.addInPlace(high, h)
	integers.subInPlace(low, l)
}

func (m float) lowHalf(x, y vec) vec {
	_, l := m.halves(x, y)
	return m.f.subInt(m.f.splat("$0"), l)
}

func (m float) emptySums() (low, high vec) {
	negative := func(name string) vec {
		bias := m.f.once(name, func() vec { return m.f.splat(m.f.param(name)) })
		return m.f.subInt(m.f.immediate(0), bias)
	}
	return negative("lowBias"), negative("highBias")
}

func columnRoutines() []routine {
	const params = "limb *uint64, carry *uint64, addend *uint64, x *uint64, y *uint64, " +
		"stride int, terms int, n int, lowBias uint64, highBias uint64"
	onColumn := func(name, more string, perLane bool) routine {
		return routine{name: name, params: params + more, body: func(f *function) { column(f, perLane) }, forms: narrowForm, takes: itsVersion}
	}
	return []routine{
		onColumn("weightedColumnAsm", "", false),
		onColumn("weightedRunsAsm", ", runs int, gap int", false),
		onColumn("productColumnAsm", "", true),
	}
}

// column is the loop of limb.Columns. In each of n lanes, it cuts
//
//	carry + addend + the sum over i < terms of x[i·stride]·y_i
//
// into a limb and a new carry. If perLane, y_i is y[i·stride] in that lane, and
// otherwise it is y[i] for all lanes. If the routine takes runs, that sum is repeated
// so many times, each with the next y, and a gap after the last x.
func column(f *function, perLane bool) {
	vectors := f.arithmetic.(limbOps).limbVectors()
	limb, carry, addend := f.arg("limb"), f.arg("carry"), f.arg("addend")
	c := newColumnLoop(f)
	step := vectors * f.lanes
	at := func(base gpr, v int) addr { return wordAt(base, v*f.lanes) }

	f.loop(f.arg("n"), step, func() {
		given := func(v int) vec { return f.addInt(f.loadVector(at(carry, v)), f.loadVector(at(addend, v))) }
		limbs, carries := c.sum(vectors, perLane, given)
		for v := range vectors {
			f.store(at(limb, v), limbs[v]())
			f.store(at(carry, v), carries[v]())
		}
		f.advance(step, limb, carry, addend, c.x)
		if perLane {
			f.advance(step, c.y)
		}
	})
}

// A columnLoop holds the registers of the loop over the terms of a column.
type columnLoop struct {
	f                   *function
	x, y, stride        gpr // the parameters of these names
	xTerm, yTerm, terms gpr
	enter               func(x vec) vec // makes an operand of a limb in memory
}

func newColumnLoop(f *function) columnLoop {
	return columnLoop{
		f: f,
		x: f.arg("x"), y: f.arg("y"), stride: f.byteCount("stride"),
		xTerm: f.newGPR(), yTerm: f.newGPR(), terms: f.newGPR(),
		enter: func(x vec) vec { return f.arithmetic.(limbOps).enterLimb(x) },
	}
}

// eachTerm emits the loop over the terms, and any round it over the runs.
func (c columnLoop) eachTerm(body func()) {
	f := c.f
	run := func() {
		f.text(f.loadWord(c.terms, f.param("terms")))
		f.loop(c.terms, 1, body)
	}
	if !slices.Contains(f.params, "runs") {
		run()
		return
	}
	gap := f.arg("gap")
	f.loop(f.arg("runs"), 1, func() {
		run()
		f.text(f.addShifted(c.xTerm, c.xTerm, gap, wordShift))
	})
}

// start sets the pointers to the first term.
func (c columnLoop) start() {
	f := c.f
	f.text(f.loadWord(c.xTerm, string(c.x)))
	f.text(f.loadWord(c.yTerm, string(c.y)))
}

// A deferred is a vector whose instructions are emitted where it is needed, which
// spares registers.
type deferred = func() vec

// sum adds the terms of a column to each of so many given vectors, and cuts the
// results into limbs and carries.
func (c columnLoop) sum(vectors int, perLane bool, given func(v int) vec) (limbs, carries []deferred) {
	f := c.f
	m := f.arithmetic.(limbOps)
	var low, high []vec
	for v := range vectors {
		low = append(low, f.subInt(given(v), f.splat(f.param("lowBias"))))
		high = append(high, f.subInt(f.splat("$0"), f.splat(f.param("highBias"))))
	}

	c.start()
	c.eachTerm(func() {
		var by vec
		if !perLane {
			by = c.enter(f.broadcast(addr{base: c.yTerm}))
		}
		for v := range vectors {
			if perLane {
				by = c.enter(f.loadVector(wordAt(c.yTerm, v*f.lanes)))
			}
			m.addProduct(low[v], high[v], c.enter(f.loadVector(wordAt(c.xTerm, v*f.lanes))), by)
		}
		f.text(f.addShifted(c.xTerm, c.xTerm, c.stride, 0))
		if perLane {
			f.text(f.addShifted(c.yTerm, c.yTerm, c.stride, 0))
		} else {
			f.advance(1, c.yTerm)
		}
	})

	for v := range vectors {
		limbs = append(limbs, func() vec { return f.lowBits(low[v], limbBits) })
		carries = append(carries, func() vec { return f.addInt(high[v], f.shiftRight(low[v], limbBits)) })
	}
	return limbs, carries
}

// columnDigits cuts limb + carry·2^52, where the carry is any word, into three digits
// of weights 1, 2^49 and 2^98.
func columnDigits(f *function, limb, carry vec) (low, middle, top vec) {
	const digitBits = 49
	const spill = limbBits - digitBits // the bits of the limb in the middle digit
	low = f.lowBits(limb, digitBits)
	middle = f.or(f.shiftRight(limb, digitBits), f.shiftLanesLeft(carry, spill))
	middle = f.lowBits(middle, digitBits)
	top = f.shiftRight(carry, digitBits-spill)
	return low, middle, top
}

// reduceLimbs takes a limb, low, and a carry, high, modulo q > 2^49, given c = 2^98.
func reduceLimbs(f *function, in inputs, c multiplier) vec {
	low, middle, top := columnDigits(f, in("low"), in("high"))
	sum := f.mulAdd(f.enter(middle), f.fieldMultiplier("twoTo49"), f.enter(low))
	return f.leave(f.mulAdd(f.enter(top), c, sum))
}

// fieldMultiplier returns a field of the modulus as a multiplier, prepared on entry.
func (f *function) fieldMultiplier(name string) multiplier {
	x := f.field(name)
	var prepared multiplier
	w := f.once(name+" multiplier", func() vec {
		prepared = f.prepare(x, false)
		return prepared.w.whole()
	})
	quotient := f.once(name+" quotient", func() vec { return prepared.quotient.whole() })
	return f.heldMultiplier(w, quotient, false)
}
