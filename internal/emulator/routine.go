package emulator

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
)

// A Routine is one decoded function.
type Routine struct {
	name       string
	frameBytes int
	blocks     []*block
}

// A block is a run of steps that is entered only at its first, and left only at its last.
type block struct {
	steps      []step
	successors []int
	needs      Features // none, unless it has AVX-512
	mayStore   bool
	// leadsToAVX512 says that it has AVX-512, or can reach a block that has.
	leadsToAVX512 bool
	entered       atomic.Bool
}

// A step is one decoded instruction.
type step struct {
	run      func(m *machine)
	needs    Features
	mayStore bool
	source   *statement
}

var errUnknown = errors.New("the emulator does not know this instruction")

func newRoutine(s *symbol, symbols []*symbol) (*Routine, error) {
	r := &Routine{name: s.name}
	_, sizes, _ := strings.Cut(s.statements[0].operands, "$")
	_, err := fmt.Sscanf(sizes, "%d", &r.frameBytes)
	if err != nil {
		return nil, fmt.Errorf("%v: %w", s.statements[0], err)
	}

	d := decoder{symbol: s, tables: tablesFor(s, symbols), runs: splitAtBranches(s.body())}
	for i := range d.runs {
		b, err := d.block(i)
		if err != nil {
			return nil, err
		}
		r.blocks = append(r.blocks, b)
	}
	for i, b := range r.blocks {
		b.leadsToAVX512 = slices.ContainsFunc(r.reachableFrom(i), func(b *block) bool { return b.needs != 0 })
	}
	return r, nil
}

// target returns the offset to which a statement jumps.
func (s statement) target() (offset int, jumps bool) {
	if !strings.HasPrefix(s.name, "J") {
		return 0, false
	}
	offset, err := strconv.Atoi(s.operands)
	return offset, err == nil
}

// goesOn reports whether the next statement can follow s.
func (s statement) goesOn() bool { return s.name != "JMP" && s.name != "RET" && s.name != "UNDEF" }

// splitAtBranches returns the statements of each block.
func splitAtBranches(body []statement) (runs [][]statement) {
	isTarget := map[int]bool{}
	for _, s := range body {
		if offset, jumps := s.target(); jumps {
			isTarget[offset] = true
		}
	}
	start := 0
	for i, s := range body {
		_, jumps := s.target()
		if jumps || !s.goesOn() || i+1 == len(body) || isTarget[body[i+1].offset] {
			runs = append(runs, body[start:i+1])
			start = i + 1
		}
	}
	return runs
}

// reachableFrom returns block i and all that can follow it, in their order.
func (r *Routine) reachableFrom(i int) (blocks []*block) {
	reached := make([]bool, len(r.blocks))
	var visit func(i int)
	visit = func(i int) {
		if i < len(reached) && !reached[i] {
			reached[i] = true
			for _, next := range r.blocks[i].successors {
				visit(next)
			}
		}
	}
	visit(i)
	for i, b := range r.blocks {
		if reached[i] {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

func (r *Routine) nameOf(b *block) string { return b.steps[0].source.place + ": " + r.name }
