package main

import "fmt"

// These are the routines of parity.nibbleLoop, whose file explains the method.
const (
	nibblePlanes = 4
	runHalves    = 2
)

// The vectors of parity.nibbleConstants.
const (
	constantQ = iota
	constantNegInverse
	constantNibbleMask
	constantAllOnes
	constantStepTerms
	constantZero
	constantHalfQ
)

// The vectors of a parity.nibbleState.
const (
	stateStarts = iota * runHalves
	stateLeft
	statePartners
)

func nibbleRoutines() (routines []routine) {
	for _, bits := range []int{6, 7} {
		routines = append(routines, routine{
			name:   fmt.Sprintf("nibbleTables%dAsm", bits),
			params: "tables *uint64, seeds *uint32, ratios *uint32, steps int",
			body:   onHalves(func(h halves) { nibbleTables(h, bits) }),
		}, routine{
			name:   fmt.Sprintf("weighNibbles%dAsm", bits),
			params: "sums *uint64, counts *uint64, weights *uint32, constants *uint32, blocks int",
			body:   onHalves(func(h halves) { weighNibbles(h, bits) }),
			takes:  nothing,
		})
		for _, kind := range runKinds {
			routines = append(routines, routine{
				name:   fmt.Sprintf("count%sNibbles%dAsm", kind, bits),
				params: "counts *uint64, state *uint32, tables *uint64, constants *uint32, steps int, blocks int",
				body:   onHalves(func(h halves) { countNibbles(h, bits, kind) }),
				takes:  nothing,
			})
		}
	}

	for i := range routines {
		routines[i].processors = halfWordsOnly
	}
	return routines
}

// nibbleTables writes a vector for each step, half and plane. It has the table of the low
// nibble, and then that of the high one. The ratios are those across a step and across
// half a run, each with its quotient.
func nibbleTables(h halves, bits int) {
	tables, seeds, ratios := h.partOf("tables"), h.partOf("seeds"), h.arg("ratios")
	times := func(x vec, ratio int) vec {
		w, quotient := h.tableOperand(h.entryAt(ratios, 2*ratio), 1), h.tableOperand(h.entryAt(ratios, 2*ratio+1), 1)
		return h.times(x, multiplier{w: w, quotient: quotient, exact: true})
	}

	var entries [runHalves][4]vec
	for v := range entries[0] {
		entries[0][v] = h.loadVector(halfWordsAt(seeds, v))
		entries[1][v] = times(entries[0][v], 1)
	}
	h.loop(h.arg("steps"), 1, func() {
		for half, x := range entries {
			for plane := range nibblePlanes {
				digits := func(v int) vec { return planeOf(h, x[v], plane, bits) }
				bytes := h.apply(opPackBytes, h.apply(opPackPairs, digits(0), digits(1)), h.apply(opPackPairs, digits(2), digits(3)))
				h.store(halfWordsAt(tables, half*nibblePlanes+plane), bytes)
			}
			for _, entry := range x {
				h.assign(entry, times(entry, 0))
			}
		}
		h.advance(runHalves*nibblePlanes*halfWordsWords, tables)
	})
}

// planeOf returns one of the planes of x, which has no further bits.
func planeOf(h halves, x vec, plane, bits int) vec {
	if plane > 0 {
		x = h.shiftRight(x, plane*bits)
	}
	if plane < nibblePlanes-1 {
		x = h.lowBits(x, bits)
	}
	return x
}

// A nibbleCounter is a routine under construction that reads parity.nibbleConstants.
type nibbleCounter struct {
	halves
	constants gpr
}

func (c nibbleCounter) constant(i int) addr { return halfWordsAt(c.constants, i) }

// countNibbles writes two vectors for each block and plane. One sums the entries for the odd
// bytes. The other sums them in pairs of bytes, modulo 2^16, which gives the even ones.
func countNibbles(h halves, bits int, kind runKind) {
	counts, state := h.partOf("counts"), h.partOf("state")
	c := nibbleCounter{halves: h, constants: h.arg("constants")}
	tables, steps := h.newGPR(), h.newGPR()
	field := func(first, half int) addr { return halfWordsAt(state, first+half) }

	// With their partners, the x are too many for the registers of AVX2.
	var held []vec
	if kind.counted != carries {
		held = []vec{h.loadVector(field(stateStarts, 0)), h.loadVector(field(stateStarts, 1))}
	}
	next := func(half int) vec {
		switch kind.counted {
		case carries:
			return c.nextCarries(field(stateStarts, half), field(statePartners, half))
		case centredOdds:
			return c.nextCentred(held[half])
		}
		return c.nextParities(held[half])
	}

	h.loop(h.arg("blocks"), 1, func() {
		var pairs, odd [nibblePlanes]vec
		for plane := range nibblePlanes {
			pairs[plane] = h.loadVector(c.constant(constantZero))
			odd[plane] = h.loadVector(c.constant(constantZero))
		}
		h.text(h.loadWord(tables, h.param("tables")))
		h.text(h.loadWord(steps, h.param("steps")))
		h.loop(steps, 1, func() {
			var nibbles []vec
			for half := range runHalves {
				parities := next(half)
				if kind.last {
					parities = c.beforeEnd(parities, field(stateLeft, half))
				}
				for _, x := range []vec{parities, h.shiftRight(parities, 4)} {
					nibbles = append(nibbles, h.applyAt(opAnd, x, c.constant(constantNibbleMask)))
				}
			}
			for plane := range nibblePlanes {
				c.addEntries(pairs[plane], odd[plane], halfWordsAt(tables, plane), nibbles, bits)
			}
			h.advance(runHalves*nibblePlanes*halfWordsWords, tables)
		})
		for plane := range nibblePlanes {
			h.store(halfWordsAt(counts, 2*plane), pairs[plane])
			h.store(halfWordsAt(counts, 2*plane+1), odd[plane])
		}
		h.advance(2*nibblePlanes*halfWordsWords, counts)
	})
	for half, x := range held {
		h.store(field(stateStarts, half), x)
	}
}

// nextCarries returns the next 32 carries of x and its partner, and halves both so often.
// Their parities are the digits of two 2-adic integers, in whose sum these are the carries.
func (c nibbleCounter) nextCarries(xAt, partnerAt addr) vec {
	x, partner := c.loadVector(xAt), c.loadVector(partnerAt)
	firstCarry := c.applyAt(opGreater, c.addInt(x, partner), c.constant(constantQ)) // as -1
	a := c.nextParities(x)
	c.store(xAt, x)
	sum := c.subInt(a, firstCarry)
	b := c.nextParities(partner)
	c.store(partnerAt, partner)
	return c.apply(opXor, c.addInt(sum, b), c.apply(opXor, a, b))
}

// nextCentred is nextParities for parity.CentredOdds.
func (c nibbleCounter) nextCentred(x vec) vec {
	ofDouble := c.applyAt(opGreater, x, c.constant(constantHalfQ)) // as -1
	parities := c.nextParities(x)
	earlier := c.subInt(c.addInt(parities, parities), ofDouble)
	return c.apply(opXor, parities, earlier)
}

// nextParities returns the next 32 parities of each x, and halves x so often.
func (c nibbleCounter) nextParities(x vec) vec {
	parities := c.applyAt(opLowProduct, x, c.constant(constantNegInverse))
	c.halve(x, parities, c.constant(constantQ), c.constant(constantAllOnes))
	return parities
}

// beforeEnd clears the parities past the terms that are left, and counts those down.
func (c nibbleCounter) beforeEnd(parities vec, left addr) vec {
	terms := c.loadVector(left)
	c.store(left, c.applyAt(opSub, terms, c.constant(constantStepTerms)))
	terms = c.applyAt(opMin, c.applyAt(opMax, terms, c.constant(constantZero)), c.constant(constantStepTerms))
	past := c.apply(opShiftLeft, c.loadVector(c.constant(constantAllOnes)), terms)
	return c.and(parities, c.applyAt(opXor, past, c.constant(constantAllOnes)))
}

// addEntries looks up the nibbles in one plane, and adds the entries to its counts. It first
// adds as many as fit a byte.
func (c nibbleCounter) addEntries(pairs, odd vec, tables addr, nibbles []vec, bits int) {
	const tableBytes = 16
	lookUp := func(i int) vec {
		table := tables.plus(i / 2 * nibblePlanes * halfWordsWords)
		table.offset += i % 2 * tableBytes
		return c.apply(opLookUp, c.loadBytes(table, tableBytes), nibbles[i])
	}

	together := 1 << (8 - bits)
	for first := 0; first < len(nibbles); first += together {
		sum := lookUp(first)
		for i := 1; i < together; i++ {
			sum = c.apply(opAddBytes, sum, lookUp(first+i))
		}
		c.overwrite(pairs, opAddPairs, pairs, sum)
		c.addOddBytes(odd, sum)
	}
}

// weighNibbles sums the counts of each run by Horner's rule, from the last block down, in
// Montgomery's form. Two planes make a number below 2^23, and a weight is below 2^28. So the
// sums stay below 2^29. It writes those of the even runs, and then those of the odd.
func weighNibbles(h halves, bits int) {
	counts, weights := h.partOf("counts"), h.arg("weights")
	c := nibbleCounter{halves: h, constants: h.arg("constants")}
	q, negInverse := h.loadVector(c.constant(constantQ)), h.loadVector(c.constant(constantNegInverse))
	const acrossBlock, pairBits = 8, 16

	// ofBytes returns the counts of a plane, for each byte of a run.
	ofBytes := func(plane int) [4]vec {
		odd := h.loadVector(halfWordsAt(counts, 2*plane+1))
		even := h.apply(opSubPairs, h.loadVector(halfWordsAt(counts, 2*plane)), h.pairsLeft(odd, 8))
		return [4]vec{h.lowBits(even, pairBits), h.lowBits(odd, pairBits), h.shiftRight(even, pairBits), h.shiftRight(odd, pairBits)}
	}

	sums := [2]vec{h.splat("$0"), h.splat("$0")}
	h.loop(h.arg("blocks"), 1, func() {
		ratio := h.broadcast(h.entryAt(weights, acrossBlock))
		totals := [2]vec{h.mulLow(sums[0], ratio), h.mulLow(sums[1], ratio)}
		for upper := range 2 {
			low, high := ofBytes(2*upper), ofBytes(2*upper+1)
			for k := range low {
				both := h.addInt(low[k], h.shiftLanesLeft(high[k], bits))
				totals = h.addProducts(totals, both, h.entryAt(weights, 4*upper+k))
			}
		}
		for i, total := range totals {
			h.assign(sums[i], h.reduceWords(total, q, negInverse))
		}
		h.advance(-2*nibblePlanes*halfWordsWords, counts)
	})
	out := h.partOf("sums")
	for i, sum := range h.evenAndOddSums(sums) {
		h.store(halfWordsAt(out, i), sum)
	}
}
