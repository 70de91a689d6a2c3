package bigarith

import (
	"bytes"
	"encoding/binary"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Divisions cut a number into a few blocks of digits. From there on, Text only multiplies;
// see Bouvier and Zimmermann, "Division-free binary-to-decimal conversion" (2014).
//
// A block v of d digits is held as a fraction y = (v + t)/10^d, with 0 < t < 1. Then
//
//	y·10^(d/2) = the high half of v + the fraction of the low half.
//
// So the low half takes one product, of which only the middle is wanted. The high half has
// the fraction y itself, and its t is the low half's fraction. That may be close to 0 or 1,
// so it is moved towards the middle, by between 1/8 and 1/4.
//
// Thus every t starts in [1/8, 7/8]. A fraction has spareBits more bits than 10^d, so a
// rounding moves t by a few times 2^-spareBits. No digit sees more than a few hundred of those.

const (
	// digitsPerBit is log10(2), rounded up.
	digitsPerBit = 0.30103
	// spareBits is the precision of t.
	spareBits = 24
	// A block of level i has leafDigits·2^i digits. As a multiple of 64, that makes the power
	// of two in 10^d a shift of words. With 704, the products just fit powers of two.
	leafDigits = 704
	// Text runs the collector before it grows by textCopies of its number, or by leastTextBytes if that is more.
	textCopies, leastTextBytes = 10, 4 << 20
)

var (
	// DecimalDigits is the longest number that math/big prints.
	DecimalDigits = 8000
	// DecimalBlocks is the most blocks, at least 1, into which divisions cut a number for printing.
	DecimalBlocks = 4
)

// Text returns x in decimal.
func (m Multiplier) Text(x *big.Int) string {
	digits := int(float64(x.BitLen())*digitsPerBit) + 1 // at least as many as x has
	if digits <= DecimalDigits {
		heap.Expect(textCopies * wordBytes * int64(words.Len(x)))
		return x.String()
	}

	// A program that prints a number of package bern has counted on this bound.
	defer heap.Growth(max(leastTextBytes, textCopies*wordBytes*int64(words.Len(x)))).Release()

	var text []byte
	m.Team.Gather(func(team parallel.Team) {
		text = m.On(team).paddedText(magnitude(x), 1+digits) // with room for a sign
	})
	first := len(text) - len(bytes.TrimLeft(text, "0"))
	if x.Sign() < 0 {
		first--
		text[first] = '-'
	}
	return unsafe.String(&text[first], len(text)-first)
}

// powersOfFive returns 5^(first·2^i) for i < n.
func (m Multiplier) powersOfFive(first, n int) []*big.Int {
	powers := []*big.Int{new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(first)), nil)}
	for i := 1; i < n; i++ {
		powers = append(powers, m.Mul(powers[i-1], powers[i-1]))
	}
	return powers
}

// A level is one size of block.
type level struct {
	digits int
	bits   int    // of 10^digits
	words  int    // of a fraction
	power  Factor // 5^digits, for the fractions of the next level
}

func newLevel(digits int, powerOfFive *big.Int) level {
	bits := digits + powerOfFive.BitLen()
	return level{digits: digits, bits: bits, words: wordsFor(bits + spareBits)}
}

// paddedText returns x, after as many zeros as make so many digits.
func (m Multiplier) paddedText(x *big.Int, digits int) []byte {
	top := 0
	for (digits-1)/(leafDigits<<top) >= DecimalBlocks {
		top++
	}
	powers := m.powersOfFive(leafDigits, top+1)
	levels := make([]level, len(powers))
	for i, power := range powers {
		levels[i] = newLevel(leafDigits<<i, power)
	}
	blockDigits := levels[top].digits
	blocks := m.fractions(x, (digits-1)/blockDigits+1, levels[top], powers[top])

	for i := range top {
		// The wrapped words of the product must end below those of the new fraction.
		l := &levels[i]
		used := levels[i+1].words - l.digits/wordBits
		l.power = m.keepWrapping(powers[i], used, max(used, words.Len(powers[i])+l.words))
		defer l.power.Release()
	}

	heap.Expect(int64(digits))
	text := make([]byte, digits)
	team := m.Team
	team.For(len(blocks), func(i int) {
		end := digits - i*blockDigits
		m.On(team.Split(len(blocks))).writeBlock(text[max(0, end-blockDigits):end], blocks[i], levels)
	})
	return text
}

// fractions returns those of the n blocks of x, lowest first, given 5^l.digits.
func (m Multiplier) fractions(x *big.Int, n int, l level, power *big.Int) [][]uint64 {
	d := m.newDivisor(power, l.words*wordBits+1, true)
	defer d.Release()
	shift := l.digits / wordBits

	scaled := scratch.Get(l.words + words.Len(power))
	room := scratch.Get(d.estimateWords())
	defer scratch.Put(scaled, room)

	blocks := make([][]uint64, n)
	for i := range blocks {
		// x = (quo·5^digits + rem)·B^shift + low, so the block is v = rem·B^shift + low.
		all := words.Of(x)
		low := all[:min(shift, len(all))]
		quo, rem := d.QuoRem(words.Set(new(big.Int), all[len(low):]))
		x = quo

		// B^words·(v + 1/2)/10^digits is a quotient by 5^digits.
		point := l.words - shift
		scratch.Clear(scaled[:l.words])
		scaled[point-1] = 1 << (wordBits - 1)
		scratch.Copy(scaled[point:], low)
		copyWords(scaled[l.words:], rem, 0)
		blocks[i] = scratch.New(l.words)
		copyWords(blocks[i], d.estimate(words.InRoom(room), words.Set(new(big.Int), scaled)), 0)
	}
	return blocks
}

// copyWords sets dst to the words of x from lo on.
func copyWords(dst []uint64, x *big.Int, lo int) {
	all := words.Of(x)
	rest := all[min(lo, len(all)):]
	scratch.Copy(dst, rest)
	scratch.Clear(dst[min(len(dst), len(rest)):])
}

// writeBlock sets dst to the last digits of a block of the last level. It destroys the fraction y.
func (m Multiplier) writeBlock(dst []byte, y []uint64, levels []level) {
	levels = levels[:len(levels)-1]
	if len(levels) == 0 {
		writeLeaf(dst, y)
		return
	}
	m.Team.Poll()
	half := levels[len(levels)-1]

	// The product by 2^digits moves the top words of y past the point.
	used := len(y) - half.digits/wordBits
	term := intmul.Term{half.power.Factor, {Words: y[:used]}}
	room := scratch.Get(len(half.power.Words) + used)
	middle := m.Words().One(room, intmul.Sum{Terms: []intmul.Term{term}, Lo: used - half.words, Hi: used})
	low := scratch.Get(half.words)
	defer scratch.Put(low)
	scratch.Clear(low[scratch.Copy(low, middle):])
	scratch.Put(room)

	if len(dst) <= half.digits {
		m.writeBlock(dst, low, levels)
		return
	}

	high := y[len(y)-half.words:]
	nudge := half.words*wordBits - half.bits - 2 // 2^nudge is between 1/8 and 1/4 of a unit of the last digit
	if lowIsSmall := low[len(low)-1]>>(wordBits-1) == 0; lowIsSmall {
		words.AddTo(high[nudge/wordBits:], []uint64{1 << (nudge % wordBits)})
	} else {
		takeFrom(high[nudge/wordBits:], 1<<(nudge%wordBits))
	}

	highDigits := len(dst) - half.digits
	team := m.Team
	if len(y) < fft.ThreadWords()/8 {
		team = team.Alone()
	}
	team.Both(
		func(team parallel.Team) { m.On(team).writeBlock(dst[:highDigits], high, levels) },
		func(team parallel.Team) { m.On(team).writeBlock(dst[highDigits:], low, levels) },
	)
}

// takeFrom subtracts x from dst, which is at least x.
func takeFrom(dst []uint64, x uint64) {
	for i := 0; x != 0; i++ {
		dst[i], x = bits.Sub64(dst[i], x, 0)
	}
}

// writeLeaf is writeBlock on level 0. Each product by 10^16 carries the next digits out of y.
func writeLeaf(dst []byte, y []uint64) {
	const (
		step, tenToStep = 16, 1e16
		eightDigits     = 1e8
	)
	var text [leafDigits]byte
	for i := 0; i < leafDigits; i += step {
		needed := wordsFor((leafDigits-i)*10/3 + 1 + spareBits) // log2(10) < 10/3
		y = y[max(0, len(y)-needed):]
		value := mulAddWord(y, tenToStep, 0)
		binary.LittleEndian.PutUint64(text[i:], digitBytes(value/eightDigits))
		binary.LittleEndian.PutUint64(text[i+step/2:], digitBytes(value%eightDigits))
	}
	copy(dst, text[leafDigits-len(dst):])
}

// mulAddWord sets x to x·y + z, and returns the word that it carries out.
func mulAddWord(x []uint64, y, z uint64) uint64 {
	for i, word := range x {
		hi, lo := bits.Mul64(word, y)
		var carry uint64
		x[i], carry = bits.Add64(lo, z, 0)
		z, _ = bits.Add64(hi, 0, carry)
	}
	return z
}

// digitBytes returns the eight digits of x < 10^8 in ASCII, the first in the lowest byte.
// Each step divides all the fields of a word at once, by a product and a shift.
func digitBytes(x uint64) uint64 {
	fours := x/10000 | x%10000<<32
	high := fours * 10486 >> 20 & 0x0000007f_0000007f // a field below 10^4, divided by 100
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f_000f_000f_000f // a field below 100, divided by 10
	ones := high | (twos-10*high)<<8
	return ones | 0x3030_3030_3030_3030
}
