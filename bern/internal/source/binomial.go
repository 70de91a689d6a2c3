package source

import (
	"math/big"

	"github.com/residue/residue/internal/kernel"
)

// Binomials returns C(n, 0) to C(n, last) modulo any word. It is meant for few of them.
func Binomials(n uint64, last int, m *kernel.Modulus) []uint64 {
	residues := make([]uint64, last+1)
	binomial := big.NewInt(1)
	for k := range residues {
		residues[k] = Residue(binomial, m)
		NextBinomial(binomial, n, uint64(k))
	}
	return residues
}

// NextBinomial takes c from C(n, k) to C(n, k+1).
func NextBinomial(c *big.Int, n, k uint64) {
	var word big.Int
	c.Mul(c, word.SetUint64(n-k))
	c.Quo(c, word.SetUint64(k+1))
}
