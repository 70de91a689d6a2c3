package main

import "math/bits"

func halvingRoutines() []routine {
	return []routine{{
		name:       "halveAsm",
		params:     "xs *uint64, sums *uint64, tables *uint32, weights *uint64, negInverse uint64, steps int",
		body:       halve,
		forms:      narrowForm,
		processors: x86Only,
	}}
}

// halve is the loop of kernel.Halver, for q < 2^28, on half as many vectors as
// a vector has lanes. It works in Montgomery's form with radix 2^32.
//
// A table fills one vector with 32-bit entries, and is looked up in both halves
// of each word at once. At most 11 entries add up to less than 2^32. The three
// weights are below q, so a sum stays below 3·2^28 + q.
func halve(f *function) {
	xs := f.arg("xs")
	sums := f.arg("sums")
	h := halver{function: f, x86: f.vectorUnit.(x86Unit)}
	h.tables = f.arg("tables")
	h.weights = f.arg("weights")
	h.negInverse = f.splat(f.param("negInverse"))

	x := make([]vec, f.lanes/2)
	sum := make([]vec, f.lanes/2)
	for i := range x {
		x[i] = f.loadVector(wordAt(xs, i*f.lanes))
		sum[i] = f.loadVector(wordAt(sums, i*f.lanes))
	}
	f.loop(f.arg("steps"), 1, func() {
		f.interleave(len(x), func(i int) { h.step(x[i], sum[i]) })
	})
	for i := range x {
		f.store(wordAt(xs, i*f.lanes), x[i])
		f.store(wordAt(sums, i*f.lanes), sum[i])
	}
}

// An x86Unit has the instructions of x86 that a vectorUnit lacks.
type x86Unit interface {
	storePastCache(a addr, x vec)
	op(name string, operands ...vec) vec
	loadHighHalves(a addr) vec
	shiftLanesLeft(x vec, n int) vec
}

// A halver is halve under construction, with the arguments that each step needs.
type halver struct {
	*function
	x86             x86Unit
	tables, weights gpr
	negInverse      vec
}

// The places of the weights in kernel.Halver.
const (
	lowHalfWeight = iota
	highHalfWeight
	oldSumWeight
)

// step halves x 64 times, and takes the terms into sum. It overwrites both.
func (h halver) step(x, sum vec) {
	middle, first := h.montgomery(x)
	last, second := h.montgomery(middle)
	h.assign(x, last)

	parities := h.or(h.lowBits(first, 32), h.x86.shiftLanesLeft(second, 32))
	halves := h.signedSums(parities)

	low := h.weighted(halves, lowHalfWeight)
	high := h.weighted(h.shiftRight(halves, 32), highHalfWeight)
	total := h.addInt(low, high)
	total = h.addInt(total, h.weighted(sum, oldSumWeight))
	total, _ = h.montgomery(total)
	h.assign(sum, total)
}

// mul32 returns the product of the low halves of x and y.
func (h halver) mul32(x, y vec) vec { return h.x86.op("VPMULUDQ", x, y) }

// montgomery returns x/2^32 mod q, and how many times it added q to x. That
// number is in the low half of its word.
func (h halver) montgomery(x vec) (quotient, multiple vec) {
	multiple = h.mul32(x, h.negInverse)
	divisible := h.addInt(x, h.mul32(multiple, h.field("q")))
	return h.shiftRight(divisible, 32), multiple
}

// weighted returns the low half of x times weight i.
func (h halver) weighted(x vec, i int) vec {
	weight := h.broadcast(wordAt(h.weights, i))
	return h.mul32(x, weight)
}

// signedSums returns, in each half of each word, the sum of the entries for the
// digits of that half of parities.
func (h halver) signedSums(parities vec) vec {
	digitBits := bits.Len(uint(h.lanes)) // a table has 2·lanes entries
	sums := h.lookUp(parities, 0)
	for k := 1; k*digitBits < 32; k++ {
		digit := h.shiftRight(parities, k*digitBits)
		sums = h.addInt(sums, h.lookUp(digit, k))
	}
	return sums
}

// lookUp returns the entries of table k for the lowest digit of each half of x.
func (h halver) lookUp(x vec, k int) vec {
	table := h.loadVector(wordAt(h.tables, k*h.lanes))
	return h.x86.op("VPERMD", x, table)
}
