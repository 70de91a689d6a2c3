package table

import (
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/words"
)

// checkPrime is a prime that has transforms for any table. All those of M are smaller.
const checkPrime = 63<<44 + 1

// pieceWords is how many words of an integer are reduced together.
const pieceWords = 128

// A checker compares numbers with the series modulo checkPrime. The zero checker
// reaches no index.
type checker struct {
	field  *kernel.Modulus
	series []uint64               // X_0, X_2, ...
	powers [pieceWords + 1]uint64 // of 2^64
}

// reach makes the checker ready for indices up to last. So that it is seldom
// rebuilt, it looks further ahead, but not past x.
func (c *checker) reach(last int, x source.Term, team parallel.Team) error {
	if last/2 < len(c.series) {
		return nil
	}
	c.field = kernel.NewModulus(checkPrime)
	c.powers[0] = 1
	for i := range pieceWords {
		c.powers[i+1] = c.field.ReduceWide(c.powers[i], 0)
	}

	var err error
	x.N = min(x.N, 2*last+1024)
	c.series, err = Series(x, checkPrime, team)
	return err
}

// verify fails unless f is x modulo the prime.
func (c *checker) verify(x source.Term, f Fraction) error {
	want := c.field.Mul(c.series[x.N/2], c.reduce(f.Denominator))
	if c.reduce(f.Numerator) != want {
		return fmt.Errorf("bern: %w: the numerator is not that of %v modulo %d", source.ErrCheck, x, uint64(checkPrime))
	}
	return nil
}

// reduce returns x modulo the prime, by Horner's rule on pieces.
func (c *checker) reduce(x *big.Int) uint64 {
	all := words.Of(x)
	var residue uint64
	topPiece := (len(all) - 1) / pieceWords * pieceWords
	for start := topPiece; start >= 0; start -= pieceWords {
		piece := all[start:min(len(all), start+pieceWords)]
		shifted := c.field.Mul(residue, c.powers[pieceWords])
		residue = c.field.Dot(shifted, piece, c.powers[:])
	}
	if x.Sign() < 0 {
		return c.field.Neg(residue)
	}
	return residue
}
