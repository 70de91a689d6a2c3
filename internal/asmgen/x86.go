package main

import (
	"fmt"
	"slices"
	"strings"
)

// x86Registers omits AX, which is scratch, and those that Go reserves. Go restores R14
// after a call of assembly. R15 is only for routines that read no global data, since
// that overwrites it under dynamic linking.
var x86Registers = []gpr{"BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

// x86Ops has the instructions of x86 that vectorOps lacks.
type x86Ops interface {
	storePastCache(a addr, x vec)
	loadHighHalves(a addr) vec
}

// x86 has what AVX2 and AVX-512 share.
type x86 struct {
	f    *function
	bank string // "Y" or "Z"
}

func x86Address(a addr) string {
	if a.index == "" {
		return a.String()
	}
	return fmt.Sprintf("%s(%s*%d)", a, a.index, 1<<a.shift)
}

func (x86) loadWord(dst gpr, operand string) string {
	return fmt.Sprintf("MOVQ %s, %s", operand, dst)
}

func (x86) addImmediate(dst gpr, n int) string {
	return fmt.Sprintf("ADDQ $%d, %s", n, dst)
}

func (x86) shiftLeft(dst gpr, shift int) string {
	return fmt.Sprintf("SHLQ $%d, %s", shift, dst)
}

func (x86) prefetch(a addr) string { return "PREFETCHT1 " + x86Address(a) }

func (x86) jumpUnlessByte(operand string, value int, label string) string {
	return fmt.Sprintf("CMPB %s, $%d\nJNE %s", operand, value, label)
}

func (x86) alignedFrame(dst gpr) string { return fmt.Sprintf("LEAQ 63(SP), %s\nANDQ $-64, %[1]s", dst) }

func (x86) ret() string { return "VZEROUPPER\nRET" }

func (x86) addShifted(dst, a, b gpr, shift int) string {
	return fmt.Sprintf("LEAQ (%s)(%s*%d), %s", a, b, 1<<shift, dst)
}

func (x86) repeat(counter gpr, step int, label string) string {
	return fmt.Sprintf("SUBQ $%d, %s\nJGT %s", step, counter, label)
}

// line formats an instruction whose registers are given destination first.
func (m x86) line(name string, registers ...int) string {
	var operands []string
	for _, r := range slices.Backward(registers) {
		operands = append(operands, fmt.Sprint(m.bank, r))
	}
	return name + " " + strings.Join(operands, ", ")
}

// op emits an instruction. The name may end with an immediate and a comma.
func (m x86) op(name string, operands ...vec) vec {
	return m.f.emit(0, func(d int, u []int) string {
		registers := append([]int{d}, u...)
		return m.line(name, registers...)
	}, operands...)
}

// accumulate emits an instruction that overwrites its first operand.
func (m x86) accumulate(name string, operands ...vec) vec {
	return m.f.emit(1, func(_ int, u []int) string { return m.line(name, u...) }, operands...)
}

// withMemory emits an instruction whose last operand is in memory.
func (m x86) withMemory(name string, x vec, a addr) vec { return m.op(name+" "+x86Address(a)+",", x) }

// addTo adds x to a sum that is carried round a loop, by the named instruction.
func (m x86) addTo(name string, sum, x vec) {
	m.f.effect(func(u []int) string { return m.line(name, u[0], u[0], u[1]) }, sum, x)
}

// from emits an instruction that reads memory.
func (m x86) from(name, operand string) vec { return m.op(name + " " + operand + ",") }

func (m x86) move(dst, src int) string { return m.line("VMOVAPD", dst, src) }

func (m x86) store(a addr, x vec) {
	m.f.effect(func(u []int) string { return m.line("VMOVUPD", u[0]) + ", " + x86Address(a) }, x)
}

// storePastCache is store, to an aligned address, without first reading its line.
func (m x86) storePastCache(a addr, x vec) {
	m.f.effect(func(u []int) string { return m.line("VMOVNTPD", u[0]) + ", " + x86Address(a) }, x)
}

// lane returns the suffix of the instructions on lanes.
func (m x86) lane() string {
	if m.f.packing == 2 {
		return "D"
	}
	return "Q"
}

func (m x86) splat(operand string) vec {
	return m.f.emit(0, func(d int, _ []int) string {
		if operand == zeroWord {
			return fmt.Sprintf("%s %s%d, %[2]s%[3]d, %[2]s%[3]d", map[string]string{"Y": "VPXOR", "Z": "VPXORQ"}[m.bank], m.bank, d)
		}
		if m.bank == "Z" {
			return fmt.Sprintf("MOVQ %s, AX\nVPBROADCAST%s AX, Z%d", operand, m.lane(), d)
		}
		return fmt.Sprintf("MOVQ %s, AX\nVMOVQ AX, X%d\nVPBROADCAST%s X%[2]d, Y%[2]d", operand, d, m.lane())
	})
}

func (m x86) addInt(x, y vec) vec    { return m.op("VPADD"+m.lane(), x, y) }
func (m x86) subInt(x, y vec) vec    { return m.op("VPSUB"+m.lane(), x, y) }
func (m x86) mulHalves(x, y vec) vec { return m.op("VPMULUDQ", x, y) }

func (m x86) highHalf(x vec) vec {
	if a, ok := m.f.inMemory[x]; ok {
		return m.loadHighHalves(a)
	}
	return m.op("VPSHUFD $0xf5,", x)
}

// loadHighHalves is highHalf on a vector in memory, at the cost of a plain load.
func (m x86) loadHighHalves(a addr) vec { return m.from("VMOVSHDUP", x86Address(a)) }

// least and greatest are the unsigned minimum and maximum. AVX2 has them for packed lanes only.
func (m x86) least(x, y vec) vec    { return m.op("VPMINU"+m.lane(), x, y) }
func (m x86) greatest(x, y vec) vec { return m.op("VPMAXU"+m.lane(), x, y) }

func (m x86) shiftRight(x vec, n int) vec {
	return m.op(fmt.Sprintf("VPSRL%s $%d,", m.lane(), n), x)
}

// shiftLanesLeft is the opposite of shiftRight. The name shiftLeft is that of scalarOps.
func (m x86) shiftLanesLeft(x vec, n int) vec {
	return m.op(fmt.Sprintf("VPSLL%s $%d,", m.lane(), n), x)
}

// evenAndOdd returns the whole products of the even packed lanes, and of the odd ones.
func (m x86) evenAndOdd(x, y operand) (even, odd vec) {
	return m.mulHalves(x.whole(), y.whole()), m.mulHalves(x.high(), y.high())
}

func (m x86) addFloat(x, y vec) vec    { return m.op("VADDPD", x, y) }
func (m x86) subFloat(x, y vec) vec    { return m.op("VSUBPD", x, y) }
func (m x86) mulFloat(x, y vec) vec    { return m.op("VMULPD", x, y) }
func (m x86) fusedAdd(z, x, y vec) vec { return m.fused("VFMADD", z, x, y) }
func (m x86) fusedSub(z, x, y vec) vec { return m.fused("VFNMADD", z, x, y) }

// fused picks the form that overwrites an operand which is no longer needed.
func (m x86) fused(name string, z, x, y vec) vec {
	return m.f.emit(3, func(d int, u []int) string {
		switch d {
		case u[0]:
			return m.line(name+"231PD", d, u[1], u[2])
		case u[1]:
			return m.line(name+"213PD", d, u[2], u[0])
		default:
			return m.line(name+"213PD", d, u[1], u[0])
		}
	}, z, x, y)
}
