package limbvec

import (
	"math/big"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// Of returns the n limbs of x modulo B^n.
func Of(x *big.Int, n int) []uint64 {
	if x.Sign() < 0 {
		all := new(big.Int).Lsh(big.NewInt(1), uint(n*Bits))
		x = new(big.Int).Mod(x, all)
	}
	limbs, flat := make([]uint64, n), words.Of(x)
	if len(flat) == 0 {
		return limbs
	}
	Unpack(PlanesOver(limbs, 1, n), vec.Over(flat, 1, len(flat)))
	return limbs
}

// A Matrix is a list of integers, prepared for many linear combinations.
type Matrix struct {
	terms   int
	entries []uint64 // limb l of integer i is at l·terms + i
}

// NewMatrix prepares the lowest n limbs of some integers.
func NewMatrix(integers []*big.Int, n int) *Matrix {
	a := &Matrix{terms: len(integers), entries: make([]uint64, n*len(integers))}
	for i, x := range integers {
		for l, limb := range Of(x, n) {
			a.entries[l*a.terms+i] = limb
		}
	}
	return a
}

// NewFractions prepares the fractions numerators[i]/denominators[i], which lie in
// [0, 1), for [Workspace.Round]. It rounds them down to two limbs, so a sum of k terms
// comes out low by less than k/B before it is rounded.
func NewFractions(numerators, denominators []*big.Int) *Matrix {
	scaled := make([]*big.Int, len(numerators))
	for i, x := range numerators {
		scaled[i] = new(big.Int).Lsh(x, uint(2*Bits))
		scaled[i].Quo(scaled[i], denominators[i])
	}
	return NewMatrix(scaled, 2)
}

// limb returns limb l of each integer.
func (a *Matrix) limb(l int) []uint64 { return a.entries[l*a.terms:][:a.terms] }
