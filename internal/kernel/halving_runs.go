package kernel

import "github.com/residue/residue/internal/scratch"

const (
	// HalverRuns is the number of runs that a RunHalver takes together.
	HalverRuns = 8
	// HalverVectorLimit bounds the moduli of a RunHalver.
	HalverVectorLimit = 1 << 28
	// FourPlanesLimit bounds the moduli whose residues fit four planes of six bits. Larger
	// ones take more time.
	FourPlanesLimit = 1 << (4 * planeBits)

	planeBits = 6
)

// A RunHalver sums r^i over the i for which x/2^i mod q is odd, from several x at once. It
// looks up the parities in tables of bytes, by the best way that the processor has.
//
// It may count carries in place of odd terms. Each x then has a partner y, and i
// counts if (x/2^i mod q) + (y/2^i mod q) > q.
type RunHalver struct {
	bytes   byteHalver
	nibbles nibbleHalver
}

// Runs are the work of a RunHalver. Run k has so many Terms, from x = Starts[k] in
// [1, q), and their sum is multiplied by Weights[k] < q. An idle run is all zeros.
type Runs struct {
	Starts, Weights, Terms [HalverRuns]uint64

	sums limbSums

	// Partners are for carries only. Each is in [1, q), and is not q - x.
	Partners [HalverRuns]uint64
	totals   [HalverRuns]uint64 // x + y mod q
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

// HalvesRuns reports whether a RunHalver can work modulo the odd number m.
func (m *Modulus) HalvesRuns() bool {
	return (m.isa == IFMA || m.isa == AVX2) && m.q < HalverVectorLimit
}

// Reset prepares h for the ratio r, and for about so many terms in all. They come in runs
// of at most runTerms, which is positive. HalvesRuns must hold for m. Release must follow.
func (h *RunHalver) Reset(m *Modulus, r, terms, runTerms uint64) {
	if m.HalvesBytes() {
		h.bytes.reset(m, r, terms)
	} else {
		h.nibbles.reset(m, r, terms, runTerms)
	}
}

// Release gives up the memory of h.
func (h *RunHalver) Release() {
	scratch.Put(h.bytes.buffer, h.nibbles.buffer)
	h.bytes.buffer, h.nibbles.buffer = nil, nil
}

// A Counted says which terms of a run are summed.
type Counted int

const (
	Odds Counted = iota
	Carries
)

// Sum returns the sum of the runs, and destroys them.
func (h *RunHalver) Sum(runs *Runs, counted Counted) uint64 {
	if h.bytes.buffer != nil {
		return h.bytes.sum(runs, counted)
	}
	return h.nibbles.sum(runs, counted)
}
