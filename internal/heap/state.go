package heap

import (
	"fmt"
	"os"
	"runtime/metrics"
)

// A state is that of the process's memory, in bytes.
type state struct {
	mapped  int64 // by the runtime, less what it has returned to the system
	free    int64 // the part of that which holds no object, not even garbage
	program int64 // what else is resident, such as code

	scanned int64 // by a collection
	limit   int64 // GOMEMLIMIT
}

func (s state) resident() int64 { return s.mapped + s.program }
func (s state) used() int64     { return s.resident() - s.free }

// read returns the present state, given the part that the runtime does not know.
func read(program int64) state {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/gc/scan/total:bytes"},
		{Name: "/gc/gomemlimit:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return state{mapped: value(0) - value(1), free: value(2), program: program, scanned: value(3), limit: value(4)}
}

// readWithProgram is read, with that part from Linux. Elsewhere it takes a usual size.
func readWithProgram() state {
	const usualProgram = 4 << 20
	now := read(usualProgram)

	var pages, residentPages int64
	text, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(text), &pages, &residentPages); err == nil {
		now.program = residentPages*int64(os.Getpagesize()) - now.mapped
	}
	return now
}
