package worker

import (
	"math/big"
	"slices"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/crt"
	"github.com/residue/residue/ntt"
)

// The moduli are the Size largest primes of crtPrimeBits bits, and their basis is
// prepared. Detail is the number of integers.
var crtOperations = operations{
	"crt-reduce":      reduceIntegers,
	"crt-reconstruct": reconstructIntegers,
	"crt-solve":       solveCongruences,
}

const crtPrimeBits = 50

func crtPrimes(n int) []uint64 {
	var primes []uint64
	for q := range ntt.Primes(1<<crtPrimeBits, 2) {
		primes = append(primes, q)
		if len(primes) == n {
			break
		}
	}
	return primes
}

func reduceIntegers(j Job) Result {
	basis := must(crt.NewBasis(crtPrimes(j.Size), bigint.Multiplier{}))
	xs := first.integers(j.Detail, (crtPrimeBits-1)*j.Size)
	digest := func(rows [][]uint64) uint64 { return digestWords(slices.Concat(rows...)) }
	return measure(j, digest, func() [][]uint64 { return basis.Reduce(xs) })
}

func reconstructIntegers(j Job) Result {
	primes := crtPrimes(j.Size)
	basis := must(crt.NewBasis(primes, bigint.Multiplier{}))
	rows := make([][]uint64, len(primes))
	for i, q := range primes {
		rows[i] = stream(i).residues(j.Detail, q)
	}
	return measure(j, digestIntegers, func() []*big.Int { return must(basis.Reconstruct(rows)) })
}

// solveCongruences takes Size moduli of Detail bits, with no basis. They are powers of
// the primes, since FLINT needs them coprime.
func solveCongruences(j Job) Result {
	var residues, moduli []*big.Int
	for i, q := range crtPrimes(j.Size) {
		exponent := big.NewInt(int64(j.Detail / crtPrimeBits))
		moduli = append(moduli, new(big.Int).Exp(new(big.Int).SetUint64(q), exponent, nil))
		residues = append(residues, first.natural(i, j.Detail-crtPrimeBits))
	}
	return measure(j, digestInteger, func() *big.Int {
		x, _, err := crt.Solve(residues, moduli)
		check(err)
		return x
	})
}
