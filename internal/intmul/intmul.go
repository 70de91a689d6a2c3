// Package intmul computes windows of sums of products of natural numbers, which are slices
// of 64-bit words. Every long product of the library comes here.
//
// Where transforms pay, it saves on separate products in five ways:
//
//   - a factor of several products is transformed once, and may be kept so;
//   - the products of a sum are added as values, and transformed back once;
//   - words that are not wanted are not carried;
//   - if the top is not wanted, it may wrap round onto the bottom, in a shorter transform;
//   - a long shared factor may be cut into blocks, so that the others take short transforms.
//
// The files are
//
//	intmul.go     the choice of a method
//	plain.go      one product at a time: schoolbook, bigfft, or in pieces
//	layout.go     whether transforms pay, and their length
//	cut.go        blocks
//	keep.go       factors that keep their transforms
//	lanes.go      many sums with the same few first factors, side by side
//	convolve.go   the convolutions of package fft
//	carry.go      from coefficients to words
//	cost.go       the price of a product
package intmul

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/parallel"
)

// WordBits is the size of a word, on every platform.
const WordBits = 64

// A Multiplier says how products are computed.
type Multiplier struct {
	Team   parallel.Team
	BigFFT bool // long products go to bigfft, and take no transforms here

	// SharedWords, if it is larger, replaces the threshold of that name.
	SharedWords int
}

// hasTransforms reports whether a product of so many words can take the vector transforms.
func (m Multiplier) hasTransforms(words int) bool {
	return !m.BigFFT && isa.Best != isa.Generic && words <= MaxTransformWords
}

// A Factor is a number to multiply. [Multiplier.Keep] gives one that has its transform too.
// Two are the same if they have the same memory.
type Factor struct {
	Words []uint64
	kept  *transform
}

func same(x, y []uint64) bool { return len(x) == len(y) && (len(x) == 0 || &x[0] == &y[0]) }

// A Term is a product. Only its first factor gains from being kept, or is cut into blocks.
// Many sums share their first factors if those stand in the same places.
type Term [2]Factor

func (t *Term) isZero() bool { return len(t[0].Words) == 0 || len(t[1].Words) == 0 }

// A Sum asks for some words of the sum S of its terms.
//
// With Lo = 0, the result is exact. Otherwise it may be one less than floor(S/2^(64·Lo)).
// With Hi > 0, it is taken modulo 2^(64(Hi-Lo)), and unless Lo = 0 it may also be one more.
type Sum struct {
	Terms  []Term
	Lo, Hi int

	// Wrap, unless zero, allows any result that is congruent to S modulo 2^(64·Wrap) - 1.
	// Lo and Hi must then be zero.
	Wrap int
}

// words returns the length of the longest product.
func (s *Sum) words() int {
	longest := 0
	for i := range s.Terms {
		if term := &s.Terms[i]; !term.isZero() {
			longest = max(longest, len(term[0].Words)+len(term[1].Words))
		}
	}
	return longest
}

// mostWords bounds the length of S, which may carry past its longest product.
func (s *Sum) mostWords() int { return s.words() + min(1, max(0, len(s.Terms)-1)) }

// end returns the word past the last that is wanted.
func (s *Sum) end() int {
	if s.Hi > 0 {
		return min(s.Hi, s.mostWords())
	}
	return s.mostWords()
}

// Compute sets each result to that of a sum, in its own memory if that has room. They may end
// in zeros. The memory of a result may be that of a factor only if there is one sum.
func (m Multiplier) Compute(results [][]uint64, sums []Sum) {
	if l, ok := m.layoutFor(sums); ok {
		m.byTransforms(&l, results, sums)
		return
	}
	switch {
	case len(sums) != 1:
		for i := range sums {
			m.Compute(results[i:i+1], sums[i:i+1])
		}
	case len(sums[0].Terms) != 1:
		results[0] = m.termByTerm(results[0], &sums[0])
	case sums[0].Terms[0][0].kept != nil: // it does not serve this product
		sum := &sums[0]
		term := Term{{Words: sum.Terms[0][0].Words}, sum.Terms[0][1]}
		results[0] = m.One(results[0], Sum{Terms: []Term{term}, Lo: sum.Lo, Hi: sum.Hi})
	default:
		term := &sums[0].Terms[0]
		results[0] = m.plain(results[0], term[0].Words, term[1].Words, &sums[0])
	}
}

// One returns the result of a single sum, in the given room if that is enough.
func (m Multiplier) One(room []uint64, sum Sum) []uint64 {
	results := [1][]uint64{room}
	m.Compute(results[:], []Sum{sum})
	return results[0]
}

// Mul returns x·y, in the given room if that is enough. It may be the memory of x or y.
func (m Multiplier) Mul(room []uint64, x Factor, y []uint64) []uint64 {
	if x.kept == nil && m.isSchoolbook(min(len(x.Words), len(y))) { // this only saves time
		return m.plain(room, x.Words, y, &Sum{})
	}
	return m.One(room, Sum{Terms: []Term{{x, {Words: y}}}})
}

// High returns the words of x·y from lo on, as a [Sum] has them. They are in the given room if
// that would hold the whole product.
func (m Multiplier) High(room, x, y []uint64, lo int) []uint64 {
	if m.isSchoolbook(min(len(x), len(y))) { // this only saves time
		return m.plain(room, x, y, &Sum{Lo: lo})
	}
	return m.One(room, Sum{Terms: []Term{{{Words: x}, {Words: y}}}, Lo: lo})
}
