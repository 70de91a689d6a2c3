package main

func packingRoutines() []routine {
	const params = "dst *uint64, x *uint64, n int"
	return []routine{
		{name: "packAsm", params: params, body: pack, forms: packedForm, takes: itsVersion},
		{name: "unpackAsm", params: params, body: unpack, forms: packedForm, takes: itsVersion},
	}
}

// pack puts the low halves of 2n words in n words.
func pack(f *function) {
	dst, x := f.arg("dst"), f.arg("x")
	f.loop(f.arg("n"), f.lanes, func() {
		first := f.loadVector(wordAt(x, 0))
		second := f.loadVector(wordAt(x, f.lanes))
		lowHalves, _ := f.unzip(first, second)
		f.store(wordAt(dst, 0), lowHalves)
		f.advance(f.lanes, dst)
		f.advance(2*f.lanes, x)
	})
}

// unpack undoes pack.
func unpack(f *function) {
	dst, x := f.arg("dst"), f.arg("x")
	f.loop(f.arg("n"), f.lanes, func() {
		first, second := f.zip(f.loadVector(wordAt(x, 0)), f.immediate(0))
		f.store(wordAt(dst, 0), first)
		f.store(wordAt(dst, f.lanes), second)
		f.advance(2*f.lanes, dst)
		f.advance(f.lanes, x)
	})
}
