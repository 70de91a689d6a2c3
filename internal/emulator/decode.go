package emulator

import (
	"fmt"
	"slices"
	"strings"
)

// A decoder turns the statements of one routine into steps.
type decoder struct {
	symbol *symbol
	tables tableFinder
	runs   [][]statement // those of each block
}

func (d decoder) block(i int) (*block, error) {
	b := &block{}
	run := d.runs[i]
	for j := range run {
		s, err := d.step(run[j])
		if err != nil {
			return nil, fmt.Errorf("%v: %w", run[j], err)
		}
		s.source = &run[j]
		b.steps = append(b.steps, s)
		b.needs |= s.needs
		b.mayStore = b.mayStore || s.mayStore
	}

	last := run[len(run)-1]
	if last.goesOn() {
		b.successors = append(b.successors, i+1)
	}
	if offset, jumps := last.target(); jumps {
		b.successors = append(b.successors, d.blockAt(offset))
	}
	return b, nil
}

func (d decoder) blockAt(offset int) int {
	return slices.IndexFunc(d.runs, func(run []statement) bool { return run[0].offset >= offset })
}

// hints are the instructions with no effect that one thread can see.
var hints = strings.Fields("NOP NOPL NOPW PCALIGN PCALIGNMAX PAUSE LFENCE MFENCE SFENCE " +
	"PREFETCHNTA PREFETCHT0 PREFETCHT1 PREFETCHT2")

// isHint also knows the two ways to write the one-byte NOP, for which Go has no name.
func (s statement) isHint() bool {
	text := s.name + " " + s.operands
	return slices.Contains(hints, s.name) || text == "BYTE $144" || text == "XCHGL AX, AX"
}

func (d decoder) step(s statement) (step, error) {
	if s.isHint() {
		return step{run: func(*machine) {}}, nil
	}
	if offset, jumps := s.target(); jumps {
		return jump(s.name, d.blockAt(offset))
	}
	operands, err := parseOperands(s.operands, d.tables)
	if err != nil {
		return step{}, err
	}

	var decoded step
	if slices.ContainsFunc(operands, func(o operand) bool { return o.kind == vectorRegister }) {
		decoded, err = decodeVector(s.name, operands, d.symbol.isEVEX(s))
	} else {
		decoded, err = decodeScalar(s.name, operands)
	}
	decoded.mayStore = len(operands) > 0 && operands[len(operands)-1].kind == memory
	return decoded, err
}

func jump(name string, target int) (step, error) {
	c, ok := conditions[strings.TrimPrefix(name, "J")]
	if name == "JMP" {
		c, ok = always, true
	}
	if !ok {
		return step{}, errUnknown
	}
	return step{run: func(m *machine) {
		if m.meets(c) {
			m.next = target
		}
	}}, nil
}
