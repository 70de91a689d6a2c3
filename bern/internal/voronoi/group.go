package voronoi

import (
	"math"
	"math/bits"
	"sync"

	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/words"
)

// A group is the multiplicative group modulo a prime p.
type group struct {
	parity.Modulus
	factorRoom  [12]uint64 // the product of twelve primes is above MaxPrime
	factorCount int
	squares     [32]parity.Ratio // 2^(2^k), from k = shiftBits on, if p has ratios
}

// A shift gives 2^e for an e of so many bits.
const shiftBits = 6

func newGroup(set isa.Set, p uint64) *group {
	g := new(group)
	g.prepare(set, p)
	return g
}

// prepare is apart from newGroup, which is thus inlined, and leaves nothing on the heap.
func (g *group) prepare(set isa.Set, p uint64) {
	g.Set(set, p)
	if p < parity.RatioLimit {
		square := g.Ratio(g.Reduce(1 << (1 << (shiftBits - 1))))
		for k := shiftBits; k < bits.Len64(p); k++ {
			square = g.Square(square)
			g.squares[k] = square
		}
	}
	g.factorCount = len(primeFactors(g.factorRoom[:0], p-1))
}

// factors returns the primes that divide p-1.
func (g *group) factors() []uint64 { return g.factorRoom[:g.factorCount] }

// neg returns -x.
func (g *group) neg(x uint64) uint64 { return g.Sub(0, x) }

// powerOfTwo returns 2^e, for e < p.
func (g *group) powerOfTwo(e uint64) uint64 {
	if g.Q() >= parity.RatioLimit {
		return g.Pow(2, e)
	}
	power := g.Reduce(1 << (e % (1 << shiftBits)))
	for rest := uint32(e >> shiftBits << shiftBits); rest != 0; rest &= rest - 1 {
		power = g.Times(power, g.squares[bits.TrailingZeros32(rest)%32])
	}
	return power
}

// halves returns the term of 1/2^k, for k < p < 2^32.
func (g *group) halves(k, e uint64) term {
	order := g.Q() - 1
	return term{x: g.powerOfTwo(order - k), weight: g.powerOfTwo((order - k) * e % order)}
}

// An oddPrime l divides n just if n·inverse mod 2^64 is at most largest. That
// product is then n/l (Granlund and Montgomery).
type oddPrime struct{ l, inverse, largest uint64 }

var smallPrimes = sync.OnceValue(func() (list []oddPrime) {
	for _, prime := range primes.UpTo(1 << 14)[1:] {
		l := uint64(prime)
		list = append(list, oddPrime{l: l, inverse: words.Inverse(l), largest: math.MaxUint64 / l})
	}
	return list
})

// primeFactors appends the distinct primes that divide n, for 0 < n < MaxPrime. It tries
// the small primes, and after them all odd numbers.
func primeFactors(factors []uint64, n uint64) []uint64 {
	if n%2 == 0 {
		factors = append(factors, 2)
		n >>= bits.TrailingZeros64(n)
	}

	small := smallPrimes()
	for _, prime := range small {
		if prime.l*prime.l > n {
			break
		}
		if n*prime.inverse <= prime.largest {
			factors = append(factors, prime.l)
			for n*prime.inverse <= prime.largest {
				n *= prime.inverse
			}
		}
	}
	for l := small[len(small)-1].l + 2; l*l <= n; l += 2 {
		if n%l == 0 {
			factors = append(factors, l)
			for n%l == 0 {
				n /= l
			}
		}
	}

	if n > 1 {
		factors = append(factors, n)
	}
	return factors
}

// generatorOf returns the least x = first + i·step that generates the quotient group of the given
// order, which divides p-1. The powers 1, x, ..., x^(order-1) then lie one in each coset.
func (g *group) generatorOf(order, first, step uint64) uint64 {
	x := first
	for !g.generates(x, order) {
		x += step
	}
	return x
}

// generates reports whether x generates the quotient of the given order. It does
// unless it is an l-th power, for some prime l that divides the order.
func (g *group) generates(x, order uint64) bool {
	if order%2 == 0 && g.isSquare(x) {
		return false
	}
	for _, l := range g.factors()[1:] {
		if order%l == 0 && g.Pow(x, (g.Q()-1)/l) == 1 {
			return false
		}
	}
	return true
}

// isSquare reports whether 0 < x < p is one. Jacobi's symbol takes few steps for a small x.
func (g *group) isSquare(x uint64) bool {
	var sign uint64 // in bit 1
	for n := g.Q(); x != 0; x, n = n%x, x {
		twos := uint64(bits.TrailingZeros64(x))
		x >>= twos
		sign ^= twos<<1&(n^n>>1) ^ x&n
	}
	return sign&2 == 0
}

// inverse returns 1/x, for x > 0.
func (g *group) inverse(x uint64) uint64 {
	inverse, _ := words.InverseMod(x, g.Q())
	return inverse
}

// orderOfTwo returns the least k > 0 with 2^k = ±1, which is the order of 4.
func (g *group) orderOfTwo() uint64 {
	order := (g.Q() - 1) / 2
	for _, l := range g.factors() {
		for order%l == 0 && g.powerOfTwo(2*order/l) == 1 {
			order /= l
		}
	}
	return order
}

// A term is x with its weight x^e.
type term struct{ x, weight uint64 }

func (g *group) term(x, e uint64) term { return term{x: x, weight: g.Pow(x, e)} }

func (g *group) times(a, b term) term {
	return term{x: g.Mul(a.x, b.x), weight: g.Mul(a.weight, b.weight)}
}

func (g *group) power(a term, k uint64) term {
	return term{x: g.Pow(a.x, k), weight: g.Pow(a.weight, k)}
}

// nextCoset returns a term whose powers lie one in each of so many cosets.
func (g *group) nextCoset(cosets, e uint64) term {
	if cosets == 1 {
		return term{x: 1, weight: 1}
	}
	return g.term(g.generatorOf(cosets, 3, 2), e) // a factor of 2 stays in its coset
}
