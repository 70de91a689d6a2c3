package voronoi

import (
	"fmt"
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/modtree"
)

// The numerator is known to be V + M·k, and D is the denominator. Let T be the product
// of the primes, gathered in words m, and S the sum of the T/m. Modulo each
// m, S is T/m. So by the Chinese remainder theorem,
//
//	k = the sum of x·T/m   (mod T),   where x = (B_n·D - V)/(M·S) mod m.
//
// The residues of V and of M·S come down the tree of the m, and the sum goes up it. A basis
// would serve, but it would take S down by itself, and keep much for each modulus. For E_n, D is 1.

// A combiner has what every word needs.
type combiner struct {
	primes, residues []uint64 // B_n modulo each prime
	denominator      *big.Int
	negative         bool // the sign of V
}

// combine returns the class of the numerator that agrees both with what is known,
// and with B_n modulo each prime.
func (src *Source) combine(known source.Class, primes, residues []uint64) (source.Class, error) {
	c := combiner{primes: primes, residues: residues, denominator: src.D, negative: known.Value.Sign() < 0}
	moduli, starts := inWords(primes)
	tree, cofactors := modtree.New(src.Mul, moduli, src.Team.Size())
	all := tree.Product()
	_, shortModulus := src.Mul.QuoRem(known.Modulus, all)
	divisor := src.Mul.Mul(shortModulus, cofactors)

	xs := make([]uint64, len(moduli))
	var notCoprime atomic.Uint64
	tree.Descend(src.Mul, []*big.Int{divisor, known.Value}, 1, func(_ bigarith.Multiplier, r modtree.Remainders) {
		for i := r.Lo; i < r.Hi; i++ {
			var coprime bool
			xs[i], coprime = c.solveWord(moduli[i], int(starts[i]), int(starts[i+1]), r.Short[0], r.Short[1])
			if !coprime {
				notCoprime.Store(moduli[i])
			}
		}
	})
	if m := notCoprime.Load(); m != 0 {
		return source.Class{}, fmt.Errorf("%w: two sources share a factor of %d", source.ErrCheck, m)
	}

	sum := tree.Sum(src.Mul, func(i int) uint64 { return xs[i] })
	k := source.Class{Value: sum, Modulus: all}.Nearest(new(big.Int), src.Mul).Value

	// Both V and k are centred, and both moduli are odd, so the sum is centred.
	value := src.Mul.Mul(known.Modulus, k)
	value.Add(value, known.Value)
	return source.Class{Value: value, Modulus: src.Mul.Mul(known.Modulus, all)}, nil
}

// inWords cuts the primes into runs whose products fit a word. It returns those products, and
// where each run starts and the last one ends.
func inWords(primes []uint64) (products []uint64, starts []int32) {
	word := uint64(1)
	starts = append(starts, 0)
	for i, p := range primes {
		if over, _ := bits.Mul64(word, p); over != 0 {
			products = append(products, word)
			starts = append(starts, int32(i))
			word = 1
		}
		word *= p
	}
	return append(products, word), append(starts, int32(len(primes)))
}

// solveWord returns x for the word m of the primes [lo, hi), given the remainders of M·S and V.
func (c *combiner) solveWord(m uint64, lo, hi int, divisor, value *big.Int) (x uint64, coprime bool) {
	zm := kernel.NewModulusOn(isa.Generic, m)

	// Modulo each prime p, and so modulo m, B_n is weighted/cofactors.
	var weighted, cofactors uint64
	for i := lo; i < hi; i++ {
		cofactor := m / c.primes[i]
		weighted = zm.Add(weighted, zm.Mul(cofactor, c.residues[i]))
		cofactors = zm.Add(cofactors, cofactor)
	}

	inverse, coprime := zm.Invert(zm.Mul(cofactors, source.Residue(divisor, zm)))
	numerator := zm.Mul(weighted, source.Residue(c.denominator, zm))
	known := zm.Mul(cofactors, source.Residue(value, zm))
	if c.negative != (value.Sign() < 0) {
		known = zm.Neg(known)
	}
	return zm.Mul(zm.Sub(numerator, known), inverse), coprime
}
