package saved

import (
	"fmt"
	"math"
	"math/big"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/bigint"
)

// A Target is the number that a file should hold.
type Target struct {
	// Euler says that it is E_N, and not B_N.
	Euler bool
	// N is the index. Any odd N > 1 may stand in for one that overflows an int.
	N int
	// Index is the true index in decimal, with which labels are compared.
	Index string
	// ParseIndex writes the index in a label, such as 10^6, in decimal.
	ParseIndex func(text string) (index string, ok bool)
	// Multiplier converts the digits.
	Multiplier bigint.Multiplier
}

// Name returns such as "B_12".
func (t Target) Name() string { return t.nameOf(t.Index) }

func (t Target) nameOf(index string) string {
	if t.Euler {
		return "E_" + index
	}
	return "B_" + index
}

// Denominator returns that of the target. It fails if N is out of range.
func (t Target) Denominator() (*big.Int, error) {
	denominator, err := bern.Denominator(t.N)
	if t.Euler && err == nil {
		return big.NewInt(1), nil
	}
	return denominator, err
}

// compare returns nil if a fraction is the target.
func (t Target) compare(numerator, denominator *big.Int) error {
	if !t.Euler {
		return bern.Verify(t.N, numerator, denominator)
	}
	if denominator.Cmp(big.NewInt(1)) != 0 {
		return fmt.Errorf("%w: it is a fraction, and %s is an integer", bern.ErrCheck, t.Name())
	}
	return bern.EulerVerify(t.N, numerator)
}

// Digits returns about how many digits the target has before the decimal point.
func (t Target) Digits() int64 { return t.digitsAt(t.N) }

func (t Target) digitsAt(n int) int64 { return int64(max(0, t.logMagnitude(n))) }

// logMagnitude returns log10 |B_n| to within 0.31, or 0 if n is odd. For even n > 0,
//
//	|B_n| = 2·ζ(n)·n!/(2π)^n,           where 1 < ζ(n) < 1.65,
//	|E_n| = (4/π)·L(n+1)·n!/(π/2)^n,    where 0.96 < L(n+1) < 1.
func (t Target) logMagnitude(n int) float64 {
	if n == 0 || n%2 == 1 {
		return 0
	}
	scale, radius := 2.0, 2*math.Pi
	if t.Euler {
		scale, radius = 4/math.Pi, math.Pi/2
	}
	logFactorial, _ := math.Lgamma(float64(n) + 1)
	return (math.Log(scale) + logFactorial - float64(n)*math.Log(radius)) / math.Ln10
}
