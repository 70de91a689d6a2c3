package padic

import (
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// PlanCongruence returns the plan for the congruence by itself. Its source refines
// G_n in place of the numerator of B_n, or else E_n, to its class modulo p^s.
//
// It needs an odd p <= MaxModulus, prime or not, and an even s <= MaxS that is
// below n. There is no other bound on n.
func PlanCongruence(m *cost.Model, x source.Term, p, s int) source.Plan {
	sh := newShape(x, s, newModuliSet([]int{p}))
	sh.shift = p > 2*s
	return alonePlan{bestChunks(m, sh).plan(false)}
}

type alonePlan struct{ Plan }

// Predict leaves out the last CRT, which only the numerator needs.
func (p alonePlan) Predict(m *cost.Model, x source.Term) cost.Prediction {
	sh := p.shape(x)
	return cost.Prediction{Steps: sh.times(m).ofUnits(), Memory: sh.memory(m)}
}

func (p alonePlan) Start(job source.Job) source.Source {
	return aloneSource{New(job, p.Plan)}
}

type aloneSource struct{ *Source }

// Refine returns G_n mod p^s. This source stands alone, so nothing is known yet.
func (src aloneSource) Refine(_ source.Class, result source.Results) (source.Class, error) {
	residues, err := src.Residues(result)
	if err != nil {
		return source.Class{}, err
	}
	p := big.NewInt(int64(src.largest()))
	return source.Class{Value: residues[0], Modulus: source.Power(nil, p, src.S, src.Mul.Mul)}, nil
}
