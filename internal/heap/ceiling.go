package heap

import (
	"math/rand/v2"
	"runtime"
	"runtime/debug"
)

const (
	// This part of the room is a margin for what math/big allocates unannounced.
	marginParts = 8
	// The heap is looked at about so many times while the margin could fill.
	looksPerMargin = 16
	// leastRoom is granted under any budget.
	leastRoom = 1 << 20

	// poolLives is how many collections it takes to free an idle buffer.
	poolLives = 2
)

// A ceiling bounds the resident bytes by base + room + excess.
type ceiling struct {
	base    int64 // what the program had before
	room    int64 // for the work
	excess  int64 // by which it has given way
	program int64 // see state
	mapped  int64 // the most that has been, when program was read
	live    int64 // what was in use after the last collection here
}

func (c *ceiling) margin() int64 { return c.room / marginParts }

// Expect says that about so many bytes will now be allocated. Few of the calls for a few
// bytes look at the heap. To choose those at random spares the threads a shared counter.
func Expect(bytes int64) {
	if holds.interval.Load() != 0 {
		sample(bytes)
	}
}

func sample(bytes int64) {
	if rand.Int64N(holds.interval.Load()+1) > bytes {
		return
	}
	holds.Lock()
	defer holds.Unlock()
	if holds.room > 0 {
		holds.makeRoom(bytes)
	}
}

// makeRoom sees that so many bytes fit under the ceiling, even if they take fresh pages.
func (c *ceiling) makeRoom(bytes int64) {
	margin := c.margin()
	most := c.base + c.room - margin - bytes
	now := read(c.program)
	if now.mapped > c.mapped+margin/2 { // code becomes resident as it first runs
		c.mapped, c.program = now.mapped, max(c.program, readWithProgram().program)
		now.program = c.program
	}

	switch {
	case now.resident() > most+c.excess:
		over := c.shrinkTo(most-margin) + margin/2 - most
		// What is far over belongs to the program, and may double as under GOGC.
		c.excess = max(0, over, 2*over-c.room/2)

	case now.used() > max(most+c.excess-margin, c.live+margin):
		// An early collection leaves free pages to use again, which saves their faults.
		runtime.GC()
		c.live = read(c.program).used()
	}
}

// shrinkTo returns garbage and then idle buffers to the system, until at most so many
// bytes are resident. It returns how many are.
func (c *ceiling) shrinkTo(most int64) int64 {
	now := read(c.program)
	for range poolLives {
		if now.resident() <= most {
			break
		}
		debug.FreeOSMemory()
		c.program = max(c.program, readWithProgram().program)
		now = read(c.program)
		c.live = now.used()
	}
	return now.resident()
}
