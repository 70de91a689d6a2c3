// Package scratch lends buffers of words, so that inner loops do not allocate.
// The garbage collector reclaims those that lie idle.
package scratch

import (
	"math/bits"
	"sync"
	"unsafe"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/parallel"
)

// Capacities are m·2^e with 4 <= m < 8, so at most a fifth is wasted. From 32
// words up they are multiples of 64 bytes, which Go's allocator aligns to 64.
const minWords = 32

var pools [4 * bits.UintSize]sync.Pool

// class returns the pool and the capacity that serve n words.
func class(n int) (pool *sync.Pool, capacity int) {
	n = max(n, minWords)
	e := bits.Len(uint(n-1)) - 3
	m := (n-1)>>e + 1
	return &pools[4*e+m-5], m << e
}

// Get returns n words of arbitrary content.
func Get(n int) []uint64 { return GetFor(parallel.Team{}, n) }

// GetFor is Get for a buffer that may be huge. It polls the team while it makes a new one.
func GetFor(team parallel.Team, n int) []uint64 {
	pool, capacity := class(n)
	if first, ok := pool.Get().(*uint64); ok {
		return unsafe.Slice(first, capacity)[:n]
	}
	return NewFor(team, capacity)[:n]
}

// GetBriefly is GetFor, but takes an idle buffer of about twice the size before it makes a new one. So work
// of many sizes faults in fewer pages. It is for a buffer that goes back at the end of one product.
func GetBriefly(team parallel.Team, n int) []uint64 {
	for size := n; size <= 2*n; size++ {
		var pool *sync.Pool
		pool, size = class(size)
		if first, ok := pool.Get().(*uint64); ok {
			return unsafe.Slice(first, size)[:n]
		}
	}
	return GetFor(team, n)
}

// New is make, for a buffer that may be large. It is not meant for Put.
func New(n int) []uint64 { return NewFor(parallel.Team{}, n) }

// NewFor is to New as GetFor is to Get.
func NewFor(team parallel.Team, n int) []uint64 {
	const fewWords = 1 << 10
	if n < fewWords { // this only saves time
		heap.Expect(8 * int64(n))
		return make([]uint64, n)
	}
	if n < 4*moveWords || team.Size() <= 2 {
		buffer := heap.Words(n)
		useHugePages(team, buffer)
		return buffer
	}

	// The threads share the clearing, and with it the faults of fresh pages.
	buffer := heap.UnclearedWords(n)
	useHugePages(team, buffer)
	team.Ranges(n, moveWords, func(lo, hi int) { clear(buffer[lo:hi]) })
	return buffer
}

// Zeros returns n zero words.
func Zeros(n int) []uint64 {
	buffer := Get(n)
	Clear(buffer)
	return buffer
}

// Put takes back buffers, or prefixes of them, that Get or Zeros returned.
func Put(buffers ...[]uint64) {
	for _, buffer := range buffers {
		if pool, capacity := class(cap(buffer)); capacity == cap(buffer) {
			pool.Put(unsafe.SliceData(buffer))
		}
	}
}
