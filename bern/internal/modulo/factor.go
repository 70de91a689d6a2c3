package modulo

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/words"
)

const (
	// trialBound is as far as trial division need go to find every prime of the paper's congruence.
	trialBound = 1 << 24

	// testedBits is the length of the longest rest that is tested for being a prime power.
	testedBits = 1 << 12
)

// A primePower is p^s.
type primePower struct {
	p uint64
	s int
}

func (f primePower) String() string {
	if f.s == 1 {
		return fmt.Sprint(f.p)
	}
	return fmt.Sprintf("%d^%d", f.p, f.s)
}

// A factoring is a number as some prime powers and a rest, which has none of their primes.
type factoring struct {
	powers []primePower
	rest   *big.Int
	mul    bigarith.Multiplier
}

// factor finds all the primes of a word. In a longer m it finds those up to the bound,
// and what else it can in so many steps of Pollard's method.
func factor(m *big.Int, bound uint64, steps int, mul bigarith.Multiplier) factoring {
	f := factoring{rest: m, mul: mul}
	const quickBound = 1 << 12
	f.divideBetween(2, quickBound)

	if f.mayBeComposite() {
		f.divideBetween(quickBound+1, bound)
		f.walk(1, steps)
	}
	return f
}

// mayBeComposite finishes the factoring if the rest is a power of a word. It reports whether
// two primes may still be in the rest.
func (f *factoring) mayBeComposite() bool {
	base, _ := asPower(f.rest)
	if base.IsUint64() {
		f.removePrimesOf(base.Uint64())
		return false
	}
	return !isPrime(base)
}

// divideBetween takes out the primes from first to last, until the rest is a word.
func (f *factoring) divideBetween(first, last uint64) {
	for batch := range batchesOfPrimes(first, last) {
		if f.rest.IsUint64() {
			return
		}
		for _, p := range divisorsAmong(f.rest, batch, f.mul) {
			f.remove(p)
		}
	}
}

func (f *factoring) removePrimesOf(word uint64) {
	for _, p := range primes.Divisors(word) {
		f.remove(p)
	}
}

// remove takes all of a prime p out of the rest, which it divides.
func (f *factoring) remove(p uint64) {
	var s int
	f.rest, s = withoutPowersOf(f.rest, new(big.Int).SetUint64(p), f.mul)
	f.powers = append(f.powers, primePower{p, s})
}

// withoutPowersOf returns x/d^s, for the greatest s at which that is whole. It takes out the powers of d² first.
func withoutPowersOf(x, d *big.Int, mul bigarith.Multiplier) (rest *big.Int, s int) {
	mul.Team.Poll()
	quotient, remainder := mul.QuoRem(x, d)
	if remainder.Sign() != 0 {
		return x, 0
	}
	rest, squares := withoutPowersOf(quotient, mul.Mul(d, d), mul)
	if quotient, remainder = mul.QuoRem(rest, d); remainder.Sign() == 0 {
		return quotient, 2*squares + 2
	}
	return rest, 2*squares + 1
}

// leastPrime returns the least prime of m, or 0 if it has none up to the bound.
func leastPrime(m *big.Int, bound uint64, mul bigarith.Multiplier) uint64 {
	if m.IsUint64() {
		if all := primes.Divisors(m.Uint64()); len(all) > 0 && all[0] <= bound {
			return all[0]
		}
		return 0
	}
	for batch := range batchesOfPrimes(2, bound) {
		if found := divisorsAmong(m, batch, mul); len(found) > 0 {
			return found[0]
		}
	}
	return 0
}

// batchesOfPrimes yields those from first to last, in batches that grow. Each overwrites the one before.
func batchesOfPrimes(first, last uint64) iter.Seq[[]uint64] {
	const mostPrimes = 1 << 13
	return func(yield func([]uint64) bool) {
		var batch []uint64
		size := 32
		for p := range primes.From(first) {
			if p > last {
				break
			}
			if batch = append(batch, p); len(batch) < size {
				continue
			}
			if !yield(batch) {
				return
			}
			batch, size = batch[:0], min(2*size, mostPrimes)
		}
		if len(batch) > 0 {
			yield(batch)
		}
	}
}

// divisorsAmong returns those of some words that divide x, in their order.
func divisorsAmong(x *big.Int, candidates []uint64, mul bigarith.Multiplier) (found []uint64) {
	divides := make([]bool, len(candidates))
	try := func(_ bigarith.Multiplier, r modtree.Remainders) {
		short := words.Of(r.Short[0])
		for i := r.Lo; i < r.Hi; i++ {
			var remainder uint64
			for _, word := range slices.Backward(short) {
				_, remainder = bits.Div64(remainder, word, candidates[i])
			}
			divides[i] = remainder == 0
		}
	}

	const treeWords = 48 // from which a tree of the candidates pays
	mul.Team.Poll()
	if words.Len(x) < treeWords {
		try(mul, modtree.Remainders{Hi: len(candidates), Short: []*big.Int{x}})
	} else {
		tree, _ := modtree.New(mul, candidates, 1)
		tree.Descend(mul, []*big.Int{x}, 1, try)
	}

	for i, candidate := range candidates {
		if divides[i] {
			found = append(found, candidate)
		}
	}
	return found
}

func isPrime(x *big.Int) bool { return x.BitLen() <= testedBits && x.ProbablyPrime(0) }

// asPower returns x as base^exponent, with the least base. Past a word, x has no prime below 2^12.
// It does not try a word, or an x of over testedBits.
func asPower(x *big.Int) (base *big.Int, exponent int) {
	if x.IsUint64() || x.BitLen() > testedBits {
		return x, 1
	}
	for _, k := range primes.UpTo(x.BitLen() / 12) {
		if root, isExact := root(x, k); isExact {
			base, exponent = asPower(root)
			return base, k * exponent
		}
	}
	return x, 1
}

// root returns the floor of the k-th root of an x >= 2^64, by Newton's steps from above.
func root(x *big.Int, k int) (y *big.Int, isExact bool) {
	degree, lower := big.NewInt(int64(k)), big.NewInt(int64(k-1))

	// The first 20 bits are right.
	shift := x.BitLen() - 64
	logarithm := (float64(shift) + math.Log2(float64(new(big.Int).Rsh(x, uint(shift)).Uint64()))) / float64(k)
	whole, fraction := math.Modf(logarithm)
	y, _ = new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction+1e-6)), int(whole)).Int(nil)
	y.Add(y, one)
	for {
		power := new(big.Int).Exp(y, lower, nil)
		next := new(big.Int).Quo(x, power)
		next.Add(next, new(big.Int).Mul(y, lower))
		if next.Quo(next, degree).Cmp(y) >= 0 {
			return y, power.Mul(power, y).Cmp(x) == 0
		}
		y = next
	}
}

// brief returns the digits of x, or its last digits and its length if they are many.
func brief(x *big.Int) string {
	const mostBits = 300
	if x.BitLen() <= mostBits {
		return x.String()
	}
	last := new(big.Int).Rem(x, big.NewInt(1e18))
	return fmt.Sprintf("...%018d (%d bits)", last.Abs(last), x.BitLen())
}
