package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

const (
	// packedValues is the shortest transform whose kept values are packed. It is at least 64.
	packedValues = 1 << 6
	// plainTransformFactor raises the thresholds on a word, where there is no vector kernel at all.
	plainTransformFactor = 4
)

// A space is where products modulo q are pointwise. A direct one transforms
// modulo q. Any other computes over Z, and reduces on the way back.
type space struct {
	fft.Domain
	z      *Coefficients
	direct bool
	packed bool // it is direct, with two values to a word
}

// space returns the cheapest space for transforms up to length n, and
// coefficients that are sums of at most so many products.
func (r Ring) space(n, terms int) space {
	if r.Z.isDirect(n) {
		return space{Domain: fft.Direct(r.Z.Prime, r.TeamFor(n)), z: r.Z, direct: true}
	}
	return space{Domain: r.Z.Domain(terms, r.TeamFor(n)), z: r.Z}
}

// packedSpace is space for transforms of one polynomial at a time, all of length n. That is a
// power of two, or comes from transformLength. The values serve only for products.
func (r Ring) packedSpace(n, terms int) space {
	if !r.Z.packs(n) {
		return r.space(n, terms).forProducts(n)
	}
	d := fft.Direct(r.Z.Prime.PackedPrime(), r.TeamFor(n))
	return space{Domain: d, z: r.Z, direct: true, packed: true}
}

// forProducts returns s for values that serve only for products, in transforms of at least so many words.
func (s space) forProducts(leastWords int) space {
	s.Domain = s.ForProducts(leastWords)
	return s
}

// packs reports whether transforms of length n are taken on packed words.
func (z *Coefficients) packs(n int) bool {
	return n >= packedValues && z.isDirect(n) && z.Prime.PackedPrime() != nil
}

// transformLength returns the length of the cheapest transform with at least n values.
func (z *Coefficients) transformLength(n int) int {
	length := fft.Length(n)
	if z.packs(length) {
		return 2 * fft.Length(length/2)
	}
	return length
}

// isDirect reports whether transforms of length n are taken modulo q itself.
func (z *Coefficients) isDirect(n int) bool { return z.Prime != nil && z.Prime.Supports(n) }

// primesFactor multiplies the thresholds that are for each prime, in products of so many terms.
func (z *Coefficients) primesFactor(terms int) int {
	if z.isDirect(2 * terms) {
		return 1
	}
	return z.TransformCost(terms)
}

// thresholdFactor is primesFactor for the thresholds that also rise where there is no vector kernel.
func (z *Coefficients) thresholdFactor(terms int) int {
	factor := z.primesFactor(terms)
	if isa.Best == isa.Generic && z.Width == 1 {
		factor *= plainTransformFactor
	}
	return factor
}

// sumsFactor is thresholdFactor for sums of products, which lose more than Horner's rule does without vectors.
func (z *Coefficients) sumsFactor(terms int) int {
	return max(z.primesFactor(terms), z.thresholdFactor(terms)/2)
}

// on returns s with the threads of a team.
func (s *space) on(team parallel.Team) space {
	shared := *s
	shared.Team = team
	return shared
}

// Get borrows from scratch a spectrum of n values.
func (s *space) Get(n int) fft.Spectrum {
	if n > moveTerms {
		s.Team.Poll()
	}
	if s.packed {
		n /= 2
	}
	return s.Domain.Get(n)
}

// transform sets the values of f.
func (s *space) transform(values fft.Spectrum, f vec.Vector) {
	if s.packed {
		s.Transformer(0).PackForward(values, f.Words())
		return
	}
	if s.direct {
		s.Transformer(0).Forward(values, f.Words())
		return
	}
	s.z.Forward(s.Domain, values, f)
}

// spectrum borrows from scratch the n values of f.
func (s *space) spectrum(f vec.Vector, n int) fft.Spectrum {
	values := s.Get(n)
	s.transform(values, f)
	return values
}

// coefficients sets dst to the coefficients, from lo on, of the polynomial with
// the given values, which it destroys.
func (s *space) coefficients(dst vec.Vector, values fft.Spectrum, lo int) {
	if !s.direct {
		s.z.Coefficients(s.Domain, dst, values, lo)
		return
	}
	t := s.Transformer(0)
	if s.packed {
		t.InverseUnpack(dst.Words(), values, lo)
		return
	}
	if n := dst.Len(); n == len(values) && n == fft.Size(n) {
		t.InverseNode(dst.Words(), values, 0)
		return
	}
	t.Inverse(values)
	t.Copy(dst.Words(), values[lo:])
}
