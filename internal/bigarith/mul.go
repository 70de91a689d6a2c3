// Package bigarith multiplies, divides and converts *big.Int, and finds their gcds, in quasi-linear
// time, on the threads of a team. Everything is built on package intmul. Package bigint is its public front.
//
// No function changes its operands, and results share no memory with them.
package bigarith

import (
	"math/big"
	"sync"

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
	if m.Words().IsShort(words.Len(x), words.Len(y)) {
		return intmul.MulShort(z, x, y)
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

// sumsOnWords are the arguments of one call of intmul.
type sumsOnWords struct {
	terms   []intmul.Term
	sums    []intmul.Sum
	results [][]uint64
}

var idleSums = sync.Pool{New: func() any { return new(sumsOnWords) }}

// Compute sets the result of each sum.
func (m Multiplier) Compute(sums ...Sum) {
	m.Team.Poll()
	w := idleSums.Get().(*sumsOnWords)
	for _, sum := range sums {
		first := len(w.terms)
		for _, term := range sum.Terms {
			w.terms = append(w.terms, intmul.Term{naturalFactor(term[0]), naturalFactor(term[1])})
		}
		w.sums = append(w.sums, intmul.Sum{Terms: w.terms[first:], Lo: sum.Lo, Hi: sum.Hi})
		w.results = append(w.results, words.RoomOf(sum.Result))
	}

	m.Words().Compute(w.results, w.sums)
	for i, sum := range sums {
		words.Set(sum.Result, w.results[i])
	}

	w.terms, w.sums, w.results = emptied(w.terms), emptied(w.sums), emptied(w.results)
	idleSums.Put(w)
}

// emptied returns the memory of a list, which no longer keeps its numbers alive.
func emptied[E intmul.Term | intmul.Sum | []uint64](list []E) []E {
	clear(list)
	return list[:0]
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
