package poly

import (
	"fmt"

	"github.com/residue/residue/internal/algebra"
)

// A LimbRing is a [BigRing] on flat lists of words, which spares an integer for
// each element. Get one from [BigRing.Limbs], whose threads it uses. It is safe
// for concurrent use. Its limbs are 64-bit words, as in GMP.
//
// Element i of a list x is x[i·w : (i+1)·w], lowest word first, where w is
// [LimbRing.Width]. Inputs may be any such numbers, and are taken modulo q. A method
// fails with [ErrLengthMismatch] if a list does not hold whole elements, and
// otherwise as that of [Ring] of the same name does.
type LimbRing struct {
	ring *longRing[uint64]
}

// Limbs returns r on flat lists of words.
func (r *BigRing) Limbs() *LimbRing {
	r.long().require()
	return &r.limbs
}

var errNoLimbRing = notMade("LimbRing", "BigRing.Limbs")

func (r *LimbRing) long() *longRing[uint64] {
	if r == nil || r.ring == nil {
		return failing[uint64](errNoLimbRing)
	}
	return r.ring
}

// Width returns the number of 64-bit words in an element, which is that in q.
func (r *LimbRing) Width() int { return r.long().require().algebra.Z.Width }

// Mul returns f·g.
func (r *LimbRing) Mul(f, g []uint64) ([]uint64, error) { return r.long().mul(f, g) }

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g.
func (r *LimbRing) DivMod(f, g []uint64) (quo, rem []uint64, err error) { return r.long().divMod(f, g) }

// EvalMany returns f(x) for each element x of xs. The points need not be distinct.
func (r *LimbRing) EvalMany(f, xs []uint64) ([]uint64, error) {
	return r.long().evalMany(algebra.Ring.EvalMany, f, xs)
}

// Interpolate returns the polynomial, of fewer terms than xs has elements, whose
// values at those are the elements of ys.
func (r *LimbRing) Interpolate(xs, ys []uint64) ([]uint64, error) {
	return r.long().interpolate(xs, ys)
}

// FromRoots returns the product of x - root over the roots, which may repeat.
func (r *LimbRing) FromRoots(roots []uint64) ([]uint64, error) { return r.long().fromRoots(roots) }

// RationalReconstruction returns a num of at most so many terms, and a monic den, with num = den·f mod m.
func (r *LimbRing) RationalReconstruction(f, m []uint64, terms int) (num, den []uint64, err error) {
	return r.long().rationalReconstruction(f, m, terms)
}

// LimbPoints is [Points] for a [LimbRing]. Make one with [LimbRing.NewPoints].
// It is safe for concurrent use.
type LimbPoints struct {
	points *longPoints[uint64]
}

// NewPoints prepares a copy of xs. Points may repeat, unless they are used to interpolate.
func (r *LimbRing) NewPoints(xs []uint64) (*LimbPoints, error) {
	points, err := r.long().newPoints(xs)
	if err != nil {
		return nil, err
	}
	return &LimbPoints{points}, nil
}

func (p *LimbPoints) long() *longPoints[uint64] {
	if p == nil {
		return nil
	}
	return p.points
}

// Len returns the number of points.
func (p *LimbPoints) Len() int {
	if p == nil {
		panic(errNoPoints)
	}
	return p.points.len()
}

// Eval returns the value of f at each point.
func (p *LimbPoints) Eval(f []uint64) ([]uint64, error) { return p.long().eval(f) }

// Interpolate returns the polynomial of fewer than Len terms whose value at
// point i is element i of ys. It fails as [LimbRing.Interpolate] does.
func (p *LimbPoints) Interpolate(ys []uint64) ([]uint64, error) { return p.long().interpolate(ys) }

// EvalBatch sets each row of dst to the values of the same row of fs, as [Points.EvalBatch] does.
func (p *LimbPoints) EvalBatch(dst, fs [][]uint64) error {
	return p.long().batch((*algebra.Points).EvalBatch, dst, "fs", fs)
}

// InterpolateBatch sets each row of dst to the polynomial through the same row of ys, as
// [Points.InterpolateBatch] does.
func (p *LimbPoints) InterpolateBatch(dst, ys [][]uint64) error {
	return p.long().batch((*algebra.Points).InterpolateBatch, dst, "ys", ys)
}

// Vanishing returns the product of x - point over the points.
func (p *LimbPoints) Vanishing() []uint64 { return p.long().vanishing() }

// Lagrange returns the list l for which f(x) is the sum of element i of l times f(point i), whenever
// f has at most Len terms. It fails as [Points.Lagrange] does, or if x is not one element.
func (p *LimbPoints) Lagrange(x []uint64) ([]uint64, error) {
	c := p.long().owner().begin()
	defer c.end()
	point := c.plain("x", x)
	if point.Len() != 1 {
		c.fail(fmt.Errorf("poly: %w: x has %d elements, and must have 1", ErrLengthMismatch, point.Len()))
	}
	return p.long().lagrangeAt(c, point)
}
