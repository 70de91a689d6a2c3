package plan

import (
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
)

const (
	// fineSplitFrom is the least n for which the bits are shared out in 64 slices, and not 32.
	fineSplitFrom = 300_000
	// unitSeconds is the aim for the longest unit of work in a checkpoint, on all threads.
	unitSeconds = 150
	// mostUnits caps the units of all shards together, because each file repeats the list of them.
	mostUnits = 4096
)

// A splitter shares out the bits of a numerator among some sources.
type splitter struct {
	*Request
	bits     cost.Bits // to be found
	kinds    []*source.Kind
	planners []source.Planner // of each kind
}

func (p *Plan) newSplitter(allowed Set) *splitter {
	// One more bit is for the sign, and two for another machine's rounding.
	s := &splitter{
		Request:  &p.Request,
		bits:     p.Bits + 3,
		kinds:    make([]*source.Kind, 0, allowed.size()),
		planners: make([]source.Planner, 0, allowed.size()),
	}
	for _, kind := range allowed.Kinds() {
		s.kinds = append(s.kinds, kind)
		s.planners = append(s.planners, kind.NewPlanner(p.Term, p.Alpha))
	}
	return s
}

// choose is a chooser.
func (s *splitter) choose(m *cost.Model) []Part {
	parts := s.parts(m, s.split(m))
	if !s.HasCheckpoint {
		return parts
	}
	// The length of a unit depends on that of all the work, which is now known.
	limitUnits(m, price(m, s.Term, parts).Time, s.Shards)
	return s.parts(m, s.split(m))
}

// limitUnits asks the model for units that are short, and several to a shard,
// given the time of all the work.
func limitUnits(m *cost.Model, total cost.Seconds, shards int) {
	shards = min(shards, mostUnits/cost.ShardUnits)
	if shards > 1 {
		m.ShardTime = total.Times(1 / float64(shards))
	}

	// Much more than a thousand units would slow the subquadratic source.
	short := max(cost.Seconds(unitSeconds*m.Threads), total/1000)
	balanced := total.Times(1 / float64(cost.ShardUnits*max(2, shards)))
	m.UnitTime = min(short, balanced)
}

// parts plans each source for the bits that are asked of it. One that gives more
// leaves less to those after it.
func (s *splitter) parts(m *cost.Model, asked []cost.Bits) []Part {
	var parts []Part
	missing := s.bits
	above := 0
	for i, planner := range s.planners {
		bits := min(asked[i], missing)
		if bits <= 0 {
			continue
		}
		part := newPart(s.kinds[i], planner.Plan(m, bits, above), s.Term)
		parts = append(parts, part)
		missing -= part.Bits
		above = max(above, part.Above)
	}
	return parts
}

// split returns the bits to ask of each source. It cuts them into equal slices,
// and finds the cheapest way to hand those out.
func (s *splitter) split(m *cost.Model) []cost.Bits {
	if len(s.planners) == 1 {
		return []cost.Bits{s.bits}
	}
	slices := 32
	if s.N >= fineSplitFrom {
		slices = 64
	}

	// A shard must not save its own memory at any price to the process that
	// combines. That process is only sure to have the room for printing.
	model := *m
	model.Spare = min(m.Spare, cost.PrintingMemory(s.bits))

	d := dealer{
		model:     &model,
		planners:  s.planners,
		slice:     cost.Bits(math.Ceil(float64(s.bits) / float64(slices))),
		estimates: map[hand]cost.Price{},
		current:   make([]cost.Bits, len(s.planners)),
		best:      make([]cost.Bits, len(s.planners)),
		bestPrice: cost.Impossible,
	}
	d.best[len(d.best)-1] = s.bits // in case every way is impossible
	d.deal(0, slices, cost.Price{})
	return d.best
}

// A dealer searches the ways of handing out slices, by branch and bound.
type dealer struct {
	model     *cost.Model
	planners  []source.Planner
	slice     cost.Bits
	estimates map[hand]cost.Price // found so far

	current, best []cost.Bits // for each source
	bestPrice     cost.Price
}

// A hand is a number of slices for one source.
type hand struct{ source, slices int }

// deal tries the ways of handing out so many slices to the sources from first on,
// given the price of what the earlier ones have. It returns the best price that it saw.
func (d *dealer) deal(first, slices int, earlier cost.Price) cost.Price {
	if first == len(d.planners)-1 {
		if slices == 0 && d.model.Overlaps { // the others would have nothing to run beside
			return cost.Impossible
		}
		total := d.model.EndingWith(earlier, d.estimate(hand{first, slices}))
		if total.Beats(d.bestPrice, d.model.Memory) {
			d.current[first] = d.slice.Times(float64(slices))
			copy(d.best, d.current)
			d.bestPrice = total
		}
		return total
	}

	// Each source costs more per bit as it gives more, so a time this many times the least is past the minimum.
	const plainlyWorse = 1.15
	least := cost.Impossible
	for taken := 0; taken <= slices; taken++ {
		soFar := earlier.Then(d.estimate(hand{first, taken}))
		if d.bestPrice.Beats(soFar, d.model.Memory) {
			break // more slices would only cost more
		}
		d.current[first] = d.slice.Times(float64(taken))
		total := d.deal(first+1, slices-taken, soFar)
		if total.Beats(least, d.model.Memory) {
			least = total
		} else if least.Memory <= d.model.Memory && total.Time > least.Time.Times(plainlyWorse) {
			break
		}
	}
	return least
}

func (d *dealer) estimate(h hand) cost.Price {
	if h.slices == 0 {
		return cost.Price{}
	}
	price, known := d.estimates[h]
	if known {
		return price
	}
	price = d.planners[h.source].Estimate(d.model, d.slice.Times(float64(h.slices)))
	if price.Time == cost.Forever {
		price = cost.Impossible
	}
	d.estimates[h] = price
	return price
}
