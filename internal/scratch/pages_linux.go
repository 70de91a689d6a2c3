package scratch

import (
	"os"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/residue/residue/internal/parallel"
)

// Huge pages spare a large buffer the faults of its first use, and a transform
// the TLB misses of its long strides.
//
// MADV_HUGEPAGE would stay on the addresses after the host's heap has reused
// them. MADV_COLLAPSE, from Linux 6.1, makes the pages at once and leaves no mark.

const (
	hugePageBytes = 2 << 20
	hugePageWords = hugePageBytes / 8
)

// useHugePages puts the inside of a new buffer on huge pages, if it can. That holds a lock
// of the whole process, while threads take their faults together. So there must be a few pages for each.
func useHugePages(team parallel.Team, buffer []uint64) {
	if pages := len(buffer) / hugePageWords; pages < 2 || pages < 4*(team.CallThreads()-2) || !mayCollapse() {
		return
	}
	unaligned := -uintptr(unsafe.Pointer(&buffer[0])) % hugePageBytes
	for rest := buffer[unaligned/8:]; len(rest) >= hugePageWords; rest = rest[hugePageWords:] {
		team.Poll()
		rest[0] = 0 // the kernel collapses only a range that has a page
		page := unsafe.Slice((*byte)(unsafe.Pointer(&rest[0])), hugePageBytes)
		if unix.Madvise(page, unix.MADV_COLLAPSE) != nil {
			return
		}
	}
}

// mayCollapse reports whether the system gives huge pages on request only, and
// the program has not turned them off. MADV_COLLAPSE ignores the system's setting,
// though it obeys prctl. Go takes disablethp only from the environment.
var mayCollapse = sync.OnceValue(func() bool {
	setting, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return strings.Contains(string(setting), "[madvise]") && !disablesHugePages(os.Getenv("GODEBUG"))
})

// disablesHugePages reads a value of GODEBUG, in which the last setting counts.
func disablesHugePages(godebug string) bool {
	disabled := false
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(setting, "disablethp="); ok {
			disabled = value != "0"
		}
	}
	return disabled
}
