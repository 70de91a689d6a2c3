package modtree

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/modring"
)

// A Basis is a tree of pairwise coprime moduli, with what its conversions share. It is safe for
// concurrent use.
type Basis struct {
	*Tree
	mul         bigarith.Multiplier
	rings       []*kernel.Modulus
	weights     []uint64 // (T/q)^-1 mod q
	blockLeaves int
	fitsLimbs   bool // there is a vector kernel, and each modulus is a limb
	workspaces  sync.Pool
}

// NewBasis returns the basis of some moduli, which it keeps. There is at least one, and none is
// below 2. Its methods take the products of m. It fails if two are not coprime.
func NewBasis(m bigarith.Multiplier, moduli []uint64) (*Basis, error) {
	b := &Basis{mul: m, blockLeaves: BlockLeaves[1]}
	b.fitsLimbs = isa.Best != isa.Generic && slices.Max(moduli) < 1<<limb.Bits
	if b.fitsLimbs {
		b.blockLeaves = BlockLeaves[0]
	}
	for _, q := range moduli {
		b.rings = append(b.rings, kernel.NewModulus(q))
	}

	// The sum of all T/q is T/q modulo each q.
	var cofactors [][]uint64
	m.Team.Gather(func(team parallel.Team) {
		var sum *big.Int
		b.Tree, sum = New(m.On(team), moduli, 1)
		cofactors = b.reduce(m.On(team), []*big.Int{sum})
	})

	for i, cofactor := range cofactors {
		m.Team.Poll()
		ring, _ := modring.New(moduli[i])
		weight, err := ring.Inv(cofactor[0])
		if err != nil {
			return nil, commonFactor(ring, moduli, i)
		}
		b.weights = append(b.weights, weight)
	}
	return b, nil
}

// commonFactor names a later modulus that shares a factor with modulus i, which is that of the ring.
func commonFactor(ring *modring.Ring, moduli []uint64, i int) error {
	sharesFactor := func(q uint64) bool {
		_, err := ring.Inv(q)
		return err != nil
	}
	j := i + 1 + slices.IndexFunc(moduli[i+1:], sharesFactor)
	return fmt.Errorf("moduli %d and %d are %d and %d", i, j, moduli[i], moduli[j])
}

// Len returns the number of moduli.
func (b *Basis) Len() int { return len(b.moduli) }
