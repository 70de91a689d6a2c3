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
func transformLength(sums []Sum, factors []*big.Int) int {
	whole, wrapped := 0, 0
	for _, sum := range sums {
		whole = max(whole, sum.words()-1)
		wrapped = max(wrapped, sum.end(), sum.mostWords()-sum.Lo)
	}
	for _, factor := range factors {
		wrapped = max(wrapped, words.Len(factor))
	}
	return min(fft.Length(whole), fft.Size(wrapped))
}

// distinctFactors lists the factors, each once. It also returns the most products of
// words in a coefficient.
func distinctFactors(sums []Sum) (factors []*big.Int, mostProducts int) {
	for _, sum := range sums {
		products := 0
		for _, term := range sum.Terms {
			products += min(words.Len(term[0]), words.Len(term[1]))
			for _, factor := range term {
				if !slices.Contains(factors, factor) {
					factors = append(factors, factor)
				}
			}
		}
		mostProducts = max(mostProducts, products)
	}
	return factors, mostProducts
}

// byTransforms is Compute by transforms of one length.
func byTransforms(mul bigint.Multiplier, sums []Sum) {
	factors, mostProducts := distinctFactors(sums)
	length := transformLength(sums, factors)
	team := parallel.TeamOf(mul, mul.Threads)
	if length < tune.ParallelWords/4 {
		team = team.Alone()
	}

	team.Gather(func(team parallel.Team) {
		d := fft.Exact(math.MaxUint64, mostProducts, team)
		first := sums[0].Terms[0]
		single := len(sums) == 1 && len(sums[0].Terms) == 1
		if single && d.InStrips(length) {
			sums[0].setResult(length, func(w *window) { w.fromStrips(d, length, words.Of(first[0]), words.Of(first[1])) })
			return
		}

		residues := make([]fft.Spectrum, len(sums))
		for i := range residues {
			residues[i] = d.Get(length)
		}
		if single {
			d.Convolve(residues[0], words.Of(first[0]), words.Of(first[1]))
		} else {
			convolveAll(d, residues, sums, factors)
		}

		for i, sum := range sums {
			sum.setResult(length, func(w *window) { w.fromResidues(d, residues[i]) })
			scratch.Put(residues[i])
		}
	})
}

// convolveAll sets the residues of the coefficients of each sum. It takes one prime
// at a time, which spares memory and the cache.
func convolveAll(d fft.Domain, residues []fft.Spectrum, sums []Sum, factors []*big.Int) {
	values := make([][]uint64, len(factors))
	for i := range values {
		values[i] = scratch.Get(d.Len(residues[0]))
	}
	valuesOf := func(factor *big.Int) []uint64 { return values[slices.Index(factors, factor)] }

	for p := range d.Primes() {
		single, _ := d.Part(p, residues[0])
		for i, factor := range factors {
			single.Forward(values[i], words.Of(factor))
		}

		for i, sum := range sums {
			_, part := d.Part(p, residues[i])
			single.Mul(part, valuesOf(sum.Terms[0][0]), valuesOf(sum.Terms[0][1]))
			for _, term := range sum.Terms[1:] {
				single.AddMul(part, valuesOf(term[0]), valuesOf(term[1]))
			}
			single.Inverse(part)
		}
	}
	scratch.Put(values...)
}

// setResult has fill carry the coefficients that the result depends on, from a
// transform of the given length.
func (s Sum) setResult(length int, fill func(*window)) {
	end := s.end()
	if s.Lo >= end {
		s.Result.SetInt64(0)
		return
	}

	first := max(0, s.Lo-guardWords)
	w := newWindow(words.Buffer(s.Result, end-first), first, length)
	fill(w)
	w.finish()
	words.Set(s.Result, w.words[s.Lo-first:])
}
