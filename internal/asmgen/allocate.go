package main

import (
	"fmt"
	"slices"
	"strings"
)

// lastUses returns, for each register, the last position at which it is live.
// One that is defined before a loop and used inside lives to the loop's end.
func lastUses(code []instr) map[vec]int {
	born := map[vec]int{}
	last := map[vec]int{}
	var loops []int // the starts of those that are open
	for i, in := range code {
		born[in.def] = i
		last[in.def] = i
		for _, v := range in.uses {
			last[v] = i
		}
		switch {
		case in.loopStart:
			loops = append(loops, i)
		case in.loopStop:
			start := loops[len(loops)-1]
			loops = loops[:len(loops)-1]
			for v := range last {
				if born[v] < start && last[v] > start {
					last[v] = i
				}
			}
		}
	}
	return last
}

// A registerFile records which virtual register each physical one holds.
type registerFile struct {
	holder []vec
	last   map[vec]int // from lastUses
}

// locate returns the physical registers that hold vs.
func (r registerFile) locate(vs []vec) []int {
	var physical []int
	for _, v := range vs {
		physical = append(physical, slices.Index(r.holder, v))
	}
	return physical
}

// freeFrom returns the first physical register that is not needed at the given
// position or later, or -1.
func (r registerFile) freeFrom(position int) int {
	for physical, v := range r.holder {
		if v == 0 || r.last[v] < position {
			return physical
		}
	}
	return -1
}

// allocate maps code onto the physical registers by a linear scan, and
// returns its text. It never spills, and reports false if the registers run out.
func allocate(code []instr, registers int, move func(dst, src int) string) (text string, fits bool) {
	file := registerFile{holder: make([]vec, registers), last: lastUses(code)}
	var out strings.Builder
	for i, in := range code {
		uses := file.locate(in.uses)
		usedLastHere := func(v vec) bool { return file.last[v] == i }
		dying := slices.IndexFunc(in.uses[:in.ties], usedLastHere)

		def := -1
		switch {
		case dying >= 0: // overwrite an operand that is not needed again
			def = uses[dying]
		case in.ties > 0: // overwrite a copy of the first operand
			def = file.freeFrom(i)
			fmt.Fprintf(&out, "\t%s\n", move(def, uses[0]))
			uses[0] = def
		case in.def != 0:
			def = file.freeFrom(i + 1)
		}
		if in.def != 0 && def < 0 {
			return "", false
		}
		if def >= 0 {
			file.holder[def] = in.def
		}

		for line := range strings.SplitSeq(in.render(def, uses), "\n") {
			if !in.loopStart { // a label is not indented
				out.WriteByte('\t')
			}
			fmt.Fprintln(&out, line)
		}
	}
	return out.String(), true
}
