package emulator

import (
	"bytes"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"unsafe"
)

// A CPU is an emulated processor.
type CPU struct {
	Features Features
	// Declines makes it leave to the host any call that turns out to need no AVX-512.
	Declines bool
	// MostSteps bounds the instructions of one call, so that an endless loop is a fault.
	MostSteps int
	// Entered hears of each of the program's AVX512Blocks, when it first runs.
	Entered func(block string)
}

var machines = sync.Pool{New: func() any { return new(machine) }}

// Call runs r, given structs with its arguments and its results. It reports false, and
// has no effect, if the CPU declines.
func Call[Arguments, Results any](cpu *CPU, r *Routine, arguments *Arguments, results *Results) (ran bool, err error) {
	m := machines.Get().(*machine)
	m.arguments = unsafe.Pointer(arguments)
	ran, err = m.call(cpu, r, bytesOf(arguments), bytesOf(results))
	m.arguments = nil
	machines.Put(m)
	return ran, err
}

const wordBytes = 8

func wholeWords(bytes int) int { return (bytes + wordBytes - 1) &^ (wordBytes - 1) }

// call lays out the stack as Go does: the frame, the return address, the arguments and the results.
func (m *machine) call(cpu *CPU, r *Routine, arguments, results []byte) (ran bool, err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v: %v", m.current.source, fault)
		}
	}()

	const spare = 2 * vectorBytes // on each side, for pushes and for stray stores
	top := spare + r.frameBytes
	firstResult := top + wordBytes + wholeWords(len(arguments))
	m.reset(firstResult + len(results) + spare)
	copy(m.stack[top+wordBytes:], arguments)
	m.r[sp] = addressOf(m.stack[top:])

	returnAddress := [wordBytes]byte(m.stack[top:])
	callerSP, callerBP := m.r[sp], m.r[bp]
	if !m.run(cpu, r) {
		return false, nil
	}
	if m.r[sp] != callerSP || m.r[bp] != callerBP || !bytes.HasPrefix(m.stack[top:], returnAddress[:]) {
		panic("the way back to the caller is overwritten")
	}
	copy(results, m.stack[firstResult:])
	return true, nil
}

// reset leaves garbage in the registers, and in a stack of so many bytes. Go aligns
// its stack only to a word, so this one starts at an odd word.
func (m *machine) reset(stackBytes int) {
	if cap(m.stack) < stackBytes {
		m.stack = make([]byte, wholeWords(stackBytes)+2*wordBytes)
		m.stack = m.stack[(addressOf(m.stack)+wordBytes)%(2*wordBytes):]
	}
	m.stack = m.stack[:stackBytes]
	spoil(m.stack)
	spoil(bytesOf(&m.registers))
	m.r[none] = 0
	m.undefined = allFlags
}

// run goes from block to block, until the routine returns or the CPU declines.
func (m *machine) run(cpu *CPU, r *Routine) (ran bool) {
	mayDecline := cpu.Declines
	steps := 0
	for m.next = 0; m.next != returned; {
		b := r.blocks[m.next]
		if mayDecline && !b.leadsToAVX512 {
			return false
		}
		mayDecline = mayDecline && b.needs == 0 && !b.mayStore
		if b.needs != 0 {
			m.enterAVX512(cpu, r, b)
		}

		m.next++
		for i := range b.steps {
			m.current = &b.steps[i]
			m.current.run(m)
		}
		steps += len(b.steps)
		if steps > cpu.MostSteps {
			panic("the loop does not end")
		}
	}
	return true
}

func (m *machine) enterAVX512(cpu *CPU, r *Routine, b *block) {
	if lacking := b.needs &^ cpu.Features; lacking != 0 {
		m.current = &b.steps[slices.IndexFunc(b.steps, func(s step) bool { return s.needs&lacking != 0 })]
		panic("illegal instruction on this processor")
	}
	if !b.entered.Load() && !b.entered.Swap(true) {
		cpu.Entered(r.nameOf(b))
	}
}
