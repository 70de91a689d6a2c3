package algebra

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/poly/internal/vec"
)

// A splitter factors products of distinct monic irreducible polynomials of one degree.
//
// It follows Cantor and Zassenhaus (1981). The trace t of a random residue is an element of Z/q
// modulo each factor, and t^((q-1)/2) = ±1 parts them in two. That power is the main cost. So
// where q - 1 has a smooth divisor L, it finds h = t^((q-1)/L), which parts them in L.
type splitter struct {
	Ring
	degree    int        // of each factor
	frobenius vec.Vector // x^q modulo a multiple of the product, if that degree is above 1
}

// classesPerFactor is the least L for each factor, if q - 1 allows it.
const classesPerFactor = 4

// split returns the factors of f, in any order.
func (s splitter) split(f vec.Vector) []vec.Vector {
	count := (f.Len() - 1) / s.degree
	switch {
	case count == 0:
		return nil
	case count == 1:
		return []vec.Vector{f}
	case s.hasFormula(f):
		return s.splitQuadratic(f)
	}

	m := s.newModulus(f)
	if s.degree > 1 {
		s.frobenius = m.Reduce(s.frobenius)
	}
	t := s.randomTrace(m)
	field := s.Z.field()
	if field.isBinary() { // t is 0 or 1 already
		part := s.gcd(f, t)
		return slices.Concat(s.split(part), s.split(s.divExact(f, part)))
	}

	c := classes{order: 1}
	for len(c.primes) < len(field.smooth) && c.order/classesPerFactor < count {
		c.order *= field.smooth[len(c.primes)]
		c.primes = field.smooth[:len(c.primes)+1]
	}
	c.root = s.Z.power(field.root, field.order/c.order)
	return s.separate(m, m.pow(t, quotient(field.units, c.order)), c)
}

// classes are the roots of unity of some order.
type classes struct {
	order  int
	primes []int      // whose product is the order
	root   vec.Vector // which generates them
}

// separate returns the factors of m, given a residue h that is one of the classes, or else
// zero, modulo each. With l the first of the primes, and z the root, it puts a factor in part
// j < l if (h·z^j)^(order/l) = 1. The last part takes what is left.
func (s splitter) separate(m *Modulus, h vec.Vector, c classes) []vec.Vector {
	l := c.primes[0]
	finer := classes{order: c.order / l, primes: c.primes[1:], root: s.Z.power(c.root, l)}
	test := m.pow(h, big.NewInt(int64(finer.order)))
	turn := s.Z.power(c.root, finer.order)

	var parts, residues []vec.Vector
	for rest := m.monic; rest.Len() > 1; {
		part := rest
		if len(parts) < l-1 {
			part = s.gcd(rest, s.Sub(test, s.ones(1)))
		}
		parts = append(parts, part)
		residues = append(residues, h)
		rest = s.divExact(rest, part)
		h = s.Scale(h, c.root)
		s.Z.Scale(test, test, turn)
	}

	factors := make([][]vec.Vector, len(parts))
	const productsPerPart = 32 // roughly, each as long as the part
	team := s.TeamFor(productsPerPart * min(m.n, 1<<20))
	each := s
	each.Ring = s.on(team.Split(len(parts)))
	team.For(len(parts), func(j int) {
		if part := parts[j]; finer.order == 1 || part.Len() <= s.degree+1 || s.hasFormula(part) {
			factors[j] = each.split(part)
			return
		}
		smaller := each.newModulus(parts[j])
		factors[j] = each.separate(smaller, smaller.Reduce(residues[j]), finer)
	})
	return slices.Concat(factors...)
}

// hasFormula reports whether f is a quadratic that splitQuadratic can take.
func (s splitter) hasFormula(f vec.Vector) bool {
	return f.Len() == 3 && s.degree == 1 && !s.Z.field().isBinary()
}

// splitQuadratic returns the factors x + (b ± sqrt(b² - 4c))/2 of x² + b·x + c.
func (s splitter) splitQuadratic(f vec.Vector) []vec.Vector {
	half := s.times(f.At(1), s.Z.field().half) // b/2
	root := s.Sub(s.times(half, half), f.At(0))
	s.Z.Sqrt(root, root)
	first, second := s.variable(), s.variable()
	s.Z.Add(first.At(0), half, root)
	s.Z.Sub(second.At(0), half, root)
	return []vec.Vector{first, second}
}

// randomTrace returns a residue that is a random element of Z/q modulo each factor of m.
func (s splitter) randomTrace(m *Modulus) vec.Vector {
	if s.degree == 1 {
		shifted := s.variable()
		s.Z.Random(shifted.At(0))
		return shifted
	}
	a := s.New(m.n)
	s.Z.Random(a)

	// The trace is a + a^q + ... + a^(q^(degree-1)).
	if s.degree*m.powerCost() > 2*bits.Len(uint(s.degree))*m.composeCost(2) {
		return s.traceByDoubling(m, a)
	}
	trace := a
	for range s.degree - 1 {
		trace = s.Add(a, m.pow(trace, s.Z.field().q))
	}
	return trace
}

// traceByDoubling returns the trace of a, by the method of von zur Gathen and Shoup (1992).
// Raising a residue to the power q^k is substituting x^(q^k) into it.
func (s splitter) traceByDoubling(m *Modulus, a vec.Vector) vec.Vector {
	sum, image := a, s.frobenius // for k = 1: the first k terms of the trace, and x^(q^k)
	extend := func(first, by vec.Vector) {
		powers := m.newPowerTable(by, 2*m.n, m.mul)
		defer powers.release()
		sum = s.Add(first, powers.compose(sum))
		image = powers.compose(image)
	}
	for bit := bits.Len(uint(s.degree)) - 2; bit >= 0; bit-- {
		extend(sum, image) // to 2k
		if s.degree>>bit&1 == 1 {
			extend(a, s.frobenius) // to k+1
		}
	}
	return sum
}
