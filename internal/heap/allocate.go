package heap

import (
	"runtime"
	"strings"
	"sync/atomic"
	"unsafe"
)

// largeWords is the shortest buffer for which the program's memory limit is looked at.
const largeWords = 1 << 18

// promised is the bytes of the large buffers that are being allocated.
var promised atomic.Int64

// Words is make, but keeps to any hold, and to the program's memory limit where it can.
func Words(n int) []uint64 { return allocate(n, func(n int) []uint64 { return make([]uint64, n) }) }

// UnclearedWords is Words with arbitrary content, for n > 0. Go would clear them on one
// thread, and only a strings.Builder is spared that.
func UnclearedWords(n int) []uint64 {
	return allocate(n, func(n int) []uint64 {
		var room strings.Builder
		room.Grow(8 * n)
		room.WriteByte(0)
		return unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.StringData(room.String()))), n)
	})
}

func allocate(n int, words func(n int) []uint64) []uint64 {
	bytes := 8 * int64(n)
	if n >= largeWords {
		defer promised.Add(-bytes)
		bytes = promised.Add(bytes)
		keepToLimit(bytes)
	}
	Expect(bytes)
	return words(n)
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
