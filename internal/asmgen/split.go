package main

import "math"

// Sums of products modulo any q >= 2^31, on the products of half words that all x86 vectors have.
//
// Write x = x0 + x1·2^32, and let w1 = w·2^32 mod q. Then x·w = x0·w + x1·w1 modulo q. Cut w and w1
// into two pieces of 25 bits, for q < 2^50, or else into three of 22. Each piece has its own sum,
// which 64 terms do not overflow, and together those make an integer S < 2^40·q.
//
// Let u = 2^(b-6) <= q/32, where q has b bits. Doubles find t = floor(S/u)·u/q, which is within 1/31
// of S/q, and the integer k nearest to t. The remainder r = S - k·q has |r| < 0.54q, and the low
// words of S and k·q give it but for its sign. That is the top bit if |t - k| < 1/4, and else
// the sign of t - k. For two pieces, the top bit always serves.

// halvesParams are those of the sums on half words, whose version is not that of the modulus.
const halvesParams = "m *Modulus, sums *uint64, x *uint64, y *uint64, stride int, terms int, n int"

func splitRoutines() []routine {
	return []routine{{
		name:       "twoPieceSumsAsm",
		takes:      itsVersion,
		params:     halvesParams,
		body:       func(f *function) { splitSums(f, 2, 25) },
		forms:      wideForm,
		processors: avx2Only,
	}, {
		name:       "threePieceSumsAsm",
		takes:      itsVersion,
		params:     halvesParams,
		body:       func(f *function) { splitSums(f, 3, 22) },
		forms:      wideForm,
		processors: x86Only,
	}}
}

// halvesSumOps has the instructions that they need.
type halvesSumOps interface {
	x86Ops
	halvesOps
	floatOps
	integerOps
	shiftRightBy(x, counts vec) vec
	signMask(x vec) vec
	op(name string, operands ...vec) vec
	withMemory(name string, x vec, a addr) vec
}

// startHalvesSums loads the halvesParams.
func startHalvesSums(f *function) (sums gpr, c columnLoop) {
	f.entry = f.capture(func() { f.modulus = f.arg("m") })
	return f.arg("sums"), newColumnLoop(f)
}

// loadField is function.field, but loads the field where it is needed, which spares a register.
func (f *function) loadField(name string) vec {
	return f.broadcast(addr{base: f.modulus, field: f.fieldOffset(name)})
}

// splitSums adds w_j·x[i + j·stride] to each of n sums[i], for j below terms. For each weight,
// y has a word for each piece, with that of w in its low half and that of w1 in its high half.
func splitSums(f *function, pieces, pieceBits int) {
	const vectors = 2
	ops := f.vectorOps.(halvesSumOps)
	sums, c := startHalvesSums(f)
	topBit := (pieces - 1) * pieceBits

	f.loop(f.arg("n"), vectors*f.lanes, func() {
		var parts [vectors][]vec
		for v := range parts {
			given := f.loadVector(wordAt(sums, v*f.lanes))
			top := f.shiftRight(given, topBit)
			parts[v] = append(parts[v], f.subInt(given, f.shiftLanesLeft(top, topBit)))
			for range pieces - 2 {
				parts[v] = append(parts[v], f.subInt(top, top))
			}
			parts[v] = append(parts[v], top)
		}
		c.start()
		c.eachTerm(func() {
			for half, load := range []func(addr) vec{f.loadVector, ops.loadHighHalves} {
				x := [vectors]vec{load(wordAt(c.xTerm, 0)), load(wordAt(c.xTerm, f.lanes))}
				for p := range pieces {
					piece := f.loadBytes(addr{base: c.yTerm, offset: p*wordBytes + half*wordBytes/2}, wordBytes/2)
					for v := range parts {
						ops.addInPlace(parts[v][p], ops.mulHalves(x[v], piece))
					}
				}
			}
			f.text(f.addShifted(c.xTerm, c.xTerm, c.stride, 0))
			f.advance(pieces, c.yTerm)
		})
		f.interleave(vectors, func(v int) { f.store(wordAt(sums, v*f.lanes), reducePieces(f, parts[v], pieceBits)) })
		f.advance(vectors*f.lanes, sums, c.x)
	})
}

// reducePieces follows the derivation above, and uses its letters.
func reducePieces(f *function, parts []vec, pieceBits int) vec {
	ops := f.vectorOps.(halvesSumOps)
	rounder := f.immediate(math.Float64bits(3 << 51))

	low, high := parts[0], parts[0] // S mod 2^64, and S without the bits below the latest piece
	for p, part := range parts[1:] {
		low = f.addInt(low, f.shiftLanesLeft(part, (p+1)*pieceBits))
		high = f.addInt(part, f.shiftRight(high, pieceBits))
	}
	units := ops.subFloat(f.or(ops.shiftRightBy(high, f.loadField("unitShift")), rounder), rounder)
	t := ops.mulFloat(units, f.loadField("unitOverQ"))
	rounded := ops.addFloat(t, rounder)
	k := f.subInt(rounded, rounder)
	r := f.subInt(low, ops.lowProduct(f.operandOf(k), f.fieldOperand("q")))

	sign := r
	if len(parts) > 2 {
		quarter := f.immediate(math.Float64bits(0.25))
		fraction := ops.subFloat(t, ops.subFloat(rounded, rounder))
		sign = f.or(ops.addFloat(fraction, quarter), f.and(r, ops.subFloat(fraction, quarter)))
	}
	return f.addInt(r, f.and(ops.signMask(sign), f.field("q")))
}

func (m x86) shiftRightBy(x, counts vec) vec { return m.op("VPSRLVQ", x, counts) }

// signMask returns all ones in the words whose top bit is set, and else zeros.
func (m x86) signMask(x vec) vec { return m.op("VPSRAD $31,", m.highHalf(x)) }
