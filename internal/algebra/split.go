package algebra

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// A splitter factors products of distinct monic irreducible polynomials of one degree.
//
// It follows Cantor and Zassenhaus (1981). The trace t of a random residue is an element of Z/q
// modulo each factor, and t^((q-1)/2) = ±1 parts them in two. That power is the main cost. So
// where q - 1 has a smooth divisor L, it finds h = t^((q-1)/L), which parts them in L.
type splitter struct {
	Ring
	degree int        // of each factor
	image  vec.Vector // x^q modulo a multiple of the product, if that degree is above 1
}

const (
	// classesPerFactor is the least L for each factor, if q - 1 allows it.
	classesPerFactor = 4
	// productsPerPower says how much work a power is, for the choice of threads. It is a low guess.
	productsPerPower = 32
	// productsPerValue is about what separateByValues takes for each factor.
	productsPerValue = 16
)

// split returns the factors of some pieces, in any order. It works in rounds, each of which takes a new
// power modulo every piece that is not yet a factor. Short pieces share one, modulo their product.
func (s splitter) split(pieces ...vec.Vector) (factors []vec.Vector) {
	terms := 0
	for _, piece := range pieces {
		terms += piece.Len()
	}
	for len(pieces) > 0 {
		var groups [][]vec.Vector
		room := 0 // the degree that the last group can still take
		for _, piece := range pieces {
			degree := piece.Len() - 1
			switch {
			case degree == 0:
			case degree == s.degree:
				factors = append(factors, piece)
			case s.hasFormula(piece):
				factors = append(factors, s.linearFactors(s.quadraticRoots(piece))...)
			case degree <= room:
				groups[len(groups)-1] = append(groups[len(groups)-1], piece)
				room -= degree
			default:
				groups = append(groups, []vec.Vector{piece})
				room = 2*s.Z.Tile - degree
			}
		}
		pieces = s.gatherPieces(terms, len(groups), func(s splitter, i int) []vec.Vector { return s.refine(groups[i]) })
	}
	return factors
}

// gatherPieces runs so many tasks, on polynomials of so many terms in all, and joins their results.
func (s splitter) gatherPieces(terms, tasks int, do func(s splitter, i int) []vec.Vector) []vec.Vector {
	team := s.TeamFor(productsPerPower * min(terms, fft.ParallelWords))
	s.Ring = s.on(team.Split(tasks))
	results := make([][]vec.Vector, tasks)
	team.For(tasks, func(i int) { results[i] = do(s, i) })
	return slices.Concat(results...)
}

// refine cuts each piece of a group into smaller ones, with luck.
func (s splitter) refine(group []vec.Vector) (pieces []vec.Vector) {
	product := group[0]
	for _, piece := range group[1:] {
		product = s.Mul(product, piece)
	}
	m := s.newModulus(product)
	t := s.randomTrace(m)
	if s.Z.isBinary() { // t is 0 or 1 already
		for _, piece := range group {
			part := s.gcd(piece, t)
			pieces = append(pieces, part, s.divExact(piece, part))
		}
		return pieces
	}

	if s.degree > 1 && len(group) == 1 && productsPerValue*m.n/s.degree < m.powerCost() {
		return s.separateByValues(m, t)
	}

	c := s.Z.classesFor(m.n/s.degree, math.MaxInt)
	h := m.pow(t, quotient(s.Z.field().groupOrder, c.order))
	for _, piece := range group {
		pieces = append(pieces, s.separate(piece, h, c)...)
	}
	return pieces
}

// classes are the roots of unity of some order.
type classes struct {
	order  int
	primes []int      // whose product is the order
	root   vec.Vector // which generates them
}

// classesFor returns enough classes for so many factors, but at most so many.
func (z *Coefficients) classesFor(factors, most int) classes {
	c, field := classes{order: 1}, z.field()
	for i, l := range field.smooth {
		if c.order/classesPerFactor >= factors || c.order > most/l {
			break
		}
		c.order, c.primes = c.order*l, field.smooth[:i+1]
	}
	if c.order > 1 {
		c.root = z.power(field.root, field.order/c.order)
	}
	return c
}

// separate cuts f into pieces, given an h that is one of the classes, or else zero, modulo each
// factor. With l the first of the primes, and z the root, it puts a factor in part j < l if
// (h·z^j)^(order/l) = 1. The last part takes what is left.
func (s splitter) separate(f, h vec.Vector, c classes) []vec.Vector {
	if len(c.primes) == 0 || f.Len()-1 <= s.degree || s.hasFormula(f) {
		return []vec.Vector{f}
	}
	l := c.primes[0]
	finer := classes{order: c.order / l, primes: c.primes[1:], root: s.Z.power(c.root, l)}
	_, h = s.divMod(h, f)
	test := h
	if finer.order > 1 {
		test = s.newModulus(f).pow(h, big.NewInt(int64(finer.order)))
	}
	turn := s.Z.power(c.root, finer.order)

	var parts, residues []vec.Vector
	for rest := f; rest.Len() > 1; {
		part := rest
		if len(parts) < l-1 {
			part = s.gcd(rest, s.Sub(test, s.ones(1)))
		}
		parts = append(parts, part)
		residues = append(residues, h)
		rest = s.divExact(rest, part)
		h, test = s.Scale(h, c.root), s.Scale(test, turn)
	}
	return s.gatherPieces(f.Len(), len(parts), func(s splitter, j int) []vec.Vector {
		return s.separate(parts[j], residues[j], finer)
	})
}

// hasFormula reports whether the factors of f come from quadraticRoots.
func (s splitter) hasFormula(f vec.Vector) bool { return s.degree == 1 && s.isQuadratic(f) }

// separateByValues cuts m into pieces, given a t that is an element of Z/q modulo each factor. Those
// elements are the roots of its minimal polynomial, whose degree is only the number of factors
// (Shoup, 1995). That is found from the constant terms of the powers of t, which may miss a root.
func (s splitter) separateByValues(m *Modulus, t vec.Vector) (pieces []vec.Vector) {
	constants, power := s.ones(2*m.n/s.degree), m.Reduce(s.ones(1))
	for i := 1; i < constants.Len(); i++ {
		m.mul(power, power, t)
		vec.Copy(constants.At(i), power)
	}
	minimal, _ := s.MinPoly(constants)
	values := s.rootsOfSplit(minimal, frobenius{})

	rest := m.monic
	for i := range values.Len() {
		part := s.gcd(rest, s.Sub(t, values.At(i)))
		pieces = append(pieces, part)
		rest = s.divExact(rest, part)
	}
	return append(pieces, rest)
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
	once := m.Reduce(s.image)
	sum, image := a, once // for k = 1: the first k terms of the trace, and x^(q^k)
	extend := func(first, by vec.Vector) {
		powers := m.powerTable(by, 2*m.n)
		defer powers.release()
		sum = s.Add(first, powers.compose(sum))
		image = powers.compose(image)
	}
	for bit := bits.Len(uint(s.degree)) - 2; bit >= 0; bit-- {
		extend(sum, image) // to 2k
		if s.degree>>bit&1 == 1 {
			extend(a, once) // to k+1
		}
	}
	return sum
}
