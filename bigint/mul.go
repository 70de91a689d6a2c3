// Package bigint multiplies, divides and converts large integers, and finds their
// greatest common divisors, in quasi-linear time.
//
// Small products go to math/big, or to a schoolbook loop on x86 vectors. Large ones go to
// this module's vector transforms or, where there is no vector kernel and past
// 2^30 words, to github.com/remyoudompheng/bigfft. Under the build tag
// math_big_pure_go, which bigfft cannot link with, math/big stands in for it.
// Everything else is built on the product.
//
// No function changes its operands, and results share no memory with them. A nil
// *big.Int is a panic that names the argument.
package bigint

import (
	"math/big"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// A Multiplier says how products are computed. Results do not depend on it. The
// package-level functions use the zero value. Later releases may add fields, so
// use keys in literals.
type Multiplier struct {
	// Threads bounds the threads of one call. Zero or less means GOMAXPROCS.
	Threads int
	// BigFFT asks for the general multiplier, bigfft, in place of the vector transforms.
	BigFFT bool

	_ struct{}
}

func (m Multiplier) internal() bigarith.Multiplier {
	return bigarith.Multiplier{Team: parallel.NewTeam(m.Threads), BigFFT: m.BigFFT}
}

// require panics if the named argument of a function is nil.
func require(x *big.Int, function, argument string) {
	if x == nil {
		panic("bigint: " + function + ": " + argument + " is a nil *big.Int")
	}
}

// Mul returns x·y.
func Mul(x, y *big.Int) *big.Int { return Multiplier{}.Mul(x, y) }

// Mul returns x·y. A square, with x and y the same pointer, costs a third less.
func (m Multiplier) Mul(x, y *big.Int) *big.Int { return m.MulInto(new(big.Int), x, y) }

// MulInto sets z to x·y and returns z. It reuses z's memory where it can. z may be x or y.
func (m Multiplier) MulInto(z, x, y *big.Int) *big.Int {
	require(z, "MulInto", "z")
	require(x, "product", "x")
	require(y, "product", "y")
	return m.internal().MulInto(z, x, y)
}
