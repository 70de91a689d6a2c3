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
// by 30% or more between a quiet host and a busy one. The times of avx512ifma
// are 0.87 of a fit on a busy one, to lie between the two.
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
	TransformCall:    53.9,
	Butterfly:        0.209,
	CoefficientSetUp: 12400,
	CoefficientTerm:  8.47,
	EvaluationSetUp:  7900,
	TreePoint:        2.95,
	DivisionTerm:     2.03,
	HornerTerm:       0.0658,
	ShiftRatio:       3.54,
	WeightsRatio:     1.93,
	BasisPrime:       2560,
	BasisValues:      158,
	CRTValue:         42,
	LeafResidue:      16.2,
	CRTRatio:         2.54,
	SumRatio:         2.14,
	LastCRTRatio:     1.78,
	VoronoiPrime:     922,
	VoronoiTerm:      0.00227,
	VoronoiResidue:   68.1,
	VoronoiCRTRatio:  2.06,
	FactorialRatio:   1.81,
	PiRatio:          1.17,
	EulerPrime:       2200,
	EulerRatio:       1.41,
	RoundingRatio:    1.32,
	CheckSetUp:       8350,
	CheckWord:        14.4,
	FreshByte:        0.435,
}

var avx2Costs = Costs{
	TransformCall:    76.3,
	Butterfly:        0.173,
	CoefficientSetUp: 19700,
	CoefficientTerm:  29.5,
	EvaluationSetUp:  14100,
	TreePoint:        11.9,
	DivisionTerm:     5.08,
	HornerTerm:       0.208,
	ShiftRatio:       9.93,
	WeightsRatio:     1.33,
	BasisPrime:       3980,
	BasisValues:      50.9,
	CRTValue:         41,
	LeafResidue:      40.7,
	CRTRatio:         2.04,
	SumRatio:         1.39,
	LastCRTRatio:     1.09,
	VoronoiPrime:     1410,
	VoronoiTerm:      0.0118,
	VoronoiResidue:   104,
	VoronoiCRTRatio:  1.25,
	FactorialRatio:   1.45,
	PiRatio:          0.917,
	EulerPrime:       1860,
	EulerRatio:       1.1,
	RoundingRatio:    1.07,
	CheckSetUp:       17000,
	CheckWord:        20.3,
	FreshByte:        0.79,
}

var genericCosts = Costs{
	TransformCall:    94.9,
	Butterfly:        2.78,
	CoefficientSetUp: 17300,
	CoefficientTerm:  69.7,
	EvaluationSetUp:  32600,
	TreePoint:        17.9,
	DivisionTerm:     17.4,
	HornerTerm:       1.06,
	ShiftRatio:       2.74,
	WeightsRatio:     1.32,
	BasisPrime:       3670,
	BasisValues:      126,
	CRTValue:         102,
	LeafResidue:      108,
	CRTRatio:         1.07,
	SumRatio:         1.67,
	LastCRTRatio:     0.925,
	VoronoiPrime:     1440,
	VoronoiTerm:      0.183,
	VoronoiResidue:   165,
	VoronoiCRTRatio:  0.984,
	FactorialRatio:   1.03,
	PiRatio:          0.728,
	EulerPrime:       1460,
	EulerRatio:       1.19,
	RoundingRatio:    0.874,
	CheckSetUp:       192000,
	CheckWord:        28,
	FreshByte:        0.682,
}
