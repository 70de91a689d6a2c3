package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Division by y, of k bits, goes through v = B^e/y, found to within 2 by Newton's
// iteration. B is 2^64, and B^e >= 2^(k+p). For 0 <= x < 2^(k+p), Barrett's estimate
//
//	floor(x·v/B^e)
//
// is within 5 of the quotient, even without the words of x and of v that add less than 1/B. What
// that leaves of x is so short that a wrapped product gives it, and it is then brought into range.

// NewtonWords is the shortest divisor and quotient for which a reciprocal pays, and
// DivisorWords the same when the reciprocal is reused.
var (
	NewtonWords  = 240
	DivisorWords = 80
)

const (
	// guardBits is the extra precision that absorbs the truncations in a step of
	// Newton's iteration.
	guardBits = 16
	// estimateErrorBits bounds the error of Barrett's estimate, with much to spare.
	estimateErrorBits = 16
)

// QuoRem returns x/y and x%y, truncated as by [big.Int.QuoRem]. Like that, it
// panics if y is zero.
func (m Multiplier) QuoRem(x, y *big.Int) (q, r *big.Int) {
	divisorWords := words.Len(y)
	quotientWords := words.Len(x) - divisorWords
	if min(divisorWords, quotientWords) < NewtonWords {
		return m.quoRemSchoolbook(x, y)
	}

	// The quotient is found in equal steps, of at most three quarters of the length
	// of y. Two steps of half the length cost less than the last round of Newton's
	// iteration, which they spare.
	quotientBits := x.BitLen() - y.BitLen()
	longestStep := y.BitLen()*3/4 + 1
	steps := quotientBits/longestStep + 1
	d := m.newDivisor(y, wordBits*wordsFor(quotientBits/steps+1), steps > 1)
	defer d.Release()
	return d.QuoRem(x)
}

// A Divisor is an integer with its reciprocal, for many divisions. Make one with
// [Multiplier.NewDivisor]. It is safe for concurrent use.
type Divisor struct {
	m         Multiplier
	y         *big.Int // the magnitude of the divisor
	negative  bool     // its sign
	precision int      // p, the most bits of quotient that one step gives; at least a word
	point     int      // e

	reciprocal intmul.Factor // v, which has no words if y is small
	divisor    intmul.Factor // y, if there is a reciprocal
}

// NewDivisor prepares y, which is not zero and must not change. Each division then costs less
// than two products for each y.BitLen() bits of quotient.
func (m Multiplier) NewDivisor(y *big.Int) *Divisor {
	if words.Len(y) < DivisorWords {
		return &Divisor{m: m, y: magnitude(y), negative: y.Sign() < 0}
	}
	return m.newDivisor(y, max(wordBits, y.BitLen()), true)
}

// newDivisor prepares y for steps of so many bits of quotient. It keeps transforms
// only if they will be reused.
func (m Multiplier) newDivisor(y *big.Int, precision int, reused bool) *Divisor {
	d := &Divisor{
		m:         m,
		y:         magnitude(y),
		negative:  y.Sign() < 0,
		precision: precision,
		point:     wordsFor(y.BitLen() + precision),
	}
	v := m.reciprocal(d.y, wordBits*d.point-y.BitLen())
	d.reciprocal, d.divisor = factorOf(v), factorOf(d.y)
	if reused {
		d.Keep()
	}
	return d
}

// Keep makes the transforms of d, which has none: it is new, or has been released.
func (d *Divisor) Keep() {
	if d.reciprocal.Words == nil {
		return
	}
	v := words.Set(new(big.Int), d.reciprocal.Words)
	d.reciprocal = d.m.Keep(v, wordBits*(words.Len(v)+d.operandWords())).Factor
	remainderWords := wordsFor(d.y.BitLen() + estimateErrorBits)
	d.divisor = d.m.keepWrapping(d.y, d.operandWords(), remainderWords+1).Factor
}

// Release gives up the transforms of d for reuse.
func (d *Divisor) Release() {
	d.reciprocal.Release()
	d.divisor.Release()
}

// reciprocal returns 2^(k+p)/y to within 2, where y > 0 has k bits.
func (m Multiplier) reciprocal(y *big.Int, p int) *big.Int {
	// Only the top bits of y matter.
	excess := y.BitLen() - p - guardBits
	if excess > 0 {
		y = new(big.Int).Rsh(y, uint(excess))
	}
	k := y.BitLen()
	if p <= max(wordBits*DivisorWords, 4*guardBits) {
		power := powerOfTwo(k + p)
		return power.Quo(power, y)
	}

	// Start from half the precision. v + v·(1 - y·v) squares the relative error of v.
	h := p/2 + guardBits
	v := m.reciprocal(y, h)

	// defect = 1 - y·v, without the bits that lie below the precision.
	defect := m.Mul(y, v)
	defect.Sub(powerOfTwo(k+h), defect)
	dropped := max(0, k+h-p-guardBits)
	defect.Rsh(defect, uint(dropped))

	// Bring v·defect and v to the scale of the result.
	correction := m.Mul(v, defect)
	correction.Rsh(correction, uint(k+2*h-p-dropped))
	v.Lsh(v, uint(p-h))
	return v.Add(v, correction)
}

// QuoRem returns x/y and x%y, truncated as by [big.Int.QuoRem].
func (d *Divisor) QuoRem(x *big.Int) (q, r *big.Int) {
	if !d.takesSteps(x) {
		q, r = d.m.quoRemSchoolbook(magnitude(x), d.y)
	} else {
		quotient := scratch.NewFor(d.m.Team, words.Len(x)-words.Len(d.y)+1)
		r = d.divide(quotient, words.Of(x))
		q = words.Set(new(big.Int), quotient)
	}
	giveSigns(q, r, x.Sign() < 0, d.negative)
	return q, r
}

// takesSteps reports whether the reciprocal serves to divide x.
func (d *Divisor) takesSteps(x *big.Int) bool {
	return d.reciprocal.Words != nil && x.BitLen()-d.y.BitLen() >= wordBits*intmul.FactorWords/2
}

// giveSigns turns the quotient and remainder of |x| by |y| into those of x by y.
func giveSigns(q, r *big.Int, negativeX, negativeY bool) {
	if negativeX {
		r.Neg(r)
	}
	if negativeX != negativeY {
		q.Neg(q)
	}
}

// Mod returns x modulo y, in [0, |y|).
func (d *Divisor) Mod(x *big.Int) *big.Int {
	var r *big.Int
	if d.takesSteps(x) {
		r = d.divide(nil, words.Of(x))
	} else {
		_, r = d.m.quoRemSchoolbook(magnitude(x), d.y)
	}
	if x.Sign() < 0 && r.Sign() != 0 {
		r.Sub(d.y, r)
	}
	return r
}

// divide returns x mod |y|, and sets quotient, which is zero or nil, to x/|y|. It is long
// division with digits of one step each, in borrowed room.
func (d *Divisor) divide(quotient, x []uint64) *big.Int {
	forQuotient := scratch.GetFor(d.m.Team, d.estimateWords())
	forRemainder := scratch.GetFor(d.m.Team, words.Len(d.y)+d.operandWords()+intmul.CarryWords)
	step := d.precision / wordBits
	window := scratch.GetFor(d.m.Team, step+words.Len(d.y))
	defer scratch.Put(forQuotient, forRemainder, window)

	// The first digit is what is left over from whole steps.
	excess := words.Set(new(big.Int), x).BitLen() - d.y.BitLen() - d.precision
	lo := (wordsFor(excess) + step - 1) / step * step
	dividend := x[lo:]
	for {
		q, r := d.step(forQuotient, forRemainder, words.Set(new(big.Int), dividend))
		if quotient != nil {
			scratch.Copy(quotient[lo:], words.Of(q))
		}
		if lo == 0 {
			return Clone(r)
		}

		// Bring down the next digit.
		lo -= step
		scratch.Copy(window, x[lo:lo+step])
		words.Fill(window[step:], words.Of(r))
		dividend = window
	}
}

// step returns the quotient and remainder of 0 <= x < 2^(k+p) by |y|. It may use the rooms.
func (d *Divisor) step(forQuotient, forRemainder []uint64, x *big.Int) (q, r *big.Int) {
	if !d.takesSteps(x) {
		return d.m.quoRemSchoolbook(x, d.y)
	}
	q = words.Set(new(big.Int), d.estimate(forQuotient, words.Of(x), 0))
	r = d.remainder(words.InRoom(forRemainder), x, q)
	correct(q, r, d.y)
	return q, r
}

// operandWords bounds the words of v, of the top of x, and of an estimate.
func (d *Divisor) operandWords() int { return d.point - words.Len(d.y) + 2 }

// estimateWords returns the room that estimate needs for its double-length product.
func (d *Divisor) estimateWords() int { return 2*d.operandWords() + intmul.CarryWords }

// estimate returns the quotient of x·B^zeros < 2^(k+p) by |y|, to within 5. It may use the room.
func (d *Divisor) estimate(room, x []uint64, zeros int) []uint64 {
	dropped := min(len(x), max(0, words.Len(d.y)-2-zeros))
	x = x[dropped:]
	point := d.point - zeros - dropped

	// A short quotient needs only the top of v. The kept transform of all of v may then lose to
	// three short ones, and it loses to half of a schoolbook product.
	v := d.reciprocal
	dropped = min(len(v.Words), max(0, point-len(x)-1))
	if v.Length() == 0 || 3*dropped > len(v.Words) || d.m.Words().OnLimbs(len(x)) {
		v = intmul.Factor{Words: v.Words[dropped:]}
		point -= dropped
	}
	return d.m.Words().One(room, intmul.Sum{Terms: []intmul.Term{{v, {Words: x}}}, Lo: point})
}

// correct brings r into [0, y), one y at a time, and keeps q·y + r as it is.
func correct(q, r, y *big.Int) {
	one := big.NewInt(1)
	for r.Sign() < 0 {
		q.Sub(q, one)
		r.Add(r, y)
	}
	for r.Cmp(y) >= 0 {
		q.Add(q, one)
		r.Sub(r, y)
	}
}
