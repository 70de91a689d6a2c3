package scratch

import (
	"math"
	"runtime"
	"runtime/debug"
	"testing"
)

const mebibyteWords = 1 << 17

func setLimit(t *testing.T, limit int64) {
	old := debug.SetMemoryLimit(limit)
	t.Cleanup(func() { debug.SetMemoryLimit(old) })
}

func forcedCollections() uint32 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NumForcedGC
}

func TestIdleBuffersMakeRoomUnderAMemoryLimit(t *testing.T) {
	runtime.GC()
	runtime.GC()
	limit := readHeap().used + 64<<20
	setLimit(t, limit)

	// Each buffer is of a new size, and no two fit together.
	for _, mebibytes := range []int{40, 48, 56, 40} {
		buffer := Get(mebibytes * mebibyteWords)
		if used := readHeap().used; used > limit {
			t.Fatalf("%d bytes are in use with a buffer of %d MiB, and the limit is %d", used, mebibytes, limit)
		}
		Put(buffer)
	}
}

func TestNoCollectionIsForcedWithoutALimit(t *testing.T) {
	setLimit(t, math.MaxInt64)
	before := forcedCollections()
	Put(Get(33 * mebibyteWords))
	if after := forcedCollections(); after != before {
		t.Errorf("%d collections", after-before)
	}
}
