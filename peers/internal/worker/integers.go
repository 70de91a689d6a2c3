package worker

import (
	"math/big"

	"github.com/remyoudompheng/bigfft"

	"github.com/residue/residue/bigint"
)

// Integers have Size words, and a dividend has twice as many.
var integerOperations = operations{
	"int-mul":     multiplyIntegers,
	"int-quo-rem": divideIntegers,
	"int-divisor": divideByPrepared,
	"int-gcd":     gcdOfIntegers,
	"int-text":    formatInteger,
	"int-parse":   parseInteger,
}

func multiplyIntegers(j Job) Result {
	x := first.natural(0, 64*j.Size)
	y := second.natural(0, 64*j.Size)
	mul := bigint.Mul
	switch j.Variant {
	case BigFFT:
		mul = bigfft.Mul
	case MathBig:
		mul = func(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
	}
	return measure(j, digestInteger, func() *big.Int { return mul(x, y) })
}

func divideIntegers(j Job) Result {
	y := second.natural(0, 64*j.Size)
	if j.Variant == MathBig {
		return measureDivision(j, func(x *big.Int) (*big.Int, *big.Int) { return new(big.Int).QuoRem(x, y, new(big.Int)) })
	}
	return measureDivision(j, func(x *big.Int) (*big.Int, *big.Int) { return bigint.QuoRem(x, y) })
}

func divideByPrepared(j Job) Result {
	divisor := bigint.Multiplier{}.NewDivisor(second.natural(0, 64*j.Size))
	return measureDivision(j, divisor.QuoRem)
}

func measureDivision(j Job, divide func(x *big.Int) (quo, rem *big.Int)) Result {
	x := first.natural(0, 128*j.Size)
	var quo, rem *big.Int
	elapsed := j.bestTime(func() { quo, rem = divide(x) })
	return Result{Time: elapsed, Digest: digestIntegers([]*big.Int{quo, rem})}
}

func gcdOfIntegers(j Job) Result {
	// A common factor of a word makes the digest a check.
	common := third.natural(0, 64)
	x := bigint.Mul(common, first.natural(0, 64*(j.Size-1)))
	y := bigint.Mul(common, second.natural(0, 64*(j.Size-1)))
	return measure(j, digestInteger, func() *big.Int {
		if j.Variant == MathBig {
			return new(big.Int).GCD(nil, nil, x, y)
		}
		return bigint.GCD(x, y)
	})
}

func formatInteger(j Job) Result {
	x := first.natural(0, 64*j.Size)
	format := bigint.Text
	if j.Variant == MathBig {
		format = (*big.Int).String
	}
	return measure(j, digestText, func() string { return format(x) })
}

func parseInteger(j Job) Result {
	text := bigint.Text(first.natural(0, 64*j.Size))
	return measure(j, digestInteger, func() *big.Int {
		switch j.Variant {
		case BigFFT:
			return bigfft.FromDecimalString(text)
		case MathBig:
			x, _ := new(big.Int).SetString(text, 10)
			return x
		}
		return must(bigint.Parse(text))
	})
}
