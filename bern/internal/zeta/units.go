package zeta

import (
	"math/big"
	"slices"
	"sort"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/primes"
)

// The units of work, and the floats that each gives.
const (
	factorialUnit  = iota // n!
	piUnit                // (2π)^-n
	firstEulerUnit        // from here on, the numerator and denominator of a defect for each class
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
		power := src.powerOfPi(src.Argument())
		piece.End(1)
		return encode(power), nil

	default:
		var xs []float
		for c := range src.classes {
			d := src.eulerProduct(src.unitClass(unit, c))
			xs = append(xs, d.numerator, d.denominator)
		}
		return encode(xs...), nil
	}
}

// A primeClass is primes, in increasing order, at which the character has one sign.
type primeClass struct {
	sign   int
	primes []int
}

// primeClasses returns those of the primes up to a limit.
func primeClasses(sequence *source.Sequence, limit int) []primeClass {
	classes := make([]primeClass, len(sequence.Signs))
	for c, sign := range sequence.Signs {
		hasOtherSign := func(p int) bool { return sequence.Character(uint64(p)) != sign }
		classes[c] = primeClass{sign, slices.DeleteFunc(primes.UpTo(limit), hasOtherSign)}
	}
	return classes
}

// unitClass returns the part of class c in a unit of the Euler product. Later units have
// smaller primes.
func (src *Source) unitClass(unit, c int) primeClass {
	class, ends := src.classes[c], src.rangeEnds()
	i := unit - firstEulerUnit
	lo := sort.SearchInts(class.primes, ends[i+1]+1)
	hi := sort.SearchInts(class.primes, ends[i]+1)
	return primeClass{class.sign, class.primes[lo:hi]}
}

// defectOf returns that of class c, given the floats of a unit of the Euler product.
func defectOf(xs []float, c int) defect { return defect{numerator: xs[2*c], denominator: xs[2*c+1]} }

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
	count := 2 * len(src.classes)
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
