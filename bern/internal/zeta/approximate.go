package zeta

import (
	"math/big"

	"github.com/residue/residue/bern/internal/source"
)

// An Approximation is |B_n|, or |E_n|, to a given number of bits.
type Approximation struct {
	arithmetic
	value float
}

// Approximate returns that of a job to so many bits. Unless the coefficients are nil, n!
// comes from Stirling's series, which [StirlingIndex] must allow.
func Approximate(job source.Job, bits int, coefficients Coefficients) (Approximation, error) {
	src := New(job, NewPlan(job.Argument(), float64(bits)))
	if src.arithmetic.precision < arenaBits {
		src.arena = borrowArena()
	}
	magnitude, err := src.magnitude(func(unit int) ([]*big.Int, error) {
		if unit != factorialUnit || coefficients == nil {
			return src.Compute(unit)
		}
		factorial, err := src.stirling(job.N, coefficients)
		return encode(factorial), err
	})
	if err != nil {
		return Approximation{}, err
	}
	return Approximation{src.arithmetic, src.divide(magnitude.numerator, magnitude.denominator)}, nil
}

// Release ends the life of b, and of what Scaled has returned.
func (b Approximation) Release() {
	if b.arena != nil {
		b.arena.release()
	}
}

// StirlingIndex returns the index of the last coefficient that [Approximate] would
// ask for, and whether Stirling's series can give so many bits at all.
func StirlingIndex(x source.Term, bits int) (last int, ok bool) {
	return stirlingLast(x.N, NewPlan(x.Argument(), float64(bits)).precision(x.Argument()))
}

// Scaled returns x and e with b·10^tens = x·2^e·(1 + ε), where |ε| < 2^-bits,
// for |tens| < 10n.
func (b Approximation) Scaled(tens int64) (x *big.Int, e int64) {
	// The exponent may not fit an int, so the power is taken in two parts. The
	// margin covers its error, which is below 32n·u.
	size := max(tens, -tens)
	high := b.powerOf(&fiveToSixteen, int(size/16))
	power := b.times(high, b.powerOfWord(5, int(size%16))).shifted(size)

	var y float
	if tens < 0 {
		y = b.divide(b.value, power)
	} else {
		y = b.times(b.value, power)
	}
	return y.mantissa, y.exponent
}
