package voronoi

import (
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
	"github.com/residue/residue/internal/isa"
)

// voronoiCopies is the memory of one CRT beside its tree and its longest product, in copies of its modulus.
const voronoiCopies = 12

// treeWidening is the width of the CRT, over that of the products at its root. It comes
// after the sums, when little is left to overlap with.
const treeWidening = 3.5

// leafBits is about the length of a leaf of the tree of the primes.
const leafBits = 1008

// The steps that are predicted and timed.
const (
	stepSums cost.Step = "Voronoi sums mod p"
	stepCRT  cost.Step = "CRT over the p"
)

// The counts come from the prime number theorem. The primes up to x number about
// x/(ln x - 1). Their sum is about x²/(2·ln x - 1), and their product about e^x.

// largest returns about the largest prime. It is at least 8, where those formulas hold.
func (p Plan) largest() float64 {
	return float64(p.Above) + float64(p.Bits)*math.Ln2 + 8
}

// primeCount returns about the number of primes. The few below Above are counted too.
func (p Plan) primeCount() float64 {
	x := p.largest()
	return x / (math.Log(x) - 1)
}

// Predict returns the cost of the plan.
func (p Plan) Predict(m *cost.Model, term source.Term) cost.Prediction {
	return cost.Prediction{
		Steps: cost.Profile{
			{Step: stepSums, Time: m.WithOverlap(p.sumsTime(m, term), p.primeCount()/taskPrimes)},
			{Step: stepCRT, Time: m.WithIdle(p.crtTime(m), treeWidening*cost.ProductWidth(p.roundBits()))},
		},
		Memory: m.Peak(p.sumsMemory(), p.crtMemory()),
	}
}

// termRatios are times of a term over that of one in a tiling, from BenchmarkLoops in package parity.
// Those of NEON are llvm-mca's, for a Neoverse V2.
var termRatios = map[isa.Set]struct {
	large   float64 // for a prime past parity.FourPlanesLimit
	untiled float64
	triple  float64
	centred float64 // for an even exponent, whatever the loop
	paired  float64 // besides that
}{
	isa.IFMA:    {large: 1.22, untiled: 2.1, triple: 1, centred: 1.18, paired: 1.22},
	isa.AVX2:    {large: 1.02, untiled: 1.36, triple: 0.77, centred: 1.12, paired: 1.12},
	isa.NEON:    {large: 1.05, untiled: 1.76, triple: 0.8, centred: 1.1, paired: 1.18},
	isa.Generic: {large: 1, untiled: 1, triple: 1, centred: 1.1, paired: 1},
}[isa.Best]

// meanTermRatio returns the mean of those over the primes, but for their size. The sums have the exponent e.
func meanTermRatio(e int) float64 {
	mix := func(tiled, ifTiled, ifNot float64) float64 { return tiled*ifTiled + (1-tiled)*ifNot }
	tiled := tiledFraction(e)
	if e%2 == 0 {
		const paired = 4.0 / 11 // of the primes with a tiling
		return termRatios.centred * mix(tiled, mix(paired, termRatios.paired, 1), termRatios.untiled)
	}
	if e%3 != 0 {
		return mix(tiled, 1, termRatios.untiled)
	}

	// Half of the primes are 1 mod 3, and have triples. They are a fifth of those with a tiling.
	plain := mix(2*tiled*4/5, 1, termRatios.untiled)
	withTriples := mix(2*tiled/5, min(1, termRatios.triple), termRatios.triple)
	return (plain + withTriples) / 2
}

// tiledFraction returns that of the primes p whose cosets have a tiling. An odd prime l divides
// their length for l/(l²-1) of them, and 4 does for 1/12 (Hasse). Only small l matter.
func tiledFraction(e int) float64 {
	fraction := 1.0
	if e%2 == 0 {
		fraction = 11.0 / 12
	}
	for _, l := range [...]int{3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37} {
		if e%l == 0 {
			fraction *= 1 - float64(l)/float64(l*l-1)
		}
	}
	return fraction
}

// SumTime predicts TermMod, for one prime.
func SumTime(m *cost.Model, x source.Term, p uint64) cost.Seconds {
	const floorTerm = 3 // nanoseconds
	term := m.VoronoiTerm
	switch {
	case x.IsHiddenModulo(p):
		term = floorTerm
	case p >= parity.VectorLimit:
		term = cost.KernelCosts[isa.Generic].VoronoiTerm
	}
	return cost.Of(1, m.VoronoiPrime) + cost.Of(float64(p/2), term)
}

// sumsTime counts p/2 terms for each prime p.
func (p Plan) sumsTime(m *cost.Model, term source.Term) cost.Seconds {
	x := p.largest()
	shortTerms := termsUpTo(min(x, parity.FourPlanesLimit))
	vectorTerms := termsUpTo(min(x, parity.VectorLimit))
	plainTerms := termsUpTo(x) - vectorTerms

	bySize := shortTerms + (vectorTerms-shortTerms)*termRatios.large

	time := cost.Of(p.primeCount(), m.VoronoiPrime) + cost.Of(bySize*meanTermRatio(term.N-term.Lead), m.VoronoiTerm)
	if plainTerms > 0 {
		time += cost.Of(plainTerms, cost.KernelCosts[isa.Generic].VoronoiTerm)
	}
	return time
}

func termsUpTo(x float64) float64 {
	sumOfPrimes := x * x / (2*math.Log(x) - 1)
	return sumOfPrimes / 2
}

// roundBits returns the length of the product of the primes in one round of the CRT.
func (p Plan) roundBits() cost.Bits { return cost.Bits(p.Bits).Times(1 / float64(p.rounds())) }

// crtTime counts the leaves, the levels and the roots of the trees of combine.go.
func (p Plan) crtTime(m *cost.Model) cost.Seconds {
	const (
		// A node takes six transforms for its product and its cofactors, eight for two
		// fractions on the way down, and five on the way up.
		nodeTransforms = 6 + 8 + 5
		// The root takes a reciprocal, two reductions and five products, of twice its length.
		rootTransforms = 3*10 + 5*3
	)
	root := p.roundBits()
	round := m.Transform(2 * root).Times(rootTransforms)
	for nodes := 1.0; root.Times(1/nodes) > leafBits; nodes *= 2 {
		round += m.Transform(root.Times(1 / nodes)).Times(nodes * nodeTransforms)
	}
	return cost.Of(p.primeCount(), m.VoronoiResidue) + round.Times(float64(p.rounds())*m.VoronoiCRTRatio)
}

// sumsMemory is the list of primes, which has room to grow, the residues of a
// unit, and a copy of those.
func (p Plan) sumsMemory() cost.Bytes {
	const wordsPerPrime = 2 + 1 + 1
	return cost.Word.Times(wordsPerPrime * p.primeCount())
}

// crtMemory is the primes and their residues, a tree with a copy of its bits at each
// level, and the numbers that go through it. The products that end a round may be longer,
// but they take less than printing does, for which cost.Process allows.
func (p Plan) crtMemory() cost.Bytes {
	const wordsPerPrime = 1.25 + 1
	root := p.roundBits()
	levels := math.Log2(root.Over(leafBits) + 1)
	tree := root.Bytes().Times(levels + voronoiCopies)
	longest := max(cost.ProductMemory(2*root), cost.SharedMemory(root.Times(1.5)))
	return cost.Word.Times(wordsPerPrime*p.primeCount()) + tree + longest
}

// Breakdown returns the units. They are cut to take equal times, so the first u
// of them have the fraction sqrt(u/Units) of the primes. Each prime gives a word.
func (p Plan) Breakdown(m *cost.Model, term source.Term) source.Breakdown {
	units := float64(p.Units)
	each := cost.Profile{{Step: stepSums, Time: p.sumsTime(m, term).Times(1 / units)}}

	var b source.Breakdown
	for u := range p.Units {
		fraction := math.Sqrt(float64(u+1)/units) - math.Sqrt(float64(u)/units)
		b.Units = append(b.Units, each)
		b.Files = append(b.Files, source.File{Integers: 1, Bits: cost.Bits(64 * fraction * p.primeCount())})
	}
	return b
}
