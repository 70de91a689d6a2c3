package main

// matrixOutputs matches kernel.MatrixOutputs.
const matrixOutputs = 2

func matrixRoutines() []routine {
	return []routine{{
		name: "mapRowsAsm",
		params: "rows *uint64, stride int, room *uint64, entries *uint64, pairs int, outputs int, " +
			"weights *uint64, gap int, starts *uint64",
		body:  mapRows,
		forms: narrowForm,
	}, {
		name:   "transposeAsm",
		params: "dst *uint64, dstStride int, src *uint64, srcStride int, n int",
		body:   transposeLines,
		takes:  itsVersion,
		forms:  narrowForm,
	}}
}

// mapRows replaces so many pairs of rows x, x', which lie stride apart, by their combinations modulo
// q > 2^49. It halves the products by Winograd's identity,
//
//	x·y + x'·y' = (x + y')·(x' + y) - x·x' - y·y',
//
// whose sums fit a limb. The entries of an output are each y and y', entered as limbs, and then the residue of
// minus the sum of y·y'. The outputs are a multiple of matrixOutputs. Each is found over Z and reduced once.
// Its halves begin at the two starts, and the weights are 2^49 and 2^98, as a kernel.Multipliers.
func mapRows(f *function) {
	rows, stride := f.arg("rows"), f.byteCount("stride")
	s := pairSums{
		f: f, m: f.arithmetic.(limbOps),
		x: f.newGPR(), y: f.newGPR(), pairs: f.newGPR(),
		weights: f.arg("weights"), gap: f.byteCount("gap"), starts: f.arg("starts"),
	}
	s.vectors = min(s.m.limbVectors(), row/f.lanes)
	s.enterRows(rows, stride)
	s.storeSquares()

	entries, entryStride := f.arg("entries"), f.byteCount("pairs")
	f.text(f.shiftLeft(entryStride, 1))
	f.advance(1, entryStride)
	together := s.m.limbVectors() / s.vectors
	f.loop(f.arg("outputs"), together, func() {
		for first := 0; first < row; first += s.vectors * f.lanes {
			f.text(f.loadWord(s.y, string(entries)))
			s.storeOutputs(first, []addr{{base: rows}, {base: rows, index: stride}}[:together], entryStride)
		}
		for range together {
			f.text(f.addShifted(rows, rows, stride, 0))
			f.text(f.addShifted(entries, entries, entryStride, 0))
		}
	})
}

// pairSums holds the registers of mapRows.
type pairSums struct {
	f                    *function
	m                    limbOps
	vectors              int // of a row that are summed at once
	x, y, pairs          gpr // x goes through the room
	weights, gap, starts gpr
}

// eachPair emits a loop over the pairs of rows in the room. It leaves x at the row after them.
func (s pairSums) eachPair(body func()) {
	f := s.f
	f.text(f.loadWord(s.x, f.param("room")))
	f.text(f.loadWord(s.pairs, f.param("pairs")))
	f.loop(s.pairs, 1, func() {
		body()
		f.advance(2*row, s.x)
	})
}

// enterRows moves the rows to the room, so that the outputs can take their places.
func (s pairSums) enterRows(rows, stride gpr) {
	f := s.f
	f.text(f.loadWord(s.y, string(rows)))
	s.eachPair(func() {
		for half := range 2 {
			for word := 0; word < row; word += f.lanes {
				f.store(wordAt(s.x, half*row+word), f.enter(f.loadVector(wordAt(s.y, word))).vec)
			}
			for line := 0; line < row; line += cacheLineWords {
				f.text(f.prefetch(wordAt(s.y, 2*row+line)))
			}
			f.text(f.addShifted(s.y, s.y, stride, 0))
		}
	})
}

// storeSquares puts after the pairs the residue of minus the sum of x·x'.
func (s pairSums) storeSquares() {
	f := s.f
	for first := 0; first < row; first += s.vectors * f.lanes {
		low, high := s.start()
		s.eachPair(func() {
			for v := range s.vectors {
				at := wordAt(s.x, first+v*f.lanes)
				s.m.addProduct(low[v], high[v], f.loadVector(at), f.loadVector(at.plus(row)))
			}
		})
		for v := range s.vectors {
			f.store(wordAt(s.x, first+v*f.lanes), f.subInt(f.field("q"), s.reduce(low[v], high[v])))
		}
	}
}

// storeOutputs sets some vectors, from the first word on, of one or two outputs. y is at the entries of the first.
func (s pairSums) storeOutputs(first int, outputs []addr, entryStride gpr) {
	f := s.f
	entries := []addr{{base: s.y}, {base: s.y, index: entryStride}}
	var low, high [matrixOutputs][]vec
	for o := range outputs {
		low[o], high[o] = s.start()
	}
	s.eachPair(func() {
		for o := range outputs {
			y, yPrime := f.tableOperand(entries[o], 1), f.tableOperand(entries[o].plus(1), 1)
			if !f.hasFewRegisters() {
				y, yPrime = y.held(), yPrime.held()
			}
			for v := range s.vectors {
				x := wordAt(s.x, first+v*f.lanes)
				left := s.m.addLimbs(f.loadVector(x), yPrime.whole())
				right := s.m.addLimbs(f.loadVector(x.plus(row)), y.whole())
				s.m.addProduct(low[o][v], high[o][v], left, right)
			}
		}
		f.text(f.prefetch(wordAt(s.y, prefetchWords)))
		f.advance(2, s.y)
	})

	for o, output := range outputs {
		for v := range s.vectors {
			word := first + v*f.lanes
			squares := f.addInt(f.loadVector(wordAt(s.x, word)), f.broadcast(entries[o]))
			f.store(output.plus(word), s.reduce(f.addInt(low[o][v], squares), high[o][v]))
		}
	}
}

// start returns the halves of empty sums.
func (s pairSums) start() (low, high []vec) {
	for range s.vectors {
		low = append(low, s.f.broadcast(wordAt(s.starts, 0)))
		high = append(high, s.f.broadcast(wordAt(s.starts, 1)))
	}
	return low, high
}

// reduce returns the residue of a sum below 2^113.
func (s pairSums) reduce(low, high vec) vec {
	f := s.f
	weight := func(i int) multiplier { return f.tableMultiplier(wordAt(s.weights, i), s.gap, 1) }
	const digitBits = 49
	upper := f.addInt(f.shiftLanesLeft(high, limbBits-digitBits), f.shiftRight(low, digitBits))
	first, middle, top := f.lowBits(low, digitBits), f.lowBits(upper, digitBits), f.shiftRight(upper, digitBits)
	sum := f.mulAdd(f.enter(middle), weight(0), f.enter(first))
	return f.leave(f.mulAdd(f.enter(top), weight(1), sum))
}

// transposeLines sets dst[j·dstStride + i] = src[i·srcStride + j], for j < n and for i in one
// cache line. A square of vectors is transposed by as many perfect shuffles as its side has bits.
func transposeLines(f *function) {
	dst, dstStride := f.arg("dst"), f.byteCount("dstStride")
	src, srcStride := f.arg("src"), f.byteCount("srcStride")
	from, to := f.newGPR(), f.newGPR()

	f.loop(f.arg("n"), f.lanes, func() {
		f.text(f.loadWord(from, string(src)))
		for first := 0; first < cacheLineWords; first += f.lanes {
			var square []vec
			for range f.lanes {
				square = append(square, f.loadVector(addr{base: from}))
				f.text(f.addShifted(from, from, srcStride, 0))
			}
			for side := f.lanes; side > 1; side /= 2 {
				var shuffled []vec
				for i := range f.lanes / 2 {
					low, high := f.zip(square[i], square[i+f.lanes/2])
					shuffled = append(shuffled, low, high)
				}
				square = shuffled
			}
			f.text(f.loadWord(to, string(dst)))
			for _, line := range square {
				f.store(wordAt(to, first), line)
				f.text(f.addShifted(to, to, dstStride, 0))
			}
		}
		f.text(f.loadWord(dst, string(to)))
		f.advance(f.lanes, src)
	})
}

func (m ifma) addLimbs(x, y vec) vec  { return m.addInt(x, y) }
func (m float) addLimbs(x, y vec) vec { return m.addFloat(x, y) }
