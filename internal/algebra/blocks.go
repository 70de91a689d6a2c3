package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// SeriesBlocks is the most blocks into which series division cuts a divisor.
const SeriesBlocks = 12

// A blockProduct multiplies a known series g by a series f that is found block by block.
// Cut both into blocks of m terms. Block i of f·g is
//
//	(f_i·g_0 mod x^m) + sum_{j<i} middle(f_j·(g_{i-j-1} + x^m·g_{i-j})),
//
// where middle takes terms m to 2m-1. Each block is transformed once and the sum is taken
// on values, so the sum costs three transforms of length 2m, or two past the end of g.
type blockProduct struct {
	space
	m      int
	pairs  []fft.Spectrum // pairs[k] holds g_k + x^m·g_{k+1}
	recent []fft.Spectrum // the latest blocks of f, from the newest back; older ones reach no further
	sum    fft.Spectrum
}

// newBlockProduct borrows the product by g, which is not empty, to n > 2 terms.
func (r Ring) newBlockProduct(g vec.Vector, n int) *blockProduct {
	m := seriesBlock(n, g.Len())
	b := &blockProduct{space: r.packedSpace(2*m, max(m, g.Len())), m: m}
	b.sum = b.Get(2 * m)
	reach := (min(g.Len(), n-m) + m - 1) / m
	b.pairs = make([]fft.Spectrum, reach)
	b.recent = make([]fft.Spectrum, reach)
	for k := range reach {
		b.pairs[k] = b.prepare(g.From(k * m).Low(2 * m))
		b.recent[k] = b.Get(2 * m)
	}
	return b
}

// seriesBlock returns the terms in a block, for a product of n terms.
func seriesBlock(n, knownTerms int) int {
	const efficient = 128 // shorter transforms are ruled by their fixed costs
	forKnown := (knownTerms-1)/SeriesBlocks + 1
	forProduct := min((n+3)/4, efficient)
	return fft.Size(max(forKnown, forProduct))
}

func (b *blockProduct) release() {
	scratch.Put(b.sum)
	for k := range b.pairs {
		scratch.Put(b.pairs[k], b.recent[k])
	}
}

// fromEarlierBlocks sets dst to the first terms of the sum for block i. It must be called
// for i = 1, 2, ... in turn.
func (b *blockProduct) fromEarlierBlocks(dst, f vec.Vector, i int) {
	b.Team.Poll()
	reach := len(b.recent)
	newest := b.recent[reach-1] // takes the place of the oldest
	copy(b.recent[1:], b.recent)
	b.recent[0] = newest
	b.transform(newest, f.Slice((i-1)*b.m, i*b.m))

	known := min(i, reach)
	b.Dot(b.sum, b.recent[:known], b.pairs[:known])
	b.coefficients(dst, b.sum, b.m)
}

// prepare borrows the values of a factor.
func (b *blockProduct) prepare(factor vec.Vector) fft.Spectrum { return b.spectrum(factor, 2*b.m) }

// mulLow sets dst to the first terms of the product of a block and a prepared block.
func (b *blockProduct) mulLow(dst, block vec.Vector, factor fft.Spectrum) {
	b.transform(b.sum, block)
	b.Mul(b.sum, b.sum, factor)
	b.coefficients(dst, b.sum, 0)
}
