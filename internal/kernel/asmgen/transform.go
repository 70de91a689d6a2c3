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
	// product marks the tails of a product. The forward one leaves the values in
	// working form and out of order. The inverse reads two such lists, and multiplies them.
	product bool
	// twoProducts marks an inverse tail that adds a second product to the first.
	twoProducts bool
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
		{name: "storeFenceAsm", body: storeFence, processors: anyX86},
	}
	for _, d := range []direction{forward, inverse} {
		routines = append(routines,
			passRoutine("Top2", stage{direction: d, levels: 1, top: true}),
			passRoutine("Top4", stage{direction: d, levels: 2, top: true}),
			passRoutine("Middle4", stage{direction: d, levels: 2}),
			passRoutine("Bottom4", stage{direction: d, levels: 2, bottom: true}),
			tailRoutine("Tail", stage{direction: d, bottom: true}, tailRows),
			tailRoutine("ShortTail", stage{direction: d, bottom: true}, shortTailRows),
			tailRoutine("ProductTail", stage{direction: d, product: true}, tailRows),
		)
	}
	twoProducts := tailRoutine("TwoProductsTail", stage{direction: inverse, product: true, twoProducts: true}, tailRows)
	twoProducts.forms = narrowForm // it is for the auxiliary primes
	return append(routines, twoProducts)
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
	if s.multiplies() {
		params += ", other *uint64"
	}
	if s.twoProducts {
		params += ", x *uint64, y *uint64"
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

// multiplies reports whether s begins with a pointwise product.
func (s stage) multiplies() bool { return s.direction == inverse && s.product }

// readProduct multiplies two vectors that the forward tail of a product wrote.
func readProduct(f *function, a, b addr) value {
	if m, ok := f.arithmetic.(goldilocks); ok {
		return m.mulWords(f.loadVector(a), f.loadVector(b))
	}
	w := f.prepareLazy(value{f.loadVector(b), f.lazyBound(forward)})
	return f.mul(value{f.loadVector(a), f.lazyBound(forward)}, w)
}

func (s stage) read(f *function, a addr) value {
	x := f.loadVector(a)
	f.inMemory[x] = a // a stage stores nothing until its butterflies are done
	if s.begins() {
		return f.enter(x)
	}
	return value{x, f.lazyBound(s.direction)}
}

func (s stage) write(f *function, a addr, x value) {
	if s.ends() {
		f.store(a, f.leave(x))
		return
	}
	x = f.shrink(x, f.lazyBound(s.direction))
	if s.uncached {
		f.vectorUnit.(x86Unit).storePastCache(a, x.vec)
		return
	}
	f.store(a, x.vec)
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

// butterflies applies s.butterfly with twiddle(i) to each pair (i, i+distance) of x.
func (s stage) butterflies(f *function, x []value, distance int, last bool, twiddle func(i int) factor) {
	for i := range x {
		if i&distance != 0 {
			continue // the second of a pair
		}
		next := stored
		switch {
		case last:
		case s.direction == forward && i&(distance/2) != 0:
			next = multiplied // the next level multiplies the second of each of its pairs
		default:
			next = added
		}
		j := i + distance
		x[i], x[j] = s.butterfly(f, x[i], x[j], twiddle(i), next)
	}
}

// butterfly returns
//
//	forward: x + w·y, x - w·y
//	inverse: x + y, (x - y)·w
func (s stage) butterfly(f *function, x, y value, w factor, next use) (value, value) {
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

// isLast reports whether eachLevel visits the level last.
func (s stage) isLast(level int) bool {
	if s.direction == forward {
		return level == s.levels-1
	}
	return level == 0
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

// prefetchTwiddles asks for the twiddles of so many later rows of a tail. Those of a long
// product take more memory than its data. It skips the levels that have few.
func (f *function) prefetchTwiddles(pointers []gpr, gap gpr, rows int) {
	const rowsAhead = 48
	const lineBytes = cacheLineWords * wordBytes
	for level, p := range pointers {
		rowBytes := f.laneBytes() << level
		if rows*rowBytes < lineBytes/2 {
			continue
		}
		for i := 0; i < rows*rowBytes; i += lineBytes {
			offset := rowsAhead*rowBytes + i
			f.text(f.prefetch(addr{base: p, offset: offset}))
			f.text(f.prefetch(addr{base: p, index: gap, offset: offset}))
		}
	}
}

// shufflePairs applies zip or unzip to each pair of x. Their lanes mix, so both
// take the larger bound.
func shufflePairs(x []value, op func(x, y vec) (vec, vec)) {
	for i := 0; i < len(x); i += 2 {
		bound := max(x[i].bound, x[i+1].bound)
		first, second := op(x[i].vec, x[i+1].vec)
		x[i] = value{first, bound}
		x[i+1] = value{second, bound}
	}
}

// tail does the levels inside a row on consecutive rows, whose
// number is a multiple of mostRows. It takes as many together as the registers
// allow, to hide the latency of so long a chain.
//
// Where partners would share a vector, a pair of vectors is zipped first. That
// rotates the bits of the index, (vector | lane) = (a | b c d) to (b | c d a):
// the next bit selects the vector, and the finished bits, which select the
// twiddle, count along the lanes. One more zip restores the order.
func (s stage) tail(f *function, mostRows int) {
	p := tailPointers{dst: f.arg("dst"), src: f.arg("src"), gap: f.byteCount("gap")}
	blocks := f.newGPR()
	p.twiddles = s.twiddlePointers(f, blocks)
	f.text(f.loadWord(blocks, f.param("blocks")))
	moving := []gpr{p.dst, p.src}
	if s.multiplies() {
		p.other = f.arg("other")
		moving = append(moving, p.other)
	}
	if s.twoProducts {
		p.x, p.y = f.arg("x"), f.arg("y")
		moving = append(moving, p.x, p.y)
	}

	room := f.registers / 2
	if f.machine.form&(wideForm|goldilocksForm) != 0 {
		room /= 2 // their products take many registers
	}
	rows := min(room*f.lanes/row, mostRows)

	f.loop(blocks, rows, func() {
		f.overlap(1, func(int) { s.tailRows(f, p, rows) })
		if s.product && f.machine.name == "avx2" { // on AVX-512 that slows the shorter products
			f.prefetchTwiddles(p.twiddles, p.gap, rows)
		}
		f.advance(rows*row, moving...)
		f.advanceTwiddles(p.twiddles, rows)
	})
}

// tailPointers hold the parameters of a tail, and a pointer to the twiddles of each level.
type tailPointers struct {
	dst, src, other, x, y, gap gpr
	twiddles                   []gpr
}

// tailRows does the tail on so many rows together.
func (s stage) tailRows(f *function, p tailPointers, rows int) {
	firstZipped := log2(row / f.lanes) // the first level inside a vector
	vectorSize := f.lanes * f.packing  // in residues, like nodeSize
	at := func(base gpr, i int) addr { return wordAt(base, i*f.lanes) }

	x := make([]value, rows*row/f.lanes)
	for i := range x {
		if !s.multiplies() {
			x[i] = s.read(f, at(p.src, i))
			continue
		}
		sum := readProduct(f, at(p.src, i), at(p.other, i))
		if s.twoProducts {
			second := readProduct(f, at(p.x, i), at(p.y, i))
			sum = f.add(f.shrink(sum, f.addendBound()), f.shrink(second, f.addendBound()))
		}
		x[i] = f.shrink(sum, f.lazyBound(inverse))
	}
	if s.direction == inverse && !s.product {
		shufflePairs(x, f.unzip)
	}
	s.eachLevel(func(level int) {
		nodeSize := row * f.packing >> level
		distance := max(1, nodeSize/2/vectorSize)
		nodesPerPair := max(1, 2*vectorSize/nodeSize)
		twiddle := func(i int) factor {
			node := i * vectorSize / nodeSize
			return f.tableFactor(f.entryAt(p.twiddles[level], node), p.gap, nodesPerPair)
		}

		if level >= firstZipped && s.direction == forward {
			shufflePairs(x, f.zip)
		}
		s.butterflies(f, x, distance, s.isLast(level), twiddle)
		if level >= firstZipped && s.direction == inverse {
			shufflePairs(x, f.unzip)
		}
	})
	if s.direction == forward && !s.product {
		shufflePairs(x, f.zip)
	}
	for i := range x {
		s.write(f, at(p.dst, i), x[i])
	}
}
