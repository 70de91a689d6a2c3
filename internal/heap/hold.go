// Package heap keeps the process within a budget, and changes no setting to do so.
//
// Left to itself, Go's collector lets the heap grow to twice what is live, and it
// counts idle buffers as live. So a call with a budget takes a [Hold], which puts a
// ceiling on the resident memory. The library announces what it is about to allocate
// by [Expect]. If that would not fit, the collector runs first.
//
// Inside a larger program those collections must stay cheap. So the ceiling lies above
// what the program already has, and gives way to whatever proves to be live.
package heap

import (
	"sync"
	"sync/atomic"
)

const (
	// BareBytes bounds the resident memory of a program that has done no work yet.
	BareBytes = 12 << 20
	// bareScanned bounds what a collection scans in such a program.
	bareScanned = 4 << 20

	// mostBytes keeps the sum of any holds from overflowing.
	mostBytes = 1 << 48
)

// holds are those in force.
var holds struct {
	sync.Mutex
	ceiling       // valid while there are any
	allowed int64 // the resident bytes that the latest budget allowed, or zero if there has been none

	// interval is the mean of the bytes that are expected between two looks at the
	// heap, or zero if there is no hold.
	interval atomic.Int64
}

// A Hold keeps the resident memory under a ceiling. The zero Hold does nothing.
type Hold struct{ bytes int64 }

// programAtFirst is the program's part of the first state that a budget sees. To read it takes
// as long as a small call does, and it matters only while the program is bare.
var programAtFirst = sync.OnceValue(func() int64 { return readWithProgram().program })

// Within returns a hold that keeps a bare program within a budget, if no more than three
// quarters of the room are live. A larger program may grow as much. Budgets of calls that
// overlap add up.
func Within(budget int64) Hold {
	now := read(programAtFirst())
	holds.Lock()
	defer holds.Unlock()
	h := add(now, budget-min(now.resident(), BareBytes))
	holds.allowed = holds.base + h.bytes
	return h
}

// Growth returns a hold that lets the resident memory grow by so many bytes, or as far as the latest budget
// did. It is for work that a budget has allowed for, but that comes after the call. So it yields to any
// hold that is in force, and does nothing in a program that has had no budget.
func Growth(bytes int64) Hold {
	holds.Lock()
	defer holds.Unlock()
	if holds.room > 0 || holds.allowed == 0 {
		return Hold{}
	}
	now := read(0)
	return add(now, max(bytes, holds.allowed-now.resident()-holds.program))
}

// add raises the ceiling by some room, or sets a new one above the present state.
func add(now state, room int64) Hold {
	if holds.room == 0 {
		// As under GOGC, the more a collection has to scan, the later it comes.
		patience := 2 * max(0, now.scanned-bareScanned)
		holds.ceiling = ceiling{base: now.resident() + patience, program: now.program, mapped: now.mapped}
	}
	h := Hold{min(max(room, leastRoom), mostBytes)}
	setRoom(holds.room + h.bytes)
	return h
}

func setRoom(bytes int64) {
	holds.room = bytes
	holds.interval.Store(holds.margin() / looksPerMargin)
}

// Release ends the hold.
func (h Hold) Release() {
	if h.bytes == 0 {
		return
	}
	holds.Lock()
	defer holds.Unlock()
	setRoom(holds.room - h.bytes)
}

// Trim returns what it can to the system, if the process has grown by more than so many
// bytes under the holds.
func (h Hold) Trim(bytes int64) {
	if h.bytes == 0 {
		return
	}
	holds.Lock()
	defer holds.Unlock()
	holds.shrinkTo(holds.base + bytes)
}
