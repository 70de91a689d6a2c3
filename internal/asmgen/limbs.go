package main

// limbGroup is limb.limbGroup: 24 sums and their operands fill the registers.
const limbGroup = 6

func limbRoutines() []routine {
	return []routine{{
		name:       "combineAsm",
		params:     "dst *uint64, x *uint64, stride int, limbs *uint64, terms int, groups int",
		body:       combine,
		forms:      narrowForm,
		processors: ifmaOnly,
		takes:      nothing,
	}, {
		name: "combineDoublesAsm",
		params: "dst *uint64, x *uint64, y *uint64, stride int, terms int, limbs int, " +
			"lowBias uint64, highBias uint64",
		body:       combineDoubles,
		forms:      narrowForm,
		processors: doublesOnly,
		takes:      itsVersion,
	}, {
		name: "columnsAsm",
		params: "low *uint64, high *uint64, x *uint64, y *uint64, terms int, pairs int, xStep int, yStep int, " +
			"lowBias uint64, highBias uint64",
		body:  columns,
		forms: narrowForm,
		takes: itsVersion,
	}}
}

// combine stores, in each lane of a row, the 52-bit limbs of the sum over i of
// x[i·stride]·(integer i). The integers come as limbs[group][i][limbGroup].
// A 64-bit sum has room for 2^11 terms and the carry.
func combine(f *function) {
	m := f.arithmetic.(ifma)
	const width = row / avx512Lanes // vectors in a row
	dst := f.arg("dst")
	stride := f.byteCount("stride")
	limbs := f.arg("limbs")
	x := f.newGPR()
	terms := f.newGPR()

	carry := [width]vec{m.zero(), m.zero()}
	f.loop(f.arg("groups"), 1, func() {
		var low, high [limbGroup][width]vec
		for l := range limbGroup {
			for v := range width {
				low[l][v], high[l][v] = m.zero(), m.zero()
			}
		}

		// Sum the low and the high halves of the products apart.
		f.text(f.loadWord(x, f.param("x")))
		f.text(f.loadWord(terms, f.param("terms")))
		f.loop(terms, 1, func() {
			var xs [width]vec
			for v := range width {
				xs[v] = f.loadVector(wordAt(x, v*avx512Lanes))
			}
			for l := range limbGroup {
				limb := f.broadcast(wordAt(limbs, l))
				for v := range width {
					m.addWide(low[l][v], high[l][v], xs[v], limb)
				}
			}
			f.text(f.addShifted(x, x, stride, 0))
			f.advance(limbGroup, limbs)
		})

		// Each limb passes its high half, and what it cannot hold, to the next.
		for l := range limbGroup {
			for v := range width {
				sum := f.addInt(low[l][v], carry[v])
				f.store(wordAt(dst, l*row+v*avx512Lanes), m.low52(sum))
				excess := f.shiftRight(sum, limbBits)
				f.assign(carry[v], f.addInt(excess, high[l][v]))
			}
		}
		f.advance(limbGroup*row, dst)
	})
}

// combineDoubles is combine on limbs that have been entered. Their sums fill the
// registers, so it takes one limb at a time: the integers come as y[limb][i]. The row
// after the last limb holds the carry, and the first row must be zero.
func combineDoubles(f *function) {
	dst := f.arg("dst")
	c := newColumnLoop(f)
	c.enter = func(x vec) vec { return x }
	limbStride := f.byteCount("terms")
	vectors := row / f.lanes

	f.loop(f.arg("limbs"), 1, func() {
		carry := func(v int) vec { return f.loadVector(wordAt(dst, v*f.lanes)) }
		limbs, carries := c.sum(vectors, false, carry)
		for v := range vectors {
			f.store(wordAt(dst, v*f.lanes), limbs[v]())
			f.store(wordAt(dst, row+v*f.lanes), carries[v]())
		}
		f.text(f.addShifted(c.y, c.y, limbStride, 0))
		f.advance(row, dst)
	})
}

// addWide adds the halves of x·y to two sums that are carried round a loop.
func (m ifma) addWide(low, high, x, y vec) {
	m.f.effect(func(u []int) string { return m.line("VPMADD52LUQ", u...) }, low, x, y)
	m.f.effect(func(u []int) string { return m.line("VPMADD52HUQ", u...) }, high, x, y)
}

// columnVectors is limb.columnVectors.
const columnVectors = 4

// columns stores, for each k in a few vectors, the halves of the sum over i of x[i]·y[k-i],
// and over so many pairs x and y. The limbs have been entered.
func columns(f *function) {
	m := f.arithmetic.(limbOps)
	lows, highs := f.arg("low"), f.arg("high")
	x, y := f.arg("x"), f.arg("y")
	xStep, yStep := f.byteCount("xStep"), f.byteCount("yStep")
	xTerm, yTerm, terms := f.newGPR(), f.newGPR(), f.newGPR()

	var low, high [columnVectors]vec
	for v := range low {
		low[v], high[v] = m.emptySums()
	}
	f.loop(f.arg("pairs"), 1, func() {
		f.text(f.loadWord(xTerm, string(x)))
		f.text(f.loadWord(yTerm, string(y)))
		f.text(f.loadWord(terms, f.param("terms")))
		f.loop(terms, 1, func() {
			limb := f.broadcast(wordAt(xTerm, 0))
			for v := range low {
				ys := f.loadVector(wordAt(yTerm, v*f.lanes))
				m.addProduct(low[v], high[v], ys, limb)
			}
			f.advance(1, xTerm)
			f.advance(-1, yTerm)
		})
		f.text(f.addShifted(x, x, xStep, 0))
		f.text(f.addShifted(y, y, yStep, 0))
	})
	for v := range low {
		f.store(wordAt(lows, v*f.lanes), low[v])
		f.store(wordAt(highs, v*f.lanes), high[v])
	}
}
