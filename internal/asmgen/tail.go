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
	room := f.registers / 2
	if f.machine.form&(wideForm|goldilocksForm) != 0 {
		room /= 2 // their products take many registers
	}
	rows := min(room*f.lanes/row, mostRows)

	x := make([]value, rows*row/f.lanes)
	sweeps, free := s.tailSweeps(f, mostRows), f.gprs
	for i, levels := range sweeps {
		f.gprs = free
		p := s.loadTailPointers(f)
		isFirst, isLast := i == 0, i == len(sweeps)-1
		f.loop(p.rows, rows, func() {
			f.overlap(1, func(int) {
				s.startSweep(f, p, x, isFirst)
				for _, level := range levels {
					s.tailLevel(f, p, x, level)
				}
				s.endSweep(f, p, x, isLast)
			})
			if s.lazy && f.machine.name == "avx2" { // on AVX-512 that slows the shorter products
				f.prefetchTwiddles(p, levels, rows)
			}
			p.advance(f, rows)
		})
	}
}

// tailSweeps returns the levels of each sweep of a tail over its rows. With four lanes, the registers
// hold too few chains to hide so many levels. So the two inside a vector then have their own sweep.
func (s stage) tailSweeps(f *function, mostRows int) [][]int {
	var levels []int
	s.eachLevel(func(level int) { levels = append(levels, level) })
	if f.hasFourLanes() && mostRows > shortTailRows {
		return [][]int{levels[:2], levels[2:]}
	}
	return [][]int{levels}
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

// startSweep loads x. A later sweep finds it in dst, within the bounds that the one before has left in x.
func (s stage) startSweep(f *function, p tailPointers, x []value, isFirst bool) {
	for i := range x {
		word := i * f.lanes
		switch {
		case !isFirst:
			x[i] = f.bounded(f.loadVector(wordAt(p.dst, word)), x[i].bound)
		case s.products == 0:
			x[i] = s.read(f, wordAt(p.sources[0], word))
		default:
			x[i] = f.shrink(sumOfProducts(f, p.sources, word), f.lazyBound(inverse))
		}
	}
	if isFirst && s.direction == inverse && !s.lazy {
		f.shufflePairs(x, f.unzip)
	}
}

// endSweep stores x.
func (s stage) endSweep(f *function, p tailPointers, x []value, isLast bool) {
	if isLast && s.direction == forward && !s.lazy {
		f.shufflePairs(x, f.zip)
	}
	for i := range x {
		if place := wordAt(p.dst, i*f.lanes); isLast {
			s.write(f, place, x[i])
		} else {
			f.storeLazy(place, x[i], x[i].bound)
		}
	}
}

// tailLevel does one level on the rows in x.
func (s stage) tailLevel(f *function, p tailPointers, x []value, level int) {
	vectorSize := f.lanes * f.packing // in residues, like nodeSize
	nodeSize := row * f.packing >> level
	distance := max(1, nodeSize/2/vectorSize)
	nodesPerPair := max(1, 2*vectorSize/nodeSize)
	entries := func(i int) multiplier {
		node := i * vectorSize / nodeSize
		return f.tableMultiplier(f.entryAt(p.twiddles[level], node), p.gap, nodesPerPair)
	}
	if nodesPerPair == 1 {
		s.butterflies(f, x, distance, level, entries)
		return
	}

	// Four lanes need only half of each zip, if each of two nodes takes a half of the vector.
	zip, unzip, twiddle := f.zip, f.unzip, entries
	if m, _ := f.vectorOps.(avx2); f.hasFourLanes() && nodesPerPair == 2 {
		zip, unzip = m.swapHalves, m.swapHalves
		twiddle = func(i int) multiplier { return m.spread(entries(i)) }
	} else if f.hasFourLanes() {
		zip, unzip = m.zipHalves, m.unzipHalves
	}

	if s.direction == forward {
		f.shufflePairs(x, zip)
	}
	s.butterflies(f, x, distance, level, twiddle)
	if s.direction == inverse {
		f.shufflePairs(x, unzip)
	}
}

// prefetchTwiddles asks for the twiddles of so many later rows of a tail. Those of a long
// product take more memory than its data. It skips the levels that have few.
func (f *function) prefetchTwiddles(p tailPointers, levels []int, rows int) {
	const rowsAhead = 48
	const lineBytes = cacheLineWords * wordBytes
	for _, level := range levels {
		rowBytes := f.laneBytes() << level
		if rows*rowBytes < lineBytes/2 {
			continue
		}
		for i := 0; i < rows*rowBytes; i += lineBytes {
			offset := rowsAhead*rowBytes + i
			f.text(f.prefetch(addr{base: p.twiddles[level], offset: offset}))
			f.text(f.prefetch(addr{base: p.twiddles[level], index: p.gap, offset: offset}))
		}
	}
}
