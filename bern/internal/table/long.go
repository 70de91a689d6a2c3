package table

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/heap"
)

// A LongSeries has terms modulo a long m. Each lies in a slot that could hold a sum of
// products, so that a product of two series is one of integers.
type LongSeries struct {
	words []big.Word
	slot  int
}

// Term sets z to a copy of term i.
func (f LongSeries) Term(z *big.Int, i int) {
	heap.Expect(int64(f.slot) * 8)
	z.Set(f.view(new(big.Int), i))
}

// view sets z to term i, in the memory of f.
func (f LongSeries) view(z *big.Int, i int) *big.Int {
	return z.SetBits(f.words[i*f.slot:][:f.slot:f.slot])
}

func (f LongSeries) len() int { return len(f.words) / f.slot }

// first returns at most the first so many terms, as an integer.
func (f LongSeries) first(terms int) *big.Int {
	return new(big.Int).SetBits(f.words[:min(terms, f.len())*f.slot])
}

// slotBits bounds a sum of so many products modulo m.
func slotBits(terms int, m *big.Int) int { return 2*m.BitLen() + bits.Len(uint(terms)) }

// A longRing is the series modulo m.
type longRing struct {
	m    *big.Int
	slot int
	mul  bigarith.Multiplier
}

// SeriesLong is Series for a modulus of any length.
func SeriesLong(x source.Term, m *big.Int, mul bigarith.Multiplier) LongSeries {
	terms := x.N/2 + 1
	r := longRing{m: m, slot: slotBits(terms, m)/bits.UintSize + 1, mul: mul}
	var product, small, view big.Int
	var reducer reducer

	// Both series are too large by the last factorial, which spares its inverse.
	sinh, cosh := r.zeros(terms), r.zeros(terms)
	ratio := big.NewInt(1) // of the last factorial to the one in hand
	for k := terms - 1; k >= 0; k-- {
		r.set(sinh, k, ratio, &reducer)
		r.set(cosh, k, product.Mul(sinh.view(&view, k), small.SetInt64(int64(2*k+1))), &reducer)
		ratio.Mul(cosh.view(&view, k), small.SetInt64(int64(2*k)))
	}

	var quotient LongSeries
	scale, step := big.NewInt(1), big.NewInt(1)
	if x.Sequence == source.Euler {
		quotient = r.minusInverse(cosh, terms)
		scale.Neg(cosh.view(&view, 0))
	} else {
		quotient = r.divide(cosh, sinh, terms, r.minusInverse(sinh, (terms+1)/2))
		step.ModInverse(big.NewInt(4), m)
	}

	// The scale of term k is (2k)!·step^k.
	for k := range terms {
		r.set(quotient, k, product.Mul(quotient.view(&view, k), scale), &reducer)
		product.Mul(scale, step)
		ratio.Mul(&product, small.SetInt64(int64(2*k+1)*int64(2*k+2)))
		scale.Set(reducer.mod(r, ratio))
	}
	return quotient
}

func (r longRing) zeros(terms int) LongSeries {
	heap.Expect(int64(terms) * int64(r.slot) * bits.UintSize / 8)
	return LongSeries{words: make([]big.Word, terms*r.slot), slot: r.slot}
}

// A reducer has the room for the divisions of one thread.
type reducer struct {
	quotient, remainder big.Int
	words               int // since the last poll
}

// mod returns x mod m, until the next call.
func (d *reducer) mod(r longRing, x *big.Int) *big.Int {
	const pollWords = 1 << 12
	if d.words += r.slot; d.words >= pollWords {
		d.words = 0
		r.mul.Team.Poll()
	}
	d.quotient.QuoRem(x, r.m, &d.remainder)
	if d.remainder.Sign() < 0 {
		d.remainder.Add(&d.remainder, r.m)
	}
	return &d.remainder
}

// set makes x mod m term i of f.
func (r longRing) set(f LongSeries, i int, x *big.Int, d *reducer) {
	residue := d.mod(r, x)
	slot := f.words[i*r.slot:][:r.slot]
	clear(slot[copy(slot, residue.Bits()):])
}

// subtractProduct sets dst to the terms of f - g·h from lo on. Missing terms are zero.
func (r longRing) subtractProduct(dst, f LongSeries, g, h *big.Int, lo int) {
	product := r.mul.Mul(g, h).Bits()
	r.mul.Team.Ranges(dst.len(), 1<<12/r.slot+1, func(start, end int) {
		var d reducer
		var minuend, subtrahend, difference big.Int
		for i := start; i < end; i++ {
			term := func(z *big.Int, words []big.Word) *big.Int {
				from := min(len(words), (lo+i)*r.slot)
				return z.SetBits(words[from:min(len(words), from+r.slot)])
			}
			r.set(dst, i, difference.Sub(term(&minuend, f.words), term(&subtrahend, product)), &d)
		}
	})
}

// divide returns so many terms of f/g, given the first half of those of -1/g. Each
// half of the quotient is 1/g times what is left of f.
func (r longRing) divide(f, g LongSeries, terms int, minusInverse LongSeries) LongSeries {
	half := (terms + 1) / 2
	quotient := r.zeros(terms)
	low := LongSeries{quotient.words[:half*r.slot], r.slot}
	high := LongSeries{quotient.words[half*r.slot:], r.slot}

	r.subtractProduct(low, LongSeries{}, f.first(half), minusInverse.first(half), 0)
	r.subtractProduct(high, f, g.first(terms), low.first(half), half)
	r.subtractProduct(high, LongSeries{}, high.first(half), minusInverse.first(terms-half), 0)
	return quotient
}

// minusInverse returns so many terms of -1/g, by Newton's iteration.
func (r longRing) minusInverse(g LongSeries, terms int) LongSeries {
	minusOne := r.zeros(1)
	r.set(minusOne, 0, big.NewInt(-1), new(reducer))
	if terms > 1 {
		return r.divide(minusOne, g, terms, r.minusInverse(g, (terms+1)/2))
	}
	constant := new(big.Int)
	g.Term(constant, 0)
	constant.ModInverse(constant, r.m)
	r.set(minusOne, 0, constant.Neg(constant), new(reducer))
	return minusOne
}
