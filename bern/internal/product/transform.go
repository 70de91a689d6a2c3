package product

import (
	"math"
	"math/big"
	"slices"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// A sum is a polynomial in 2^64, whose coefficients are below 2^160.
//
// Those below Lo - guardWords add up to less than 2^(161 + 64(Lo-4)) < 2^(64·Lo). So
// to leave them out takes at most 1 from the result.
//
// A cyclic transform of length N adds the coefficients from N on to those from 0 on.
// They add up to at most S/2^(64N). If S has at most N + Lo words, that is below
// 2^(64·Lo), and adds at most 1 to the result.
const guardWords = 3

// mostWords bounds the length of S, which may carry past its longest product.
func (s Sum) mostWords() int { return s.words() + min(1, len(s.Terms)-1) }

// end returns the word past the last that is wanted.
func (s Sum) end() int {
	if s.Hi > 0 {
		return min(s.Hi, s.mostWords())
	}
	return s.mostWords()
}

// transformLength returns the shortest that serves all the sums.
func transformLength(sums []Sum) int {
	whole, wrapped := 0, 0
	for _, sum := range sums {
		whole = max(whole, sum.words()-1)
		wrapped = max(wrapped, sum.end(), sum.mostWords()-sum.Lo)
		for _, term := range sum.Terms {
			wrapped = max(wrapped, words.Len(term[0]), words.Len(term[1]))
		}
	}
	return max(fft.LeastSumLength, min(fft.Length(whole), fft.Size(wrapped)))
}

// asPolynomials returns the sums with each of their factors listed once.
func asPolynomials(sums []Sum) *fft.Sums {
	polynomials := &fft.Sums{Terms: make([][]fft.Pair, len(sums))}
	listed := make([]*big.Int, 0, 2*fft.MostTerms)
	numberOf := func(factor *big.Int) int {
		if !slices.Contains(listed, factor) {
			listed = append(listed, factor)
			polynomials.Factors = append(polynomials.Factors, words.Of(factor))
		}
		return slices.Index(listed, factor)
	}
	for i, sum := range sums {
		for _, term := range sum.Terms {
			polynomials.Terms[i] = append(polynomials.Terms[i], fft.Pair{numberOf(term[0]), numberOf(term[1])})
		}
	}
	return polynomials
}

// domainFor returns the smallest domain that holds every coefficient of the sums.
func domainFor(polynomials *fft.Sums, team parallel.Team) fft.Domain {
	mostProducts := 0 // of words
	for _, terms := range polynomials.Terms {
		products := make([][2][]uint64, 0, fft.MostTerms)
		for _, term := range terms {
			products = append(products, [2][]uint64{polynomials.Factors[term[0]], polynomials.Factors[term[1]]})
		}
		mostProducts = max(mostProducts, fft.FullTerms(team, products...))
	}
	return fft.Exact(math.MaxUint64, mostProducts, team)
}

// byTransforms is Compute by transforms of one length.
func byTransforms(mul bigint.Multiplier, sums []Sum) {
	polynomials := asPolynomials(sums)
	length := transformLength(sums)
	team := parallel.TeamOf(mul, mul.Threads)
	if length < tune.ParallelWords/4 {
		team = team.Alone()
	}

	team.Gather(func(team parallel.Team) {
		d := domainFor(polynomials, team)
		residues := make([]fft.Spectrum, len(sums))
		for i := range residues {
			residues[i] = d.Get(length)
		}
		d.ConvolveSums(residues, polynomials)

		for i, sum := range sums {
			sum.setResult(d, residues[i])
			scratch.Put(residues[i])
		}
	})
}

// setResult carries the coefficients that the result depends on. It destroys their residues.
func (s Sum) setResult(d fft.Domain, residues fft.Spectrum) {
	length := d.Len(residues)
	end := s.end()
	if s.Lo >= end {
		s.Result.SetInt64(0)
		return
	}

	first := max(0, s.Lo-guardWords)
	w := newWindow(words.Buffer(s.Result, end-first), first, length)
	if d.InStrips(length) {
		w.fromStrips(d, residues)
	} else {
		w.fromResidues(d, residues)
	}
	w.finish()
	words.Set(s.Result, w.words[s.Lo-first:])
}
