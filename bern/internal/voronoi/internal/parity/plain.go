package parity

import (
	"math/bits"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/words"
)

// A word of parities is looked up in 16 digits of four bits.
const (
	digitBits   = 4
	digitValues = 1 << digitBits
	digitMask   = digitValues - 1
	wordDigits  = 64 / digitBits
)

// A PlainLoop sums (-1)^(x/2^i mod q)·r^i over i, for an odd q < 2^56, in plain Go.
//
// Halving x modulo q adds q first if x is odd. So the parities of 64 successive
// halves are the bits of -x/q mod 2^64, and one step of Montgomery's reduction
// gives them all. Tables turn each few bits into their sum of signed powers.
// It may take its signs from [CentredOdds].
type PlainLoop struct {
	m          *kernel.Modulus
	centred    bool
	negInverse uint64                           // -1/q mod 2^64
	forth      uint64                           // r^64
	back       kernel.Multiplier                // r^-64
	tables     [wordDigits * digitValues]uint64 // one for each digit
}

// Reset prepares l for the modulus m and the ratio r, given its inverse.
func (l *PlainLoop) Reset(m *kernel.Modulus, r, inverse uint64, negative Counted) {
	l.m = m
	l.centred = negative == CentredOdds
	l.back = m.Multiplier(m.Pow(inverse, 64))
	l.negInverse = -words.Inverse(m.Q())

	// The table of digit k is that of digit 0 times r^(4k). Each round doubles
	// the number of tables.
	signedPowers(m, l.tables[:digitValues], r)
	power := m.Pow(r, digitBits)
	for size := digitValues; size < len(l.tables); size *= 2 {
		m.Scale(l.tables[size:2*size], l.tables[:size], power)
		power = m.Mul(power, power)
	}
	l.forth = power
}

// signedPowers sets table[d] to the sum of (-1)^(bit i of d)·r^i.
func signedPowers(m *kernel.Modulus, table []uint64, r uint64) {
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
func (l *PlainLoop) signedSum(parities uint64) (sum uint64) {
	for k := 0; k < wordDigits; k += 4 { // four digits at a time
		t := (*[4 * digitValues]uint64)(l.tables[k*digitValues:])
		sum += t[parities&digitMask] +
			t[digitValues+(parities>>digitBits)&digitMask] +
			t[2*digitValues+(parities>>(2*digitBits))&digitMask] +
			t[3*digitValues+(parities>>(3*digitBits))&digitMask]
		parities >>= 4 * digitBits
	}
	return sum
}

// Sum returns the sum of so many terms from x in [1, q).
func (l *PlainLoop) Sum(x, terms uint64) uint64 {
	// This is Horner's rule in r^-64, so the sum is too small by the weight of its last step.
	m := l.m
	steps := terms / 64
	var sum uint64
	for range steps {
		// The next x is (x + parities·q)/2^64. The low words add up to 2^64.
		parities := x * l.negInverse
		high, _ := bits.Mul64(parities, m.Q())
		parities = l.signs(parities, x)
		x = high + 1
		sum = m.MulBy(l.back, sum) + l.signedSum(parities)
	}
	sum = m.MulBy(l.back, sum) + l.short(x, terms%64)
	return m.Mul(m.Pow(l.forth, steps), sum)
}

// signs returns a bit for each negative term, given the parities from x on.
func (l *PlainLoop) signs(parities, x uint64) uint64 {
	if !l.centred {
		return parities
	}
	ofDouble := (l.m.Q()/2 - x) >> 63 // 2x mod q is odd if x > q/2
	return parities ^ (parities<<1 | ofDouble)
}

// short returns the sum of fewer than 64 terms from x.
func (l *PlainLoop) short(x, terms uint64) uint64 {
	// The terms past the end have opposite signs in the two sums.
	parities := l.signs(x*l.negInverse, x)
	past := ^uint64(0) << terms
	twice := l.signedSum(parities&^past) + l.signedSum(parities|past)
	half := l.m.Q()/2 + 1
	return l.m.Mul(half, twice)
}
