package zeta

import (
	"iter"
	"math"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/primes"
)

// Allowances of memory, in copies of a number.
const (
	zetaCopies        = 6 // the result, beside its longest product
	eulerCopies       = 7 // the same, in one lane of the Euler product
	eulerSharedCopies = 9 // the longest products that share their transforms there
	classCopies       = 2 // the defect of each class after the first
)

// The steps that are predicted and timed.
const (
	stepFactorial    cost.Step = "n!"
	stepPowerOfPi    cost.Step = "(2π)^n"
	stepEulerProduct cost.Step = "Euler product"
	stepRounding     cost.Step = "quotient and rounding"
)

// Predict returns the cost of the plan.
func (p Plan) Predict(m *cost.Model, x source.Term) cost.Prediction {
	n := x.Argument()
	moreClasses := float64(len(x.Signs) - 1)

	// One transform of a product of two numbers at full precision.
	full := m.Transform(2 * cost.Bits(p.Bits))
	rounding := full.Times((roundingTransforms + classTransforms*moreClasses) * m.RoundingRatio)
	width := cost.ProductWidth(cost.Bits(p.Bits))
	return cost.Prediction{
		Steps: cost.Profile{
			{Step: stepFactorial, Time: m.WithOverlap(p.factorialTime(m, n), treeWidening*width)},
			{Step: stepPowerOfPi, Time: m.WithOverlap(p.powerOfPiTime(m, n, full), treeWidening*width)},
			{Step: stepEulerProduct, Time: m.WithOverlap(p.eulerTime(m, n), p.eulerWidth(m))},
			{Step: stepRounding, Time: m.WithIdle(rounding, width)},
		},
		Memory: p.memory(m, n) + cost.Bits(p.Bits).Bytes().Times(classCopies*moreClasses),
	}
}

// treeWidening is the width of a step that starts with a tree, over that of its last products.
const treeWidening = 3

// eulerWidth counts the lanes, and the threads that can share the products of each. It is
// that of many pairs of primes, so the few merges at the end do not matter.
func (p Plan) eulerWidth(m *cost.Model) float64 {
	const balance = 3 // the lanes are so even that Brent's bound is this far off
	precision := cost.Bits(p.Bits)
	return balance * float64(eulerLanes(m.Threads, m.FewLanes, precision)) * cost.ProductWidth(precision)
}

// These are in transforms at full precision.
const (
	// divideByNewton has products of 1, 1.5 and 1 times the precision, and its reciprocal
	// has 2.5 more in all its rounds. A full product has 2, and takes three transforms.
	quotientTransforms = (3.5 + 2.5) * 3 / 2
	// Two products make the dividend, one the divisor, and one the numerator.
	roundingTransforms = 4*3 + quotientTransforms
	// Each class after the first takes two more.
	classTransforms = 2 * 3
	// A root has quotients of its whole length, of half of that, and so on.
	rootTransforms = 2 * quotientTransforms
)

// treeLevels returns the levels of a binary tree of products whose root has so many
// bits. Its leaves have about a thousand.
func treeLevels(root cost.Bits) float64 { return math.Log2(root.Over(1000) + 1) }

// factorialTime counts the last step, from n/2 to n. Those before cost as much as one more.
func (p Plan) factorialTime(m *cost.Model, n int) cost.Seconds {
	const sieveProducts = 2 // of words, for each number up to n
	sieve := cost.Of(sieveProducts*float64(n), intmul.WordProduct)
	swing := cost.Bits(n)
	tree := m.Product(swing).Times(treeLevels(swing))

	// A square takes two transforms, and its product by the swing three of about half the length.
	// They stop growing when they reach the precision.
	const transforms = 2 + 3.0/2
	whole, longest := cost.Bits(source.LogFactorial(n)), 2*cost.Bits(p.Bits)
	fullSteps := math.Log2(max(1, whole.Over(longest)))
	products := m.Transform(min(whole, longest)).Times(transforms * (2 + fullSteps))
	return (2*(sieve+tree) + products).Times(m.FactorialRatio)
}

// powerOfPiTime counts transforms at full precision.
func (p Plan) powerOfPiTime(m *cost.Model, n int, full cost.Seconds) cost.Seconds {
	// At each level of the series, the sums have 2.2 times the precision and take seven
	// transforms, and the products p have 1.2 times and take three. The top levels are
	// cut short, which saves about one.
	const level = (2.2*7 + 1.2*3) / 2
	series := level * max(0, treeLevels(cost.Bits(p.Bits))-1)
	// Then come a quotient and a square.
	const constant = quotientTransforms + 2
	// Each bit of the exponent takes a square, and every third bit a product.
	power := (2 + 3.0/3) * math.Log2(float64(n))
	root := float64(n%2) * (rootTransforms + 3)
	return full.Times((series + constant + power + root) * m.PiRatio)
}

// A band is the primes between two numbers, which are priced as if they were alike.
type band struct{ low, high float64 }

// bands covers the primes from the top down. They are thin if units are cut from them.
func (p Plan) bands(m *cost.Model) iter.Seq[band] {
	ratio := 1.5
	if m.UnitTime != cost.Forever || len(p.Cuts) > 0 {
		ratio = 1.01
	}
	return func(yield func(band) bool) {
		for high := float64(p.Limit); high > 1.9; high /= ratio {
			if !yield(band{low: high / ratio, high: high}) {
				return
			}
		}
	}
}

func (p Plan) eulerTime(m *cost.Model, n int) cost.Seconds {
	if p.Limit == maxLimit {
		return cost.Forever
	}
	var time cost.Seconds
	for b := range p.bands(m) {
		time += p.bandTime(m, n, b)
	}
	return time
}

// bandTime counts, for each prime, the squarings that give its n-th power, and
// the products that merge it with the larger primes.
func (p Plan) bandTime(m *cost.Model, n int, b band) cost.Seconds {
	logPrime := math.Log(b.low*b.high) / 2
	count := (b.high - b.low) / max(1.5, logPrime)

	power := cost.Bits(float64(n) * logPrime / math.Ln2)
	precision := max(64, cost.Bits(p.Bits)-power)

	// Squares double in length until they reach the precision. All those before
	// cost as much as one more.
	excess := power.Over(precision)
	squares := min(1, excess)
	if excess > 1 {
		squares += math.Log2(excess)
	}
	// A single prime takes two products, which may share its power. A pair takes 12
	// transforms, or 13 for an odd n, of which the last squares would have been four.
	merge := 5.0
	switch {
	case (2 * precision).Words() > max(p.eulerSharedBits().Words(), float64(intmul.SharedWords)):
		merge = 6
	case excess > 1 && m.KeepsTransform(precision):
		merge = float64(12+n%2-4) / 2
	}
	transforms := 2*squares + merge

	transform := m.Transform(precision + min(precision, power))
	each := transform.Times(transforms*m.EulerRatio) + cost.Of(1, m.EulerPrime)
	return each.Times(count)
}

// eulerSharedBits returns the longest products of the Euler product that share their transforms.
// They take no more memory than the least primes do, whose products are as long as the result.
func (p Plan) eulerSharedBits() cost.Bits { return cost.Bits(p.Bits).Times(0.75) }

// memory is the list of primes, and the larger of what one long product takes, and
// the lanes of the Euler product. The first covers the rounding, so a shard needs as much.
func (p Plan) memory(m *cost.Model, n int) cost.Bytes {
	precision := cost.Bits(p.Bits)
	limit := float64(p.Limit)
	count := limit / math.Log(limit+2)
	list := cost.Word.Times(1.5 * count) // with room to grow

	// The longest products are the squares of the power of π, and the last joins of its series.
	longest := max(cost.ProductMemory(2*precision), cost.SharedMemory(precision.Times(1.5)))
	alone := zetaCopies*precision.Bytes() + longest

	// Meanwhile 2·n!/(2π)^n, its factors and the fraction so far are held. Lane t ends with
	// about the prime 2t·ln(2t). A power and its precision are together no longer than the result.
	together := 4 * precision.Bytes()
	for t := 0.0; t < min(float64(eulerLanes(m.Threads, m.FewLanes, precision)), count); t++ {
		least := 2 + 2*t*math.Log(2*t+1)
		own := max(64, precision-cost.Bits(float64(n)*math.Log2(least)))
		shared := eulerSharedCopies * min(p.eulerSharedBits(), 2*own).Bytes()
		if precision >= arenaBits { // the arenas of a smaller number count as part of the program
			together += 2 * arenaBytes
		}
		together += eulerCopies*own.Bytes() + max(shared, cost.SharedMemory(min(precision, 2*own)))
	}
	if m.Overlaps { // n! and the power of π each take as much as one long product
		return list + 2*alone + together
	}
	return list + max(alone, together)
}

// Breakdown returns the units: n!, the power of π, and the ranges of primes.
func (p Plan) Breakdown(m *cost.Model, x source.Term) source.Breakdown {
	n := x.Argument()
	whole := p.Predict(m, x).Steps
	units := make([]cost.Profile, p.Units())
	units[factorialUnit].Add(stepFactorial, whole.Of(stepFactorial))
	units[piUnit].Add(stepPowerOfPi, whole.Of(stepPowerOfPi))

	passed := 0 // cuts
	for b := range p.bands(m) {
		units[firstEulerUnit+passed].Add(stepEulerProduct, p.bandTime(m, n, b))
		if passed < len(p.Cuts) && int(b.low) <= p.Cuts[passed] {
			passed++
		}
	}

	// A real number is stored as two integers, of which the exponent takes a word.
	constant := source.File{Integers: 2, Bits: cost.Bits(p.precision(n)) + 64}
	files := []source.File{factorialUnit: constant, piUnit: constant}
	ends := p.rangeEnds()
	for i := range len(ends) - 1 {
		var file source.File
		for _, sign := range x.Signs {
			file.Integers += 4
			file.Bits += p.fractionBits(x, sign, ends[i+1], ends[i]) + 2*64
		}
		files = append(files, file)
	}
	return source.Breakdown{Units: units, Files: files}
}

// fractionBits returns the bits of the fraction for the primes of a sign in (low, high]. Its
// denominator is the product of their n-th powers, and its numerator lacks the
// least of those. Both are cut to the precision of the range.
func (p Plan) fractionBits(x source.Term, sign, low, high int) cost.Bits {
	n := x.Argument()
	var least, product, precision cost.Bits
	for prime := range primes.From(uint64(low) + 1) {
		if prime > uint64(high) || product-least > precision {
			break
		}
		if x.Character(prime) != sign {
			continue
		}
		power := cost.Bits(float64(n) * math.Log2(float64(prime)))
		if least == 0 {
			least = power
			precision = max(64, cost.Bits(p.precision(n))-least)
		}
		product += power
	}
	return min(precision, product) + min(precision, product-least)
}
