package emulator

import "math/bits"

// These follow volume 2 of Intel's Software Developer's Manual.

func mov(m *machine, o []operand, s size)    { m.set(&o[1], s, m.get(&o[0], s)) }
func lea(m *machine, o []operand, s size)    { m.set(&o[1], s, m.address(&o[0])) }
func movsxd(m *machine, o []operand, s size) { m.set(&o[1], s, uint64(int32(m.get(&o[0], 4)))) }

// movzx moves so many bytes, and clears the rest of a register.
func movzx(from size) scalarOperation {
	return func(m *machine, o []operand, to size) {
		if o[1].kind == memory {
			to = from
		}
		m.set(&o[1], to, m.get(&o[0], from))
	}
}

func xchg(m *machine, o []operand, s size) {
	first, second := &o[0], &o[1]
	if second.kind == memory { // its address may depend on the register
		first, second = second, first
	}
	x, y := m.get(first, s), m.get(second, s)
	m.set(first, s, y)
	m.set(second, s, x)
}

var topOfStack = operand{kind: memory, register: sp, index: none}

func push(m *machine, o []operand, s size) {
	x := m.get(&o[0], s)
	m.r[sp] -= wordBytes
	m.set(&topOfStack, s, x)
}

func pop(m *machine, o []operand, s size) {
	x := m.get(&topOfStack, s)
	m.r[sp] += wordBytes
	m.set(&o[0], s, x)
}

// sum returns x + y + c, and sets those of its flags that are changed.
func (m *machine) sum(x, y, c uint64, s size, changed flags) uint64 {
	z := x + y + c
	carries := x&y | (x|y)&^z
	m.setFlags(changed, s.flagsOf(z)|carry.when(s.sign(carries))|overflow.when(s.sign((x^z)&(y^z))))
	return z
}

// difference is the same for x - y - c.
func (m *machine) difference(x, y, c uint64, s size, changed flags) uint64 {
	z := x - y - c
	borrows := y&^x | z&^(x^y)
	m.setFlags(changed, s.flagsOf(z)|carry.when(s.sign(borrows))|overflow.when(s.sign((x^y)&(x^z))))
	return z
}

func add(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.sum(m.get(&o[1], s), m.get(&o[0], s), 0, s, allFlags))
}

func adc(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.sum(m.get(&o[1], s), m.get(&o[0], s), m.bit(carry), s, allFlags))
}

// addThrough is ADCX or ADOX, whose carry goes in and out by one flag.
func addThrough(f flags) scalarOperation {
	return func(m *machine, o []operand, s size) {
		x, y := m.get(&o[1], s), m.get(&o[0], s)
		z := x + y + m.bit(f)
		m.setFlags(f, f.when(s.sign(x&y|(x|y)&^z)))
		m.set(&o[1], s, z)
	}
}

func sub(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.difference(m.get(&o[1], s), m.get(&o[0], s), 0, s, allFlags))
}

func sbb(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.difference(m.get(&o[1], s), m.get(&o[0], s), m.bit(carry), s, allFlags))
}

// cmp alone has its operands in Intel's order.
func cmp(m *machine, o []operand, s size) {
	m.difference(m.get(&o[0], s), m.get(&o[1], s), 0, s, allFlags)
}

func inc(m *machine, o []operand, s size) {
	m.set(&o[0], s, m.sum(m.get(&o[0], s), 1, 0, s, allFlags&^carry))
}

func dec(m *machine, o []operand, s size) {
	m.set(&o[0], s, m.difference(m.get(&o[0], s), 1, 0, s, allFlags&^carry))
}

func neg(m *machine, o []operand, s size) {
	m.set(&o[0], s, m.difference(0, m.get(&o[0], s), 0, s, allFlags))
}

// setProductFlags says whether a product fits a word.
func (m *machine) setProductFlags(fits bool) {
	m.setFlags(carry|overflow, allFlags.when(!fits))
	m.undefined |= zero | negative
}

func mul(m *machine, o []operand, s size) {
	m.r[dx], m.r[ax] = bits.Mul64(m.r[ax], m.get(&o[0], s))
	m.setProductFlags(m.r[dx] == 0)
}

func mulx(m *machine, o []operand, s size) {
	high, low := bits.Mul64(m.r[dx], m.get(&o[0], s))
	m.set(&o[1], s, low)
	m.set(&o[2], s, high)
}

func imul(m *machine, o []operand, s size) {
	x, y := m.get(&o[0], s), m.get(&o[1], s)
	high, low := bits.Mul64(x, y)
	signedHigh := high - x>>63*y - y>>63*x
	m.setProductFlags(signedHigh == -(low >> 63))
	m.set(&o[len(o)-1], s, low)
}

// logical sets the flags for x, and returns it.
func (m *machine) logical(x uint64, s size) uint64 {
	m.setFlags(allFlags, s.flagsOf(x))
	return x
}

func and(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.logical(m.get(&o[1], s)&m.get(&o[0], s), s))
}
func or(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.logical(m.get(&o[1], s)|m.get(&o[0], s), s))
}
func xor(m *machine, o []operand, s size) {
	m.set(&o[1], s, m.logical(m.get(&o[1], s)^m.get(&o[0], s), s))
}

func test(m *machine, o []operand, s size) { m.logical(m.get(&o[1], s)&m.get(&o[0], s), s) }
func not(m *machine, o []operand, s size)  { m.set(&o[0], s, ^m.get(&o[0], s)) }

// shift does any shift, given its result for a count n, and the place of the bit that leaves next.
func (m *machine) shift(o []operand, s size, by func(x uint64, n uint) uint64, leaving uint) {
	x := m.get(&o[1], s)
	n := uint(m.get(&o[0], 1)) % s.bits()
	z := by(x, n)
	m.set(&o[1], s, z)
	if n == 0 {
		return
	}
	lastOut := by(x, n-1) >> leaving & 1
	m.setFlags(allFlags, s.flagsOf(z)|carry.when(lastOut != 0)|overflow.when(s.sign(x^z)))
	m.undefined |= overflow.when(n > 1)
}

func shl(m *machine, o []operand, s size) {
	m.shift(o, s, func(x uint64, n uint) uint64 { return x << n }, s.bits()-1)
}

func shr(m *machine, o []operand, s size) {
	m.shift(o, s, func(x uint64, n uint) uint64 { return x >> n }, 0)
}

func sar(m *machine, o []operand, s size) {
	m.shift(o, s, func(x uint64, n uint) uint64 { return uint64(s.signed(x) >> n) }, 0)
}

func setcc(c condition) scalarOperation {
	return func(m *machine, o []operand, _ size) {
		var x uint64
		if m.meets(c) {
			x = 1
		}
		m.set(&o[0], 1, x)
	}
}

func cmovcc(c condition) scalarOperation {
	return func(m *machine, o []operand, s size) {
		x := m.get(&o[0], s) // even if the condition fails
		if m.meets(c) {
			m.set(&o[1], s, x)
		}
	}
}

func vzeroupper(m *machine, _ []operand, _ size) {
	for i := range 16 {
		clear(m.z[i][2:])
	}
}

func ret(m *machine, _ []operand, _ size) { m.next = returned }
func undef(*machine, []operand, size)     { panic("illegal instruction") }
