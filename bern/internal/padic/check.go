package padic

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/kernel"
)

// The congruence of the package comment holds for every even s. For one so small
// that p^s fits a word, it takes a few word operations for each j. That gives the
// lowest digits of G_n in base p, by a way that shares nothing with the units. A
// fault adds a number that is unrelated to p, so it changes those digits.

// hasRightLowDigits reports whether a residue modulo p^s agrees with G_n modulo
// the largest even power of p that fits a word.
func hasRightLowDigits(residue *big.Int, n, p, s int) bool {
	square := uint64(p) * uint64(p)
	digits, power := 2, square
	for digits < s && power <= math.MaxUint64/square {
		digits += 2
		power *= square
	}

	low := new(big.Int).Mod(residue, new(big.Int).SetUint64(power))
	return low.Uint64() == genocchiModWord(n, p, digits, kernel.NewModulus(power))
}

// genocchiModWord returns G_n modulo m, which is p^s, for an even s < n.
func genocchiModWord(n, p, s int, m *kernel.Modulus) uint64 {
	// F_p(j) is the sum over k of C(n, k)·G_k·p^(k-1)·j^(s-k), for 1 <= k <= s.
	modulus := new(big.Int).SetUint64(m.Q())
	terms := firstGenocchi(s)[1:]
	coefficients := make([]uint64, len(terms))
	for i, term := range terms {
		term.Mul(term, new(big.Int).Binomial(int64(n), int64(i+1)))
		term.Mod(term, modulus)
		coefficients[i] = m.Mul(term.Uint64(), m.Pow(uint64(p), uint64(i)))
	}

	var sum uint64
	for j := uint64(1); 2*j < uint64(p); j++ {
		var f uint64
		for _, coefficient := range coefficients {
			f = m.Add(m.Mul(f, j), coefficient)
		}
		term := m.Mul(f, m.Pow(j, uint64(n-s)))
		if j%2 == 1 {
			term = m.Neg(term)
		}
		sum = m.Add(sum, term)
	}
	return m.Add(sum, sum)
}

// firstGenocchi returns G_0 to G_last. Their generating function is 2t/(e^t + 1), so
// for k > 1, the sum of C(k, i)·G_i over i < k is -2·G_k.
func firstGenocchi(last int) []*big.Int {
	numbers := []*big.Int{big.NewInt(0), big.NewInt(1)}
	for k := 2; k <= last; k++ {
		sum := new(big.Int)
		binomial := int64(1) // C(k, i), which is small since 3^k fits a word
		for i, number := range numbers {
			sum.Sub(sum, new(big.Int).Mul(number, big.NewInt(binomial)))
			binomial = binomial * int64(k-i) / int64(i+1)
		}
		numbers = append(numbers, sum.Rsh(sum, 1))
	}
	return numbers
}
