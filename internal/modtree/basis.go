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
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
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
	workspaces  sync.Pool
}

// NewBasis returns the basis of some moduli, which it keeps. There is at least one, and none is
// below 2. Its methods take the products of m. It fails if two are not coprime.
func NewBasis(m bigarith.Multiplier, moduli []uint64) (*Basis, error) {
	b := &Basis{mul: m, blockLeaves: BlockLeaves[1]}
	if isa.Best != isa.Generic && slices.Max(moduli) < 1<<limb.Bits {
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

// Reduce returns a row for each modulus q, whose entry j is xs[j] mod q.
func (b *Basis) Reduce(xs []*big.Int) (residues [][]uint64) {
	b.mul.Team.Gather(func(team parallel.Team) { residues = b.reduce(b.mul.On(team), xs) })
	return residues
}

func (b *Basis) reduce(m bigarith.Multiplier, xs []*big.Int) [][]uint64 {
	residues := make([][]uint64, b.Len())
	all := scratch.New(b.Len() * len(xs))
	for i := range residues {
		residues[i] = all[i*len(xs):][:len(xs):len(xs)]
	}
	b.Descend(m, xs, b.blockLeaves, func(m bigarith.Multiplier, r Remainders) { b.reduceBlock(m.Team, residues, xs, r) })
	return residues
}

// reduceBlock stores the residues at a block.
func (b *Basis) reduceBlock(team parallel.Team, residues [][]uint64, xs []*big.Int, r Remainders) {
	digits := make([][]uint64, len(r.Short))
	run := 1 // the words that one table of powers serves
	for j, x := range r.Short {
		digits[j] = words.Of(x)
		run = max(run, len(digits[j]))
	}
	if len(digits) <= few {
		run = min(run, 16)
	}
	team = team.Resize(min(team.Size(), 1+len(digits)/tileSize))
	team.For(r.Hi-r.Lo, func(i int) {
		ring := b.rings[r.Lo+i]
		row := residues[r.Lo+i][r.First:]
		reduceWords(ring, row, digits, run)
		for j := range digits {
			if xs[r.First+j].Sign() < 0 {
				row[j] = ring.Neg(row[j])
			}
		}
	})
}

// reduceWords sets dst[j] to the natural number with words xs[j], modulo m. Each
// run of words is a dot product with powers of 2^64, and Horner's rule joins the runs.
func reduceWords(m *kernel.Modulus, dst []uint64, xs [][]uint64, run int) {
	base := m.Multiplier(m.ReduceWide(1, 0))
	powers := scratch.Get(run)
	power := uint64(1)
	for k := range powers {
		powers[k] = power
		power = m.MulBy(base, power)
	}
	shift := m.Multiplier(power)
	for j, x := range xs {
		var sum uint64
		lastRun := max(0, len(x)-1) / run * run
		for k := lastRun; k >= 0; k -= run {
			sum = m.MulBy(shift, sum)
			sum = m.Dot(sum, x[k:min(len(x), k+run)], powers)
		}
		dst[j] = sum
	}
	scratch.Put(powers)
}
