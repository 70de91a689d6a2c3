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
		best = p.planForBudget(choose, p.model(1), p.process().Resident(0)) // the smallest
		if least := best.Memory(); least > p.Budget {
			return nil, &MemoryError{Least: least}
		}
	}
	if best.price.Time == cost.Forever {
		return nil, ErrTooLarge
	}
	return best, nil
}

// bestThreads returns the fastest plan that it finds within the budget, or nil. It tries
// models that take less and less memory, until one has plenty.
func (p *Plan) bestThreads(choose chooser) *Plan {
	if p.Budget < p.process().Resident(0) {
		return nil
	}

	var best *Plan
	for m := range p.models {
		candidate := p.planForBudget(choose, m, p.Budget)
		fits := candidate.Memory() <= p.Budget
		if fits && (best == nil || candidate.Time() < best.Time()) {
			best = candidate
		}
		if roomy := candidate.Memory() <= p.Budget/2; roomy {
			break
		}

		// Fewer threads cannot make up for so much time.
		const mostWaste = 8 // the work of a tight plan, over that of one with plenty
		if best != nil && best.Model.Threads >= mostWaste*m.Threads {
			break
		}
	}
	return best
}

// From manyThreads on, the sources may overlap and the lanes may be few. Below overlapFrom the first
// saves little. With a checkpoint, units are stored one after another.
const manyThreads, overlapFrom = 4, 20_000

// models yields those for all the threads, for half as many, and so on.
func (p *Plan) models(yield func(cost.Model) bool) {
	for threads := p.Threads; threads > 0; threads /= 2 {
		plain := p.model(threads)
		overlapping, narrow := plain, plain
		overlapping.Overlaps, narrow.FewLanes = true, true

		hasChoice := threads >= manyThreads && p.Sources.mayOverlap()
		if hasChoice && p.N >= overlapFrom && !p.HasCheckpoint && !yield(overlapping) {
			return
		}
		if !yield(plain) || hasChoice && !yield(narrow) {
			return
		}
	}
}

// model returns that of the request for so many threads, with no limit on memory.
func (p *Plan) model(threads int) cost.Model {
	m := cost.NewModel(threads, p.BigFFT)
	m.Spare = spare(p.UnitsOnly)
	if p.Cores > 0 {
		m.Cores = min(threads, p.Cores)
	}
	return m
}

// planForBudget returns a plan on a model that fits a budget, or else comes nearest.
func (p *Plan) planForBudget(choose chooser, m cost.Model, budget cost.Bytes) *Plan {
	q := *p
	q.Model = m
	live := q.process().Live(budget)
	first := q.planForLive(choose, live)
	if first.Memory() <= budget {
		return first
	}

	// The choice rests on estimates, so its parts may overshoot a little. Aim an eighth lower.
	second := q.planForLive(choose, live/8*7)
	if second.Memory() < first.Memory() {
		return second
	}
	return first
}

// planForLive returns a copy of p with the parts that are chosen if so much memory may be live.
func (p *Plan) planForLive(choose chooser, live cost.Bytes) *Plan {
	q := *p
	q.Model.Memory = live
	q.Parts = choose(&q.Model)
	if !q.Parts[len(q.Parts)-1].overlaps { // the source that could has no part
		q.Model.Overlaps = false
	}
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
	return cost.Process{Result: p.Bits, Shard: p.UnitsOnly, Threads: p.Model.Threads}
}
