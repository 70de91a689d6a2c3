package main

import "fmt"

// These take numbers from their words in memory to limbs across the lanes, and back.

// pairOps moves pairs of words between memory and the 128-bit parts of a vector.
type pairOps interface {
	// loadPair returns x with a new part. For part 0 there is no x, and the other parts are undefined.
	loadPair(x vec, part int, a addr) vec
	storePair(a addr, x vec, part int)
	// zipPairs returns the first words of each part of x and y, side by side, and the second words.
	zipPairs(x, y vec) (first, second vec)
}

func (m x86) loadPair(x vec, part int, a addr) vec {
	if part == 0 {
		return m.f.loadBytes(a, 2*wordBytes)
	}
	return m.op(fmt.Sprintf("VINSERT%s $%d, %s,", m.pairSuffix(), part, x86Address(a)), x)
}

func (m x86) storePair(a addr, x vec, part int) {
	name := fmt.Sprintf("VEXTRACT%s $%d,", m.pairSuffix(), part)
	m.f.effect(func(u []int) string { return m.line(name, u[0]) + ", " + x86Address(a) }, x)
}

func (m x86) pairSuffix() string { return map[string]string{"Y": "I128", "Z": "I32X4"}[m.bank] }

func (m x86) zipPairs(x, y vec) (vec, vec) {
	return m.op("VPUNPCKLQDQ", x, y), m.op("VPUNPCKHQDQ", x, y)
}

// pairs returns the first words of some pairs that cover a number. The last two may overlap.
func (c lanes) pairs() (firsts []int) {
	for k := 0; k < c.w; k += 2 {
		firsts = append(firsts, min(k, c.w-2))
	}
	return firsts
}

// next moves a pointer on by the step that is named after it.
func (c lanes) next(pointer gpr, name string) {
	c.words.increase(string(pointer), c.param(name+"Step"))
}

// loadLimbs passes to use each limb of the next numbers, times 2^shift.
func (c lanes) loadLimbs(pointer gpr, name string, shift int, use func(l int, limb vec)) {
	var parts [mostWidth][2]vec // of the even lanes and of the odd ones
	for lane := range c.lanes {
		for _, k := range c.pairs() {
			parts[k][lane%2] = c.loadPair(parts[k][lane%2], lane/2, wordAt(pointer, k))
		}
		c.next(pointer, name)
	}
	var words [mostWidth]vec
	for _, k := range c.pairs() {
		words[k], words[k+1] = c.zipPairs(parts[k][0], parts[k][1])
	}
	for l := range c.limbs {
		use(l, c.lowLimb(c.bitsFrom(words[:c.w], 64, l*limbBits-shift, limbBits)))
	}
}

// storeLimbs sets the next numbers from their limbs.
func (c lanes) storeLimbs(pointer gpr, name string, limbs []vec) {
	var words [mostWidth]vec
	for k := range c.w {
		words[k] = c.bitsFrom(limbs, limbBits, 64*k, 64)
	}
	var parts [mostWidth][2]vec
	for _, k := range c.pairs() {
		parts[k][0], parts[k][1] = c.zipPairs(words[k], words[k+1])
	}
	for lane := range c.lanes {
		for _, k := range c.pairs() {
			c.storePair(wordAt(pointer, k), parts[k][lane%2], lane/2)
		}
		c.next(pointer, name)
	}
}

// bitsFrom returns at least n bits, from the first on, of a number whose digits have so many bits.
func (c lanes) bitsFrom(digits []vec, digitBits, first, n int) vec {
	i := max(0, first) / digitBits
	bits := digits[i]
	if shift := first - i*digitBits; shift > 0 {
		bits = c.shiftRight(bits, shift)
	} else if shift < 0 {
		bits = c.shiftLanesLeft(bits, -shift)
	}
	for i++; i < len(digits) && i*digitBits < first+n; i++ {
		bits = c.or(bits, c.shiftLanesLeft(digits[i], i*digitBits-first))
	}
	return bits
}

// unpack sets limb l of each x·2^shift, as an operand, in the plane that is l·plane bytes on.
func (c lanes) unpack(shift int) {
	limbs, x, plane, limb := c.arg("limbs"), c.arg("x"), c.arg("plane"), c.newGPR()
	c.loop(c.arg("vectors"), 1, func() {
		c.text(c.loadWord(limb, string(limbs)))
		c.loadLimbs(x, "x", shift, func(_ int, v vec) {
			c.store(addr{base: limb}, c.enterLimb(v))
			c.text(c.addShifted(limb, limb, plane, 0))
		})
		c.next(limbs, "limbs")
		c.words.increase(string(x), c.param("skip"))
	})
}

// correctionWords is the size of a montgomery.correction: two numbers of mostLimbs.
const correctionWords = 2 * mostLimbs

// correct takes t from (-2c, 2c) to (-c, c), or at last from [-q, q) to [0, q). It adds the first
// number of a correction, which is -c or 0, and where t is negative the second, which is 2c or q.
func (c lanes) correct(t []vec, correction addr, use func(l int, limb vec)) {
	negative := c.subInt(c.zero(), c.shiftRight(t[c.limbs-1], limbBits-1))
	c.carry(func(l int) vec {
		lift := c.and(negative, c.broadcast(correction.plus(mostLimbs+l)))
		return c.addInt(c.addInt(t[l], c.broadcast(correction.plus(l))), lift)
	}, use)
}

// carry passes to use the limbs of a number modulo R, given as sums of which only the last may be negative.
func (c lanes) carry(sum func(l int) vec, use func(l int, limb vec)) {
	var carried vec
	for l := range c.limbs {
		total := sum(l)
		if l > 0 {
			total = c.addInt(total, carried)
		}
		carried = c.shiftRight(total, limbBits)
		use(l, c.lowLimb(total))
	}
}
