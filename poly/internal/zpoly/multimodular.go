package zpoly

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/poly/internal/limbvec"
	"github.com/residue/residue/poly/internal/rns"
)

// multimodularBits bounds the terms of a product that goes through residues.
// The tables for longer ones are not kept, and Kronecker substitution is quicker.
const multimodularBits = 6300

// multimodularJob multiplies modulo enough NTT primes.
func multimodularJob(f, g part) job {
	j := job{f: f, g: g, method: multimodular}
	if j.bits() > min(rns.MaxBits, multimodularBits) {
		j.cost = nanoseconds(math.Inf(1))
		return j
	}
	primes, length := primesFor(float64(j.bits())), float64(j.length())
	// Reducing a column of limbs modulo a prime costs about as much as so many terms.
	const reduction = 10
	splitting := func(p part) float64 {
		return float64(len(p.terms)) * float64(limbvec.Count(p.bits+1)+reduction)
	}
	limbProducts := primes * (splitting(f) + splitting(g) + length*(primes+reduction))
	transforms := 3 * primes

	j.cost = times(limbProducts, costs.LimbProduct) +
		times(transforms, transformCost(float64(fft.Length(j.length())))) +
		times(2*length*primes, wordPass) + times(2*length, integerTerm) +
		times(primes*primes, primePair) + multimodularSetUp
	j.words = 2 * length * primes
	j.peak = 1.8*j.words + 5*primes*min(length/2, float64(fft.TwiddleLimit))
	return j
}

func multimodular(j job, sums []*big.Int, team parallel.Team) {
	basis := rns.For(j.bits())
	d := basis.Domain(team)
	values := d.Get(fft.Length(j.length()))
	defer scratch.Put(values)
	product := rns.View(d, values)

	split(basis, product, j.f, team)
	other := product.Slice(0, len(j.f.terms))
	if !j.isSquare() {
		other = limbvec.GetPlanes(team, len(j.g.terms), basis.Len())
		defer other.Put()
		split(basis, other, j.g, team)
	}
	rns.Convolve(d, product, len(j.f.terms), other)
	join(basis, sums, product.Slice(0, j.length()), j.bits(), team)
}

// split sets the first residues to those of the terms of p.
func split(basis *rns.Basis, residues limbvec.Planes, p part, team parallel.Team) {
	planes := limbvec.Count(p.bits)
	width := wordsFor(planes * limbvec.Bits)
	splitter := basis.SignedSplitter(planes)
	rns.InRanges(team, len(p.terms), basis.Len(), func(lo, hi int) {
		flat, negative := vec.Get(hi-lo, width), scratch.Get(hi-lo)
		flattenSigned(flat.Words(), width, negative, p.terms[lo:hi])
		splitter.Split(residues.Slice(lo, hi), flat, negative)
		flat.Put()
		scratch.Put(negative)
	})
}

// flattenSigned sets flat to some terms in ones' complement, and negative to 1
// for the negative ones and 0 for the rest.
func flattenSigned(flat []uint64, width int, negative []uint64, terms []*big.Int) {
	for i, c := range terms {
		negative[i] = uint64(c.Sign()) >> 63
	}
	for i, c := range terms {
		flip, magnitude := -negative[i], words.Of(c)
		for k, word := range magnitude {
			flat[k] = word ^ flip
		}
		for k := len(magnitude); k < width; k++ {
			flat[k] = flip
		}
		flat = flat[width:]
	}
}

// join adds to sums the integers, of at most so many bits, that have the given residues.
func join(basis *rns.Basis, sums []*big.Int, residues limbvec.Planes, bits int, team parallel.Team) {
	width := wordsFor(bits)
	rns.InRanges(team, residues.Len(), basis.Len(), func(lo, hi int) {
		magnitudes, negative := vec.New(hi-lo, width), scratch.Get(hi-lo)
		basis.Join(magnitudes, bits, negative, residues.Slice(lo, hi))
		addSigned(sums[lo:], magnitudes.Words(), negative, 0, team)
		scratch.Put(negative)
	})
}
