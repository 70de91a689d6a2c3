package main

import (
	"slices"
	"strings"
)

// A modular product is a long chain of dependent instructions. With 16 registers, few chains
// fit side by side, and the processor sees too little of the next to start it in time. So a
// routine may write its chains one after another, and leave it to a list scheduler to start
// each as soon as there are registers for it.

// overlap emits so many independent groups of instructions, which the scheduler may mix if
// the machine asks for that. Stores keep their order, but a load goes to its first use. So a
// store must depend on each load of its words, unless an earlier store does.
func (f *function) overlap(groups int, build func(group int)) {
	start := len(f.code)
	for group := range groups {
		build(group)
	}
	for i := start; i < len(f.code); i++ {
		f.code[i].movable = f.scheduled
	}
}

// The model of a processor, which is near enough to all that have AVX2.
const (
	issueWidth     = 6 // instructions in a cycle
	productLatency = 4
	sumLatency     = 3 // of doubles, and of a shuffle across the halves of a vector
)

// latency returns the cycles that an instruction takes.
func (in instr) latency() int {
	name, _, _ := strings.Cut(in.render(0, make([]int, len(in.uses))), " ")
	switch {
	case strings.Contains(name, "MUL"), strings.Contains(name, "MADD"):
		return productLatency
	case name == "VADDPD", name == "VSUBPD", name == "VPERM2F128":
		return sumLatency
	}
	return 1
}

func (in instr) isLoad() bool { return in.def != 0 && len(in.uses) == 0 }

// schedule returns code with each run of movable instructions in a new order. One goes ahead
// of its turn only if that leaves at most so many of the run's results live.
func schedule(code []instr, mostLive int) []instr {
	var out []instr
	for len(code) > 0 {
		length := slices.IndexFunc(code, func(in instr) bool { return !in.movable })
		if length < 0 {
			length = len(code)
		}
		if length == 0 {
			out = append(out, code[0])
			code = code[1:]
			continue
		}
		out = append(out, newScheduler(code[:length], mostLive).run()...)
		code = code[length:]
	}
	return out
}

// A scheduler orders one run of instructions, whose results are not used after it.
type scheduler struct {
	waiting  []instr       // in their first order, without the loads
	loads    map[vec]instr // that are still to come
	usesLeft map[vec]int   // of each result
	readyAt  map[vec]int   // the cycle, for each result that has been issued
	live     int
	mostLive int
	cycle    int
	out      []instr
}

func newScheduler(run []instr, mostLive int) *scheduler {
	s := &scheduler{loads: map[vec]instr{}, usesLeft: map[vec]int{}, readyAt: map[vec]int{}, mostLive: mostLive}
	for _, in := range run {
		for _, v := range s.operands(in) {
			s.usesLeft[v]++
		}
		if in.def != 0 {
			s.usesLeft[in.def] = 0
		}
		if in.isLoad() {
			s.loads[in.def] = in
		} else {
			s.waiting = append(s.waiting, in)
		}
	}
	return s
}

// operands returns the distinct results of the run that an instruction uses.
func (s *scheduler) operands(in instr) []vec {
	var operands []vec
	for _, v := range in.uses {
		if _, isResult := s.usesLeft[v]; isResult && !slices.Contains(operands, v) {
			operands = append(operands, v)
		}
	}
	return operands
}

// run fills each cycle with the first instructions that can start in it.
func (s *scheduler) run() []instr {
	for ; len(s.waiting) > 0; s.cycle++ {
		for range issueWidth {
			if i := s.next(); i >= 0 {
				s.issue(s.waiting[i])
				s.waiting = slices.Delete(s.waiting, i, i+1)
			}
		}
	}
	return s.out
}

// next returns the index of the first waiting instruction that can start now, or -1.
func (s *scheduler) next() int {
	storeWaits := false
	for i, in := range s.waiting {
		outOfOrder := in.def == 0 && storeWaits
		if !outOfOrder && s.isReady(in) && (i == 0 || s.hasRoomFor(in)) {
			return i
		}
		storeWaits = storeWaits || in.def == 0
	}
	return -1
}

func (s *scheduler) isReady(in instr) bool {
	for _, v := range s.operands(in) {
		_, isLoad := s.loads[v]
		cycle, issued := s.readyAt[v]
		if !isLoad && (!issued || cycle > s.cycle) {
			return false
		}
	}
	return true
}

func (s *scheduler) hasRoomFor(in instr) bool {
	loaded, growth := 0, 0
	if in.def != 0 {
		growth++
	}
	for _, v := range s.operands(in) {
		if _, isLoad := s.loads[v]; isLoad {
			loaded++
		}
		if s.usesLeft[v] == 1 {
			growth--
		}
	}
	needed := loaded + max(0, growth)
	return needed == 0 || s.live+needed <= s.mostLive
}

// issue appends an instruction, after any loads that it needs.
func (s *scheduler) issue(in instr) {
	for _, v := range s.operands(in) {
		if load, isLoad := s.loads[v]; isLoad {
			delete(s.loads, v)
			s.issue(load)
		}
		s.usesLeft[v]--
		if s.usesLeft[v] == 0 {
			s.live--
		}
	}
	s.out = append(s.out, in)
	if in.def == 0 {
		return
	}
	s.live++
	s.readyAt[in.def] = s.cycle
	if !in.isLoad() {
		s.readyAt[in.def] += in.latency()
	}
}
