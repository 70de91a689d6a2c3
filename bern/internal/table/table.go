// Package table computes the Bernoulli numbers of consecutive even indices.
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
// time quasi-linear in the size of the table.
//
// Every numerator is checked modulo a prime that took no part in it.
package table

import (
	"context"
	"iter"
	"math/big"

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

// A Fraction is a Bernoulli number in lowest terms.
type Fraction struct {
	Numerator, Denominator *big.Int
}

// Even yields B_2, B_4, ... up to index n <= MaxN, and nothing after an error.
// No goroutine runs while the reader has control.
func Even(ctx context.Context, n int, have Resources) iter.Seq2[Fraction, error] {
	return func(yield func(Fraction, error) bool) {
		have.Threads = threadsFor(n, have)
		var check checker
		for first := 2; first <= n; {
			b := nextBlock(first, n, have)
			fractions, err := parallel.Run(ctx, have.Threads, func(team parallel.Team) ([]Fraction, error) {
				if err := check.reach(b.last, n, team); err != nil {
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
