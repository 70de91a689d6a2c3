package main

import "fmt"

func carryRoutines() []routine {
	return []routine{{
		name:       "carryAsm",
		params:     "dst *uint64, v0 *uint64, v1 *uint64, v2 *uint64, radix *uint64, state *uint64, n int",
		body:       carry,
		forms:      narrowForm,
		processors: ifmaOnly,
		takes:      nothing,
	}, {
		name:       "carryScalarAsm",
		params:     "dst *uint64, v0 *uint64, v1 *uint64, v2 *uint64, radix *uint64, over *uint64, n int",
		body:       carryScalar,
		forms:      narrowForm,
		processors: anyProcessor,
		takes:      nothing,
	}}
}

// carryScalar is limb.carry3, whose values and carries the compiler does not keep in registers.
// The radix is q0 and q1. It updates the two words of over.
func carryScalar(f *function) {
	if _, ok := f.words.(a64); ok {
		carryOnARM64(f)
	} else {
		carryOnX86(f)
	}
}

func carryOnARM64(f *function) {
	dst, radix, over := f.arg("dst"), f.arg("radix"), f.arg("over")
	digits := [...]gpr{f.arg("v0"), f.arg("v1"), f.arg("v2")}
	newPair := func() (gpr, gpr) { return f.newGPR(), f.newGPR() }
	q0, q1 := newPair()
	over0, over1 := newPair()
	t0, t1 := newPair()
	c0, c1 := newPair()
	c2, middle := newPair()
	v := [...]gpr{f.newGPR(), f.newGPR(), f.newGPR()}
	multiply := func(low, high, x, y gpr) { f.textf("MUL %s, %s, %s\nUMULH %[1]s, %[2]s, %[4]s", x, y, low, high) }

	f.textf("LDP (%s), (%s, %s)", radix, q0, q1)
	f.textf("LDP (%s), (%s, %s)", over, over0, over1)
	f.loop(f.arg("n"), 1, func() {
		for i, digit := range digits {
			f.textf("MOVD.P 8(%s), %s", digit, v[i])
		}

		// t = v1 + q1·v2
		multiply(t0, t1, q1, v[2])
		f.textf("ADDS %s, %s\nADC ZR, %s", v[1], t0, t1)

		// c = v0 + q0·t
		multiply(c0, c1, q0, t0)
		multiply(middle, c2, q0, t1)
		f.textf("ADDS %s, %s\nADCS %s, %s\nADC ZR, %s", v[0], c0, middle, c1, c2)

		// word + over·2^64 = c + over
		f.textf("ADDS %s, %s\nADCS %s, %s, %[1]s\nADC ZR, %[5]s, %[3]s", over0, c0, over1, c1, c2)
		f.textf("MOVD.P %s, 8(%s)", c0, dst)
	})
	f.textf("STP (%s, %s), (%s)", over0, over1, over)
}

// carryOnX86 takes MULQ, which writes AX and DX, and needs no extension.
func carryOnX86(f *function) {
	dst := f.arg("dst")
	v0, v1, v2 := f.arg("v0"), f.arg("v1"), f.arg("v2")
	radix := f.arg("radix")
	over := f.arg("over")
	over0, over1 := f.newGPR(), f.newGPR()
	t1, c0 := f.newGPR(), f.newGPR()
	emit := func(format string, registers ...any) { f.text(fmt.Sprintf(format, registers...)) }

	emit("MOVQ 0(%s), %s", over, over0)
	emit("MOVQ 8(%s), %s", over, over1)
	f.loop(f.arg("n"), 1, func() {
		// t = v1 + q1·v2, in AX and t1
		emit("MOVQ (%s), AX", v2)
		emit("MULQ 8(%s)", radix)
		emit("ADDQ (%s), AX", v1)
		emit("ADCQ $0, DX")
		emit("MOVQ DX, %s", t1)

		// c = v0 + q0·t, in c0, AX and DX
		emit("MULQ (%s)", radix)
		emit("ADDQ (%s), AX", v0)
		emit("MOVQ AX, %s", c0)
		emit("ADCQ $0, DX")
		emit("MOVQ %s, AX", t1)
		emit("MOVQ DX, %s", t1)
		emit("MULQ (%s)", radix)
		emit("ADDQ %s, AX", t1)
		emit("ADCQ $0, DX")

		// word + over·2^64 = c + over
		emit("ADDQ %s, %s", over0, c0)
		emit("ADCQ %s, AX", over1)
		emit("ADCQ $0, DX")
		emit("MOVQ %s, (%s)", c0, dst)
		emit("MOVQ AX, %s", over0)
		emit("MOVQ DX, %s", over1)
		f.advance(1, dst, v0, v1, v2)
	})
	emit("MOVQ %s, 0(%s)", over0, over)
	emit("MOVQ %s, 8(%s)", over1, over)
}

// carry is the loop of limb.Carry. It spreads each coefficient
// v0 + v1·q0 + v2·q0·q1 over three words, and adds to word i of the result
// word 0 of coefficient i, word 1 of coefficient i-1, and word 2 of i-2.
//
// The radix is q0, and q0·q1 in two 52-bit limbs. The state holds the last
// vectors of word 1 and word 2, and on return also of what is yet to be added.
func carry(f *function) {
	m := f.arithmetic.(ifma)
	dst := f.arg("dst")
	v0, v1, v2 := f.arg("v0"), f.arg("v1"), f.arg("v2")
	radix := f.arg("radix")
	state := f.arg("state")
	ripple := f.newGPR() // the carry from one vector to the next
	ones := f.newGPR()   // scratch for rippleMask

	q0 := f.broadcast(wordAt(radix, 0))
	low := f.broadcast(wordAt(radix, 1))
	high := f.broadcast(wordAt(radix, 2))
	lastMiddle := f.loadVector(wordAt(state, 0))
	lastTop := f.loadVector(wordAt(state, avx512Lanes))
	lastPending := m.zero()

	f.text(f.loadWord(ripple, "$0"))
	f.loop(f.arg("n"), avx512Lanes, func() {
		// The three limbs of each coefficient. The first two keep their carries,
		// which are also added to the next.
		x1 := f.loadVector(wordAt(v1, 0))
		x2 := f.loadVector(wordAt(v2, 0))
		l0 := f.loadVector(wordAt(v0, 0))
		l0 = m.addLow(l0, x1, q0)
		l0 = m.addLow(l0, x2, low)
		l1 := m.addHigh(m.zero(), x1, q0)
		l1 = m.addHigh(l1, x2, low)
		l1 = m.addLow(l1, x2, high)
		l1 = f.addInt(l1, f.shiftRight(l0, limbBits))
		l2 := m.addHigh(f.shiftRight(l1, limbBits), x2, high)

		// Its words 0 and 1. The limbs start at bits 0, 52 and 104.
		bottom := f.or(m.low52(l0), m.shiftLanesLeft(l1, limbBits))
		middle := f.shiftRight(m.low52(l1), 64-limbBits)
		middle = f.or(middle, m.shiftLanesLeft(l2, 2*limbBits-64))

		sum := f.addInt(bottom, m.previous(middle, lastMiddle))
		m.compare(compareLess, sum, bottom, "K1")

		// Word 2 is small. It moves up one lane, takes the carry of that sum, and
		// moves up another.
		top := f.shiftRight(l2, 128-2*limbBits)
		pending := m.previous(top, lastTop)
		pending = m.incrementWhereK1(pending)
		pending = m.previous(pending, lastPending)
		sum = f.addInt(sum, pending)

		m.compare(compareLess, sum, pending, "K1")
		m.compare(compareEqual, sum, f.immediate(1<<64-1), "K2")
		m.rippleMask(ripple, ones)
		f.store(wordAt(dst, 0), m.incrementWhereK1(sum))
		f.advance(avx512Lanes, dst, v0, v1, v2)
	})

	f.store(wordAt(state, 0), lastMiddle)
	f.store(wordAt(state, avx512Lanes), lastTop)
	unadded := f.addInt(lastPending, f.splat(string(ripple)))
	f.store(wordAt(state, 2*avx512Lanes), unadded)
}

// previous returns x moved up one lane, with the top lane of last below it. Then
// it sets last = x.
func (m ifma) previous(x, last vec) vec {
	moved := m.op("VALIGNQ $7,", x, last)
	m.f.assign(last, x)
	return moved
}

// The predicates of VPCMPUQ.
const (
	compareEqual = 0
	compareLess  = 1
)

// compare sets the bits of a mask register where the predicate holds of x and y.
func (m ifma) compare(predicate int, x, y vec, mask string) {
	m.f.effect(func(u []int) string {
		return fmt.Sprintf("VPCMPUQ $%d, Z%d, Z%d, %s", predicate, u[1], u[0], mask)
	}, x, y)
}

// incrementWhereK1 adds 1 to the lanes of x whose bits are set in K1.
func (m ifma) incrementWhereK1(x vec) vec {
	one := m.f.immediate(1)
	return m.f.emit(1, func(d int, u []int) string {
		return fmt.Sprintf("VPADDQ Z%d, Z%d, K1, Z%[2]d", u[1], d)
	}, x, one)
}

// rippleMask takes the lanes that overflowed in K1, and those of all ones in K2.
// It sets K1 to the lanes that receive a carry: one addition of the masks ripples
// each carry through the words of all ones above it. The register ripple holds
// the carry into the vector, and afterwards the carry out of it.
func (m ifma) rippleMask(ripple, ones gpr) {
	f := m.f
	f.text("KMOVW K1, AX")
	f.text(fmt.Sprintf("KMOVW K2, %s", ones))
	f.text(f.addShifted(ripple, ripple, "AX", 1))
	f.text(fmt.Sprintf("ADDQ %s, %s", ones, ripple))
	f.text(fmt.Sprintf("XORQ %s, %s", ripple, ones))
	f.text(fmt.Sprintf("KMOVW %s, K1", ones))
	f.text(fmt.Sprintf("SHRQ $%d, %s", avx512Lanes, ripple))
}
