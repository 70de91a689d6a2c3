//go:build unix

package machine

// RLIMIT_AS (ulimit -v) limits all the addresses that a process has mapped, and
// RLIMIT_DATA (ulimit -d) those that are private and writable. A Go program that
// meets either dies at once, and it maps much more than is resident. So
//
//	room = limit - what is mapped and in use - what may yet be reserved.
//
// What may yet be reserved is an arena for the heap and, if the program links C,
// an arena and a stack for every thread, whether it has started or not.

import (
	"io/fs"
	"os"
	"runtime"
	"strconv"

	"golang.org/x/sys/unix"
)

const (
	// heapSpread is the room for a heap, in mapped bytes for each resident byte.
	// Its holes stay mapped. Runs have needed up to 1.3.
	heapSpread = 1.5

	// leastResident is granted under any limit. It is little more than the runtime
	// has already mapped, and it keeps the smallest tasks from being refused.
	leastResident = 18 << 20

	// spareThreads is how many threads may start beyond GOMAXPROCS.
	spareThreads = 4
	usualCStack  = 8 << 20
)

// A mapping is the kind of addresses that a limit counts.
type mapping struct {
	name  string // of the limit
	field string // of /proc/self/status, which gives the kibibytes that are mapped
	usual int64  // what the runtime maps and does not report, for a system without that file
	arena int64  // the most that Go's heap or C's takes in one step
}

var (
	allAddresses  = mapping{name: "ulimit -v", field: "VmSize:", usual: 1300 << 20, arena: 64 << 20}
	dataAddresses = mapping{name: "ulimit -d", field: "VmData:", usual: 80 << 20, arena: 4 << 20}
)

// mappingLimits returns those of RLIMIT_AS and RLIMIT_DATA that are set.
func mappingLimits() []Limit {
	var limits []Limit
	if bytes, limited := addressSpaceLimit(); limited {
		limits = append(limits, allAddresses.limit(bytes))
	}
	if bytes, limited := dataLimit(); limited {
		limits = append(limits, dataAddresses.limit(bytes))
	}
	return limits
}

// limit returns what is left if the process may map so many bytes.
func (m mapping) limit(bytes int64) Limit {
	room := bytes - m.taken(os.DirFS("/")) - m.reserve(cThreads())
	return Limit{Name: m.name, Resident: max(leastResident, int64(float64(room)/heapSpread))}
}

// taken returns the bytes that are mapped, less the heap that can be used again.
func (m mapping) taken(files fs.FS) int64 {
	reported, idleHeap := runtimeBytes()
	status := readText(files, "/proc/self/status")
	kibibytes, err := strconv.ParseInt(wordAfter(m.field, status), 10, 64)
	if err != nil {
		return reported + m.usual - idleHeap
	}
	return kibibytes<<10 - idleHeap
}

// reserve returns the bytes to set aside for the heap, and for so many threads of C.
func (m mapping) reserve(threads int) int64 {
	stack, limited := softLimit(unix.RLIMIT_STACK)
	if !limited {
		stack = usualCStack
	}
	return m.arena + int64(threads)*(m.arena+stack)
}

// cThreads returns how many threads the C library may have to serve.
func cThreads() int {
	if runtime.NumCgoCall() == 0 { // a runtime that links C has called it before main starts
		return 0
	}
	return runtime.GOMAXPROCS(0) + spareThreads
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
