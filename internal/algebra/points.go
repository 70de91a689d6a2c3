package algebra

import (
	"sync/atomic"

	"github.com/residue/residue/internal/vec"
)

// Points is a list of points, with what evaluation and interpolation keep about them. It is safe
// for concurrent use.
type Points struct {
	ring   Ring // for the exported methods; the others are given that of their call
	xs     vec.Vector
	reused atomic.Bool // whether Interpolate has been called

	// Each of these is found on first use.
	lazyCoset         Lazy[*coset]
	lazyUnion         Lazy[*union]
	lazyForest        Lazy[forest]
	lazyVanishing     Lazy[vec.Vector]
	lazyWeights       Lazy[weights]
	lazyEvaluation    Lazy[evaluationMatrix]
	lazyInterpolation Lazy[Matrix]
}

// kept returns the value of l, which a call on r may have to find.
func kept[T any](l *Lazy[T], r Ring, find func() T) T {
	if value := l.value.Load(); value != nil { // this spares an allocation
		return *value
	}
	return *l.Get(r.poll, func(func()) *T {
		value := find()
		return &value
	})
}

// NewPoints prepares xs, and keeps it. What few points need depends on the call, so that waits.
func (r Ring) NewPoints(xs vec.Vector) *Points {
	p := &Points{ring: r, xs: xs}
	if p.Len() > MatrixPoints {
		r.gather(p.Len(), func(r Ring) {
			if p.coset(r) == nil && p.union(r) == nil {
				p.forest(r)
			}
		})
	}
	return p
}

// release gives back what p has borrowed.
func (p *Points) release() {
	if c := p.lazyCoset.value.Load(); c != nil && *c != nil {
		(*c).release()
	}
	if u := p.lazyUnion.value.Load(); u != nil && *u != nil {
		(*u).release()
	}
	if f := p.lazyForest.value.Load(); f != nil {
		f.release()
	}
}

// Len returns the number of points, which is 0 if p is nil.
func (p *Points) Len() int {
	if p == nil {
		return 0
	}
	return p.xs.Len()
}

// coset returns one of which the points are a large part, or nil.
func (p *Points) coset(r Ring) *coset {
	return kept(&p.lazyCoset, r, func() *coset { return r.findCoset(p.xs) })
}

// union returns the cosets that make up the points, or nil.
func (p *Points) union(r Ring) *union {
	return kept(&p.lazyUnion, r, func() *union { return r.findUnion(p.xs) })
}

// wholeCoset returns the coset that the points are, or nil.
func (p *Points) wholeCoset(r Ring) *coset {
	if !r.repaysKeptLook(p.Len(), p.Len()) && !r.glancesAtCoset(p.xs) {
		return nil
	}
	if c := p.coset(r); c != nil && c.isWhole() {
		return c
	}
	return nil
}

// wholeUnion is the same for several cosets. It does not look at few points.
func (p *Points) wholeUnion(r Ring) *union {
	if !r.repaysKeptLook(p.Len(), p.Len()) {
		return nil
	}
	return p.union(r)
}

func (p *Points) forest(r Ring) forest {
	return kept(&p.lazyForest, r, func() forest { return r.newForest(p.xs) })
}

// Eval returns the value of f at each point.
func (p *Points) Eval(f vec.Vector) vec.Vector {
	ys := p.ring.New(p.Len())
	p.ring.gather(max(f.Len(), p.Len()), func(r Ring) { p.eval(r, ys, f.Trim()) })
	return ys
}

// eval sets ys to the values of f.
func (p *Points) eval(r Ring, ys, f vec.Vector) {
	looks := r.repaysKeptLook(f.Len(), p.Len())
	switch {
	case looks && p.coset(r) != nil:
		p.coset(r).eval(r, ys, f)
	case looks && p.union(r) != nil:
		p.union(r).eval(r, ys, f)
	case r.prefersHornerToDescent(f.Len(), p.Len()):
		r.horner(ys, f, p.xs)
	default:
		p.forest(r).eval(r, ys, f)
	}
}

// Vanishing returns the product of x - point.
func (p *Points) Vanishing() (product vec.Vector) {
	p.ring.gather(p.Len(), func(r Ring) { product = p.vanishing(r).Clone() })
	return product
}

// vanishing is Vanishing, but must not be changed. It outlasts release.
func (p *Points) vanishing(r Ring) vec.Vector {
	return kept(&p.lazyVanishing, r, func() vec.Vector {
		if c := p.wholeCoset(r); c != nil {
			return c.vanishing(r)
		}
		if u := p.wholeUnion(r); u != nil {
			return u.vanishing(r)
		}
		return p.forest(r).products(r)[0]
	})
}

// FromRoots returns the product of x - root over the roots.
func (r Ring) FromRoots(roots vec.Vector) (product vec.Vector) {
	if r.isFew(roots) {
		t := r.newPlainTree(roots)
		defer t.release()
		return t.product().Clone()
	}
	r.gather(roots.Len(), func(r Ring) {
		p := &Points{xs: roots}
		defer p.release()
		product = p.vanishing(r)
	})
	return product
}

// isFew reports whether the points need nothing but a plain tree.
func (r Ring) isFew(xs vec.Vector) bool {
	n := xs.Len()
	return r.suitsPlainTree(n) && !r.repaysKeptLook(n, n) && !r.glancesAtCoset(xs)
}
