package voronoi

import (
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
)

// A [parity.RunLoop] walks through the cosets as a PlainLoop does (see alternating.go),
// but it adds only the terms of odd x, and its runs may have any length. Then
//
//	the alternating sum = the sum of all the terms - 2·the sum of the odd ones,
//
// and all the terms of a coset are a geometric series.

// A fraction is a residue whose division is put off.
type fraction struct{ numerator, denominator uint64 }

// runsInCoset returns into how many runs each coset is cut.
func runsInCoset(cosets, length uint64) uint64 {
	// More runs leave fewer lanes idle, but each set of lanes has a fixed cost. Times are in terms.
	const setUp = 12 * parity.GroupTerms
	time := func(runs uint64) uint64 {
		sets := (cosets*runs + parity.RunLanes - 1) / parity.RunLanes
		return sets * (setUp + length/runs)
	}

	best := max(1, parity.RunLanes/cosets)
	for runs := uint64(2); runs <= parity.RunLanes; runs *= 2 {
		if time(runs) < time(best) {
			best = runs
		}
	}
	return best
}

// alternatingSumByBytes is alternatingSum, given the length of a coset.
func (g *group) alternatingSumByBytes(e, r, length uint64) fraction {
	return g.signedSum(e, r, length, g.Q()/2, signRule{counted: negativeTerms(e)})
}

// A signRule says which terms are negative: those of negativeTerms, or those where x and
// its partner ratio·x mod p carry.
type signRule struct {
	counted parity.Counted
	ratio   uint64
}

// signedSum returns the sum of ±x^e over so many terms, in cosets of the given length.
func (g *group) signedSum(e, r, length, terms uint64, rule signRule) fraction {
	cosets := terms / length
	runs := runsInCoset(cosets, length)
	runTerms := (length + runs - 1) / runs

	var loop parity.RunLoop
	loop.Reset(&g.Modulus, r, terms, runTerms)

	run := g.halves(runTerms, e)
	byRunX, byRunWeight, byPartner := g.Ratio(run.x), g.Ratio(run.weight), g.Ratio(rule.ratio)
	nextCoset := g.nextCoset(cosets, e)

	var negative, ofStarts uint64
	var end uint64 // 2^-length
	var lanes parity.Runs
	filled := 0
	start := term{x: 1, weight: 1}
	for coset := range cosets {
		at := start
		left := length
		for range runs {
			if filled == parity.RunLanes {
				negative = g.Add(negative, loop.Sum(&lanes, rule.counted))
				lanes = parity.Runs{}
				filled = 0
			}
			lanes.Starts[filled], lanes.Weights[filled] = at.x, at.weight
			lanes.Partners[filled] = g.Times(at.x, byPartner)
			lanes.Terms[filled] = min(left, runTerms)
			left -= lanes.Terms[filled]
			filled++

			at.x = g.Times(at.x, byRunX)
			at.weight = g.Times(at.weight, byRunWeight)
		}

		if coset == 0 {
			overshoot := runs*runTerms - length
			end = g.Reduce(at.x << overshoot)
		}
		ofStarts = g.Add(ofStarts, start.weight)
		start = g.times(start, nextCoset)
	}
	negative = g.Add(negative, loop.Sum(&lanes, rule.counted))
	loop.Release()

	// The end is ±1, or a sixth root of unity and then 3 divides e. So r^length is its cube,
	// if e is odd.
	endsAtOne := e%2 == 0 || g.Mul(end, g.Mul(end, end)) == 1
	return g.evenLessOdd(ofStarts, g.geometricSeries(r, length, endsAtOne), negative)
}

// evenLessOdd returns the alternating sum. It is given the sum of the weights at which
// the cosets start, that of a whole coset from the weight 1, and that of the odd terms.
func (g *group) evenLessOdd(ofStarts uint64, ofCoset fraction, odd uint64) fraction {
	all := g.Mul(ofStarts, ofCoset.numerator)
	twiceOdd := g.Mul(g.Add(odd, odd), ofCoset.denominator)
	return fraction{g.Sub(all, twiceOdd), ofCoset.denominator}
}

// geometricSeries returns the sum of r^i for i < length, given whether r^length is 1 or -1.
func (g *group) geometricSeries(r, length uint64, endsAtOne bool) fraction {
	switch {
	case r == 1:
		return fraction{length, 1}
	case endsAtOne:
		return fraction{0, 1}
	}
	return fraction{2, g.Sub(1, r)}
}
