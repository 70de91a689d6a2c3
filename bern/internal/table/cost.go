package table

import (
	"iter"
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/ntt"
)

// Time predicts Even, by the clock.
func Time(m *cost.Model, x source.Term, have Resources) (total cost.Seconds) {
	have.Threads = threadsFor(x, have)
	for b, count := range sampleBlocks(x, have) {
		total += cost.Elapsed(b.time(m).Times(count), b.runs)
	}
	return total
}

// MostBytes returns the most memory that Even keeps live.
func MostBytes(x source.Term, have Resources) (most cost.Bytes) {
	have.Threads = threadsFor(x, have)
	for b := range sampleBlocks(x, have) {
		most = max(most, cost.Bytes(b.bytes(have.Threads)))
	}
	return most
}

// sampleBlocks yields blocks of the table, each with how many it stands for. That is 1 unless they are short.
func sampleBlocks(x source.Term, have Resources) iter.Seq2[block, float64] {
	return func(yield func(block, float64) bool) {
		for first := 2; first <= x.N; {
			b := nextBlock(first, x, have)
			last := min(x.N, max(b.last, first+first/16)) &^ 1
			if !yield(b, float64((last-first)/2+1)/float64(b.entries())) {
				return
			}
			first = last + 2
		}
	}
}

// time predicts compute, on one core.
func (b block) time(m *cost.Model) cost.Seconds {
	const (
		entrySetUp  = 1500 // nanoseconds
		termWord    = 1.3  // nanoseconds for a word of the terms of ζ, in one step
		crtProducts = 1.5  // of the length of M, at each level of the tree
	)
	middle := b
	middle.last = b.index(b.entries() / 2)
	modulus := cost.Bits(b.primes * primeBits)

	each := cost.Of(1, entrySetUp)
	var shared cost.Seconds
	if b.primes > 0 {
		levels := math.Log2(1 + modulus.Words()/16)
		each += m.Product(modulus).Times(crtProducts*levels) + cost.Of(float64(b.primes), m.LeafResidue)
		shared = SeriesTime(m, b.last, checkPrime).Times(float64(b.primes))
	}
	if b.hasZeta() {
		zeta := max(0, cost.Bits(middle.numberBits())-modulus)
		termWords := termBytes(middle.last, middle.limit()) / 3 / 8
		each += m.Product(2*zeta).Times(1.5) + cost.Of(termWords, termWord)
		shared += m.Product(zeta).Times(float64(b.runs) * b.limit())
	}
	return shared + each.Times(float64(b.entries()))
}

// Size returns the bits of the numerators up to x, and the time to turn them into decimal.
func Size(m *cost.Model, x source.Term) (bits cost.Bits, printing cost.Seconds) {
	const samples = 8
	entries := float64(x.N) / 2 / samples
	for i := range samples {
		n := x.N * (2*i + 1) / (2 * samples)
		length := cost.Bits(max(0, x.LogMagnitude(n)) + 32)
		bits += length.Times(entries)
		printing += m.Printing(length).Times(entries)
	}
	return bits, printing
}

// Share returns about the part of the time for the table up to n that goes on that up to k.
func Share(k, n int) float64 { return math.Pow(float64(k+1)/float64(n+1), 2.4) }

// SeriesThreadBytes is what each thread adds to SeriesBytes.
const SeriesThreadBytes = 1 << 20

// SeriesThreads returns how many threads a series may take, with so much memory to spare.
func SeriesThreads(most int, spare cost.Bytes) int {
	return int(min(cost.Bytes(most), max(1, 1+spare/SeriesThreadBytes)))
}

// SeriesBytes returns the memory that is live in Series, on any kernel.
func SeriesBytes(n int, p uint64) cost.Bytes {
	const (
		// These are in words for each term. The division keeps both series transformed.
		seriesWords    = 3
		transformWords = 5
		// This is the most for each prime of the transforms.
		twiddleWords = 9 << 18
	)
	terms := n/2 + 1
	forEachPrime := transformWords*float64(terms) + float64(min(terms, twiddleWords))
	return cost.Word.Times(seriesWords*float64(terms) + transformPrimes(terms, p)*forEachPrime)
}

// SeriesPrice predicts one call of Series up to index n, on one core. It touches about half of its memory.
func SeriesPrice(m *cost.Model, n int, p uint64) cost.Price {
	memory := SeriesBytes(n, p)
	return cost.Price{Time: SeriesTime(m, n, p) + cost.Of(float64(memory)/2, m.FreshByte), Memory: memory}
}

// SeriesTime is the time of a later call, which finds that memory at hand.
func SeriesTime(m *cost.Model, n int, p uint64) cost.Seconds {
	const (
		setUp       = 5000 // nanoseconds
		scalarTerm  = 10   // nanoseconds
		butterflies = 7    // for each term, level and prime
	)
	terms := float64(n/2 + 1)
	levels := math.Log2(terms+1) * transformPrimes(n/2+1, p)
	return cost.Of(1, setUp) + cost.Of(terms, scalarTerm) + cost.Of(butterflies*terms*levels, m.Butterfly)
}

// transformPrimes returns modulo how many primes a series is transformed.
func transformPrimes(terms int, p uint64) float64 {
	if p < ntt.VectorLimit && (p-1)%uint64(fft.Size(2*terms)) == 0 {
		return 1
	}
	return float64(fft.Exact(p-1, terms, parallel.Team{}).Primes())
}

// SeriesLongPrice predicts SeriesLong up to index n, on one core.
func SeriesLongPrice(model *cost.Model, n int, m *big.Int) cost.Price {
	const (
		reductions = 8 // for each term
		products   = 6 // of the length of the series
		copies     = 6 // of the series, beside the longest product
	)
	terms := n/2 + 1
	slot := cost.Bits(64 * (slotBits(terms, m)/64 + 1))
	series := slot.Times(float64(terms))

	words := slot.Words() / 2
	reduction := cost.Of(1, 100) + cost.Of(words*min(words, 20*math.Sqrt(words)), 1.5)
	memory := copies*series.Bytes() + cost.ProductMemory(series.Times(1.5)) + cost.TwiddleMemory(series.Times(0.5))
	time := model.Product(series).Times(products) + reduction.Times(reductions*float64(terms))
	return cost.Price{Time: time + cost.Of(float64(memory), model.FreshByte), Memory: memory}
}

// PathsPrice predicts EulerByPaths.
func PathsPrice(m *cost.Model, n int, q uint64) cost.Price {
	const wordsPerIndex = 1.5
	products := float64(n) * float64(n) / 8
	return cost.Price{Time: m.WordProducts(products, q), Memory: cost.Word.Times(wordsPerIndex * float64(n))}
}
