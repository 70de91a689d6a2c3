package table

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/ntt"
)

// classes are the numerators of a block modulo M.
type classes struct {
	values  []*big.Int // R, with |R| <= M/2
	modulus *big.Int   // M
}

// residues returns the numerators of the block modulo the product of its primes.
func (b block) residues(denominators []*big.Int, mul bigarith.Multiplier) (classes, error) {
	if b.primes == 0 {
		zeros := make([]*big.Int, b.entries())
		zero := new(big.Int)
		for i := range zeros {
			zeros[i] = zero
		}
		return classes{values: zeros, modulus: big.NewInt(1)}, nil
	}

	team := mul.Team
	moduli, err := b.moduli(team)
	if err != nil {
		return classes{}, err
	}
	basis, err := modtree.NewBasis(mul, moduli)
	if err != nil {
		return classes{}, err
	}

	// Each row goes from the denominators to the numerators.
	rows := basis.Reduce(denominators)
	err = team.Try(len(moduli), func(i int) error {
		series, err := Series(b.term(b.last), moduli[i], team.Split(len(moduli)))
		if err != nil {
			return err
		}
		kernel.NewModulus(moduli[i]).MulSlice(rows[i], rows[i], series[b.first/2:])
		return nil
	})
	if err != nil {
		return classes{}, err
	}

	return classes{values: basis.Signed(rows), modulus: basis.Product()}, nil
}

// moduli returns the primes of M: the largest below the checker's that have
// transforms for the series.
func (b block) moduli(team parallel.Team) ([]uint64, error) {
	moduli := make([]uint64, 0, b.primes)
	for q := range ntt.Primes(checkPrime, fft.Size(max(b.last, 512))) {
		team.Poll()
		moduli = append(moduli, q)
		if len(moduli) == b.primes {
			return moduli, nil
		}
	}
	return nil, fmt.Errorf("%w: there are too few NTT primes for %v", source.ErrCheck, b.term(b.last))
}
