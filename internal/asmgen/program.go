package main

import "slices"

// A vec is a virtual vector register. The zero vec is no register.
type vec int

// An instr is one instruction on virtual registers, or the edge of a loop.
type instr struct {
	def  vec
	uses []vec
	// ties > 0 means that the instruction overwrites one of uses[:ties].
	ties int
	// render gives the text, from the physical registers of def and uses.
	render              func(def int, uses []int) string
	loopStart, loopStop bool
	movable             bool // see function.overlap
}

// A program is a list of instructions under construction.
type program struct {
	code      []instr
	entry     []instr // loads of constants, which run first
	constants map[string]vec
	settings  []string // what onEntry has put there
	vecs      int      // how many registers have been defined
}

// emit appends an instruction that defines a new register. Its arguments are the
// fields of an instr.
func (p *program) emit(ties int, render func(int, []int) string, uses ...vec) vec {
	p.vecs++
	def := vec(p.vecs)
	p.code = append(p.code, instr{def: def, uses: uses, ties: ties, render: render})
	return def
}

// effect appends an instruction that defines nothing.
func (p *program) effect(render func(uses []int) string, uses ...vec) {
	ignoreDef := func(_ int, u []int) string { return render(u) }
	p.code = append(p.code, instr{uses: uses, render: ignoreDef})
}

// text appends a scalar instruction.
func (p *program) text(line string) {
	p.effect(func([]int) string { return line })
}

// capture returns what build emits, in place of appending it.
func (p *program) capture(build func()) []instr {
	saved := p.code
	p.code = nil
	build()
	captured := p.code
	p.code = saved
	return captured
}

// once returns the register that load defines, loaded on entry.
func (p *program) once(key string, load func() vec) vec {
	if p.constants[key] == 0 {
		loads := p.capture(func() { p.constants[key] = load() })
		p.entry = append(p.entry, loads...)
	}
	return p.constants[key]
}

// onEntry puts scalar instructions at the entry, unless they are there.
func (p *program) onEntry(lines string) {
	if !slices.Contains(p.settings, lines) {
		p.settings = append(p.settings, lines)
		p.entry = append(p.entry, p.capture(func() { p.text(lines) })...)
	}
}

// withoutUnused returns code less the instructions whose results nothing uses.
func withoutUnused(code []instr) []instr {
	used := map[vec]bool{}
	var kept []instr
	for _, in := range slices.Backward(code) {
		if in.def != 0 && !used[in.def] {
			continue
		}
		for _, v := range in.uses {
			used[v] = true
		}
		kept = append(kept, in)
	}
	slices.Reverse(kept)
	return kept
}

// interleave emits n independent computations in lockstep, to hide latency.
func (p *program) interleave(n int, build func(i int)) {
	var streams [][]instr
	longest := 0
	for i := range n {
		stream := p.capture(func() { build(i) })
		streams = append(streams, stream)
		longest = max(longest, len(stream))
	}
	for step := range longest {
		for _, s := range streams {
			if step < len(s) {
				p.code = append(p.code, s[step])
			}
		}
	}
}
