// Package bigint multiplies, divides and converts large integers in
// quasi-linear time.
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

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// A Multiplier says how products are computed. Results do not depend on it. The
// package-level functions use the zero value. Later releases may add fields, so
// use keys in literals.
type Multiplier struct {
	// Threads bounds the threads of one call. Zero or less means GOMAXPROCS.
	Threads int
	// BigFFT asks for the general multiplier, bigfft, in place of the vector transforms.
	BigFFT bool

	member
}

type member = parallel.Member

// team returns the threads of m.
func (m Multiplier) team() parallel.Team { return parallel.TeamOf(m.member, m.Threads) }

// alone returns one of the threads of m, without the cost of asking how many there are.
func (m Multiplier) alone() parallel.Team { return parallel.TeamOf(m.member, 1) }

// on returns m with the threads of a team.
func (m Multiplier) on(team parallel.Team) Multiplier {
	parallel.Enlist(&m.member, team)
	m.Threads = team.Size()
	return m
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
	m.alone().Poll()

	a, b := words.Len(x), words.Len(y)
	shorter := min(a, b)
	onLimbs := !m.BigFFT && limb.BestColumns.Suits(shorter)
	schoolbook := onLimbs || shorter < tune.TransformWords
	inPieces := schoolbook && m.cutsUp(a, b)
	if schoolbook && !onLimbs && !inPieces {
		heap.Expect(wordBytes * int64(a+b))
		return z.Mul(x, y)
	}

	negative := x.Sign() != y.Sign() // before z, which may be x or y, is written
	switch {
	case inPieces:
		m.mulInPieces(z, words.Of(x), words.Of(y))
	case onLimbs:
		product := words.Buffer(z, a+b)
		limb.BestColumns.Mul(product, words.Of(x), words.Of(y), 0)
		words.Set(z, product)
	case m.transforms(a + b):
		m.mulTransform(z, words.Of(x), words.Of(y))
	default:
		heap.Expect(tune.ProductCopies * wordBytes * int64(a+b))
		return set(z, generalMul(x, y))
	}
	if negative {
		z.Neg(z)
	}
	return z
}

// transforms reports whether a large product of n words goes to the vector transforms.
func (m Multiplier) transforms(n int) bool {
	return !m.BigFFT && isa.Best != isa.Generic && n <= tune.MaxTransformWords
}
