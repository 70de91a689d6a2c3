package main

func schoolbookRoutines() []routine {
	return []routine{{
		name:   "exactSumsAsm",
		params: "sums *uint64, x *uint64, y *uint64, stride int, terms int, n int, lowBias uint64, highBias uint64",
		body:   exactSums,
		forms:  narrowForm,
	}, {
		name:   "scaleBothAsm",
		params: "x *uint64, y *uint64, c uint64, d uint64, n int",
		body:   scaleBoth,
		forms:  narrowForm | wideForm,
	}}
}

// exactSums adds y[j]·x[i + j·stride] to each of n sums[i], for j below terms.
// A narrow residue fits a limb, so it sums them over Z as a column, and reduces once.
func exactSums(f *function) {
	m := f.arithmetic.(limbOps)
	sums := f.arg("sums")
	c := newColumnLoop(f)
	c.enter = func(x vec) vec { return f.enter(x).vec } // which takes no further constant
	vectors := min(m.limbVectors(), row/f.lanes)
	step := vectors * f.lanes

	f.loop(f.arg("n"), step, func() {
		given := func(v int) vec { return f.loadVector(wordAt(sums, v*f.lanes)) }
		limbs, carries := c.sum(vectors, false, given)
		for v := range vectors {
			f.store(wordAt(sums, v*f.lanes), reduceColumn(f, limbs[v](), carries[v]()))
		}
		f.advance(step, sums, c.x)
	})
}

// reduceColumn returns limb + carry·2^52 modulo any narrow q. The digits may exceed q, but
// the bound on a product asks only that they be below 2^50.
func reduceColumn(f *function, limb, carry vec) vec {
	weight := func(operand string) multiplier { return f.prepare(f.splat(operand), false) }
	low, middle, top := columnDigits(f, limb, carry)
	sum := f.mul(f.enter(low), weight("$1"))
	sum = f.mulAdd(f.enter(middle), weight(f.fieldAddress("twoTo49")), sum)
	sum = f.mulAdd(f.enter(top), weight(f.fieldAddress("twoTo98")), sum)
	return f.leave(sum)
}

// scaleBoth sets x = x·c + y·d.
func scaleBoth(f *function) {
	c := f.prepare(f.splat(f.param("c")), false)
	d := f.prepare(f.splat(f.param("d")), false)
	f.sweep([]string{"x", "y"}, nil, func(at func(string) addr) {
		sum := f.mul(f.enter(f.loadVector(at("x"))), c)
		sum = f.mulAdd(f.enter(f.loadVector(at("y"))), d, sum)
		f.store(at("x"), f.leave(sum))
	})
}
