package fft

import (
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

// ThreadWords returns the fewest words of an integer product that are worth a thread.
func ThreadWords() int { return tune.ParallelWords / 4 }

// carryWords is how many coefficients are carried at a time, so that their digits
// stay in cache.
const carryWords = 1 << 9

// Carry sets dst to the value at 2^64 of the polynomial with the given
// residues, which it destroys. The value fits.
func (d Domain) Carry(dst []uint64, residues Spectrum) {
	n := min(len(dst), d.Len(residues))
	scratch.Clear(dst[n:])
	if d.Team.Size() == 1 {
		over := d.carryRange(dst, residues, 0, n)
		words.AddTo(dst[n:], over[:])
		return
	}

	// The threads carry within ranges. What each range leaves over is added afterwards.
	length := ThreadWords()
	overflows := make([]limb.Overflow, (n+length-1)/length)
	d.Team.Ranges(n, length, func(lo, hi int) {
		overflows[lo/length] = d.carryRange(dst, residues, lo, hi)
	})
	addOverflows(dst, n, length, overflows)
}

// CarryRuns is Carry for the n coefficients of a product in strips, which multiply makes.
// Each run is carried by itself, and what they leave over is added afterwards.
func (d Domain) CarryRuns(dst []uint64, n int, multiply func(DigitsFunc)) {
	const run = StripWidth
	n = min(len(dst), n)
	overflows := make([]limb.Overflow, (n+run-1)/run)
	multiply(func(first int, digits Digits) {
		if first >= n {
			return
		}
		part := dst[first:min(n, first+run)]
		for i := range d.Primes() {
			digits[i] = digits[i][:len(part)]
		}
		overflows[first/run] = carryDigits(part, digits[:d.Primes()], limb.Overflow{})
	})
	scratch.Clear(dst[n:]) // only now, since dst may overlap the factors
	addOverflows(dst, n, run, overflows)
}

// addOverflows adds to dst what each range of its first n words carries past its end.
// All the ranges but the last have the given length.
func addOverflows(dst []uint64, n, length int, overflows []limb.Overflow) {
	for i, over := range overflows {
		end := min(n, (i+1)*length)
		words.AddTo(dst[end:], over[:])
	}
}

// carryRange sets dst[lo:hi] from coefficients [lo, hi) alone, and returns what
// they carry past it.
func (d Domain) carryRange(dst []uint64, residues Spectrum, lo, hi int) limb.Overflow {
	var over limb.Overflow
	for start := lo; start < hi; start += carryWords {
		d.Team.Poll()
		end := min(hi, start+carryWords)
		digits := d.Digits(residues, start, end)
		over = carryDigits(dst[start:end], digits[:d.Primes()], over)
	}
	return over
}

// carryDigits is limb.Carry on digits in the radix of the auxiliary primes.
func carryDigits(dst []uint64, digits [][]uint64, over limb.Overflow) limb.Overflow {
	return limb.Carry(isa.Best, dst, digits, AuxiliaryPrimes[:], over)
}
