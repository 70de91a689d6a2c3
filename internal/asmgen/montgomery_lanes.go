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

// NEON has none of this: by llvm-mca, its two lanes are slower than the general registers on all but the oldest cores.

// These are the constants of the same names in package montgomery.
const (
	mostLimbs     = 8
	mostLaneTerms = 128
	weightStride  = mostLaneTerms + 8 // the words from one limb of a weight to the next
)

func laneRoutines() []routine {
	const (
		unpack      = "limbs *uint64, limbsStep int, plane int, x *uint64, xStep int, skip int, "
		butterflies = "x *uint64, half int, twiddles *uint64, room *uint64, "
	)
	onLanes := func(name, params string, body func(lanes)) routine {
		return routine{name: name, params: params + "vectors int", forms: narrowForm, processors: x86Only, body: func(f *function) {
			f.eachWidth(func(w int) { body(newLanes(f, w)) })
		}}
	}
	return []routine{
		onLanes("unpackAsm", unpack, func(c lanes) { c.unpack(0) }),
		onLanes("unpackShiftedAsm", unpack, func(c lanes) { c.unpack(c.limbs*limbBits - 64*c.w) }),
		onLanes("packAsm", "dst *uint64, dstStep int, skip int, x *uint64, corrections *correction, count int, ", lanes.pack),
		onLanes("laneProductsAsm", "x *uint64, y *uint64, yStep int, z *uint64, zStep int, room *uint64, ", lanes.products),
		onLanes("laneSumsAsm", "dst *uint64, dstStep int, x *uint64, plane int, stride int, "+
			"weights *uint64, terms int, room *uint64, biases *biases, ", lanes.sums),
		onLanes("forwardAsm", butterflies, func(c lanes) { c.newLevel().forward() }),
		onLanes("inverseAsm", butterflies, func(c lanes) { c.newLevel().inverse() }),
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

// sums adds to dst the sum of x[j·stride]·weights[j] over R, which leaves less than 3q before
// it is corrected. Both factors come from unpack.
func (c lanes) sums() {
	dst, old, x, plane, stride := c.arg("dst"), c.arg("dst"), c.arg("x"), c.arg("plane"), c.arg("stride")
	room, limb, xTerm, weight, terms, rounds := c.arg("room"), c.newGPR(), c.newGPR(), c.newGPR(), c.newGPR(), c.newGPR()
	c.loop(c.arg("vectors"), 1, func() {
		c.loadLimbs(old, "dst", 0, func(l int, v vec) { c.store(wordAt(room, l*c.lanes), v) })
		c.text(c.loadWord(limb, string(x)))
		t := c.zeros(c.limbs + 1)
		c.repeat(rounds, c.limbs, func() {
			c.text(c.loadWord(weight, c.param("biases")))
			c.takeBiases(t, addr{base: weight})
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
			for l, limb := range c.dropLimb(t, c.quotient(t)) {
				c.assign(t[l], limb)
			}
			c.assign(t[c.limbs], c.zero())
			c.text(c.addShifted(limb, limb, plane, 0))
		})
		t = t[:c.limbs]

		// The last three corrections take off 2q, then ±q, and give back q.
		last := c.fieldAt("corrections").plus(2 * correctionWords)
		keep := func(l int, limb vec) { t[l] = limb }
		c.carry(func(l int) vec {
			return c.addInt(t[l], c.addInt(c.limbAt(room, l), c.broadcast(last.plus(l))))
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

func (c lanes) repeat(counter gpr, times int, body func()) {
	c.text(c.loadWord(counter, fmt.Sprint("$", times)))
	c.loop(counter, 1, body)
}

// addRow adds the halves of the product of a limb and a number.
func (c lanes) addRow(lows, highs []vec, by vec, limb func(l int) vec) {
	for l := range c.limbs {
		c.addProduct(lows[l], highs[l], limb(l), by)
	}
}

// takeBiases takes from t those of all the rows of a round: of its first limb, of the middle ones
// and of the last. Each limb also borrows enough from the next that only the top one can be negative.
func (c lanes) takeBiases(t []vec, biases addr) {
	if _, onDoubles := c.arithmetic.(float); !onDoubles {
		return
	}
	for i, part := range [][]vec{t[:1], t[1:c.limbs], t[c.limbs:]} {
		bias := c.broadcast(biases.plus(i))
		for _, limb := range part {
			c.vectorOps.(integerOps).subInPlace(limb, bias)
		}
	}
}

// quotient returns the multiplier of q that makes the lowest limb of t zero. On doubles, the bias of a low half is 2^51
// modulo 2^52. One is still to come to t[0], which flips bit 51 of its product by the odd inverse. The bias of that product flips it back.
func (c lanes) quotient(t []vec) vec {
	product := c.lowHalf(c.enterLowLimb(t[0], c.mask()), c.constant("limbInverse", 0))
	return c.enterLowLimb(product, c.mask())
}

// dropLimb ends a round, and returns the new t, which is a limb shorter.
func (c lanes) dropLimb(t []vec, quotient vec) []vec {
	c.addRow(t, t[1:], quotient, func(l int) vec { return c.constant("operands", l) })
	return append([]vec{c.addInt(t[1], c.shiftRight(t[0], limbBits))}, t[2:]...)
}
