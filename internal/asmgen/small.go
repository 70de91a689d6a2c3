package main

import "math"

// A product of two residues below 2^31 fits a word, and x86 has an instruction for it. So
// sums of such products are quicker on integers than on doubles, or on the two halves of IFMA.

func smallRoutines() []routine {
	return []routine{{
		name:       "smallSumsAsm",
		takes:      itsVersion,
		params:     halvesParams,
		body:       smallSums,
		forms:      wideForm,
		processors: x86Only,
	}, {
		name:       "smallScaleBothAsm",
		params:     "x *uint64, y *uint64, c uint64, cQuotient uint64, d uint64, dQuotient uint64, n int",
		body:       smallScaleBoth,
		forms:      narrowForm,
		processors: avx2Only,
	}}
}

// smallSums is exactSums for q < 2^31, where four products fit a word. It sums such words
// modulo 2^64, and their high halves apart.
func smallSums(f *function) {
	const fitting = 4
	ops := f.vectorOps.(halvesSumOps)
	sums, c := startHalvesSums(f)
	singles := f.newGPR()
	var whole, high []vec

	// addTerms adds so many terms at once.
	addTerms := func(terms int) {
		words := make([]vec, len(whole))
		for j := range terms {
			by := f.broadcast(wordAt(c.yTerm, j))
			for v := range words {
				product := ops.withMemory("VPMULUDQ", by, wordAt(c.xTerm, v*f.lanes))
				if j > 0 {
					product = f.addInt(product, words[v])
				}
				words[v] = product
			}
			f.text(f.addShifted(c.xTerm, c.xTerm, c.stride, 0))
		}
		for v, word := range words {
			ops.addInPlace(whole[v], word)
			ops.addInPlace(high[v], f.shiftRight(word, halfBits))
		}
		f.advance(terms, c.yTerm)
	}

	f.loop(f.arg("n"), row, func() {
		for i := 0; i < row; i += f.lanes {
			given := f.loadVector(wordAt(sums, i))
			whole, high = append(whole, given), append(high, f.shiftRight(given, halfBits))
		}
		c.start()
		f.text(f.loadWord(c.terms, f.param("terms")))
		f.textf("MOVQ %s, %s\nANDQ $%d, %[2]s", c.terms, singles, fitting-1)
		unlessZero(f, func() { f.loop(singles, 1, func() { addTerms(1) }) })
		f.textf("ANDQ $%d, %s", -fitting, c.terms)
		unlessZero(f, func() { f.loop(c.terms, fitting, func() { addTerms(fitting) }) })
		for v := range whole {
			f.store(wordAt(sums, v*f.lanes), reduceHalves(f, whole[v], high[v]))
		}
		f.advance(row, sums, c.x)
	})
}

// unlessZero emits body, which x86 skips if the last instruction gave zero.
func unlessZero(f *function, body func()) {
	label := f.newLabel()
	f.text("JEQ " + label)
	body()
	f.text(label + ":")
}

// reduceHalves returns a sum of up to 2^11 products modulo q < 2^31. The sums of both halves are
// below 2^44, and the quotient below 2^43. So doubles find an integer k within 0.51 of that,
// and the remainder is a signed half word, which the low halves of the sum and of k determine.
func reduceHalves(f *function, whole, high vec) vec {
	ops := f.vectorOps.(halvesSumOps)
	rounder := f.immediate(math.Float64bits(3 << 51))
	toFloat := func(x vec) vec { return ops.subFloat(f.or(x, rounder), rounder) }

	low := f.subInt(whole, f.shiftLanesLeft(high, halfBits))
	quotient := ops.mulFloat(toFloat(low), f.loadField("floatInverse"))
	quotient = ops.fusedAdd(quotient, toFloat(high), f.loadField("unitOverQ"))
	k, q := ops.addFloat(quotient, rounder), f.loadField("q") // k is in the low bits
	remainder := f.and(f.subInt(whole, ops.mulHalves(k, q)), f.immediate(1<<halfBits-1))
	return ops.op("VPMINUD", remainder, ops.op("VPADDD", remainder, q))
}

// smallScaleBoth is scaleBoth for q < 2^31, given floor(c·2^32/q) and the same for d. With
// those, k = floor((x·cQuotient + y·dQuotient)/2^32) has 0 <= x·c + y·d - k·q < 2q.
func smallScaleBoth(f *function) {
	ops := f.vectorOps.(avx2)
	scalar := func(name string) vec { return f.once(name, func() vec { return f.splat(f.param(name)) }) }
	f.sweep([]string{"x", "y"}, nil, func(at func(string) addr) {
		x, y := f.loadVector(at("x")), f.loadVector(at("y"))
		combine := func(c, d string) vec {
			return f.addInt(ops.mulHalves(x, scalar(c)), ops.mulHalves(y, scalar(d)))
		}
		k := f.shiftRight(combine("cQuotient", "dQuotient"), halfBits)
		remainder := f.subInt(combine("c", "d"), ops.mulHalves(k, f.field("q")))
		f.store(at("x"), ops.lower(remainder, f.field("q")))
	})
}
