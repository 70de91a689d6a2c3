package main

import (
	"fmt"
	"slices"
)

// These are the routines of parity.affineLoop, whose file explains the method and
// has the same constants.
const (
	weightBytes = 4       // at most
	recordList  = 8 + 512 // the words of each list of records
)

// The vectors of a parity.affineState, before its records.
const (
	rowStarts = iota
	rowTurned
	rowEvenSums
	rowOddSums
	rowRatios
)

// Its lists of records, as words from the first.
const (
	wordOfY = iota * recordList
	limbOfY
	bytesOfWeights
)

// The vectors of parity.affineConstants.
const (
	affineTranspose = iota
	affineRowNumbers
	affineOddRows
)

func affineRoutines() []routine {
	routines := []routine{{
		name:       "rowRecordsAsm",
		params:     "records *uint64, seeds *uint64, inverse *uint64, halving uint64, ratio uint64, r uint64, offset uint64, steps int",
		body:       rowRecords,
		processors: ifmaOnly,
	}}
	for _, bytes := range []int{weightBytes - 1, weightBytes} {
		for _, kind := range rowKinds {
			routines = append(routines, routine{
				name:       fmt.Sprintf("sum%sRows%dAsm", kind, bytes),
				params:     "state *uint64, records *uint64, constants *byte, x uint64, weight uint64, lastTerms uint64, steps int, rows int",
				body:       func(f *function) { sumRows(f, bytes, kind) },
				processors: ifmaOnly,
			})
		}
	}
	return routines
}

// rowRecords writes the records, for a step in each lane. The seeds are the remainders z and the
// first weights. From vector to vector they are multiplied by halving and ratio. The offset is
// added to each weight, and 128 is then taken from each of its bytes.
func rowRecords(f *function) {
	m := f.arithmetic.(ifma)
	records, seeds, inverse := f.arg("records"), f.arg("seeds"), f.arg("inverse")
	halving, ratio, r := f.paramMultiplier("halving"), f.paramMultiplier("ratio"), f.paramMultiplier("r")
	offset := f.inBothHalves(f.splat(f.param("offset")))
	q := f.inBothHalves(f.field("q"))
	f.onEntry("MOVQ $0xcccccccccccccccc, AX\nKMOVQ AX, K1") // the second two bytes of each four

	z := f.loadVector(wordAt(seeds, 0))
	weights := []vec{f.loadVector(wordAt(seeds, f.lanes))}
	for k := range 3 {
		weights = append(weights, f.times(weights[k], r))
	}

	f.loop(f.arg("steps"), f.lanes, func() {
		// As in fractionLimbs, Y = 1 + (-z/q mod 2^116).
		lowInverse, highInverse := f.broadcast(wordAt(inverse, 0)), f.broadcast(wordAt(inverse, 1))
		f.store(wordAt(records, wordOfY), m.addHigh(wordProduct(m, highInverse, z), z, lowInverse))
		f.store(wordAt(records, limbOfY), m.addLow(f.immediate(1), z, lowInverse))
		f.assign(z, f.times(z, halving))

		var pairs [2]vec
		for j := range pairs {
			pairs[j] = addHalves(f, f.or(weights[2*j], f.shiftLanesLeft(weights[2*j+1], halfBits)), offset, q)
		}
		for list := range uint64(weightBytes / 2) {
			// Half word b has byte 2·list + b of each weight.
			places := f.immediate(0x2808280820002000 + 16*list*everyByte)
			bytes := f.emit(1, func(d int, u []int) string {
				return fmt.Sprintf("VPMULTISHIFTQB Z%d, Z%d, K1, Z%d", u[2], u[1], d)
			}, m.op("VPMULTISHIFTQB", places, pairs[0]), places, pairs[1])
			f.store(wordAt(records, bytesOfWeights+int(list)*recordList), m.op("VPXORQ", bytes, f.immediate(0x80*everyByte)))
		}
		for _, weight := range weights {
			f.assign(weight, f.times(weight, ratio))
		}
		f.advance(f.lanes, records)
	})
}

// wordProduct returns x·y mod 2^64. It overwrites x, since some of Intel's processors would
// otherwise wait for what the register of the result held before.
func wordProduct(m ifma, x, y vec) vec {
	return m.f.emit(1, func(d int, u []int) string { return m.line("VPMULLQ", d, d, u[1]) }, x, y)
}

// A rowSum is sumRows under construction.
type rowSum struct {
	*function
	m                  ifma
	kind               counted
	state, record      gpr
	transpose, oddRows vec
	totals             [2]vec // for the even half words, and for the odd

	// A dot product takes longer than a step, so the steps take turns between two sets of
	// sums. A set has one for each byte of the weights.
	sums [2][]vec
}

// sumRows takes a rectangle into the sums, for weights of so many bytes. A block has the given
// steps, and one more with only the parities in the mask lastTerms.
func sumRows(f *function, bytes int, kind counted) {
	f.gprs = slices.DeleteFunc(slices.Clone(f.gprs), func(r gpr) bool { return r == "DX" }) // the weight of a block
	s := rowSum{function: f, m: f.arithmetic.(ifma), kind: kind, state: f.arg("state"), record: f.newGPR()}
	field := func(i int) addr { return wordAt(s.state, i*f.lanes) }
	constants, steps := f.arg("constants"), f.newGPR()
	constant := func(i int) vec { return f.loadVector(wordAt(constants, i*f.lanes)) }
	f.text(f.loadWord("DX", f.param("weight")))

	s.transpose, s.oddRows = constant(affineTranspose), constant(affineOddRows)
	s.totals = [2]vec{f.loadVector(field(rowEvenSums)), f.loadVector(field(rowOddSums))}
	for range bytes {
		s.sums[0], s.sums[1] = append(s.sums[0], s.m.zero()), append(s.sums[1], s.m.zero())
	}
	lastTerms := f.splat(f.param("lastTerms"))
	starts := f.times(f.loadVector(field(rowStarts)), f.paramMultiplier("x"))
	acrossBlock := f.heldMultiplier(f.broadcast(field(rowRatios)), f.broadcast(field(rowRatios).plus(1)), true)
	excess := f.subInt(constant(affineRowNumbers), f.splat(f.param("rows")))

	f.loop(f.arg("rows"), f.lanes, func() {
		f.text(f.loadWord(s.record, f.param("records")))
		f.text(f.loadWord(steps, f.param("steps")))

		// A row past the last has no negative excess. It starts at 0, and so has no odd terms.
		isRow := s.m.op("VPSRAQ $63,", excess)
		x := f.and(starts, isRow)
		turned := f.and(f.loadVector(field(rowTurned)), isRow)
		if kind != odds {
			x = centred(f, x)
		}
		f.assign(starts, f.times(starts, acrossBlock))
		f.assign(excess, f.addInt(excess, f.immediate(uint64(f.lanes))))

		f.loop(steps, len(s.sums), func() {
			for i, set := range s.sums {
				s.addStep(set, s.parities(x, turned, i), i)
			}
			f.advance(len(s.sums), s.record)
		})
		s.addStep(s.sums[0], f.and(s.parities(x, turned, 0), lastTerms), 0)

		s.retire(0)
		for _, set := range s.sums {
			for b, sum := range set[1:] {
				f.assign(set[b], sum)
			}
			f.assign(set[bytes-1], f.immediate(0))
		}
	})

	for b := range bytes - 1 {
		s.retire(b)
	}
	f.store(field(rowEvenSums), s.totals[0])
	f.store(field(rowOddSums), s.totals[1])
}

// parities returns the bits that count, in the step so many records on.
func (s rowSum) parities(x, turned vec, step int) vec {
	bits := wordProduct(s.m, s.broadcast(wordAt(s.record, wordOfY+step)), x)
	bits = s.m.accumulate("VPMADD52HUQ.BCST "+x86Address(wordAt(s.record, limbOfY+step))+",", bits, x)
	if s.kind != odds {
		bits = s.m.accumulate(tripleXor, s.addInt(bits, bits), bits, turned)
	}
	if s.kind == pairedRows {
		// The even row takes the low bit of the sum of a pair, and the odd row the high bit.
		const halfAdder = "VPTERNLOGQ $0x94,"
		bits = s.m.accumulate(halfAdder, bits, s.m.op("VPSHUFD $0x4e,", bits), s.oddRows)
	}
	return bits
}

// addStep turns the columns of eight words of parities into bytes, and weighs those.
func (s rowSum) addStep(sums []vec, parities vec, step int) {
	const identity = 0x8040201008040201
	squares := s.m.op("VPERMB", s.transpose, parities)
	columns := s.m.op("VGF2P8AFFINEQB $0,", s.immediate(identity), squares)
	for b, sum := range sums {
		weights := wordAt(s.record, bytesOfWeights+b/2*recordList+step)
		weights.offset += b % 2 * wordBytes / 2
		name := "VPDPBUSD.BCST " + x86Address(weights) + ","
		s.effect(func(u []int) string { return s.m.line(name, u...) }, sum, columns)
	}
}

// retire adds the sums of one byte, times the weight in DX, to the totals. It then multiplies
// that weight by 2^8, as parity.Modulus.Times does.
func (s rowSum) retire(b int) {
	sum := s.m.op("VPADDD", s.sums[0][b], s.sums[1][b])
	weight := s.splat("DX")
	for i, lanes := range []vec{sum, s.highHalf(sum)} {
		s.m.addTo("VPADDQ", s.totals[i], s.m.op("VPMULDQ", lanes, weight))
	}
	s.textf("MOVQ %s, AX\nIMULQ DX, AX\nMULQ %s", wordAt(s.state, rowRatios*s.lanes+2), s.fieldAddress("q"))
}
