// Package table computes the Bernoulli or Euler numbers of consecutive even indices.
//
// It works in blocks that grow by a fixed fraction, so the first numbers come at
// once, and a reader who stops has wasted little. In a block, each numerator N is
//
//	N = R + M·t,
//
// where R is its residue modulo a product M of NTT primes, and the integer t comes
// from Euler's formula.
//
//   - The residues modulo one prime come from one series, for the whole block.
//   - Euler's formula is run through the block by [zeta.Run].
//
// Each n more bits in M halve the number of terms of ζ(n). So M is 1 while those
// terms are few, and later it is large enough to keep them few. That makes the
// time quasi-linear in the size of the table. For E_n, M is so large that t is 0.
//
// Every numerator is checked modulo a prime that took no part in it.
//
// [Series], [SeriesLong] and [EulerByPaths] give a table modulo one number.
package table

import (
	"context"
	"iter"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
)

// MaxN bounds a table, which by then has some 10^13 digits.
const MaxN = 1 << 22

// Resources are what a table may use.
type Resources struct {
	Threads int // at most; positive
	BigFFT  bool
	Bytes   float64 // the most that may be live, at least LeastBytes on one thread
}

// A Fraction is a number of a table, in lowest terms.
type Fraction struct {
	Numerator, Denominator *big.Int
}

// Even yields X_2, X_4, ... up to the term x, of index at most MaxN, and nothing
// after an error. No goroutine runs while the reader has control.
func Even(ctx context.Context, x source.Term, have Resources) iter.Seq2[Fraction, error] {
	return func(yield func(Fraction, error) bool) {
		have.Threads = threadsFor(x, have)
		var check checker
		for first := 2; first <= x.N; {
			b := nextBlock(first, x, have)
			fractions, err := parallel.Run(ctx, have.Threads, func(team parallel.Team) ([]Fraction, error) {
				if err := check.reach(b.last, x, team); err != nil {
					return nil, err
				}
				return b.compute(bigarith.Multiplier{Team: team, BigFFT: have.BigFFT}, &check)
			})
			if err != nil {
				yield(Fraction{}, err)
				return
			}

			for i, f := range fractions {
				fractions[i] = Fraction{} // so that the reader can free it
				if !yield(f, nil) {
					return
				}
			}
			first = b.last + 2
		}
	}
}

// All is Even with the rest: it yields X_0, X_1, ... up to x. The reader must not change a denominator.
func All(ctx context.Context, x source.Term, have Resources) iter.Seq2[Fraction, error] {
	return func(yield func(Fraction, error) bool) {
		one := big.NewInt(1)
		second := Fraction{new(big.Int), one}
		if x.Sequence == source.Bernoulli {
			second = Fraction{big.NewInt(-1), big.NewInt(2)}
		}
		if !yield(Fraction{big.NewInt(1), one}, nil) || x.N == 0 || !yield(second, nil) {
			return
		}

		k := 2
		for f, err := range Even(ctx, x, have) {
			if !yield(f, err) || err != nil || k == x.N || !yield(Fraction{new(big.Int), one}, nil) {
				return
			}
			k += 2
		}
	}
}
