package emulator

// flags is a set of bits of RFLAGS.
type flags uint16

const (
	carry    flags = 1 << 0
	zero     flags = 1 << 6
	negative flags = 1 << 7
	overflow flags = 1 << 11

	allFlags = carry | zero | negative | overflow
)

// when returns f, or no flag if the condition is false.
func (f flags) when(condition bool) flags {
	if condition {
		return f
	}
	return 0
}

func (f flags) has(some flags) bool { return f&some != 0 }
func (f flags) less() bool          { return f.has(negative) != f.has(overflow) }

// flagsOf returns the flags that depend on a result alone.
func (s size) flagsOf(x uint64) flags { return zero.when(s.cut(x) == 0) | negative.when(s.sign(x)) }

// setFlags gives new values to the flags that an instruction changes.
func (m *machine) setFlags(changed, values flags) {
	m.flags = m.flags&^changed | values&changed
	m.undefined &^= changed
}

// A condition is what a jump or the like tests.
type condition struct {
	reads flags
	holds func(f flags) bool
}

var always = condition{0, func(flags) bool { return true }}

// conditions has the names that the listing uses, however they were spelled.
var conditions = map[string]condition{
	"CS": {carry, func(f flags) bool { return f.has(carry) }},
	"CC": {carry, func(f flags) bool { return !f.has(carry) }},
	"EQ": {zero, func(f flags) bool { return f.has(zero) }},
	"NE": {zero, func(f flags) bool { return !f.has(zero) }},
	"MI": {negative, func(f flags) bool { return f.has(negative) }},
	"PL": {negative, func(f flags) bool { return !f.has(negative) }},
	"OS": {overflow, func(f flags) bool { return f.has(overflow) }},
	"OC": {overflow, func(f flags) bool { return !f.has(overflow) }},
	"LS": {carry | zero, func(f flags) bool { return f.has(carry | zero) }},
	"HI": {carry | zero, func(f flags) bool { return !f.has(carry | zero) }},
	"LT": {negative | overflow, func(f flags) bool { return f.less() }},
	"GE": {negative | overflow, func(f flags) bool { return !f.less() }},
	"LE": {negative | overflow | zero, func(f flags) bool { return f.less() || f.has(zero) }},
	"GT": {negative | overflow | zero, func(f flags) bool { return !f.less() && !f.has(zero) }},
}

func (m *machine) meets(c condition) bool {
	if m.undefined.has(c.reads) {
		panic("it reads an undefined flag")
	}
	return c.holds(m.flags)
}

// bit returns one flag, as 0 or 1.
func (m *machine) bit(f flags) uint64 {
	if m.meets(condition{f, func(all flags) bool { return all.has(f) }}) {
		return 1
	}
	return 0
}
