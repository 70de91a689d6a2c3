package zeta

import (
	"math/big"
	"slices"
	"sort"

	"github.com/residue/residue/bern/internal/source"
)

// The units of work, and the floats that each gives.
const (
	factorialUnit  = iota // n!
	piUnit                // (2π)^-n
	firstEulerUnit        // from here on, the numerator and denominator of a defect
)

// Compute returns the floats of one unit, each as its mantissa and exponent.
func (src *Source) Compute(unit int) ([]*big.Int, error) {
	switch unit {
	case factorialUnit:
		piece := src.Begin(stepFactorial, 1)
		factorial := src.factorial(src.N)
		piece.End(1)
		return encode(factorial), nil

	case piUnit:
		piece := src.Begin(stepPowerOfPi, 1)
		power := src.powerOfPi(src.N)
		piece.End(1)
		return encode(power), nil

	default:
		d := src.eulerProduct(src.unitPrimes(unit))
		return encode(d.numerator, d.denominator), nil
	}
}

// unitPrimes returns the primes of a unit of the Euler product. Later units have
// smaller ones.
func (src *Source) unitPrimes(unit int) []int {
	ends := src.rangeEnds()
	i := unit - firstEulerUnit
	lo := sort.SearchInts(src.primes, ends[i+1]+1)
	hi := sort.SearchInts(src.primes, ends[i]+1)
	return src.primes[lo:hi]
}

// encode returns the result of a unit that gives these floats.
func encode(xs ...float) []*big.Int {
	var integers []*big.Int
	for _, x := range xs {
		integers = append(integers, x.mantissa, big.NewInt(x.exponent))
	}
	return integers
}

// floats asks for the result of a unit, and decodes it.
func (src *Source) floats(result source.Results, unit int) ([]float, error) {
	integers, err := result(unit)
	if err != nil {
		return nil, err
	}
	xs, ok := src.decode(unit, integers)
	if !ok {
		return nil, source.FaultIn(unit, "unit %d of the zeta function has the wrong shape or size", unit)
	}
	return xs, nil
}

// decode returns the floats in the result of a unit, and whether they could be right.
func (src *Source) decode(unit int, integers []*big.Int) (xs []float, ok bool) {
	count := 2
	if unit < firstEulerUnit {
		count = 1
	}
	if len(integers) != 2*count {
		return nil, false
	}

	for pair := range slices.Chunk(integers, 2) {
		mantissa, exponent := pair[0], pair[1]
		if mantissa.Sign() < 0 || !exponent.IsInt64() {
			return nil, false
		}
		xs = append(xs, float{mantissa, exponent.Int64()})
	}
	return xs, src.hasRightSize(unit, xs)
}
