package emulator

import (
	"errors"
	"strings"
)

// A vectorForm is an instruction with its operands. In Go's order they are
//
//	[$immediate,] [third,] y, [x,] [opmask,] destination
//
// If there is no x, it is the same as y. Only y may be other than a vector register.
type vectorForm struct {
	vectorInstruction
	extras
	thirdSource, y, x, mask, destination operand
	broadcasts, zeroes                   bool
}

func decodeVector(name string, operands []operand, isEVEX bool) (step, error) {
	var f vectorForm
	name, suffixes, _ := strings.Cut(name, ".")
	if operands[0].kind == immediate {
		f.imm = uint8(operands[0].value)
		operands = operands[1:]
		name += " $"
	}
	var known bool
	f.vectorInstruction, known = vectorInstructions[name]
	if !known {
		return step{}, errUnknown
	}
	err := f.setSuffixes(suffixes)
	if err != nil {
		return step{}, err
	}
	f.setOperands(operands)
	if f.zeroes && f.destination.kind != vectorRegister {
		return step{}, errors.New("only a vector register can be zeroed")
	}

	needs := f.needs & GFNI // which has the older encoding too
	if isEVEX {
		needs = f.needs | Foundation
	}
	return step{run: f.runner(), needs: needs}, nil
}

func (f *vectorForm) setSuffixes(suffixes string) error {
	rest, broadcasts := strings.CutPrefix(suffixes, "BCST")
	rest, zeroes := strings.CutSuffix(rest, "Z")
	if rest != "" && rest != "." {
		return errors.New("the emulator does not know this suffix")
	}
	f.broadcasts, f.zeroes = broadcasts, zeroes
	return nil
}

func (f *vectorForm) setOperands(operands []operand) {
	for _, o := range operands {
		f.bytes = max(f.bytes, o.bytes)
	}
	if f.broadcasts {
		f.part = max(f.element, f.lane)
	}
	if f.part == 0 {
		f.part = f.bytes
	}

	takeLast := func() operand {
		last := operands[len(operands)-1]
		operands = operands[:len(operands)-1]
		return last
	}
	f.destination = takeLast()
	if operands[len(operands)-1].kind == opmask {
		f.mask = takeLast()
	}
	if len(operands) > 1 {
		f.x = takeLast()
	}
	f.y = takeLast()
	if len(operands) > 0 {
		f.thirdSource = takeLast()
	}
}

// runner returns f.runAny, or the same made short for whole registers.
func (f *vectorForm) runner() func(m *machine) {
	isWhole := f.destination.bytes == vectorBytes && f.mask.kind == absent
	if !isWhole || f.y.kind != vectorRegister {
		return f.runAny
	}
	run, e := f.run, f.extras
	z, x, y := f.destination.register, f.y.register, f.y.register
	if f.x.kind != absent {
		x = f.x.register
	}
	return func(m *machine) { run(&m.z[z], &m.z[x], &m.z[y], e) }
}

func (f *vectorForm) runAny(m *machine) {
	y := f.load(m)
	x := y
	if f.x.kind != absent {
		x = &m.z[f.x.register]
	}
	e := f.extras
	e.third = &m.z[f.thirdSource.register]

	if f.destination.kind == vectorRegister && f.mask.kind == absent {
		z := &m.z[f.destination.register]
		f.run(z, x, y, e)
		clear(z.b()[f.destination.bytes:])
		return
	}
	if f.destination.kind == vectorRegister {
		m.result = m.z[f.destination.register]
	}
	f.run(&m.result, x, y, e)
	f.store(m)
}

// chosen returns a bit for each lane that is not masked off.
func (f *vectorForm) chosen(m *machine) uint64 {
	if f.mask.kind == absent {
		return 1<<64 - 1
	}
	return m.k[f.mask.register]
}

// memoryAt returns the bytes of an operand in memory.
func (f *vectorForm) memoryAt(m *machine, o *operand) []byte {
	address := m.address(o)
	if f.access == aligned && address%uint64(f.bytes) != 0 {
		panic("the address is not aligned")
	}
	return bytesAt(address, f.part)
}

// load returns the source y.
func (f *vectorForm) load(m *machine) *vector {
	switch {
	case f.y.kind == vectorRegister:
		return &m.z[f.y.register]
	case f.y.kind == general:
		m.loaded[0] = m.r[f.y.register]
	case f.access != whole:
		f.copyChosen(m, m.loaded.b()[:], f.memoryAt(m, &f.y))
	default:
		copy(m.loaded.b()[:], f.memoryAt(m, &f.y))
	}
	if f.broadcasts {
		m.loaded.repeat(&m.loaded, f.part)
	}
	return &m.loaded
}

// store puts the result in the destination.
func (f *vectorForm) store(m *machine) {
	o := &f.destination
	switch o.kind {
	case general:
		m.r[o.register] = m.result[0]
	case opmask:
		m.k[o.register] = f.outcomes(&m.result) & f.chosen(m)
	case memory:
		f.copyChosen(m, f.memoryAt(m, o), m.result.b()[:f.part])
	case vectorRegister:
		z := m.z[o.register].b()
		if f.zeroes {
			clear(z[:])
		}
		f.copyChosen(m, z[:], m.result.b()[:o.bytes])
		clear(z[o.bytes:])
	}
}

// outcomes returns a bit for each lane of a comparison.
func (f *vectorForm) outcomes(v *vector) (bits uint64) {
	for i := 0; i*f.lane < f.bytes; i++ {
		bits |= uint64(v.b()[i*f.lane]&1) << i
	}
	return bits
}

// copyChosen copies the lanes of src that are not masked off, and touches no others.
func (f *vectorForm) copyChosen(m *machine, dst, src []byte) {
	if f.mask.kind == absent {
		copy(dst, src)
		return
	}
	chosen := f.chosen(m)
	for i := 0; i < len(src); i += f.lane {
		if chosen&1 != 0 {
			copy(dst[i:], src[i:i+f.lane])
		}
		chosen >>= 1
	}
}
