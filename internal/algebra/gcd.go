package algebra

import (
	"errors"
	"fmt"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

// longerFirst returns f and g without their leading zeros, and swaps them if g is the longer.
func longerFirst(f, g vec.Vector) (a, b vec.Vector, swapped bool) {
	f, g = f.Trim(), g.Trim()
	if f.Len() < g.Len() {
		return g, f, true
	}
	return f, g, false
}

// GCD returns the monic greatest common divisor of f and g, or zero if both are.
func (r Ring) GCD(f, g vec.Vector) (vec.Vector, error) {
	f, g, _ = longerFirst(f, g)
	if f.Len() == 0 || r.Z.isKnownField() {
		return r.gcd(f, g), nil
	}
	e := r.newEuclid(g.Len() + 1)
	defer e.release()
	d := e.lastRemainder(f, g)
	scale, err := e.invert(d.Last(1))
	if err != nil {
		return vec.Vector{}, err
	}
	r.Z.Scale(d, d, scale)
	return d, nil
}

// gcd is GCD over a field.
func (r Ring) gcd(f, g vec.Vector) vec.Vector {
	f, g, _ = longerFirst(f, g)
	if f.Len() == 0 {
		return r.none()
	}
	d := euclid{Ring: r}.lastRemainder(f, g)
	r.makeMonic(d)
	return d
}

// ExtendedGCD returns d = GCD(f, g), and the s and t of least degrees with s·f + t·g = d.
func (r Ring) ExtendedGCD(f, g vec.Vector) (d, s, t vec.Vector, err error) {
	f, g, swapped := longerFirst(f, g)
	if f.Len() == 0 {
		return r.none(), r.none(), r.none(), nil
	}
	e := r.newEuclid(g.Len() + 1)
	defer e.release()
	p := e.newPair(f, g)
	defer p.release()
	m := e.run(p, p.degree(), true)
	defer m.release()

	last := p[0].Trim()
	scale, err := e.invert(last.Last(1))
	if err != nil {
		return d, s, t, err
	}
	switch {
	case m.degree == 0: // g is zero, or else f is a constant times g
		s, t = r.New(1), r.none()
		if !r.Z.Invert(s, f.Last(1)) {
			t = scale.Clone()
		}
	case f.Len() == g.Len(): // the pair was g and lead(g)·f - lead(f)·g
		first, second := r.Scale(m.entry(0, 0), scale), r.Scale(m.entry(0, 1), scale)
		s, t = r.Scale(second, g.Last(1)), r.Sub(first, r.Scale(second, f.Last(1)))
	default:
		s, t = r.Scale(m.entry(0, 0), scale), r.Scale(m.entry(0, 1), scale)
	}
	if swapped {
		s, t = t, s
	}
	return r.Scale(last, scale), s, t, nil
}

// remainder returns f mod m, as the first step of Euclid's algorithm. Neither it nor m has leading zeros.
func (r Ring) remainder(f, m vec.Vector) (vec.Vector, error) {
	if f = f.Trim(); f.Len() < m.Len() && r.isUnit(m.Last(1)) {
		return f, nil
	}
	_, rem, err := r.DivMod(f, m)
	if errors.Is(err, ErrLeadingCoefficient) {
		err = r.zeroDivisorError(m.Last(1))
	}
	return rem.Trim(), err
}

// InvMod returns the g with f·g = 1 modulo m, and deg g < deg m.
func (r Ring) InvMod(f, m vec.Vector) (vec.Vector, error) {
	m = m.Trim()
	rem, err := r.remainder(f, m)
	if err != nil {
		return vec.Vector{}, err
	}
	e := r.newEuclid(rem.Len())
	defer e.release()
	p := e.newPair(m, rem)
	defer p.release()
	taken := e.cofactors(p, p.degree())
	defer taken.release()

	d := p[0].Trim()
	scale, err := e.invert(d.Last(1))
	switch {
	case err != nil:
		return vec.Vector{}, err
	case d.Len() > 1:
		const format = "poly: the polynomial has %w: it shares a factor of degree %d with the modulus"
		return vec.Vector{}, fmt.Errorf(format, modring.ErrNoInverse, d.Len()-1)
	case m.Len() == 1:
		return r.none(), nil
	}
	return r.Scale(taken.entry(0, 1), scale), nil
}

// RationalReconstruction returns the first of Euclid's remainders, from f mod m on, that has at most
// so many terms, and its cofactor of f. Both are scaled to make the cofactor monic.
func (r Ring) RationalReconstruction(f, m vec.Vector, terms int) (num, den vec.Vector, err error) {
	if terms < 0 {
		return num, den, fmt.Errorf("poly: %w: a numerator of %d terms", ErrSize, terms)
	}
	m = m.Trim()
	rem, err := r.remainder(f, m)
	if err != nil {
		return num, den, err
	}
	if rem.Len() <= terms {
		return rem.Clone(), r.ones(1), nil
	}

	// The last divisor has a degree of at least terms.
	e := r.newEuclid(rem.Len() - terms)
	defer e.release()
	p := e.newPair(m, rem)
	defer p.release()
	taken := e.cofactors(p, p.degree()-terms)
	defer taken.release()
	den, scale, err := e.monicCofactor(&taken)
	if err != nil {
		return num, den, err
	}
	return r.Scale(p[1].Trim(), scale), den, nil
}

// monicCofactor ends a run whose matrix is m. It returns entry (1, 1), made monic, and the scale that does so.
func (e euclid) monicCofactor(m *matrix) (cofactor, scale vec.Vector, err error) {
	entry := e.ones(1)
	if m.degree > 0 {
		entry = m.entry(1, 1)
	}
	scale, err = e.invert(entry.Last(1))
	if err != nil {
		return cofactor, scale, err
	}
	return e.Scale(entry, scale), scale, nil
}

// MinPoly returns a monic polynomial c of least degree for which the sum of c[j]·terms[i+j]
// is zero wherever the terms reach.
//
// Let B have the n terms, last first. The condition says that c·B mod x^n has a lower degree
// than c. Euclid's algorithm on x^n and B gives remainders t·B mod x^n of falling degrees,
// with multipliers t of rising degrees. The first t to overtake its remainder is the
// answer (Dornstetter, 1987).
func (r Ring) MinPoly(terms vec.Vector) (vec.Vector, error) {
	n := terms.Len()
	power := r.New(n + 1)
	power.Last(1).SetOnes()
	e := r.newEuclid(n/2 + 1)
	defer e.release()
	p := e.newPair(power, r.reversed(terms).Trim())
	defer p.release()

	m := e.run(p, n/2, true)
	if !e.stuck && p[1].Trim().Len() > m.degree {
		last := e.divide(p.lowered(m.degree))
		m = r.compose(last, m)
	}
	defer m.release()
	c, _, err := e.monicCofactor(&m)
	return c, err
}
