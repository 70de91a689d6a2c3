package tune

// This file is the home of every number in the cost model of package bern that
// was not counted. The counts are beside the algorithms, in the file cost.go of
// each source, with any approximations of those counts. To fit the times again for the kernel in use, run
//
//	go run ./bern/internal/calibrate
//
// on an idle machine, and put what it prints in place of that kernel's entry.

// Costs are the fitted constants of one kernel. Each is the time of something
// that the model counts. One whose name ends in Ratio is the measured time of
// a step over the time of the products counted in it, so 1 is a perfect count.
// A constant that a kernel has no use for is zero.
type Costs struct {
	// One of the three transforms of an integer product of w words.
	TransformCall Nanoseconds // whatever w
	ShortProduct  Nanoseconds // times w^1.585, below the vector transforms
	NearWord      Nanoseconds // for each word, level and prime of a vector transform
	FarWord       Nanoseconds // more for each of those, at a level that is out of cache
	Karatsuba     Nanoseconds // times w^1.585, in math/big
	BigFFTWord    Nanoseconds // for each word and level of bigfft's transform

	// The subquadratic source, modulo one prime q.
	Butterfly        Nanoseconds // of any transform
	CoefficientSetUp Nanoseconds // for building H at all
	CoefficientTerm  Nanoseconds // for each of its terms, outside the transforms
	EvaluationSetUp  Nanoseconds // for evaluating H at all
	TreePoint        Nanoseconds // for each point and level of a tree, outside the transforms
	DivisionTerm     Nanoseconds // for each term of H divided by a tree's root, likewise
	HornerTerm       Nanoseconds // for each term and point of Horner's rule
	ShiftRatio       float64

	// The subquadratic source, on integers.
	WeightsRatio float64
	BasisPrime   Nanoseconds // for each prime of a new CRT basis
	BasisValues  float64     // the measured time of its tree, over that counted for one value
	CRTValue     Nanoseconds // for each value reconstructed
	LeafResidue  Nanoseconds // for each of its residues, at the leaves
	CRTRatio     float64
	SumRatio     float64
	LastCRTRatio float64

	// The multimodular source.
	VoronoiPrime    Nanoseconds // for setting up a sum
	VoronoiTerm     Nanoseconds // for each of its terms
	VoronoiResidue  Nanoseconds // for each prime in the CRT, at the leaves
	VoronoiCRTRatio float64

	// The zeta source.
	FactorialRatio float64
	PiRatio        float64
	EulerPrime     Nanoseconds // for each prime, outside the products
	EulerRatio     float64
	RoundingRatio  float64

	// The rest.
	CheckSetUp Nanoseconds // for B_n modulo the primes of the final check
	CheckWord  Nanoseconds // for each word of the numerator checked
	FreshByte  Nanoseconds // for the first touch of a byte of memory
}

// KernelCosts has the costs by the name of the kernel. They were fitted on AMD
// EPYC: Zen 5 for avx512ifma, and Zen 2 for the others. Those of avx2 are the geometric
// mean of two fits, with the host quiet and with it busy, which differ by about 30%.
var KernelCosts = map[string]*Costs{
	"avx512ifma": &avx512ifmaCosts,
	"avx2":       &avx2Costs,
	"neon":       guessNEON(),
	"generic":    &genericCosts,
}

// guessNEON stands in for a calibration. The vectors of NEON are half as wide
// as those of AVX2, and it has no loop for the Voronoi sums.
func guessNEON() *Costs {
	const slower = 1.7
	neon := avx2Costs
	neon.NearWord *= slower
	neon.Butterfly *= slower
	neon.HornerTerm *= slower
	neon.VoronoiTerm = genericCosts.VoronoiTerm
	return &neon
}

// Assumptions about the machine, which the calibration takes as given.
const (
	// CacheLevels is how many levels of an integer transform stay in cache.
	CacheLevels = 16
	// ThreadYield is the work of each thread after the first, as a part of the first's.
	ThreadYield = 0.9
)

// Allowances of memory, where the buffers are too many to count. They are upper
// bounds, rounded up from measured peaks. They hold for every kernel and for
// bigfft, so a plan that fits a budget on one machine fits it on all.
// The calibration leaves them alone; tests in examples/bernoulli hold real runs to them.
const (
	// LiveFraction is the part of the heap that may be live. The rest is the collector's slack.
	LiveFraction = 0.75
	// AmpleBytes is live memory that a plan never gives up time to stay below, unless its budget asks.
	AmpleBytes = 64 << 20
	// RuntimeBytes is the program and Go's runtime.
	RuntimeBytes = 12 << 20

	// These are in copies of the number in question.
	ProductCopies     = 7    // a product, while it is computed
	PrintingCopies    = 13   // the numerator, while it is turned into decimal
	SharedCopies      = 14   // the longest of a few products that share their transforms
	ZetaCopies        = 6    // the zeta source's result, beside its longest product
	EulerCopies       = 7    // the same, on one thread of the Euler product
	EulerSharedCopies = 9    // the longest products that share their transforms there
	VoronoiCopies     = 12   // the product of the primes p in one CRT, beside its tree and its longest product
	BasisCopies       = 21   // the product of a chunk, at each level of its CRT basis
	WorkspaceCopies   = 100  // the same, on one thread of the reconstruction
	DivisorCopies     = 17   // the prepared reciprocal of a p^s
	TransformedCopies = 4.5  // a sum of products, in its residues
	BufferCopies      = 1.25 // any buffer, which its pool rounds up

	// These are in words, on one thread of the subquadratic source's work modulo q.
	SeriesWords    = 16  // for each term of H
	TreeLevelWords = 2.6 // for each point and level of a tree
	TreePointWords = 8   // more for each point

	// This is in bytes.
	BasisPrimeBytes = 1700 // for each prime q of a chunk, in the leaves of its basis
)

var avx512ifmaCosts = Costs{
	TransformCall:    17.6,
	ShortProduct:     0.215,
	NearWord:         0.0742,
	FarWord:          0.103,
	Karatsuba:        0.269,
	BigFFTWord:       5.06,
	Butterfly:        0.229,
	CoefficientSetUp: 14300,
	CoefficientTerm:  6.96,
	EvaluationSetUp:  6120,
	TreePoint:        0.791,
	DivisionTerm:     9.58,
	HornerTerm:       0.119,
	ShiftRatio:       4.71,
	WeightsRatio:     1.88,
	BasisPrime:       2570,
	BasisValues:      183,
	CRTValue:         68,
	LeafResidue:      13.2,
	CRTRatio:         1.62,
	SumRatio:         2.23,
	LastCRTRatio:     2.06,
	VoronoiPrime:     1070,
	VoronoiTerm:      0.00287,
	VoronoiResidue:   150,
	VoronoiCRTRatio:  2.62,
	FactorialRatio:   1.58,
	PiRatio:          1.35,
	EulerPrime:       4520,
	EulerRatio:       1.38,
	RoundingRatio:    1.93,
	CheckSetUp:       11700,
	CheckWord:        10.1,
	FreshByte:        1.91,
}

var avx2Costs = Costs{
	TransformCall:    122,
	ShortProduct:     0.268,
	NearWord:         0.297,
	FarWord:          0.192,
	Karatsuba:        0.465,
	BigFFTWord:       8.86,
	Butterfly:        0.814,
	CoefficientSetUp: 26700,
	CoefficientTerm:  17.8,
	EvaluationSetUp:  16400,
	TreePoint:        4.16,
	DivisionTerm:     12.2,
	HornerTerm:       0.323,
	ShiftRatio:       2.48,
	WeightsRatio:     1.42,
	BasisPrime:       3930,
	BasisValues:      59.2,
	CRTValue:         61.3,
	LeafResidue:      51.9,
	CRTRatio:         1.36,
	SumRatio:         1.79,
	LastCRTRatio:     1.28,
	VoronoiPrime:     2210,
	VoronoiTerm:      0.0154,
	VoronoiResidue:   154,
	VoronoiCRTRatio:  1.36,
	FactorialRatio:   0.978,
	PiRatio:          0.953,
	EulerPrime:       2790,
	EulerRatio:       1.23,
	RoundingRatio:    1.05,
	CheckSetUp:       33500,
	CheckWord:        17.2,
	FreshByte:        0.343,
}

var genericCosts = Costs{
	TransformCall:    75.1,
	Karatsuba:        0.42,
	BigFFTWord:       6.75,
	Butterfly:        3.3,
	CoefficientSetUp: 17800,
	CoefficientTerm:  56.2,
	EvaluationSetUp:  26700,
	TreePoint:        16,
	DivisionTerm:     22.2,
	HornerTerm:       1.1,
	ShiftRatio:       2.22,
	WeightsRatio:     1.07,
	BasisPrime:       2590,
	BasisValues:      30.9,
	CRTValue:         140,
	LeafResidue:      115,
	CRTRatio:         1.47,
	SumRatio:         1.44,
	LastCRTRatio:     0.799,
	VoronoiPrime:     2500,
	VoronoiTerm:      0.137,
	VoronoiResidue:   236,
	VoronoiCRTRatio:  0.959,
	FactorialRatio:   0.562,
	PiRatio:          0.686,
	EulerPrime:       1710,
	EulerRatio:       1.13,
	RoundingRatio:    0.761,
	CheckSetUp:       190000,
	CheckWord:        19.3,
	FreshByte:        0.403,
}
