package fft

import (
	"github.com/residue/residue/internal/scratch"
)

// ThreadWords returns the fewest words of an integer product that are worth a thread.
func ThreadWords() int { return ParallelWords / 4 }

// RunWords is the most coefficients in a run, whose digits stay in cache.
const RunWords = StripWidth

// A DigitsFunc takes the digits of a run of coefficients, from the first on. They end at
// a multiple of RunWords, or with the last that is wanted.
type DigitsFunc func(first int, digits Digits)

// InStrips reports whether a convolution of length n on auxiliary primes should be done in strips.
func (d Domain) InStrips(n int) bool { return n >= leastStripped && d.Transformer(0).InStrips(n) }

// termSize returns that of the inputs of d.
func (d Domain) termSize() TermSize {
	if d.reduces {
		return AnyWords
	}
	return Reduced
}

// ConvolveInStrips is Convolve on a length n that is InStrips, and then Runs.
func (d Domain) ConvolveInStrips(n int, x, y []uint64, lo, hi int, use DigitsFunc) {
	s := d.Get(n)
	other := roomForSecond(d.Team, n, x, y)
	for i := range d.primes {
		d.Transformer(i).multiply(s.part(i, n), other, x, y, d.termSize(), true)
	}
	scratch.Put(other)
	d.stripRuns(s, lo, hi, use)
	scratch.Put(s)
}

// Runs hands on the digits of the coefficients [lo, hi) of a sum, in any order and on any
// thread. It destroys their residues. If the sum comes from convolutions in strips, this is step 3.
func (d Domain) Runs(s Spectrum, inStrips bool, lo, hi int, use DigitsFunc) {
	if inStrips {
		d.stripRuns(s, lo, hi, use)
		return
	}
	const taskRuns = 32
	firstRun := lo / RunWords
	runs := (hi+RunWords-1)/RunWords - firstRun
	d.Team.Ranges(runs, taskRuns, func(from, to int) {
		for run := firstRun + from; run < firstRun+to; run++ {
			start := max(lo, run*RunWords)
			use(start, d.Digits(s, start, min(hi, (run+1)*RunWords)))
		}
	})
}

// stripRuns is step 3 on the matrices of all the primes together.
func (d Domain) stripRuns(s Spectrum, lo, hi int, use DigitsFunc) {
	n := d.Len(s)
	shape := asMatrix(s.part(0, n))
	words := shape.stripWords()
	d.Transformer(0).eachStrip(shape, len(d.primes), func(column int, room []uint64) {
		strips := Spectrum(room[:len(d.primes)*words])
		for i := range d.primes {
			d.Transformer(i).inverseStrip(strips.part(i, words), asMatrix(s.part(i, n)), column)
		}
		for i := range shape.lines {
			first := i*shape.width + column
			start, end := max(lo, first), min(hi, first+StripWidth)
			if start < end {
				offset := i*StripWidth - first
				use(start, d.Digits(strips, offset+start, offset+end))
			}
		}
	})
}
