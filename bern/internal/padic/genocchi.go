package padic

import (
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// PlanGenocchi returns the plan for the congruence by itself. Its source refines
// G_n, and not the numerator of B_n, to its class modulo p^s.
//
// It needs an odd p <= MaxModulus, prime or not, and an even s <= MaxS that is
// below n. There is no other bound on n.
func PlanGenocchi(m *cost.Model, n, p, s int) source.Plan {
	sh := newShape(n, s, newModuliSet([]int{p}))
	sh.shift = p > 2*s
	return genocchiPlan{bestChunks(m, sh).plan(false)}
}

type genocchiPlan struct{ Plan }

// Predict leaves out the last CRT, which only the numerator needs.
func (p genocchiPlan) Predict(m *cost.Model, n int) cost.Prediction {
	sh := p.shape(n)
	return cost.Prediction{Steps: sh.times(m).ofUnits(), Memory: sh.memory(m)}
}

func (p genocchiPlan) Start(job source.Job) source.Source {
	return genocchiSource{New(job, p.Plan)}
}

type genocchiSource struct{ *Source }

// Refine returns G_n mod p^s. This source stands alone, so nothing is known yet.
func (src genocchiSource) Refine(_ source.Class, result source.Results) (source.Class, error) {
	residues, err := src.Residues(result)
	if err != nil {
		return source.Class{}, err
	}
	p := big.NewInt(int64(src.largest()))
	return source.Class{Value: residues[0], Modulus: source.Power(nil, p, src.S, src.Mul.Mul)}, nil
}
