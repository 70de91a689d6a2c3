package cost

import (
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/isa"
)

// This file has the fitted times of the cost model. The counts are beside the algorithms, in
// the file cost.go of each source. To fit the times again for the kernel in use, run
//
//	go run ./bern/internal/calibrate
//
// on an idle machine, and put what it prints in place of that kernel's entry.

// Costs are the fitted constants of one kernel. Each is the time of something
// that the model counts. One whose name ends in Ratio is the measured time of
// a step over the time of the products counted in it, so 1 is a perfect count.
// A constant that a kernel has no use for is zero.
type Costs struct {
	// Integer products.
	Products      intmul.Costs
	TransformCall intmul.Nanoseconds // more for each of their three transforms

	// The subquadratic source, modulo one prime q.
	Butterfly        intmul.Nanoseconds // of any transform
	CoefficientSetUp intmul.Nanoseconds // for building H at all
	CoefficientTerm  intmul.Nanoseconds // for each of its terms, outside the transforms
	EvaluationSetUp  intmul.Nanoseconds // for evaluating H at all
	TreePoint        intmul.Nanoseconds // for each point and level of a tree, outside the transforms
	DivisionTerm     intmul.Nanoseconds // for each value of H divided by that of a tree's root, likewise
	HornerTerm       intmul.Nanoseconds // for each term and point of Horner's rule
	ShiftRatio       float64

	// The subquadratic source, on integers.
	WeightsRatio float64
	BasisPrime   intmul.Nanoseconds // for each prime of a new CRT basis
	BasisValues  float64            // the measured time of its tree, over that counted for one value
	CRTValue     intmul.Nanoseconds // for each value reconstructed
	LeafResidue  intmul.Nanoseconds // for each of its residues, at the leaves
	CRTRatio     float64
	SumRatio     float64
	LastCRTRatio float64

	// The multimodular source.
	VoronoiPrime    intmul.Nanoseconds // for setting up a sum
	VoronoiTerm     intmul.Nanoseconds // for each of its terms
	VoronoiResidue  intmul.Nanoseconds // for each prime in the CRT, at the leaves
	VoronoiCRTRatio float64

	// The zeta source.
	FactorialRatio float64
	PiRatio        float64
	EulerPrime     intmul.Nanoseconds // for each prime, outside the products
	EulerRatio     float64
	RoundingRatio  float64

	// The rest.
	CheckSetUp intmul.Nanoseconds // for B_n modulo the primes of the final check
	CheckWord  intmul.Nanoseconds // for each word of the numerator checked
	FreshByte  intmul.Nanoseconds // for the first touch of a byte of memory
}

// KernelCosts has the costs of each kernel. They were fitted on AMD
// EPYC: Zen 5 for avx512ifma, and Zen 3 for the others. The times of one machine differ
// by 30% or more between a quiet host and a busy one. The fit of avx2 has both, and each
// cost of avx512ifma is the geometric mean of a fit on each.
var KernelCosts = map[isa.Set]*Costs{
	isa.IFMA:    avx512ifmaCosts.on(isa.IFMA),
	isa.AVX2:    avx2Costs.on(isa.AVX2),
	isa.NEON:    estimateNEON().on(isa.NEON),
	isa.Generic: genericCosts.on(isa.Generic),
}

// on returns c with the products of a kernel.
func (c Costs) on(kernel isa.Set) *Costs {
	c.Products = intmul.KernelCosts[kernel]
	return &c
}

// estimateNEON stands in for a calibration, as in package intmul. The Voronoi sums are on half
// words, and llvm-mca gives them as many cycles on NEON as on AVX2.
func estimateNEON() Costs {
	neon := avx2Costs
	neon.Butterfly *= intmul.NEONSlowdown
	neon.HornerTerm *= intmul.NEONSlowdown
	return neon
}

var avx512ifmaCosts = Costs{
	TransformCall:    22.9,
	Butterfly:        0.183,
	CoefficientSetUp: 17000,
	CoefficientTerm:  10.4,
	EvaluationSetUp:  7560,
	TreePoint:        0.86,
	DivisionTerm:     2.2,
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
	VoronoiPrime:     800,
	VoronoiTerm:      0.0025,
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
	Butterfly:        0.315,
	CoefficientSetUp: 24000,
	CoefficientTerm:  30.2,
	EvaluationSetUp:  16300,
	TreePoint:        8.65,
	DivisionTerm:     5.9,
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
	VoronoiPrime:     1550,
	VoronoiTerm:      0.0124,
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
	Butterfly:        3.63,
	CoefficientSetUp: 22900,
	CoefficientTerm:  83.5,
	EvaluationSetUp:  44000,
	TreePoint:        8.9,
	DivisionTerm:     12.6,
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
