package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// A subtree is a perfect binary tree of monic polynomials, each the product of its
// children, or several such trees interleaved in lanes. Below the root, a node P
// of degree m is kept as its 2m values, and so is transformed only once.
//
// Its three passes work in place on a vector that holds m terms for a node of
// degree m: all the leaves side by side at one end, and the root at the other.
type subtree struct {
	space  space          // on one thread; each pass brings its own team
	levels []fft.Spectrum // levels[d] has the nodes at depth d+1, side by side
	used   int            // the terms from here on belong to padding, whose nodes are x^m
}

// newSubtree returns the subtree over leaves of so many terms, and replaces their
// terms by those of the root. Leading ones are left out.
func newSubtree(s space, terms vec.Vector, leafTerms, used int) *subtree {
	s = s.forProducts(leafTerms)
	t := &subtree{space: s.on(parallel.Team{}), used: used}
	for size := terms.Len(); size > leafTerms; size /= 2 {
		t.levels = append(t.levels, s.Get(2*terms.Len()))
	}
	t.ascend(place{team: s.Team}, terms, nil, true)
	return t
}

func (t *subtree) release() {
	for _, level := range t.levels {
		scratch.Put(level)
	}
}

// A place is a node of a subtree, with the threads that may work below it.
type place struct {
	depth, index int
	team         parallel.Team
}

// child returns the left child of p if side is 0, and the right if it is 1.
func (p place) child(side int, team parallel.Team) place {
	return place{depth: p.depth + 1, index: 2*p.index + side, team: team}
}

func (t *subtree) isLeaf(p place) bool { return p.depth == len(t.levels) }

// isPadding reports whether p, which has so many terms, has no points below it.
// The terms of such a node are zeros, and no pass goes below it.
func (t *subtree) isPadding(p place, terms int) bool { return p.index*terms >= t.used }

// values returns the values of a child of p.
func (t *subtree) values(p place, side int) fft.Spectrum {
	level := t.levels[p.depth]
	size := len(level) >> (p.depth + 1)
	return level[(2*p.index+side)*size:][:size]
}

// forks reports whether the children of p, which has so many terms, get threads of
// their own. If padding makes them unequal, each gets all the threads in turn.
func (t *subtree) forks(p place, terms int) bool {
	return p.team.Size() > 1 && t.space.z.isLarge(terms) && (p.index+1)*terms <= t.used+terms/8
}

// inTurn returns the threads for a child of p, if p does not fork.
func (t *subtree) inTurn(p place, terms int) parallel.Team {
	if t.space.z.isLarge(terms / 2) {
		return p.team
	}
	return p.team.Alone()
}

// ascend goes from the leaves up to p, and sets out, unless nil, to the 2m values
// of the result there. If monic, it builds the subtree, by P = L·R. If not, it adds
// fractions with the nodes as denominators: N = N_L·R + N_R·L.
func (t *subtree) ascend(p place, terms vec.Vector, out fft.Spectrum, monic bool) {
	s := t.space.on(p.team)
	if t.isLeaf(p) || t.isPadding(p, terms.Len()) {
		p.team.Poll()
		if out != nil {
			s.forward(out, terms, monic)
		}
		return
	}

	left, right := t.values(p, 0), t.values(p, 1)
	leftOut, rightOut := t.childOutputs(p, monic)
	leftTerms, rightTerms := terms.Low(terms.Len()/2), terms.From(terms.Len()/2)
	if t.forks(p, terms.Len()) {
		t.ascendBoth(p, leftTerms, rightTerms, leftOut, rightOut, monic)
	} else {
		team := t.inTurn(p, terms.Len())
		t.ascend(p.child(0, team), leftTerms, leftOut, monic)
		t.ascend(p.child(1, team), rightTerms, rightOut, monic)
	}

	var product fft.Spectrum
	if out != nil {
		product = out[:len(left)]
	} else {
		product = s.Get(terms.Len())
	}
	if monic {
		s.Mul(product, left, right)
	} else {
		s.Dot(product, []fft.Spectrum{leftOut, rightOut}, []fft.Spectrum{right, left})
		scratch.Put(leftOut, rightOut)
	}
	if out != nil {
		s.double(out, terms, monic)
	} else {
		s.cyclicTerms(terms, product, monic)
		scratch.Put(product)
	}
}

// ascendBoth is ascend on the two children of p at once.
func (t *subtree) ascendBoth(p place, leftTerms, rightTerms vec.Vector, leftOut, rightOut fft.Spectrum, monic bool) {
	p.team.Both(
		func(team parallel.Team) { t.ascend(p.child(0, team), leftTerms, leftOut, monic) },
		func(team parallel.Team) { t.ascend(p.child(1, team), rightTerms, rightOut, monic) })
}

// childOutputs returns where the children of p leave their values in ascend.
func (t *subtree) childOutputs(p place, monic bool) (left, right fft.Spectrum) {
	left, right = t.values(p, 0), t.values(p, 1)
	if monic {
		return left, right
	}
	return scratch.GetFor(p.team, len(left)), scratch.GetFor(p.team, len(right))
}

// sumFractions replaces the numerators at the leaves by that of their sum.
func (t *subtree) sumFractions(team parallel.Team, terms vec.Vector) {
	t.ascend(place{team: team}, terms, nil, false)
}

// splitRemainder replaces the scaled remainder at the root by those at the leaves.
//
// The scaled remainder of f at P is U = floor(x^m·(f mod P)/P), the first m
// digits of the fraction f/P (Bernstein, "Scaled remainder trees"). Since
// f/L = R·f/P, that at a child is the upper half of U·R modulo x^m - 1.
func (t *subtree) splitRemainder(team parallel.Team, terms vec.Vector) {
	root := place{team: team}
	if t.isLeaf(root) {
		return
	}
	s := t.space.on(team)
	u := s.spectrum(terms, terms.Len())
	t.descend(root, u, terms)
	scratch.Put(u)
}

// descend sets terms to the scaled remainders at the leaves below p, given the
// values u of that at p.
func (t *subtree) descend(p place, u fft.Spectrum, terms vec.Vector) {
	if t.forks(p, terms.Len()) {
		t.descendBoth(p, u, terms)
		return
	}
	team := t.inTurn(p, terms.Len())
	t.descendSide(p, 0, team, u, terms)
	t.descendSide(p, 1, team, u, terms)
}

func (t *subtree) descendBoth(p place, u fft.Spectrum, terms vec.Vector) {
	p.team.Both(
		func(team parallel.Team) { t.descendSide(p, 0, team, u, terms) },
		func(team parallel.Team) { t.descendSide(p, 1, team, u, terms) })
}

// descendSide is descend for one child of p.
func (t *subtree) descendSide(p place, side int, team parallel.Team, u fft.Spectrum, terms vec.Vector) {
	child, half := p.child(side, team), terms.Len()/2
	if t.isPadding(child, half) {
		return
	}
	s := t.space.on(team)
	product := s.Get(terms.Len())
	s.Mul(product, u, t.values(p, 1-side))

	childTerms := terms.From(side * half).Low(half)
	if t.isLeaf(child) {
		team.Poll()
		s.coefficients(childTerms, product, half)
	} else {
		t.descend(child, s.upperHalf(product), childTerms)
	}
	scratch.Put(product)
}
