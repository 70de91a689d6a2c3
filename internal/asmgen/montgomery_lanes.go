package main

import (
	"fmt"
	"math"
)

// Montgomery's product with a number in each lane. The rounds are those of montgomery.go, on L limbs
// of 52 bits, where R = 2^(52·L) >= 16·B^w. The sum t is L+1 vectors, whose carries wait to the end.
//
// A sum of n <= R/q products gives t < n·q²/R + q <= 2q, and so t + z < 3q < R/2. That needs two
// corrections by q, and its sign fits the limbs. A single product takes x·R/B^w for x, so that it
// divides by B^w as the scalar one does; then t < q²/B^w + q < 2q too. In a round, a limb of t gains n+1 high halves and
// n+1 low ones, with the biases below, and so less than 3·(n+2)·2^52. It lasts L rounds at most,
// which bounds n again.

// mostLaneTerms is montgomery.mostLaneTerms.
const mostLaneTerms = 128

// weightStride is montgomery.weightStride: the words from one limb of a weight to the next.
const weightStride = mostLaneTerms + 8

func laneRoutines() []routine {
	const (
		sums   = "dst *uint64, dstStep int, z *uint64, zStep int, "
		biases = "room *uint64, lowBias uint64, highBias uint64, "
	)
	onLanes := func(name, params string, body func(lanes)) routine {
		return routine{name: name, params: params + "n int", forms: narrowForm, body: func(f *function) {
			f.eachWidth(func(w int) { body(newLanes(f, w)) })
		}}
	}
	return []routine{
		onLanes("unpackAsm", "limbs *uint64, plane int, x *uint64, xStep int, ", lanes.unpack),
		onLanes("laneSumsAsm", sums+"x *uint64, plane int, stride int, weights *uint64, terms int, "+biases, lanes.sums),
		onLanes("laneProductsAsm", sums+"x *uint64, xStep int, y *uint64, yStep int, "+biases, lanes.products),
	}
}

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

func (m neon) loadPair(_ vec, _ int, a addr) vec { return m.loadBytes(a, 2*wordBytes) }
func (m neon) storePair(a addr, x vec, _ int)    { m.store(a, x) }
func (m neon) zipPairs(x, y vec) (vec, vec)      { return m.zip(x, y) }

// A lanes is a routine on a number of w words in each lane.
type lanes struct {
	*function
	limbOps
	pairOps
	w, limbs int
}

func newLanes(f *function, w int) lanes {
	const spareBits = 4
	limbs := (64*w + spareBits + limbBits - 1) / limbBits
	if float64(3*(mostLaneTerms+2)*limbs)*math.Exp2(limbBits) > math.Exp2(64) {
		panic("a limb of the sum can overflow")
	}
	return lanes{f, f.arithmetic.(limbOps), f.vectorOps.(pairOps), w, limbs}
}

// constant returns entry i of a field of the modulus. It takes no register for long.
func (c lanes) constant(name string, i int) vec {
	return c.broadcast(addr{base: c.modulus, field: c.fieldOffset(name)}.plus(i))
}

func (c lanes) lowLimb(x vec) vec { return c.and(x, c.constant("limbMask", 0)) }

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

// unpack sets limb l of each x, as an operand, in the plane that is l·plane bytes on.
func (c lanes) unpack() {
	limbs, x, plane, limb := c.arg("limbs"), c.arg("x"), c.arg("plane"), c.newGPR()
	c.loop(c.arg("n"), c.lanes, func() {
		c.text(c.loadWord(limb, string(limbs)))
		c.loadLimbs(x, "x", 0, func(_ int, v vec) {
			c.store(addr{base: limb}, c.enterLimb(v))
			c.text(c.addShifted(limb, limb, plane, 0))
		})
		c.advance(c.lanes, limbs)
	})
}

// sums sets dst = z + the sum of x[j·stride]·weights[j] over R. Both factors come from unpack.
func (c lanes) sums() {
	x, plane, stride := c.arg("x"), c.arg("plane"), c.arg("stride")
	limb, xTerm, weight, terms := c.newGPR(), c.newGPR(), c.newGPR(), c.newGPR()
	c.addProducts(func(gpr) {
		c.text(c.loadWord(limb, string(x)))
		c.advance(c.lanes, x)
	}, func(t []vec, _ gpr) {
		c.text(c.loadWord(xTerm, string(limb)))
		c.text(c.loadWord(weight, c.param("weights")))
		c.text(c.loadWord(terms, c.param("terms")))
		c.withHighs(t, func(highs []vec) {
			c.loop(terms, 1, func() {
				weightLimb := func(l int) vec { return c.broadcast(wordAt(weight, l*weightStride)) }
				c.addRow(t, highs, c.loadVector(addr{base: xTerm}), weightLimb)
				c.text(c.addShifted(xTerm, xTerm, stride, 0))
				c.advance(1, weight)
			})
		})
		c.text(c.addShifted(limb, limb, plane, 0))
	})
}

// withHighs calls sum with the vectors that take the high halves. Where there are
// the registers, those are apart from t until it ends, which halves its latency.
func (c lanes) withHighs(t []vec, sum func(highs []vec)) {
	if c.hasFewRegisters() {
		sum(t[1:])
		return
	}
	highs := c.zeros(c.limbs)
	sum(highs)
	for l, high := range highs {
		c.vectorOps.(integerOps).addInPlace(t[l+1], high)
	}
}

// products sets dst = z + x·y/B^w.
func (c lanes) products() {
	x, y, limb := c.arg("x"), c.arg("y"), c.newGPR()
	xLimb := func(room gpr, l int) addr { return wordAt(room, (c.limbs+l)*c.lanes) }
	yLimb := func(room gpr, l int) addr { return xLimb(room, c.limbs+l) }
	c.addProducts(func(room gpr) {
		c.loadLimbs(x, "x", c.limbs*limbBits-64*c.w, func(l int, v vec) { c.store(xLimb(room, l), c.enterLimb(v)) })
		c.loadLimbs(y, "y", 0, func(l int, v vec) { c.store(yLimb(room, l), c.enterLimb(v)) })
		c.text(c.loadWord(limb, string(room)))
	}, func(t []vec, room gpr) {
		c.addRow(t, t[1:], c.loadVector(xLimb(limb, 0)), func(l int) vec { return c.loadVector(yLimb(room, l)) })
		c.advance(c.lanes, limb)
	})
}

// addProducts sets dst = z + some products over R, a vector at a time. It calls start before
// the rounds, and addRows in each. The limbs of z take the first vectors of the room.
func (c lanes) addProducts(start func(room gpr), addRows func(t []vec, room gpr)) {
	dst, z, room, rounds := c.arg("dst"), c.arg("z"), c.arg("room"), c.newGPR()
	c.loop(c.arg("n"), c.lanes, func() {
		c.loadLimbs(z, "z", 0, func(l int, v vec) { c.store(wordAt(room, l*c.lanes), v) })
		start(room)
		t := c.zeros(c.limbs + 1)
		c.text(c.loadWord(rounds, fmt.Sprint("$", c.limbs)))
		c.loop(rounds, 1, func() {
			c.takeBiases(t)
			addRows(t, room)
			c.dropLimb(t)
		})

		// Take 2q from t + z, and twice give back q where the result is negative.
		t = c.carry(t[:c.limbs], func(l int) vec {
			return c.addInt(c.loadVector(wordAt(room, l*c.lanes)), c.constant("minusTwoQ", l))
		})
		for range 2 {
			negative := c.subInt(c.zero(), c.shiftRight(t[c.limbs-1], limbBits-1))
			t = c.carry(t, func(l int) vec { return c.and(negative, c.constant("limbs", l)) })
		}
		c.storeLimbs(dst, "dst", t)
	})
}

func (c lanes) zero() vec { return c.constant("zeros", 0) }

func (c lanes) zeros(n int) (vectors []vec) {
	for range n {
		vectors = append(vectors, c.zero())
	}
	return vectors
}

// addRow adds the halves of the product of a limb and a number.
func (c lanes) addRow(lows, highs []vec, by vec, limb func(l int) vec) {
	for l := range c.limbs {
		c.addProduct(lows[l], highs[l], limb(l), by)
	}
}

// takeBiases takes from t those of all the rows of a round. The low bias also borrows enough from
// the high one that only the top limb can be negative.
func (c lanes) takeBiases(t []vec) {
	if _, onDoubles := c.arithmetic.(float); !onDoubles {
		return
	}
	integers := c.vectorOps.(integerOps)
	for i, name := range []string{"lowBias", "highBias"} {
		bias := c.splat(c.param(name))
		for l := range c.limbs {
			integers.subInPlace(t[l+i], bias)
		}
	}
}

// dropLimb ends a round. On doubles, the bias of a low half is 2^51 modulo 2^52. One is still to come
// to t[0], which flips bit 51 of its product by the odd inverse. The bias of that product flips it back.
func (c lanes) dropLimb(t []vec) {
	quotient := c.lowHalf(c.enterLimb(c.lowLimb(t[0])), c.constant("limbInverse", 0))
	c.addRow(t, t[1:], c.enterLimb(c.lowLimb(quotient)), func(l int) vec { return c.constant("operands", l) })

	c.assign(t[0], c.addInt(t[1], c.shiftRight(t[0], limbBits)))
	for l := 1; l < c.limbs; l++ {
		c.assign(t[l], t[l+1])
	}
	c.assign(t[c.limbs], c.zero())
}

// carry returns the limbs of t + x modulo R.
func (c lanes) carry(t []vec, x func(l int) vec) (limbs []vec) {
	var carried vec
	for l := range t {
		sum := c.addInt(t[l], x(l))
		if l > 0 {
			sum = c.addInt(sum, carried)
		}
		carried = c.shiftRight(sum, limbBits)
		limbs = append(limbs, c.lowLimb(sum))
	}
	return limbs
}
