package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// A product tree passes between m values of a polynomial and 2m. In a direct
// space the first half of 2m values is the polynomial modulo x^m - 1, and the
// second half is the polynomial modulo x^m + 1, so half of the work is already done.
//
// Below, a polynomial is given by its first m terms. If it is monic, it also has
// the term x^m.

// double turns the m values of a polynomial, at the start of values, into its
// 2m values. It also sets its terms.
func (s *space) double(values fft.Spectrum, terms vec.Vector, monic bool) {
	if !s.direct {
		s.cyclicTerms(terms, values[:len(values)/2], monic)
		s.forward(values, terms, monic)
		return
	}
	t, m := s.Transformer(0), terms.Len()
	t.InverseNode(terms.Words(), values[:m], 0)
	if !monic {
		t.ForwardNode(values[m:], terms.Words(), 1)
		return
	}
	t.AddConstant(terms.Words(), t.Neg(2)) // from x^m = 1 to x^m = -1
	t.ForwardNode(values[m:], terms.Words(), 1)
	t.AddConstant(terms.Words(), 1)
}

// upperHalf turns the 2m values of lo + x^m·hi into the m values of hi, in place.
func (s *space) upperHalf(values fft.Spectrum) fft.Spectrum {
	first, second := values[:len(values)/2], values[len(values)/2:]
	if s.direct { // first holds lo + hi, and second holds lo - hi
		t := s.Transformer(0)
		t.InverseNode(second, second, 1)
		t.ForwardNode(second, second, 0)
		t.HalfDifference(first, first, second)
		return first
	}
	m := s.Len(first)
	hi := vec.Get(m, s.z.Width)
	s.coefficients(hi, values, m)
	s.transform(first, hi)
	hi.Put()
	return first
}

// cyclicTerms sets the terms of a polynomial from its m values, which it destroys.
func (s *space) cyclicTerms(terms vec.Vector, values fft.Spectrum, monic bool) {
	s.coefficients(terms, values, 0)
	if monic {
		s.z.AddInt(terms.Low(s.Lanes), -1) // x^m has wrapped round to 1
	}
}

// forward sets the 2m values of a polynomial from its terms.
func (s *space) forward(values fft.Spectrum, terms vec.Vector, monic bool) {
	switch {
	case !monic:
		s.transform(values, terms)
	case s.direct:
		s.Transformer(0).ForwardMonic(values, terms.Words())
	default:
		s.z.ForwardMonic(s.Domain, values, terms)
	}
}
