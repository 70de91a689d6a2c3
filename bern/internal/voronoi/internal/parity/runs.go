package parity

// RunLanes is the number of runs that a RunLoop takes together.
const RunLanes = 8

// Runs are the work of a RunLoop. Run k has so many Terms, from x = Starts[k] in
// [1, q), and their sum is multiplied by Weights[k] < q. An idle run is all zeros.
type Runs struct {
	Starts, Weights, Terms [RunLanes]uint64

	sums limbSums

	// Partners are for carries only. Each is in [1, q), and is not q - x.
	Partners [RunLanes]uint64
	totals   [RunLanes]uint64 // x + y mod q
}

// extremes returns the least and the most terms of the runs. The least leaves out those
// of weight 0 after the first, which may go past their ends.
func (runs *Runs) extremes() (shortest, longest uint64) {
	shortest, longest = runs.Terms[0], runs.Terms[0]
	for k, terms := range runs.Terms {
		longest = max(longest, terms)
		if runs.Weights[k] != 0 {
			shortest = min(shortest, terms)
		}
	}
	return shortest, longest
}

// A Counted says which terms of a run are summed.
type Counted int

const (
	Odds Counted = iota
	Carries

	// CentredOdds are the x for which the lesser of x and q-x is odd. That is so if x and
	// 2x mod q differ in parity, so these are the Gray code of the parities.
	CentredOdds
)
