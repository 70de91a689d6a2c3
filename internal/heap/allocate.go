package heap

import (
	"runtime"
	"sync/atomic"
)

// largeWords is the shortest buffer for which the program's memory limit is looked at.
const largeWords = 1 << 18

// promised is the bytes of the large buffers that are being allocated.
var promised atomic.Int64

// Words is make, but keeps to any hold, and to the program's memory limit where it can.
func Words(n int) []uint64 {
	bytes := 8 * int64(n)
	if n >= largeWords {
		defer promised.Add(-bytes)
		bytes = promised.Add(bytes)
		keepToLimit(bytes)
	}
	Expect(bytes)
	return make([]uint64, n)
}

// keepToLimit makes room under GOMEMLIMIT, if that is cheap. Go would start a collection
// only once the bytes are resident, on top of all the garbage.
func keepToLimit(bytes int64) {
	for range poolLives {
		now := read(0)
		fits := now.used()+bytes <= now.limit // Go returns free pages at its limit
		cheap := now.scanned <= bytes
		if fits || !cheap {
			return
		}
		runtime.GC()
	}
}
