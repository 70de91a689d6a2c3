package intmul

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// Short own factors would spend more on the calls of their transforms than on butterflies. So many
// sums go side by side, one in each lane. The shared factors are cut into blocks, as in cut.go. At each
// point of the transform, the values of the blocks of the sums are then a matrix times the values of
// the own factors, and that takes one reduction for each block.

const (
	// MostCombined bounds the shared factors of a Combination.
	MostCombined = kernel.MostMatrixTerms
	// CombinedSums is how many sums it finds in the time of one.
	CombinedSums = kernel.Lanes

	// combinedPrimes hold any sum whose own factors have under 2^16 words.
	combinedPrimes = 3
)

// A Combination is some shared factors, prepared for many sums of their products with short own
// factors. It takes about 6·terms times the memory of one of them. It is safe for concurrent use.
type Combination struct {
	Cut
	terms, ownWords, blockWords int
	matrices                    [combinedPrimes]*kernel.Matrices
}

// HasCombinations reports whether m can make a Combination.
func (m Multiplier) HasCombinations() bool { return m.hasTransforms(0) }

// NewCombination prepares up to MostCombined factors, for own factors of at most so many words.
func (m Multiplier) NewCombination(shared [][]uint64, ownWords int) *Combination {
	shape := Shape{SharedWords: 1, OwnWords: (ownWords + kernel.TransposeSide - 1) &^ (kernel.TransposeSide - 1)}
	for _, factor := range shared {
		shape.SharedWords = max(shape.SharedWords, len(factor))
	}
	c := &Combination{terms: len(shared), ownWords: shape.OwnWords}
	c.Length = fft.Size(2 * c.ownWords)
	c.blockWords = c.Length - c.ownWords
	c.Blocks = (shape.SharedWords-1)/c.blockWords + 1

	d := interleaved()
	m.Team.For(combinedPrimes, func(p int) {
		t := d.Transformer(p)
		c.matrices[p] = t.NewMatrices(c.Length, c.terms, c.Blocks)
		lines := scratch.Get(c.terms * c.stride())
		for first := 0; first < c.Blocks; first += CombinedSums {
			c.matrices[p].Set(first, func(k int) []uint64 {
				// Here the lanes are blocks.
				factor, values := shared[k], c.line(lines, k)
				rows := values[:c.blockWords*CombinedSums]
				interleave(t, rows, func(lane int) []uint64 { return factor[min(len(factor), (first+lane)*c.blockWords):] })
				transformWords(t, values, rows)
				return values
			})
		}
		scratch.Put(lines)
	})
	return c
}

// stride returns the words from one line of values to the next. Its spare row keeps them apart in the cache.
func (c *Combination) stride() int { return (c.Length + 1) * CombinedSums }

func (c *Combination) line(lines []uint64, i int) []uint64 {
	return lines[i*c.stride():][:c.Length*CombinedSums]
}

// interleaved returns the domain of a Combination.
func interleaved() fft.Domain {
	d := fft.Auxiliary(combinedPrimes, parallel.Team{})
	d.Lanes = CombinedSums
	return d
}

// interleave fills each lane of some rows with the first words of a number.
func interleave(t fft.Transformer, rows []uint64, number func(lane int) []uint64) {
	words := len(rows) / CombinedSums
	lines := scratch.Get(len(rows))
	for lane := range CombinedSums {
		line := lines[lane*words:][:words]
		clear(line[copy(line, number(lane)):])
	}
	t.Transpose(rows, lines, CombinedSums, words)
	scratch.Put(lines)
}

// transformWords sets the values of some rows of any words.
func transformWords(t fft.Transformer, values, rows []uint64) {
	t.ReduceSlice(values[:len(rows)], rows)
	t.Forward(values, values[:len(rows)])
}

// Apply fills up to CombinedSums results. Result j has the first words of the sum over k of
// shared factor k times own(k, j).
func (c *Combination) Apply(results [][]uint64, own func(k, j int) []uint64) {
	d := interleaved()
	ownRows := c.ownWords * CombinedSums
	factors := scratch.Get(c.terms * ownRows)
	for k := range c.terms {
		interleave(d.Transformer(0), factors[k*ownRows:][:ownRows], func(j int) []uint64 {
			if j >= len(results) {
				return nil
			}
			return own(k, j)
		})
	}

	residues := d.Get((c.Blocks*c.blockWords + c.ownWords) * CombinedSums)
	for p := range combinedPrimes {
		_, part := d.Part(p, residues)
		c.convolve(d.Transformer(p), c.matrices[p], part, factors)
	}
	carryLanes(d, results, residues)
	scratch.Put(factors, residues)
}

// convolve sets the residues of the sums modulo one prime, given the rows of all the own factors.
func (c *Combination) convolve(t fft.Transformer, matrices *kernel.Matrices, residues, factors []uint64) {
	lines := scratch.Get(matrices.Lines() * c.stride())
	line := func(i int) []uint64 { return c.line(lines, i) }

	overlap := c.ownWords * CombinedSums
	for k := range c.terms {
		transformWords(t, line(k), factors[k*overlap:][:overlap])
	}
	matrices.Apply(lines, c.stride())

	// The end of each block overlaps the start of the next.
	step := c.blockWords * CombinedSums
	for b := range c.Blocks {
		block, place := line(b), residues[b*step:]
		t.Inverse(block)
		if b == 0 {
			copy(place, block[:overlap])
		} else {
			t.AddSlice(place[:overlap], block[:overlap], line(b - 1)[step:])
		}
		copy(place[overlap:step], block[overlap:step])
	}
	copy(residues[c.Blocks*step:], line(c.Blocks - 1)[step:])
	scratch.Put(lines)
}

// carryLanes sets the words of each result, from the residues of its coefficients, which it destroys.
func carryLanes(d fft.Domain, results [][]uint64, residues fft.Spectrum) {
	const runRows = 128
	var overflows [CombinedSums]limb.Overflow
	room := d.Get(runRows * CombinedSums)
	coefficients := d.Len(residues) / CombinedSums
	for first := 0; first < coefficients; first += runRows {
		count := min(runRows, coefficients-first)
		digits := d.Digits(residues, first*CombinedSums, (first+count)*CombinedSums)
		for p, rows := range digits[:combinedPrimes] {
			digits[p] = room[p*len(rows):][:len(rows)]
			d.Transformer(p).Transpose(digits[p], rows, count, CombinedSums)
		}

		for j, result := range results {
			dst := result[min(len(result), first):min(len(result), first+count)]
			var own [combinedPrimes][]uint64
			for p := range own {
				own[p] = digits[p][j*count:][:len(dst)]
			}
			overflows[j] = limb.Carry(isa.Best, dst, own[:], fft.AuxiliaryPrimes[:], overflows[j])
		}
	}
	for j, result := range results {
		rest := result[min(len(result), coefficients):]
		clear(rest[copy(rest, overflows[j][:]):])
	}
	scratch.Put(room)
}
