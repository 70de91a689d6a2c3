package algebra

import "github.com/residue/residue/internal/vec"

// EvalGeometric returns f(a·z^i) for 0 <= i < n.
func (r Ring) EvalGeometric(f, a, z vec.Vector, n int) (vec.Vector, error) {
	f = f.Trim()
	zInverse, ok := r.inverses(z)
	// A middle product pays from about a quarter of the terms that a tree needs.
	if !ok || r.prefersHorner(4*f.Len(), n) {
		if err := r.checkRoom(n, func() footprint { return r.evalPeak(n, f.Len()) }); err != nil {
			return vec.Vector{}, err
		}
		return r.EvalMany(f, r.geometric(a, z, n)), nil
	}
	if err := r.checkRoom(f.Len()+n, func() footprint { return r.chirpPeak(n, f.Len()) }); err != nil {
		return vec.Vector{}, err
	}
	scaled := r.times(f, r.powers(a, f.Len())) // f(a·x)
	return r.newChirpTransform(z, zInverse, f.Len(), n).values(scaled), nil
}

// geometric returns a·z^i for i < n.
func (r Ring) geometric(a, z vec.Vector, n int) vec.Vector {
	terms := r.powers(z, n)
	r.Z.Scale(terms, terms, a)
	return terms
}

// A chirpTransform finds the values of polynomials at z^i for i < n, by Bluestein's identity
// ij = C(i+j, 2) - C(i, 2) - C(j, 2), which makes them a middle product.
type chirpTransform struct {
	Ring
	n        int
	up, down vec.Vector // z^C(i, 2) and its inverse
}

// newChirpTransform prepares for polynomials of at most so many terms.
func (r Ring) newChirpTransform(z, zInverse vec.Vector, terms, n int) chirpTransform {
	return chirpTransform{Ring: r, n: n, up: r.chirp(z, terms+n-1), down: r.chirp(zInverse, max(terms, n))}
}

// scaledValues returns f(z^i)·z^C(i, 2), for an f that is not empty.
func (c chirpTransform) scaledValues(f vec.Vector) vec.Vector {
	scaled := c.times(f, c.down)
	scaled.Reverse()
	return c.mulRange(c.up, scaled, f.Len()-1, f.Len()-1+c.n)
}

// values returns f(z^i).
func (c chirpTransform) values(f vec.Vector) vec.Vector {
	values := c.scaledValues(f)
	c.Z.Mul(values, values, c.down.Low(c.n))
	return values
}

// InterpolateGeometric returns the polynomial of n = len(ys) terms with value ys[i]
// at a·z^i. It finds that with value ys[i] at z^i, and then divides x by a.
//
// The numbers u[k] = (z-1)(z^2-1)···(z^k-1) give all products of differences of
// the nodes z^i (Bostan and Schost, "Polynomial evaluation and interpolation on
// special sets of points"). Below, P is the product of all x - z^i.
func (r Ring) InterpolateGeometric(ys, a, z vec.Vector) (vec.Vector, error) {
	n := ys.Len()
	u := r.powers(z, n+1)
	r.Z.AddInt(u.From(1), -1)
	r.Z.PrefixProducts(u)

	inverses := r.New(2 + n)
	vec.Copy(inverses.At(0), a)
	vec.Copy(inverses.At(1), z)
	vec.Copy(inverses.From(2), u)
	if n == 0 || !r.Z.Invert(inverses, inverses) { // at most two nodes, or else an error to explain
		return r.Interpolate(r.geometric(a, z, n), ys)
	}
	aInverse, zInverse, uInverse := inverses.At(0), inverses.At(1), inverses.From(2)

	// signed[k] = (-1)^k·z^C(k, 2)/u[k].
	signed := r.times(uInverse, r.chirp(z, n))
	r.alternate(signed)

	// c[i] = ys[i]/P'(z^i). With k = n-1-i, P'(z^i) = (-1)^k·u[i]·u[k]·z^(C(n-1, 2) - C(k, 2)).
	c := r.times(ys, uInverse)
	r.Z.Mul(c, c, r.reversed(signed))
	r.Z.Scale(c, c, r.chirp(zInverse, n).Last(1))

	// P reversed has the terms signed[k]·u[n]/u[n-k].
	reversedP, tail := signed, signed.From(1)
	r.Z.Mul(tail, tail, r.reversed(uInverse.From(1)))
	r.Z.Scale(tail, tail, u.At(n))

	// f/P is the sum of c[i]/(x - z^i), which is the sum of c(z^k)/x^(k+1).
	series := r.newChirpTransform(z, zInverse, n, n).values(c)
	f := r.mulRange(reversedP, series, 0, n)
	f.Reverse()
	return r.times(f, r.powers(aInverse, n)), nil
}
