package main

// A value is a vector of residues in a machine's working form, with
// |x| < bound·q in every lane. All bounds hold for every q of that form.
type value struct {
	vec
	bound float64
}

// An operand is a vector to multiply by, and the same with the high half of each
// word moved to the low half. Both are functions so that a machine with few
// registers can load them where they are used. What no instruction uses is dropped.
type operand struct {
	whole, high func() vec
}

// held returns x, with both its vectors kept in registers from here on.
func (x operand) held() operand {
	whole, high := x.whole(), x.high()
	return operand{
		whole: func() vec { return whole },
		high:  func() vec { return high },
	}
}

// operandOf returns x as an operand.
func (f *function) operandOf(x vec) operand {
	return operand{
		whole: func() vec { return x },
		high:  func() vec { return f.highHalf(x) },
	}.held()
}

// inOneRegister returns x, with its high halves made again at each use.
func (f *function) inOneRegister(x operand) operand {
	return operand{whole: x.whole, high: func() vec { return f.highHalf(x.whole()) }}
}

// fieldOperand returns a field of the modulus as an operand.
func (f *function) fieldOperand(name string) operand {
	if f.hasFewRegisters() && name != "q" { // q is held anyway
		return f.tableOperand(addr{base: f.modulus, field: f.fieldOffset(name)}, 1)
	}
	whole := func() vec { return f.field(name) }
	high := func() vec { return f.highHalf(whole()) }
	return operand{
		whole: whole,
		high:  func() vec { return f.once(name+" high", high) },
	}
}

// tableOperand returns so many consecutive entries of a table, repeated to fill a vector.
func (f *function) tableOperand(a addr, entries int) operand {
	whole := func() vec { return f.load(a, entries) }
	bytes := entries * f.laneBytes()
	if bytes > wordBytes {
		if x86, ok := f.vectorOps.(x86Ops); ok && entries == f.lanes*f.packing {
			return operand{whole: whole, high: func() vec { return x86.loadHighHalves(a) }}
		}
		return f.inOneRegister(operand{whole: whole})
	}
	// The entries are a word or half of one, so the high half is their last four bytes.
	const halfBytes = wordBytes / 2
	last := a
	last.offset += bytes - halfBytes
	return operand{whole: whole, high: func() vec { return f.loadBytes(last, halfBytes) }}
}

// A multiplier is a residue w with an estimate of w/q.
type multiplier struct {
	w, quotient operand
	exact       bool // made by prepare(x, true), like every kernel.Multipliers
	isOne       bool // known to be 1, so a butterfly needs no product
}

// held returns w, with its parts kept in registers from here on.
func (w multiplier) held() multiplier {
	w.w = w.w.held()
	w.quotient = w.quotient.held()
	return w
}

// heldMultiplier returns a multiplier whose parts stay in registers.
func (f *function) heldMultiplier(w, quotient vec, exact bool) multiplier {
	return multiplier{w: f.operandOf(w), quotient: f.operandOf(quotient), exact: exact}
}

// A direction is that of a transform.
type direction string

const (
	forward direction = "forward"
	inverse direction = "inverse"
)

// A use is what is next done to the results of a butterfly.
type use int

const (
	stored use = iota
	added
	multiplied
	paired // they are operands of a pointwise product
)

// An arithmetic computes modulo q on values.
type arithmetic interface {
	enter(x vec) value // from an integer in [0, q)
	leave(x value) vec // to an integer in [0, q)
	// lazyBound is the bound on what a transform stores between passes.
	lazyBound(d direction) float64
	// pointwiseBound is that on the lazy values that it leaves for a pointwise product.
	pointwiseBound() float64
	// addendBound is the bound of two values whose sum and difference always fit.
	addendBound() float64
	// shrink reduces x, if need be, to a bound of at most limit >= 1.
	shrink(x value, limit float64) value
	add(x, y value) value
	sub(x, y value) value
	// prepare makes a multiplier of an integer in [0, q). An exact one costs
	// more and allows a larger operand.
	prepare(x vec, exact bool) multiplier
	// mulLazy returns the product of two values within pointwiseBound.
	mulLazy(x, y value) value
	mul(y value, w multiplier) value
	mulAdd(y value, w multiplier, x value) value
	// butterfly returns x + w·y and x - w·y, in a form that suits their next use.
	butterfly(x, y value, w multiplier, next use) (sum, difference value)
}

// tableMultiplier returns so many consecutive entries of a kernel.Multipliers, repeated
// to fill a vector. Their quotients lie gap bytes after them.
func (f *function) tableMultiplier(a addr, gap gpr, entries int) multiplier {
	quotients := addr{base: a.base, index: gap, offset: a.offset}
	return multiplier{w: f.tableOperand(a, entries), quotient: f.tableOperand(quotients, entries), exact: true}
}
