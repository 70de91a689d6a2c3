package main

// shufflePairs applies zip or unzip to each pair of x. Their lanes mix, so both
// take the larger bound.
func (f *function) shufflePairs(x []value, op func(x, y vec) (vec, vec)) {
	for i := 0; i < len(x); i += 2 {
		bound := max(x[i].bound, x[i+1].bound)
		first, second := op(x[i].vec, x[i+1].vec)
		x[i] = f.bounded(first, bound)
		x[i+1] = f.bounded(second, bound)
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
	p := s.loadTailPointers(f)
	room := f.registers / 2
	if f.machine.form&(wideForm|goldilocksForm) != 0 {
		room /= 2 // their products take many registers
	}
	rows := min(room*f.lanes/row, mostRows)

	f.loop(p.rows, rows, func() {
		f.overlap(1, func(int) { s.tailRows(f, p, rows) })
		if s.lazy && f.machine.name == "avx2" { // on AVX-512 that slows the shorter products
			f.prefetchTwiddles(p.twiddles, p.gap, rows)
		}
		p.advance(f, rows)
	})
}

// tailPointers hold the parameters of a tail, and a pointer to the twiddles of each level.
type tailPointers struct {
	dst, gap, rows gpr
	sources        []gpr // the input, or the operands of the products
	twiddles       []gpr
}

func (s stage) loadTailPointers(f *function) tailPointers {
	p := tailPointers{dst: f.arg("dst"), sources: []gpr{f.arg("src")}, gap: f.byteCount("gap"), rows: f.newGPR()}
	p.twiddles = s.twiddlePointers(f, p.rows)
	f.text(f.loadWord(p.rows, f.param("blocks")))
	for _, name := range s.otherOperands() {
		p.sources = append(p.sources, f.arg(name))
	}
	return p
}

// advance moves the pointers past so many rows.
func (p tailPointers) advance(f *function, rows int) {
	f.advance(rows*row, p.dst)
	f.advance(rows*row, p.sources...)
	f.advanceTwiddles(p.twiddles, rows)
}

// readTail returns the input of a tail, from the given word on.
func (s stage) readTail(f *function, p tailPointers, word int) value {
	if s.products == 0 {
		return s.read(f, wordAt(p.sources[0], word))
	}
	return f.shrink(sumOfProducts(f, p.sources, word), f.lazyBound(inverse))
}

// tailRows does the tail on so many rows together.
func (s stage) tailRows(f *function, p tailPointers, rows int) {
	firstZipped := log2(row / f.lanes) // the first level inside a vector
	vectorSize := f.lanes * f.packing  // in residues, like nodeSize

	x := make([]value, rows*row/f.lanes)
	for i := range x {
		x[i] = s.readTail(f, p, i*f.lanes)
	}
	if s.direction == inverse && !s.lazy {
		f.shufflePairs(x, f.unzip)
	}
	s.eachLevel(func(level int) {
		nodeSize := row * f.packing >> level
		distance := max(1, nodeSize/2/vectorSize)
		nodesPerPair := max(1, 2*vectorSize/nodeSize)
		twiddle := func(i int) multiplier {
			node := i * vectorSize / nodeSize
			return f.tableMultiplier(f.entryAt(p.twiddles[level], node), p.gap, nodesPerPair)
		}

		if level >= firstZipped && s.direction == forward {
			f.shufflePairs(x, f.zip)
		}
		s.butterflies(f, x, distance, level, twiddle)
		if level >= firstZipped && s.direction == inverse {
			f.shufflePairs(x, f.unzip)
		}
	})
	if s.direction == forward && !s.lazy {
		f.shufflePairs(x, f.zip)
	}
	for i := range x {
		s.write(f, wordAt(p.dst, i*f.lanes), x[i])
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
