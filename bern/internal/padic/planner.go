package padic

import (
	"math"
	"slices"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/primes"
)

// ampleBytes is live memory that a plan never gives up time to stay below, unless its budget asks.
const ampleBytes = 64 << 20

// The planner is three searches, one inside the other:
//
//	choose       the moduli, which fix s: more moduli give the bits with a smaller s
//	bestBatches  the batches: more of them hold fewer weights, but build H again
//	bestChunks   the chunks: more of them hold fewer residues, at little cost
//
// The time has about one minimum in each, so each search stops soon after its best.

// A planner chooses the parameters for one term.
type planner struct {
	term  source.Term
	alpha float64 // of Theorem 1, or 0 to search freely

	sets      []moduliSet // made so far, each larger than the last
	sumPerBit float64     // for the next set; see cheapModuli
}

func newPlanner(x source.Term, alpha float64) *planner {
	return &planner{term: x, alpha: alpha, sumPerBit: 2}
}

// Estimate returns about the price of the plan for so many bits, with the work
// that shards repeat, and with a charge for much memory.
func (pl *planner) Estimate(m *cost.Model, bits cost.Bits) cost.Price {
	return pl.choose(m, bits).price
}

// Plan returns the fastest plan for at least so many bits that fits the model's
// memory, or else the smallest.
func (pl *planner) Plan(m *cost.Model, bits cost.Bits, _ int) source.Plan {
	// A plan gives a few bits fewer than its p^s have, because the shared factor of
	// numerator.go is divided out. That factor is known only once the moduli are chosen.
	// If too few bits are left, choose again, and ask for more.
	asked := bits
	for {
		c := pl.choose(m, asked)
		p := c.plan(pl.alpha != 0)
		missing := bits - p.bits(pl.term)
		if missing <= 0 && pl.sharedFactorDivides(c) {
			return p
		}
		asked = c.bits + max(1, missing)
	}
}

// sharedFactorDivides reports whether the shared factor divides the product of the
// p^s, as it must to be cancelled.
func (pl *planner) sharedFactorDivides(c choice) bool {
	for _, p := range c.set.moduli {
		if sharedExponent(pl.term, primes.LeastFactor(p)) > c.s {
			return false
		}
	}
	return true
}

// A moduliSet is a set of coprime odd moduli.
type moduliSet struct {
	moduli []int     // in increasing order
	length cost.Bits // of their product
	points float64   // which may be more than a 32-bit int holds
}

func newModuliSet(moduli []int) moduliSet {
	set := moduliSet{moduli: moduli, length: productLength(moduli)}
	for _, p := range moduli {
		set.points += float64(p / 2)
	}
	return set
}

// set returns set k of an endless list, in which each has the fewest points for its product.
func (pl *planner) set(k int) moduliSet {
	const growth = 1.05
	for len(pl.sets) <= k {
		moduli := cheapModuli(pl.sumPerBit)
		pl.sumPerBit *= growth

		last := len(pl.sets) - 1
		if last < 0 || !slices.Equal(moduli, pl.sets[last].moduli) {
			pl.sets = append(pl.sets, newModuliSet(moduli))
		}
	}
	return pl.sets[k]
}

// cheapModuli returns the prime powers that are worth their points. Raising a
// modulus from p to p·l adds p·(l-1) to the sum of the moduli, and log2(l) bits to
// their product. That is done for as long as it adds at most sumPerBit for each bit.
func cheapModuli(sumPerBit float64) []int {
	// No l above this has l-1 <= sumPerBit·log2(l).
	largest := int(2*sumPerBit*math.Log2(2*sumPerBit)) + 3

	var moduli []int
	for _, l := range primes.UpTo(largest)[1:] {
		worth := sumPerBit * math.Log2(float64(l))
		p := 1
		for float64(p)*float64(l-1) <= worth {
			p *= l
		}
		if p > 1 {
			moduli = append(moduli, p)
		}
	}
	slices.Sort(moduli)
	return moduli
}

// exponent returns the least even s >= 2 at which the set gives so many bits.
func (set moduliSet) exponent(bits cost.Bits) float64 {
	return 2 * max(1, math.Ceil(bits.Over(set.length)/2))
}

// mostS returns the bound on s. If there is an α, it is that of Theorem 1, or of Remark 4.
func (pl *planner) mostS() float64 {
	n := float64(pl.term.N)
	most := min(n-2, MaxS)
	switch pl.alpha {
	case 0:
		return most
	case 0.5:
		return min(most, 2*math.Sqrt(n))
	}
	return min(most, 2*math.Pow(n, 1-pl.alpha)*math.Pow(math.Log(n), pl.alpha))
}

// choose returns the best choice for so many bits.
func (pl *planner) choose(m *cost.Model, bits cost.Bits) choice {
	if pl.alpha != 0 {
		return pl.chooseByTheorem(m, bits)
	}

	const (
		mostTermsPerPoint = 64   // past it, building H is plainly too dear
		plainlyWorse      = 1.15 // a score so many times the best is past the minimum
	)
	mostS := pl.mostS()
	best, previous := noChoice, noChoice
	for k := 0; ; k++ {
		set := pl.set(k)
		s := set.exponent(bits)
		if s > mostS || s > mostTermsPerPoint*set.points {
			continue
		}

		c := bestBatches(m, newShape(pl.term, int(s), set))
		if c.beats(best) {
			best = c
		}

		// The score jumps where a set needs more batches, and may then fall again.
		rising := c.batches <= previous.batches && c.score > previous.score
		previous = c

		pastFastest := best.fits && (!c.fits || rising && c.score > best.score.Times(plainlyWorse))
		pastSmallest := c.largest > 4*c.s // the memory is least near p = s
		if pastFastest || pastSmallest {
			return best
		}
	}
}

// chooseByTheorem takes the largest s that α allows, and the batches of the paper.
func (pl *planner) chooseByTheorem(m *cost.Model, bits cost.Bits) choice {
	mostS := pl.mostS()
	k := 0
	for pl.set(k).exponent(bits) > mostS {
		k++
	}
	set := pl.set(k)
	sh := newShape(pl.term, int(set.exponent(bits)), set)

	sh.shift = pl.alpha == 0.5
	sh.batches = len(set.moduli)
	if !sh.shift {
		// The moduli of a batch have a sum of at most s.
		sh.batches = min(sh.batches, int(2*set.points/float64(sh.s))+1)
	}
	return bestChunks(m, sh)
}

// aQuarterMore returns the next number of batches or chunks to try.
func aQuarterMore(count int) int { return count + count/4 + 1 }

// bestBatches returns the best choice that differs from sh only in its batches and chunks.
func bestBatches(m *cost.Model, sh shape) choice {
	most := len(sh.set.moduli)
	sh.batches = most
	best := bestChunks(m, sh)
	if !best.fits {
		return best // fewer batches take more memory still
	}

	for sh.batches = 1; sh.batches < most; sh.batches = aQuarterMore(sh.batches) {
		c := bestChunks(m, sh)
		if c.beats(best) {
			best = c
		} else if c.fits {
			break
		}
	}
	return best
}

// bestChunks returns the best choice that differs from sh only in its chunks.
func bestChunks(m *cost.Model, sh shape) choice {
	const (
		mostChunks   = 512
		plainlyWorse = 1.03
	)
	most := int(min(sh.primes, mostChunks))
	sh.chunks = most
	best := rate(m, sh)
	if !best.fits {
		return best // fewer chunks take more memory still
	}

	previous := noChoice
	for sh.chunks = 1; sh.chunks < most; sh.chunks = aQuarterMore(sh.chunks) {
		c := rate(m, sh)
		rising := previous.fits && c.score > previous.score
		if c.beats(best) {
			best = c
		} else if rising && c.score > best.score.Times(plainlyWorse) {
			break
		}
		previous = c
	}
	return best
}

// A choice is a candidate for a plan.
type choice struct {
	shape
	price cost.Price
	score cost.Seconds // the time, with penalties
	fits  bool         // in the model's memory
}

var noChoice = choice{price: cost.Impossible}

// beats prefers the fastest choice that fits in memory, or else the smallest.
func (c choice) beats(other choice) bool {
	switch {
	case c.fits != other.fits:
		return c.fits
	case c.fits:
		return c.score < other.score
	}
	return c.price.Memory < other.price.Memory
}

// rate prices a shape, and scores it.
func rate(m *cost.Model, sh shape) choice {
	times := sh.times(m)
	time := times.total()
	memory := sh.memory(m)

	units := float64(sh.batches * sh.chunks)
	unitTime := (time - times.weights).Times(1 / units)

	// Each further process that works on a batch finds its weights again.
	processes := min(units, time.Over(m.ShardTime))
	time += times.weights.Times(processes / float64(sh.batches))

	// Memory beyond what printing will take raises the peak of the whole run, and other
	// sources could give the bits without that. Each doubling is priced as 7% more time.
	// Those sources take more on many threads.
	ample := max(ampleBytes, cost.PrintingMemory(sh.result)).Times(max(1, float64(m.Threads)/4))
	if memory > ample {
		time = time.Times(math.Pow(float64(memory/ample), 0.1))
	}

	// Memory has a price in time too: each page must be touched once.
	score := time + cost.Of(float64(memory), m.FreshByte)

	// Shards are out of balance unless each has several units.
	score = score.Times(max(1, float64(cost.ShardUnits)*unitTime.Over(m.ShardTime)))

	// A unit that is longer than the aim loses more work in a crash. Each doubling past
	// the aim is scored as 7% more time: 2^0.1 = 1.07.
	if unitTime > m.UnitTime {
		score = score.Times(math.Pow(unitTime.Over(m.UnitTime), 0.1))
	}

	return choice{
		shape: sh,
		price: cost.Price{Time: time, Memory: memory},
		score: score,
		fits:  memory <= m.Memory,
	}
}

// plan returns the choice as a plan, with the batches of the paper if byTheorem is set.
func (c choice) plan(byTheorem bool) Plan {
	p := Plan{S: c.s, Primes: int(c.primes), Order: c.order, Chunks: c.chunks, Shift: c.shift}
	switch {
	case c.shift:
		p.Batches = slices.Collect(slices.Chunk(c.set.moduli, 1))
	case byTheorem:
		p.Batches = c.set.batchesOfSum(c.s)
	default:
		p.Batches = c.set.equalBatches(c.batches)
	}
	return p
}

// batchesOfSum cuts the set as Proposition 5 does: the moduli of a batch have a sum
// of at most s, unless there is only one.
func (set moduliSet) batchesOfSum(s int) [][]int {
	var batches [][]int
	start, sum := 0, 0
	for i, p := range set.moduli {
		if i > start && sum+p > s {
			batches = append(batches, set.moduli[start:i])
			start, sum = i, 0
		}
		sum += p
	}
	return append(batches, set.moduli[start:])
}

// equalBatches cuts the set into at most so many batches, of about equal numbers of
// points. A modulus goes to the batch in which its middle point falls.
func (set moduliSet) equalBatches(count int) [][]int {
	var batches [][]int
	start, current := 0, 0
	points := 0.0 // before p
	for i, p := range set.moduli {
		middle := (points + float64(p/4)) / set.points
		batch := int(middle * float64(count))
		if i > start && batch != current {
			batches = append(batches, set.moduli[start:i])
			start = i
		}
		current = batch
		points += float64(p / 2)
	}
	return append(batches, set.moduli[start:])
}
