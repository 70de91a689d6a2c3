package bigarith

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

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
// Thus every t starts in [1/8, 7/8]. A fraction keeps at least 26 more bits than 10^d, so a
// rounding moves t by a few times 2^-26. No digit sees more than a few hundred of those.

const (
	// digitsPerBit is log10(2), rounded up.
	digitsPerBit = 0.30103
	// Text runs the collector before it grows by textCopies of its number, or by leastTextBytes if that is more.
	textCopies, leastTextBytes = 10, 4 << 20
)

var (
	// DecimalDigits is the longest number that math/big prints.
	DecimalDigits = 400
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
		text = m.On(team).paddedText(words.Of(x), 1+digits) // with room for a sign
	})
	first := len(text) - len(bytes.TrimLeft(text, "0"))
	if x.Sign() < 0 {
		first--
		text[first] = '-'
	}
	return unsafe.String(&text[first], len(text)-first)
}

// paddedText returns x, after as many zeros as make so many digits.
func (m Multiplier) paddedText(x []uint64, digits int) []byte {
	levels := m.levels(m.topLevel(digits) + 1)
	top := levels[len(levels)-1]
	array := scratch.GetFor(m.Team, top.blocks(digits)*top.words)
	defer scratch.Put(array)

	m.setFractions(array, x, top)
	for _, l := range slices.Backward(levels[:len(levels)-1]) {
		m.eachPair(l, array, (l.blocks(digits)+1)/2, l.split)
	}

	room := scratch.NewFor(m.Team, digits/wordBytes+1)
	text := unsafe.Slice((*byte)(unsafe.Pointer(&room[0])), digits)
	m.eachLeaf(array, digits, func(leaf []uint64, start, end int) { writeLeaf(text[start:end], leaf) })
	return text
}

// topLevel returns the level of the first blocks. Divisions cost more than splitting, so they
// serve only to spare a longer reciprocal.
func (m Multiplier) topLevel(digits int) int {
	for i := 0; ; i++ {
		blocks := (digits-1)/leafDigits>>i + 1
		if blocks == 1 || blocks <= DecimalBlocks && !m.shares(i+1) {
			return i
		}
	}
}

// setFractions fills the array with those of the blocks of x.
func (m Multiplier) setFractions(array, x []uint64, l *level) {
	var d *Divisor
	if l.divisor != nil {
		d = l.divisor()
	} else {
		d = m.powerDivisor(l)
		defer d.Release()
	}
	room := scratch.GetFor(m.Team, d.estimateWords())
	defer scratch.Put(room)

	for ; len(array) > 0; array = array[l.words:] {
		block := array[:l.words]
		v := x
		if len(array) > l.words {
			// x = (quo·5^digits + rem)·B^shift + low, so v = rem·B^shift + low.
			words.Fill(block[:l.shift], x)
			quo, rem := d.QuoRem(words.Set(new(big.Int), x[min(l.shift, len(x)):]))
			words.Fill(block[l.shift:], words.Of(rem))
			v, x = block, words.Of(quo)
		}

		// B^words·v/10^digits is a quotient by 5^digits.
		words.Fill(block, d.estimate(room, words.Trim(v), l.words-l.shift))
		l.nudge(block, true)
	}
}

// split turns the fraction of a block into those of its halves, which have level l.
func (l *level) split(m Multiplier, power intmul.Factor, y []uint64) {
	// The product by 2^digits moves the top words of y past the point.
	used := len(y) - l.shift
	room := scratch.GetFor(m.Team, len(power.Words)+used+intmul.CarryWords)
	defer scratch.Put(room)
	term := intmul.Term{power, {Words: words.Trim(y[:used])}}
	middle := m.Words().One(room, intmul.Sum{Terms: []intmul.Term{term}, Lo: used - l.words, Hi: used})

	low, high := y[:l.words], y[l.words:]
	words.Fill(low, middle)
	l.nudge(high, low[len(low)-1]>>(wordBits-1) == 0)
}

// nudge moves the t of a fraction up or down, by between 1/8 and 1/4.
func (l *level) nudge(y []uint64, up bool) {
	place := wordBits*l.words - (l.digits + l.power.BitLen()) - 2
	y = y[place/wordBits:]
	change := uint64(1) << (place % wordBits)
	if up {
		words.AddTo(y, []uint64{change})
		return
	}
	for i := 0; change != 0; i++ {
		y[i], change = bits.Sub64(y[i], change, 0)
	}
}
