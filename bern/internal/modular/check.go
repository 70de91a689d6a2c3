package modular

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
)

// Check compares a fraction with x, of even index n > 0, modulo the first so many
// primes above a bound that do not hide it. It fails with source.ErrCheck.
func Check(team parallel.Team, x source.Term, numerator, denominator *big.Int, above uint64, count int) error {
	return checkModulo(team, x, numerator, denominator, checkPrimes(x, above, count))
}

// QuickBound is a bound on n, and on the primes that took part, up to which QuickCheck serves.
const QuickBound = 8000

// quickPrimes are primes 2l + 1, where l is a prime above QuickBound. The order of 2 is l
// or 2l. So none divides 2^n - 1, and each Voronoi sum is one walk, which is the quickest.
var quickPrimes = []uint64{16487, 16547, 17027}

// QuickCheck is Check modulo three fixed primes above 2^14.
func QuickCheck(team parallel.Team, x source.Term, numerator, denominator *big.Int) error {
	return checkModulo(team, x, numerator, denominator, quickPrimes)
}

func checkModulo(team parallel.Team, x source.Term, numerator, denominator *big.Int, moduli []uint64) error {
	// One pass over the long numerator serves all the primes.
	short := remainder(team, numerator, productOf(moduli))

	for _, p := range moduli {
		b, err := termModulo(team.Alone(), x, p)
		if err != nil {
			return err
		}
		zp := kernel.NewModulusOn(isa.Generic, p)
		if source.Residue(short, zp) != zp.Mul(b, source.Residue(denominator, zp)) {
			return fmt.Errorf("%w: the numerator is not that of %v modulo %d", source.ErrCheck, x, p)
		}
	}
	return nil
}

// pieceWords is how much of a numerator a thread reduces at a time.
const pieceWords = 1 << 13

// remainder returns a short number that is x modulo a short m. Horner's rule joins the remainders of its pieces.
func remainder(team parallel.Team, x, m *big.Int) *big.Int {
	digits := x.Bits()
	if len(digits) <= pieceWords {
		return new(big.Int).Mod(x, m)
	}
	pieces := make([]big.Int, (len(digits)-1)/pieceWords+1)
	team.Ranges(len(digits), pieceWords, func(lo, hi int) {
		heap.Expect(2 * 8 * pieceWords) // a copy and a quotient
		pieces[lo/pieceWords].Set(new(big.Int).Mod(new(big.Int).SetBits(digits[lo:hi]), m))
	})

	shift := new(big.Int).Exp(big.NewInt(2), big.NewInt(pieceWords*bits.UintSize), m)
	sum := new(big.Int)
	for i := len(pieces) - 1; i >= 0; i-- {
		sum.Mul(sum, shift)
		sum.Add(sum, &pieces[i])
		sum.Mod(sum, m)
	}
	if x.Sign() < 0 {
		sum.Neg(sum)
	}
	return sum
}

// termModulo returns x mod p, for a prime that does not hide it.
func termModulo(team parallel.Team, x source.Term, p uint64) (uint64, error) {
	if x.Sequence == source.Bernoulli {
		return Number(team, uint64(x.N), p)
	}
	return voronoi.TermMod(team, x, p), nil
}

func checkPrimes(x source.Term, above uint64, count int) []uint64 {
	var list []uint64
	firstOdd := (above + 1) | 1
	for p := firstOdd; len(list) < count; p += 2 {
		if primes.IsPrime(p) && !x.IsHiddenModulo(p) {
			list = append(list, p)
		}
	}
	return list
}

func productOf(moduli []uint64) *big.Int {
	product := big.NewInt(1)
	for _, p := range moduli {
		product.Mul(product, new(big.Int).SetUint64(p))
	}
	return product
}
