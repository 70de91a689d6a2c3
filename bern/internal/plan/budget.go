package plan

import (
	"errors"
	"fmt"

	"github.com/residue/residue/bern/internal/cost"
)

// ErrTooLarge reports an n that the sources allowed cannot reach.
var ErrTooLarge = errors.New("the sources cannot reach this index")

// A MemoryError reports a budget that no plan fits.
type MemoryError struct {
	Least cost.Bytes // that would do
}

func (e *MemoryError) Error() string { return fmt.Sprintf("the plan needs at least %v", e.Least) }

// A chooser returns the fastest parts that fit a model's memory, or else the
// smallest. It may set the model's limits on units.
type chooser func(m *cost.Model) []Part

// fit returns a copy of p with the fastest parts that fit the budget.
func (p *Plan) fit(choose chooser) (*Plan, error) {
	best := p.bestThreads(choose)
	if best == nil {
		best = p.planForBudget(choose, 1, p.process().Resident(0)) // the smallest
		if least := best.Memory(); least > p.Budget {
			return nil, &MemoryError{Least: least}
		}
	}
	if best.price.Time == cost.Forever {
		return nil, ErrTooLarge
	}
	return best, nil
}

// bestThreads returns the fastest plan that it finds within the budget, or nil. Each
// thread takes memory, so where that is tight it tries half as many.
func (p *Plan) bestThreads(choose chooser) *Plan {
	if p.Budget < p.process().Resident(0) {
		return nil
	}

	var best *Plan
	for threads := p.Threads; threads > 0; threads /= 2 {
		candidate := p.planForBudget(choose, threads, p.Budget)
		fits := candidate.Memory() <= p.Budget
		if fits && (best == nil || candidate.Time() < best.Time()) {
			best = candidate
		} else if best != nil {
			break
		}

		roomy := candidate.Memory() <= p.Budget/2
		if roomy {
			break
		}
	}
	return best
}

// planForBudget returns a plan for so many threads that fits a budget, or else comes nearest.
func (p *Plan) planForBudget(choose chooser, threads int, budget cost.Bytes) *Plan {
	live := p.process().Live(budget)
	first := p.planForLive(choose, threads, live)
	if first.Memory() <= budget {
		return first
	}

	// The choice rests on estimates, so its parts may overshoot a little. Aim an eighth lower.
	second := p.planForLive(choose, threads, live/8*7)
	if second.Memory() < first.Memory() {
		return second
	}
	return first
}

// planForLive returns a copy of p with the parts that are chosen for so many threads, if
// so much memory may be live.
func (p *Plan) planForLive(choose chooser, threads int, live cost.Bytes) *Plan {
	q := *p
	q.Model = cost.NewModel(threads, p.BigFFT)
	q.Model.Spare = spare(p.UnitsOnly)
	q.Model.Memory = live
	q.Parts = choose(&q.Model)
	q.price = price(&q.Model, q.Term, q.Parts)
	return &q
}

// spare is cost.Model.Spare: a shard is not charged for combining at all.
func spare(shard bool) cost.Bytes {
	if shard {
		return cost.Unlimited
	}
	return 0
}

func (p *Plan) process() cost.Process {
	return cost.Process{Result: p.Bits, Shard: p.UnitsOnly}
}
