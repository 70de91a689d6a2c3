package zeta

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"sort"

	"github.com/residue/residue/bern/internal/source"
)

// Stirling's series gives the leading bits of n! in a time that hardly depends on n:
//
//	n! = n^n·e^-n·sqrt(2πn)·exp(S),
//	S  = the sum of B_m/(m(m-1)·n^(m-1)) over m = 2, 4, 6, ...
//
// The series diverges. But for real n > 0, wherever it is cut, the error is less
// than the first term that is left out. That is the classical bound on the remainder
// of the Euler-Maclaurin formula, for a function whose even derivatives have one sign.
//
// # Error bound
//
// Let u be the unit of the result. The work is done with a unit of t = u/2^48, and
// n < 2^31. An absolute error in S is a relative error in n!, so the relative
// errors are below
//
//	t          for the terms left out, by the choice of the last m;
//	2^23·t     for the sum, where each of up to 2^21 terms loses at most 2t;
//	2^25·t     for dividing that sum by a power of n, whose exponent is below 2^22;
//	t          for the exponential;
//	44n·t      for n^n and e^-n;
//	2^6·t      for the root and the last products.
//
// Together they are below 2^37·t, and so far below u.

// stirlingGuard is log2(u/t).
const stirlingGuard = 48

// Coefficients calls visit on B_2, B_4, ... up to B_last, in order.
type Coefficients func(last int, visit func(numerator, denominator *big.Int)) error

// stirlingLast returns the last m that S needs for n! at a precision. It fails if
// that is past n, where the terms soon stop falling, or past 2^22.
func stirlingLast(n, precision int) (last int, ok bool) {
	most := min(n, 1<<22) / 2
	logN := math.Log2(float64(n))
	isEnough := func(half int) bool {
		omitted := 2*half + 4
		logTerm := source.LogMagnitude(omitted) - float64(omitted-1)*logN
		return logTerm < -float64(precision+stirlingGuard+1)
	}

	// The terms fall by less than 64n² at a step, which gives a start for the search.
	lo := min(most, max(0, int(float64(precision+stirlingGuard)/(2*logN+6))-2))
	step := 1
	for ; lo+step < most && !isEnough(lo+step-1); step *= 2 {
		lo += step
	}
	half := lo + sort.Search(min(step, most-lo), func(i int) bool { return isEnough(lo + i) })
	return 2*half + 2, half < most
}

// stirling returns n!, with a relative error below u.
func (a arithmetic) stirling(n int, coefficients Coefficients) (float, error) {
	last, ok := stirlingLast(n, a.precision)
	if !ok {
		return float{}, fmt.Errorf("%w: Stirling's series cannot give %d bits of the factorial of %d", source.ErrCheck, a.precision, n)
	}
	a.precision += stirlingGuard

	sum, err := a.stirlingSum(n, last, coefficients)
	if err != nil {
		return float{}, err
	}
	x := integer(int64(n))
	powers := a.times(a.powerOfWord(n, n), a.powerOf(&inverseE, n))
	root := a.sqrt(a.times(x, a.powerOf(&twoPi, 1)))
	return a.times(a.times(powers, root), a.exp(sum)), nil
}

// stirlingSum returns S up to the term of B_last.
//
// By Horner's rule, the total after the term of B_m is n^(m-1) times the sum so
// far. So it needs (m-1)·log2(n) fewer bits after the point than S does.
func (a arithmetic) stirlingSum(n, last int, coefficients Coefficients) (float, error) {
	square := big.NewInt(int64(n) * int64(n))
	logN := math.Log2(float64(n))

	room := a.precision/bits.UintSize + 8
	total, term := a.arena.integer(room), a.arena.integer(room)
	divisor, rest := a.arena.integer(4), a.arena.integer(4)
	m, point := 0, a.precision+1
	err := coefficients(last, func(numerator, denominator *big.Int) {
		a.poll()
		m += 2
		spared := int(float64(m-1) * logN)
		next := max(0, a.precision+1-spared)
		total.Mul(total, square)
		total.Rsh(total, uint(point-next))
		point = next

		divisor.SetInt64(int64(m) * int64(m-1))
		divisor.Mul(divisor, denominator)
		term.Lsh(numerator, uint(point))
		term.QuoRem(term, divisor, rest)
		total.Add(total, term)
	})
	if err != nil {
		return float{}, err
	}
	return a.divide(float{total, -int64(point)}, a.powerOfWord(n, last-1)), nil
}
