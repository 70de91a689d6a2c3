package zpoly

import (
	"math/big"
	"sort"

	"github.com/residue/residue/internal/parallel"
)

// schoolbookJob multiplies each pair of terms that are not zero.
func schoolbookJob(f, g part) job {
	j := job{f: f, g: g, method: schoolbook}
	pairs := float64(f.count) * float64(g.count)
	pairWords := f.meanWords() + g.meanWords()
	pair := integerCall + productCost(f.meanWords(), g.meanWords()) + times(pairWords, wordPass)
	sums := min(pairs, float64(j.length()))
	j.cost = times(pairs, pair) + times(sums, integerAllocation) + times(float64(j.length()), integerTerm)
	j.words = 2 * min(pairs*pairWords, sums*float64(wordsFor(j.bits())))
	j.peak = 0.6*j.words + 6*pairWords
	return j
}

func schoolbook(j job, total []*big.Int, team parallel.Team) {
	f, g := j.f, j.g
	if f.count > g.count {
		f, g = g, f
	}
	sums := make([]big.Int, j.length())
	fIndices, gIndices := f.indices(), g.indices()

	// Each thread takes a few ranges of the sums.
	ranges := 1
	if team.Size() > 1 {
		ranges = min(len(sums), 4*team.Size())
	}
	mul := multiplier(team.Split(ranges))
	team.Ranges(len(sums), (len(sums)+ranges-1)/ranges, func(lo, hi int) {
		var product big.Int
		for _, a := range fIndices {
			team.Poll()
			for _, b := range gIndices[sort.SearchInts(gIndices, lo-a):] {
				if a+b >= hi {
					break
				}
				sum := &sums[a+b]
				if sum.Sign() == 0 {
					mul.MulInto(sum, f.terms[a], g.terms[b])
				} else {
					sum.Add(sum, mul.MulInto(&product, f.terms[a], g.terms[b]))
				}
			}
		}
	})
	addTerms(total, sums, team)
}

// indices returns those of the terms that are not zero.
func (p part) indices() []int {
	indices := make([]int, 0, p.count)
	for i, c := range p.terms {
		if c.Sign() != 0 {
			indices = append(indices, i)
		}
	}
	return indices
}
