package heap

import (
	"runtime"
	"runtime/debug"
	"sync"
	"testing"
)

const mebibyteWords = 1 << 17

func forcedCollections() uint32 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NumForcedGC
}

// clean frees all that earlier tests have left, and returns the state.
func clean() state {
	Within(0).Release() // without which Growth does nothing
	for range poolLives {
		debug.FreeOSMemory()
	}
	return read(0)
}

// churn allocates buffers of many sizes, leaves each idle in a pool, and returns the
// most that was resident.
func churn(mebibytes ...int) (peak int64) {
	var idle sync.Pool
	for _, size := range mebibytes {
		buffer := Words(size * mebibyteWords)
		peak = max(peak, read(0).resident())
		idle.Put(&buffer)
	}
	return peak
}

func TestAHoldBoundsTheGrowth(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	start := clean().resident()
	hold := Growth(64 << 20)
	peak := churn(40, 3, 48, 1, 1, 20, 30, 40)
	hold.Trim(4 << 20)
	left := read(0).resident()
	hold.Release()
	if peak > start+64<<20 || left > start+4<<20 {
		t.Errorf("from %d bytes it grew to %d, and left %d", start, peak, left)
	}

	before := forcedCollections()
	if peak := churn(40, 48); peak <= start+64<<20 || forcedCollections() != before {
		t.Error("the hold outlived its release")
	}
}

func TestBudgetsAddUpAndGrowthYields(t *testing.T) {
	first, second := Within(100<<20), Within(200<<20)
	guest := Growth(1 << 30)
	if holds.room < 300<<20-2*BareBytes || holds.room > 300<<20 {
		t.Errorf("the room is %d bytes", holds.room)
	}
	first.Release()
	guest.Release()
	second.Release()
	if holds.room != 0 || holds.interval.Load() != 0 {
		t.Errorf("%d bytes of room are left", holds.room)
	}
}

// The program allocates far more than the room while a call is at work.
func TestTheCeilingGivesWayToWhatIsLive(t *testing.T) {
	clean()
	defer Growth(8 << 20).Release()
	before := forcedCollections()
	var live [][]uint64
	for range 200 {
		live = append(live, Words(mebibyteWords))
	}
	if forced := forcedCollections() - before; forced > 50 {
		t.Errorf("%d collections for %d buffers", forced, len(live))
	}
}

func TestAProgramWithMuchToScanIsLeftAlone(t *testing.T) {
	pointers := make([]*int, 16<<20)
	clean()
	defer Growth(8 << 20).Release()
	before := forcedCollections()
	churn(10, 10, 10, 10, 10, 10)
	if forced := forcedCollections() - before; forced != 0 {
		t.Errorf("%d collections", forced)
	}
	runtime.KeepAlive(pointers)
}

func TestIdleBuffersMakeRoomUnderAMemoryLimit(t *testing.T) {
	limit := clean().used() + 64<<20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))

	// No two buffers fit together.
	var idle sync.Pool
	for _, mebibytes := range []int{40, 48, 56, 40} {
		buffer := Words(mebibytes * mebibyteWords)
		if used := read(0).used(); used > limit {
			t.Fatalf("%d bytes are in use with a buffer of %d MiB, and the limit is %d", used, mebibytes, limit)
		}
		idle.Put(&buffer)
	}
}
