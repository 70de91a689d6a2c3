package poly

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/vec"
)

// The methods of the long rings on points and values.

func (r *longRing[E]) eval(f []E, x E) (E, error) {
	c := r.begin()
	defer c.end()
	a, point := c.stored("f", f), c.scalar("x", x)
	if c.err != nil {
		return c.element(vec.Vector{}, c.err)
	}
	c.Eval(point, a, point)
	return c.element(point, nil)
}

// evalMany returns the values that a method of evaluation gives.
func (r *longRing[E]) evalMany(method func(a algebra.Ring, f, xs vec.Vector) vec.Vector, f, xs []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	a, points := c.stored("f", f), c.plain("xs", xs)
	if c.err != nil {
		return nil, c.err
	}
	return c.list(method(c.Ring, a, points)), nil
}

func (r *longRing[E]) interpolate(xs, ys []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	points, values := c.plain("xs", xs), c.stored("ys", ys)
	if c.err != nil {
		return nil, c.err
	}
	return c.result(c.Interpolate(points, values))
}

func (r *longRing[E]) fromRoots(roots []E) ([]E, error) {
	c := r.begin()
	defer c.end()
	points := c.plain("roots", roots)
	if c.err != nil {
		return nil, c.err
	}
	return c.plainResult(c.FromRoots(points), nil)
}

func (r *longRing[E]) evalGeometric(f []E, a, ratio E, n int) ([]E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(n))
	terms, first, z := c.stored("f", f), c.scalar("a", a), c.scalar("ratio", ratio)
	if c.err != nil {
		return nil, c.err
	}
	values, err := c.EvalGeometric(terms, first, z, n)
	return c.list(values), err
}

func (r *longRing[E]) interpolateGeometric(ys []E, a, ratio E) ([]E, error) {
	c := r.begin()
	defer c.end()
	values, first, z := c.stored("ys", ys), c.scalar("a", a), c.scalar("ratio", ratio)
	if c.err != nil {
		return nil, c.err
	}
	return c.result(c.InterpolateGeometric(values, first, z))
}

func (r *longRing[E]) shiftSamples(ys []E, first E, m int) ([]E, error) {
	c := r.begin()
	defer c.end()
	c.fail(checkSize(m))
	samples, start := c.stored("ys", ys), c.scalar("first", first)
	if c.err != nil {
		return nil, c.err
	}
	values, err := c.ShiftSamples(samples, start, m)
	return c.list(values), err
}

// longPoints are the prepared points of a longRing.
type longPoints[E entry] struct {
	ring   *longRing[E]
	points *algebra.Points
}

func (r *longRing[E]) newPoints(xs []E) (*longPoints[E], error) {
	c := r.begin()
	defer c.end()
	points := c.plain("xs", xs)
	if c.err != nil {
		return nil, c.err
	}
	return &longPoints[E]{ring: r, points: c.NewPoints(points.Clone())}, nil
}

// owner returns the ring of p. Its calls fail if p is nil.
func (p *longPoints[E]) owner() *longRing[E] {
	if p == nil {
		return failing[E](errNoPoints)
	}
	return p.ring
}

// len is 0 if p is nil.
func (p *longPoints[E]) len() int {
	if p == nil {
		return 0
	}
	return p.points.Len()
}

func (p *longPoints[E]) eval(f []E) ([]E, error) {
	c := p.owner().begin()
	defer c.end()
	terms := c.stored("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.list(p.points.Eval(terms)), nil
}

func (p *longPoints[E]) interpolate(ys []E) ([]E, error) {
	c := p.owner().begin()
	defer c.end()
	values := c.stored("ys", ys)
	if c.err != nil {
		return nil, c.err
	}
	return c.result(p.points.Interpolate(values))
}

// batch is linear in src, so it converts only what the form must.
func (p *longPoints[E]) batch(operation batchOperation, dst [][]E, name string, src [][]E) error {
	if p == nil {
		return errNoPoints
	}
	return p.ring.form.batch(p.ring.algebra, p.points, operation, dst, name, src)
}

func (p *longPoints[E]) lagrange(x E) ([]E, error) {
	c := p.owner().begin()
	defer c.end()
	return p.lagrangeAt(c, c.scalar("x", x))
}

// lagrangeAt is lagrange for an x that the call has read.
func (p *longPoints[E]) lagrangeAt(c *call[E], x vec.Vector) ([]E, error) {
	if c.err != nil {
		return nil, c.err
	}
	coefficients, err := p.points.Lagrange(x)
	return c.list(c.store(coefficients)), err
}

// vanishing panics if p is nil.
func (p *longPoints[E]) vanishing() []E {
	c := p.owner().begin()
	if c.err != nil {
		panic(c.err)
	}
	return c.list(c.store(p.points.Vanishing()))
}
