package padic

import (
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/kernel"
)

// The congruence of the package comment holds for every even s. For one so small
// that p^s fits a word, it takes a few word operations for each j. That gives the
// lowest digits of G_n in base p, by a way that shares nothing with the units. A
// fault adds a number that is unrelated to p, so it changes those digits.

// hasRightLowDigits reports whether a residue modulo p^s agrees with G_n, or E_n, modulo
// the largest even power of p that fits a word.
func hasRightLowDigits(residue *big.Int, x source.Term, p, s int) bool {
	square := uint64(p) * uint64(p)
	digits, power := 2, square
	for digits < s && power <= math.MaxUint64/square {
		digits += 2
		power *= square
	}

	low := new(big.Int).Mod(residue, new(big.Int).SetUint64(power))
	return low.Uint64() == congruenceInWords(x, p, digits, kernel.NewModulus(power))
}

// congruenceInWords is the sum of [source.Congruence] modulo m, which is p^s, for an even s < n.
func congruenceInWords(x source.Term, p, s int, m *kernel.Modulus) uint64 {
	// These are the C(n, k)·W_k·p^(k-Lead), for the s values of k from Lead on.
	lastK := s - 1 + x.Lead
	terms := x.Integers(lastK)[x.Lead:]
	coefficients := make([]uint64, len(terms))
	binomials := source.Binomials(x.Index(), lastK, m)[x.Lead:]
	for i, term := range terms {
		coefficient := m.Mul(binomials[i], source.Residue(term, m))
		coefficients[i] = m.Mul(coefficient, m.Pow(uint64(p), uint64(i)))
	}

	var sum uint64
	for j := uint64(1); 2*j < uint64(p); j++ {
		point := x.Stride * j
		var f uint64
		for _, coefficient := range coefficients {
			f = m.Add(m.Mul(f, point), coefficient)
		}
		term := m.Mul(f, m.Pow(point, x.Index()-uint64(lastK)))
		if j%2 == 1 {
			term = m.Neg(term)
		}
		sum = m.Add(sum, term)
	}
	if x.Character(uint64(p)) < 0 {
		sum = m.Neg(sum)
	}
	return m.Add(sum, sum)
}
