package emulator

// A scalarInstruction is one with no vector register among its operands.
type scalarInstruction struct {
	run      scalarOperation
	operands int
	// sizes has the letters, of BWLQ, that can end its name. With none, its size is a word.
	sizes string
}

// A scalarOperation gets its operands in Go's order, which ends with the destination.
type scalarOperation func(m *machine, o []operand, s size)

var scalarInstructions = withConditionals(map[string]scalarInstruction{
	"MOV":     {mov, 2, "BWLQ"},
	"MOVBLZX": {movzx(1), 2, ""},
	"MOVBQZX": {movzx(1), 2, ""},
	"MOVWLZX": {movzx(2), 2, ""},
	"MOVWQZX": {movzx(2), 2, ""},
	"MOVLQZX": {movzx(4), 2, ""},
	"MOVLQSX": {movsxd, 2, ""},
	"LEA":     {lea, 2, "LQ"},
	"XCHG":    {xchg, 2, "LQ"},
	"PUSHQ":   {push, 1, ""},
	"POPQ":    {pop, 1, ""},

	"ADD":  {add, 2, "BWLQ"},
	"ADC":  {adc, 2, "LQ"},
	"ADCX": {addThrough(carry), 2, "LQ"},
	"ADOX": {addThrough(overflow), 2, "LQ"},
	"SUB":  {sub, 2, "BWLQ"},
	"SBB":  {sbb, 2, "LQ"},
	"CMP":  {cmp, 2, "BWLQ"},
	"INC":  {inc, 1, "LQ"},
	"DEC":  {dec, 1, "LQ"},
	"NEG":  {neg, 1, "LQ"},

	"MULQ":   {mul, 1, ""},
	"MULXQ":  {mulx, 3, ""},
	"IMULQ":  {imul, 2, ""},
	"IMUL3Q": {imul, 3, ""},

	"AND":  {and, 2, "BWLQ"},
	"OR":   {or, 2, "BWLQ"},
	"XOR":  {xor, 2, "BWLQ"},
	"TEST": {test, 2, "BWLQ"},
	"NOT":  {not, 1, "LQ"},
	"SHL":  {shl, 2, "LQ"},
	"SAL":  {shl, 2, "LQ"},
	"SHR":  {shr, 2, "LQ"},
	"SAR":  {sar, 2, "LQ"},

	"KMOVB": {movzx(1), 2, ""},
	"KMOVW": {movzx(2), 2, ""},
	"KMOVD": {movzx(4), 2, ""},
	"KMOVQ": {movzx(8), 2, ""},

	"VZEROUPPER": {vzeroupper, 0, ""},
	"RET":        {ret, 0, ""},
	"UNDEF":      {undef, 0, ""},
})

// opmaskNeeds has the extension of an instruction on opmasks, by the last letter of its name.
var opmaskNeeds = map[byte]Features{'B': DQ, 'W': Foundation, 'D': BW, 'Q': BW}

var sizeLetters = map[rune]size{'B': 1, 'W': 2, 'L': 4, 'Q': 8}

func withConditionals(table map[string]scalarInstruction) map[string]scalarInstruction {
	for name, c := range conditions {
		table["SET"+name] = scalarInstruction{setcc(c), 1, ""}
		table["CMOVQ"+name] = scalarInstruction{cmovcc(c), 2, ""}
	}
	return table
}

// A sizedInstruction is a scalarInstruction of one size.
type sizedInstruction struct {
	scalarInstruction
	size size
}

// sizedInstructions has the scalarInstructions by their full names.
var sizedInstructions = func() map[string]sizedInstruction {
	table := map[string]sizedInstruction{}
	for name, in := range scalarInstructions {
		if in.sizes == "" {
			table[name] = sizedInstruction{in, wordBytes}
		}
		for _, letter := range in.sizes {
			table[name+string(letter)] = sizedInstruction{in, sizeLetters[letter]}
		}
	}
	return table
}()

func decodeScalar(name string, operands []operand) (step, error) {
	in, ok := sizedInstructions[name]
	if !ok || len(operands) != in.operands {
		return step{}, errUnknown
	}
	s := step{run: func(m *machine) { in.run(m, operands, in.size) }}
	if name[0] == 'K' {
		s.needs = Foundation | opmaskNeeds[name[len(name)-1]]
	}
	return s, nil
}
