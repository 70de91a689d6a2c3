package cost

import (
	"github.com/residue/residue/internal/heap"
)

// Buffers that are too many to count have allowances, here and beside each source. Those are
// upper bounds, rounded up from measured peaks. They hold for every kernel and for bigfft, so
// a plan that fits a budget on one machine fits it on all. memory_test.go holds real runs to them.
const (
	liveFraction   = 0.75 // the part of the heap that may be live; the rest is the collector's slack
	printingCopies = 13   // of the numerator, while it is turned into decimal
)

// A Process relates what the work keeps live to the resident memory, in which a
// budget is given:
//
//	resident = fixed + (known + max(live, printing)) / LiveFraction
//
// No term depends on the kernel, or on how products are computed.
type Process struct {
	Result Bits // the length of the number that is sought
	Shard  bool // a shard neither holds that number nor prints it

	Threads int // or zero, if the work counts all their memory itself
}

// Resident returns the peak resident memory, if the work keeps so much live.
func (p Process) Resident(live Bytes) Bytes {
	all := p.known() + max(live, p.printing())
	return p.fixed() + all/liveFraction
}

// Peak is Resident with some slack, if the budget has it. That spares most of the
// collections, and the faults of the pages that they return.
func (p Process) Peak(live, budget Bytes) Bytes {
	const leastSlack, mostSlack = 8 << 20, 256 << 20
	least := p.Resident(live)
	slack := min(max(leastSlack, least/2), mostSlack)
	return max(least, min(least+slack, budget))
}

// Hold keeps the process within a peak, for work that keeps so much live. The function
// that it returns ends the hold, and leaves room for printing the result.
func (p Process) Hold(live, peak Bytes) (release func()) {
	const (
		// Work this small takes too few allocations to matter, and too little time for a hold.
		negligible = 32 << 10
		// A program that makes one call after another must not pile up their idle buffers.
		// This is for each thread, since only one can return them.
		mostLeft Bytes = 32 << 20
	)
	if max(live, p.printing()) < negligible {
		return func() {}
	}

	hold := heap.Within(peak.Int64())
	return func() {
		left := peak - heap.BareBytes - p.printing()/liveFraction
		hold.Trim(min(left, mostLeft.Times(float64(max(1, p.Threads)))).Int64())
		hold.Release()
	}
}

// Live undoes Resident: it returns what the work may keep live within a budget.
// It returns at least the memory for printing, which the process needs in any case.
func (p Process) Live(budget Bytes) Bytes {
	const rounding = 1 // byte, so that Resident of the result is not just over the budget
	all := (budget - p.fixed()) * liveFraction
	return max(p.printing(), all-p.known()-rounding)
}

// fixed is the runtime, the twiddles of the integer transforms, and what the threads add to those.
func (p Process) fixed() Bytes { return heap.BareBytes + TwiddleMemory(p.Result) + p.threads() }

// threads is what a product takes beyond ProductMemory if more than two threads share it: a strip
// for each, and room to work modulo all the primes at once. Each also has a stack, and pools of its own.
func (p Process) threads() Bytes {
	const (
		ownBytes     Bytes = 128 << 10
		productBytes Bytes = 3 << 20
		mostCopies         = 24
	)
	more := float64(max(0, p.Threads-2))
	return ownBytes.Times(more) + min(productBytes.Times(more), mostCopies*p.Result.Bytes())
}

// TwiddleMemory returns that for work on a number of so many bits: 12 bytes for each of
// its bytes, up to 9 MiB for each of four primes.
func TwiddleMemory(bits Bits) Bytes { return min(12*bits.Bytes(), 4*9<<20) }

// known is what earlier sources have found: a value and its modulus.
func (p Process) known() Bytes {
	if p.Shard {
		return 0
	}
	return 2 * p.Result.Bytes()
}

func (p Process) printing() Bytes {
	if p.Shard {
		return 0
	}
	return PrintingMemory(p.Result)
}

// PrintingMemory returns what is live while a number of so many bits is turned into decimal.
func PrintingMemory(bits Bits) Bytes { return printingCopies * bits.Bytes() }
