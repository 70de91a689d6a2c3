package zeta

import (
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/intmul"
)

// threadBits is the least precision of the Euler product for each lane.
var threadBits = 1 << 15

// A defect is δ = 1 - the product of 1 - p^-n over some primes. It is kept as a
// fraction, which spares a division for each prime. It is about p^-n for the least
// of them, so it needs n·log2(p) fewer bits than the result.
type defect = ratio

// noDefect returns the defect of no primes.
func noDefect() defect { return defect{numerator: zero, denominator: one} }

// primeDefect returns the defect of one prime, which is 1/p^n, or 1/(p^n + 1) if its sign is -1.
func (a arithmetic) primeDefect(n, p, sign int) defect {
	if p == 2 {
		return defect{numerator: one, denominator: one.shifted(int64(n))}
	}
	power := a.powerOfWord(p, n)
	if negligible := power.top() > int64(a.precision)+1; sign < 0 && !negligible {
		power = a.add(power, one)
	}
	return defect{numerator: one, denominator: power}
}

// merge returns the defect of both sets of primes: x + (1-x)·y.
func (a arithmetic) merge(x, y defect) defect {
	if x.numerator.isZero() {
		return y
	}
	if y.numerator.isZero() {
		return x
	}

	complement := x.denominator
	negligible := x.numerator.top() < x.denominator.top()-int64(a.precision)
	if !negligible {
		complement = a.sub(x.denominator, x.numerator)
	}
	return a.addScaled(x, y, complement)
}

// pairDefect returns the defect of two primes p < q that suitsPair allows. With
// x = p^(n/2) and y = q^(n/2), it is
//
//	(x² + y² - 1) / (x·y)²,
//
// and the 1 is below a unit of the numerator. With the merge that follows, this takes
// 12 transforms, where the last squares and the merges of two single primes take 14.
//
// The formula is exact for the x² and y² that are in fact used. Each errs by 6n units,
// and so its reciprocal does, which makes 6n units of the defect. The 1 and the
// roundings here add 1 + 1 + 2·1 + 3 units. For primes of sign -1, the ones that are added
// to x² and y² make two more.
func (a arithmetic) pairDefect(n, p, q int) defect {
	x := a.powerOfWord(p, n/2)
	y := a.powerOfWord(q, n/2)
	if n%2 == 1 {
		return a.oddPairDefect(x, y, integer(int64(p)), integer(int64(q)))
	}
	unit := min(x.exponent, y.exponent)
	first, second := a.padded(x, x.exponent-unit), a.padded(y, y.exponent-unit)

	squares := a.highPart(2*unit, bigarith.Term{first, first}, bigarith.Term{second, second})
	root := a.highPart(2*unit, bigarith.Term{first, second})
	a.mul.Compute(squares.Sum, root.Sum)

	xy := root.value()
	return defect{numerator: squares.value(), denominator: a.times(xy, xy)}
}

// oddPairDefect ends pairDefect for an odd n, where it is (p·x² + q·y²) / (p·q·(x·y)²). That takes
// one more transform, and 10 more units for the products by p and q and the sum.
func (a arithmetic) oddPairDefect(x, y, p, q float) defect {
	xx, yy, root := a.productOf(x, x), a.productOf(y, y), a.productOf(x, y)
	a.mul.Compute(xx.Sum, yy.Sum, root.Sum)

	xy := root.value()
	return defect{
		numerator:   a.add(a.times(xx.value(), p), a.times(yy.value(), q)),
		denominator: a.times(a.times(xy, xy), a.times(p, q)),
	}
}

// suitsPair reports whether pairDefect is right for p < q, and quick. That needs
// 1/p^n <= u, and powers of about the same length.
func (a arithmetic) suitsPair(n, p, q int) bool {
	words := a.precision / intmul.WordBits
	shares := a.mul.Words().Pays(intmul.Alone, words, 2*words) && a.mul.Words().Pays(intmul.AmongFew, words, 2*words+words/4+1)
	if !shares {
		return false
	}
	powerBits := float64(n) * math.Log2(float64(p))
	gapBits := float64(n/2) * math.Log2(float64(q)/float64(p))
	precision := float64(a.precision)
	return powerBits > precision && gapBits < precision/8
}

// from returns the arithmetic for a term of about p^-n, such as the defect of the
// primes from p on.
func (a arithmetic) from(n, p int) arithmetic {
	spared := int(float64(n) * math.Log2(float64(p)))
	a.precision = max(64, a.precision-spared)
	return a
}

// eulerLimit returns a bound past which the primes change ζ(n) by less than
// 2^-precision: the sum of k^-n over k > x is below x^(1-n)/(n-1).
func eulerLimit(n int, precision float64) float64 {
	return math.Exp2(precision/float64(n-1)) + 1
}

// eulerLanes returns into how many partial products the primes are dealt. Each takes memory, and a
// merge at the end. So where products are long, up to the root of the threads share each.
func eulerLanes(threads int, few bool, precision cost.Bits) int {
	sharing := min(math.Sqrt(float64(threads)), precision.Words()/float64(fft.ParallelWords))
	lanes := threads / max(1, int(sharing))
	if few {
		lanes = min(lanes, 2)
	}
	return int(max(1, min(float64(lanes), float64(precision)/float64(threadBits))))
}

// eulerProduct returns the defect of some primes of one class.
func (src *Source) eulerProduct(class primeClass) defect {
	primes := class.primes
	if len(primes) == 0 {
		return noDefect()
	}

	// Counted from the top, the primes go in pairs, which the lanes take in turn.
	pairs := (len(primes) + 1) / 2
	lanes := min(pairs, eulerLanes(src.Team.Size(), src.FewLanes, cost.Bits(src.arithmetic.precision)))
	if lanes == 1 {
		return src.laneProduct(primes, class.sign, 1)
	}
	parts := make([]defect, lanes)
	src.Team.For(lanes, func(t int) {
		parts[t] = src.laneProduct(primes[:len(primes)-2*t], class.sign, lanes)
	})

	// The lanes are merged in the order of their last pairs, so the right half has the least prime.
	type merged struct {
		defect
		least int
	}
	lane := func(pair int) merged {
		part := parts[pair%lanes]
		parts[pair%lanes] = defect{} // frees its memory
		return merged{part, primes[max(0, len(primes)-2*pair-2)]}
	}
	join := func(mul bigarith.Multiplier, x, y merged) merged {
		full := arithmetic{mul: mul, precision: src.arithmetic.precision}
		return merged{full.from(src.Argument(), y.least).merge(x.defect, y.defect), y.least}
	}
	piece := src.Begin(stepEulerProduct, 1)
	whole := source.Tree(src.Mul, pairs-lanes, pairs, lane, join)
	piece.End(0)
	return whole.defect
}

// laneProduct is the work of one of so many lanes. It returns the defect of the last
// two primes, and of every lanes-th pair before them. Going down, the precision only grows.
func (src *Source) laneProduct(primes []int, sign, lanes int) defect {
	full := src.arithmetic
	if lanes > 1 {
		// With twice its share, a lane can use the threads of those that have ended.
		team := src.Team.Resize(2 * src.Team.Size() / lanes)
		full = arithmetic{mul: src.Mul.On(team), precision: full.precision}
	}
	full.mul.SharedWords = int(src.eulerSharedBits().Words())

	// A step reads only the one before, so two arenas take turns. The last must outlive them.
	lasting, idle, busy := full.arena, borrowArena(), borrowArena()
	defer idle.release()
	defer busy.release()

	d := noDefect()
	for end := len(primes); end > 0; end -= 2 * lanes {
		src.Team.Poll()
		idle.reset()
		idle, busy = busy, idle
		full.arena = busy
		if end <= 2*lanes {
			full.arena = lasting
		}

		piece := src.Begin(stepEulerProduct, lanes)
		pair := primes[max(0, end-2):end]
		var work int
		d, work = full.mergePrimes(d, src.Argument(), pair, sign)
		piece.End(float64(work) / src.eulerWork)
	}
	return d
}

// mergePrimes merges the defect of larger primes with that of one or two more. It also
// returns the sum of their precisions.
func (a arithmetic) mergePrimes(d defect, n int, primes []int, sign int) (_ defect, work int) {
	p := primes[0]
	short := a.from(n, p)
	if len(primes) == 2 {
		q := primes[1]
		shorter := a.from(n, q)
		work = shorter.precision
		if short.suitsPair(n, p, q) {
			return short.merge(d, short.pairDefect(n, p, q)), work + short.precision
		}
		d = shorter.merge(d, shorter.primeDefect(n, q, sign))
	}
	return short.merge(d, short.primeDefect(n, p, sign)), work + short.precision
}
