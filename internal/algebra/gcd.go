package algebra

import (
	"fmt"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

// newPair borrows the pair of f and g, which have no leading zeros, where f is not zero
// and deg f >= deg g. If the degrees are equal, it takes lead(f)·g - lead(g)·f for g.
func (r Ring) newPair(f, g vec.Vector) pair {
	n := f.Len()
	tiles := r.Z.wholeTiles(n)
	room := r.zeros(2 * tiles)
	a, b := room.Low(tiles), room.From(tiles)
	vec.Copy(a, f)
	vec.Copy(b, g)
	if g.Len() == n {
		r.Z.Cancel(b, a, n-1)
	}
	return pair{a.Low(n), b.Low(n)}
}

func (p pair) release() { p[0].Put() }

// run is advance, with threads at hand.
func (e euclid) run(p pair, k int, withMatrix bool) matrix {
	if !e.Z.isLarge(k) {
		return e.advance(p, k, withMatrix)
	}
	var m matrix
	e.gather(k, func(r Ring) { m = euclid{Ring: r, history: e.history}.advance(p, k, withMatrix) })
	return m
}

// lastRemainder returns a greatest common divisor of f and g, which are as for newPair.
func (e euclid) lastRemainder(f, g vec.Vector) vec.Vector {
	p := e.newPair(f, g)
	defer p.release()
	m := e.run(p, p.degree(), false)
	m.release()
	return p[0].Trim().Clone()
}

// GCD returns the monic greatest common divisor of f and g, or zero if both are.
func (r Ring) GCD(f, g vec.Vector) (vec.Vector, error) {
	if err := r.checkField(); err != nil {
		return vec.Vector{}, err
	}
	return r.gcd(f, g), nil
}

func (r Ring) gcd(f, g vec.Vector) vec.Vector {
	f, g = f.Trim(), g.Trim()
	if f.Len() < g.Len() {
		f, g = g, f
	}
	if f.Len() == 0 {
		return r.none()
	}
	d := euclid{Ring: r}.lastRemainder(f, g)
	r.makeMonic(d)
	return d
}

// ExtendedGCD returns d = GCD(f, g), and the s and t of least degrees with s·f + t·g = d.
func (r Ring) ExtendedGCD(f, g vec.Vector) (d, s, t vec.Vector, err error) {
	if err := r.checkField(); err != nil {
		return d, s, t, err
	}
	d, s, t = r.extendedGCD(f.Trim(), g.Trim())
	return d, s, t, nil
}

func (r Ring) extendedGCD(f, g vec.Vector) (d, s, t vec.Vector) {
	if f.Len() < g.Len() {
		d, t, s = r.extendedGCD(g, f)
		return d, s, t
	}
	if f.Len() == 0 {
		return r.none(), r.none(), r.none()
	}
	p := r.newPair(f, g)
	defer p.release()
	m := euclid{Ring: r}.run(p, p.degree(), true)
	defer m.release()

	d = p[0].Trim()
	scale, _ := r.inverses(d.Last(1))
	d = r.Scale(d, scale)
	if m.degree == 0 {
		return d, scale, r.none()
	}
	s = r.Scale(m.entry(0, 0), scale)
	t = r.Scale(m.entry(0, 1), scale)
	if f.Len() == g.Len() { // t multiplies lead(f)·g - lead(g)·f
		r.Z.Sub(s, s, r.Scale(t, g.Last(1)))
		r.Z.Scale(t, t, f.Last(1))
	}
	return d, s, t
}

// InvMod returns the g with f·g = 1 modulo m, and deg g < deg m.
func (r Ring) InvMod(f, m vec.Vector) (vec.Vector, error) {
	if err := r.checkField(); err != nil {
		return vec.Vector{}, err
	}
	m = m.Trim()
	if m.Len() == 0 {
		return vec.Vector{}, fmt.Errorf("poly: %w", ErrDivisionByZero)
	}
	_, rem := r.divMod(f, m)
	d, _, inverse := r.extendedGCD(m, rem.Trim())
	if d.Len() > 1 {
		const format = "poly: the polynomial has %w: it shares a factor of degree %d with the modulus"
		return vec.Vector{}, fmt.Errorf(format, modring.ErrNoInverse, d.Len()-1)
	}
	return inverse, nil
}

// MinPoly returns a monic polynomial c of least degree for which the sum of c[j]·terms[i+j]
// is zero wherever the terms reach.
//
// Let B have the n terms, last first. The condition says that c·B mod x^n has a lower degree
// than c. Euclid's algorithm on x^n and B gives remainders t·B mod x^n of falling degrees,
// with multipliers t of rising degrees. The first t to overtake its remainder is the
// answer (Dornstetter, 1987).
func (r Ring) MinPoly(terms vec.Vector) (vec.Vector, error) {
	if err := r.checkField(); err != nil {
		return vec.Vector{}, err
	}
	n := terms.Len()
	power := r.New(n + 1)
	power.Last(1).SetOnes()
	p := r.newPair(power, r.reversed(terms).Trim())
	defer p.release()

	e := euclid{Ring: r}
	m := e.run(p, n/2, true)
	if remainder := p[1].Trim(); remainder.Len() > m.degree {
		last := e.divide(p.lowered(m.degree))
		m = r.compose(last, m)
	}
	defer m.release()
	if m.degree == 0 {
		return r.ones(1), nil
	}
	c := m.entry(1, 1).Clone()
	r.makeMonic(c)
	return c, nil
}
