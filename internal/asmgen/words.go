package main

import (
	"fmt"
	"slices"
	"strings"
)

// wordOps has the instructions on numbers of several words, which lie in general registers, lowest
// first. An operand is a register, a word in memory, or zero.
type wordOps interface {
	// registers returns those that are free. The instructions below keep three more.
	registers() []gpr
	// pointerIn returns a register that holds a pointer until the next row, or liftNegative.
	pointerIn(operand string) gpr

	move(dst, src string)
	increase(dst, by string)
	countDown(counter, label string) // counter -= 1; jump if > 0
	jumpUnlessEqual(x gpr, y, label string)

	add(t []gpr, x []string)      // t += x
	subtract(t []gpr, x []string) // t -= x
	// liftNegative adds q to t if the subtraction just before it borrowed.
	liftNegative(t []gpr, q []string)
	// lower takes t, which is a word longer than q, from [0, 2q) to [0, q). It may use some words of memory.
	lower(t []gpr, q, spare []string)

	// A row is the product of a number x and one word, the multiplier.
	setMultiplier(word string)
	scaleMultiplier(by string)  // modulo 2^64
	setRow(t []gpr, x []string) // t = row, where t is one word longer than x
	addRow(t []gpr, x []string) // t += row, where t is two words longer than x
}

const zeroWord = "$0"

func inMemory(operand string) bool { return strings.HasSuffix(operand, ")") }

// textf appends scalar instructions.
func (p *program) textf(format string, operands ...any) { p.text(fmt.Sprintf(format, operands...)) }

// adx is x86 with MULX, ADCX and ADOX. The multiplier is in DX, and a product in AX and BX.
type adx struct {
	*program
}

func (adx) registers() []gpr {
	return []gpr{"CX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}
}

func (m adx) pointerIn(operand string) gpr { return gpr(m.inRegister(operand, "DX")) }

// inRegister returns an operand, which it first loads if it is in memory.
func (m adx) inRegister(operand, spare string) string {
	if !inMemory(operand) {
		return operand
	}
	m.textf("MOVQ %s, %s", operand, spare)
	return spare
}

// binary emits an instruction whose operands may both be in memory.
func (m adx) binary(name, dst, src string) {
	if inMemory(dst) {
		src = m.inRegister(src, "AX")
	}
	m.textf("%s %s, %s", name, src, dst)
}

func (m adx) move(dst, src string)                   { m.binary("MOVQ", dst, src) }
func (m adx) increase(dst, by string)                { m.binary("ADDQ", dst, by) }
func (m adx) countDown(counter, label string)        { m.textf("DECQ %s\nJGT %s", counter, label) }
func (m adx) jumpUnlessEqual(x gpr, y, label string) { m.textf("CMPQ %s, %s\nJNE %s", x, y, label) }

func (m adx) add(t []gpr, x []string)      { m.chain("ADDQ", "ADCQ", t, x) }
func (m adx) subtract(t []gpr, x []string) { m.chain("SUBQ", "SBBQ", t, x) }

func (m adx) chain(name, withCarry string, t []gpr, x []string) {
	for i, word := range x {
		m.binary(name, string(t[i]), word)
		name = withCarry
	}
}

// liftNegative leaves the zero flag alone while it adds, so that it can choose each word by that.
func (m adx) liftNegative(t []gpr, q []string) {
	m.text("MOVL $0, BX\nSBBQ $0, BX") // this also clears the overflow flag
	for i, word := range q {
		m.textf("MOVQ %s, AX\nCMOVQEQ BX, AX\nADOXQ AX, %s", word, t[i])
	}
}

func (m adx) lower(t []gpr, q, spare []string) {
	for i, word := range spare {
		m.move(word, string(t[i]))
	}
	m.subtract(t, widened(q, 1))
	for i, word := range spare {
		m.textf("CMOVQCS %s, %s", word, t[i])
	}
}

func (m adx) setMultiplier(word string) { m.move("DX", word) }
func (m adx) scaleMultiplier(by string) { m.binary("IMULQ", "DX", by) }

func (m adx) setRow(t []gpr, x []string) {
	m.textf("MULXQ %s, %s, %s", x[0], t[0], t[1])
	name := "ADDQ"
	for i := 1; i < len(x); i++ {
		m.textf("MULXQ %s, AX, %s\n%s AX, %s", x[i], t[i+1], name, t[i])
		name = "ADCQ"
	}
	m.textf("ADCQ $0, %s", t[len(x)])
}

// addRow carries the low words of the products by one flag, and the high words by another.
func (m adx) addRow(t []gpr, x []string) {
	m.text("XORL AX, AX")
	for i, word := range x {
		m.textf("MULXQ %s, AX, BX\nADOXQ AX, %s\nADCXQ BX, %s", word, t[i], t[i+1])
	}
	m.textf("MOVL $0, AX\nADOXQ AX, %s\nADCXQ AX, %s\nADOXQ AX, %[2]s", t[len(x)], t[len(x)+1])
}

// a64 is arm64. The multiplier is in R1, and R0 and R2 are scratch.
type a64 struct {
	*program
}

// registers leaves out those of the linker, the platform and Go.
func (a64) registers() (free []gpr) {
	for i := 3; i <= 26; i++ {
		if i < 16 || i > 18 {
			free = append(free, gpr(fmt.Sprint("R", i)))
		}
	}
	return free
}

func (m a64) pointerIn(operand string) gpr { return gpr(m.inRegister(operand, "R1")) }

// inRegister returns an operand as a register.
func (m a64) inRegister(operand, spare string) string {
	if operand == zeroWord {
		return "ZR"
	}
	if strings.HasPrefix(operand, "R") && !inMemory(operand) {
		return operand
	}
	m.textf("MOVD %s, %s", operand, spare)
	return spare
}

func (m a64) move(dst, src string) {
	if inMemory(dst) {
		src = m.inRegister(src, "R0")
	}
	m.textf("MOVD %s, %s", src, dst)
}

// binary emits an instruction whose operands may both be in memory.
func (m a64) binary(name, dst, src string) {
	result := m.inRegister(dst, "R2")
	m.textf("%s %s, %s", name, m.inRegister(src, "R0"), result)
	if result != dst {
		m.move(dst, result)
	}
}

func (m a64) increase(dst, by string) { m.binary("ADD", dst, by) }

func (m a64) countDown(counter, label string) {
	m.binary("SUBS", counter, "$1")
	m.text("BGT " + label)
}

func (m a64) jumpUnlessEqual(x gpr, y, label string) {
	m.textf("CMP %s, %s\nBNE %s", m.inRegister(y, "R0"), x, label)
}

func (m a64) add(t []gpr, x []string)      { m.chain("ADDS", "ADCS", t, x, "") }
func (m a64) subtract(t []gpr, x []string) { m.chain("SUBS", "SBCS", t, x, "") }

// chain adds or subtracts the words of x, with carries. Any step first takes each to R0.
func (m a64) chain(name, withCarry string, t []gpr, x []string, step string) {
	for i, word := range x {
		if step != "" && word != zeroWord {
			m.textf("%s, %s, R0", step, m.inRegister(word, "R0"))
			word = "R0"
		}
		m.binary(name, string(t[i]), word)
		name = withCarry
	}
}

func (m a64) liftNegative(t []gpr, q []string) {
	m.text("CSETM LO, R2")
	m.chain("ADDS", "ADCS", t, q, "AND R2")
}

func (m a64) lower(t []gpr, q, _ []string) {
	m.subtract(t, widened(q, 1))
	m.liftNegative(t, q)
}

func (m a64) setMultiplier(word string) { m.move("R1", word) }
func (m a64) scaleMultiplier(by string) { m.binary("MUL", "R1", by) }

func (m a64) setRow(t []gpr, x []string) {
	for i, word := range x {
		m.textf("MUL R1, %s, %s", m.inRegister(word, "R0"), t[i])
	}
	m.move(string(t[len(x)]), zeroWord)
	m.chain("ADDS", "ADCS", t[1:], x, "UMULH R1")
}

// addRow adds the low words of the products, and then the high words.
func (m a64) addRow(t []gpr, x []string) {
	m.chain("ADDS", "ADCS", t, widened(x, 2), "MUL R1")
	m.chain("ADDS", "ADCS", t[1:], widened(x, 1), "UMULH R1")
}

// widened returns x with so many zero words on top.
func widened(x []string, words int) []string {
	return slices.Concat(x, slices.Repeat([]string{zeroWord}, words))
}
