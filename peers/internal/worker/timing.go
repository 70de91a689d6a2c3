package worker

import (
	"math"
	"runtime"
	"time"
)

// Calls are timed in batches, which double until they take batchTime. Timing lasts
// at least leastTime. It goes on to leastBatches, unless it has passed mostTime. Even
// then there are two calls, since the first pays for touching new memory. In Go so do
// the next few, until the heap has grown to its first collections.
const (
	batchTime    = 100 * time.Microsecond
	leastTime    = 100 * time.Millisecond
	leastBatches = 10
	mostTime     = 2 * time.Second

	briefLeastTime = 10 * time.Millisecond
	briefMostTime  = 20 * time.Millisecond
)

// touchHeap pays beforehand for the pages that Go fills before its first collection.
// A brief turn could end before it came to use any of them twice.
func touchHeap() {
	const firstHeap, piece, page = 4 << 20, 1 << 16, 1 << 12
	pieces := make([][]byte, firstHeap/piece)
	for i := range pieces {
		pieces[i] = make([]byte, piece)
		for k := 0; k < piece; k += page {
			pieces[i][k] = 1
		}
	}
	runtime.GC()
}

// bestTime returns the time of a call in the fastest batch.
func (j Job) bestTime(call func()) time.Duration {
	least, most := leastTime, mostTime
	if j.Brief {
		least, most = briefLeastTime, briefMostTime
		touchHeap()
	}
	best := time.Duration(math.MaxInt64)
	start := time.Now()
	calls := 1
	for batches := 1; ; batches++ {
		before := time.Now()
		for range calls {
			call()
		}
		elapsed := time.Since(before)
		best = min(best, elapsed/time.Duration(calls))
		if elapsed < batchTime {
			calls *= 2
		}

		total := time.Since(start)
		enough := batches >= leastBatches && total >= least
		tooLong := batches >= 2 && total >= most
		if j.Once || enough || tooLong {
			return best
		}
	}
}

// measure times a call, and then digests its last output.
func measure[T any](j Job, digest func(T) uint64, call func() T) Result {
	var output T
	elapsed := j.bestTime(func() { output = call() })
	return Result{Time: elapsed, Digest: digest(output)}
}
