package product

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
)

const (
	taskWords  = 1 << 13 // are carried by one thread
	cacheWords = 1 << 9  // have their digits found together
)

// carry sets dst to the low words of the sum of c[first+i]·2^(64i), where the coefficients
// c have the given residues. It destroys those.
func carry(d fft.Domain, dst []uint64, residues fft.Spectrum, first int) {
	count := min(len(dst), d.Len(residues)-first)
	clear(dst[count:])

	overflows := make([]kernel.Overflow, (count+taskWords-1)/taskWords)
	d.Team.Ranges(count, taskWords, func(lo, hi int) {
		over := &overflows[lo/taskWords]
		for ; lo < hi; lo += cacheWords {
			piece := dst[lo:min(hi, lo+cacheWords)]
			digits := d.Digits(residues, first+lo, first+lo+len(piece))
			*over = kernel.Carry(kernel.Best, piece, digits[:d.Primes()], fft.AuxiliaryPrimes[:], *over)
		}
	})

	for task, over := range overflows {
		addOverflow(dst[min(count, (task+1)*taskWords):], over)
	}
}

// addOverflow adds to dst, and drops what passes its end.
func addOverflow(dst []uint64, over kernel.Overflow) {
	for i := 0; i < len(dst) && over != (kernel.Overflow{}); i++ {
		var carried uint64
		dst[i], carried = bits.Add64(dst[i], over[0], 0)
		over[0], over[1] = bits.Add64(over[1], carried, 0)
	}
}
