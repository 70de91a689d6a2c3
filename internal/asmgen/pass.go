package main

// streams are the two or four runs of words that a pass reads, or writes.
type streams struct {
	first gpr // points into stream 0
	span  gpr // the bytes from one stream to the next
	last  gpr // the bytes from the first to the last
}

// newStreams loads so many streams from the named pointer and its span.
func newStreams(f *function, name string, count int) streams {
	s := streams{first: f.arg(name), span: f.byteCount(name + "Span")}
	s.last = s.span
	if count == 4 {
		s.last = f.newGPR()
		f.text(f.addShifted(s.last, s.span, s.span, 1))
	}
	return s
}

// at returns the address that stream i has reached.
func (s streams) at(i int) addr {
	return [...]addr{
		{base: s.first},
		{base: s.first, index: s.span},
		{base: s.first, index: s.span, shift: 1},
		{base: s.first, index: s.last},
	}[i]
}

// blockTwiddles returns the 2^l twiddles of one block at each level l.
func (s stage) blockTwiddles(f *function, pointers []gpr, gap gpr) [][]multiplier {
	w := make([][]multiplier, len(pointers))
	for level, p := range pointers {
		for i := range 1 << level {
			twiddle := f.tableMultiplier(f.entryAt(p, i), gap, 1)
			if !f.hasFewRegisters() && !s.scales() {
				twiddle = twiddle.held()
			}
			twiddle.isOne = s.cyclic && i == 0
			w[level] = append(w[level], twiddle)
		}
	}
	return w
}

// A scaling has the multipliers by which the last pass of an inverse also multiplies its
// results by a scale. Each result takes the scale with the first twiddle on its
// way. Only stream 0 meets no twiddle, and needs a product of its own.
type scaling struct {
	scale    multiplier
	twiddles [][]multiplier // those of the block, times the scale
}

// newScaling returns the scaling of a block with the twiddles w.
func newScaling(f *function, w [][]multiplier) scaling {
	scale := f.splat(f.param("scale"))
	count := 0
	keep := func(x vec) multiplier {
		kept := f.inFrame(f.prepare(x, true), count)
		count++
		return kept
	}

	s := scaling{scale: keep(scale), twiddles: make([][]multiplier, len(w))}
	for level := range w {
		for _, twiddle := range w[level] {
			product := f.mul(f.enter(scale), twiddle)
			s.twiddles[level] = append(s.twiddles[level], keep(f.leave(product)))
		}
	}
	return s
}

// inFrame moves w, which is the same in all lanes, out of the registers to place i
// of the frame. Each store overwrites the places after its own, so fill them in
// order. There is room for four.
func (f *function) inFrame(w multiplier, i int) multiplier {
	place := wordAt(f.stack, 1+2*i) // on arm64, word 0 is the return address
	quotient := place.plus(1)
	f.storeMultiplier(place, quotient, w)
	w.w = f.tableOperand(place, 1)
	w.quotient = f.tableOperand(quotient, 1)
	return w
}

// prefetchNext fetches so many words from p, and moves p past them.
func (f *function) prefetchNext(words int, p gpr) {
	for i := 0; i < words; i += cacheLineWords {
		f.text(f.prefetch(wordAt(p, i)))
	}
	f.advance(words, p)
}

// pass does the stage on consecutive blocks of 2^levels streams. It takes the first
// columns words of each stream: all, if there are several blocks.
func (s stage) pass(f *function) {
	radix := 1 << s.levels
	dst, src := newStreams(f, "dst", radix), newStreams(f, "src", radix)
	gap := f.byteCount("gap")
	blocks := f.arg("blocks")
	columns := f.newGPR()
	twiddles := s.twiddlePointers(f, columns)
	var ahead gpr
	if s.prefetches {
		ahead = f.arg("ahead")
		f.text(f.addShifted(ahead, dst.first, ahead, wordShift))
	}

	groups := 1
	if f.scheduled {
		groups = row / (f.unroll * f.lanes)
	}
	step := groups * f.unroll * f.lanes

	f.loop(blocks, 1, func() {
		w := s.blockTwiddles(f, twiddles, gap)
		var scaled scaling
		if s.scales() {
			scaled = newScaling(f, w)
		}

		f.text(f.loadWord(columns, f.param("columns")))
		f.loop(columns, step, func() {
			f.overlap(groups, func(group int) { s.passColumns(f, dst, src, group*f.unroll*f.lanes, w, scaled) })
			f.advance(step, dst.first, src.first)
			if s.prefetches {
				f.prefetchNext(step, ahead)
			}
		})

		// The pointers have crossed the first stream. Skip the others.
		for _, side := range []streams{dst, src} {
			f.text(f.addShifted(side.first, side.first, side.last, 0))
		}
		f.advanceTwiddles(twiddles, 1)
	})
}

// passColumns does the stage on f.unroll vectors of each stream, from the given column on.
func (s stage) passColumns(f *function, dst, src streams, column int, w [][]multiplier, scaled scaling) {
	// Value i is vector i/radix of stream i%radix.
	radix := 1 << s.levels
	at := func(side streams, i int) addr { return side.at(i % radix).plus(column + i/radix*f.lanes) }

	x := make([]value, radix*f.unroll)
	for i := range x {
		x[i] = s.read(f, at(src, i))
	}
	s.eachLevel(func(level int) {
		nodeStreams := radix >> level
		twiddle := func(i int) multiplier {
			node := (i % radix) / nodeStreams
			if s.scales() && i%nodeStreams == 0 { // this pair has only been added so far
				return scaled.twiddles[level][node]
			}
			return w[level][node]
		}
		s.butterflies(f, x, nodeStreams/2, level, twiddle)
	})
	for i := range x {
		if s.scales() && i%radix == 0 {
			x[i] = f.mul(x[i], scaled.scale)
		}
		s.write(f, at(dst, i), x[i])
	}
}
