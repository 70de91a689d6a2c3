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
	*source.Sequence
	first, last int
	primes      int // how many make up M
	runs        int // into how many runs of Euler's formula it is cut, one for each thread
}

const (
	// primeBits is about what each prime adds to M. The last of the longest table is above 2^49.
	primeBits      = 50
	leastPrimeBits = 49

	// leastLimit is the least K to which a plan cuts the sum of k^-n.
	leastLimit = 4
)

func (b block) entries() int    { return (b.last-b.first)/2 + 1 }
func (b block) index(i int) int { return b.first + 2*i }

func (b block) term(n int) source.Term { return source.Term{Sequence: b.Sequence, N: n} }

// hasZeta reports whether Euler's formula takes part. [zeta.Run] is for B_n alone.
func (b block) hasZeta() bool { return b.Sequence == source.Bernoulli }

// nextBlock returns the block that starts at first, in the table up to x.
func nextBlock(first int, x source.Term, have Resources) block {
	n := x.N

	// The second term keeps the first few blocks from being tiny.
	step := first/tableGrowth + min(16*first, 256)
	if n-first < step+step/4 {
		step = n - first // what would be left is not worth a block
	}

	for {
		b := planBlock(x.Sequence, first, first+step/2*2, have)
		if b.bytes(have.Threads) <= have.Bytes {
			return b
		}
		if b.entries() == 1 {
			return smallestBlock(x.Sequence, first)
		}
		step = step * 3 / 4
	}
}

// planBlock shares the work of a block between the residues and Euler's formula.
func planBlock(x *source.Sequence, first, last int, have Resources) block {
	b := block{Sequence: x, first: first, last: last}
	worthwhile := float64(b.entries()) * b.numberBits() / float64(tableThreadBits)
	longEnough := float64(b.entries() / tableRunEntries)
	runs := min(worthwhile, longEnough, float64(have.Threads))
	b.runs = max(1, int(runs))
	if !b.hasZeta() {
		b.primes = b.primesFor(leastLimit)
		return b
	}

	// The sum of k^-n costs in proportion to its limit K. The residues that halve
	// K cost in proportion to the length of the series, for each entry that uses it.
	seriesPerEntry := float64(last/2) / float64(b.entries())
	balanced := float64(tableLimit) * seriesPerEntry * kernelSlowness()
	if b.limit() > float64(tableMixFactor)*balanced {
		b.primes = b.primesFor(balanced)
	}

	// The terms may take half of the memory.
	affordable := have.Bytes / 2 / float64(b.runs) / termBytes(last, 1)
	b.primes = max(b.primes, b.primesFor(affordable))
	return b
}

// kernelSlowness returns how many times slower the residues are here than on IFMA.
// The sum of k^-n uses no kernel, so its speed is the same on all.
func kernelSlowness() float64 {
	here, fastest := cost.KernelCosts[isa.Best], cost.KernelCosts[isa.IFMA]
	return float64(here.Butterfly / fastest.Butterfly)
}

// smallestBlock returns the block of one entry that needs the least memory.
func smallestBlock(x *source.Sequence, n int) block {
	b := block{Sequence: x, first: n, last: n, runs: 1}
	b.primes = b.primesFor(leastLimit)
	return b
}

// LeastBytes returns the memory that must be live for the table up to x.
func LeastBytes(x source.Term, threads int) float64 {
	return smallestBlock(x.Sequence, max(2, x.N/2*2)).bytes(threads)
}

// threadsFor returns how many threads the table up to x should take. Each needs memory, and
// with little left the blocks are short and slow.
func threadsFor(x source.Term, have Resources) int {
	threads := have.Threads
	for threads > 1 && LeastBytes(x, threads)-LeastBytes(x, 1) > (have.Bytes-LeastBytes(x, 1))/2 {
		threads /= 2
	}
	return threads
}

// numberBits returns about the length of the last numerator. It leaves out the few
// bits that the denominator adds.
func (b block) numberBits() float64 { return max(0, b.LogMagnitude(b.last)) }

// primesFor returns how many primes cut the sum of k^-n to the given limit. With no such
// sum, it returns how many give the last number and its sign.
func (b block) primesFor(limit float64) int {
	if !b.hasZeta() {
		return int((b.numberBits()+1)/leastPrimeBits) + 1
	}
	fromZeta := float64(b.last) * math.Log2(max(leastLimit, limit))
	return int(max(0, b.numberBits()-fromZeta) / primeBits)
}

// limit returns about the largest k in the sum of k^-n.
func (b block) limit() float64 {
	fromZeta := b.numberBits() - float64(b.primes*primeBits)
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
	numberBytes := b.numberBits() / 8
	zetaBytes := max(0, numberBytes-primes*primeBits/8)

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
