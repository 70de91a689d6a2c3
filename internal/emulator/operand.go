package emulator

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

type operandKind uint8

const (
	absent operandKind = iota
	immediate
	general // a general-purpose register
	opmask
	vectorRegister
	memory
)

// An operand in memory is at register + index·scale + value.
type operand struct {
	kind            operandKind
	register, index uint8
	scale           uint8
	bytes           int // the width of a vector register
	value           uint64
	table           []byte // keeps alive the table that value points into
}

// The general-purpose registers are numbered as in their encoding.
var (
	generalNames = strings.Fields("AX CX DX BX SP BP SI DI R8 R9 R10 R11 R12 R13 R14 R15")
	lowByteNames = strings.Fields("AL CL DL BL SPB BPB SIB DIB R8B R9B R10B R11B R12B R13B R14B R15B")
)

const (
	ax = 0
	dx = 2
	sp = 4
	bp = 5
	// none is a further register, always zero, for an address with no base or no index.
	none = 16
)

// A tableFinder returns the contents of a symbol, or nil.
type tableFinder func(name string) []byte

func parseOperands(text string, tables tableFinder) (operands []operand, err error) {
	if text == "" {
		return nil, nil
	}
	for field := range strings.SplitSeq(text, ", ") {
		o, ok := parseOperand(field, tables)
		if !ok {
			return nil, fmt.Errorf("unknown operand %s", field)
		}
		operands = append(operands, o)
	}
	return operands, nil
}

func parseOperand(text string, tables tableFinder) (operand, bool) {
	if digits, ok := strings.CutPrefix(text, "$"); ok {
		value, err := strconv.ParseInt(digits, 10, 64)
		return operand{kind: immediate, value: uint64(value)}, err == nil
	}
	if strings.HasSuffix(text, ")") {
		return parseAddress(text, tables)
	}
	return parseRegister(text)
}

func parseRegister(name string) (operand, bool) {
	number, err := strconv.Atoi(name[1:])
	if bank := strings.IndexByte("XYZ", name[0]); bank >= 0 && err == nil {
		return operand{kind: vectorRegister, register: uint8(number), bytes: 16 << bank}, true
	}
	if name[0] == 'K' && err == nil {
		return operand{kind: opmask, register: uint8(number)}, true
	}
	number = max(slices.Index(generalNames, name), slices.Index(lowByteNames, name))
	return operand{kind: general, register: uint8(number)}, number >= 0
}

// addressSyntax matches name+offset(base)(index*scale), in which each part is optional.
var addressSyntax = regexp.MustCompile(`^([^-\d(].*?)??([-+]?\d+)?(?:\((\w+)\))?(?:\((\w+)\*(\d)\))?$`)

func parseAddress(text string, tables tableFinder) (operand, bool) {
	parts := addressSyntax.FindStringSubmatch(text)
	if parts == nil {
		return operand{}, false
	}
	name, base, index := parts[1], parts[3], parts[4]
	offset, _ := strconv.ParseInt(parts[2], 10, 64) // zero if it is missing
	scale, _ := strconv.Atoi(parts[5])
	o := operand{kind: memory, value: uint64(offset), scale: uint8(scale)}

	switch base {
	case "FP": // the listing counts even these from the stack pointer
		base = "SP"
	case "SB":
		o.table = tables(strings.TrimSuffix(name, "<>"))
		if o.table == nil {
			return operand{}, false
		}
		o.value += addressOf(o.table)
		base = ""
	}
	var knowsBase, knowsIndex bool
	o.register, knowsBase = addressRegister(base)
	o.index, knowsIndex = addressRegister(index)
	return o, knowsBase && knowsIndex
}

func addressRegister(name string) (number uint8, ok bool) {
	if name == "" {
		return none, true
	}
	i := slices.Index(generalNames, name)
	return uint8(i), i >= 0
}

func addressOf(b []byte) uint64 { return uint64(uintptr(unsafe.Pointer(unsafe.SliceData(b)))) }

// tablesFor finds the tables that a routine can name. Those of its own file, whose names
// other files may use too, are the first after it.
func tablesFor(routine *symbol, symbols []*symbol) tableFinder {
	i := slices.Index(symbols, routine)
	symbols = slices.Concat(symbols[i:], symbols[:i])
	return func(name string) []byte {
		for _, s := range symbols {
			if s.name == name && len(s.statements) == 0 {
				return alignedCopy(s)
			}
		}
		return nil
	}
}

// alignedCopy returns the contents of s at an odd multiple of 32, which is all that
// the linker promises.
func alignedCopy(s *symbol) []byte {
	buffer := make([]byte, s.size+vectorBytes)
	start := (32 - addressOf(buffer)) % vectorBytes
	table := buffer[start:][:s.size]
	copy(table, s.bytes)
	return table
}
