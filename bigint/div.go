package bigint

import (
	"math/big"

	"github.com/residue/residue/internal/bigarith"
)

// QuoRem returns x/y and x%y, truncated as by [big.Int.QuoRem]. Like that, it
// panics if y is zero.
func QuoRem(x, y *big.Int) (q, r *big.Int) { return Multiplier{}.QuoRem(x, y) }

// QuoRem is the package's [QuoRem] with the products of m.
func (m Multiplier) QuoRem(x, y *big.Int) (q, r *big.Int) {
	require(x, "QuoRem", "x")
	require(y, "QuoRem", "y")
	return m.internal().QuoRem(x, y)
}

// A Divisor is an integer with its reciprocal, for many divisions. Make one with
// [Multiplier.NewDivisor]. It is safe for concurrent use.
type Divisor struct {
	divisor *bigarith.Divisor
}

// NewDivisor prepares a copy of y. Each division then costs less than two
// products for each y.BitLen() bits of quotient. It panics if y is zero.
func (m Multiplier) NewDivisor(y *big.Int) *Divisor {
	require(y, "NewDivisor", "y")
	if y.Sign() == 0 {
		panic("bigint: division by zero")
	}
	return &Divisor{m.internal().NewDivisor(bigarith.Clone(y))}
}

// checked returns the divisor, and panics unless it can divide x.
func (d *Divisor) checked(x *big.Int) *bigarith.Divisor {
	if d == nil || d.divisor == nil {
		panic("bigint: the Divisor is nil, or was not made by NewDivisor")
	}
	require(x, "division by a Divisor", "x")
	return d.divisor
}

// QuoRem returns x/y and x%y, truncated as by [big.Int.QuoRem].
func (d *Divisor) QuoRem(x *big.Int) (q, r *big.Int) { return d.checked(x).QuoRem(x) }

// Mod returns x modulo y, in [0, |y|).
func (d *Divisor) Mod(x *big.Int) *big.Int { return d.checked(x).Mod(x) }
