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

// KernelCosts has the costs by the name of the kernel. They were fitted on an
// Intel Xeon.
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
	ProductCopies     = 7   // a product, while it is computed
	PrintingCopies    = 13  // the numerator, while it is turned into decimal
	SharedCopies      = 14  // the longest of a few products that share their transforms
	ZetaCopies        = 6   // the zeta source's result, beside its longest product
	EulerCopies       = 7   // the same, on one thread of the Euler product
	VoronoiCopies     = 12  // the product of the primes p in one CRT, beside its tree and its longest product
	BasisCopies       = 15  // the product of a chunk, at each level of its CRT basis
	WorkspaceCopies   = 100 // the same, on one thread of the reconstruction
	DivisorCopies     = 17  // the prepared reciprocal of a p^s
	TransformedCopies = 4.5 // a product, when one factor is kept transformed

	// These are in words, on one thread of the subquadratic source's work modulo q.
	SeriesWords    = 16  // for each term of H
	TreeLevelWords = 2.6 // for each point and level of a tree
	TreePointWords = 8   // more for each point

	// This is in bytes.
	BasisPrimeBytes = 1700 // for each prime q of a chunk, in the leaves of its basis
)

var avx512ifmaCosts = Costs{
	TransformCall:    22.3,
	ShortProduct:     0.215,
	NearWord:         0.13,
	FarWord:          0.286,
	Karatsuba:        0.242,
	BigFFTWord:       4.86,
	Butterfly:        0.454,
	CoefficientSetUp: 18400,
	CoefficientTerm:  8.39,
	EvaluationSetUp:  11000,
	TreePoint:        0.701,
	DivisionTerm:     3.13,
	HornerTerm:       0.124,
	ShiftRatio:       3.38,
	WeightsRatio:     1.69,
	BasisPrime:       3120,
	BasisValues:      88.5,
	CRTValue:         121,
	LeafResidue:      20.7,
	CRTRatio:         1.68,
	SumRatio:         2.18,
	LastCRTRatio:     1.97,
	VoronoiPrime:     1900,
	VoronoiTerm:      0.0072,
	VoronoiResidue:   450,
	VoronoiCRTRatio:  1.3,
	FactorialRatio:   1.41,
	PiRatio:          1.24,
	EulerPrime:       2200,
	EulerRatio:       1.28,
	RoundingRatio:    1.3,
	CheckSetUp:       37600,
	CheckWord:        10.9,
	FreshByte:        0.414,
}

var avx2Costs = Costs{
	TransformCall:    62.1,
	ShortProduct:     0.219,
	NearWord:         0.248,
	FarWord:          0.179,
	Karatsuba:        0.368,
	BigFFTWord:       6.06,
	Butterfly:        0.857,
	CoefficientSetUp: 19700,
	CoefficientTerm:  11.6,
	EvaluationSetUp:  13600,
	TreePoint:        1.38,
	DivisionTerm:     5.83,
	HornerTerm:       0.278,
	ShiftRatio:       2.27,
	WeightsRatio:     1.47,
	BasisPrime:       4450,
	BasisValues:      36.7,
	CRTValue:         93.1,
	LeafResidue:      34.4,
	CRTRatio:         1.56,
	SumRatio:         1.8,
	LastCRTRatio:     1.58,
	VoronoiPrime:     1770,
	VoronoiTerm:      0.0144,
	VoronoiResidue:   221,
	VoronoiCRTRatio:  1.31,
	FactorialRatio:   0.986,
	PiRatio:          0.944,
	EulerPrime:       2750,
	EulerRatio:       1.28,
	RoundingRatio:    1.05,
	CheckSetUp:       26400,
	CheckWord:        12.6,
	FreshByte:        0.291,
}

var genericCosts = Costs{
	TransformCall:    44.4,
	Karatsuba:        0.254,
	BigFFTWord:       4.4,
	Butterfly:        3.04,
	CoefficientSetUp: 14300,
	CoefficientTerm:  43.5,
	EvaluationSetUp:  27000,
	TreePoint:        8.06,
	DivisionTerm:     26.4,
	HornerTerm:       0.986,
	ShiftRatio:       1.97,
	WeightsRatio:     1.1,
	BasisPrime:       3560,
	BasisValues:      27.8,
	CRTValue:         174,
	LeafResidue:      84,
	CRTRatio:         1.53,
	SumRatio:         1.63,
	LastCRTRatio:     0.918,
	VoronoiPrime:     1560,
	VoronoiTerm:      0.104,
	VoronoiResidue:   800,
	VoronoiCRTRatio:  1.3,
	FactorialRatio:   0.558,
	PiRatio:          0.71,
	EulerPrime:       1770,
	EulerRatio:       0.951,
	RoundingRatio:    1.3,
	CheckSetUp:       163000,
	CheckWord:        10.1,
	FreshByte:        0.4,
}
