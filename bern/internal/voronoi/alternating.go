package voronoi

import "github.com/residue/residue/internal/kernel"

// The alternating sum walks through each coset of the powers of ±2 by halving x,
// because a [kernel.Halver] takes 64 such terms in one step. A coset is cut into
//
//	runs           of equal length, one for each lane of the kernel,
//	extra steps    that are too few to give each run another, and
//	extra terms    that are too few for a step.
//
// The lanes are filled with the runs of as many cosets as they have room for.

// stepTerms is the number of terms in one step of the kernel.
const stepTerms = 64

// A walk says how each coset is cut.
type walk struct {
	cosets     uint64
	runs       uint64 // in a coset
	steps      uint64 // in a run
	extraSteps uint64
	extraTerms int
}

func (g *group) newWalk() walk {
	length := g.orderOfTwo()
	cosets := (g.Q() - 1) / 2 / length
	allSteps := length / stepTerms
	runs := max(1, min(kernel.HalverLanes/cosets, allSteps))
	return walk{
		cosets:     cosets,
		runs:       runs,
		steps:      allSteps / runs,
		extraSteps: allSteps % runs,
		extraTerms: int(length % stepTerms),
	}
}

// alternatingSum returns the sum of (-1)^x·x^e, for odd e, over one x of each
// pair x, p-x, whose terms are equal. r is 2^-e.
func (g *group) alternatingSum(e, r uint64) uint64 {
	p := g.Q()
	w := g.newWalk()

	half := term{x: (p + 1) / 2, weight: r}
	twoToTheE := g.powerOfTwo(e)
	var halver kernel.Halver
	halver.Reset(g.Modulus, r, twoToTheE)

	// These are the ratios across a step, a run, the extra steps and a coset.
	step := g.power(half, stepTerms)
	run := g.power(step, w.steps)
	byRunX, byRunWeight := g.Factor(run.x), g.Factor(run.weight)
	extraWeight := g.Pow(step.weight, w.extraSteps)
	nextCoset := g.nextCoset(w.cosets, e)

	var ofRuns, ofExtraSteps, ofExtraTerms uint64
	var xs, weights, sums [kernel.HalverLanes]uint64
	lanes := 0 // that are filled
	start := term{x: 1, weight: 1}
	for coset := range w.cosets {
		at := start
		start = g.times(start, nextCoset)

		for range w.runs {
			xs[lanes], weights[lanes] = at.x, at.weight
			lanes++
			at.x = g.MulFactor(byRunX, at.x)
			at.weight = g.MulFactor(byRunWeight, at.weight)
		}
		full := lanes+int(w.runs) > len(xs)
		if full || coset == w.cosets-1 {
			halver.Run(xs[:lanes], sums[:lanes], int(w.steps))
			ofRuns = g.Dot(ofRuns, sums[:lanes], weights[:])
			lanes = 0
		}

		// The extra steps start where the runs end, and leave x at the first extra term.
		x := [1]uint64{at.x}
		var sum [1]uint64
		halver.Run(x[:], sum[:], int(w.extraSteps))
		ofExtraSteps = g.Add(ofExtraSteps, g.Mul(at.weight, sum[0]))

		weight := g.Mul(at.weight, extraWeight)
		rest := halver.Short(x[0], w.extraTerms)
		ofExtraTerms = g.Add(ofExtraTerms, g.Mul(weight, rest))
	}

	// Run has divided each sum by the weight of all its steps but one. Multiply by
	// that of all the steps, and divide by that of one.
	ofSteps := g.Add(g.Mul(ofRuns, run.weight), g.Mul(ofExtraSteps, extraWeight))
	ofSteps = g.Mul(ofSteps, g.Pow(twoToTheE, stepTerms))
	return g.Add(ofSteps, ofExtraTerms)
}
