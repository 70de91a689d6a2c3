package algebra

import (
	"sort"

	"github.com/residue/residue/internal/vec"
)

// A euclid is one run of Euclid's algorithm.
//
// Most steps take no inverse. While each lead(b) has one, so has each c, and the remainders are
// those of plain division, times units. Past a lead(b) that has none, they mean nothing. So a run
// keeps those coefficients, and the one inversion at its end tests them all.
type euclid struct {
	Ring
	*history // nil if q is known to be prime
}

// A history holds what is needed later of the steps.
type history struct {
	count int        // of the steps
	leads vec.Vector // lead(b) in each, and then room for more
	runs  []steps    // kept only if it is not nil
	stuck bool       // a division has failed, and no more steps are taken
}

// The steps from lo to hi-1 have one gap, and c = lead(b)^power.
type steps struct {
	lo, hi, gap, power int
}

// newEuclid borrows a run of at most so many steps.
func (r Ring) newEuclid(steps int) euclid {
	return euclid{Ring: r, history: &history{leads: r.get(steps + 1)}}
}

func (h *history) release() { h.leads.Put() }

func (h *history) isStuck() bool { return h != nil && h.stuck }

// record adds a step to h, unless that is nil.
func (h *history) record(gap int, lead vec.Vector, power int) {
	if h == nil {
		return
	}
	copy(h.leads.WordsAt(h.count), lead.Words())
	h.count++
	if h.runs == nil {
		return
	}
	if last := len(h.runs) - 1; last >= 0 && h.runs[last].gap == gap && h.runs[last].power == power {
		h.runs[last].hi++
	} else {
		h.runs = append(h.runs, steps{lo: h.count - 1, hi: h.count, gap: gap, power: power})
	}
}

// invert ends the run, and returns 1/c, which lasts until the release. It fails on the first of the
// leading coefficients and c that has no inverse, which must not be zero.
func (e euclid) invert(c vec.Vector) (vec.Vector, error) {
	if e.Z.isKnownField() {
		e.count = 0
	}
	products := e.leads.Low(e.count + 1)
	inverse := products.Last(1)
	vec.Copy(inverse, c)
	e.Z.PrefixProducts(products)
	if !e.Z.Invert(inverse, inverse) {
		first := sort.Search(e.count, func(i int) bool { return !e.isUnit(products.At(i)) })
		return vec.Vector{}, e.zeroDivisorError(products.At(first))
	}
	if e.count > 0 {
		e.Z.Mul(inverse, inverse, products.At(e.count-1))
	}
	return inverse, nil
}

// newPair borrows the pair of f and g, which have no leading zeros, where f is not zero and
// deg f >= deg g. If the degrees are equal, it takes a step, to (g, lead(g)·f - lead(f)·g).
func (e euclid) newPair(f, g vec.Vector) pair {
	n := f.Len()
	tiles := e.Z.wholeTiles(n)
	room := e.zeros(2 * tiles)
	a, b := room.Low(tiles), room.From(tiles)
	if g.Len() < n {
		vec.Copy(a, f)
		vec.Copy(b, g)
	} else {
		vec.Copy(a, g)
		vec.Copy(b, f)
		e.Z.Cancel(b, a, n-1)
		e.record(0, g.Last(1), 1)
	}
	return pair{a.Low(n), b.Low(n)}
}

func (p pair) release() { p[0].Put() }

// run is advance, with threads at hand.
func (e euclid) run(p pair, k int, withMatrix bool) matrix {
	if !e.Z.isLarge(k) {
		return e.advance(p, k, withMatrix)
	}
	var m matrix
	e.gather(k, func(r Ring) { m = euclid{Ring: r, history: e.history}.advance(p, k, withMatrix) })
	return m
}

// cofactors is run, but only the second column of the matrix is sure to be set.
func (e euclid) cofactors(p pair, k int) matrix {
	if p.degree() <= min(2*k, EuclidTerms[e.Z.Kind]/4) {
		return e.eliminate(p, k, 1)
	}
	return e.run(p, k, true)
}

// lastRemainder returns the last remainder of f and g that is not zero. They are as for newPair.
func (e euclid) lastRemainder(f, g vec.Vector) vec.Vector {
	p := e.newPair(f, g)
	defer p.release()
	m := e.run(p, p.degree(), false)
	m.release()
	return p[0].Trim().Clone()
}
