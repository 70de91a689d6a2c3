package main

// Four levels on doubles are too long a chain for 16 registers to hide. So on AVX2 a tail
// makes two sweeps, each like a pass. The outer has the two levels between the four vectors
// of a row, and the inner has the two inside them.
//
// The inner sweep names each half of a vector by its node of two words, from 0 to 7.
// Memory holds the vectors (0|1) (2|3) (4|5) (6|7), and the sweep loads them as
//
//	(0|4) (1|5) (2|6) (3|7).
//
// Its upper level works on those pairs as they are. Each pair is then unpacked, to the first
// and the second words of four nodes. That is also the order of lazy values.

const (
	rowVectors  = 4
	halfWords   = 2 // in half a vector
	innerLevels = 2
)

// tailInHalves is tail in two sweeps.
func (s stage) tailInHalves(f *function, mostRows int) {
	outer := stage{direction: s.direction, levels: s.levels}
	inner := s
	rows := min(4, mostRows)
	if s.direction == forward {
		outer.sweepRows(f, "src", rows, 0, outer.outerRow)
		inner.sweepRows(f, "dst", rows, innerLevels, inner.innerRow)
	} else {
		inner.sweepRows(f, "src", rows, innerLevels, inner.innerRow)
		outer.sweepRows(f, "dst", rows, 0, outer.outerRow)
	}
}

// sweepRows emits a loop over all the rows of a source, which takes so many together. The
// sweep has two levels, from the given one.
func (s stage) sweepRows(f *function, source string, rows, level int, do func(f *function, p tailPointers, r int)) {
	free := f.gprs
	p := s.loadTailPointers(f, source)
	f.loop(p.rows, rows, func() {
		f.overlap(rows, func(r int) { do(f, p, r) })
		if level == innerLevels {
			f.prefetchTwiddles(p.twiddles, p.gap, rows)
		}
		p.advance(f, rows)
	})
	f.gprs = free
}

// twoLevels does the butterflies between four vectors, given the twiddle of each level and pair.
func (s stage) twoLevels(f *function, x []value, twiddle func(level, i int) factor) {
	s.levels = 2
	s.eachLevel(func(level int) {
		s.butterflies(f, x, 2>>level, s.isLast(level), func(i int) factor { return twiddle(level, i) })
	})
}

// outerRow does the levels between the vectors of row r.
func (s stage) outerRow(f *function, p tailPointers, r int) {
	x := make([]value, rowVectors)
	for i := range x {
		x[i] = s.read(f, wordAt(p.sources[0], r*row+i*f.lanes))
	}
	s.twoLevels(f, x, func(level, i int) factor {
		node := r<<level + i*level/2
		return f.tableFactor(f.entryAt(p.twiddles[level], node), p.gap, 1)
	})
	for i := range x {
		s.write(f, wordAt(p.dst, r*row+i*f.lanes), x[i])
	}
}

// innerRow does the levels inside the vectors of row r.
func (s stage) innerRow(f *function, p tailPointers, r int) {
	m := f.vectorUnit.(avx2)
	apart := func(base gpr, i int) (low, high addr) {
		low = wordAt(base, r*row+i*halfWords)
		return low, low.plus(row / 2)
	}

	// Pair i/2 has the nodes i/2 and i/2 + 2 of four words, and then their children.
	upper := func(i int) factor { return twiddleBy(m.loadEvenTwice, p, wordAt(p.twiddles[2], 4*r+i/2)) }
	children := func(a addr) vec { return m.loadHalves(a, a.plus(4)) }
	lower := func(i int) factor { return twiddleBy(children, p, wordAt(p.twiddles[3], 8*r+i)) }

	x := make([]value, rowVectors)
	for i := range x {
		if s.lazy && s.direction == inverse {
			x[i] = s.readTail(f, p, r*row+i*f.lanes)
		} else {
			x[i] = s.toValue(f, m.loadHalves(apart(p.sources[0], i)))
		}
	}

	if s.direction == forward {
		s.butterflies(f, x, 1, false, upper)
		shufflePairs(x, m.zipHalves)
		s.butterflies(f, x, 1, true, lower)
		if !s.lazy {
			shufflePairs(x, m.zipHalves)
		}
	} else {
		if !s.lazy {
			shufflePairs(x, m.zipHalves)
		}
		s.butterflies(f, x, 1, false, lower)
		shufflePairs(x, m.zipHalves)
		s.butterflies(f, x, 1, true, upper)
	}

	for i := range x {
		if s.lazy && s.direction == forward {
			s.write(f, wordAt(p.dst, r*row+i*f.lanes), x[i])
		} else {
			low, high := apart(p.dst, i)
			m.storeHalves(low, high, s.toStored(f, x[i]))
		}
	}
}

// twiddleBy returns the twiddles from a on, with their quotients, as load arranges them.
func twiddleBy(load func(addr) vec, p tailPointers, a addr) factor {
	quotients := addr{base: a.base, index: p.gap, offset: a.offset}
	return factor{
		w:        operand{whole: func() vec { return load(a) }},
		quotient: operand{whole: func() vec { return load(quotients) }},
		exact:    true,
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
