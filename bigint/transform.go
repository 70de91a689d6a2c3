package bigint

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// An integer is a polynomial in 2^64. The coefficients of a product are below
// terms·2^128, where terms is the length of the shorter factor. Three primes
// hold that up to nearly 2^22 terms, and four beyond; but see fft.FullTerms.

// A long factor is cut into blocks if the other is much shorter. A block's
// transform is then at least blockRatio times as long as the short factor, so
// that at least three quarters of it are left for the block.
const blockRatio = 4

// domain returns the domain for sums of so many products of words, in
// transforms of length n.
func (m Multiplier) domain(terms, n int) fft.Domain {
	if n < fft.ThreadWords() {
		return fft.Exact(math.MaxUint64, terms, m.alone())
	}
	return fft.Exact(math.MaxUint64, terms, m.team())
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
	d := m.domain(fft.FullTerms(m.alone(), [2][]uint64{x, y}), n)
	d.Team.Gather(func(team parallel.Team) {
		d.Team = team
		if d.InStrips(n) {
			d.CarryRuns(product, n, func(use fft.DigitsFunc) { d.ConvolveDigits(n, x, y, use) })
			return
		}
		residues := d.Get(n)
		d.Convolve(residues, x, y)
		d.Carry(product, residues)
		scratch.Put(residues)
	})
}

// mulBlocks sets product = x·y for a short y, by transforms of length n that
// share y's. The even blocks of x give disjoint products, and so do the odd ones.
func (m Multiplier) mulBlocks(product, x, y []uint64, n int) {
	d := m.domain(len(y), len(x)).ForProducts(n)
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
		d.Carry(sum[lo:hi+len(y)], block)
		scratch.Put(block)
	})
	addLong(team, product, odd)
	scratch.Put(yValues, odd)
}

// addLong is words.AddTo for an x as long as dst. It polls as it goes.
func addLong(team parallel.Team, dst, x []uint64) {
	for lo := 0; lo < len(x); lo += pollWords {
		team.Poll()
		hi := min(len(x), lo+pollWords)
		words.AddTo(dst[lo:], x[lo:hi])
	}
}
