package main

// chains returns how many vectors of points advance together: the latency of a
// product over its throughput. It matches kernel.Modulus.Tile.
func chains(f *function) int {
	if f.machine.form == narrowForm {
		return 8
	}
	return 4
}

// maxTile is the most points that advance together.
const maxTile = 8 * avx512Lanes

func hornerRoutines() []routine {
	const params = "dst *uint64, xs *uint64, n int, top *uint64, steps int"
	const frame = (2*maxTile + 2*cacheLineWords) * wordBytes
	return []routine{
		{name: "hornerAsm", params: params, frame: frame, body: func(f *function) { horner(f, 1) }, forms: wordForms},
		{name: "horner61Asm", params: params, frame: frame, body: horner61, forms: wideForm},
		{name: "hornerRowsAsm", params: params, frame: frame, body: func(f *function) { horner(f, row) }, forms: wordForms},
	}
}

// horner61 is horner for q < 2^61, where the loop needs no reduction.
func horner61(f *function) {
	assume61Bits(f)
	horner(f, 1)
}

// horner evaluates at n points, a tile at a time, which it prepares in its frame. It starts from the
// coefficient at top, and takes so many steps downwards. A coefficient is width words: one for
// all points, or one for each lane of a row.
func horner(f *function, width int) {
	dst, xs, room := f.arg("dst"), f.arg("xs"), f.newGPR()
	f.text(f.alignedFrame(room))
	term, steps := f.newGPR(), f.newGPR()
	sum := make([]value, chains(f))
	tile := len(sum) * f.lanes
	coefficient := func(i int) value { return f.enter(f.load(wordAt(term, i*f.lanes%width), min(width, f.lanes))) }

	f.loop(f.arg("n"), tile, func() {
		f.text(f.loadWord(term, f.param("top")))
		f.text(f.loadWord(steps, f.param("steps")))
		for i := 0; i < tile; i += f.lanes {
			f.storeMultiplier(wordAt(room, i), wordAt(room, tile+i), f.prepare(f.loadVector(wordAt(xs, i)), true))
		}
		for i := range sum {
			sum[i] = f.bounded(coefficient(i).vec, f.lazyBound(forward)) // what it may grow to in the loop
		}
		f.loop(steps, 1, func() {
			f.advance(-width, term)
			for first := 0; first < width; first += f.lanes {
				c := coefficient(first / f.lanes)
				for i := range sum {
					if (i*f.lanes)%width != first {
						continue // these points take another part of the row
					}
					x := multiplier{
						w:        f.tableOperand(wordAt(room, i*f.lanes), f.lanes),
						quotient: f.tableOperand(wordAt(room, tile+i*f.lanes), f.lanes),
						exact:    true,
					}
					f.assign(sum[i].vec, f.mulAdd(sum[i], x, c).vec)
				}
			}
		})
		for i := range sum {
			f.store(wordAt(dst, i*f.lanes), f.leave(sum[i]))
		}
		f.advance(tile, dst, xs)
	})
}
