// Package zeta finds the leading bits of B_n from Euler's formula
//
//	|B_n| = 2·n! / ((2π)^n·(1 - δ)),   1 - δ = the product over primes of 1 - p^-n.
//
// A [Source] does that for one n, and a [Run] for the consecutive n of a table.
// [Approximate] gives a few bits, and may take n! from Stirling's series.
//
// # Euler numbers
//
// E_n has a formula of the same form; see [source.LFunction]. Its powers of 2π and of the primes are
// n+1, which is what n means in this package wherever it is an exponent. For p = 3 mod 4,
//
//	1 + p^-n = 1/(1 - 1/(p^n + 1)).
//
// So those primes have a defect δ' of their own, which is positive too, and L = (1 - δ')/(1 - δ).
//
// # Error bound
//
// For a result of b bits, the primes past the limit change it by a factor within
// 2^-(b+1) of 1. The arithmetic has b+1 bits and some guard bits. Let u be its unit
// in the last place, which is what "unit" means in the error bounds of this package.
// The other errors, relative to the result, are below
//
//	6n·u     for n!;
//	19n·u    for (2π)^-n, a power n/2 of a constant with error 32u, or of its root;
//	50u      for the last products and the quotient;
//	k·c·u    for δ, from k primes, where c = 8(6n + 40).
//
// For the last, the work on primes from p on has a unit of at most u·p^n, and
// their defect (1 - the product of their 1 - p^-n) is below 2p^-n·(1 + p/(n-1)),
// which is below 8p^-n if p < 3(n-1).
// A power and a merge err by fewer than 6n + 40 units, and later merges multiply an
// error by 1 - y < 1. Two primes that go as a pair err by no more than two single
// ones; see pairDefect.
//
// Let 2^K exceed the limit, so that k < 2^K. A p above 3(n-1) occurs only for small
// n, and a second factor 2^K allows for it. All the errors together are then below
// n·2^(2K+7)·u, and the guard is the logarithm of that factor.
package zeta

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/residue/residue/bern/internal/source"
)

// margin is how many more bits are computed than are needed. Half of them are
// checked. The candidates for the numerator are a modulus apart, and the approximation
// must lie within 2^-(margin/2) times that modulus of one of them. An error bound
// that was short by fewer bits than the margin could at worst fail that check, which
// raises the precision.
const margin = 24

// retries is how often the precision is raised before the source gives up.
const retries = 2

// A Source gives the leading bits of the numerator.
type Source struct {
	source.Job
	Plan
	arithmetic
	classes   []primeClass
	eulerWork float64 // the sum of the precisions of their primes, by which progress is measured
}

// New returns the source that follows a plan.
func New(job source.Job, plan Plan) *Source {
	src := &Source{
		Job:        job,
		Plan:       plan,
		arithmetic: arithmetic{mul: job.Mul, precision: plan.precision(job.Argument())},
		classes:    primeClasses(job.Sequence, plan.Limit),
	}
	if job.Meter == nil {
		return src
	}
	for _, class := range src.classes {
		for _, p := range class.primes {
			src.eulerWork += float64(src.from(job.Argument(), p).precision)
		}
	}
	return src
}

// FinishEarly does nothing: the units share no tables with Refine.
func (src *Source) FinishEarly(func(unit int) bool, source.Results) error { return nil }

// LargestModulus returns 0: the source gives no residues.
func (src *Source) LargestModulus() uint64 { return 0 }

// Refine picks the member of the class that is nearest to Euler's formula.
func (src *Source) Refine(known source.Class, result source.Results) (source.Class, error) {
	// Of what is computed here, only the numerator is kept, and that is on the heap.
	if src.arithmetic.precision < arenaBits {
		src.arena = borrowArena()
		defer src.releaseArena()
	}

	for attempt := 0; ; attempt++ {
		magnitude, err := src.magnitude(result)
		if err != nil {
			return known, err
		}
		numerator, near := src.nearestNumerator(magnitude, known)
		guess := source.Class{Value: numerator, Modulus: known.Modulus}
		if near {
			return guess, nil
		}
		if attempt == retries || src.HasCheckpoint {
			return guess, fmt.Errorf("%w: Euler's formula is near no numerator that the residues allow", source.ErrCheck)
		}

		src.Warn(errors.New("the rounding of Euler's formula is ambiguous; it will be computed again, more precisely"))
		src = New(src.Job, NewPlan(src.Argument(), float64(src.Bits)+margin))
		result = src.Compute
	}
}

func (src *Source) releaseArena() {
	src.arena.release()
	src.arena = nil
}

// magnitude returns |B_n|, or |E_n|. With the products and the quotient that follow, its relative
// error is below 2^-(Bits+margin).
func (src *Source) magnitude(result source.Results) (ratio, error) {
	leading, err := src.leadingFactor(result)
	if err != nil {
		return ratio{}, err
	}
	defects, err := src.wholeDefects(result)
	if err != nil {
		return ratio{}, err
	}

	// 1/(1-δ) = denominator/(denominator - numerator). The two are shorter than the
	// precision, but only δ needs to be right, so they are taken as exact.
	piece := src.Begin(stepRounding, 1)
	d := defects[0]
	magnitude := ratio{src.times(leading, d.denominator), src.sub(d.denominator, d.numerator)}
	for _, d := range defects[1:] { // δ'
		magnitude.numerator = src.times(magnitude.numerator, src.sub(d.denominator, d.numerator))
		magnitude.denominator = src.times(magnitude.denominator, d.denominator)
	}
	piece.End(0.15)
	return magnitude, nil
}

// leadingFactor returns 2·n!/(2π)^n, or its like for E_n, from the first two units.
func (src *Source) leadingFactor(result source.Results) (float, error) {
	factorial, err := src.floats(result, factorialUnit)
	if err != nil {
		return float{}, err
	}
	power, err := src.floats(result, piUnit)
	if err != nil {
		return float{}, err
	}

	piece := src.Begin(stepRounding, 1)
	leading := src.times(factorial[0], power[0]).shifted(src.Twos(src.N))
	piece.End(0.15)
	return leading, nil
}

// wholeDefects returns the defect of each class, from the other units.
func (src *Source) wholeDefects(result source.Results) ([]defect, error) {
	wholes := slices.Repeat([]defect{noDefect()}, len(src.classes))
	for unit := firstEulerUnit; unit < src.Units(); unit++ {
		parts, err := src.floats(result, unit)
		if err != nil {
			return nil, err
		}
		for c := range wholes {
			primes := src.unitClass(unit, c).primes
			if len(primes) == 0 {
				continue
			}

			piece := src.Begin(stepEulerProduct, 1)
			a := src.from(src.Argument(), primes[0])
			wholes[c] = a.merge(wholes[c], defectOf(parts, c))
			piece.End(0)
		}
	}
	return wholes, nil
}

// nearestNumerator returns the member of the class that is nearest to what the
// magnitude gives, and whether it is as near as the margin asks.
//
// Let A be the size of the approximation, and let the class of |numerator| be V modulo M,
// where |V| <= M. The member is V + k·M, for the integer k that is nearest to A/M - V/M.
func (src *Source) nearestNumerator(magnitude ratio, known source.Class) (numerator *big.Int, near bool) {
	piece := src.Begin(stepRounding, 1)
	negative := src.IsNegative(src.N)
	modulus := exact(known.Modulus)

	// These two quotients are in units of 2^-margin.
	dividend := src.times(magnitude.numerator, exact(src.D))
	divisor := src.times(magnitude.denominator, modulus)
	k := src.divide(dividend, divisor).floor(-margin)
	if known.Value.Sign() != 0 {
		value := exact(new(big.Int).SetBits(known.Value.Bits())) // |V|
		offset := arithmetic{mul: src.Mul, precision: 64}.divide(value, modulus).floor(-margin)
		if negative != (known.Value.Sign() < 0) {
			offset.Neg(offset)
		}
		k.Sub(k, offset)
	}

	// Add a half. The fraction is then near a half, if k was near an integer.
	const half = 1 << (margin - 1)
	k.Add(k, big.NewInt(half))
	fraction := new(big.Int).And(k, big.NewInt(2*half-1)).Int64()
	near = max(fraction-half, half-fraction) < 1<<(margin/2)
	k.Rsh(k, margin)

	if negative {
		k.Neg(k)
	}
	numerator = src.Mul.MulInto(k, k, known.Modulus)
	numerator.Add(numerator, known.Value)
	piece.End(0.7)
	return numerator, near
}
