package fft

import (
	"math"

	"github.com/residue/residue/internal/parallel"
)

// NormWords is the shortest factor whose norm is measured, to spare a prime.
var NormWords = 1<<22 - 1<<12

const (
	// normBits is how many top bits of each word go into a norm.
	normBits = 16
	// normSlack covers all rounding in the product of two norms.
	normSlack = 2
)

// FullTerms returns t such that no coefficient of a sum of products exceeds the sum of t
// products of the largest words. By Cauchy and Schwarz, none of x·y exceeds the product of
// the Euclidean norms. For random words that cuts t to a third, which is worth a pass
// over them if it may spare the fourth prime. The team is only polled.
func FullTerms(team parallel.Team, products ...[2][]uint64) int {
	byLengths := 0
	for _, p := range products {
		byLengths += min(len(p[0]), len(p[1]))
	}
	if byLengths < NormWords {
		return byLengths
	}

	byNorms := 0.0
	for _, p := range products {
		xx := squaredNorm(team, p[0])
		yy := xx
		if !isSquare(p[0], p[1]) {
			yy = squaredNorm(team, p[1])
		}
		byNorms += math.Sqrt(xx*yy) + normSlack
	}
	return int(min(float64(byLengths), byNorms))
}

// squaredNorm returns at least the sum of (x[i]/2^64)², for up to 2^31 words.
func squaredNorm(team parallel.Team, x []uint64) float64 {
	const pollWords = 1 << 12
	var sum uint64
	for lo := 0; lo < len(x); lo += pollWords {
		team.Poll()
		hi := min(len(x), lo+pollWords)
		for _, word := range x[lo:hi] {
			top := word>>(64-normBits) + 1 // rounded up
			sum += top * top
		}
	}
	return float64(sum) / (1 << (2 * normBits))
}
