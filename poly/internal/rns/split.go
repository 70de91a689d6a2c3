package rns

import (
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// A Splitter takes integers of one number of limbs to their residues.
type Splitter struct {
	basis   *Basis
	planes  int
	weights []uint64 // what each plane is worth, modulo each prime in turn
}

// Splitter returns the splitter for natural numbers of so many limbs.
func (b *Basis) Splitter(planes int) Splitter {
	sp := Splitter{basis: b, planes: planes, weights: make([]uint64, b.Len()*planes)}
	for i, p := range b.primes {
		power := uint64(1)
		for l := range planes {
			sp.of(i)[l] = power
			power = p.Mul(power, 1<<limbvec.Bits)
		}
	}
	return sp
}

// SignedSplitter returns the splitter for integers of n limbs in ones' complement,
// and a last plane that is 1 for a negative one. With B = 2^limbvec.Bits, the
// complement of |x| is B^n - 1 - |x|, so that plane is worth 1 - B^n.
func (b *Basis) SignedSplitter(n int) Splitter {
	sp := b.Splitter(n + 1)
	for i, p := range b.primes {
		weights := sp.of(i)
		weights[n] = p.Sub(1, weights[n])
	}
	return sp
}

// of returns the weights for prime i.
func (sp *Splitter) of(i int) []uint64 { return sp.weights[i*sp.planes:][:sp.planes] }

// Split sets plane i of residues to x modulo prime i. A signed splitter takes its last plane
// from negative, which is otherwise empty.
func (sp *Splitter) Split(residues limbvec.Planes, x vec.Vector, negative []uint64) {
	s := limbvec.NewWorkspace(sp.planes, x.Len(), limbvec.Never)
	defer s.Release()
	for lo, hi := range s.Pieces() {
		s.Load(0, sp.planes, x.Slice(lo, hi))
		if len(negative) > 0 {
			copy(s.Plane(sp.planes-1), negative[lo:hi])
		}
		piece := residues.Slice(lo, hi)
		for i, p := range sp.basis.primes {
			s.Residues(piece.Plane(i), 0, sp.of(i), p.Modulus)
		}
	}
}
