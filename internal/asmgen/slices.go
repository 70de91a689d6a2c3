package main

// An inputs loads the current vector of a slice, by the name of its parameter.
type inputs func(name string) vec

// registersPerStream is how many vector registers a sweep allows each of the
// computations that it interleaves.
const registersPerStream = 16

// sweep emits a loop over n words of the slices, a row at a time. Those named
// in fixed are one row long and do not advance.
func (f *function) sweep(moving, fixed []string, body func(at func(name string) addr)) {
	pointer := map[string]gpr{}
	for _, name := range append(fixed, moving...) {
		pointer[name] = f.arg(name)
	}
	together := f.registers / registersPerStream
	f.loop(f.arg("n"), row, func() {
		f.overlap(row/(together*f.lanes), func(group int) {
			f.interleave(together, func(i int) {
				word := (group*together + i) * f.lanes
				body(func(name string) addr { return wordAt(pointer[name], word) })
			})
		})
		for _, name := range moving {
			f.advance(row, pointer[name])
		}
	})
}

// A formula computes one vector of the result of a slice operation. Not all use
// the scalar c.
type formula = func(f *function, in inputs, c multiplier) vec

// A variant says what else an elementwise routine does.
type variant int

const (
	plain  variant = iota
	scaled         // it has a scalar parameter c
	// prefetched is for pointwise products. Those of a tree read short runs of many long
	// slices, which the processor does not foresee.
	prefetched
)

// prefetchWords is how far ahead a prefetched routine asks for each slice.
const prefetchWords = 384

// elementwise returns the routine dst[i] = compute(sources[i]...). A source
// named "row" is periodic.
func elementwise(name string, forms form, sources []string, v variant, compute formula) routine {
	params := "dst *uint64, "
	moving := []string{"dst"}
	var fixed []string
	for _, source := range sources {
		params += source + " *uint64, "
		if source == "row" {
			fixed = append(fixed, source)
		} else {
			moving = append(moving, source)
		}
	}
	if v == scaled {
		params += "c uint64, "
	}
	params += "n int"

	body := func(f *function) {
		var c multiplier
		if v == scaled {
			c = f.prepare(f.splat(f.param("c")), false)
		}
		f.sweep(moving, fixed, func(at func(string) addr) {
			startsLine := at("dst").offset%(cacheLineWords*wordBytes) == 0
			if v == prefetched && startsLine {
				for _, name := range moving {
					f.text(f.prefetch(at(name).plus(prefetchWords)))
				}
			}
			in := func(source string) vec { return f.loadVector(at(source)) }
			f.store(at("dst"), compute(f, in, c))
		})
	}
	return routine{name: name, params: params, body: body, forms: forms}
}

func sliceRoutines() []routine {
	x := []string{"x"}
	xy := []string{"x", "y"}
	return []routine{
		elementwise("addAsm", allForms, xy, plain, addFormula),
		elementwise("subAsm", allForms, xy, plain, subFormula),
		elementwise("mulAsm", allForms, xy, prefetched, mulFormula),
		elementwise("mulAddAsm", allForms, []string{"x", "y", "z"}, prefetched, mulAddFormula("y")),
		elementwise("mulRowAddAsm", wordForms, []string{"x", "row", "z"}, plain, mulAddFormula("row")),
		elementwise("scaleAsm", allForms, x, scaled, scaleFormula),
		elementwise("scaleAddAsm", allForms, xy, scaled, scaleAddFormula),
		elementwise("subScaleAsm", allForms, xy, scaled, subScaleFormula),
		{name: "joinAsm", params: "left *uint64, right *uint64, c uint64, half uint64, n int", body: join, forms: allForms},
		{name: "reduceAsm", params: "dst *uint64, x *uint64, n int", body: reduce, forms: narrowForm},
		elementwise("reduceLargeAsm", wordForms, x, scaled, reduceLargeFormula),
		elementwise("reduceLimbsAsm", narrowForm, []string{"low", "high"}, scaled, reduceLimbs),
		{name: "excessAsm", params: "flags *uint64, x *uint64, n int", body: excess, forms: allForms},
		checked("checkedAddAsm", addFormula),
		checked("checkedSubAsm", subFormula),
		{name: "prefetchAsm", params: "x *uint64, n int", body: prefetch, forms: allForms, takes: itsVersion},
		{name: "prepareAsm", params: "w *uint64, quotient *uint64, x *uint64, n int", body: prepareTable, forms: allForms},
	}
}

// addFormula is x + y.
func addFormula(f *function, in inputs, _ multiplier) vec {
	if f.fillsWord {
		return f.leave(f.add(f.enter(in("x")), f.enter(in("y"))))
	}
	sum := f.addInt(in("x"), in("y"))
	if ops, ok := f.vectorOps.(avx2); ok {
		return ops.lower(sum, f.field("q"))
	}
	signed := f.subInt(sum, f.field("q"))
	return f.liftNegative(signed)
}

// subFormula is x - y.
func subFormula(f *function, in inputs, _ multiplier) vec {
	if f.fillsWord {
		return f.leave(f.sub(f.enter(in("x")), f.enter(in("y"))))
	}
	signed := f.subInt(in("x"), in("y"))
	return f.liftNegative(signed)
}

// mulFormula is x·y.
func mulFormula(f *function, in inputs, _ multiplier) vec {
	x := f.enter(in("x"))
	y := in("y")
	if m, ok := f.arithmetic.(goldilocks); ok {
		return f.leave(m.mulWords(x.vec, y))
	}
	return f.leave(f.mul(x, f.prepare(y, false)))
}

// mulAddFormula returns the formula x·y + z, where y is the named source.
func mulAddFormula(name string) formula {
	return func(f *function, in inputs, _ multiplier) vec {
		x := f.enter(in("x"))
		y := f.prepare(in(name), false)
		z := f.enter(in("z"))
		return f.leave(f.mulAdd(x, y, z))
	}
}

// scaleFormula is x·c.
func scaleFormula(f *function, in inputs, c multiplier) vec {
	x := f.enter(in("x"))
	return f.leave(f.mul(x, c))
}

// scaleAddFormula is x·c + y.
func scaleAddFormula(f *function, in inputs, c multiplier) vec {
	x := f.enter(in("x"))
	y := f.enter(in("y"))
	return f.leave(f.mulAdd(x, c, y))
}

// subScaleFormula is (x - y)·c.
func subScaleFormula(f *function, in inputs, c multiplier) vec {
	x := f.enter(in("x"))
	y := f.enter(in("y"))
	difference := f.sub(x, y)
	return f.leave(f.mul(difference, c))
}

// join is the loop of kernel.Modulus.Join, given half = (q+1)/2.
func join(f *function) {
	c := f.prepare(f.splat(f.param("c")), false)
	if f.hasFewRegisters() {
		c = f.inFrame(c, 0)
	}
	half := f.splat(f.param("half"))
	f.sweep([]string{"left", "right"}, nil, func(at func(string) addr) {
		loaded := map[string]vec{"x": f.loadVector(at("left")), "y": f.loadVector(at("right"))}
		in := func(name string) vec { return loaded[name] }

		// An odd sum s has the half (s-1)/2 + (q+1)/2, which is below q.
		sum := addFormula(f, in, c)
		odd := f.subInt(f.immediate(0), f.lowBits(sum, 1)) // all ones, or none
		f.store(at("left"), f.addInt(f.shiftRight(sum, 1), f.and(odd, half)))
		f.store(at("right"), subScaleFormula(f, in, c))
	})
}

// reduceLargeFormula takes any word x modulo q > 2^49, given c = 2^49. The low
// 49 bits are reduced as they stand, so it needs one product where reduce has two.
func reduceLargeFormula(f *function, in inputs, c multiplier) vec {
	word := in("x")
	if ops, ok := f.vectorOps.(avx2); ok && f.machine.form == narrowForm {
		return reduceByHalves(f, ops, word)
	}
	high := f.enter(f.shiftRight(word, 49))
	low := f.enter(f.lowBits(word, 49))
	return f.leave(f.mulAdd(high, c, low))
}

// reduceByHalves takes any word x modulo 2^49 < q < 2^50, with no trip through doubles.
// The product of floor(x/2^32) and floor(2^80/q) < 2^31 is less than 2^33 below
// x·2^48/q. So its top bits give k < 2^15 with 0 <= x - k·q < 2q.
func reduceByHalves(f *function, ops halvesOps, x vec) vec {
	estimate := ops.mulHalves(f.highHalf(x), f.field("twoTo80OverQ"))
	k := f.shiftRight(estimate, 48)
	q := f.field("q")
	qHigh := f.once("q high", func() vec { return f.highHalf(q) })
	x = f.subInt(x, ops.mulHalves(k, q))
	x = f.subInt(x, f.shiftLanesLeft(ops.mulHalves(k, qHigh), halfBits))
	return ops.lower(x, q)
}

// reduce takes any word modulo q, as 2^32·high + 1·low. The halves may exceed
// q, but the bound on a product asks only that they be below 2^50.
func reduce(f *function) {
	twoTo32 := f.prepare(f.field("twoTo32"), false)
	one := f.prepare(f.splat("$1"), false)
	f.sweep([]string{"dst", "x"}, nil, func(at func(string) addr) {
		word := f.loadVector(at("x"))
		high := f.enter(f.shiftRight(word, 32))
		sum := f.mul(high, twoTo32)
		low := f.enter(f.lowBits(word, 32))
		sum = f.mulAdd(low, one, sum)
		f.store(at("dst"), f.leave(sum))
	})
}

// excess stores a vector in which some top bit is set if some lane of x is >= q.
func excess(f *function) { checkedSweep(f, []string{"x"}, nil) }

// checked returns the routine dst[i] = compute(x[i], y[i]), which also finds the excess of both.
func checked(name string, compute formula) routine {
	return routine{
		name:   name,
		params: "flags *uint64, dst *uint64, x *uint64, y *uint64, n int",
		body:   func(f *function) { checkedSweep(f, []string{"x", "y"}, compute) },
		forms:  narrowForm | wideForm,
	}
}

// checkedSweep is excess on some slices. If there is a formula, it stores that in dst.
func checkedSweep(f *function, sources []string, compute formula) {
	flags := f.arg("flags")
	moving := sources
	if compute != nil {
		moving = append([]string{"dst"}, sources...)
	}
	pointer := map[string]gpr{}
	for _, name := range moving {
		pointer[name] = f.arg(name)
	}
	largest := f.subInt(f.field("q"), f.immediate(1))
	seen := f.splat("$0")

	// Take the top bits of a lane and of q-1 - lane. Where q lacks a top bit, the lane
	// is >= q if either is set. Where q has one, it is >= q if both are.
	topBits := f.or
	if f.fillsWord {
		topBits = f.and
	}
	signs := func(word vec) vec { return topBits(word, f.subInt(largest, word)) }

	// Where lanes have a maximum, it is enough to test that.
	ops, hasMaximum := f.vectorOps.(interface{ greatest(x, y vec) vec })
	hasMaximum = hasMaximum && (f.packing == 2 || f.lanes == avx512Lanes)
	merge := f.or
	if hasMaximum {
		merge = ops.greatest
	}

	f.loop(f.arg("n"), row, func() {
		var found vec
		for i := 0; i < row; i += f.lanes {
			loaded := map[string]vec{}
			for _, name := range sources {
				word := f.loadVector(wordAt(pointer[name], i))
				loaded[name] = word
				if !hasMaximum {
					word = signs(word)
				}
				if found != 0 {
					word = merge(word, found)
				}
				found = word
			}
			if compute != nil {
				in := func(name string) vec { return loaded[name] }
				f.store(wordAt(pointer["dst"], i), compute(f, in, multiplier{}))
			}
		}
		f.assign(seen, merge(seen, found))
		for _, name := range moving {
			f.advance(row, pointer[name])
		}
	})
	if hasMaximum {
		seen = signs(seen)
	}
	f.store(addr{base: flags}, seen)
}

// prefetch asks for n words.
func prefetch(f *function) {
	x := f.arg("x")
	f.loop(f.arg("n"), row, func() { f.prefetchNext(row, x) })
}

// prepareTable is the loop of kernel.Modulus.Prepare.
func prepareTable(f *function) {
	f.sweep([]string{"w", "quotient", "x"}, nil, func(at func(string) addr) {
		w := f.prepare(f.loadVector(at("x")), true)
		f.storeMultiplier(at("w"), at("quotient"), w)
	})
}
