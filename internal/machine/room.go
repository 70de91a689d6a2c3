package machine

import (
	"fmt"
	"runtime"
	"runtime/metrics"
)

// smallBytes is the most memory that work may take without asking whether it fits. Where the budget
// is ample that rises, so that the time of reading the limits is lost in that of the work.
const (
	smallBytes      = 16 << 20
	ampleSmallBytes = 64 << 20
	ampleBudget     = 4 << 30
)

// CheckRoom fails unless the heap can grow by so many bytes, beside what the process holds
// already. Unless they are few, it reads several files. If the room depends on garbage, it collects
// that, since Go would do so only after the allocation that passes the limit.
func CheckRoom(bytes float64) error {
	if bytes <= smallBytes || bytes <= ampleSmallBytes && DefaultBudget() >= ampleBudget {
		return nil
	}
	heap := readHeap()
	tightest := heap.room()
	if bytes > tightest.bytes && bytes <= tightest.bytes+heap.objects {
		runtime.GC()
		runtime.GC() // the second empties the pools
		tightest = readHeap().room()
	}
	if bytes > tightest.bytes {
		const format = "it would take about %.0f MiB, and %s leaves room for %.0f MiB"
		return fmt.Errorf(format, bytes/(1<<20), tightest.name, max(0, tightest.bytes)/(1<<20))
	}
	return nil
}

// A room is the bytes that one limit leaves for more work.
type room struct {
	name  string
	bytes float64
}

// A heapBytes is the state of Go's heap.
type heapBytes struct {
	objects float64 // with the garbage
	garbage float64 // of those, all that the last collection did not find live
	holes   float64 // mapped, but not in use
}

func readHeap() heapBytes {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/heap/live:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) float64 { return float64(samples[i].Value.Uint64()) }
	return heapBytes{objects: value(0), garbage: max(0, value(0)-value(1)), holes: value(2) + value(3)}
}

// room returns the least room that any limit leaves.
func (h heapBytes) room() room {
	least := h.amongPages("the machine's memory", machineBytes())
	tighten := func(other room) {
		if other.bytes < least.bytes {
			least = other
		}
	}
	for _, limit := range cgroupLimits() {
		tighten(h.amongPages(limit.Name, limit.Resident))
	}
	for _, limit := range mappingLimits() {
		tighten(h.amongAddresses(limit.Name, limit.Resident))
	}
	return least
}

// amongPages returns the room under a limit on resident bytes.
func (h heapBytes) amongPages(name string, resident int64) room {
	return room{name, float64(budgetWithin(resident - int64(h.objects)))}
}

// amongAddresses returns the room under a limit on mappings, which counts garbage and holes as
// free. A buffer may fit none of the holes, so they cost up to a quarter.
func (h heapBytes) amongAddresses(name string, resident int64) room {
	free := float64(resident) - h.garbage
	return room{name, max(free-h.holes, float64(budgetWithin(int64(free))))}
}
