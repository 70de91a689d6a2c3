package main

import "fmt"

// These are the routines of parity.affineLoop, whose file explains the method and
// has the same constants.
const (
	weightBytes   = 4 // at most
	fractionWords = 4 // of a step: the two limbs of Y, each twice
)

// The vectors of a parity.rowState.
const (
	rowStarts = iota
	rowWeights
	rowExcess
	rowLowSums
	rowHighSums
	rowTurned
)

func affineRoutines() []routine {
	routines := []routine{{
		name:       "rowRecordsAsm",
		params:     "weights *uint64, fractions *uint64, seeds *uint64, inverse *uint64, z uint64, halving uint64, ratio uint64, offset uint64, steps int",
		body:       rowRecords,
		processors: ifmaOnly,
	}}
	for _, bytes := range []int{weightBytes - 1, weightBytes} {
		for _, kind := range rowKinds {
			routines = append(routines, routine{
				name:       fmt.Sprintf("sum%sRows%dAsm", kind, bytes),
				params:     "state *uint64, weights *uint64, fractions *uint64, transpose *byte, ratios *uint64, bias uint64, lastTerms uint64, steps int, blocks int",
				body:       func(f *function) { sumRows(f, bytes, kind) },
				processors: ifmaOnly,
			})
		}
	}
	return routines
}

// rowRecords writes the weights and the Y of each step. Word a of seed j is the first
// weight of place 8a + j. From step to step they are multiplied by the ratio, and the
// remainder z by halving. The offset is added to each weight, and 128 is then taken
// from each of its bytes.
func rowRecords(f *function) {
	m := f.arithmetic.(ifma)
	weights, fractions, seeds, inverse := f.arg("weights"), f.arg("fractions"), f.arg("seeds"), f.arg("inverse")
	halving, ratio := f.paramMultiplier("halving"), f.paramMultiplier("ratio")
	offset := f.inBothHalves(f.splat(f.param("offset")))
	q := f.inBothHalves(f.field("q"))

	z := f.splat(f.param("z"))
	var powers [8]vec
	for j := range powers {
		powers[j] = f.loadVector(wordAt(seeds, j*f.lanes))
	}

	storeTwice := func(word int, x vec) {
		place := x86Address(wordAt(fractions, word))
		f.effect(func(u []int) string { return fmt.Sprintf("VEXTRACTI32X4 $0, Z%d, %s", u[0], place) }, x)
	}
	f.loop(f.arg("steps"), 1, func() {
		high, low := fractionLimbs(f, z, inverse)
		storeTwice(0, high)
		storeTwice(fractionWords/2, low)
		f.assign(z, f.times(z, halving))

		var pairs [4]vec
		for j := range pairs {
			pair := f.or(powers[2*j], f.shiftLanesLeft(powers[2*j+1], halfBits))
			pairs[j] = addHalves(f, pair, offset, q)
		}
		for b := range weightBytes {
			signed := m.op("VPXORQ", bytesOfPairs(f, pairs, 8*b), f.immediate(0x80*everyByte))
			f.store(wordAt(weights, b*f.lanes), signed)
		}

		// By the bound in ifma.go, a product is below q + 2q²/2^52, and so is left as it is.
		for _, power := range powers {
			f.assign(power, f.mul(f.bounded(power, 2), ratio).vec)
		}
		f.advance(weightBytes*f.lanes, weights)
		f.advance(fractionWords, fractions)
	})
}

// sumRows takes so many blocks of eight rows into the sums, for weights of so many bytes.
// A block has the given steps, and one more with only the parities in the mask lastTerms.
// The ratios and the bias are as in sumBlocks.
func sumRows(f *function, bytes int, kind counted) {
	m := f.arithmetic.(ifma)
	state, ratios := f.arg("state"), f.arg("ratios")
	field := func(i int) addr { return wordAt(state, i*f.lanes) }
	transpose := f.loadVector(wordAt(f.arg("transpose"), 0))
	lastTerms, bias := f.splat(f.param("lastTerms")), f.splat(f.param("bias"))
	weights, fractions, steps := f.newGPR(), f.newGPR(), f.newGPR()

	starts, weight, excess := f.loadVector(field(rowStarts)), f.loadVector(field(rowWeights)), f.loadVector(field(rowExcess))
	low, high := f.loadVector(field(rowLowSums)), f.loadVector(field(rowHighSums))

	// addStep turns the columns of eight words of parities into bytes, and weighs those.
	addStep := func(sums []vec, parities vec) {
		const identity = 0x8040201008040201
		squares := m.op("VPERMB", transpose, parities)
		columns := m.op("VGF2P8AFFINEQB $0,", f.immediate(identity), squares)
		for b, sum := range sums {
			place := "VPDPBUSD " + x86Address(wordAt(weights, b*f.lanes)) + ","
			f.effect(func(u []int) string { return m.line(place, u...) }, sum, columns)
		}
	}

	f.loop(f.arg("blocks"), 1, func() {
		f.text(f.loadWord(weights, f.param("weights")))
		f.text(f.loadWord(fractions, f.param("fractions")))
		f.text(f.loadWord(steps, f.param("steps")))

		// A row past the last has no negative excess. It starts at 0, and so has no odd terms.
		isRow := m.op("VPSRAQ $63,", excess)
		x := f.and(starts, isRow)
		var turned vec
		if kind == centredOdds {
			x = centred(f, x)
			turned = f.and(f.loadVector(field(rowTurned)), isRow)
		}
		parities := func() vec {
			plain := paritiesOf(f, x, wordAt(fractions, 0), wordAt(fractions, fractionWords/2))
			if kind == centredOdds {
				return m.accumulate(tripleXor, f.addInt(plain, plain), plain, turned)
			}
			return plain
		}

		// A dot product takes longer than a step, so the steps take turns between two sets of sums.
		sums, idle := make([]vec, bytes), make([]vec, bytes)
		for b := range sums {
			sums[b], idle[b] = m.zero(), m.zero()
		}
		f.loop(steps, 2, func() {
			for _, turn := range [][]vec{idle, sums} {
				addStep(turn, parities())
				f.advance(weightBytes*f.lanes, weights)
				f.advance(fractionWords, fractions)
			}
		})
		addStep(idle, f.and(parities(), lastTerms))
		for b := range sums {
			sums[b] = m.op("VPADDD", sums[b], idle[b])
		}

		total := f.addInt(joinBytes(f, sums), bias)
		f.assign(low, m.addLow(low, total, weight))
		f.assign(high, m.addHigh(high, total, weight))
		f.assign(starts, f.timesRatio(starts, ratios, 0))
		f.assign(weight, f.timesRatio(weight, ratios, 1))
		f.assign(excess, f.addInt(excess, f.immediate(uint64(f.lanes))))
	})

	for i, x := range []vec{rowStarts: starts, rowWeights: weight, rowExcess: excess, rowLowSums: low, rowHighSums: high} {
		f.store(field(i), x)
	}
}
