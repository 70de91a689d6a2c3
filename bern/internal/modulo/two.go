package modulo

import (
	"math"
	"math/big"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/internal/heap"
)

// No congruence of the paper's kind is for p = 2. But the Bernoulli polynomials have
//
//	2^n·B_n(1/2) = G_n + 2^n·B_n,   4^(n+1)·B_(n+1)(1/4) = -(n+1)·E_n,
//
// and c^m·B_m(1/c) is the sum of C(m, k)·c^k·B_k. No denominator has 2 twice, so
// modulo 2^s that sum ends with the last c^k up to 2^s.

// lastAtTwo returns the last k that W_n mod 2^s needs.
func lastAtTwo(x *source.Sequence, s int) int { return s / int(x.Stride) }

// binomialsTime predicts what atTwo adds to its table. Most of that goes on C(n, k), which is below (e·n/k)^k.
func binomialsTime(n uint64, last int) cost.Seconds {
	const word = 14 // nanoseconds, in each step
	mean := cost.Bits(float64(last) / 2 * math.Log2(math.E*float64(n)/float64(last+1)))
	return cost.Of(float64(last)*mean.Words(), word)
}

// atTwo returns W_n mod 2^s, for s < n.
func atTwo(t task, x *source.Sequence, n uint64, s int, have table.Resources) (*big.Int, error) {
	mul, last := t.mul, lastAtTwo(x, s)
	m, twos := n+uint64(x.Shift), uint(x.Stride) // c = 2^twos
	r := ring{new(big.Int).Lsh(one, uint(s)), mul}
	mask := new(big.Int).Sub(r.m, one)

	binomial := new(big.Int).SetUint64(m)
	sum := new(big.Int).Lsh(binomial, twos-1)
	sum.Sub(one, sum)

	k := uint64(2)
	for b, err := range table.Even(t.ctx, source.B(last), have) {
		if err != nil {
			return nil, err
		}
		mul.Team.Poll()
		heap.Expect(4 * int64(s+binomial.BitLen()) / 8)
		source.NextBinomial(binomial, m, k-1)
		term := mul.Mul(new(big.Int).And(binomial, mask), b.Numerator.And(b.Numerator, mask))
		term.Lsh(term, twos*uint(k)-1)
		sum.Add(sum, r.overShort(term.And(term, mask), new(big.Int).Rsh(b.Denominator, 1)))

		source.NextBinomial(binomial, m, k)
		t.progress(table.Share(int(k), last))
		k += 2
	}

	if x == source.Euler {
		return r.overShort(sum.Neg(sum), new(big.Int).SetUint64(m)), nil
	}
	return r.reduce(sum), nil
}
