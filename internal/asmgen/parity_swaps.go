package main

import "fmt"

// These are the routines of parity.swapLoop, whose file explains the method.
const swapVectors = 8

// The vectors of a parity.swapState.
const (
	swapStarts  = 0
	swapX       = swapStarts + swapVectors
	swapCarries = swapX + 2*swapVectors
	swapLows    = swapCarries + 2*swapVectors
	swapHighs   = swapLows + 1
	swapTurned  = swapHighs + 1
	swapLatest  = swapTurned + 1
)

// The vectors of a parity.swapRecord, after its weights.
const (
	swapDigits        = swapVectors
	swapRecordVectors = swapDigits + 1
)

// The vectors of parity.swapConstants.
const (
	swapMasks       = 0
	swapGather      = 3
	swapToLowHalves = 4
	swapRowNumbers  = 5
	swapLowBytes    = swapRowNumbers + swapVectors
)

func swapRoutines() []routine {
	routines := []routine{{
		name:       "swapWeightsAsm",
		params:     "records *uint32, x uint64, quotient uint64, steps int",
		body:       swapWeights,
		processors: anyAVX2,
	}}
	for _, kind := range rowKinds {
		routines = append(routines, routine{
			name:       fmt.Sprintf("sum%sSwappedAsm", kind),
			params:     "state *uint32, records *uint32, constants *uint32, x uint64, quotient uint64, rows int, steps int",
			body:       func(f *function) { sumSwapped(f, kind) },
			processors: anyAVX2,
		})
	}
	return routines
}

// givenMultiplier returns the parameter x, with its quotient.
func givenMultiplier(f *function) multiplier {
	splat := func(name string) operand {
		x := f.splat(f.param(name))
		same := func() vec { return x }
		return operand{whole: same, high: same}
	}
	return multiplier{w: splat("x"), quotient: splat("quotient"), exact: true}
}

// swapWeights makes those of each record after the first x times those of the one before.
func swapWeights(f *function) {
	records, ratio := f.arg("records"), givenMultiplier(f)
	var weights [swapVectors]vec
	for u := range weights {
		weights[u] = f.loadVector(wordAt(records, u*f.lanes))
	}
	f.loop(f.arg("steps"), 1, func() {
		for u, weight := range weights {
			f.store(wordAt(records, u*f.lanes), weight)
			f.assign(weight, f.leave(f.mul(f.enter(weight), ratio)))
		}
		f.advance(swapRecordVectors*f.lanes, records)
	})
}

// A swapper is sumSwapped under construction.
type swapper struct {
	avx2
	state, constants gpr
	toLowHalves      vec // a shuffle that shifts words right, and leaves the port of shifts free
}

func (s swapper) field(i int) addr    { return wordAt(s.state, i*s.f.lanes) }
func (s swapper) constant(i int) addr { return wordAt(s.constants, i*s.f.lanes) }

// sumSwapped sets the sums to those of one block, which starts at x and has at most so many rows.
func sumSwapped(f *function, kind counted) {
	s := swapper{avx2: f.vectorOps.(avx2), state: f.arg("state"), constants: f.arg("constants")}
	records := f.arg("records")
	s.startRows()
	if kind == centredOdds {
		s.startLatest()
	}
	s.toLowHalves = f.loadVector(s.constant(swapToLowHalves))

	zero := f.immediate(0)
	lows, highs := s.op("VMOVDQA", zero), s.op("VMOVDQA", zero)
	f.loop(f.arg("steps"), 1, func() {
		f.overlap(1, func(int) {
			columns := s.transposedStep(records)
			if kind == centredOdds {
				columns = s.differences(columns)
			}
			sum := s.weigh(columns, records)
			s.addTo("VPADDQ", lows, s.op("VPBLENDD $0xaa,", sum, zero))
			s.addTo("VPADDQ", highs, s.op("VPSRLQ $32,", sum))
		})
		f.advance(swapRecordVectors*f.lanes, records)
	})
	f.store(s.field(swapLows), lows)
	f.store(s.field(swapHighs), highs)
}

// startRows sets the x of each row. One past the last has 0, and so has no odd terms.
func (s swapper) startRows() {
	f := s.f
	first := givenMultiplier(f)
	rows := f.splat(f.param("rows"))
	for v := range swapVectors {
		isRow := s.withMemory("VPCMPGTD", rows, s.constant(swapRowNumbers+v))
		x := f.leave(f.mul(f.enter(f.loadVector(s.field(swapStarts+v))), first))
		x = f.and(x, isRow)
		for odd, lanes := range []vec{x, f.highHalf(x)} {
			f.store(s.field(swapX+2*v+odd), lanes)
			f.store(s.field(swapCarries+2*v+odd), f.immediate(0))
		}
	}
}

// startLatest sets the column before the first. Those are the parities of 2x, which is odd if x > q/2.
func (s swapper) startLatest() {
	f := s.f
	half := f.shiftRight(f.field("q"), 1)

	// Bit v of a half word is for its row in vector v.
	var bits vec
	for v := swapVectors - 1; v >= 0; v-- {
		isOdd := s.op("VPCMPGTD", f.loadVector(s.field(swapX+2*v)), half) // as -1
		if v == swapVectors-1 {
			bits = f.shiftRight(isOdd, halfBits-1)
		} else {
			bits = f.subInt(f.addInt(bits, bits), isOdd)
		}
	}
	column := s.withMemory("VPSHUFB", bits, s.constant(swapLowBytes))
	f.store(s.field(swapLatest), s.withMemory("VPXOR", column, s.field(swapTurned)))
}

// differences returns each column plus the one before, modulo 2.
func (s swapper) differences(columns [swapVectors]vec) (differences [swapVectors]vec) {
	for u := 1; u < swapVectors; u += 2 {
		columns[u] = s.withMemory("VPXOR", columns[u], s.field(swapTurned))
	}

	// Column 8k - 1 is in the last vector, one place down.
	rotated := s.op("VPSHUFD $0x93,", columns[swapVectors-1])
	before := s.withMemory("VPBLENDD $0x11,", rotated, s.field(swapLatest))
	s.f.store(s.field(swapLatest), rotated)
	for u, column := range columns {
		differences[u] = s.op("VPXOR", column, before)
		before = column
	}
	return differences
}

// nextParities returns those of four rows, in the low halves of words.
func (s swapper) nextParities(i int, digits vec) vec {
	product := s.withMemory("VPMULUDQ", digits, s.field(swapX+i))
	sum := s.withMemory("VPADDQ", product, s.field(swapCarries+i))
	s.f.store(s.field(swapCarries+i), s.op("VPSHUFB", sum, s.toLowHalves))
	return sum
}

// transposedStep returns the next 32 columns.
func (s swapper) transposedStep(record gpr) (columns [swapVectors]vec) {
	digits := s.f.broadcast(wordAt(record, swapDigits*s.f.lanes))
	for v := range columns {
		parities := s.op("VSHUFPS $0x88,", s.nextParities(2*v, digits), s.nextParities(2*v+1, digits))
		columns[v] = s.withMemory("VPSHUFB", parities, s.constant(swapGather))

		// Two vectors swap as soon as both have done their earlier rounds.
		for round := 0; (v+1)%(2<<round) == 0; round++ {
			distance := 1 << round
			for i := v + 1 - distance; i <= v; i++ {
				columns[i-distance], columns[i] = s.swap(columns[i-distance], columns[i], round)
			}
		}
	}
	return columns
}

// swap exchanges the high half of each field of x with the low half of that of y. The
// halves have 2^round bits.
func (s swapper) swap(x, y vec, round int) (vec, vec) {
	bits := 1 << round
	difference := s.op("VPXOR", s.shiftRight(x, bits), y)
	difference = s.withMemory("VPAND", difference, s.constant(swapMasks+round))
	raised := s.shiftLanesLeft(difference, bits)
	if bits == 1 {
		raised = s.addInt(difference, difference) // more ports can add than shift
	}
	return s.op("VPXOR", x, raised), s.op("VPXOR", y, difference)
}

// weigh returns the sum of the columns times their weights.
func (s swapper) weigh(columns [swapVectors]vec, record gpr) vec {
	both := func(u int) vec {
		first := u * s.f.lanes * s.f.packing
		even := s.withMemory("VPMULUDQ", columns[u], s.f.entryAt(record, first))
		odd := s.withMemory("VPMULUDQ", s.highHalf(columns[u]), s.f.entryAt(record, first+1))
		return s.op("VPADDQ", even, odd)
	}

	// Vectors u and u + 4 come out of the same swap.
	const half = swapVectors / 2
	sum := s.op("VPADDQ", both(0), both(half))
	for u := 1; u < half; u++ {
		sum = s.op("VPADDQ", sum, s.op("VPADDQ", both(u), both(u+half)))
	}
	return sum
}
