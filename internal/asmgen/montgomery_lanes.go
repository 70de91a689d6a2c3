package main

import (
	"fmt"
	"math"
)

// Montgomery's product with a number in each lane. The rounds are those of montgomery.go, on L limbs
// of 52 bits, where R = 2^(52·L) >= 16·B^w. The sum t is L+1 vectors, whose carries wait to the end.
// In a round with n rows, a limb of t gains n+1 high halves and n+1 low ones, with the biases below,
// and so less than 3·(n+2)·2^52. It lasts L rounds at most, which bounds n.
//
// Products that sum to at most R·q give t < 2q. That covers x·y for any x < R and y < q, and so
// numbers below 16q need no correction on their way through many products. They lie in memory
// as packets: the L vectors of their limbs, as operands. It also covers R/q products of residues.

// These are the constants of the same names in package montgomery.
const (
	mostLimbs     = 8
	mostLaneTerms = 128
	weightStride  = mostLaneTerms + 8 // the words from one limb of a weight to the next
)

func laneRoutines() []routine {
	const (
		unpack      = "limbs *uint64, limbsStep int, plane int, x *uint64, xStep int, skip int, "
		biases      = "lowBias uint64, highBias uint64, "
		butterflies = "x *uint64, half int, twiddles *uint64, " + biases
	)
	onLanes := func(name, params string, body func(lanes)) routine {
		return routine{name: name, params: params + "vectors int", forms: narrowForm, body: func(f *function) {
			f.eachWidth(func(w int) { body(newLanes(f, w)) })
		}}
	}
	return []routine{
		onLanes("unpackAsm", unpack, func(c lanes) { c.unpack(0) }),
		onLanes("unpackShiftedAsm", unpack, func(c lanes) { c.unpack(c.limbs*limbBits - 64*c.w) }),
		onLanes("packAsm", "dst *uint64, dstStep int, skip int, x *uint64, corrections *correction, count int, ", lanes.pack),
		onLanes("laneProductsAsm", "x *uint64, y *uint64, yStep int, z *uint64, zStep int, "+biases, lanes.products),
		onLanes("laneSumsAsm", "dst *uint64, dstStep int, x *uint64, plane int, stride int, "+
			"weights *uint64, terms int, room *uint64, "+biases, lanes.sums),
		onLanes("forwardAsm", butterflies, func(c lanes) { c.level(c.forward) }),
		onLanes("inverseAsm", butterflies, func(c lanes) { c.level(c.inverse) }),
	}
}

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
func (c lanes) constant(name string, i int) vec { return c.broadcast(c.fieldAt(name).plus(i)) }

func (c lanes) fieldAt(name string) addr { return addr{base: c.modulus, field: c.fieldOffset(name)} }

// mask returns the bits of a limb, which it holds if there are the registers.
func (c lanes) mask() vec {
	if c.hasFewRegisters() {
		return c.constant("limbMask", 0)
	}
	return c.immediate(1<<limbBits - 1)
}

func (c lanes) lowLimb(x vec) vec { return c.and(x, c.mask()) }

func (c lanes) zero() vec { return c.constant("zeros", 0) }

func (c lanes) zeros(n int) (vectors []vec) {
	for range n {
		vectors = append(vectors, c.zero())
	}
	return vectors
}

// These reach limb l of a packet, and the next packet.

func (c lanes) operandAt(packet gpr, l int) vec { return c.loadVector(wordAt(packet, l*c.lanes)) }
func (c lanes) integerAt(packet gpr, l int) vec { return c.leaveLimb(c.operandAt(packet, l)) }
func (c lanes) nextPacket(packets ...gpr)       { c.advance(c.limbs*c.lanes, packets...) }

// into returns what stores the limbs of a packet.
func (c lanes) into(packet gpr) func(l int, limb vec) {
	return func(l int, limb vec) { c.store(wordAt(packet, l*c.lanes), c.enterLimb(limb)) }
}

// products sets x = x·y/R + z, on packets. That is below 2q + z.
func (c lanes) products() {
	x, y, z := c.arg("x"), c.arg("y"), c.arg("z")
	multiply := c.multiplier()
	c.loop(c.arg("vectors"), 1, func() {
		t := multiply(x, y)
		c.carry(func(l int) vec { return c.addInt(t[l], c.integerAt(z, l)) }, c.into(x))
		c.nextPacket(x)
		c.next(y, "y")
		c.next(z, "z")
	})
}

// level takes blocks of packets, each of two halves of so many bytes, and with the next twiddle.
func (c lanes) level(butterfly func(a, b gpr, product func() []vec)) {
	a, half, twiddle, b, left := c.arg("x"), c.arg("half"), c.arg("twiddles"), c.newGPR(), c.newGPR()
	multiply := c.multiplier()
	c.loop(c.arg("vectors"), 1, func() {
		c.text(c.addShifted(b, a, half, 0))
		c.text(c.loadWord(left, string(half)))
		c.loop(left, c.limbs*c.lanes*wordBytes, func() {
			butterfly(a, b, func() []vec { return multiply(b, twiddle) })
			c.nextPacket(a, b)
		})
		c.text(c.loadWord(a, string(b)))
		c.nextPacket(twiddle)
	})
}

// forward sets a, b = a + t, a - t + 2q, where t = b·w/R < 2q. So their bound grows by 2q.
func (c lanes) forward(a, b gpr, product func() []vec) {
	t := product()
	c.carry(func(l int) vec { return c.lifted(c.integerAt(a, l), t[l], "twoQ", l) }, c.into(b))
	c.carry(func(l int) vec { return c.addInt(c.integerAt(a, l), t[l]) }, c.into(a))
}

// inverse sets a, b = a + b, (a - b + 8q)·w/R, where both are below 8q. So their bound doubles.
func (c lanes) inverse(a, b gpr, product func() []vec) {
	var sums []vec
	c.carry(func(l int) vec {
		x, y := c.integerAt(a, l), c.integerAt(b, l)
		sums = append(sums, c.addInt(x, y))
		return c.lifted(x, y, "eightQ", l)
	}, c.into(b))
	c.carry(func(l int) vec { return sums[l] }, c.into(a))
	t := product()
	c.carry(func(l int) vec { return t[l] }, c.into(b))
}

// lifted returns x - y + limb l of a multiple of q. Each limb of that has borrowed 2^60 from the
// next, which is more than a limb of t can be after one product.
func (c lanes) lifted(x, y vec, multiple string, l int) vec {
	return c.subInt(c.addInt(x, c.constant(multiple, l)), y)
}

// multiplier returns what finds x·y/R for two packets, as sums for carry.
func (c lanes) multiplier() func(x, y gpr) []vec {
	limb, rounds := c.newGPR(), c.newGPR()
	return func(x, y gpr) []vec {
		c.text(c.loadWord(limb, string(x)))
		return c.rounds(rounds, func(t []vec) {
			c.addRow(t, t[1:], c.operandAt(limb, 0), func(l int) vec { return c.operandAt(y, l) })
			c.advance(c.lanes, limb)
		})
	}
}

// sums adds to dst the sum of x[j·stride]·weights[j] over R, which leaves less than 3q before
// it is corrected. Both factors come from unpack.
func (c lanes) sums() {
	dst, old, x, plane, stride := c.arg("dst"), c.arg("dst"), c.arg("x"), c.arg("plane"), c.arg("stride")
	room, limb, xTerm, weight, terms, rounds := c.arg("room"), c.newGPR(), c.newGPR(), c.newGPR(), c.newGPR(), c.newGPR()
	c.loop(c.arg("vectors"), 1, func() {
		c.loadLimbs(old, "dst", 0, func(l int, v vec) { c.store(wordAt(room, l*c.lanes), v) })
		c.text(c.loadWord(limb, string(x)))
		t := c.rounds(rounds, func(t []vec) {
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

		// The last three corrections take off 2q, then ±q, and give back q.
		last := c.fieldAt("corrections").plus(2 * correctionWords)
		keep := func(l int, limb vec) { t[l] = limb }
		c.carry(func(l int) vec {
			return c.addInt(t[l], c.addInt(c.operandAt(room, l), c.broadcast(last.plus(l))))
		}, keep)
		c.correct(t, last.plus(correctionWords), keep)
		c.correct(t, last.plus(2*correctionWords), keep)
		c.storeLimbs(dst, "dst", t)
		c.advance(c.lanes, x)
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

// rounds returns some products over R, as sums for carry. It calls addRows in each round.
func (c lanes) rounds(counter gpr, addRows func(t []vec)) []vec {
	t := c.zeros(c.limbs + 1)
	c.text(c.loadWord(counter, fmt.Sprint("$", c.limbs)))
	c.loop(counter, 1, func() {
		c.takeBiases(t)
		addRows(t)
		c.dropLimb(t)
	})
	return t[:c.limbs]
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
	quotient := c.lowHalf(c.enterLowLimb(t[0], c.mask()), c.constant("limbInverse", 0))
	c.addRow(t, t[1:], c.enterLowLimb(quotient, c.mask()), func(l int) vec { return c.constant("operands", l) })

	c.assign(t[0], c.addInt(t[1], c.shiftRight(t[0], limbBits)))
	for l := 1; l < c.limbs; l++ {
		c.assign(t[l], t[l+1])
	}
	c.assign(t[c.limbs], c.zero())
}
