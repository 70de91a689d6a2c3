package main

// These are the routines on packets; see montgomery_lanes.go. The rounds of one product make a long
// chain, and there are no registers for a second. So a routine sweeps over all its packets once for
// each step, and keeps their sums t in a room. The processor then overlaps the packets by itself.

// These reach limb l of a packet, and the next packet.

func (c lanes) limbAt(packet gpr, l int) vec    { return c.loadVector(wordAt(packet, l*c.lanes)) }
func (c lanes) integerAt(packet gpr, l int) vec { return c.leaveLimb(c.limbAt(packet, l)) }
func (c lanes) nextPacket(packets ...gpr)       { c.advance(c.limbs*c.lanes, packets...) }

// into returns what stores the limbs of a packet.
func (c lanes) into(packet gpr) func(l int, limb vec) {
	return func(l int, limb vec) { c.store(wordAt(packet, l*c.lanes), c.enterLimb(limb)) }
}

// rawInto returns what stores limbs that are not operands.
func (c lanes) rawInto(packet gpr) func(l int, limb vec) {
	return func(l int, limb vec) { c.store(wordAt(packet, l*c.lanes), limb) }
}

// limbsAt returns all the limbs of a packet, as they lie.
func (c lanes) limbsAt(packet gpr) (limbs []vec) {
	for l := range c.limbs {
		limbs = append(limbs, c.limbAt(packet, l))
	}
	return limbs
}

// A sweep emits a loop over some packets, in which a few registers point to the ones at hand.
type sweep func(body func())

// restart points registers to the parameters of the given names.
func (c lanes) restart(registers map[string]gpr, names ...string) {
	for _, name := range names {
		c.text(c.loadWord(registers[name], c.param(name)))
	}
}

// registersFor takes one for each name.
func (c lanes) registersFor(names ...string) map[string]gpr {
	registers := map[string]gpr{}
	for _, name := range names {
		registers[name] = c.newGPR()
	}
	return registers
}

// nextSum moves on in a room. A sum there is L+1 limbs, and the quotient of its round.
func (c lanes) nextSum(room gpr) { c.advance((c.limbs+2)*c.lanes, room) }

// multiply sets each sum in the room to x·y/R, as limbs for carry. The quotient of a round
// is slow to come, and the rest of the round needs it. So that is where a sweep ends.
func (c lanes) multiply(each sweep, room, x, y gpr) {
	rounds, limb := c.newGPR(), c.newGPR()
	start := func(l int) vec {
		starts := c.fieldAt("sumStarts").plus(l * c.lanes)
		starts.index = limb
		return c.loadVector(starts)
	}
	startRound := func(t []vec) {
		t = append(t, start(c.limbs))
		c.addRow(t, t[1:], c.loadVector(addr{base: x, index: limb}), func(l int) vec { return c.limbAt(y, l) })
		for l, v := range append(t, c.quotient(t)) {
			c.rawInto(room)(l, v)
		}
	}
	endRound := func() []vec {
		return c.dropLimb(append(c.limbsAt(room), c.limbAt(room, c.limbs)), c.limbAt(room, c.limbs+1))
	}

	c.text(c.loadWord(limb, "$0"))
	each(func() {
		var t []vec
		for l := range c.limbs {
			t = append(t, start(l))
		}
		startRound(t)
	})
	c.repeat(rounds, c.limbs-1, func() {
		c.advance(c.lanes, limb)
		each(func() { startRound(endRound()) })
	})
	each(func() {
		for l, v := range endRound() {
			c.rawInto(room)(l, v)
		}
	})
}

// products sets x = x·y/R + z. That is below 2q + z.
func (c lanes) products() {
	names := []string{"x", "y", "z", "room", "vectors"}
	at := c.registersFor(names...)
	each := func(body func()) {
		c.restart(at, names...)
		c.loop(at["vectors"], 1, func() {
			body()
			c.nextPacket(at["x"])
			c.nextSum(at["room"])
			c.next(at["y"], "y")
			c.next(at["z"], "z")
		})
	}
	c.multiply(each, at["room"], at["x"], at["y"])
	each(func() {
		c.carry(func(l int) vec { return c.addInt(c.limbAt(at["room"], l), c.integerAt(at["z"], l)) }, c.into(at["x"]))
	})
}

// A level is blocks of packets, each of two halves of so many bytes, and with the next twiddle w.
type level struct {
	lanes
	each                sweep
	a, b, twiddle, room gpr
}

func (c lanes) newLevel() level {
	names := []string{"x", "half", "twiddles", "room", "vectors"}
	at, left := c.registersFor(names...), c.newGPR()
	v := level{lanes: c, a: at["x"], b: c.newGPR(), twiddle: at["twiddles"], room: at["room"]}
	v.each = func(body func()) {
		c.restart(at, names...)
		c.loop(at["vectors"], 1, func() {
			c.text(c.addShifted(v.b, v.a, at["half"], 0))
			c.text(c.loadWord(left, string(at["half"])))
			c.loop(left, c.limbs*c.lanes*wordBytes, func() {
				body()
				c.nextPacket(v.a, v.b)
				c.nextSum(v.room)
			})
			c.text(c.loadWord(v.a, string(v.b)))
			c.nextPacket(v.twiddle)
		})
	}
	return v
}

// forward sets a, b = a + t, a - t + 2q, where t = b·w/R < 2q. So their bound grows by 2q.
func (v level) forward() {
	v.multiply(v.each, v.room, v.b, v.twiddle)
	v.each(func() {
		var a []vec
		for l := range v.limbs {
			a = append(a, v.integerAt(v.a, l))
		}
		v.carry(func(l int) vec { return v.lifted(a[l], v.limbAt(v.room, l), "twoQ", l) }, v.into(v.b))
		v.carry(func(l int) vec { return v.addInt(a[l], v.limbAt(v.room, l)) }, v.into(v.a))
	})
}

// inverse sets a, b = a + b, (a - b + 8q)·w/R, where both are below 8q. So their bound doubles.
func (v level) inverse() {
	v.each(func() {
		var sums []vec
		v.carry(func(l int) vec {
			x, y := v.integerAt(v.a, l), v.integerAt(v.b, l)
			sums = append(sums, v.addInt(x, y))
			return v.lifted(x, y, "eightQ", l)
		}, v.into(v.b))
		v.carry(func(l int) vec { return sums[l] }, v.into(v.a))
	})
	v.multiply(v.each, v.room, v.b, v.twiddle)
	v.each(func() { v.carry(func(l int) vec { return v.limbAt(v.room, l) }, v.into(v.b)) })
}

// lifted returns x - y + limb l of a multiple of q. Each limb of that has borrowed 2^60 from the
// next, which is more than a limb of t can be after one product.
func (c lanes) lifted(x, y vec, multiple string, l int) vec {
	return c.subInt(c.addInt(x, c.constant(multiple, l)), y)
}

// pack sets dst to the residues of some packets, which it destroys, by so many corrections.
func (c lanes) pack() {
	at := c.registersFor("x", "vectors")
	x, dst, correction := at["x"], c.arg("dst"), c.arg("corrections")
	each := func(body func()) {
		c.restart(at, "x", "vectors")
		c.loop(at["vectors"], 1, func() {
			body()
			c.nextPacket(x)
		})
	}
	if _, onDoubles := c.arithmetic.(float); onDoubles {
		each(func() {
			for l := range c.limbs {
				c.rawInto(x)(l, c.integerAt(x, l))
			}
		})
	}
	c.loop(c.arg("count"), 1, func() {
		each(func() { c.correct(c.limbsAt(x), addr{base: correction}, c.rawInto(x)) })
		c.advance(correctionWords, correction)
	})
	each(func() {
		c.storeLimbs(dst, "dst", c.limbsAt(x))
		c.words.increase(string(dst), c.param("skip"))
	})
}
