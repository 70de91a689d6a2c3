package poly

import (
	"github.com/residue/residue/internal/algebra"
)

// Points is a list of points, prepared for evaluating or interpolating many
// polynomials. Make one with [Ring.NewPoints]. It is safe for concurrent use.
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

// EvalBatch sets dst[k][i] to the value of fs[k] at point i. It fails with [ErrLengthMismatch]
// unless dst has as many rows as fs, each of Len entries. The rows may overlap in any way.
func (p *Points) EvalBatch(dst, fs [][]uint64) error {
	if p == nil || p.points == nil {
		return errNoPoints
	}
	return p.points.EvalBatch(algebra.RowsOf(dst), algebra.RowsOf(fs))
}

// InterpolateBatch sets dst[k] to the polynomial through ys[k], with its leading zeros. It fails as
// [Points.Interpolate] and [Points.EvalBatch] do.
func (p *Points) InterpolateBatch(dst, ys [][]uint64) error {
	if p == nil || p.points == nil {
		return errNoPoints
	}
	return p.points.InterpolateBatch(algebra.RowsOf(dst), algebra.RowsOf(ys))
}

// Lagrange returns the l for which f(x) is the sum of l[i]·f(point i), whenever f has at most
// Len terms. x may be one of the points. It fails as [Points.Interpolate] does.
func (p *Points) Lagrange(x uint64) ([]uint64, error) {
	if p == nil || p.points == nil {
		return nil, errNoPoints
	}
	l, err := p.points.Lagrange(p.r.vector([]uint64{x}))
	return l.Words(), err
}

// Vanishing returns the product of x - point over the points.
func (p *Points) Vanishing() Poly {
	if p == nil || p.points == nil {
		panic(errNoPoints)
	}
	return toPoly(p.points.Vanishing())
}
