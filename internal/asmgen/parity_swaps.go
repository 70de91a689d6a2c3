package main

import "fmt"

// These are the routines of parity.swapLoop, whose file explains the method.
const swapVectors = 8

// The vectors of a parity.swapState.
const (
	swapStarts   = 0
	swapParities = swapStarts + swapVectors
	swapTurns    = swapParities + swapVectors
	swapLows     = swapTurns + 2*turnVectors
	swapHighs    = swapLows + 2
	swapTotals   = swapHighs + 2
	swapTurned   = swapTotals + 2
	swapLatest   = swapTurned + 1
)

// The vectors of one of its turns.
const (
	turnGather  = 0
	turnIsRow   = 1
	turnVectors = turnIsRow + swapVectors
)

// The vectors of parity.swapConstants.
const (
	swapMasks         = 0
	swapLowHalves     = 3
	swapLowBytes      = 4
	swapRowNumbers    = 5
	swapColumnNumbers = swapRowNumbers + swapVectors
)

func swapRoutines() []routine {
	routines := []routine{{
		name:       "progressionAsm",
		params:     "list *uint32, x uint64, quotient uint64, vectors int",
		body:       onHalves(progression),
		processors: halfWordsOnly,
	}}
	for _, kind := range rowKinds {
		routines = append(routines, routine{
			name: fmt.Sprintf("sum%sSwappedAsm", kind),
			params: "state *uint32, weights *uint64, constants *uint32, x uint64, quotient uint64, weight uint64, " +
				"rows int, steps int, lastColumns int",
			body:       onHalves(func(h halves) { sumSwapped(h, kind) }),
			processors: halfWordsOnly,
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

// progression makes each vector of a list x times the one that is two before it. It
// writes an even number of them.
func progression(h halves) {
	list, ratio := h.partOf("list"), givenMultiplier(h.function)
	latest := []vec{h.loadVector(halfWordsAt(list, 0)), h.loadVector(halfWordsAt(list, 1))}
	h.loop(h.arg("vectors"), len(latest), func() {
		for i, x := range latest {
			h.store(halfWordsAt(list, i), x)
			h.assign(x, h.times(x, ratio))
		}
		h.advance(len(latest)*halfWordsWords, list)
	})
}

// A swapper is sumSwapped under construction.
type swapper struct {
	halves
	kind                      counted
	state, weights, constants gpr
	turn                      gpr // points to that of this step
	negInverse                vec
}

func (s swapper) at(i int) addr       { return halfWordsAt(s.state, i) }
func (s swapper) constant(i int) addr { return halfWordsAt(s.constants, i) }

// sumSwapped adds one block to the totals. It starts at x, has at most so many rows, and has
// only lastColumns in the last of its steps.
func sumSwapped(h halves, kind counted) {
	s := swapper{halves: h, kind: kind, state: h.partOf("state"), weights: h.arg("weights"), constants: h.partOf("constants")}
	s.negInverse = h.subInt(h.immediate(0), h.field("inverse"))
	s.startRows()

	s.turn = h.newGPR()
	h.text(h.loadWord(s.turn, string(s.state)))
	h.advance(swapTurns*halfWordsWords, s.turn)
	other := h.newGPR() // the bits in which the two turns differ
	if h.exchangesLanes() {
		h.textf("LEAQ %s, %s\nXORQ %s, %[2]s", halfWordsAt(s.turn, turnVectors), other, s.turn)
	}

	h.loopBeforeLast(h.arg("steps"), func() {
		h.overlap(1, func(int) { s.step(false) })
		h.advance(halfWordsWords, s.weights)
		if h.exchangesLanes() {
			h.textf("XORQ %s, %s", other, s.turn)
		}
	})
	h.overlap(1, func(int) { s.step(true) })
	s.finish()
}

// startRows sets the first parities of each row, and clears the sums. A row past the last
// starts at 0, and so has no odd terms.
func (s swapper) startRows() {
	first := givenMultiplier(s.function)
	rows := s.splat(s.param("rows"))

	// Bit v of a half word is the parity of 2x, for its row in vector v. That is odd if x > q/2.
	doubles := s.immediate(0)
	for v := swapVectors - 1; v >= 0; v-- {
		isRow := s.applyAt(opGreater, rows, s.constant(swapRowNumbers+v))
		x := s.and(s.times(s.loadVector(s.at(swapStarts+v)), first), isRow)
		s.store(s.at(swapParities+v), s.apply(opLowProduct, x, s.negInverse))
		if x86, ok := s.vectorOps.(avx2); ok {
			s.store(s.at(swapTurns+turnIsRow+v), x86.op("VPSHUFD $0xd8,", isRow))
			s.store(s.at(swapTurns+turnVectors+turnIsRow+v), isRow)
		}
		isOdd := s.apply(opGreater, s.addInt(x, x), s.field("q")) // as -1
		doubles = s.subInt(s.addInt(doubles, doubles), isOdd)
	}
	if s.kind != odds {
		column := s.applyAt(opLookUp, doubles, s.constant(swapLowBytes))
		s.store(s.at(swapLatest), s.applyAt(opXor, column, s.at(swapTurned)))
	}

	zero := s.splat("$0")
	for i := swapLows; i < swapTotals; i++ {
		s.store(s.at(i), zero)
	}
}

// step adds the next 32 columns, times their weights, to the lows and the highs.
func (s swapper) step(last bool) {
	columns := s.transposed(last)
	var latest vec
	if s.kind != odds {
		columns, latest = s.differences(columns)
	}

	var sums [2]vec
	for i := range swapVectors {
		u := i/2 + i%2*swapVectors/2 // vectors u and u + 4 come out of the same swap
		column := columns[u]
		if s.kind == pairedRows { // two bits, both of the weight 1
			column = s.subInt(column, s.applyAt(opAnd, s.shiftRight(column, 1), s.constant(swapMasks)))
		}
		if last {
			limit := s.splat(s.param("lastColumns"))
			column = s.and(column, s.applyAt(opGreater, limit, s.constant(swapColumnNumbers+u)))
		}
		sums = s.addProducts(sums, column, s.entryAt(s.weights, u))
	}

	for i, sum := range sums {
		s.addAt(s.at(swapLows+i), s.applyAt(opAnd, sum, s.constant(swapLowHalves)))
		s.addAt(s.at(swapHighs+i), s.wordsDown(sum))
	}
	if s.kind != odds {
		s.store(s.at(swapLatest), latest)
	}
}

// addAt adds x to some words in memory.
func (s swapper) addAt(a addr, x vec) { s.store(a, s.applyAt(opAddWords, x, a)) }

// transposed returns the next 32 columns, and moves the parities on unless those are the last.
func (s swapper) transposed(last bool) (columns [swapVectors]vec) {
	for v := range columns {
		place := s.at(swapParities + v)
		parities := s.loadVector(place)
		columns[v] = s.applyAt(opLookUp, parities, halfWordsAt(s.turn, turnGather))
		if !last {
			x := s.halved(parities, place, halfWordsAt(s.turn, turnIsRow+v))
			s.store(place, s.apply(opLowProduct, x, s.negInverse))
		}

		// Two vectors swap as soon as both have done their earlier rounds.
		for round := 0; (v+1)%(2<<round) == 0; round++ {
			distance := 1 << round
			for i := v + 1 - distance; i <= v; i++ {
				columns[i-distance], columns[i] = s.swap(columns[i-distance], columns[i], distance, s.constant(swapMasks+round))
			}
		}
	}
	return columns
}

// differences returns each column plus the one before, modulo 2, and the last vector of columns.
func (s swapper) differences(columns [swapVectors]vec) (differences [swapVectors]vec, latest vec) {
	for u := 1; u < swapVectors; u += 2 {
		columns[u] = s.applyAt(opXor, columns[u], s.at(swapTurned))
	}

	// Column 8k - 1 is in the last vector, one place down.
	latest = columns[swapVectors-1]
	before := s.moveUp(latest, s.at(swapLatest))
	for u, column := range columns {
		differences[u] = s.apply(opXor, column, before)
		before = column
	}
	return differences, latest
}

// finish adds lows + 2^32·highs, times the weight of the block, to the totals.
func (s swapper) finish() {
	reduce := func(x vec) vec { return s.reduceWords(x, s.field("q"), s.negInverse) }
	weight := s.splat(s.param("weight"))
	var sums [2]vec
	for i := range sums {
		sum := s.applyAt(opAddWords, reduce(s.loadVector(s.at(swapLows+i))), s.at(swapHighs+i))
		sums[i] = reduce(s.mulLow(reduce(sum), weight))
	}
	for i, sum := range s.evenAndOddSums(sums) {
		s.addAt(s.at(swapTotals+i), sum)
	}
}
