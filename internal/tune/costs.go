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
// EPYC: Zen 5 for avx512ifma, and Zen 3 for the others. The times of one machine differ
// by 30% or more between a quiet host and a busy one. The fit of avx2 has both, and each
// cost of avx512ifma is the geometric mean of a fit on each.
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

	// These are in copies of the number in question.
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
	TransformCall:    22.9,
	ShortProduct:     0.163,
	NearWord:         0.0742,
	FarWord:          0.157,
	Karatsuba:        0.276,
	BigFFTWord:       5.07,
	Butterfly:        0.183,
	CoefficientSetUp: 17000,
	CoefficientTerm:  10.4,
	EvaluationSetUp:  7560,
	TreePoint:        0.86,
	DivisionTerm:     16,
	HornerTerm:       0.148,
	ShiftRatio:       5.88,
	WeightsRatio:     2.3,
	BasisPrime:       3400,
	BasisValues:      193,
	CRTValue:         59.3,
	LeafResidue:      14.7,
	CRTRatio:         1.88,
	SumRatio:         2.45,
	LastCRTRatio:     2.23,
	VoronoiPrime:     1160,
	VoronoiTerm:      0.00316,
	VoronoiResidue:   112,
	VoronoiCRTRatio:  2.69,
	FactorialRatio:   1.64,
	PiRatio:          1.37,
	EulerPrime:       3700,
	EulerRatio:       1.57,
	RoundingRatio:    1.85,
	CheckSetUp:       13900,
	CheckWord:        11.5,
	FreshByte:        0.939,
}

var avx2Costs = Costs{
	TransformCall:    55.6,
	ShortProduct:     0.366,
	NearWord:         0.26,
	FarWord:          0.221,
	Karatsuba:        0.318,
	BigFFTWord:       9.17,
	Butterfly:        0.315,
	CoefficientSetUp: 24000,
	CoefficientTerm:  30.2,
	EvaluationSetUp:  16300,
	TreePoint:        8.65,
	DivisionTerm:     23.6,
	HornerTerm:       0.26,
	ShiftRatio:       5.51,
	WeightsRatio:     1.49,
	BasisPrime:       4750,
	BasisValues:      38,
	CRTValue:         48.3,
	LeafResidue:      42.8,
	CRTRatio:         1.47,
	SumRatio:         1.35,
	LastCRTRatio:     1.21,
	VoronoiPrime:     2070,
	VoronoiTerm:      0.0136,
	VoronoiResidue:   103,
	VoronoiCRTRatio:  1.51,
	FactorialRatio:   1.09,
	PiRatio:          0.923,
	EulerPrime:       2540,
	EulerRatio:       1.21,
	RoundingRatio:    1.08,
	CheckSetUp:       39000,
	CheckWord:        15.3,
	FreshByte:        0.657,
}

var genericCosts = Costs{
	TransformCall:    90.8,
	Karatsuba:        0.386,
	BigFFTWord:       7.01,
	Butterfly:        3.63,
	CoefficientSetUp: 22900,
	CoefficientTerm:  83.5,
	EvaluationSetUp:  44000,
	TreePoint:        8.9,
	DivisionTerm:     50.3,
	HornerTerm:       1.3,
	ShiftRatio:       2.54,
	WeightsRatio:     1.38,
	BasisPrime:       8260,
	BasisValues:      96.7,
	CRTValue:         120,
	LeafResidue:      133,
	CRTRatio:         1.2,
	SumRatio:         1.43,
	LastCRTRatio:     0.91,
	VoronoiPrime:     2040,
	VoronoiTerm:      0.141,
	VoronoiResidue:   171,
	VoronoiCRTRatio:  0.878,
	FactorialRatio:   0.511,
	PiRatio:          0.604,
	EulerPrime:       1580,
	EulerRatio:       1.1,
	RoundingRatio:    0.751,
	CheckSetUp:       218000,
	CheckWord:        23,
	FreshByte:        0.624,
}
