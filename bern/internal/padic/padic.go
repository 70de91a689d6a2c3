// Package padic is the algorithm of D. Harvey, "A subquadratic algorithm for
// computing the n-th Bernoulli number" (arXiv 1209.0533), in the form of its
// Remark 2. The letters are the paper's.
//
// For even s = 2d < n and odd p, Proposition 2 and Remark 3 say that
//
//	G_n = 2·sum_{j=1..(p-1)/2} (-1)^j·j^(n-s)·F_p(j)   (mod p^s),
//	F_p(j) = n·j^(s-1) + p^(s-1)·H(j²/p²),
//	H(y) = sum_{i<d} C(n, 2i+2)·G_(2i+2)·y^(d-1-i).
//
// H is the paper's F without its first term and its zero coefficients:
// F(x) = n·x^(s-1) + H(x²). It does not depend on p, so one multipoint evaluation
// modulo each word-sized prime q serves many p. Those form a batch, which is the
// set P of Proposition 5. The proof does not need p to be prime. Here it is a prime
// power, and is called a modulus.
//
// The residues of all F_p(j) would not fit in memory. So the primes q, of
// product T > 8|F_p(j)|, are cut into chunks of product T_c. With
// X_c = (-1)^j·F_p(j)·(T/T_c)^-1 mod T_c, in [0, T_c),
//
//	(-1)^j·F_p(j) = sum_c (T/T_c)·X_c - r·T,
//
// where r is the integer nearest to the sum of X_c/T_c. The congruence is linear,
// so each chunk is summed over j modulo p^s and then dropped. A unit of work is
// one chunk of one batch.
//
// # The eight steps
//
// These are the steps of Proposition 5. [Source.Compute] runs them for one unit.
// It does the first six modulo each q, where the paper works modulo 2^M.
//
//	1  G_k/k!                    field.genocchiNumbers    tanh.go
//	2  k!·C(n, k)                field.binomials          coefficients.go
//	3  the coefficients of H     field.coefficientsOfH    coefficients.go
//	4  the points j²/p²          field.points             evaluate.go
//	5  H at the points           field.valuesOfH          evaluate.go
//	6  F_p(j), and then by CRT   field.valuesOfF          evaluate.go
//	                             Source.reconstructChunk  padic.go
//	7  j^(n-s) mod p^s           modulus.findWeights      weights.go
//	8  the sum over j            modulus.weightedSum      congruence.go
//
// Step 8 ends in Source.finishBatch, which takes the terms r·T from the sums of all
// the chunks, and so finds G_n mod p^s. [Source.Refine] then joins those residues by
// the CRT of Theorem 1.
//
// # Euler numbers
//
// The congruence for E_n, in [source.Congruence], has the same j, weights and points:
//
//	E_n = 2χ(p)·2^(n-s)·sum_{j=1..(p-1)/2} (-1)^j·j^(n-s)·F_p(j)   (mod p^s),
//	F_p(j) = (2j)^s + (2p)^s·H(j²/p²),
//
// and H has E_k/2^k in place of G_k. So Step 1 takes another series, Step 6 other
// powers, and Step 8 ends with one more product. Elsewhere, read E_n for G_n.
package padic

import (
	"math/big"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/modtree"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// A Source gives G_n modulo p^s for the moduli of a plan.
type Source struct {
	source.Job
	Plan
	all   *allPrimes // nil until they are needed
	batch *batch     // the one in hand, or nil
}

// New returns the source that follows a valid plan.
func New(job source.Job, plan Plan) *Source { return &Source{Job: job, Plan: plan} }

// LargestModulus returns the largest p.
func (src *Source) LargestModulus() uint64 { return uint64(src.largest()) }

// Agree reports whether two results of a unit are equal.
func (src *Source) Agree(_ int, first, second []*big.Int) bool { return source.Equal(first, second) }

// UnitsDividing returns nothing: each batch has a check of its own.
func (src *Source) UnitsDividing(*big.Int) []int { return nil }

// Compute does Steps 1 to 8 for one chunk of one batch. For each p it returns
// the sum of j^(n-s)·(T/T_c)·X_c mod p^s. After those come the fractions X_c/T_c
// at all the points, as the words of one integer.
func (src *Source) Compute(unit int) ([]*big.Int, error) {
	// Step 7 comes first, because all the chunks of a batch share it.
	b, err := src.prepareBatch(unit / src.Chunks)
	if err != nil {
		return nil, err
	}
	c, err := src.prepareChunk(unit % src.Chunks)
	if err != nil {
		return nil, err
	}

	residues, err := src.evaluateChunk(b, c)
	if err != nil {
		return nil, err
	}
	xs, fractions := src.reconstructChunk(b, c, residues)
	sums, err := src.sumChunk(b, c, xs)
	if err != nil {
		return nil, err
	}
	return append(sums, words.Set(new(big.Int), fractions)), nil
}

// evaluateChunk does Steps 1 to 6 modulo each prime q of a chunk. It returns a row
// for each q, which holds (-1)^j·F_p(j)·(T/T_c)^-1 mod q at every point of the batch.
func (src *Source) evaluateChunk(b *batch, c *chunk) (modtree.Table, error) {
	if b.room == nil {
		mostPrimes := src.Primes/src.Chunks + 1
		b.room = scratch.New(modtree.TableWords(mostPrimes, b.points))
	}
	residues := modtree.NewTable(b.room, len(c.primes), b.points)

	factors := newFactors(src.Term, src.S/2)
	together := min(src.Team.Size(), len(c.primes))

	// About the longest transform: that of H, in parts as long as the root of a tree.
	root := fft.Size(min(b.points, src.S/2))
	longest := (src.S/2 + root - 1) / root * root

	// For the progress meter: one row's part of the rows of all the batches.
	rowWork := 1 / float64(src.Primes) / float64(len(src.Batches))

	err := src.Team.Try(len(c.primes), func(i int) error {
		piece := src.Begin(stepCoefficients, together)
		zq, err := newField(c.primes[i], src.Team.Split(together))
		if err != nil {
			return err
		}
		zq.prime.Reserve(longest)
		defer zq.prime.Release()

		h := scratch.Get(src.S / 2)
		defer scratch.Put(h)
		if err := zq.buildH(h, factors); err != nil { // Steps 1 to 3
			return err
		}
		piece.End(rowWork)

		piece = src.Begin(stepEvaluation, together)
		values, err := zq.evaluateH(h, b, src.Shift) // Steps 4 and 5
		if err != nil {
			return err
		}
		scale, err := zq.Inv(c.othersModQ[i])
		if err != nil {
			return err
		}
		zq.valuesOfF(values, values, b, src.Term, src.S, scale) // Step 6, modulo q
		residues.SetRow(i, values)
		piece.End(rowWork)
		return nil
	})
	return residues, err
}

// reconstructChunk ends Step 6. It returns X_c at each point, in the memory of the
// residues, and the fractions X_c/T_c.
func (src *Source) reconstructChunk(b *batch, c *chunk, residues modtree.Table) (xs []*big.Int, fractions []uint64) {
	xs = make([]*big.Int, b.points)
	tiles := modtree.TileCount(b.points)
	reconstruct := func(tile, together int) {
		piece := src.Begin(stepReconstruction, together)
		done := c.basis.UnsignedTile(src.Split(together).Mul, xs, residues, tile)
		piece.End(float64(len(done)) / float64(src.points()) / float64(src.Chunks))
	}
	// The first tile makes the tables of the basis, for which any other would wait. So it gets all the threads.
	reconstruct(0, 1)
	src.Team.For(tiles-1, func(i int) { reconstruct(1+i, min(src.Team.Size(), tiles-1)) })

	fractions = make([]uint64, b.points)
	c.findFractions(fractions, xs)
	return xs, fractions
}

// sumChunk does the chunk's part of Step 8. It returns the sum over j for each modulus of the batch.
func (src *Source) sumChunk(b *batch, c *chunk, xs []*big.Int) ([]*big.Int, error) {
	sums := make([]*big.Int, len(b.moduli))
	err := src.eachModulus(b, func(i int, mod *modulus) error {
		piece := src.Begin(stepCongruence, src.moduliTogether(b))
		sums[i] = mod.weightedSum(xs[mod.first:][:mod.points()], c.others)
		piece.End(float64(mod.points()) / float64(src.points()) / float64(src.Chunks))
		return nil
	})
	return sums, err
}
