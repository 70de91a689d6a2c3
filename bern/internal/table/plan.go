package table

import (
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/isa"
)

// BenchmarkTable shows the effect of each of these.
var (
	// tableGrowth is the ratio of the first index of a block to its length.
	tableGrowth = 2
	// tableLimit is the limit of the sum of k^-n at which more terms cost as much
	// as more residues on IFMA, if each term of a series gives an entry.
	// tableMixFactor is how many times longer the sum must be before residues pay at all.
	tableLimit     = 120
	tableMixFactor = 2
	// tableThreadBits is the fewest bits of results, and tableRunEntries the fewest
	// entries, for which a block takes another thread.
	tableThreadBits = 1 << 17
	tableRunEntries = 16
)

// A block is the even indices from first to last, with the way to compute them.
type block struct {
	first, last int
	primes      int // how many make up M
	runs        int // into how many runs of Euler's formula it is cut, one for each thread
}

const (
	// primeBits is about what each prime adds to M.
	primeBits = 50

	// leastLimit is the least K to which a plan cuts the sum of k^-n.
	leastLimit = 4
)

func (b block) entries() int    { return (b.last-b.first)/2 + 1 }
func (b block) index(i int) int { return b.first + 2*i }

// nextBlock returns the block that starts at first, in the table up to n.
func nextBlock(first, n int, have Resources) block {
	// The second term keeps the first few blocks from being tiny.
	step := first/tableGrowth + min(16*first, 256)
	if n-first < step+step/4 {
		step = n - first // what would be left is not worth a block
	}

	for {
		b := planBlock(first, first+step/2*2, have)
		if b.bytes(have.Threads) <= have.Bytes {
			return b
		}
		if b.entries() == 1 {
			return smallestBlock(first)
		}
		step = step * 3 / 4
	}
}

// planBlock shares the work of a block between the residues and Euler's formula.
func planBlock(first, last int, have Resources) block {
	b := block{first: first, last: last}
	worthwhile := float64(b.entries()) * numberBits(last) / float64(tableThreadBits)
	longEnough := float64(b.entries() / tableRunEntries)
	runs := min(worthwhile, longEnough, float64(have.Threads))
	b.runs = max(1, int(runs))

	// The sum of k^-n costs in proportion to its limit K. The residues that halve
	// K cost in proportion to the length of the series, for each entry that uses it.
	seriesPerEntry := float64(last/2) / float64(b.entries())
	balanced := float64(tableLimit) * seriesPerEntry * kernelSlowness()
	if b.limit() > float64(tableMixFactor)*balanced {
		b.primes = primesFor(last, balanced)
	}

	// The terms may take half of the memory.
	affordable := have.Bytes / 2 / float64(b.runs) / termBytes(last, 1)
	b.primes = max(b.primes, primesFor(last, affordable))
	return b
}

// kernelSlowness returns how many times slower the residues are here than on IFMA.
// The sum of k^-n uses no kernel, so its speed is the same on all.
func kernelSlowness() float64 {
	here, fastest := cost.KernelCosts[isa.Best], cost.KernelCosts[isa.IFMA]
	return float64(here.Butterfly / fastest.Butterfly)
}

// smallestBlock returns the block of one entry that needs the least memory.
func smallestBlock(n int) block {
	return block{first: n, last: n, primes: primesFor(n, leastLimit), runs: 1}
}

// LeastBytes returns the memory that must be live for the table up to n.
func LeastBytes(n, threads int) float64 {
	return smallestBlock(max(2, n/2*2)).bytes(threads)
}

// threadsFor returns how many threads the table up to n should take. Each needs memory, and
// with little left the blocks are short and slow.
func threadsFor(n int, have Resources) int {
	threads := have.Threads
	for threads > 1 && LeastBytes(n, threads)-LeastBytes(n, 1) > (have.Bytes-LeastBytes(n, 1))/2 {
		threads /= 2
	}
	return threads
}

// numberBits returns about the length of the numerator of B_n. It leaves out the few
// bits that the denominator adds.
func numberBits(n int) float64 { return max(0, source.LogMagnitude(n)) }

// primesFor returns how many primes cut the sum of k^-n to the given limit.
func primesFor(n int, limit float64) int {
	fromZeta := float64(n) * math.Log2(max(leastLimit, limit))
	return int(max(0, numberBits(n)-fromZeta) / primeBits)
}

// limit returns about the largest k in the sum of k^-n.
func (b block) limit() float64 {
	fromZeta := numberBits(b.last) - float64(b.primes*primeBits)
	return math.Exp2(fromZeta / float64(b.last))
}

// termBytes returns the memory for the terms of one run. Term k has n·log2(limit/k)
// bits, which for the odd k add up to n·limit/(2·ln 2). At the start of a run, the
// products from which they come take twice as much again.
func termBytes(n int, limit float64) float64 {
	return 3 * float64(n) * limit / (2 * math.Ln2) / 8
}

// bytes returns the memory that is live while the block is computed.
func (b block) bytes(threads int) float64 {
	const (
		basisBytes   = 2500 // for each prime, in the tree of the CRT
		residueBytes = 24   // for each prime and entry: the residue, R, and room between them
		seriesBytes  = 100  // for each index, on each thread that divides series
		entryBytes   = 512  // the denominator, and the headers of the integers
		runNumbers   = 40   // the numbers that a run keeps besides its terms, and their transforms
	)
	entries, primes := float64(b.entries()), float64(b.primes)
	numberBytes := numberBits(b.last) / 8
	zetaBytes := numberBytes - primes*primeBits/8

	residues := primes * (basisBytes + residueBytes*entries)
	series := seriesBytes * float64(b.last) * float64(threads)
	results := entries * (entryBytes + 1.25*zetaBytes) // the allocator rounds up
	runs := float64(b.runs) * (termBytes(b.last, b.limit()) + runNumbers*zetaBytes)
	return residues + series + results + runs
}

// runStart returns the first entry of a run. The time up to n grows about as n³,
// and the runs share it equally.
func (b block) runStart(run int) int {
	if run == b.runs {
		return b.entries()
	}
	low, high := math.Pow(float64(b.first), 3), math.Pow(float64(b.last+2), 3)
	n := math.Cbrt(low + (high-low)*float64(run)/float64(b.runs))
	return int((n - float64(b.first)) / 2)
}
