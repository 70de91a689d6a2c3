package main

import "fmt"

// neon is arm64 with Advanced SIMD. R0 is scratch.
type neon struct {
	f *function
}

// neonGPRs is how many registers a routine may take, from R1. The linker uses R16.
const neonGPRs = 15

// newNEON sets up f for so many residues to a word.
func newNEON(f *function, packing int) neon {
	m := neon{f}
	f.shape = shape{lanes: 2, packing: packing, registers: 32, unroll: 2, stack: "RSP"}
	for i := 1; i <= neonGPRs; i++ {
		f.gprs = append(f.gprs, gpr(fmt.Sprint("R", i)))
	}
	f.scalarOps = m
	f.words = a64{f.program}
	f.vectorOps = m
	return m
}

func newNEONFloat(f *function) { f.arithmetic = float{floatOps: newNEON(f, 1), f: f} }

// lanes returns the arrangement of a vector of residues.
func (m neon) lanes() string {
	if m.f.packing == 2 {
		return "S4"
	}
	return "D2"
}

func (neon) loadWord(dst gpr, operand string) string {
	return fmt.Sprintf("MOVD %s, %s", operand, dst)
}

func (neon) addImmediate(dst gpr, n int) string {
	return fmt.Sprintf("ADD $%d, %s", n, dst)
}

func (neon) shiftLeft(dst gpr, shift int) string {
	return fmt.Sprintf("LSL $%d, %s", shift, dst)
}

func (m neon) prefetch(a addr) string {
	setup, operand := m.address(a)
	return fmt.Sprintf("%sPRFM %s, PLDL2KEEP", setup, operand)
}

func (neon) jumpUnlessByte(operand string, value int, label string) string {
	return fmt.Sprintf("MOVBU %s, R0\nCMP $%d, R0\nBNE %s", operand, value, label)
}

func (neon) ret() string { return "RET" }

func (neon) addShifted(dst, a, b gpr, shift int) string {
	return fmt.Sprintf("ADD %s<<%d, %s, %s", b, shift, a, dst)
}

func (neon) repeat(counter gpr, step int, label string) string {
	return fmt.Sprintf("SUBS $%d, %s\nBGT %s", step, counter, label)
}

func (neon) move(dst, src int) string { return fmt.Sprintf("VMOV V%d.B16, V%d.B16", src, dst) }

// address returns the operand for a, and an instruction that must precede it.
func (m neon) address(a addr) (setup, operand string) {
	if a.index != "" {
		setup = m.addShifted("R0", a.base, a.index, a.shift) + "\n"
		a.base, a.index = "R0", ""
	}
	return setup, a.String()
}

func (m neon) loadBytes(a addr, bytes int) vec {
	setup, operand := m.address(a)
	formats := map[int]string{
		4:  "FMOVS %s, F%d\nVDUP V%[2]d.S[0], V%[2]d.S4",
		8:  "FMOVD %s, F%d\nVDUP V%[2]d.D[0], V%[2]d.D2",
		16: "FMOVQ %s, F%d",
	}
	return m.f.emit(0, func(d int, _ []int) string { return setup + fmt.Sprintf(formats[bytes], operand, d) })
}

func (m neon) store(a addr, x vec) {
	setup, operand := m.address(a)
	m.f.effect(func(u []int) string {
		return fmt.Sprintf("%sFMOVQ F%d, %s", setup, u[0], operand)
	}, x)
}

func (m neon) splat(operand string) vec {
	return m.f.emit(0, func(d int, _ []int) string {
		return fmt.Sprintf("MOVD %s, R0\nVDUP R0, V%d.%s", operand, d, m.lanes())
	})
}

// op emits an instruction on two vectors. The arrangement says how they divide into lanes.
func (m neon) op(name, arrangement string, x, y vec) vec {
	return m.f.emit(0, func(d int, u []int) string {
		return fmt.Sprintf("%s V%d.%s, V%d.%[3]s, V%[5]d.%[3]s", name, u[1], arrangement, u[0], d)
	}, x, y)
}

// encoded emits by its opcode an instruction that Go's assembler lacks.
func (m neon) encoded(name string, opcode uint32, operands ...vec) vec {
	return m.f.emit(0, func(d int, u []int) string { return encoding(name, opcode, d, u) }, operands...)
}

// encoding returns the text of such an instruction, on physical registers.
func encoding(name string, opcode uint32, result int, operands []int) string {
	// The numbers of the operands start at these bits, and that of the result at bit 0.
	operandBit := [...]int{5, 16}
	word := opcode | uint32(result)
	text := fmt.Sprintf("%s v%d", name, result)
	for i, r := range operands {
		word |= uint32(r) << operandBit[i]
		text += fmt.Sprintf(", v%d", r)
	}
	return fmt.Sprintf("WORD $%#08x // %s", word, text)
}

func (m neon) addInt(x, y vec) vec { return m.op("VADD", m.lanes(), x, y) }
func (m neon) subInt(x, y vec) vec { return m.op("VSUB", m.lanes(), x, y) }
func (m neon) and(x, y vec) vec    { return m.op("VAND", "B16", x, y) }
func (m neon) or(x, y vec) vec     { return m.op("VORR", "B16", x, y) }

// shift emits a shift of each lane by n bits.
func (m neon) shift(name, arrangement string, x vec, n int) vec {
	return m.f.emit(0, func(d int, u []int) string {
		return fmt.Sprintf("%s $%d, V%d.%s, V%d.%[4]s", name, n, u[0], arrangement, d)
	}, x)
}

func (m neon) shiftRight(x vec, n int) vec     { return m.shift("VUSHR", m.lanes(), x, n) }
func (m neon) shiftLanesLeft(x vec, n int) vec { return m.shift("VSHL", m.lanes(), x, n) }
func (m neon) highHalf(x vec) vec              { return m.shift("VUSHR", "D2", x, halfBits) }

func (m neon) liftNegative(x vec) vec {
	if m.f.packing == 2 {
		return m.least(x, m.addInt(x, m.f.field("q"))) // without its sign, a negative x is the larger
	}
	negative := m.encoded("cmlt(0)", 0x4ee0a800, x) // all ones where x < 0
	lift := m.and(negative, m.f.field("q"))
	return m.addInt(x, lift)
}

func (m neon) zip(x, y vec) (vec, vec) {
	return m.op("VZIP1", m.lanes(), x, y), m.op("VZIP2", m.lanes(), x, y)
}

func (m neon) unzip(x, y vec) (vec, vec) {
	return m.op("VUZP1", m.lanes(), x, y), m.op("VUZP2", m.lanes(), x, y)
}

// The next four are for packed lanes only.

func (m neon) least(x, y vec) vec    { return m.op("VUMIN", "S4", x, y) }
func (m neon) lower(x, step vec) vec { return m.least(x, m.subInt(x, step)) }

func (m neon) lowProduct(x, y operand) vec {
	return m.encoded("mul.4s", 0x4ea09c00, x.whole(), y.whole())
}

func (m neon) packedHighProduct(x, y operand) vec {
	xs, ys := x.whole(), y.whole()
	first := m.encoded("umull.2s", 0x2ea0c000, xs, ys)
	second := m.encoded("umull2.4s", 0x6ea0c000, xs, ys)
	_, high := m.unzip(first, second)
	return high
}

func (m neon) addFloat(x, y vec) vec    { return m.encoded("fadd", 0x4e60d400, x, y) }
func (m neon) subFloat(x, y vec) vec    { return m.encoded("fsub", 0x4ee0d400, x, y) }
func (m neon) mulFloat(x, y vec) vec    { return m.encoded("fmul", 0x6e60dc00, x, y) }
func (m neon) fusedAdd(z, x, y vec) vec { return m.fused("VFMLA", z, x, y) }
func (m neon) fusedSub(z, x, y vec) vec { return m.fused("VFMLS", z, x, y) }

// fused emits an instruction that overwrites z.
func (m neon) fused(name string, z, x, y vec) vec {
	return m.f.emit(1, func(d int, u []int) string {
		return fmt.Sprintf("%s V%d.D2, V%d.D2, V%d.D2", name, u[2], u[1], d)
	}, z, x, y)
}

// alignedFrame skips the word at RSP, which is the return address.
func (neon) alignedFrame(dst gpr) string {
	return fmt.Sprintf("ADD $71, RSP, %s\nAND $-64, %[1]s", dst)
}
