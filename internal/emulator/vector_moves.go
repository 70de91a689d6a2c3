package emulator

// These operations move lanes about. They follow volume 2 of Intel's Software
// Developer's Manual. A quarter is 128 bits, which many of them do not cross.

func vmov(z, x, _ *vector, _ extras)  { *z = *x }
func vmovd(z, x, _ *vector, _ extras) { *z = vector{uint64(x.d()[0])} }
func vmovq(z, x, _ *vector, _ extras) { *z = vector{x[0]} }

// broadcast repeats the first so many bytes, a power of two.
func broadcast(bytes int) vectorOperation {
	return func(z, x, _ *vector, _ extras) { z.repeat(x, bytes) }
}

func (z *vector) repeat(x *vector, bytes int) {
	z[0] = x[0]
	for n := size(min(bytes, wordBytes)); n < wordBytes; n *= 2 {
		z[0] = n.cut(z[0]) | z[0]<<n.bits()
	}
	last := (bytes - 1) / wordBytes
	for i := range z {
		if i&last == 0 {
			z[i] = z[0]
		} else {
			z[i] = x[i&last]
		}
	}
}

// extract takes one part, of so many bytes.
func extract(bytes int) vectorOperation {
	return func(z, x, _ *vector, e extras) {
		copy(z.b()[:bytes], x.b()[int(e.imm)*bytes%e.bytes:])
	}
}

// insert replaces one part of x, of so many bytes, by the start of y.
func insert(bytes int) vectorOperation {
	return func(z, x, y *vector, e extras) {
		result := *x
		copy(result.b()[int(e.imm)*bytes%e.bytes:], y.b()[:bytes])
		*z = result
	}
}

// These set lane i of z to f(i), once all are known.

func (z *vector) gatherQ(f func(i int) uint64) {
	var result vector
	for i := range result {
		result[i] = f(i)
	}
	*z = result
}

func (z *vector) gatherD(f func(i int) uint32) {
	var result [16]uint32
	for i := range result {
		result[i] = f(i)
	}
	*z.d() = result
}

func (z *vector) gatherW(f func(i int) uint16) {
	var result [32]uint16
	for i := range result {
		result[i] = f(i)
	}
	*z.w() = result
}

func (z *vector) gatherB(f func(i int) uint8) {
	var result [64]uint8
	for i := range result {
		result[i] = f(i)
	}
	*z.b() = result
}

// either returns x if the choice is zero, and else y.
func either(choice int, x, y *vector) *vector {
	if choice == 0 {
		return x
	}
	return y
}

// field returns field i%4 of the immediate, which has two bits.
func (e extras) field(i int) int { return int(e.imm) >> (2 * (i & 3)) & 3 }

func vmovshdup(z, x, _ *vector, _ extras) { z.gatherD(func(i int) uint32 { return x.d()[i|1] }) }
func vmovsldup(z, x, _ *vector, _ extras) { z.gatherD(func(i int) uint32 { return x.d()[i&^1] }) }

func vpshufd(z, x, _ *vector, e extras) {
	z.gatherD(func(i int) uint32 { return x.d()[i&^3+e.field(i)] })
}

func vpermilpd(z, x, _ *vector, e extras) {
	z.gatherQ(func(i int) uint64 { return x[i&^1+int(e.imm)>>i&1] })
}

func vshufps(z, x, y *vector, e extras) {
	z.gatherD(func(i int) uint32 { return either(i&2, x, y).d()[i&^3+e.field(i)] })
}

func vpshufb(z, x, y *vector, _ extras) {
	z.gatherB(func(i int) uint8 {
		index := y.b()[i]
		if index >= 0x80 {
			return 0
		}
		return x.b()[i&^15+int(index&15)]
	})
}

// vpalignr shifts each 16 bytes of x:y right by whole bytes.
func vpalignr(z, x, y *vector, e extras) {
	z.gatherB(func(i int) uint8 {
		index := i%16 + int(e.imm)
		if index >= 32 {
			return 0
		}
		return either(index&16, y, x).b()[i&^15+index%16]
	})
}

func vpblendd(z, x, y *vector, e extras) {
	z.gatherD(func(i int) uint32 { return either(int(e.imm>>i&1), x, y).d()[i] })
}

func vblendvpd(z, x, y *vector, e extras) {
	z.gatherQ(func(i int) uint64 { return either(int(e.third[i]>>63), x, y)[i] })
}

// The unpackings interleave the low halves of each quarter, if half is 0, or the high ones if it is 1.

func unpackQ(half int) vectorOperation {
	return func(z, x, y *vector, _ extras) {
		z.gatherQ(func(i int) uint64 { return either(i&1, x, y)[i&^1+half] })
	}
}

func unpackD(half int) vectorOperation {
	return func(z, x, y *vector, _ extras) {
		z.gatherD(func(i int) uint32 { return either(i&1, x, y).d()[i&^3+2*half+i&3/2] })
	}
}

func unpackW(half int) vectorOperation {
	return func(z, x, y *vector, _ extras) {
		z.gatherW(func(i int) uint16 { return either(i&1, x, y).w()[i&^7+4*half+i&7/2] })
	}
}

func vpackusdw(z, x, y *vector, _ extras) {
	z.gatherW(func(i int) uint16 {
		wide := int32(either(i&4, x, y).d()[i/8*4+i&3])
		return uint16(min(max(wide, 0), 0xffff))
	})
}

func vpackuswb(z, x, y *vector, _ extras) {
	z.gatherB(func(i int) uint8 {
		wide := int16(either(i&8, x, y).w()[i/16*8+i&7])
		return uint8(min(max(wide, 0), 0xff))
	})
}

func vperm2x128(z, x, y *vector, e extras) {
	z.gatherQ(func(i int) uint64 {
		control := int(e.imm) >> (i / 2 * 4)
		if control&8 != 0 {
			return 0
		}
		return either(control&2, x, y)[control&1*2+i&1]
	})
}

// valignq shifts x:y right by whole words.
func valignq(z, x, y *vector, e extras) {
	lanes := e.bytes / 8
	z.gatherQ(func(i int) uint64 {
		index := i + int(e.imm)%lanes
		return either(index&lanes, y, x)[index%lanes]
	})
}

// The permutations take their indices from x, and their lanes from y.

func vpermb(z, x, y *vector, e extras) {
	z.gatherB(func(i int) uint8 { return y.b()[int(x.b()[i])&(e.bytes-1)] })
}

func vpermd(z, x, y *vector, e extras) {
	lanes := e.bytes / 4
	z.gatherD(func(i int) uint32 { return y.d()[int(x.d()[i])&(lanes-1)] })
}

func vpermq(z, x, y *vector, e extras) {
	lanes := e.bytes / 8
	z.gatherQ(func(i int) uint64 { return y[int(x[i])&(lanes-1)] })
}

// Those of two tables take their lanes from z followed by y.

func vpermt2d(z, x, y *vector, e extras) {
	lanes := e.bytes / 4
	z.gatherD(func(i int) uint32 {
		index := int(x.d()[i])
		return either(index&lanes, z, y).d()[index&(lanes-1)]
	})
}

func vpermt2q(z, x, y *vector, e extras) {
	lanes := e.bytes / 8
	z.gatherQ(func(i int) uint64 {
		index := int(x[i])
		return either(index&lanes, z, y)[index&(lanes-1)]
	})
}
