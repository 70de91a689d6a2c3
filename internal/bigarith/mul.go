// Package bigarith multiplies, divides and converts *big.Int in quasi-linear time, on the threads
// of a team. Everything is built on package intmul. Package bigint is its public front.
//
// No function changes its operands, and results share no memory with them.
package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// A Multiplier says how products are computed. Results do not depend on it.
type Multiplier intmul.Multiplier

// Words returns m for products of word slices.
func (m Multiplier) Words() intmul.Multiplier { return intmul.Multiplier(m) }

// On returns m with the threads of a team.
func (m Multiplier) On(team parallel.Team) Multiplier {
	m.Team = team
	return m
}

// Mul returns x·y. A square, with x and y the same pointer, costs a third less.
func (m Multiplier) Mul(x, y *big.Int) *big.Int { return m.MulInto(new(big.Int), x, y) }

// MulInto sets z to x·y and returns z. It reuses z's memory where it can. z may be x or y.
func (m Multiplier) MulInto(z, x, y *big.Int) *big.Int {
	m.Team.Poll()
	if a, b := words.Len(x), words.Len(y); m.Words().IsShort(a, b) {
		heap.Expect(wordBytes * int64(a+b))
		return z.Mul(x, y)
	}
	negative := x.Sign() != y.Sign() // before z, which may be x or y, is written
	words.Set(z, m.Words().Mul(words.RoomOf(z), factorOf(x), words.Of(y)))
	if negative {
		z.Neg(z)
	}
	return z
}

func factorOf(x *big.Int) intmul.Factor { return intmul.Factor{Words: words.Of(x)} }

// A Term is the product of two natural numbers, as a [intmul.Term] is. Nil stands for zero.
type Term [2]*big.Int

// A Sum is a [intmul.Sum].
type Sum struct {
	Terms  []Term
	Lo, Hi int
	Result *big.Int // whose memory is reused; it shares none with any term
}

// SumOf returns the whole sum of some terms, with a new result.
func SumOf(terms ...Term) Sum { return Sum{Terms: terms, Result: new(big.Int)} }

// Compute sets the result of each sum.
func (m Multiplier) Compute(sums ...Sum) {
	const few = 4 // so many sums and terms need no allocation
	terms := make([]intmul.Term, 0, few)
	for _, sum := range sums {
		for _, term := range sum.Terms {
			terms = append(terms, intmul.Term{naturalFactor(term[0]), naturalFactor(term[1])})
		}
	}

	onWords, results := make([]intmul.Sum, 0, few), make([][]uint64, 0, few)
	for _, sum := range sums {
		onWords = append(onWords, intmul.Sum{Terms: terms[:len(sum.Terms)], Lo: sum.Lo, Hi: sum.Hi})
		terms = terms[len(sum.Terms):]
		results = append(results, words.RoomOf(sum.Result))
	}

	m.Team.Poll()
	m.Words().Compute(results, onWords)
	for i, sum := range sums {
		words.Set(sum.Result, results[i])
	}
}

func naturalFactor(x *big.Int) intmul.Factor {
	if x == nil {
		return intmul.Factor{}
	}
	if x.Sign() < 0 {
		panic("bigarith: a negative factor in a sum")
	}
	return factorOf(x)
}
