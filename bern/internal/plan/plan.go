// Package plan decides how B_n or E_n will be computed, and predicts what
// that will take. It computes nothing, and touches no file.
//
//	sources.go     the list of sources
//	plan.go        from a request to a plan
//	budget.go      the threads, so that the plan fits the memory
//	split.go       the bits that each source gives
//	stored.go      a plan in a checkpoint
//	predict.go     time, memory and disk
//	describe.go    all that in words
//	forecast.go    the like of a plan, for tables, residues and rounded values
//	congruence.go  the plan for G_n or E_n mod p^s, which needs none of the numerator
package plan

import (
	"errors"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

// A Request says what is wanted, and what it may take.
type Request struct {
	source.Term // N is even, and at least 6

	Sources Set // not empty
	Alpha   float64

	Threads int // at most; positive
	Cores   int // of the machine, or zero for those of this one
	BigFFT  bool
	Budget  cost.Bytes // of resident memory

	// With a checkpoint, the work is cut into short units,
	// and for so many shards.
	HasCheckpoint bool
	Shards        int

	// UnitsOnly says that this process is a shard: it will not combine or print.
	UnitsOnly bool
}

// A Plan is how a request will be met. Nothing changes it once it is made.
type Plan struct {
	Request
	D       *big.Int  // the denominator
	Bits    cost.Bits // a bound on the length of the result
	Checked bool      // whether the result gets the final check

	// Parts run one after another, unless the model overlaps them.
	Parts []Part

	// Model has the threads that the run will use, which may be fewer than were allowed.
	Model cost.Model

	// Work is the time of each unit as the maker of a stored plan predicted it, so
	// that all shards agree on it. It is nil unless the plan comes from Follow.
	Work []cost.Seconds

	price cost.Price // of the parts
}

// A Part is what one source does in a plan.
type Part struct {
	Name       string
	Parameters source.Plan
	source.Outline
	overlaps bool // as its kind does
}

func newPart(kind *source.Kind, parameters source.Plan, x source.Term) Part {
	return Part{Name: kind.Name, Parameters: parameters, Outline: parameters.Outline(x), overlaps: kind.Overlaps}
}

// FullCheckFrom is the least n whose result is checked modulo large primes. There
// they cost under 2%.
const FullCheckFrom = 8000

// emptyPlan returns a plan for the numerator that has no parts yet.
func emptyPlan(req Request) Plan {
	denominator := req.Denominator(req.N)
	return Plan{
		Request: req,
		D:       denominator,
		Bits:    cost.Bits(req.NumeratorBits(denominator)),
		Checked: true,
	}
}

// New returns the fastest plan for the numerator that fits the budget. It
// fails with a *MemoryError or with ErrTooLarge.
func New(req Request) (*Plan, error) {
	// A shard makes a plan that could also be combined within its budget, if there
	// is one. Otherwise a larger machine will have to do that.
	if req.UnitsOnly {
		whole := req
		whole.UnitsOnly = false
		p, err := search(whole)
		if err == nil {
			return p.asShard(true), nil
		}
	}
	return search(req)
}

// asShard returns a copy of p for a shard, or for the process that combines.
func (p *Plan) asShard(shard bool) *Plan {
	q := *p
	q.UnitsOnly = shard
	q.Model.Spare = spare(shard)
	q.price = price(&q.Model, q.Term, q.Parts)
	return &q
}

// search is New for the process of the request alone.
func search(req Request) (*Plan, error) {
	p := emptyPlan(req)
	likely := req.Sources.worthTrying(req.N)
	best, err := p.fit(p.newSplitter(likely).choose)

	// A source that was passed over as too slow may be the only one that fits.
	_, tooLittleMemory := errors.AsType[*MemoryError](err)
	if tooLittleMemory && likely != req.Sources {
		return p.fit(p.newSplitter(req.Sources).choose)
	}
	return best, err
}
