package product

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

// runWords is the number of coefficients that are carried together.
const runWords = fft.StripWidth

// A window is the low words of the sum of c[i]·2^(64(i-first)), over the coefficients c[i]
// from the first on. They come in runs, in any order and on any thread.
type window struct {
	words      []uint64
	first, end int             // of the coefficients that are wanted
	overflows  []limb.Overflow // of each run, counted from that of the first
}

// newWindow returns the window that fills some words, from a transform of the given length.
func newWindow(words []uint64, first, length int) *window {
	end := min(length, first+len(words))
	runs := (end-1)/runWords - first/runWords + 1
	scratch.Clear(words[end-first:])
	return &window{words: words, first: first, end: end, overflows: make([]limb.Overflow, runs)}
}

// wanted returns the part of a run that lies in the window. It may be empty.
func (w *window) wanted(run int) (lo, hi int) {
	return max(w.first, run*runWords), min(w.end, (run+1)*runWords)
}

// take carries the wanted part of a run, given its digits.
func (w *window) take(run int, digits [][]uint64) {
	lo, hi := w.wanted(run)
	dst := w.words[lo-w.first : hi-w.first]
	w.overflows[run-w.first/runWords] = limb.Carry(isa.Best, dst, digits, fft.AuxiliaryPrimes[:], limb.Overflow{})
}

// fromResidues takes all the runs, and destroys their residues.
func (w *window) fromResidues(d fft.Domain, residues fft.Spectrum) {
	const taskRuns = 32
	firstRun := w.first / runWords
	d.Team.Ranges(len(w.overflows), taskRuns, func(from, to int) {
		for run := firstRun + from; run < firstRun+to; run++ {
			lo, hi := w.wanted(run)
			digits := d.Digits(residues, lo, hi)
			w.take(run, digits[:d.Primes()])
		}
	})
}

// fromStrips takes all the runs of a product that is done in strips.
func (w *window) fromStrips(d fft.Domain, residues fft.Spectrum) {
	d.StripDigits(residues, func(start int, digits fft.Digits) {
		lo, hi := w.wanted(start / runWords)
		if lo >= hi {
			return
		}
		for i := range d.Primes() {
			digits[i] = digits[i][lo-start : hi-start]
		}
		w.take(start/runWords, digits[:d.Primes()])
	})
}

// finish adds what each run carries past its end, and drops what passes the end of the window.
func (w *window) finish() {
	for i, over := range w.overflows {
		_, hi := w.wanted(w.first/runWords + i)
		rest := w.words[hi-w.first:]
		for k := 0; k < len(rest) && over != (limb.Overflow{}); k++ {
			var carried uint64
			rest[k], carried = bits.Add64(rest[k], over[0], 0)
			over[0], over[1] = bits.Add64(over[1], carried, 0)
		}
	}
}
