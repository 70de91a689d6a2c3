package main

import "fmt"

// These are the routines of parity.byteLoop, whose file explains the method and
// has the same constants.
const (
	planeBits  = 6  // in a digit, and in a plane of an entry
	mostPlanes = 5  // of an entry
	stepTerms  = 48 // in a word of parities
	groupSteps = 4

	// A word of parities ends at the top of a limb.
	firstParity = limbBits - stepTerms

	// The record of a group is in rows of four words.
	recordRow    = 4
	highFraction = 0
	lowFraction  = 1
	firstWeights = 2 // one row for each plane
	recordWords  = recordRow * (firstWeights + mostPlanes)

	everyByte = 0x0101010101010101
	tripleXor = "VPTERNLOGQ $0x96,"
)

// The vectors of a parity.Runs.
const (
	runStarts = iota
	runWeights
	runTerms
	runLowSums
	runHighSums
	runPartners
	runTotals
)

func byteRoutines() []routine {
	routines := []routine{{
		name:   "byteTablesAsm",
		params: "tables *uint64, halves *uint64, ratio uint64, offset uint64",
		body:   byteTables,
	}, {
		name:   "byteRecordsAsm",
		params: "records *uint64, seeds *uint64, transpose *byte, inverse *uint64, halving uint64, ratio uint64, radix uint64, groups int",
		body:   byteRecords,
	}}

	for _, planes := range []int{mostPlanes - 1, mostPlanes} {
		for _, kind := range runKinds {
			routines = append(routines, routine{
				name:   fmt.Sprintf("sum%sBlocks%dAsm", kind, planes),
				params: "runs *uint64, tables *uint64, records *uint64, ratios *uint64, bias uint64, groups int, blocks int",
				body:   func(f *function) { sumBlocks(f, planes, kind) },
			})
		}
	}

	for i := range routines {
		routines[i].processors = ifmaOnly
	}
	return routines
}

// times returns x·w, where both x and the result are in [0, q).
func (f *function) times(x vec, w multiplier) vec { return f.leave(f.mul(f.enter(x), w)) }

// paramMultiplier returns a parameter, which is below q, as a multiplier.
func (f *function) paramMultiplier(name string) multiplier {
	return f.prepare(f.splat(f.param(name)), false)
}

// timesRatio is times for ratio i of a list, in which each is followed by its quotient.
func (f *function) timesRatio(x vec, ratios gpr, i int) vec {
	ratio := f.heldMultiplier(f.broadcast(wordAt(ratios, 2*i)), f.broadcast(wordAt(ratios, 2*i+1)), true)
	return f.times(x, ratio)
}

// inBothHalves returns x, which is at most q < 2^32, in both halves of each word.
func (f *function) inBothHalves(x vec) vec { return f.or(f.reduced(x), f.shiftLanesLeft(x, halfBits)) }

// addHalves returns x + y in each half of each word, less q if that is not negative.
func addHalves(f *function, x, y, q vec) vec {
	m := f.arithmetic.(ifma)
	sum := m.op("VPADDD", x, y)
	return m.op("VPMINUD", sum, m.op("VPSUBD", sum, q))
}

// fractionLimbs returns the limbs of Y = 1 + (-z/q mod 2^104), given those of -1/q. The
// instruction ignores what lies above a limb. The 1 does not carry, since a fraction of
// denominator q never has 52 ones in a row.
func fractionLimbs(f *function, z vec, inverse gpr) (high, low vec) {
	m := f.arithmetic.(ifma)
	lowInverse := f.broadcast(wordAt(inverse, 0))
	high = m.addHigh(m.zero(), z, lowInverse)
	high = m.addLow(high, z, f.broadcast(wordAt(inverse, 1)))
	return high, m.addLow(f.immediate(1), z, lowInverse)
}

// centred returns the lesser of x and q-x.
func centred(f *function, x vec) vec {
	return f.arithmetic.(ifma).op("VPMINUQ", x, f.subInt(f.field("q"), x))
}

// byteTables writes the planes of the table of each step. Entry 8a + b of the first is
// halves[8+a] + halves[b], and each later table is the one before times the ratio.
// The offset is added to every entry, and 32 is then taken from each of its planes.
func byteTables(f *function) {
	m := f.arithmetic.(ifma)
	tables, halves := f.arg("tables"), f.arg("halves")
	low, high := f.loadVector(wordAt(halves, 0)), f.loadVector(wordAt(halves, f.lanes))
	ratio := f.paramMultiplier("ratio")
	offset := f.enter(f.splat(f.param("offset")))

	q := f.inBothHalves(f.field("q"))

	for step := range groupSteps {
		// Word a of pairs[j] holds the entries for b = 2j and b = 2j+1.
		highs := f.inBothHalves(f.leave(f.add(f.enter(high), offset)))
		var pairs [4]vec
		for j := range pairs {
			lows := m.op("VPERMD", f.immediate(uint64(4*j)|uint64(4*j+2)<<halfBits), low)
			pairs[j] = addHalves(f, highs, lows, q)
		}

		for plane := range mostPlanes {
			bytes := f.and(bytesOfPairs(f, pairs, planeBits*plane), f.immediate((1<<planeBits-1)*everyByte))
			centred := m.op("VPSUBB", bytes, f.immediate(everyByte<<(planeBits-1)))
			f.store(wordAt(tables, (step*mostPlanes+plane)*f.lanes), centred)
		}

		low = f.times(low, ratio)
		high = f.times(high, ratio)
	}
}

// bytesOfPairs returns words whose bytes 2j and 2j+1 are taken from the two halves of
// pairs[j], from the given bit on.
func bytesOfPairs(f *function, pairs [4]vec, bit int) vec {
	const everyPair = 0x0001000100010001
	first := uint64(bit)
	places := f.immediate((first | (first+halfBits)<<8) * everyPair)

	bytes := f.arithmetic.(ifma).op("VPMULTISHIFTQB", places, pairs[0])
	for j := 1; j < len(pairs); j++ {
		f.onEntry(fmt.Sprintf("MOVQ $%#x, AX\nKMOVQ AX, K%d", uint64(everyByte)*3<<(2*j), j))
		bytes = f.emit(1, func(d int, u []int) string {
			return fmt.Sprintf("VPMULTISHIFTQB Z%d, Z%d, K%d, Z%d", u[2], u[1], j, d)
		}, bytes, places, pairs[j])
	}
	return bytes
}

// byteRecords writes the record of each group. The seeds are the remainders z and the
// weights of the first. From group to group they are multiplied by halving and ratio, and
// they are left at those of the group after the last. The inverse is -1/q, in two limbs.
func byteRecords(f *function) {
	m := f.arithmetic.(ifma)
	records, seeds, inverse := f.arg("records"), f.arg("seeds"), f.arg("inverse")
	transpose := f.loadVector(wordAt(f.arg("transpose"), 0))
	halving, ratio, radix := f.paramMultiplier("halving"), f.paramMultiplier("ratio"), f.paramMultiplier("radix")

	z := f.loadVector(wordAt(seeds, 0))
	weights := []vec{f.loadVector(wordAt(seeds, f.lanes))}
	for plane := 1; plane < mostPlanes; plane++ {
		weights = append(weights, f.times(weights[plane-1], radix))
	}

	storeRow := func(row int, x vec) {
		place := x86Address(wordAt(records, row*recordRow))
		f.effect(func(u []int) string { return fmt.Sprintf("VEXTRACTI64X4 $0, Z%d, %s", u[0], place) }, x)
	}
	f.loop(f.arg("groups"), 1, func() {
		high, low := fractionLimbs(f, z, inverse)
		storeRow(highFraction, high)
		storeRow(lowFraction, low)
		f.assign(z, f.times(z, halving))

		for plane, weight := range weights {
			storeRow(firstWeights+plane, m.op("VPERMB", transpose, weight))
			f.assign(weight, f.times(weight, ratio))
		}
		f.advance(recordWords, records)
	})
	f.store(wordAt(seeds, 0), z)
	f.store(wordAt(seeds, f.lanes), weights[0])
}

// A blockSum is sumBlocks under construction.
type blockSum struct {
	*function
	m      ifma
	planes int
	runKind
	tables, record gpr
	xs             []vec // the start of each run's block; for carries, also its partner and their sum
	ends           vec   // the place, in the next word of parities, at which each run ends
	held           []vec // the first planes of the tables, step by step
}

// sumBlocks takes so many blocks of each run into its sum. The ratios are what a block
// multiplies a start and a weight by. The bias is a multiple of q between 2^49 and 2^50.
func sumBlocks(f *function, planes int, kind runKind) {
	runs, tables, ratios := f.arg("runs"), f.arg("tables"), f.arg("ratios")
	field := func(i int) addr { return wordAt(runs, i*f.lanes) }
	s := blockSum{function: f, m: f.arithmetic.(ifma), planes: planes, runKind: kind, tables: tables, record: f.newGPR()}

	fields := []int{runStarts}
	if s.counted == carries {
		fields = append(fields, runPartners, runTotals)
	}
	for _, i := range fields {
		s.xs = append(s.xs, f.loadVector(field(i)))
	}
	if s.last {
		s.ends = f.addInt(f.loadVector(field(runTerms)), f.immediate(firstParity))
	}
	s.holdTables()

	groups := f.newGPR()
	f.loop(f.arg("blocks"), 1, func() {
		f.text(f.loadWord(s.record, f.param("records")))
		f.text(f.loadWord(groups, f.param("groups")))
		if s.counted == centredOdds {
			f.assign(s.xs[0], centred(f, s.xs[0]))
		}
		sums := make([]vec, planes-1) // a weight has as many bytes
		for j := range sums {
			sums[j] = s.m.zero()
		}
		f.loop(groups, 1, func() { s.addGroup(sums) })

		total := f.addInt(joinBytes(f, sums), f.splat(f.param("bias")))
		weight := f.loadVector(field(runWeights))
		f.store(field(runLowSums), s.m.addLow(f.loadVector(field(runLowSums)), total, weight))
		f.store(field(runHighSums), s.m.addHigh(f.loadVector(field(runHighSums)), total, weight))
		f.store(field(runWeights), f.timesRatio(weight, ratios, 1))
		for _, x := range s.xs {
			f.assign(x, f.timesRatio(x, ratios, 0))
		}
	})
	for k, i := range fields {
		f.store(field(i), s.xs[k])
	}
}

// holdTables loads a table into each register that the loop can spare.
func (s *blockSum) holdTables() {
	const forAStep, forEnds = 12, 4 // registers, with their constants
	spare := s.registers - forAStep - len(s.xs) - (s.planes - 1)
	if s.last {
		spare -= forEnds
	}
	for i := range min(groupSteps*s.planes, spare) {
		s.held = append(s.held, s.loadVector(s.tableAt(i%groupSteps, i/groupSteps)))
	}
}

// addGroup adds the entries of one group, times byte j of their weights, to sums[j].
// It moves on to the next record.
func (s blockSum) addGroup(sums []vec) {
	var digits [groupSteps]vec
	for step := range digits {
		digits[step] = s.digits(step)
	}

	for plane := range s.planes {
		entries := s.lookUp(digits[0], 0, plane)
		for step := 1; step < groupSteps; step++ {
			entries = s.m.op("VPADDB", entries, s.lookUp(digits[step], step, plane))
		}
		for j, sum := range sums {
			weights := s.broadcast(wordAt(s.record, (firstWeights+plane)*recordRow+j))
			s.effect(func(u []int) string { return s.m.line("VPDPBUSD", u...) }, sum, weights, entries)
		}
	}
	s.advance(recordWords, s.record)
}

// lookUp returns one plane of the entries for the digits of a step.
func (s blockSum) lookUp(digits vec, step, plane int) vec {
	if i := plane*groupSteps + step; i < len(s.held) {
		return s.m.op("VPERMB", digits, s.held[i])
	}
	return s.m.op("VPERMB "+x86Address(s.tableAt(step, plane))+",", digits)
}

func (s blockSum) tableAt(step, plane int) addr {
	return wordAt(s.tables, (step*mostPlanes+plane)*s.lanes)
}

// digits returns the parities of a step, with a digit at the bottom of each byte.
func (s blockSum) digits(step int) vec {
	limb := func(row int) vec { return s.broadcast(wordAt(s.record, row*recordRow+step)) }
	low, high := limb(lowFraction), limb(highFraction)
	of := func(i int) vec { return s.m.addLow(s.m.addHigh(s.m.zero(), s.xs[i], low), s.xs[i], high) } // floor(x·Y/2^52)
	parities := of(0)
	if s.counted == carries { // x + y - (x + y mod q) is odd just if it is q
		parities = s.m.accumulate(tripleXor, parities, of(1), of(2))
	}
	if s.counted == centredOdds {
		parities = s.m.op("VPXORQ", parities, s.addInt(parities, parities))
	}

	if s.last {
		// A shift by 64 or more leaves no bit.
		end := s.m.op("VPMAXSQ", s.ends, s.m.zero())
		past := s.m.op("VPSLLVQ", s.immediate(1<<64-1), end)
		parities = s.m.op("VPANDNQ", past, parities)
		s.assign(s.ends, s.subInt(s.ends, s.immediate(stepTerms)))
	}

	const byteNumbers = 0x0706050403020100
	return s.m.op("VPMULTISHIFTQB", s.immediate(firstParity*everyByte+planeBits*byteNumbers), parities)
}

// joinBytes returns the sum over j of 256^j times both signed halves of each word of sums[j].
func joinBytes(f *function, sums []vec) vec {
	var total vec
	for j, sum := range sums {
		both := f.addInt(sum, f.shiftLanesLeft(sum, halfBits)) // in the high half
		term := f.arithmetic.(ifma).op(fmt.Sprintf("VPSRAQ $%d,", halfBits), both)
		if j == 0 {
			total = term
		} else {
			total = f.addInt(total, f.shiftLanesLeft(term, 8*j))
		}
	}
	return total
}
