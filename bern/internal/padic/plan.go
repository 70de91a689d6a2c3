package padic

import (
	"fmt"
	"math"
	"slices"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/primes"
)

// SubquadraticFrom is the least n for which the default method tries the paper's algorithm.
var SubquadraticFrom = 300_000

// Kind is the subquadratic method.
var Kind = source.Kind{
	Name:        "subquadratic",
	WorthTrying: func(n int) bool { return n >= SubquadraticFrom },
	NewPlanner:  func(x source.Term, alpha float64) source.Planner { return newPlanner(x, alpha) },
	Blank:       func() source.Plan { return new(Plan) },
}

// MaxModulus bounds p. MaxS bounds s, so that there are enough primes q for any n < 2^63.
const (
	MaxModulus = 1 << 24
	MaxS       = 8_000_000
)

// A Plan has the parameters of the algorithm. It is stored in checkpoints.
type Plan struct {
	S       int     `json:"s"`
	Batches [][]int `json:"batches"` // the moduli p, in increasing order
	Primes  int     `json:"primes"`  // how many q
	Order   int     `json:"order"`   // each q is 1 mod 2^Order
	Chunks  int     `json:"chunks"`
	Shift   bool    `json:"shift"` // Remark 4
}

// Start returns the source that follows the plan.
func (p Plan) Start(job source.Job) source.Source { return New(job, p) }

// Outline says what the plan gives.
func (p Plan) Outline(x source.Term) source.Outline {
	outline := source.Outline{Bits: p.bits(x), Units: p.Units()}
	for _, modulus := range p.allModuli() {
		outline.Above = max(outline.Above, primes.LeastFactor(modulus))
	}
	return outline
}

// Units returns the number of units of work.
func (p Plan) Units() int { return len(p.Batches) * p.Chunks }

// bits returns a lower bound on log2 of the modulus that Refine gives.
func (p Plan) bits(x source.Term) cost.Bits {
	moduli := p.allModuli()
	shared := cost.Bits(sharedFactor(x, moduli).BitLen())
	return productLength(moduli).Times(float64(p.S)) - shared
}

func (p Plan) allModuli() []int { return slices.Concat(p.Batches...) }

// largest returns the largest modulus.
func (p Plan) largest() int { return slices.Max(p.Batches[len(p.Batches)-1]) }

// points returns the number of pairs (p, j).
func (p Plan) points() int {
	points := 0
	for _, moduli := range p.Batches {
		points += countPoints(moduli)
	}
	return points
}

func countPoints(moduli []int) int {
	points := 0
	for _, p := range moduli {
		points += p / 2
	}
	return points
}

// productLength returns a lower bound on log2 of the product of the moduli.
func productLength(moduli []int) cost.Bits {
	const roundDown = 1 - 0x1p-32
	sum := 0.0
	for _, p := range moduli {
		sum += math.Log2(float64(p))
	}
	return cost.Bits(sum * roundDown)
}

// Validate reports a plan that this package could not have made for x.
func (p Plan) Validate(x source.Term, _ int) error {
	if !p.validExponent(x.N) || !p.validPrimes() || !p.validModuli() {
		return fmt.Errorf("parameters of the subquadratic method do not fit n = %d", x.N)
	}
	return nil
}

func (p Plan) validExponent(n int) bool {
	return p.S%2 == 0 && 2 <= p.S && p.S < n && p.S <= MaxS
}

func (p Plan) validPrimes() bool {
	validOrder := leastOrder(p.S) <= p.Order && p.Order <= mostOrder
	return validOrder && 1 <= p.Chunks && p.Chunks <= p.Primes && p.Primes <= 2*p.S+2
}

// validModuli reports whether the moduli are powers of distinct odd primes, in
// increasing order, and no batch is empty.
func (p Plan) validModuli() bool {
	isEmpty := func(batch []int) bool { return len(batch) == 0 }
	moduli := p.allModuli()
	if len(moduli) == 0 || slices.ContainsFunc(p.Batches, isEmpty) || !slices.IsSorted(moduli) {
		return false
	}

	used := map[int]bool{}
	for _, modulus := range moduli {
		if modulus < 3 || modulus > MaxModulus || modulus%2 == 0 {
			return false
		}
		l := primes.LeastFactor(modulus)
		rest := modulus
		for rest%l == 0 {
			rest /= l
		}
		if rest != 1 || used[l] {
			return false
		}
		used[l] = true
	}
	return true
}

func (p Plan) String() string {
	text := fmt.Sprintf("s = %d, %d moduli p <= %d, %d points, %d primes q; batches: %d, chunks: %d",
		p.S, len(p.allModuli()), p.largest(), p.points(), p.Primes, len(p.Batches), p.Chunks)
	if p.Shift {
		text += ", shifted samples"
	}
	return text
}
