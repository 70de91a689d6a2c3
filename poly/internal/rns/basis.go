// Package rns takes vectors of long integers to their residues modulo NTT primes,
// and back. Each way is a product of matrices, which is quadratic in the length
// of the integers but runs on the vector kernels. Package crt is for longer ones.
//
// Let the primes p_i have the product M. For an integer x with |x| < M/4, let
//
//	t_i = x·(M/p_i)^-1 mod p_i,   α = the integer nearest to the sum of t_i/p_i.
//
// Then x = sum t_i·(M/p_i) - α·M. This is the explicit CRT (Montgomery and Silverman;
// Bernstein and Sorenson). We call t_0, t_1, ..., α the digits of x.
package rns

import (
	"math/big"
	"slices"
	"sync"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// MaxBits bounds the integers of a basis, so that their digits fit a column of the kernel.
const MaxBits = 49 * (limb.MaxColumnTerms - 4)

// A Basis is the first few of the primes. It is safe for concurrent use.
type Basis struct {
	primes    []*fft.Prime
	product   *big.Int        // M
	weights   []uint64        // (M/p_i)^-1 mod p_i
	fractions *limbvec.Matrix // 1/p_i
	// radix has the integers of Radix, and is made on first use.
	radix func() *limbvec.Matrix
}

func newBasis(primes []*fft.Prime) *Basis {
	b := &Basis{primes: primes, product: big.NewInt(1)}
	var moduli []*big.Int
	for i, p := range primes {
		moduli = append(moduli, new(big.Int).SetUint64(p.Q()))
		b.product.Mul(b.product, moduli[i])

		cofactor := uint64(1)
		for _, other := range primes {
			if other != p {
				cofactor = p.Mul(cofactor, other.Q())
			}
		}
		b.weights = append(b.weights, p.Pow(cofactor, p.Q()-2))
	}
	ones := slices.Repeat([]*big.Int{big.NewInt(1)}, len(primes))
	b.fractions = limbvec.NewFractions(ones, moduli)
	b.radix = sync.OnceValue(func() *limbvec.Matrix {
		return limbvec.NewMatrix(b.Radix(), limbvec.Count(b.product.BitLen()))
	})
	return b
}

// Len returns the number of primes.
func (b *Basis) Len() int { return len(b.primes) }

// Bits returns the most bits that the magnitude of an integer may have.
func (b *Basis) Bits() int { return b.product.BitLen() - 3 }

// Domain returns the transforms modulo the primes.
func (b *Basis) Domain(team parallel.Team) fft.Domain { return fft.Over(b.primes, team) }

// Radix returns what each digit is worth: M/p_0, M/p_1, ..., -M.
func (b *Basis) Radix() []*big.Int {
	var radix []*big.Int
	for _, p := range b.primes {
		radix = append(radix, new(big.Int).Quo(b.product, new(big.Int).SetUint64(p.Q())))
	}
	return append(radix, new(big.Int).Neg(b.product))
}

// LoadDigits sets the first Len+1 planes of s to the digits of the integers with
// the given residues, which have a plane for each prime. It destroys the next plane.
func (b *Basis) LoadDigits(s *limbvec.Workspace, residues limbvec.Planes) {
	for i, p := range b.primes {
		digits := s.Plane(i)
		if len(digits)%kernel.Lanes == 0 {
			p.Scale(digits, residues.Plane(i), b.weights[i])
			continue
		}
		// Part of a row would be done in plain Go, so take the padding too.
		copy(digits, residues.Plane(i))
		p.Scale(s.Padded(i), s.Padded(i), b.weights[i])
	}
	s.Round(b.Len(), 0, b.fractions)
}

// Join finds the integers that have the given residues. It sets their magnitudes,
// and sets negative to 1 for the negative ones and 0 for the rest. The magnitudes
// have at most so many bits, which the basis can hold.
func (b *Basis) Join(magnitudes vec.Vector, bits int, negative []uint64, residues limbvec.Planes) {
	sums := b.Len() + 1 // the plane after the digits
	planes := limbvec.Count(bits + 1)
	s := limbvec.NewWorkspace(sums+planes, magnitudes.Len(), limbvec.Never)
	defer s.Release()
	for lo, hi := range s.Pieces() {
		b.LoadDigits(&s, residues.Slice(lo, hi))
		s.Combine(sums, planes, 0, b.radix())
		s.Abs(sums, planes, negative[lo:hi])
		s.Store(magnitudes.Slice(lo, hi), sums, planes)
	}
}
