package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// EvalGeometric returns f(a·z^i) for 0 <= i < n.
func (r Ring) EvalGeometric(f, a, z vec.Vector, n int) (vec.Vector, error) {
	f = f.Trim()
	zInverse, ok := r.inverses(z)
	// A middle product pays from about a quarter of the terms that a tree needs.
	if !ok || r.prefersHorner(4*f.Len(), n) {
		if err := r.checkRoom(n, func() footprint { return r.evalPeak(n, f.Len()) }); err != nil {
			return vec.Vector{}, err
		}
		xs := r.geometric(a, z, n)
		if !ok {
			return r.EvalMany(f, xs), nil
		}
		r.horner(xs, f, xs)
		return xs, nil
	}
	if err := r.checkRoom(f.Len()+n, func() footprint { return r.chirpPeak(n, f.Len()) }); err != nil {
		return vec.Vector{}, err
	}
	scaled := r.New(f.Len())
	r.scaleVariable(scaled, f, a)
	return r.newChirpTransform(z, zInverse, f.Len(), n).values(scaled), nil
}

// geometric returns a·z^i for i < n.
func (r Ring) geometric(a, z vec.Vector, n int) vec.Vector {
	terms := r.New(n)
	r.setGeometric(terms, a, z)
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
	c := chirpTransform{Ring: r, n: n, up: r.New(terms + n - 1), down: r.New(max(terms, n))}
	r.setChirp(c.up, r.ones(1), z)
	r.setChirp(c.down, r.ones(1), zInverse)
	return c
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
// It goes through Newton's basis (Bostan and Schost, "Polynomial evaluation and interpolation on
// special sets of points"). Let u[k] = (z-1)(z^2-1)···(z^k-1), and s[k] = (-1)^k·z^C(k, 2)/u[k].
// The divided differences d, and by Gauss's binomial theorem the terms f, are two products by s:
//
//	d[i]·z^C(i, 2) = the sum of s[i-j]·ys[j]/u[j],    f[k]·u[k] = the sum of s[i-k]·d[i]·u[i].
func (r Ring) InterpolateGeometric(ys, a, z vec.Vector) (vec.Vector, error) {
	n := ys.Len()
	if n < 2 {
		return ys.Clone(), nil
	}
	u, inverses := r.get(n+2), r.get(n+2) // and then a and z
	defer u.Put()
	defer inverses.Put()
	r.setPowers(u.Low(n), z)
	r.Z.AddInt(u.Slice(1, n), -1)
	r.Z.PrefixProducts(u.Low(n))
	vec.Copy(u.At(n), a)
	vec.Copy(u.At(n+1), z)
	if !r.Z.Invert(inverses, u) { // at most two nodes, or else an error to explain
		return r.Interpolate(r.geometric(a, z, n), ys)
	}
	uInverse, aInverse, zInverse := inverses.Low(n), inverses.At(n), inverses.At(n+1)
	one, minusOne := u.At(0), r.New(1)
	r.Z.Neg(minusOne, one)

	f, work := r.New(n), r.get(n)
	defer work.Put()
	r.setChirp(work, minusOne, z)
	r.Z.Mul(work, work, uInverse)
	r.gather(2*n, func(r Ring) {
		s := r.newLowProduct(work)
		defer s.release()
		r.Z.Mul(f, ys, uInverse)
		s.apply(f)

		r.setChirp(work, one, zInverse)
		r.Z.Mul(work, work, u.Low(n))
		r.Z.Mul(work, work, f)
		s.apply(r.reverse(f, work))
		r.Z.Mul(f, r.reverse(work, f), uInverse)
		r.scaleVariable(f, f, aInverse)
	})
	return f, nil
}

// A lowProduct multiplies series of n terms by a fixed one, which it transforms only once.
type lowProduct struct {
	space
	r      Ring
	terms  vec.Vector   // of that series, if they are few
	values fft.Spectrum // or else
	length int
}

// newLowProduct borrows the product by g.
func (r Ring) newLowProduct(g vec.Vector) *lowProduct {
	n := g.Len()
	if r.prefersSchoolbook(n, n) {
		return &lowProduct{r: r, terms: g.Clone()}
	}
	length := r.Z.transformLength(2*n - 1)
	p := &lowProduct{space: r.packedSpace(length, n), length: length}
	p.values = p.spectrum(g, length)
	return p
}

func (p *lowProduct) release() { scratch.Put(p.values) }

// apply multiplies f in place.
func (p *lowProduct) apply(f vec.Vector) {
	if p.values == nil {
		p.r.setProduct(f, f.Clone(), p.terms, 0)
		return
	}
	product := p.spectrum(f, p.length)
	p.Mul(product, product, p.values)
	p.coefficients(f, product, 0)
	scratch.Put(product)
}
