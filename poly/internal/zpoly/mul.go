package zpoly

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// The fast methods pad every coefficient of a factor to its longest. So a product
// is first cut into jobs, in each of which that wastes little: the long terms are
// taken apart from the short, and clusters of terms from one another. A cut is
// kept only if it lowers the predicted cost.

// A job is the product of two parts.
type job struct {
	f, g   part
	method method
	cost   nanoseconds
	words  float64 // that it holds
	peak   float64 // by which it grows the heap
}

// A method adds the terms of the product of a job to sums, as addTerms does.
type method func(j job, sums []*big.Int, team parallel.Team)

// length returns the number of terms in the product.
func (j job) length() int { return len(j.f.terms) + len(j.g.terms) - 1 }

// bits bounds the bits of the terms of the product.
func (j job) bits() int {
	return j.f.bits + j.g.bits + bits.Len(uint(min(j.f.count, j.g.count)))
}

// isSquare reports whether the two parts are the same.
func (j job) isSquare() bool {
	return len(j.f.terms) == len(j.g.terms) && &j.f.terms[0] == &j.g.terms[0]
}

// cheapest returns the job that multiplies f and g by one method.
func cheapest(f, g part) job {
	best := schoolbookJob(f, g)
	if best.cost < smallWork {
		return best
	}
	for _, other := range [...]job{multimodularJob(f, g), kroneckerJob(f, g)} {
		if other.cost < best.cost {
			best = other
		}
	}
	return best
}

// A plan is some jobs whose products add up to that of two parts.
type plan struct {
	jobs []job
	cost nanoseconds
}

func (p *plan) add(jobs ...job) {
	p.jobs = append(p.jobs, jobs...)
	for _, j := range jobs {
		p.cost += j.cost
	}
}

// planBySize returns the cheapest plan that it finds for f·g.
func planBySize(f, g part, team parallel.Team) plan {
	team.Poll()
	whole := planByRuns(f, g)
	if !f.isUneven() || g.isUneven() && g.bits > f.bits {
		f, g = g, f
	}
	// Looking at the terms again must not cost more than the product.
	if !f.isUneven() || whole.cost < planningTerm*nanoseconds(len(f.terms)) {
		return whole
	}
	short, long := f.bySize()
	apart := planBySize(short, g, team)
	apart.add(planBySize(long, g, team).jobs...)
	if apart.cost < whole.cost {
		return apart
	}
	return whole
}

// planByRuns is planBySize with cuts at runs of zeros only. A factor is cut at
// runs of a quarter of the other's length. So the shorter has at most five parts,
// and the products of the parts overlap little.
func planByRuns(f, g part) plan {
	var whole, apart plan
	whole.add(cheapest(f, g))
	fGap, gGap := len(g.terms)/4, len(f.terms)/4
	if len(f.terms)-f.count <= fGap && len(g.terms)-g.count <= gGap {
		return whole
	}
	gRuns := g.runs(gGap)
	for _, a := range f.runs(fGap) {
		for _, b := range gRuns {
			apart.add(cheapest(a, b))
			if apart.cost >= whole.cost {
				return whole
			}
		}
	}
	return apart
}

// Mul returns f·g, without leading zeros.
func (w Work) Mul(f, g []*big.Int) ([]*big.Int, error) {
	a, b := newPart(0, f), newPart(0, g)
	if a.count == 0 || b.count == 0 {
		return nil, nil
	}
	w.Team.Poll()
	d := commonStep(a, b)
	terms, err := w.mulParts(a.everyNth(d), b.everyNth(d))
	if err != nil {
		return nil, err
	}

	product, offset := terms, a.offset+b.offset
	if offset > 0 || d > 1 {
		product = make([]*big.Int, offset+(len(terms)-1)*d+1)
		for i, c := range terms {
			pollAt(i, w.Team)
			product[offset+i*d] = c
		}
	}
	for i, c := range product {
		pollAt(i, w.Team)
		if c == nil {
			product[i] = new(big.Int)
		}
	}
	return product, nil
}

// mulParts returns the terms of the product of two parts that have no offset. A nil term is zero.
func (w Work) mulParts(f, g part) ([]*big.Int, error) {
	jobs := planBySize(f, g, w.Team).jobs
	length := len(f.terms) + len(g.terms) - 1
	held, peak := 0.0, integerWords*float64(length)
	for _, j := range jobs {
		held += j.words
		peak += j.peak
	}
	if err := w.check(held, peak); err != nil {
		return nil, err
	}
	product := make([]*big.Int, length)
	for _, j := range jobs {
		w.Team.Poll()
		j.method(j, product[j.f.offset+j.g.offset:], w.teamFor(j.cost))
	}
	return product, nil
}

// addTerms adds terms, which it takes over, to sums. A nil sum is zero.
func addTerms(sums []*big.Int, terms []big.Int, team parallel.Team) {
	for i := range terms {
		pollAt(i, team)
		if sums[i] == nil {
			sums[i] = &terms[i]
		} else {
			team.Poll()
			sums[i].Add(sums[i], &terms[i])
		}
	}
}

// addSigned is addTerms for a flat list of magnitudes. A term is negative if its flag, 0 or 1, differs
// from positive. It destroys the flags. It does not branch on them, since random signs would be mispredicted.
func addSigned(sums []*big.Int, magnitudes, flags []uint64, positive uint64, team parallel.Team) {
	terms := words.Integers(magnitudes, len(magnitudes)/len(flags))
	var count uint64
	for i, flag := range flags {
		flags[count] = uint64(i)
		count += flag ^ positive
	}
	for _, i := range flags[:count] {
		terms[i].Neg(&terms[i])
	}
	addTerms(sums, terms, team)
}
