package bigint

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// An integer is a polynomial in 2^64. The coefficients of a product are below
// terms·2^128, where terms is the length of the shorter factor. Three primes
// hold that up to nearly 2^22 terms, and four beyond; but see fullTerms.

const (
	// A long factor is cut into blocks if the other is much shorter. A block's
	// transform is then at least blockRatio times as long as the short factor, so
	// that at least three quarters of it are left for the block.
	blockRatio = 4
	// normBits is how many top bits of each word go into a norm.
	normBits = 16
	// normSlack covers all rounding in the product of two norms.
	normSlack = 2
)

// threadWords returns the fewest words of a product that are worth a thread.
func threadWords() int { return tune.ParallelWords / 4 }

// domain returns the domain for sums of so many products of words, in
// transforms of length n.
func (m Multiplier) domain(terms, n int) fft.Domain {
	if n < threadWords() {
		return fft.Exact(math.MaxUint64, terms, m.alone())
	}
	return fft.Exact(math.MaxUint64, terms, m.team())
}

// fullTerms returns t such that no coefficient of x·y exceeds the sum of t
// products of the largest words, where y is the shorter. By Cauchy and Schwarz,
// none exceeds the product of the Euclidean norms. For random words that cuts t
// to a third, which is worth a pass over them if it may spare the fourth prime.
func (m Multiplier) fullTerms(x, y []uint64) int {
	if len(y) < tune.NormWords {
		return len(y)
	}
	xx := m.squaredNorm(x)
	yy := xx
	square := len(x) == len(y) && &x[0] == &y[0]
	if !square {
		yy = m.squaredNorm(y)
	}
	byNorms := math.Sqrt(xx*yy) + normSlack
	return int(min(float64(len(y)), byNorms))
}

// squaredNorm returns at least the sum of (x[i]/2^64)², for up to 2^31 words.
func (m Multiplier) squaredNorm(x []uint64) float64 {
	team := m.alone()
	var sum uint64
	for lo := 0; lo < len(x); lo += pollWords {
		team.Poll()
		hi := min(len(x), lo+pollWords)
		for _, word := range x[lo:hi] {
			top := word>>(wordBits-normBits) + 1 // rounded up
			sum += top * top
		}
	}
	return float64(sum) / (1 << (2 * normBits))
}

// mulTransform sets z = x·y.
func (m Multiplier) mulTransform(z *big.Int, x, y []uint64) {
	if len(x) < len(y) {
		x, y = y, x
	}
	blockLength := fft.Size(blockRatio * len(y))
	if len(x) > 2*blockLength {
		// z may be x, which is still being read when the product is written.
		product := words.Buffer(new(big.Int), len(x)+len(y))
		m.mulBlocks(product, x, y, blockLength)
		words.Set(z, product)
		return
	}
	product := words.Buffer(z, len(x)+len(y))
	m.mulWhole(product, x, y)
	words.Set(z, product)
}

// mulWhole sets product = x·y by one convolution, where y is the shorter. The
// product may overlap the factors.
func (m Multiplier) mulWhole(product, x, y []uint64) {
	n := fft.Length(len(product) - 1)
	d := m.domain(m.fullTerms(x, y), n)
	d.Team.Gather(func(team parallel.Team) {
		d.Team = team
		if d.InStrips(n) {
			carryRuns(d, product, n, func(use fft.DigitsFunc) { d.ConvolveDigits(n, x, y, use) })
			return
		}
		residues := d.Get(n)
		d.Convolve(residues, x, y)
		carry(d, product, residues)
		scratch.Put(residues)
	})
}

// mulBlocks sets product = x·y for a short y, by transforms of length n that
// share y's. The even blocks of x give disjoint products, and so do the odd ones.
func (m Multiplier) mulBlocks(product, x, y []uint64, n int) {
	d := m.domain(len(y), len(x))
	yValues := d.Get(n)
	d.Forward(yValues, y)

	// Each block has one thread.
	team := d.Team
	d.Team = team.Alone()

	even := product
	odd := scratch.Zeros(len(product))
	scratch.Clear(even)
	blockWords := n - len(y)
	team.Ranges(len(x), blockWords, func(lo, hi int) {
		sum := even
		if (lo/blockWords)%2 == 1 {
			sum = odd
		}
		block := d.Get(n)
		d.Forward(block, x[lo:hi])
		d.Mul(block, block, yValues)
		d.Inverse(block)
		carry(d, sum[lo:hi+len(y)], block)
		scratch.Put(block)
	})
	addLong(team, product, odd)
	scratch.Put(yValues, odd)
}
