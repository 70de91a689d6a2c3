package algebra

import (
	"slices"
	"sync"

	"github.com/residue/residue/internal/vec"
)

// Points is a list of points with their product trees. It is safe for concurrent use.
type Points struct {
	ring  Ring
	xs    vec.Vector
	trees []*tree // of decreasing size

	// These two are found on first use. products[i] vanishes on the points of
	// trees i and later, and so P = products[0] vanishes on them all.
	products func() []vec.Vector
	weights  func() (vec.Vector, error) // 1/P'(point)
}

// NewPoints prepares xs, and keeps it.
func (r Ring) NewPoints(xs vec.Vector) *Points {
	p := &Points{ring: r, xs: xs}
	n := xs.Len()
	starts := treeStarts(n, 2*n, n)
	r.gather(n, func(r Ring) {
		for i, end := range starts[1:] {
			p.trees = append(p.trees, r.newTree(xs.Slice(starts[i], end)))
		}
	})
	p.products = sync.OnceValue(p.findProducts)
	p.weights = sync.OnceValues(p.findWeights)
	return p
}

func (p *Points) release() {
	for _, t := range p.trees {
		t.release()
	}
}

// Len returns the number of points, which is 0 if p is nil.
func (p *Points) Len() int {
	if p == nil {
		return 0
	}
	return p.xs.Len()
}

// Eval returns the value of f at each point.
func (p *Points) Eval(f vec.Vector) vec.Vector {
	f = f.Trim()
	ys := p.ring.New(p.Len())
	p.ring.gather(max(f.Len(), p.Len()), func(r Ring) {
		reversal := r.reverse(r.get(f.Len()), f)
		defer reversal.Put()
		rest := ys
		for _, t := range p.trees {
			values := rest.Low(t.count)
			rest = rest.From(t.count)
			if r.prefersHorner(f.Len(), t.count) {
				r.horner(values, f, t.points.Low(t.count))
			} else {
				t.evaluate(r, values, reversal)
			}
		}
	})
	return ys
}

func (p *Points) findProducts() []vec.Vector {
	products := make([]vec.Vector, len(p.trees)+1)
	products[len(p.trees)] = p.ring.ones(1)
	for i, t := range slices.Backward(p.trees) {
		products[i] = p.ring.Mul(t.product(), products[i+1])
	}
	return products
}

// FromRoots returns the product of x - root over the roots.
func (r Ring) FromRoots(roots vec.Vector) vec.Vector {
	p := r.NewPoints(roots)
	defer p.release()
	return p.products()[0]
}
