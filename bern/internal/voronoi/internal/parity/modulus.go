package parity

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/words"
)

// A Modulus is an odd number q < 2^56. It serves one short sum, so it is quick to make, and
// its products are inlined.
type Modulus struct {
	set                 isa.Set
	inverse             uint64 // 1/q mod 2^64
	scaleHigh, scaleLow uint64 // the words of floor(2^128/q)

	// For the assembly, which also reads the inverse.
	q, minusQ                     uint64
	reciprocalHigh, reciprocalLow uint64 // the limbs of floor(2^104/q)
}

// Set makes m the number q > 1, on an available kernel.
func (m *Modulus) Set(set isa.Set, q uint64) {
	m.set = set
	m.q = q
	m.minusQ = -q
	m.inverse = words.Inverse(q)

	var remainder uint64
	m.scaleHigh, remainder = bits.Div64(1, 0, q)
	m.scaleLow, _ = bits.Div64(remainder, 0, q)
	const spare = 64 - limb.Bits
	m.reciprocalHigh = m.scaleHigh >> spare
	m.reciprocalLow = (m.scaleHigh<<limb.Bits | m.scaleLow>>spare) >> spare
}

// Q returns the modulus.
func (m *Modulus) Q() uint64 { return m.q }

// Add returns x + y.
func (m *Modulus) Add(x, y uint64) uint64 { return m.lower(x + y) }

// Sub returns x - y.
func (m *Modulus) Sub(x, y uint64) uint64 { return m.lower(x - y + m.q) }

// lower takes x from below 2q to below q.
func (m *Modulus) lower(x uint64) uint64 { return min(x, x-m.q) }

func highWord(x, y uint64) uint64 {
	high, _ := bits.Mul64(x, y)
	return high
}

// Reduce returns x mod q, for any x.
func (m *Modulus) Reduce(x uint64) uint64 { return m.lower(x - highWord(x, m.scaleHigh)*m.q) }

// Mul returns x·y, for x < 2^63 and y < q, by Shoup's product. The quotient of y is short by under 2.
func (m *Modulus) Mul(x, y uint64) uint64 {
	quotient, _ := bits.Mul64(y, m.scaleLow)
	k, _ := bits.Mul64(x, y*m.scaleHigh+quotient)
	r := x*y - k*m.q
	return min(r, r-m.q)
}

// RatioLimit bounds the moduli that have ratios.
const RatioLimit = 1 << 30

// A Ratio stands for a residue w as W = (2^64·w + excess)/q, where 0 <= excess <= 2q. Then
// x·W mod 2^64 is (2^64·(x·w mod q) + x·excess)/q, so two products give x·w mod q with no
// correction (Plantard; Lemire, Kaser and Kurz).
type Ratio uint64

// Ratio prepares w < q.
func (m *Modulus) Ratio(w uint64) Ratio { return Ratio(w*m.scaleHigh + highWord(w, m.scaleLow) + 2) }

// Times returns x·w, for x < 8q.
func (m *Modulus) Times(x uint64, w Ratio) uint64 { return highWord(x*uint64(w), m.q) }

// Square returns w². The excess of a ratio is -2^64·w modulo q, and it determines the ratio.
func (m *Modulus) Square(w Ratio) Ratio { return Ratio(m.Times(uint64(w)*m.q, w) * m.inverse) }

// Pow returns x^e.
func (m *Modulus) Pow(x, e uint64) uint64 {
	if m.q >= RatioLimit {
		return m.largePow(x, e)
	}
	power := uint64(1)
	for excess := uint64(m.Ratio(x)) * m.q; e > 0; e >>= 1 {
		w := Ratio(excess * m.inverse)
		power ^= (power ^ m.Times(power, w)) & -(e & 1) // a branch would be mispredicted
		excess = m.Times(excess, w)
	}
	return power
}

func (m *Modulus) largePow(x, e uint64) uint64 {
	power := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 != 0 {
			power = m.Mul(power, x)
		}
		x = m.Mul(x, x)
	}
	return power
}

// The rest is for the vector loops.

// powers sets dst to first·w^i, and returns the next of those.
func powers[T uint32 | uint64](m *Modulus, dst []T, first uint64, w Ratio) (next uint64) {
	for i := range dst {
		dst[i] = T(first)
		first = m.Times(first, w)
	}
	return first
}

// subsetSums sets table[d] to the sum of first·w^i over the bits i of d. It returns the next of those powers.
func subsetSums(m *Modulus, table []uint64, first uint64, w Ratio) (next uint64) {
	table[0] = 0
	for size := 1; size < len(table); size *= 2 {
		for d, sum := range table[:size] {
			table[size+d] = m.Add(sum, first)
		}
		first = m.Times(first, w)
	}
	return first
}

// halfWordQuotient returns floor(2^32·w/q), for Shoup's product by w on half words.
func (m *Modulus) halfWordQuotient(w uint64) uint64 { return uint64(m.Ratio(w)) >> 32 }

// limbQuotient returns floor(2^52·w/q), for Shoup's product by w on IFMA.
func (m *Modulus) limbQuotient(w uint64) uint64 {
	quotient, _ := bits.Div64(w>>(64-limb.Bits), w<<limb.Bits, m.q)
	return quotient
}

// negativeInverse returns -1/q mod 2^64, and then its 64 bits from the second limb on.
func (m *Modulus) negativeInverse() [2]uint64 {
	// The low word times q is 2^64·carry + 2^64 - 1.
	low := -m.inverse
	high := (highWord(low, m.q) + 1) * low
	return [2]uint64{low, high<<(64-limb.Bits) | low>>limb.Bits}
}

// halved returns x/2^times mod q, for 0 < x < q and 2^times > q, by Montgomery's reduction.
func (m *Modulus) halved(x uint64, times int) uint64 {
	return highWord(-x*m.inverse<<(64-times), m.q) + 1
}

// multipleBelow returns a multiple of q between 2^(n-1) and 2^n.
func (m *Modulus) multipleBelow(n int) uint64 { return m.q << (n - bits.Len64(m.q)) }
