package poly

import (
	"math/big"

	"github.com/residue/residue/internal/algebra"
)

// Points is a list of points with their product tree, for evaluating or
// interpolating many polynomials. Make one with [Ring.NewPoints]. It is safe
// for concurrent use.
type Points struct {
	r      *Ring
	points *algebra.Points
}

var errNoPoints = notMade("list of points", "NewPoints")

// NewPoints prepares a copy of xs. Points may repeat, unless they are used to interpolate.
func (r *Ring) NewPoints(xs []uint64) *Points {
	a := r.algebra()
	reduced := a.New(len(xs))
	r.m.ReduceSlice(reduced.Words(), xs)
	return &Points{r: r, points: a.NewPoints(reduced)}
}

// Len returns the number of points.
func (p *Points) Len() int {
	if p == nil {
		panic(errNoPoints)
	}
	return p.points.Len()
}

// Eval returns the value of f at each point.
func (p *Points) Eval(f Poly) []uint64 {
	if p == nil || p.points == nil {
		panic(errNoPoints)
	}
	return p.points.Eval(p.r.vector(f)).Words()
}

// Interpolate returns the polynomial of fewer than Len terms with value ys[i]
// at point i. It fails as [Ring.Interpolate] does.
func (p *Points) Interpolate(ys []uint64) (Poly, error) {
	if p == nil || p.points == nil {
		return nil, errNoPoints
	}
	f, err := p.points.Interpolate(p.r.vector(ys))
	return toPoly(f), err
}

// BigPoints is [Points] for a [BigRing]. Make one with [BigRing.NewPoints].
// It is safe for concurrent use.
type BigPoints struct {
	r      *BigRing
	points *algebra.Points
}

// NewPoints prepares a copy of xs. Points may repeat, unless they are used to interpolate.
func (r *BigRing) NewPoints(xs []*big.Int) (*BigPoints, error) {
	c := r.begin()
	defer c.end()
	points := c.integers("xs", xs)
	if c.err != nil {
		return nil, c.err
	}
	return &BigPoints{r: r, points: c.NewPoints(points.Clone())}, nil
}

// Len returns the number of points.
func (p *BigPoints) Len() int {
	if p == nil {
		panic(errNoPoints)
	}
	return p.points.Len()
}

func (p *BigPoints) begin() call {
	if p == nil || p.points == nil {
		return call{err: errNoPoints}
	}
	return p.r.begin()
}

// Eval returns the value of f at each point.
func (p *BigPoints) Eval(f []*big.Int) ([]*big.Int, error) {
	c := p.begin()
	defer c.end()
	terms := c.integers("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.toIntegers(p.points.Eval(terms)), nil
}

// Interpolate returns the polynomial of fewer than Len terms with value ys[i]
// at point i. It fails as [BigRing.Interpolate] does.
func (p *BigPoints) Interpolate(ys []*big.Int) ([]*big.Int, error) {
	c := p.begin()
	defer c.end()
	values := c.integers("ys", ys)
	if c.err != nil {
		return nil, c.err
	}
	f, err := p.points.Interpolate(values)
	return c.toIntegers(f.Trim()), err
}

// LimbPoints is [Points] for a [LimbRing]. Make one with [LimbRing.NewPoints].
// It is safe for concurrent use.
type LimbPoints struct {
	big BigPoints
}

// NewPoints prepares a copy of xs. Points may repeat, unless they are used to interpolate.
func (r *LimbRing) NewPoints(xs []uint64) (*LimbPoints, error) {
	c := r.begin()
	defer c.end()
	points := c.flat("xs", xs)
	if c.err != nil {
		return nil, c.err
	}
	return &LimbPoints{BigPoints{r: r.big, points: c.NewPoints(points.Clone())}}, nil
}

// asBig returns the same points, or nil if p is nil.
func (p *LimbPoints) asBig() *BigPoints {
	if p == nil {
		return nil
	}
	return &p.big
}

// Len returns the number of points.
func (p *LimbPoints) Len() int { return p.asBig().Len() }

// Eval returns the value of f at each point.
func (p *LimbPoints) Eval(f []uint64) ([]uint64, error) {
	c := p.asBig().begin()
	defer c.end()
	terms := c.flat("f", f)
	if c.err != nil {
		return nil, c.err
	}
	return c.toFlat(p.big.points.Eval(terms)), nil
}

// Interpolate returns the polynomial of fewer than Len terms whose value at
// point i is element i of ys. It fails as [LimbRing.Interpolate] does.
func (p *LimbPoints) Interpolate(ys []uint64) ([]uint64, error) {
	c := p.asBig().begin()
	defer c.end()
	values := c.flat("ys", ys)
	if c.err != nil {
		return nil, c.err
	}
	f, err := p.big.points.Interpolate(values)
	return c.toFlat(f.Trim()), err
}
