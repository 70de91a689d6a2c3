package algebra

import (
	"fmt"

	"github.com/residue/residue/internal/vec"
)

// GraeffePoints is the most odd part of q-1, for each root, at which roots are
// found by Graeffe steps.
var GraeffePoints = 16

// monicOverField returns f divided by its leading coefficient. It fails unless q is prime
// and f is not zero.
func (r Ring) monicOverField(f vec.Vector) (vec.Vector, error) {
	if err := r.checkField(); err != nil {
		return vec.Vector{}, err
	}
	monic := f.Trim().Clone()
	if monic.Len() == 0 {
		return vec.Vector{}, fmt.Errorf("poly: %w", ErrZeroPolynomial)
	}
	r.makeMonic(monic)
	return monic, nil
}

// Roots returns the distinct roots of f, in increasing order.
func (r Ring) Roots(f vec.Vector) (vec.Vector, error) {
	f, err := r.monicOverField(f)
	if err != nil {
		return vec.Vector{}, err
	}
	if f.Len() > 2 {
		m := r.newModulus(f)
		f = m.linearPart(m.frobenius())
	}
	roots := r.rootsOfSplit(f)
	roots.Sort(r.poll)
	return roots, nil
}

// frobenius returns the residue of x^q.
func (m *Modulus) frobenius() vec.Vector { return m.pow(m.variable(), m.Z.field().q) }

// linearPart returns the product of x - root over the distinct roots of m, given the
// residue of x^q. Every element is a simple root of x^q - x.
func (m *Modulus) linearPart(frobenius vec.Vector) vec.Vector {
	return m.gcd(m.monic, m.Sub(frobenius, m.variable()))
}

// rootsOfSplit returns the roots of a product of distinct monic linear factors, in any order.
func (r Ring) rootsOfSplit(f vec.Vector) vec.Vector {
	roots := r.New(f.Len() - 1)
	rest := roots
	for rest.Len() > 2 && r.Z.field().suitsGraeffe(rest.Len()) {
		found := r.someRoots(f)
		vec.Copy(rest, found)
		rest = rest.From(found.Len())
		f = r.divExact(f, r.FromRoots(found))
	}
	for i, factor := range (splitter{Ring: r, degree: 1}).split(f) {
		r.Z.Neg(rest.At(i), factor.At(0))
	}
	return roots
}

// suitsGraeffe reports whether the odd part of q - 1 is small beside n roots.
func (f *field) suitsGraeffe(n int) bool {
	const (
		fewRoots    = 16 // each step costs at least as much as for so many
		mostOddBits = 28
	)
	oddBits := f.groupOrder.BitLen() - int(f.groupOrder.TrailingZeroBits())
	return oddBits <= mostOddBits && int64(f.oddPart()) <= int64(GraeffePoints)*int64(n+fewRoots)
}
