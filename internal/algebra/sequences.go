package algebra

import "github.com/residue/residue/internal/vec"

// runningProducts returns the n terms 1, a[0], a[0]·a[1], ..., where fill sets a.
func (r Ring) runningProducts(n int, fill func(a vec.Vector)) vec.Vector {
	terms := r.New(n)
	if n > 0 {
		terms.At(0).SetOnes()
		fill(terms.From(1))
		r.inPieces(n-1, func(lo, hi int) { r.Z.PrefixProducts(terms.Slice(lo, hi+1)) })
	}
	return terms
}

// powers returns x^i for i < n.
func (r Ring) powers(x vec.Vector, n int) vec.Vector {
	terms := r.New(n)
	r.setPowers(terms, x)
	return terms
}

// factorialPowers returns the n terms 1, x, x·(x + step), ...: the rising powers
// of x if step is 1, and the falling powers if it is -1.
func (r Ring) factorialPowers(x vec.Vector, step, n int) vec.Vector {
	return r.runningProducts(n, func(a vec.Vector) { r.Z.Count(a, x, step) })
}

// times returns the termwise product of x and the first terms of y.
func (r Ring) times(x, y vec.Vector) vec.Vector {
	z := r.New(x.Len())
	r.Z.Mul(z, x, y.Slice(0, x.Len()))
	return z
}

// inverses returns the termwise inverse of x, if it has one.
func (r Ring) inverses(x vec.Vector) (z vec.Vector, ok bool) {
	z = r.New(x.Len())
	ok = r.Z.Invert(z, x)
	return z, ok
}

// isUnit reports whether a single coefficient has an inverse.
func (r Ring) isUnit(c vec.Vector) bool {
	inverse := r.get(1)
	defer inverse.Put()
	return c.IsOneAt(0) || r.Z.Invert(inverse, c)
}

// alternate negates the terms of odd index, in place.
func (r Ring) alternate(x vec.Vector) {
	if x.Len() < 2 {
		return
	}
	odd := r.get(x.Len() / 2)
	vec.Gather(odd, x.From(1), 2)
	r.Z.Neg(odd, odd)
	vec.Scatter(x.From(1), odd, 2)
	odd.Put()
}
