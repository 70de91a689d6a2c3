package kernel

import "math/bits"

// This is the arithmetic that the vector halvers share. The modulus
// is odd, and below HalverVectorLimit.

// MulSmall is Mul for q < 2^31 and y < q, with about half the latency.
func (m *Modulus) MulSmall(x, y uint64) uint64 {
	inverse := (1<<63 | m.reciprocal>>1) >> ((63 - m.shift) & shiftMask) // as in powSmall
	return sub(barrett(x*y, inverse, m.q), m.q, m.q)
}

// halfWordQuotient returns floor(2^32·w/q), for Shoup's product by w on half words.
func (m *Modulus) halfWordQuotient(w uint64) uint64 { return m.Factor(w).quotient >> 32 }

// firstPowers sets dst, which is a power of two long, to r^i. It returns the next power.
func (m *Modulus) firstPowers(dst []uint64, r uint64) (next uint64) {
	dst[0] = 1
	next = r
	for done := 1; done < len(dst); done *= 2 {
		m.Scale(dst[done:2*done], dst[:done], next)
		next = m.MulSmall(next, next)
	}
	return next
}

// negativeInverse returns -1/q mod 2^104 in two limbs, with further bits above each.
func (m *Modulus) negativeInverse() [2]uint64 {
	// The low word times q is 2^64·carry + 2^64 - 1.
	low := -WordInverse(m.q)
	carry, _ := bits.Mul64(low, m.q)
	high := (carry + 1) * low
	return [2]uint64{low, high<<(64-LimbBits) | low>>LimbBits}
}

// halved returns x/2^times mod q, for 0 < x < q, by Montgomery's reduction. The
// inverse is -1/q mod 2^64.
func (m *Modulus) halved(x, inverse uint64, times int) uint64 {
	quotient, _ := bits.Mul64(x*inverse<<(64-times), m.q)
	return quotient + 1
}

// leaps returns two residues, each with its quotient for IFMA.
func (m *Modulus) leaps(ofStart, ofWeight uint64) [4]uint64 {
	quotient := func(w uint64) uint64 { return m.Factor(w).quotient >> (64 - LimbBits) }
	return [4]uint64{ofStart, quotient(ofStart), ofWeight, quotient(ofWeight)}
}

// bias returns a multiple of q between 2^48 and 2^49, which makes the sum of a block positive.
func (m *Modulus) bias() uint64 { return m.q << (49 - bits.Len64(m.q)) }

// limbSums are sums of the low limbs of products, and then of the high ones, for each
// word of a vector. They have room for 2^12 products.
type limbSums [2 * ifmaLanes]uint64

// take returns the sum of all the products modulo m, and clears s.
func (s *limbSums) take(m *Modulus) uint64 {
	// Bring the top of each low sum into the high one, so that all eight fit a word.
	var low, high uint64
	for k := range ifmaLanes {
		low += s[k] & limbMask
		high += s[k]>>LimbBits + s[ifmaLanes+k]
	}
	*s = limbSums{}

	lo, carry := bits.Add64(low, high<<LimbBits, 0)
	return m.ReduceWide(m.Reduce(high>>(64-LimbBits)+carry), lo)
}
