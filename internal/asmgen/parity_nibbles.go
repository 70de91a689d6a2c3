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

func nibbleRoutines() []routine {
	routines := []routine{{
		name:       "weighNibblesAsm",
		params:     "sums *uint64, counts *uint64, weights *uint64, constants *uint32, planeWeights uint64, blocks int",
		body:       weighNibbles,
		takes:      nothing,
		processors: anyAVX2,
	}}
	const countParams = "counts *uint64, state *uint32, tables *uint64, constants *uint32, steps int, blocks int"
	for _, bits := range []int{6, 7} {
		routines = append(routines, routine{
			name:       fmt.Sprintf("nibbleTables%dAsm", bits),
			params:     "tables *uint64, seeds *uint32, ratios *uint32, steps int",
			body:       func(f *function) { nibbleTables(f, bits) },
			processors: anyAVX2,
		})
		for _, kind := range runKinds {
			routines = append(routines, routine{
				name:       fmt.Sprintf("count%sNibbles%dAsm", kind, bits),
				params:     countParams,
				body:       func(f *function) { countNibbles(f, bits, kind) },
				takes:      nothing,
				processors: anyAVX2,
			})
		}
	}
	return routines
}

// nibbleTables writes a vector for each step, half and plane. It has the table of the low
// nibble, and then that of the high one. The ratios are those across a step and across
// half a run, each with its quotient.
func nibbleTables(f *function, bits int) {
	m := f.vectorOps.(avx2)
	tables, seeds, ratios := f.arg("tables"), f.arg("seeds"), f.arg("ratios")
	times := func(x vec, ratio int) vec {
		w, quotient := f.tableOperand(f.entryAt(ratios, 2*ratio), 1), f.tableOperand(f.entryAt(ratios, 2*ratio+1), 1)
		return f.leave(f.mul(f.enter(x), multiplier{w: w, quotient: quotient, exact: true}))
	}

	var entries [runHalves][4]vec
	for v := range entries[0] {
		entries[0][v] = f.loadVector(wordAt(seeds, v*f.lanes))
		entries[1][v] = times(entries[0][v], 1)
	}
	f.loop(f.arg("steps"), 1, func() {
		for half, x := range entries {
			for plane := range nibblePlanes {
				digits := func(v int) vec { return f.lowBits(f.shiftRight(x[v], plane*bits), bits) }
				bytes := m.op("VPACKUSWB", m.op("VPACKUSDW", digits(0), digits(1)), m.op("VPACKUSDW", digits(2), digits(3)))
				f.store(wordAt(tables, (half*nibblePlanes+plane)*f.lanes), bytes)
			}
			for _, entry := range x {
				f.assign(entry, times(entry, 0))
			}
		}
		f.advance(runHalves*nibblePlanes*f.lanes, tables)
	})
}

// A nibbleCounter is a routine under construction that reads parity.nibbleConstants.
type nibbleCounter struct {
	avx2
	constants gpr
}

// withConstant emits an instruction whose last operand is a constant in memory.
func (c nibbleCounter) withConstant(name string, x vec, constant int) vec {
	return c.withMemory(name, x, wordAt(c.constants, constant*c.f.lanes))
}

// countNibbles writes two vectors for each block and plane. One sums the entries for the odd
// bytes. The other sums them in pairs of bytes, modulo 2^16, which gives the even ones.
func countNibbles(f *function, bits int, kind runKind) {
	counts, state := f.arg("counts"), f.arg("state")
	c := nibbleCounter{avx2: f.vectorOps.(avx2), constants: f.arg("constants")}
	tables, steps := f.newGPR(), f.newGPR()
	field := func(first, half int) addr { return wordAt(state, (first+half)*f.lanes) }

	// With their partners, the x are too many for the registers.
	var held []vec
	if kind.counted != carries {
		held = []vec{f.loadVector(field(stateStarts, 0)), f.loadVector(field(stateStarts, 1))}
	}
	next := func(half int) vec {
		switch kind.counted {
		case carries:
			return c.nextCarries(field(stateStarts, half), field(statePartners, half))
		case centredOdds:
			return c.nextCentred(held[half])
		}
		return c.halve(held[half])
	}

	f.loop(f.arg("blocks"), 1, func() {
		var pairs, odd [nibblePlanes]vec
		for plane := range nibblePlanes {
			pairs[plane] = f.loadVector(wordAt(c.constants, constantZero*f.lanes))
			odd[plane] = f.loadVector(wordAt(c.constants, constantZero*f.lanes))
		}
		f.text(f.loadWord(tables, f.param("tables")))
		f.text(f.loadWord(steps, f.param("steps")))
		f.loop(steps, 1, func() {
			var nibbles []vec
			for half := range runHalves {
				parities := next(half)
				if kind.last {
					parities = c.beforeEnd(parities, field(stateLeft, half))
				}
				high := c.withConstant("VPAND", f.shiftRight(parities, 4), constantNibbleMask)
				nibbles = append(nibbles, c.withConstant("VPAND", parities, constantNibbleMask), high)
			}
			for plane := range nibblePlanes {
				c.addEntries(pairs[plane], odd[plane], wordAt(tables, plane*f.lanes), nibbles, bits)
			}
			f.advance(runHalves*nibblePlanes*f.lanes, tables)
		})
		for plane := range nibblePlanes {
			f.store(wordAt(counts, 2*plane*f.lanes), pairs[plane])
			f.store(wordAt(counts, (2*plane+1)*f.lanes), odd[plane])
		}
		f.advance(2*nibblePlanes*f.lanes, counts)
	})
	for half, x := range held {
		f.store(field(stateStarts, half), x)
	}
}

// nextCarries returns the next 32 carries of x and its partner, and halves both so often.
// Their parities are the digits of two 2-adic integers, in whose sum these are the carries.
func (c nibbleCounter) nextCarries(xAt, partnerAt addr) vec {
	f := c.f
	x, partner := f.loadVector(xAt), f.loadVector(partnerAt)
	firstCarry := c.withConstant("VPCMPGTD", f.addInt(x, partner), constantQ) // as -1
	a := c.halve(x)
	f.store(xAt, x)
	sum := f.subInt(a, firstCarry)
	b := c.halve(partner)
	f.store(partnerAt, partner)
	return c.op("VPXOR", f.addInt(sum, b), c.op("VPXOR", a, b))
}

// nextCentred is halve for parity.CentredOdds.
func (c nibbleCounter) nextCentred(x vec) vec {
	ofDouble := c.withConstant("VPCMPGTD", x, constantHalfQ) // as -1
	parities := c.halve(x)
	earlier := c.f.subInt(c.f.addInt(parities, parities), ofDouble)
	return c.op("VPXOR", parities, earlier)
}

// halve returns the next 32 parities of each x, and replaces x by (x + parities·q)/2^32.
func (c nibbleCounter) halve(x vec) (parities vec) {
	parities = c.withConstant("VPMULLD", x, constantNegInverse)
	even := c.op("VPSRLQ $32,", c.withConstant("VPMULUDQ", parities, constantQ))
	odd := c.withConstant("VPMULUDQ", c.highHalf(parities), constantQ)
	high := c.op("VPBLENDD $0xaa,", even, odd)
	allOnes := x86Address(wordAt(c.constants, constantAllOnes*c.f.lanes))
	c.f.effect(func(u []int) string { return c.line("VPSUBD "+allOnes+",", u...) }, x, high) // the low halves carry 1
	return parities
}

// beforeEnd clears the parities past the terms that are left, and counts those down.
func (c nibbleCounter) beforeEnd(parities vec, left addr) vec {
	terms := c.f.loadVector(left)
	c.f.store(left, c.withConstant("VPSUBD", terms, constantStepTerms))
	terms = c.withConstant("VPMAXSD", terms, constantZero)
	past := c.op("VPSLLVD", c.f.loadVector(wordAt(c.constants, constantAllOnes*c.f.lanes)), terms)
	return c.op("VPANDN", past, parities)
}

// addEntries looks up the nibbles in one plane, and adds the entries to its counts. It first
// adds as many as fit a byte.
func (c nibbleCounter) addEntries(pairs, odd vec, tables addr, nibbles []vec, bits int) {
	const tableBytes = 16
	lookUp := func(i int) vec {
		table := tables.plus(i / 2 * nibblePlanes * c.f.lanes)
		table.offset += i % 2 * tableBytes
		return c.op("VPSHUFB", c.loadBytes(table, tableBytes), nibbles[i])
	}

	together := 1 << (8 - bits)
	for first := 0; first < len(nibbles); first += together {
		sum := lookUp(first)
		for i := 1; i < together; i++ {
			sum = c.op("VPADDB", sum, lookUp(first+i))
		}
		c.addTo("VPADDW", pairs, sum)
		c.addTo("VPADDW", odd, c.op("VPSRLW $8,", sum))
	}
}

// weighNibbles sums the counts of each run by Horner's rule, from the last block down, in
// Montgomery's form. Two planes make a number below 2^23, and a weight is below 2^28. So the
// sums stay below 2^29.
func weighNibbles(f *function) {
	counts, weights := f.arg("counts"), f.arg("weights")
	c := nibbleCounter{avx2: f.vectorOps.(avx2), constants: f.arg("constants")}
	planeWeights := f.splat(f.param("planeWeights"))
	weighted := func(x vec, i int) vec { return c.mulHalves(x, f.loadBytes(wordAt(weights, i), wordBytes)) }
	const acrossBlock = 8

	sums := [...]vec{f.splat("$0"), f.splat("$0")}
	f.loop(f.arg("blocks"), 1, func() {
		totals := [...]vec{weighted(sums[0], acrossBlock), weighted(sums[1], acrossBlock)}
		for upper := range 2 {
			// These are the counts of two planes, for the even bytes and for the odd ones.
			var byParity [2][2]vec
			for i := range 2 {
				plane := wordAt(counts, 2*(2*upper+i)*f.lanes)
				odd := f.loadVector(plane.plus(f.lanes))
				byParity[0][i] = c.op("VPSUBW", f.loadVector(plane), c.op("VPSLLW $8,", odd))
				byParity[1][i] = odd
			}
			for parity, planes := range byParity {
				for i, unpack := range []string{"VPUNPCKLWD", "VPUNPCKHWD"} {
					// A word has two bytes of one run.
					both := c.op("VPMADDWD", c.op(unpack, planes[0], planes[1]), planeWeights)
					totals[i] = c.op("VPADDQ", totals[i], weighted(both, 4*upper+parity))
					totals[i] = c.op("VPADDQ", totals[i], weighted(c.highHalf(both), 4*upper+parity+2))
				}
			}
		}
		for i, total := range totals {
			multiple := c.withConstant("VPMULUDQ", total, constantNegInverse)
			divisible := c.op("VPADDQ", total, c.withConstant("VPMULUDQ", multiple, constantQ))
			f.assign(sums[i], c.op("VPSRLQ $32,", divisible))
		}
		f.advance(-2*nibblePlanes*f.lanes, counts)
	})
	out := f.arg("sums")
	for i, sum := range sums {
		f.store(wordAt(out, i*f.lanes), sum)
	}
}
