package main

import (
	"fmt"
	"slices"
)

// AVX2 and NEON share two loops of package parity. Those work on the half words of a
// parity.halfWords, and no instruction crosses its middle. So AVX2 takes all of one in a
// vector, and NEON runs a routine twice, on the lower parts and on the upper.

// halfWordsWords is the length of a parity.halfWords.
const halfWordsWords = 4

// halfWordsAt returns the address of parity.halfWords i from base.
func halfWordsAt(base gpr, i int) addr { return wordAt(base, i*halfWordsWords) }

// A laneOp is an instruction on two vectors that both processors have.
type laneOp struct {
	x86, arm64 string
	opcode     uint32 // on arm64
}

var (
	opAnd        = laneOp{"VPAND", "and", 0x4e201c00}
	opXor        = laneOp{"VPXOR", "eor", 0x6e201c00}
	opAddBytes   = laneOp{"VPADDB", "add.16b", 0x4e208400}
	opAddPairs   = laneOp{"VPADDW", "add.8h", 0x4e608400} // of bytes
	opSubPairs   = laneOp{"VPSUBW", "sub.8h", 0x6e608400}
	opAddWords   = laneOp{"VPADDQ", "add.2d", 0x4ee08400}
	opSub        = laneOp{"VPSUBD", "sub.4s", 0x6ea08400}
	opLowProduct = laneOp{"VPMULLD", "mul.4s", 0x4ea09c00}
	opGreater    = laneOp{"VPCMPGTD", "cmgt.4s", 0x4ea03400} // all ones, or zero; these three are signed
	opMax        = laneOp{"VPMAXSD", "smax.4s", 0x4ea06400}
	opMin        = laneOp{"VPMINSD", "smin.4s", 0x4ea06c00}
	opShiftLeft  = laneOp{"VPSLLVD", "ushl.4s", 0x6ea04400} // by up to 32
	opLookUp     = laneOp{"VPSHUFB", "tbl", 0x4e000000}     // the bytes of x that y numbers
	opPackPairs  = laneOp{"VPACKUSDW", "uzp1.8h", 0x4e401800}
	opPackBytes  = laneOp{"VPACKUSWB", "uzp1.16b", 0x4e001800}
)

// halfWordOps has the instructions of those loops.
type halfWordOps interface {
	apply(op laneOp, x, y vec) vec
	applyAt(op laneOp, x vec, y addr) vec
	// overwrite sets dst, which is carried round a loop, to the result.
	overwrite(dst vec, op laneOp, x, y vec)

	pairsLeft(x vec, n int) vec // shifts each pair of bytes
	addOddBytes(sums, x vec)    // to pairs of bytes that are carried round a loop
	wordsDown(x vec) vec        // the high half of each word
	// mulLow multiplies the low half of each word of x by y, whose half words are all alike.
	mulLow(x, y vec) vec
	// addProducts adds each half word of x, times the one at y, to a word of the sums. Those may
	// be absent. The order of the words is the processor's, until evenAndOddSums.
	addProducts(sums [2]vec, x vec, y addr) [2]vec
	evenAndOddSums(sums [2]vec) [2]vec

	// halve sets x, which is carried round a loop, to (x + parities·q)/2^32. That is an integer.
	halve(x, parities vec, q, allOnes addr)
	// halved is that, given also the place of the parities. It leaves 0 where isRow is 0. If
	// exchangesLanes holds, the middle two of each four lanes change places, as they have in isRow.
	halved(parities vec, place, isRow addr) vec
	exchangesLanes() bool

	// swap exchanges the high half of each field of x with the low half of that of y. The
	// halves have so many bits, and the mask has the low ones.
	swap(x, y vec, bits int, mask addr) (vec, vec)
	// moveUp returns x moved up a lane in each four, with the top lane of last below.
	moveUp(x vec, last addr) vec
}

// A halves is a routine under construction, on one part of each parity.halfWords.
type halves struct {
	*function
	halfWordOps
	part int
}

// onHalves returns the body of a routine that runs body on each part.
func onHalves(body func(h halves)) func(*function) {
	return func(f *function) {
		free := slices.Clone(f.gprs)
		for part := range halfWordsWords / f.lanes {
			f.gprs = free
			body(halves{function: f, halfWordOps: f.vectorOps.(halfWordOps), part: part})
		}
	}
}

// partOf loads a parameter that points to some parity.halfWords, and moves it to this part.
func (h halves) partOf(name string) gpr {
	pointer := h.arg(name)
	if h.part > 0 {
		h.advance(h.part*h.lanes, pointer)
	}
	return pointer
}

// reduceWords returns x/2^32 mod q in each word, below x/2^32 + q, by Montgomery's reduction.
func (h halves) reduceWords(x, q, negInverse vec) vec {
	multiple := h.mulLow(h.mulLow(x, negInverse), q)
	return h.wordsDown(h.apply(opAddWords, x, multiple))
}

// AVX2.

func (m avx2) apply(op laneOp, x, y vec) vec        { return m.op(op.x86, x, y) }
func (m avx2) applyAt(op laneOp, x vec, y addr) vec { return m.withMemory(op.x86, x, y) }
func (m avx2) pairsLeft(x vec, n int) vec           { return m.op(fmt.Sprintf("VPSLLW $%d,", n), x) }
func (m avx2) addOddBytes(sums, x vec)              { m.addTo("VPADDW", sums, m.op("VPSRLW $8,", x)) }
func (m avx2) wordsDown(x vec) vec                  { return m.op("VPSRLQ $32,", x) }
func (m avx2) mulLow(x, y vec) vec                  { return m.mulHalves(x, y) }
func (m avx2) evenAndOddSums(sums [2]vec) [2]vec    { return sums }
func (m avx2) exchangesLanes() bool                 { return true }
func (m avx2) moveUp(x vec, last addr) vec {
	return m.withMemory("VPALIGNR $12,", x, last)
}

func (m avx2) overwrite(dst vec, op laneOp, x, y vec) {
	m.f.effect(func(u []int) string { return m.line(op.x86, u...) }, dst, x, y)
}

func (m avx2) addProducts(sums [2]vec, x vec, y addr) [2]vec {
	weight := m.f.broadcast(y)
	for i, lanes := range []vec{x, m.highHalf(x)} {
		product := m.mulHalves(lanes, weight)
		if sums[i] != 0 {
			product = m.op("VPADDQ", sums[i], product)
		}
		sums[i] = product
	}
	return sums
}

// In halve and halved, the low halves of x and parities·q carry 1.
func (m avx2) halve(x, parities vec, q, allOnes addr) {
	even := m.wordsDown(m.withMemory("VPMULUDQ", parities, q))
	odd := m.withMemory("VPMULUDQ", m.highHalf(parities), q)
	high := m.op("VPBLENDD $0xaa,", even, odd)
	m.f.effect(func(u []int) string { return m.line("VPSUBD "+x86Address(allOnes)+",", u...) }, x, high)
}

func (m avx2) halved(parities vec, place, isRow addr) vec {
	q := m.f.field("q")
	high := m.op("VSHUFPS $0xdd,", m.mulHalves(parities, q), m.mulHalves(m.loadHighHalves(place), q))
	return m.applyAt(opSub, high, isRow)
}

func (m avx2) swap(x, y vec, bits int, mask addr) (vec, vec) {
	difference := m.applyAt(opAnd, m.apply(opXor, m.shiftRight(x, bits), y), mask)
	raised := m.shiftLanesLeft(difference, bits)
	if bits == 1 {
		raised = m.addInt(difference, difference) // more ports can add than shift
	}
	return m.apply(opXor, x, raised), m.apply(opXor, y, difference)
}

// NEON.

func (m neon) apply(op laneOp, x, y vec) vec        { return m.encoded(op.arm64, op.opcode, x, y) }
func (m neon) applyAt(op laneOp, x vec, y addr) vec { return m.apply(op, x, m.f.loadVector(y)) }
func (m neon) pairsLeft(x vec, n int) vec           { return m.shift("VSHL", "H8", x, n) }
func (m neon) wordsDown(x vec) vec                  { return m.highHalf(x) }
func (m neon) exchangesLanes() bool                 { return false }

func (m neon) overwrite(dst vec, op laneOp, x, y vec) {
	m.f.effect(func(u []int) string { return encoding(op.arm64, op.opcode, u[0], u[1:]) }, dst, x, y)
}

func (m neon) addOddBytes(sums, x vec) {
	m.f.effect(func(u []int) string { return fmt.Sprintf("VUSRA $8, V%d.H8, V%d.H8", u[1], u[0]) }, sums, x)
}

func (m neon) mulLow(x, y vec) vec {
	return m.encoded("umull.2s", 0x2ea0c000, m.encoded("xtn.2s", 0x0ea12800, x), y)
}

// encodedOnto is encoded for an instruction that also reads its result, z.
func (m neon) encodedOnto(name string, opcode uint32, z, x, y vec) vec {
	return m.f.emit(1, func(d int, u []int) string { return encoding(name, opcode, d, u[1:]) }, z, x, y)
}

func (m neon) addProducts(sums [2]vec, x vec, y addr) [2]vec {
	weight := m.f.emit(0, func(d int, _ []int) string { return fmt.Sprintf("FMOVS %s, F%d", y, d) })
	for i, suffix := range []string{".2s[0]", "2.4s[0]"} {
		upper := uint32(i) << 30
		if sums[i] == 0 {
			sums[i] = m.encoded("umull"+suffix, 0x2f80a000|upper, x, weight)
		} else {
			sums[i] = m.encodedOnto("umlal"+suffix, 0x2f802000|upper, sums[i], x, weight)
		}
	}
	return sums
}

func (m neon) evenAndOddSums(sums [2]vec) [2]vec {
	return [2]vec{m.op("VZIP1", "D2", sums[0], sums[1]), m.op("VZIP2", "D2", sums[0], sums[1])}
}

// opRoundedProduct is x·y/2^31, to the nearest integer. With half the parities for x, that
// rounds what is short of (x + parities·q)/2^32 by under 2q/2^32.
var opRoundedProduct = laneOp{arm64: "sqrdmulh.4s", opcode: 0x6ea0b400}

func (m neon) halve(x, parities vec, q, _ addr) {
	m.overwrite(x, opRoundedProduct, m.shiftRight(parities, 1), m.f.loadVector(q))
}

func (m neon) halved(parities vec, _, _ addr) vec {
	return m.apply(opRoundedProduct, m.shiftRight(parities, 1), m.f.field("q"))
}

func (m neon) swap(x, y vec, bits int, _ addr) (vec, vec) {
	low := m.f.immediate(1 << halfBits / (1<<bits + 1)) // 0101..., 0011... or 00001111...
	raised, lowered := m.shiftLanesLeft(y, bits), m.shiftRight(x, bits)
	return m.encodedOnto("bif", 0x6ee01c00, x, raised, low), m.encodedOnto("bit", 0x6ea01c00, y, lowered, low)
}

func (m neon) moveUp(x vec, last addr) vec {
	return m.encoded("ext#12", 0x6e006000, m.f.loadVector(last), x)
}
