package cost

import (
	"runtime"

	"github.com/residue/residue/internal/isa"
)

// ShardUnits is the aim for the units of one shard.
const ShardUnits = 3

// A Model is the machine as a planner sees it, and the limits that a plan must respect.
type Model struct {
	*Costs
	BigFFT  bool // whether all large products go to bigfft
	Threads int
	Cores   int // that the threads have

	// Overlaps says that the units of the last source run together, and beside the other sources.
	Overlaps bool
	// FewLanes saves memory: the threads share two long products at a time, and no more.
	FewLanes bool

	// Memory is the most that a source may keep live.
	Memory Bytes

	// Spare is how far past Memory a source may go while it combines its units. It is 0,
	// except in the plan of a shard, which leaves the combining to another process.
	Spare Bytes

	// UnitTime is the aim for the longest unit, and ShardTime is about the work of
	// one process. Both are Forever if there is no checkpoint.
	UnitTime, ShardTime Seconds
}

// NewModel returns the model of this machine, with no limits.
func NewModel(threads int, bigFFT bool) Model {
	return Model{
		Costs:     KernelCosts[isa.Best],
		BigFFT:    bigFFT || isa.Best == isa.Generic,
		Threads:   threads,
		Cores:     min(threads, runtime.NumCPU()),
		Memory:    Unlimited,
		UnitTime:  Forever,
		ShardTime: Forever,
	}
}

// Peak returns the memory to hold against the limit, given that of computing a
// unit and that of combining the units.
func (m *Model) Peak(computing, combining Bytes) Bytes {
	return max(computing, combining-m.Spare)
}

// EndingWith returns the price of some sources and then the last one.
func (m *Model) EndingWith(earlier, last Price) Price {
	total := earlier.Then(last)
	if m.Overlaps {
		total.Memory = earlier.Memory + last.Memory
	}
	return total
}
