package zeta

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// Kind is the method of the zeta function.
var Kind = source.Kind{
	Name:        "zeta",
	WorthTrying: func(int) bool { return true },
	Overlaps:    true,
	NewPlanner:  func(x source.Term, _ float64) source.Planner { return planner{x} },
	Blank:       func() source.Plan { return new(Plan) },
}

// A Plan asks for the leading Bits of the numerator. It is stored in checkpoints.
type Plan struct {
	Bits  int64 `json:"bits"`
	Limit int   `json:"limit"` // of the primes in the Euler product
	// Cuts are decreasing numbers, between which the primes form units.
	Cuts []int `json:"cuts"`
}

// maxLimit bounds the primes. A plan that needs more takes forever.
const maxLimit = 1<<31 - 2

// NewPlan returns the plan for so many bits of an L-function at n, with all the primes in one unit.
func NewPlan(n int, bits float64) Plan {
	p := Plan{Bits: int64(math.Ceil(bits))}
	p.Limit = int(min(maxLimit, p.neededLimit(n)))
	return p
}

// neededLimit returns the bound past which primes may be left out. Their error
// needs the margin, but not the guard.
func (p Plan) neededLimit(n int) float64 {
	return eulerLimit(n, float64(p.Bits)+margin+1)
}

// precision adds the margin, and the guard of the package's error bound. Units of
// format 1 have this precision, so a release that needs more cannot use them.
func (p Plan) precision(n int) int {
	guard := bits.Len(uint(n)) + 2*bits.Len(uint(p.Limit)) + 7
	return int(p.Bits) + margin + 1 + guard
}

// Units returns the number of units of work.
func (p Plan) Units() int { return firstEulerUnit + len(p.Cuts) + 1 }

// rangeEnds returns the ends of the ranges of primes, from the top down. Range i
// has the primes p with ends[i+1] < p <= ends[i].
func (p Plan) rangeEnds() []int {
	return slices.Concat([]int{p.Limit}, p.Cuts, []int{0})
}

type planner struct{ term source.Term }

func (pl planner) Estimate(m *cost.Model, bits cost.Bits) cost.Price {
	return NewPlan(pl.term.Argument(), float64(bits)).Predict(m, pl.term).Price()
}

// Plan cuts the Euler product into units, from the top down. A unit ends with the
// band that takes it past half of the model's time for one.
func (pl planner) Plan(m *cost.Model, bits cost.Bits, _ int) source.Plan {
	p := NewPlan(pl.term.Argument(), float64(bits))
	if m.UnitTime == cost.Forever {
		return p
	}

	var cuts []int
	var unit cost.Seconds
	lastCut := math.MaxInt
	for b := range p.bands(m) {
		unit += p.bandTime(m, pl.term.Argument(), b)
		cut := int(b.low)
		if unit > m.UnitTime/2 && b.low > 2 && cut < lastCut {
			cuts = append(cuts, cut)
			lastCut = cut
			unit = 0
		}
	}
	p.Cuts = cuts
	return p
}

// Validate reports a plan that this package could not have made for x.
func (p Plan) Validate(x source.Term, _ int) error {
	const rounding = 1.001 // to an integer, and on another machine
	limitFits := math.Abs(float64(p.Limit)-p.neededLimit(x.Argument())) <= rounding

	ends := p.rangeEnds()
	slices.Reverse(ends)
	if p.Bits < 1 || !limitFits || !slices.IsSorted(ends) {
		return fmt.Errorf("parameters of the zeta method do not fit n = %d", x.N)
	}
	return nil
}

// Outline says what the plan gives.
func (p Plan) Outline(source.Term) source.Outline {
	return source.Outline{Bits: cost.Bits(p.Bits), Units: p.Units()}
}

// Start returns the source that follows the plan.
func (p Plan) Start(job source.Job) source.Source { return New(job, p) }

func (p Plan) String() string {
	return fmt.Sprintf("Euler product over the primes up to %d", p.Limit)
}
