package bigarith

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/words"
)

// Lehmer's method finds steps from the leading bits alone, by the lemma of gcd.go.
//
// The leading 64 bits are reduced while both stay at least 2^33, so the matrix is below 2^31.
// That is done twice on the leading 128 bits, which stay at least 2^96, and then 2^65. So
// the product of the two matrices has rows below 2^63, and numbers of k bits stay above 2^(k-64).

// A wordMatrix is a matrix of steps that fits words.
type wordMatrix [2][2]uint64

var noSteps = wordMatrix{{1, 0}, {0, 1}}

// lehmer takes steps a word at a time, until the pair has at most so many words or meets a
// long quotient. Both numbers stay at least B^(goal-1), where goal >= 1.
func (p *pair) lehmer(goal int) {
	n := p.words()
	if n <= goal {
		return
	}
	a, b := padded(&p.numbers[0], n), padded(&p.numbers[1], n)

	// An entry grows by no more than the pair shrinks.
	var entries [2][2][]uint64
	used := 0
	if p.keepsSteps {
		for _, row := range &p.steps {
			used = max(used, words.Len(&row[0]), words.Len(&row[1]))
		}
		for i := range 4 {
			entries[i/2][i%2] = padded(&p.steps[i/2][i%2], used+n-goal+3)
		}
	}

	for n > goal {
		m := leadingSteps(a[:n], b[:n])
		if m == noSteps {
			break
		}
		p.moved = true
		inverse := limb.Mixer{{m[1][1], m[0][1]}, {m[1][0], m[0][0]}}
		inverse.Sub(a[:n], b[:n])
		for a[n-1]|b[n-1] == 0 {
			n--
		}
		if p.keepsSteps {
			used = m.extend(&entries, used)
		}
	}

	words.Set(&p.numbers[0], a[:n])
	words.Set(&p.numbers[1], b[:n])
	if p.keepsSteps {
		for i := range 4 {
			words.Set(&p.steps[i/2][i%2], entries[i/2][i%2][:used])
		}
	}
}

// padded returns x as n words, in its own memory if that has room.
func padded(x *big.Int, n int) []uint64 {
	room := words.Buffer(x, n)
	words.Fill(room, words.Of(x))
	return room
}

// extend multiplies a matrix by m on the right. Its entries have so many words in use, and
// room for one more. It returns how many are then in use.
func (m *wordMatrix) extend(entries *[2][2][]uint64, used int) int {
	transposed := limb.Mixer{{m[0][0], m[1][0]}, {m[0][1], m[1][1]}}
	var over uint64
	for _, row := range entries {
		row[0][used], row[1][used] = transposed.Add(row[0][:used], row[1][:used])
		over |= row[0][used] | row[1][used]
	}
	if over != 0 {
		return used + 1
	}
	return used
}

// leadingSteps returns the steps that the leading 128 bits of a and b allow. Those have
// equally many words, at least two, and one has no leading zero.
func leadingSteps(a, b []uint64) wordMatrix {
	shift := uint(bits.LeadingZeros64(a[len(a)-1] | b[len(b)-1]))
	x, y := leadingBits(a, shift), leadingBits(b, shift)
	first := wordSteps(x[1], y[1])
	if first == noSteps {
		return first
	}

	x, y = difference(first[1][1], x, first[0][1], y), difference(first[0][0], y, first[1][0], x)
	shift = uint(bits.LeadingZeros64(x[1] | y[1]))
	second := wordSteps(shifted(x[1], x[0], shift), shifted(y[1], y[0], shift))

	var product wordMatrix
	for i, row := range first {
		product[i][0] = row[0]*second[0][0] + row[1]*second[1][0]
		product[i][1] = row[0]*second[0][1] + row[1]*second[1][1]
	}
	return product
}

// leadingBits returns the top two words of x·2^shift, which has no more words than x.
func leadingBits(x []uint64, shift uint) [2]uint64 {
	var top [3]uint64
	copy(top[max(0, 3-len(x)):], x[max(0, len(x)-3):])
	return [2]uint64{shifted(top[1], top[0], shift), shifted(top[2], top[1], shift)}
}

// shifted returns the high word of (hi·B + lo)·2^shift mod B^2.
func shifted(hi, lo uint64, shift uint) uint64 { return hi<<shift | lo>>(wordBits-shift) }

// difference returns c·x - d·y mod B^2.
func difference(c uint64, x [2]uint64, d uint64, y [2]uint64) [2]uint64 {
	xHigh, xLow := bits.Mul64(c, x[0])
	yHigh, yLow := bits.Mul64(d, y[0])
	low, borrow := bits.Sub64(xLow, yLow, 0)
	return [2]uint64{low, xHigh + c*x[1] - yHigh - d*y[1] - borrow}
}

// wordSteps returns the steps of Euclid's algorithm on x and y that leave both at least 2^33.
func wordSteps(x, y uint64) wordMatrix {
	const least = 1 << 33
	if min(x, y) < least {
		return noSteps
	}
	m00, m01, m10, m11 := uint64(1), uint64(0), uint64(0), uint64(1)
	for {
		q := x / y
		if x %= y; x < least {
			break
		}
		m01 += q * m00
		m11 += q * m10

		q = y / x
		if y %= x; y < least {
			break
		}
		m00 += q * m01
		m10 += q * m11
	}
	return wordMatrix{{m00, m01}, {m10, m11}}
}
