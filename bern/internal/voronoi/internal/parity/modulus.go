package parity

import (
	"math/bits"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
)

// A modulus has the arithmetic that the vector loops share. It is odd, and below VectorLimit.
type modulus struct {
	*kernel.Modulus

	// For the assembly. AVX2 reads only q.
	q, minusQ                     uint64
	reciprocalHigh, reciprocalLow uint64 // the limbs of floor(2^104/q)
}

func (m *modulus) set(q *kernel.Modulus) {
	m.Modulus = q
	m.q = q.Q()
	m.minusQ = -m.q
	m.reciprocalHigh, m.reciprocalLow = q.Reciprocal()
}

// halfWordQuotient returns floor(2^32·w/q), for Shoup's product by w on half words.
func (m *modulus) halfWordQuotient(w uint64) uint64 { return m.Multiplier(w).Quotient() >> 32 }

// firstPowers sets dst, which is a power of two long, to r^i. It returns the next power.
func (m *modulus) firstPowers(dst []uint64, r uint64) (next uint64) {
	dst[0] = 1
	next = r
	for done := 1; done < len(dst); done *= 2 {
		m.Scale(dst[done:2*done], dst[:done], next)
		next = m.MulSmall(next, next)
	}
	return next
}

// negativeInverse returns -1/q mod 2^104 in two limbs, with further bits above each.
func (m *modulus) negativeInverse() [2]uint64 {
	// The low word times q is 2^64·carry + 2^64 - 1.
	low := -WordInverse(m.q)
	carry, _ := bits.Mul64(low, m.q)
	high := (carry + 1) * low
	return [2]uint64{low, high<<(64-limb.Bits) | low>>limb.Bits}
}

// halved returns x/2^times mod q, for 0 < x < q, by Montgomery's reduction. The
// inverse is -1/q mod 2^64.
func (m *modulus) halved(x, inverse uint64, times int) uint64 {
	quotient, _ := bits.Mul64(x*inverse<<(64-times), m.q)
	return quotient + 1
}

// blockRatios returns what a block multiplies a start and a weight by, each with its quotient for IFMA.
func (m *modulus) blockRatios(ofStart, ofWeight uint64) [4]uint64 {
	quotient := func(w uint64) uint64 { return m.Multiplier(w).Quotient() >> (64 - limb.Bits) }
	return [4]uint64{ofStart, quotient(ofStart), ofWeight, quotient(ofWeight)}
}

// bias returns a multiple of q between 2^49 and 2^50, which makes the sum of a block positive.
func (m *modulus) bias() uint64 { return m.q << (50 - bits.Len64(m.q)) }

// limbSums are sums of the low limbs of products, and then of the high ones, for each
// word of a vector. They have room for 2^12 products.
type limbSums [2 * isa.IFMALanes]uint64

// take returns the sum of all the products modulo m, and clears s.
func (s *limbSums) take(m *modulus) uint64 {
	// Bring the top of each low sum into the high one, so that all eight fit a word.
	var low, high uint64
	for k := range isa.IFMALanes {
		low += s[k] & (1<<limb.Bits - 1)
		high += s[k]>>limb.Bits + s[isa.IFMALanes+k]
	}
	*s = limbSums{}

	lo, carry := bits.Add64(low, high<<limb.Bits, 0)
	return m.ReduceWide(m.Reduce(high>>(64-limb.Bits)+carry), lo)
}
