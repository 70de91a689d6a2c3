package kernel

import "math/bits"

// A word of parities is looked up in 16 digits of four bits.
const (
	digitBits   = 4
	digitValues = 1 << digitBits
	digitMask   = digitValues - 1
	wordDigits  = 64 / digitBits
)

// A Halver sums (-1)^(x/2^i mod q)·r^i over i, for an odd q < 2^56, in plain Go.
//
// Halving x modulo q adds q first if x is odd. So the parities of 64 successive
// halves are the bits of -x/q mod 2^64, and one step of Montgomery's reduction
// gives them all. Tables turn each few bits into their sum of signed powers.
type Halver struct {
	m          *Modulus
	negInverse uint64                           // -1/q mod 2^64
	forth      uint64                           // r^64
	back       Factor                           // r^-64
	tables     [wordDigits * digitValues]uint64 // one for each digit
}

// Reset prepares h for the modulus m and the ratio r, given its inverse.
func (h *Halver) Reset(m *Modulus, r, inverse uint64) {
	h.m = m
	h.back = m.Factor(m.Pow(inverse, 64))
	h.negInverse = -WordInverse(m.q)

	// The table of digit k is that of digit 0 times r^(4k). Each round doubles
	// the number of tables.
	signedPowers(m, h.tables[:digitValues], r)
	power := m.Pow(r, digitBits)
	for size := digitValues; size < len(h.tables); size *= 2 {
		m.Scale(h.tables[size:2*size], h.tables[:size], power)
		power = m.Mul(power, power)
	}
	h.forth = power
}

// WordInverse returns 1/q mod 2^64, for odd q.
func WordInverse(q uint64) uint64 {
	// q is its own inverse to 3 bits, and each of Newton's steps doubles them.
	inverse := q
	for range 5 {
		inverse *= 2 - q*inverse
	}
	return inverse
}

// signedPowers sets table[d] to the sum of (-1)^(bit i of d)·r^i.
func signedPowers(m *Modulus, table []uint64, r uint64) {
	table[0] = 0
	power := uint64(1) // r^i, where size = 2^i
	for size := 1; size < len(table); size *= 2 {
		for d, sum := range table[:size] {
			table[d] = m.Add(sum, power)
			table[size+d] = m.Sub(sum, power)
		}
		power = m.Mul(power, r)
	}
}

// signedSum returns the sum of (-1)^(bit i of parities)·r^i, below 16q.
func (h *Halver) signedSum(parities uint64) (sum uint64) {
	for k := 0; k < wordDigits; k += 4 { // four digits at a time
		t := (*[4 * digitValues]uint64)(h.tables[k*digitValues:])
		sum += t[parities&digitMask] +
			t[digitValues+(parities>>digitBits)&digitMask] +
			t[2*digitValues+(parities>>(2*digitBits))&digitMask] +
			t[3*digitValues+(parities>>(3*digitBits))&digitMask]
		parities >>= 4 * digitBits
	}
	return sum
}

// Sum returns the sum of so many terms from x in [1, q).
func (h *Halver) Sum(x, terms uint64) uint64 {
	// This is Horner's rule in r^-64, so the sum is too small by the weight of its last step.
	m := h.m
	steps := terms / 64
	var sum uint64
	for range steps {
		// The next x is (x + parities·q)/2^64. The low words add up to 2^64.
		parities := x * h.negInverse
		high, _ := bits.Mul64(parities, m.q)
		x = high + 1
		sum = m.MulFactor(h.back, sum) + h.signedSum(parities)
	}
	sum = m.MulFactor(h.back, sum) + h.short(x, terms%64)
	return m.Mul(m.Pow(h.forth, steps), sum)
}

// short returns the sum of fewer than 64 terms from x.
func (h *Halver) short(x, terms uint64) uint64 {
	// The terms past the end have opposite signs in the two sums.
	parities := x * h.negInverse
	past := ^uint64(0) << terms
	twice := h.signedSum(parities&^past) + h.signedSum(parities|past)
	half := h.m.q/2 + 1
	return h.m.Mul(half, twice)
}
