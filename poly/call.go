package poly

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/vec"
)

// A call is one call of a method of a longRing. It turns arguments into vectors, and vectors
// into results. It keeps the first fault in its arguments, and reads no more after that.
type call[E entry] struct {
	algebra.Ring
	r        *longRing[E]
	err      error
	borrowed [3]vec.Vector
	count    int
}

// begin is inlined, so the call stays on the stack.
func (r *longRing[E]) begin() *call[E] { return &call[E]{Ring: r.algebra, r: r, err: r.err} }

// end gives back what was borrowed.
func (c *call[E]) end() {
	for _, v := range c.borrowed[:c.count] {
		v.Put()
	}
}

// fail records err, if it is the first fault.
func (c *call[E]) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *call[E]) borrow(n int) vec.Vector {
	v := vec.Get(n, c.Z.Width)
	c.borrowed[c.count] = v
	c.count++
	return v
}

// stored returns the named argument xs as it is stored, reduced. It may be the memory of xs.
func (c *call[E]) stored(name string, xs []E) vec.Vector { return c.storedLow(name, xs, len(xs)) }

// plain returns the numbers that xs stands for, in the same way.
func (c *call[E]) plain(name string, xs []E) vec.Vector { return c.plainLow(name, xs, len(xs)) }

// storedLow is stored, for at most the first n coefficients.
func (c *call[E]) storedLow(name string, xs []E, n int) vec.Vector {
	return c.argument(name, xs, n, false)
}

// plainLow is plain, for at most the first n coefficients.
func (c *call[E]) plainLow(name string, xs []E, n int) vec.Vector {
	return c.argument(name, xs, n, true)
}

func (c *call[E]) argument(name string, xs []E, n int, plain bool) vec.Vector {
	if c.err != nil {
		return vec.Vector{}
	}
	mustScale := plain && c.r.toPlain != nil
	v, isView := c.r.form.view(c.Z, xs, n)
	if isView && !mustScale {
		return v
	}

	var own vec.Vector
	if isView {
		own = c.room(v.Len())
	} else {
		own = c.copyOf(name, xs, n)
		v = own
	}
	if mustScale {
		c.scale(own, v, c.r.toPlain)
	}
	return own
}

// room borrows n coefficients, or none if the call has failed or they do not fit in memory.
func (c *call[E]) room(n int) vec.Vector {
	if c.fail(c.CheckRoomToBorrow(n)); c.err != nil {
		return vec.Vector{}
	}
	return c.borrow(n)
}

// copyOf returns at most n coefficients of xs, reduced.
func (c *call[E]) copyOf(name string, xs []E, n int) vec.Vector {
	count, err := c.r.form.count(name, xs)
	c.fail(err)
	own := c.room(min(n, count))
	if c.err == nil {
		c.r.form.read(c.Ring, own, xs)
	}
	return own
}

// scalar returns the number that the named argument x stands for.
func (c *call[E]) scalar(name string, x E) vec.Vector {
	if c.err != nil {
		return vec.Vector{}
	}
	v := c.borrow(1)
	if c.err = c.r.form.readOne(c.Ring, v, name, x); c.err == nil {
		c.scale(v, v, c.r.toPlain)
	}
	return v
}

// factors returns at most n terms of f and of g, whose product needs only [call.product].
// Only the shorter is made plain. A square costs less, so it keeps its one factor.
func (c *call[E]) factors(f, g []E, n int) (a, b vec.Vector) {
	switch {
	case len(f) == len(g) && len(f) > 0 && &f[0] == &g[0]:
		a = c.storedLow("f", f, n)
		return a, a
	case len(f) < len(g):
		return c.plainLow("f", f, n), c.storedLow("g", g, n)
	}
	return c.storedLow("f", f, n), c.plainLow("g", g, n)
}

// product returns h, the product of the factors a and b, as it must be stored.
func (c *call[E]) product(h, a, b vec.Vector) vec.Vector {
	if vec.Same(a, b) {
		c.scale(h, h, c.r.toPlain)
	}
	return h
}

// store makes a plain result what must be stored, in place, and returns it.
func (c *call[E]) store(v vec.Vector) vec.Vector {
	c.scale(v, v, c.r.toStored)
	return v
}

// scale applies a scaling. If that is nil, dst is src and stays as it is.
func (c *call[E]) scale(dst, src vec.Vector, by scaling) {
	switch {
	case by == nil || dst.Len() == 0:
	case dst.Len()*dst.Width() <= pieceWords:
		by(dst, src)
	default:
		inPieces(c.Ring, dst.Len(), func(lo, hi int) { by(dst.Slice(lo, hi), src.Slice(lo, hi)) })
	}
}

// list returns a result, which is new, in the user's form.
func (c *call[E]) list(v vec.Vector) []E {
	if v.Len() == 0 {
		return nil
	}
	return c.r.form.write(c.Ring, v)
}

// polynomial is list, without leading zeros.
func (c *call[E]) polynomial(f vec.Vector) []E { return c.list(f.Trim()) }

// result is polynomial, and passes on the error.
func (c *call[E]) result(f vec.Vector, err error) ([]E, error) { return c.polynomial(f), err }

// plainResult is result for a plain f.
func (c *call[E]) plainResult(f vec.Vector, err error) ([]E, error) {
	return c.polynomial(c.store(f)), err
}

// element returns a single coefficient in the user's form, unless there is an error.
func (c *call[E]) element(x vec.Vector, err error) (E, error) {
	if err != nil {
		var none E
		return none, err
	}
	return c.r.form.writeOne(x), nil
}
