package main

import "math/bits"

// A stage is a run of levels of a transform, done in one sweep of memory.
// Between stages the data stay in working form, within lazyBound.
type stage struct {
	direction
	levels int
	top    bool // it touches the coefficients, which are in [0, q)
	bottom bool // it touches the values, which are in [0, q)
	cyclic bool // it splits node 0, so the first twiddle of each level is 1
	// prefetches marks a pass that also fetches a quarter as many words for later.
	prefetches bool
	// uncached marks one whose stores go past the cache, which spares reading their
	// lines. Its destination must be aligned, and storeFence must follow.
	uncached bool
	// lazy marks the bottom stage of a product. Its values stay in working form, and
	// those of a tail are out of order.
	lazy bool
	// products is how many products of such values an inverse tail adds up first.
	products int
}

// These match package kernel.
const (
	tailRows      = 8 // the rows given to a tail are a multiple of this
	shortTailRows = 2 // the same for a short tail
)

const (
	tailParams = "dst *uint64, src *uint64, twiddles *uint64, gap int, node int, blocks int"
	passParams = tailParams + ", dstSpan int, srcSpan int, columns int"
)

func transformRoutines() []routine {
	routines := []routine{
		passRoutine("CyclicTop2", stage{direction: forward, levels: 1, top: true, cyclic: true}),
		passRoutine("CyclicTop4", stage{direction: forward, levels: 2, top: true, cyclic: true}),
		passRoutine("Cyclic4", stage{direction: forward, levels: 2, cyclic: true}),
		passRoutine("Prefetching4", stage{direction: forward, levels: 2, prefetches: true}),
		passRoutine("Uncached4", stage{direction: forward, levels: 2, uncached: true}),
		{name: "storeFenceAsm", body: storeFence, processors: anyX86, takes: nothing},
	}
	for _, d := range []direction{forward, inverse} {
		routines = append(routines,
			passRoutine("Top2", stage{direction: d, levels: 1, top: true}),
			passRoutine("Top4", stage{direction: d, levels: 2, top: true}),
			passRoutine("Middle4", stage{direction: d, levels: 2}),
			passRoutine("Bottom4", stage{direction: d, levels: 2, bottom: true}),
			tailRoutine("Tail", stage{direction: d, bottom: true}, tailRows),
			tailRoutine("ShortTail", stage{direction: d, bottom: true}, shortTailRows),
		)
	}
	return append(routines,
		passRoutine("LazyBottom4", stage{direction: forward, levels: 2, lazy: true}).only(narrowForm),
		tailRoutine("LazyTail", stage{direction: forward, lazy: true}, tailRows),
		tailRoutine("LazyTail", stage{direction: inverse, lazy: true}, tailRows).only(narrowForm),
		tailRoutine("ProductTail", stage{direction: inverse, lazy: true, products: 1}, tailRows),
		tailRoutine("TwoProductsTail", stage{direction: inverse, lazy: true, products: 2}, tailRows).only(narrowForm),
	)
}

func passRoutine(name string, s stage) routine {
	params := passParams
	if s.scales() {
		params += ", scale uint64"
	}
	if s.prefetches {
		params += ", ahead int"
	}
	forms := allForms
	if s.bottom {
		forms = wordForms // it is for interleaved polynomials
	}
	r := routine{name: string(s.direction) + name, params: params, body: s.pass, forms: forms}
	if s.uncached {
		r.processors = x86Only
	}
	return r
}

// storeFence puts the uncached stores before all later ones.
func storeFence(f *function) { f.text("SFENCE") }

func tailRoutine(name string, s stage, mostRows int) routine {
	params := tailParams
	for _, name := range s.otherOperands() {
		params += ", " + name + " *uint64"
	}
	body := func(f *function) {
		s.levels = log2(row * f.packing)
		s.tail(f, mostRows)
	}
	return routine{name: string(s.direction) + name, params: params, body: body, forms: allForms}
}

// log2 returns the exponent of a power of two.
func log2(n int) int {
	return bits.TrailingZeros(uint(n))
}

// begins reports whether s comes first in its direction, and so reads integers.
func (s stage) begins() bool {
	if s.direction == forward {
		return s.top
	}
	return s.bottom
}

// ends reports whether s comes last in its direction, and so writes integers.
func (s stage) ends() bool {
	if s.direction == forward {
		return s.bottom
	}
	return s.top
}

// scales reports whether s multiplies its results by a scale.
func (s stage) scales() bool { return s.direction == inverse && s.top }

// otherOperands returns the parameters that hold the operands of its products, after src.
func (s stage) otherOperands() []string { return []string{"other", "x", "y"}[:max(0, 2*s.products-1)] }

func (s stage) read(f *function, a addr) value {
	x := f.loadVector(a)
	f.inMemory[x] = a // a stage stores nothing until its butterflies are done
	if s.begins() {
		return f.enter(x)
	}
	return f.bounded(x, f.lazyBound(s.direction))
}

func (s stage) write(f *function, a addr, x value) {
	if s.ends() {
		f.store(a, f.leave(x))
		return
	}
	bound := f.lazyBound(s.direction)
	if s.direction == forward && s.lazy {
		bound = f.pointwiseBound()
	}
	x = f.shrink(x, bound)
	if s.uncached {
		f.vectorOps.(x86Ops).storePastCache(a, within(x, bound).vec)
		return
	}
	f.storeLazy(a, x, bound)
}

// eachLevel visits the levels in the order of the direction. Level 0 is the top.
func (s stage) eachLevel(visit func(level int)) {
	for i := range s.levels {
		if s.direction == inverse {
			visit(s.levels - 1 - i)
		} else {
			visit(i)
		}
	}
}

// butterflies applies s.butterfly with twiddle(i) to each pair (i, i+distance) of x, on one level.
func (s stage) butterflies(f *function, x []value, distance, level int, twiddle func(i int) multiplier) {
	left := s.levelsAfter(level)
	leavesLazy := s.direction == forward && s.lazy
	for i := range x {
		if i&distance != 0 {
			continue // the second of a pair
		}
		next := added
		switch {
		case leavesLazy && left == 0:
			next = paired
		case left == 0:
			next = stored
		case leavesLazy && left == 1:
			next = multiplied // or else reduced, by the last level
		case s.direction == forward && i&(distance/2) != 0:
			next = multiplied // the next level multiplies the second of each of its pairs
		}
		j := i + distance
		x[i], x[j] = s.butterfly(f, x[i], x[j], twiddle(i), next)
	}
}

// butterfly returns
//
//	forward: x + w·y, x - w·y
//	inverse: x + y, (x - y)·w
func (s stage) butterfly(f *function, x, y value, w multiplier, next use) (value, value) {
	if w.isOne {
		x = f.shrink(x, f.addendBound())
		y = f.shrink(y, f.addendBound())
		return f.add(x, y), f.sub(x, y)
	}
	if s.direction == forward {
		return f.butterfly(x, y, w, next)
	}

	sum := f.add(x, y)
	difference := f.sub(x, y)
	product := f.mul(difference, w)
	if next == added {
		sum = f.shrink(sum, f.addendBound())
	}
	return sum, product
}

// levelsAfter returns how many levels eachLevel visits after the given one.
func (s stage) levelsAfter(level int) int {
	if s.direction == forward {
		return s.levels - 1 - level
	}
	return level
}

// twiddlePointers returns, for each level l, the address of entry node·2^l.
func (s stage) twiddlePointers(f *function, scratch gpr) []gpr {
	f.text(f.loadWord(scratch, f.param("node")))
	var pointers []gpr
	for range s.levels {
		p := f.arg("twiddles")
		f.text(f.addShifted(p, p, scratch, log2(f.laneBytes())))
		f.text(f.shiftLeft(scratch, 1))
		pointers = append(pointers, p)
	}
	return pointers
}

// advanceTwiddles moves the pointer of each level past so many blocks.
func (f *function) advanceTwiddles(pointers []gpr, blocks int) {
	for level, p := range pointers {
		f.text(f.addImmediate(p, blocks<<level*f.laneBytes()))
	}
}
