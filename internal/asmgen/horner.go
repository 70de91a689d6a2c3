package main

// chains returns how many vectors of points advance together: the latency of a
// product over its throughput. It matches kernel.Modulus.Tile.
func chains(f *function) int {
	if f.machine.form == narrowForm {
		return 8
	}
	return 4
}

func hornerRoutines() []routine {
	const params = "sums *uint64, xs *uint64, gap int, top *uint64, terms int"
	return []routine{
		{name: "hornerAsm", params: params, body: func(f *function) { horner(f, 1) }, forms: wordForms},
		{name: "horner61Asm", params: params, body: horner61, forms: wideForm},
		{name: "hornerRowsAsm", params: params, body: func(f *function) { horner(f, row) }, forms: wordForms},
	}
}

// horner61 is horner for q < 2^61, where the loop needs no reduction.
func horner61(f *function) {
	assume61Bits(f)
	horner(f, 1)
}

// horner repeats sums = sums·xs + coefficient on a few vectors, for so many
// terms, from top downwards. A coefficient is width words: one for all points,
// or one for each lane of a row.
func horner(f *function, width int) {
	sums := f.arg("sums")
	xs := f.arg("xs")
	gap := f.byteCount("gap")
	top := f.arg("top")

	sum := make([]value, chains(f))
	for i := range sum {
		loaded := f.loadVector(wordAt(sums, i*f.lanes))
		sum[i] = f.bounded(f.enter(loaded).vec, f.lazyBound(forward)) // what it may grow to in the loop
	}
	f.loop(f.arg("terms"), 1, func() {
		for first := 0; first < width; first += f.lanes {
			loaded := f.load(wordAt(top, first), min(width, f.lanes))
			coefficient := f.enter(loaded)
			for i := range sum {
				if (i*f.lanes)%width != first {
					continue // these points take another part of the row
				}
				x := f.tableMultiplier(wordAt(xs, i*f.lanes), gap, f.lanes)
				next := f.mulAdd(sum[i], x, coefficient)
				f.assign(sum[i].vec, next.vec)
			}
		}
		f.advance(-width, top)
	})
	for i := range sum {
		f.store(wordAt(sums, i*f.lanes), f.leave(sum[i]))
	}
}
