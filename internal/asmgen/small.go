package main

// A product of two residues below 2^31 fits a word, and AVX2 has an instruction for it. So
// sums of such products are quicker on integers than on doubles.

func smallRoutines() []routine {
	return []routine{{
		name:       "smallSumsAsm",
		params:     "sums *uint64, x *uint64, y *uint64, stride int, terms int",
		body:       smallSums,
		forms:      narrowForm,
		processors: avx2Only,
	}, {
		name:       "smallScaleBothAsm",
		params:     "x *uint64, y *uint64, c uint64, cQuotient uint64, d uint64, dQuotient uint64, n int",
		body:       smallScaleBoth,
		forms:      narrowForm,
		processors: avx2Only,
	}}
}

// smallSums is exactSums for q < 2^31. It sums the products modulo 2^64, and their high
// halves apart. With under 2^11 terms, the sums of both halves are below 2^50, which is
// all that the bound on a product asks.
func smallSums(f *function) {
	ops := f.vectorOps.(avx2)
	sums, x, y := f.arg("sums"), f.arg("x"), f.arg("y")
	stride := f.byteCount("stride")

	var whole, high []vec
	for i := 0; i < row; i += f.lanes {
		whole = append(whole, f.loadVector(wordAt(sums, i)))
		high = append(high, f.splat("$0"))
	}
	f.loop(f.arg("terms"), 1, func() {
		by := f.broadcast(addr{base: y})
		for v := range whole {
			product := ops.mulHalves(f.loadVector(wordAt(x, v*f.lanes)), by)
			ops.addInPlace(whole[v], product)
			ops.addInPlace(high[v], f.shiftRight(product, halfBits))
		}
		f.text(f.addShifted(x, x, stride, 0))
		f.advance(1, y)
	})

	weight := func(operand string) multiplier { return f.prepare(f.splat(operand), false) }
	for v := range whole {
		low := f.subInt(whole[v], f.shiftLanesLeft(high[v], halfBits))
		sum := f.mul(f.enter(low), weight("$1"))
		sum = f.mulAdd(f.enter(high[v]), weight(f.fieldAddress("twoTo32")), sum)
		f.store(wordAt(sums, v*f.lanes), f.leave(sum))
	}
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
