//go:build unix

package machine

// RLIMIT_AS (ulimit -v) limits all the addresses that a process has mapped, and
// RLIMIT_DATA (ulimit -d) those that are private and writable. A Go program that
// meets either dies at once. It maps much more than is resident:
//
//   - At its start the runtime reserves up to 1.2 GiB that it hardly touches.
//   - The heap grows in steps, and is never unmapped. A hole that is too small for
//     the next buffer is not resident, but stays mapped.
//   - If the program links C, each thread has a C stack, and its own malloc arena.
//
// So the resident bytes that such a limit leaves room for are
//
//	(limit - what is taken - threads to come - one step of the heap) / heapSpread.

import (
	"io/fs"
	"math/bits"
	"os"
	"runtime"
	"strconv"

	"golang.org/x/sys/unix"
)

const (
	// heapSpread is the room for a heap, in mapped bytes for each resident byte.
	// Runs have needed up to 1.3.
	heapSpread = 1.5

	// leastResident is granted under any limit. It is little more than the runtime
	// has already mapped, and it keeps the smallest tasks from being refused.
	leastResident = 18 << 20

	// heapChunk is the step in which the heap makes its addresses writable.
	heapChunk = 4 << 20

	// spareThreads is how many threads the runtime is expected to have beyond
	// GOMAXPROCS, for its own work and for system calls that block.
	spareThreads = 7
)

var (
	// heapArena is the step in which the heap reserves addresses.
	heapArena = byWordSize(4<<20, 64<<20)

	// mallocArena is what glibc reserves for a thread.
	mallocArena = byWordSize(1<<20, 64<<20)

	// runtimeReserve is about what the runtime reserves at its start.
	runtimeReserve = byWordSize(520<<20, 1220<<20)
)

// byWordSize returns the bytes that apply to this platform.
func byWordSize(on32Bits, on64Bits int64) int64 {
	if bits.UintSize == 32 {
		return on32Bits
	}
	return on64Bits
}

// A footprint is what the process has mapped, in bytes, and what it is going to map.
type footprint struct {
	addresses int64 // as RLIMIT_AS counts
	data      int64 // as RLIMIT_DATA counts
	idleHeap  int64 // the part of both that the heap can use again

	cThreadsToCome int64 // zero unless the program links C
	cStack         int64 // for each of them
}

// mappingLimits returns those of RLIMIT_AS and RLIMIT_DATA that are set.
func mappingLimits() []Limit {
	addresses, limitsAddresses := addressSpaceLimit()
	data, limitsData := dataLimit()
	if !limitsAddresses && !limitsData {
		return nil
	}

	var limits []Limit
	taken := readFootprint(os.DirFS("/"))
	if limitsAddresses {
		limits = append(limits, Limit{"ulimit -v", taken.residentUnderAddressLimit(addresses)})
	}
	if limitsData {
		limits = append(limits, Limit{"ulimit -d", taken.residentUnderDataLimit(data)})
	}
	return limits
}

// residentUnderAddressLimit returns the resident bytes that an RLIMIT_AS leaves room for.
func (f footprint) residentUnderAddressLimit(limit int64) int64 {
	taken := f.addresses - f.idleHeap
	threads := f.cThreadsToCome * (f.cStack + mallocArena)
	return residentWithin(limit - taken - threads - heapArena)
}

// residentUnderDataLimit returns the resident bytes that an RLIMIT_DATA leaves room for.
func (f footprint) residentUnderDataLimit(limit int64) int64 {
	taken := f.data - f.idleHeap
	threads := f.cThreadsToCome * f.cStack
	return residentWithin(limit - taken - threads - heapChunk)
}

// residentWithin returns the resident bytes of a heap that may map so many bytes.
func residentWithin(mapped int64) int64 {
	return max(leastResident, int64(float64(mapped)/heapSpread))
}

// dataLimit returns RLIMIT_DATA in bytes, and whether it is set and binds the heap.
func dataLimit() (int64, bool) {
	switch runtime.GOOS {
	case "linux", "android", "openbsd":
		return softLimit(unix.RLIMIT_DATA)
	default:
		return 0, false // elsewhere it limits brk, which Go does not use
	}
}

// softLimit returns the limit in force on a resource, and whether there is one.
func softLimit(resource int) (int64, bool) {
	// Each system has its own value for infinity, but all are at least this.
	const infinite = 1 << 62

	var limit unix.Rlimit
	err := unix.Getrlimit(resource, &limit)
	if err != nil || uint64(limit.Cur) >= infinite {
		return 0, false
	}
	return int64(limit.Cur), true
}

// readFootprint asks the runtime, and /proc/self/status among files. Without that
// file, it estimates.
func readFootprint(files fs.FS) footprint {
	const (
		usualData   = 80 << 20 // beyond what the runtime reports
		usualCStack = 8 << 20
	)

	status := readText(files, "/proc/self/status")
	field := func(key string, unit, otherwise int64) int64 {
		count, err := strconv.ParseInt(wordAfter(key, status), 10, 64)
		if err != nil {
			return otherwise
		}
		return count * unit
	}

	mapped, idleHeap := runtimeBytes()
	f := footprint{
		addresses: field("VmSize:", 1<<10, mapped+usualData+runtimeReserve),
		data:      field("VmData:", 1<<10, mapped+usualData),
		idleHeap:  idleHeap,
		cStack:    usualCStack,
	}

	// A runtime that links C has called it before main starts.
	if runtime.NumCgoCall() > 0 {
		expected := int64(runtime.GOMAXPROCS(0) + spareThreads)
		f.cThreadsToCome = max(0, expected-field("Threads:", 1, 1))
	}
	if stack, limited := softLimit(unix.RLIMIT_STACK); limited {
		f.cStack = stack
	}
	return f
}
