package main

import "fmt"

// These routines move integers of any width between words and planes of limbs. Their shifts
// are parameters. One by 64 or more, or by a negative number, leaves nothing.

func planeRoutines() []routine {
	const integers = "x *uint64, width int, n int, "
	return []routine{{
		name:       "unpackPairAsm",
		params:     "even *uint64, odd *uint64, " + integers + "skipped int, shift int",
		body:       unpackPair,
		forms:      narrowForm,
		processors: x86Only,
		takes:      itsVersion,
	}, {
		name:       "packPairAsm",
		params:     "l0 *uint64, l1 *uint64, l2 *uint64, l3 *uint64, " + integers + "shift int",
		body:       packPair,
		forms:      narrowForm,
		processors: x86Only,
		takes:      itsVersion,
	}}
}

// A shifter moves bits by the parameter shift, plus a constant.
type shifter struct {
	*function
	shift vec
}

func newShifter(f *function) shifter { return shifter{f, f.splat(f.param("shift"))} }

// down returns a function that gives x >> (shift + c).
func (s shifter) down(c int) func(x vec) vec {
	return s.by("VPSRLVQ", s.addInt(s.shift, s.splat(fmt.Sprint("$", c))))
}

// up returns a function that gives x << (c - shift).
func (s shifter) up(c int) func(x vec) vec {
	return s.by("VPSLLVQ", s.subInt(s.splat(fmt.Sprint("$", c)), s.shift))
}

func (s shifter) by(name string, count vec) func(x vec) vec {
	m := s.vectorOps.(interface{ op(string, ...vec) vec })
	return func(x vec) vec { return m.op(name, x, count) }
}

// unpackPair takes two words from each integer, after so many skipped bytes. It stores their
// limbs that start at the shift, odd before even.
func unpackPair(f *function) {
	pairs, s := f.vectorOps.(pairOps), newShifter(f)
	planes := [2]gpr{f.arg("even"), f.arg("odd")}
	x, width := f.arg("x"), f.arg("width")
	f.text(f.addShifted(x, x, f.arg("skipped"), 0))

	var limbOf [2]func(low, high vec) vec
	for l := range limbOf {
		lowDown, highUp, highDown := s.down(l*limbBits), s.up(64-l*limbBits), s.down(l*limbBits-64)
		limbOf[l] = func(low, high vec) vec { return f.or(f.or(lowDown(low), highUp(high)), highDown(high)) }
	}
	f.loop(f.arg("n"), f.lanes, func() {
		var parts [2]vec // of the even lanes and of the odd ones
		for lane := range f.lanes {
			parts[lane%2] = pairs.loadPair(parts[lane%2], lane/2, wordAt(x, 0))
			f.text(f.addShifted(x, x, width, wordShift))
		}
		low, high := pairs.zipPairs(parts[0], parts[1])
		for _, l := range []int{1, 0} {
			f.store(wordAt(planes[l], 0), f.lowBits(limbOf[l](low, high), limbBits))
		}
		f.advance(f.lanes, planes[:]...)
	})
}

// packPair sets two words of each integer to the bits of four limbs, from a shift below 52 on.
func packPair(f *function) {
	pairs, s := f.vectorOps.(pairOps), newShifter(f)
	planes := []gpr{f.arg("l0"), f.arg("l1"), f.arg("l2"), f.arg("l3")}
	x, width := f.arg("x"), f.arg("width")

	// Word k has the bits of limb l from shift + 64k - 52l on.
	type term struct {
		limb int
		move func(vec) vec
	}
	down := func(k, l int) term { return term{l, s.down(64*k - limbBits*l)} }
	up := func(k, l int) term { return term{l, s.up(limbBits*l - 64*k)} }
	terms := [2][]term{{down(0, 0), up(0, 1), up(0, 2)}, {down(1, 1), down(1, 2), up(1, 2), up(1, 3)}}

	f.loop(f.arg("n"), f.lanes, func() {
		var words, parts [2]vec
		for k := range words {
			moved := func(t term) vec { return t.move(f.loadVector(wordAt(planes[t.limb], 0))) }
			words[k] = moved(terms[k][0])
			for _, t := range terms[k][1:] {
				words[k] = f.or(words[k], moved(t))
			}
		}
		parts[0], parts[1] = pairs.zipPairs(words[0], words[1])
		for lane := range f.lanes {
			pairs.storePair(wordAt(x, 0), parts[lane%2], lane/2)
			f.text(f.addShifted(x, x, width, wordShift))
		}
		f.advance(f.lanes, planes...)
	})
}
