// Package tune holds the thresholds at which the library changes method, and the
// costs of each kernel. A size that only shapes one loop stands beside that loop.
//
// Thresholds affect speed only. They are variables so that tests can force them
// low and high; nothing else writes to them. To measure them on a machine, run
//
//	go test -run Thresholds -calibrate -v
package tune

// Transforms. Lengths are in words.
var (
	// CacheBlock is the longest transform done level by level. It is a power
	// of four, at least 256.
	CacheBlock = 1 << 12
	// SweepWords is the shortest transform that takes four levels in each trip
	// to memory, and not two. It is at least 16 times CacheBlock.
	SweepWords = 1 << 21
	// StripWords is the shortest product whose upper levels are done a strip at a time.
	StripWords = 9 << 14
	// UncachedWords is the shortest whose strips are written past the cache.
	UncachedWords = 3 << 19
	// TwiddleLimit is the most twiddles kept for one prime and direction;
	// later ones are made as needed. It is a power of two, at least CacheBlock.
	TwiddleLimit = 1 << 18
	// PackedWords is the shortest product that is packed, two terms to a word, where
	// the prime and the kernel allow it. It is at least 64.
	PackedWords = 1 << 7
	// PackedValues is the same for a transform whose values are kept, and is at least 64 too.
	PackedValues = 1 << 6
	// ParallelWords is the least work that is shared between goroutines.
	ParallelWords = 1 << 15
	// ParallelTerms is the shortest transform that is worth starting threads for by itself.
	ParallelTerms = 1 << 18
)

// A ModulusKind indexes the thresholds that depend on the modulus.
type ModulusKind int

const (
	VectorWord ModulusKind = iota // a word below 2^50, on a vector kernel
	OtherWord                     // any other word
	Long                          // several words
)

// ByKind holds a threshold for each kind of modulus.
type ByKind = [3]int

// Polynomials. Lengths are in terms or points.
var (
	// SchoolbookTerms is the longest factor multiplied term by term. On a word,
	// this and the thresholds of Horner's rule are for each prime that a transform would take.
	SchoolbookTerms = ByKind{16, 16, 8}
	// HornerTerms is the longest polynomial evaluated by Horner's rule, and
	// HornerPoints the most points.
	HornerTerms  = ByKind{600, 150, 144}
	HornerPoints = ByKind{160, 30, 16}
	// WideHornerTerms and WideHornerPoints replace those two on a word past 2^50 that a
	// vector kernel serves.
	WideHornerTerms  = 260
	WideHornerPoints = 40
	// PlainTransformFactor raises all of those on a word, where there is no vector kernel at all.
	PlainTransformFactor = 4
	// SchoolbookSquare is the side of the largest square of terms that is multiplied term by term,
	// whatever its shape. On a word, it too is for each prime.
	SchoolbookSquare = ByKind{48, 24, 44}
	// SchoolbookPoints is the most points whose product tree is a single leaf.
	SchoolbookPoints = ByKind{128, 128, 72}
	// LeafPoints is the number of points in a leaf of a product tree, a power of two.
	LeafPoints = ByKind{16, 8, 8}
	// SeriesTerms is the longest series quotient found term by term, and
	// SeriesDivisorTerms the longest divisor by which any quotient is.
	SeriesTerms        = ByKind{128, 128, 56}
	SeriesDivisorTerms = ByKind{2, 2, 1}
	// SeriesBlocks is the most blocks into which series division cuts a divisor.
	SeriesBlocks = 12
	// TaylorTerms is the longest polynomial shifted by Horner's rule.
	TaylorTerms = ByKind{192, 192, 56}
	// TreeWords is the most words in a level of a product tree on a long modulus,
	// past which evaluation takes smaller trees to save memory.
	TreeWords = 1 << 22
)

// Remainder sequences, composition and factors.
var (
	// EuclidSteps is the most degree, at least 1, that a half-gcd takes off term by term.
	// EuclidTerms is the highest degree at which a whole gcd is found so.
	EuclidSteps = ByKind{32, 32, 16}
	EuclidTerms = ByKind{512, 512, 128}
	// TableTerms is the highest degree of a modulus that reduces by a table of powers
	// of x. On a word, it is for each prime that a transform would take.
	TableTerms = ByKind{64, 32, 64}
	// ComposeTerms, times the square of the bits of n, is the most terms into which a
	// series of n terms is substituted by a table of its powers.
	ComposeTerms = 3
	// RevertTerms is the longest series, of at least 2 terms, that is reverted term by term.
	RevertTerms = 16
	// PowerProducts is the most products for which a power of a series is found by squaring.
	PowerProducts = 4
	// GraeffePoints is the most odd part of q-1, for each root, at which roots are
	// found by Graeffe steps.
	GraeffePoints = 16
	// SplitWays is the most parts, at least 2, into which gcds cut the factors of a polynomial at once.
	SplitWays = 13
)

// Bernoulli numbers.
var (
	// MixFrom is the least n for which the default method looks beyond the zeta
	// function, and SubquadraticFrom the least for which it tries the paper's algorithm.
	MixFrom          = 5000
	SubquadraticFrom = 300_000
	// FineSplitFrom is the least n for which the planner shares out the bits in 64
	// slices, and not 32.
	FineSplitFrom = 300_000
	// SeriesPerTerm is the least p/n at which a series gives B_n mod p sooner than
	// the Voronoi congruence.
	SeriesPerTerm uint64 = 10000
	// ThreadBits is the least precision of the Euler product for each thread, and
	// ThreadLeaves the fewest leaves of a product tree that are shared out.
	ThreadBits   = 1 << 15
	ThreadLeaves = 64
	// SharedFactorWords is the shortest factor, and SharedWords the longest product, for
	// which a few products share their transforms. Longer ones would take much memory.
	SharedFactorWords = 150
	SharedWords       = 1 << 20
	// WordFactorial is the largest n whose factorial is found a word at a time, with no tree.
	WordFactorial = 2000
	// QuotientWords is the least precision at which a quotient of real numbers takes
	// Newton's iteration, and no remainder. It is at least 2.
	QuotientWords = 48
	// RoundBits is the length of the product of primes p from which their CRT takes another round.
	RoundBits = 1 << 23
	// UnitSeconds is the aim for the longest unit of work in a checkpoint, on all threads.
	UnitSeconds = 150
	// ShardUnits is the aim for the units of one shard. MostUnits caps it for all
	// shards together, because each file repeats the list of them.
	ShardUnits = 3
	MostUnits  = 4096
)

// Tables of Bernoulli numbers. BenchmarkTable shows the effect of each.
var (
	// TableGrowth is the ratio of the first index of a block to its length.
	TableGrowth = 2
	// TableLimit is the limit of the sum of k^-n at which more terms cost as much
	// as more residues on IFMA, if each term of a series gives an entry.
	// TableMixFactor is how many times longer the sum must be before residues pay at all.
	TableLimit     = 120
	TableMixFactor = 2
	// TableThreadBits is the fewest bits of results, and TableRunEntries the fewest
	// entries, for which a block takes another thread.
	TableThreadBits = 1 << 17
	TableRunEntries = 16
	// TableTrackEntries is the fewest entries in a run for each of its sums of k^-n.
	TableTrackEntries = 32
)

// Set changes a threshold for the length of a test.
func Set[T int | [2]int | ByKind](t interface{ Cleanup(func()) }, threshold *T, value T) {
	old := *threshold
	*threshold = value
	t.Cleanup(func() { *threshold = old })
}
