package main

// avx2 has the integer and floating-point instructions of AVX2 with FMA.
type avx2 struct {
	x86
}

// newAVX2 sets up f for so many residues to a word.
func newAVX2(f *function, packing int) avx2 {
	m := avx2{x86{f: f, bank: "Y"}}
	f.shape = shape{lanes: 4, packing: packing, registers: 16, unroll: packing, gprs: x86Registers, stack: "SP"}
	f.scheduled = true
	f.scalarOps = m
	f.words = adx{f.program}
	f.vectorOps = m
	return m
}

func newAVX2Float(f *function) { f.arithmetic = float{floatOps: newAVX2(f, 1), f: f} }

func (m avx2) loadBytes(a addr, bytes int) vec {
	names := map[int]string{4: "VBROADCASTSS", 8: "VBROADCASTSD", 16: "VBROADCASTF128", 32: "VMOVUPD"}
	return m.from(names[bytes], x86Address(a))
}

func (m avx2) and(x, y vec) vec { return m.op("VPAND", x, y) }
func (m avx2) or(x, y vec) vec  { return m.op("VPOR", x, y) }

// unlessNegative returns x in the lanes where it is not negative, and else y.
// Packed lanes take the unsigned minimum, so y must be x plus a number up to 2^31
// that makes each negative lane positive.
func (m avx2) unlessNegative(x, y vec) vec {
	if m.f.packing == 2 {
		return m.least(x, y)
	}
	return m.op("VBLENDVPD", x, y, x)
}

func (m avx2) liftNegative(x vec) vec { return m.unlessNegative(x, m.addInt(x, m.f.field("q"))) }
func (m avx2) lower(x, step vec) vec  { return m.unlessNegative(m.subInt(x, step), x) }

func (m avx2) lowProduct(x, y operand) vec {
	if m.f.packing == 2 {
		return m.op("VPMULLD", x.whole(), y.whole())
	}
	middle := m.mulHalves(x.whole(), y.high())
	yWhole := y.whole()
	middle = m.addInt(middle, m.mulHalves(x.high(), yWhole))
	return m.addInt(m.mulHalves(x.whole(), yWhole), m.shiftLanesLeft(middle, halfBits))
}

func (m avx2) packedHighProduct(x, y operand) vec {
	even, odd := m.evenAndOdd(x, y)
	return m.op("VPBLENDD $0xaa,", m.highHalf(even), odd)
}

// addWhereBelow flips the top bits, since AVX2 compares only signed words.
func (m avx2) addWhereBelow(z, x, y, c vec) vec {
	top := m.f.immediate(1 << 63)
	below := m.op("VPCMPGTQ", m.op("VPXOR", y, top), m.op("VPXOR", x, top))
	return m.addInt(z, m.and(below, c))
}

func (m avx2) joinHalves(low, high vec) vec {
	return m.op("VPBLENDD $0xaa,", low, m.shiftLanesLeft(high, halfBits))
}

// zipHalves is zip on each half of the vectors by itself.
func (m avx2) zipHalves(x, y vec) (vec, vec) {
	if m.f.packing == 2 {
		return m.op("VUNPCKLPS", x, y), m.op("VUNPCKHPS", x, y)
	}
	return m.op("VUNPCKLPD", x, y), m.op("VUNPCKHPD", x, y)
}

// unzipHalves undoes zipHalves, which on two lanes undoes itself.
func (m avx2) unzipHalves(x, y vec) (vec, vec) {
	if m.f.packing == 2 {
		return m.op("VSHUFPS $0x88,", x, y), m.op("VSHUFPS $0xdd,", x, y)
	}
	return m.zipHalves(x, y)
}

// swapHalves returns the words x0 x1 y0 y1 and x2 x3 y2 y3.
func (m avx2) swapHalves(x, y vec) (vec, vec) {
	return m.op("VPERM2F128 $0x20,", x, y), m.op("VPERM2F128 $0x31,", x, y)
}

func (m avx2) zip(x, y vec) (vec, vec)   { return m.swapHalves(m.zipHalves(x, y)) }
func (m avx2) unzip(x, y vec) (vec, vec) { return m.unzipHalves(m.swapHalves(x, y)) }

// spread takes the lanes of a multiplier from w0 w1 w0 w1 to w0 w0 w1 w1.
func (m avx2) spread(w multiplier) multiplier {
	spread := func(x operand) operand {
		whole := m.op("VPERMILPD $0xc,", x.whole())
		return m.f.inOneRegister(operand{whole: func() vec { return whole }})
	}
	w.w, w.quotient = spread(w.w), spread(w.quotient)
	return w
}
