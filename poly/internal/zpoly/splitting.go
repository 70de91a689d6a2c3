package zpoly

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// hornerBlockBits is the length that a power of the point may always reach in
// Horner's rule, before a polynomial is split.
var hornerBlockBits = 512

// Splitting takes each point by itself, by f(x) = low(x) + x^h·high(x). It halves
// f down to blocks of m terms, which it evaluates by Horner's rule. So a short
// polynomial, or one whose terms are long beside x^m, is a single block.

// blockTerms returns m. Horner's rule pays until x^m is as long as the terms, or
// else long enough to be worth a call of math/big.
func blockTerms(f part, c *class, team parallel.Team) int {
	powerBits := max(float64(hornerBlockBits), 64*f.meanWords())
	m := int(max(1, min(powerBits/max(1, c.logX), float64(len(f.terms)))))

	// The rule carries a long term through all the steps below it. That may cost no more
	// than the terms themselves, and the calls that it spares.
	const callWords = 64
	for m > 1 && f.isUneven() && f.carriedWords(m) > float64(f.words)+callWords*float64(len(f.terms)/m) {
		team.Poll()
		m /= 2
	}
	return m
}

// carriedWords returns the sum, over the terms, of how much longer a later one in the same block is.
func (p part) carriedWords(m int) (carried float64) {
	for block := range slices.Chunk(p.terms, m) {
		longest := 1
		for _, c := range slices.Backward(block) {
			length := max(1, words.Len(c))
			longest = max(longest, length)
			carried += float64(longest - length)
		}
	}
	return carried
}

// splittingSpread is the memory that one point takes while it is in hand, over that of its value.
const splittingSpread = 22

// fitsWord reports whether Horner's rule can take the points of c as words. Those
// of 64 bits are in a class with longer ones.
func (c *class) fitsWord() bool { return c.xs[0].BitLen() < 64 }

// splittingCost predicts evalBySplitting.
func splittingCost(f part, c *class) nanoseconds {
	n, m := float64(len(f.terms)), float64(c.blockTerms)
	xWords := c.logX / 64
	sumWords := f.meanWords() + m*xWords/2
	step := integerTerm/2 + times(sumWords, wordPass)
	if c.fillsLanes(f) {
		step = laneStepCost(f, c, m)
	}
	if !c.fitsWord() {
		step = integerCall + productCost(sumWords, math.Ceil(xWords)) + times(sumWords, wordPass)
	}
	point := times(n, step)
	for h := m; h < n; h *= 2 {
		powerWords := h*xWords + 1
		join := integerCall + productCost(f.meanWords()+powerWords, powerWords)
		point += times(n/h/2, join) + productCost(powerWords/2, powerWords/2)
	}
	return times(float64(len(c.xs)), point)
}

func evalBySplitting(f part, terms []signed, c *class, team parallel.Team) []*big.Int {
	m := c.blockTerms
	var lanes *laneHorner
	if c.fillsLanes(f) {
		lanes = newLaneHorner(f, c, m, team)
	}
	if !c.fitsWord() {
		terms = nil
	}

	ys := make([]*big.Int, len(c.xs))
	piece := min(lanePoints, (len(ys)+team.Size()-1)/team.Size())
	each := team.Split(len(ys))
	team.Ranges(len(ys), piece, func(lo, hi int) {
		e := evaluator{f: f.terms, signed: terms, m: m, team: each, mul: multiplier(each)}
		e.levels = make([]level, bits.Len(uint((len(f.terms)-1)/m)))
		if lanes != nil {
			e.blocks = lanes.blocks(c.xs[lo:hi], each)
			defer e.blocks.release()
		}
		for i := lo; i < hi; i++ {
			e.point = i - lo
			ys[i] = e.at(c.xs[i])
		}
	})
	return ys
}

// An evaluator evaluates one polynomial at point after point, in the same memory.
type evaluator struct {
	f      []*big.Int
	signed []signed // f again, if the points are words
	m      int
	team   parallel.Team
	mul    bigarith.Multiplier

	blocks *blockValues // of a few points, if the lanes have found them
	point  int          // which of those is in hand

	x              *big.Int
	levels         []level
	value, product big.Int
}

// A level joins the values of two runs of h = m·2^level terms.
type level struct {
	power big.Int // x^h
	high  big.Int
}

// at returns f(x).
func (e *evaluator) at(x *big.Int) *big.Int {
	e.x = x
	for l := range e.levels {
		power := &e.levels[l].power
		if l == 0 {
			e.setPower(power)
		} else {
			below := &e.levels[l-1].power
			e.mul.MulInto(power, below, below)
		}
	}
	e.evaluate(&e.value, 0, len(e.f))
	return new(big.Int).Set(&e.value)
}

// setPower sets z = x^m.
func (e *evaluator) setPower(z *big.Int) {
	z.Set(e.x)
	for bit := bits.Len(uint(e.m)) - 2; bit >= 0; bit-- {
		e.mul.MulInto(&e.product, z, z)
		if e.m>>bit&1 != 0 {
			e.mul.MulInto(z, &e.product, e.x)
		} else {
			z.Set(&e.product)
		}
	}
}

// evaluate sets z to the value of the terms [lo, hi), divided by x^lo.
func (e *evaluator) evaluate(z *big.Int, lo, hi int) {
	if hi-lo <= e.m {
		e.horner(z, lo, hi)
		return
	}
	l := bits.Len(uint((hi-lo-1)/e.m)) - 1
	middle, level := lo+e.m<<l, &e.levels[l]
	e.evaluate(z, lo, middle)
	e.evaluate(&level.high, middle, hi)
	e.mul.MulInto(&e.product, &level.high, &level.power)
	z.Add(z, &e.product)
}

// horner is evaluate for one block.
func (e *evaluator) horner(z *big.Int, lo, hi int) {
	e.team.Poll()
	if e.blocks != nil {
		setSigned(z, append(words.Buffer(z, 0), e.blocks.at(lo/e.m, e.point)...))
		return
	}
	if e.signed != nil {
		setSigned(z, hornerOnWords(words.Buffer(z, 0), e.signed[lo:hi], e.x.Int64(), e.team))
		return
	}
	z.Set(e.f[hi-1])
	for i := hi - 2; i >= lo; i-- {
		e.mul.MulInto(&e.product, z, e.x)
		z.Add(&e.product, e.f[i])
	}
}
