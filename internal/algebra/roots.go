package algebra

import (
	"fmt"
	"math/big"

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
	var roots vec.Vector
	switch {
	case f.Len() <= 2:
		roots = r.rootsOfSplit(f, frobenius{})
	case r.isQuadratic(f):
		roots = r.quadraticRoots(f)
		if roots.Len() > 0 && vec.Compare(roots.At(0), roots.At(1)) == 0 {
			roots = roots.Low(1)
		}
	default:
		m := r.newModulus(f)
		powers := m.frobenius()
		roots = r.rootsOfSplit(m.linearPart(powers.image), powers)
	}
	roots.Sort(r.poll)
	return roots, nil
}

// isQuadratic reports whether quadraticRoots can take a monic f.
func (r Ring) isQuadratic(f vec.Vector) bool { return f.Len() == 3 && !r.Z.isBinary() }

// quadraticRoots returns both roots (-b ± sqrt(b² - 4c))/2 of x² + b·x + c, or none.
func (r Ring) quadraticRoots(f vec.Vector) vec.Vector {
	room := r.New(4)
	roots, middle, offset := room.Low(2), room.At(2), room.At(3)
	r.Z.setHalf(middle)
	r.Z.Mul(middle, middle, f.At(1))
	r.Z.Neg(middle, middle)
	r.Z.Mul(offset, middle, middle)
	r.Z.Sub(offset, offset, f.At(0))
	if !r.Z.Sqrt(offset, offset) {
		return r.none()
	}
	r.Z.Add(roots.At(0), middle, offset)
	r.Z.Sub(roots.At(1), middle, offset)
	return roots
}

// linearFactors returns x - root for each root.
func (r Ring) linearFactors(roots vec.Vector) (factors []vec.Vector) {
	for i := range roots.Len() {
		r.poll()
		factor := r.variable()
		r.Z.Neg(factor.At(0), roots.At(i))
		factors = append(factors, factor)
	}
	return factors
}

// A frobenius has the residue of x^q, and that of h = x^((q-1)/order), which is found on the way.
// So the first round of splitting needs no power of its own. The zero value has no classes.
type frobenius struct {
	image, h vec.Vector
	classes
}

func (m *Modulus) frobenius() frobenius {
	// Each bit of the order may cost one more product, which must be little beside the power.
	const bitsPerProduct = 48
	field := m.Z.field()
	c := m.Z.classesFor(m.n, 1<<min(30, m.Z.Bits/bitsPerProduct))
	if c.order == 1 {
		return frobenius{image: m.pow(m.variable(), field.q)}
	}
	h := m.pow(m.variable(), quotient(field.groupOrder, c.order))
	return frobenius{image: m.MulMod(m.pow(h, big.NewInt(int64(c.order))), m.variable()), h: h, classes: c}
}

// linearPart returns the product of x - root over the distinct roots of m, given the
// residue of x^q. Every element is a simple root of x^q - x.
func (m *Modulus) linearPart(image vec.Vector) vec.Vector {
	return m.gcd(m.monic, m.Sub(image, m.variable()))
}

// rootsOfSplit returns the roots of a product of distinct monic linear factors, in any order.
// It takes any powers that are known modulo a multiple of that product.
func (r Ring) rootsOfSplit(f vec.Vector, known frobenius) vec.Vector {
	roots := r.New(f.Len() - 1)
	rest := roots
	for rest.Len() > 2 && r.Z.field().suitsGraeffe(rest.Len()) {
		found := r.someRoots(f)
		vec.Copy(rest, found)
		rest = rest.From(found.Len())
		f = r.divExact(f, r.FromRoots(found))
	}
	s := splitter{Ring: r, degree: 1}
	for i, factor := range s.split(s.separate(f, known.h, known.classes)...) {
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
