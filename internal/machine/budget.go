// Package machine finds out how much memory the process may use.
//
// There are two kinds of limit. The machine's memory and a cgroup limit the
// pages that are resident, which is what a budget counts. RLIMIT_AS and
// RLIMIT_DATA limit the addresses that are mapped, resident or not; mapping_unix.go
// says how they are turned into a budget.
package machine

import (
	"math/bits"
	"sync/atomic"
)

// A Limit is a bound that has been put on the memory of this process.
type Limit struct {
	Name     string // for messages, such as "ulimit -v"
	Resident int64  // the most resident bytes that it leaves room for
}

// budgetWithin returns the default budget for so many resident bytes. A quarter is
// left for other programs, and for errors of prediction.
func budgetWithin(resident int64) int64 {
	return max(1, resident/4*3)
}

// lastBudget is what FreshBudget last returned, or zero before its first call.
var lastBudget atomic.Int64

// DefaultBudget returns the bytes that a computation may take if it is given no
// limit. It repeats the last answer of [FreshBudget], and so costs next to nothing.
func DefaultBudget() int64 {
	if budget := lastBudget.Load(); budget != 0 {
		return budget
	}
	return FreshBudget()
}

// FreshBudget is [DefaultBudget] with every limit read again, so it sees one that
// has changed. It reads several files, which is too slow for the smallest tasks.
func FreshBudget() int64 {
	budget := budgetWithin(machineBytes())
	for _, limit := range allLimits() {
		budget = min(budget, budgetWithin(limit.Resident))
	}
	lastBudget.Store(budget)
	return budget
}

// TightestLimit returns the limit that leaves the process the least memory, and
// whether there is any. The size of the machine does not count as a limit.
func TightestLimit() (tightest Limit, found bool) {
	for _, limit := range allLimits() {
		if !found || limit.Resident < tightest.Resident {
			tightest = limit
			found = true
		}
	}
	return tightest, found
}

func allLimits() []Limit {
	return append(cgroupLimits(), mappingLimits()...)
}

// machineBytes returns the size of the physical memory, as far as the process can
// address it.
func machineBytes() int64 {
	const (
		assumedIfUnknown = 4 << 30
		mostOn32Bits     = 2 << 30
	)

	bytes := physicalBytes()
	if bytes <= 0 {
		bytes = assumedIfUnknown
	}
	if bits.UintSize == 32 {
		return min(bytes, mostOn32Bits)
	}
	return bytes
}
