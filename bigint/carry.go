package bigint

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

// carryWords is how many coefficients are carried at a time, so that their digits
// stay in cache.
const carryWords = 1 << 9

// addTo adds x to dst, which has room for the sum. Words of x past it are zero.
func addTo(dst, x []uint64) {
	x = x[:min(len(x), len(dst))]
	var overflow uint64
	for i, word := range x {
		dst[i], overflow = bits.Add64(dst[i], word, overflow)
	}
	for i := len(x); i < len(dst) && overflow != 0; i++ {
		dst[i], overflow = bits.Add64(dst[i], 0, overflow)
	}
}

// addLong is addTo for an x as long as dst. It polls as it goes.
func addLong(team parallel.Team, dst, x []uint64) {
	for lo := 0; lo < len(x); lo += pollWords {
		team.Poll()
		hi := min(len(x), lo+pollWords)
		addTo(dst[lo:], x[lo:hi])
	}
}

// carry sets dst to the value at 2^64 of the polynomial with the given
// residues, which it destroys. The value fits.
func carry(d fft.Domain, dst []uint64, residues fft.Spectrum) {
	n := min(len(dst), d.Len(residues))
	scratch.Clear(dst[n:])
	if d.Team.Size() == 1 {
		over := carryRange(d, dst, residues, 0, n)
		addTo(dst[n:], over[:])
		return
	}

	// The threads carry within ranges. What each range leaves over is added afterwards.
	length := threadWords()
	overflows := make([]kernel.Overflow, (n+length-1)/length)
	d.Team.Ranges(n, length, func(lo, hi int) {
		overflows[lo/length] = carryRange(d, dst, residues, lo, hi)
	})
	addOverflows(dst, n, length, overflows)
}

// carryRuns is carry for the n coefficients of a product in strips, which multiply makes.
// Each run is carried by itself, and what they leave over is added afterwards.
func carryRuns(d fft.Domain, dst []uint64, n int, multiply func(fft.DigitsFunc)) {
	const run = fft.StripWidth
	n = min(len(dst), n)
	overflows := make([]kernel.Overflow, (n+run-1)/run)
	multiply(func(first int, digits fft.Digits) {
		if first >= n {
			return
		}
		words := dst[first:min(n, first+run)]
		for i := range d.Primes() {
			digits[i] = digits[i][:len(words)]
		}
		overflows[first/run] = carryDigits(words, digits[:d.Primes()], kernel.Overflow{})
	})
	scratch.Clear(dst[n:]) // only now, since dst may overlap the factors
	addOverflows(dst, n, run, overflows)
}

// addOverflows adds to dst what each range of its first n words carries past its end.
// All the ranges but the last have the given length.
func addOverflows(dst []uint64, n, length int, overflows []kernel.Overflow) {
	for i, over := range overflows {
		end := min(n, (i+1)*length)
		addTo(dst[end:], over[:])
	}
}

// carryRange sets dst[lo:hi] from coefficients [lo, hi) alone, and returns what
// they carry past it.
func carryRange(d fft.Domain, dst []uint64, residues fft.Spectrum, lo, hi int) kernel.Overflow {
	var over kernel.Overflow
	for start := lo; start < hi; start += carryWords {
		d.Team.Poll()
		end := min(hi, start+carryWords)
		digits := d.Digits(residues, start, end)
		over = carryDigits(dst[start:end], digits[:d.Primes()], over)
	}
	return over
}

// carryDigits is kernel.Carry on digits in the radix of the auxiliary primes.
func carryDigits(dst []uint64, digits [][]uint64, over kernel.Overflow) kernel.Overflow {
	return kernel.Carry(kernel.Best, dst, digits, fft.AuxiliaryPrimes[:], over)
}
