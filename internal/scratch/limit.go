package scratch

import (
	"runtime"
	"runtime/metrics"
	"sync/atomic"
)

// Go starts a collection only after the allocation that passes its memory limit, and
// it takes two to free an idle buffer. By then a large buffer is resident on top of all
// the garbage. So those collections are brought forward, if they are cheap.

// largeWords is the shortest buffer for which the limit is looked at.
const largeWords = 1 << 18

// promised is the bytes of the large buffers that are being allocated.
var promised atomic.Int64

// allocate is make, but keeps to the program's memory limit where it can.
func allocate(n int) []uint64 {
	if n < largeWords {
		return make([]uint64, n)
	}
	bytes := 8 * int64(n)
	wanted := promised.Add(bytes)
	defer promised.Add(-bytes)

	const collectionsToEmptyPools = 2
	for range collectionsToEmptyPools {
		heap := readHeap()
		fits := heap.used+wanted <= heap.limit
		cheap := heap.scanned <= bytes // a collection reads less than the buffer has
		if fits || !cheap {
			break
		}
		runtime.GC()
	}
	return make([]uint64, n)
}

// A heapState is in bytes.
type heapState struct {
	limit   int64
	used    int64 // with the garbage, but without free pages, which Go returns at its limit
	scanned int64 // by a collection
}

func readHeap() heapState {
	samples := []metrics.Sample{
		{Name: "/gc/gomemlimit:bytes"},
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/gc/scan/total:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return heapState{limit: value(0), used: value(1) - value(2) - value(3), scanned: value(4)}
}
