package algebra

import (
	"slices"

	"github.com/residue/residue/internal/vec"
)

// A Power is a monic polynomial with an exponent.
type Power struct {
	Base     vec.Vector
	Exponent int
}

// Factor returns the irreducible factors of f, in the order of [vec.Compare].
func (r Ring) Factor(f vec.Vector) ([]Power, error) {
	f, err := r.monicOverField(f)
	if err != nil {
		return nil, err
	}
	var factors []Power
	parts := []Power{{Base: f, Exponent: 1}}
	if !r.isQuadratic(f) {
		parts = r.squareFreeParts(f)
	}
	for _, part := range parts {
		for _, factor := range r.factorSquareFree(part.Base) {
			factors = append(factors, Power{Base: factor, Exponent: part.Exponent})
		}
	}
	slices.SortFunc(factors, func(a, b Power) int {
		r.poll()
		return vec.Compare(a.Base, b.Base)
	})

	var merged []Power
	for _, factor := range factors {
		r.poll()
		if last := len(merged) - 1; last >= 0 && vec.Compare(merged[last].Base, factor.Base) == 0 {
			merged[last].Exponent += factor.Exponent
		} else {
			merged = append(merged, factor)
		}
	}
	return merged, nil
}

// factorSquareFree returns the irreducible factors of a monic f, in any order. It is square-free or quadratic.
func (r Ring) factorSquareFree(f vec.Vector) []vec.Vector {
	if f.Len() == 2 {
		return []vec.Vector{f}
	}
	if r.isQuadratic(f) {
		if roots := r.quadraticRoots(f); roots.Len() > 0 {
			return r.linearFactors(roots)
		}
		return []vec.Vector{f}
	}
	m := r.newModulus(f)
	powers := m.frobenius()
	image := powers.image

	// Roots have a method of their own, and need no baby steps.
	linear := m.linearPart(image)
	roots := r.rootsOfSplit(linear, powers)
	factors := r.linearFactors(roots)
	if roots.Len() == m.n {
		return factors
	}
	if roots.Len() > 0 {
		m = r.newModulus(r.divExact(f, linear))
		image = m.Reduce(image)
	}

	for degree, product := range m.distinctDegrees(image) {
		s := splitter{Ring: r, degree: degree, image: image}
		factors = append(factors, s.split(product)...)
	}
	return factors
}

// squareFreeParts returns powers of square-free polynomials whose product is the monic f.
//
// Yun's algorithm (1976) sees an exponent only modulo q. What it leaves has the derivative
// zero, so it is g(x^q) = g^q. Thus an irreducible factor is in one part for each digit of
// its exponent in base q that is not zero.
func (r Ring) squareFreeParts(f vec.Vector) []Power {
	parts := r.yun(f)
	left := f.Len() - 1
	for _, part := range parts {
		left -= part.Exponent * (part.Base.Len() - 1)
	}
	if left == 0 {
		return parts
	}

	for _, part := range parts {
		power := r.New(part.Exponent*degree(part.Base) + 1)
		r.setPower(power, part.Base, uint64(part.Exponent))
		f = r.divExact(f, power)
	}
	q := int(r.Z.field().q.Int64()) // at most the degree
	for _, part := range r.squareFreeParts(r.everyNth(f, q)) {
		parts = append(parts, Power{Base: part.Base, Exponent: q * part.Exponent})
	}
	return parts
}

// yun returns, for each 0 < i < q, the product of the irreducible factors of f whose
// exponents are i modulo q, if there are any.
func (r Ring) yun(f vec.Vector) []Power {
	derivative := r.Derivative(f)
	repeated := r.gcd(f, derivative)
	if repeated.Len() == 1 && f.Len() > 1 {
		return []Power{{Base: f, Exponent: 1}}
	}

	// v is the product of the factors p still to be found. If e is the exponent of p, then
	// w/v is the sum of (e - i)·p'/p.
	v, w := r.divExact(f, repeated), r.divExact(derivative, repeated)
	var parts []Power
	for i := 1; v.Len() > 1; i++ {
		r.poll()
		w = r.Sub(w, r.Derivative(v))
		part := r.gcd(v, w)
		if part.Len() > 1 {
			parts = append(parts, Power{Base: part, Exponent: i})
			v, w = r.divExact(v, part), r.divExact(w, part)
		}
	}
	return parts
}
