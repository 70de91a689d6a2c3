package plan

import (
	"errors"
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/padic"
)

// ErrModulus reports a modulus p^s that the congruence does not serve.
var ErrModulus = errors.New("p must be odd and below 2^24, and s at most 8000000")

// Congruence returns a plan whose result is congruent to G_n, or to E_n, modulo p^s.
// It puts no bound on n. It fails with a *MemoryError, or with
// ErrModulus, as it also does unless s+1 < n.
func Congruence(req Request, p uint64, s int) (*Plan, error) {
	if p%2 == 0 || p > padic.MaxModulus || s > padic.MaxS || s+1 >= req.N {
		return nil, ErrModulus
	}
	s += s % 2 // the congruence is for even s

	bits := cost.Bits(float64(s) * math.Log2(float64(p)))
	empty := Plan{Request: req, Bits: bits}
	return empty.fit(func(m *cost.Model) []Part {
		parameters := padic.PlanCongruence(m, req.Term, int(p), s)
		return []Part{newPart(&padic.Kind, parameters, req.Term)}
	})
}
