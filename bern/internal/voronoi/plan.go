package voronoi

import (
	"errors"
	"fmt"
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// MixFrom is the least n for which the default method looks beyond the zeta function.
var MixFrom = 5000

// Kind is the multimodular method.
var Kind = source.Kind{
	Name:        "multimodular",
	WorthTrying: func(n int) bool { return n >= MixFrom },
	NewPlanner:  func(x source.Term, _ float64) source.Planner { return planner{x} },
	Blank:       func() source.Plan { return new(Plan) },
}

// A Plan asks for the first primes above Above that do not hide the number, up to a
// product of at least 2^Bits. It is stored in checkpoints.
type Plan struct {
	Above int   `json:"above"`
	Bits  int64 `json:"bits"`
	Units int   `json:"units"`
}

// The range of Above. The primes 2 and 3 divide the denominator of every B_n.
const (
	leastAbove = 3
	mostAbove  = 1 << 24
)

type planner struct{ term source.Term }

func (pl planner) Estimate(m *cost.Model, bits cost.Bits) cost.Price {
	return Plan{Bits: int64(bits)}.Predict(m, pl.term).Price()
}

func (pl planner) Plan(m *cost.Model, bits cost.Bits, above int) source.Plan {
	p := Plan{
		Above: max(leastAbove, above),
		Bits:  int64(math.Ceil(float64(bits))),
	}
	p.Units = int(p.sumsTime(m, pl.term).Over(m.UnitTime)) + 1
	return p
}

// Validate reports a plan that this package could not have made.
func (p Plan) Validate(_ source.Term, above int) error {
	if p.Above < max(leastAbove, above) || p.Above > mostAbove || p.Bits < 1 || p.Units < 1 {
		return errors.New("parameters of the multimodular method are out of range")
	}
	return nil
}

// Outline says what the plan gives. Its largest prime is not known until they are
// listed, so no source that takes primes can come after it.
func (p Plan) Outline(source.Term) source.Outline {
	return source.Outline{Bits: cost.Bits(p.Bits), Units: p.Units, Above: math.MaxInt}
}

// Start returns the source that follows the plan.
func (p Plan) Start(job source.Job) source.Source { return New(job, p) }

func (p Plan) String() string {
	return fmt.Sprintf("primes p from %d to about %.0f", p.Above+1, p.largest())
}
