package zeta

import (
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/words"
)

// By the Chudnovskys' series, 1/π = S/(426880·sqrt(10005)). Term k of S is
//
//	(-1)^k·(13591409 + 545140134k)·r(1)·r(2)···r(k),
//	r(i) = (6i-5)(2i-1)(6i-1) / (i³·640320³/24).
//
// Each r(i) is below 2^-47. Only π² is wanted, which
// spares the root.

const (
	bitsPerTerm = 47

	// 1/(2π)² is S² over this.
	squareDivisor = 4 * 426880 * 426880 * 10005
)

// A constant is 1/(2π)² at some precision.
type constant struct {
	value     float
	precision int
}

// cached keeps the constant up to cacheBits, so that small n do not compute it again.
var cached atomic.Pointer[constant]

const cacheBits = 1 << 18

// inverseTwoPiSquared returns 1/(2π)², with a relative error below 32u.
func (a arithmetic) inverseTwoPiSquared() float {
	if c := cached.Load(); c != nil && c.precision >= a.precision {
		return c.value
	}
	if a.precision < cacheBits {
		a.precision = min(cacheBits, a.precision+a.precision/8) // serves the next few n too
	}
	a.arena = nil // the value outlives the call

	// The errors are 1 + 3 units in S, twice that and 3 in its square, and 3 in the quotient.
	sum := a.piSeries()
	s := a.divide(sum.numerator, sum.denominator)
	value := a.divide(a.times(s, s), integer(squareDivisor))

	if a.precision <= cacheBits {
		cached.Store(&constant{value, a.precision})
	}
	return value
}

// A piSum is the terms [lo, hi) of S, with the r(i) before the first left out. Their
// sum is the ratio, and their own r(i) have the product p/denominator. Both lo and hi
// are even, so all are positive.
type piSum struct {
	lo, hi int
	ratio
	p float
}

// piSeries returns S to within one unit, by binary splitting.
//
// The terms from k on are below (1 + 41k)·2^(-47k)·S, so they need 47k fewer bits. A
// join changes its sum, and what the later terms are multiplied by, by at most 16 of
// its own units together. With K terms there are fewer than K/16 joins. So 2·log2(K) + 7
// guard bits keep all their errors below half a unit, and the terms left out are smaller.
func (a arithmetic) piSeries() ratio {
	const leafTerms = 16
	leaves := (a.precision/bitsPerTerm+2)/leafTerms + 1
	guard := 2*bits.Len(uint(leaves*leafTerms)) + 7

	leaf := func(i int) piSum {
		sum := piTerms(i*leafTerms, (i+1)*leafTerms)
		if i == leaves-1 {
			sum.p = zero // no later term needs it, and zero is free to multiply
		}
		return sum
	}
	join := func(mul bigarith.Multiplier, x, y piSum) piSum {
		from := func(k int) arithmetic {
			return arithmetic{mul: mul, precision: max(64, a.precision+guard-bitsPerTerm*k)}
		}
		return piSum{
			lo:    x.lo,
			hi:    y.hi,
			ratio: from(x.lo).addScaled(x.ratio, y.ratio, from(y.lo).round(x.p)),
			p:     from(y.hi).times(x.p, y.p),
		}
	}
	return source.Tree(a.forTree(leaves), 0, leaves, leaf, join).ratio
}

// piTerms returns terms [lo, hi), exactly.
func piTerms(lo, hi int) piSum {
	room := (hi-lo)*(3*bits.Len(uint(hi))+54) + 128
	p, q, t := newWordProduct(nil, room), newWordProduct(nil, room), newWordProduct(nil, room)
	t.long[0] = 0
	term := make([]uint64, 0, room/64+2)

	for k := uint64(lo); k < uint64(hi); k++ {
		if k > 0 {
			// p takes the numerator of r(k), and both q and t take its denominator.
			for _, factor := range [...]uint64{2*k - 1, 6*k - 5, 6*k - 1} {
				p.multiply(factor)
			}
			for _, factor := range [...]uint64{k * k, k, 640320 * 640320 * 640320 / 24} {
				q.multiply(factor)
				t.multiply(factor)
			}
		}
		term = append(term[:0], p.flush()...)
		term = append(term, words.MulAdd(term, 13591409+545140134*k, 0))

		var sum, addend big.Int
		words.Set(&sum, t.flush())
		if k%2 == 0 {
			sum.Add(&sum, words.Set(&addend, term))
		} else {
			sum.Sub(&sum, words.Set(&addend, term))
		}
		t.long = words.Of(&sum)
	}
	sum := ratio{t.value(new(big.Int)), q.value(new(big.Int))}
	return piSum{lo: lo, hi: hi, ratio: sum, p: p.value(new(big.Int))}
}
