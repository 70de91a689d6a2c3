package intmul

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// CarryWords bounds the words of a coefficient, which is below 2^160.
//
// So those below Lo - CarryWords add up to less than 2^(161 + 64(Lo-4)) < 2^(64·Lo), and
// to leave them out takes at most 1 from the result.
const CarryWords = 3

// carry returns the result of a sum, given the residues of its coefficients, which it destroys.
// Each run of them is carried by itself, and what they leave over is added afterwards.
func (l *layout) carry(d fft.Domain, room []uint64, sum *Sum, residues fft.Spectrum) []uint64 {
	coefficients := (l.Blocks-1)*l.blockWords + l.Length
	end := min(sum.end(), coefficients+CarryWords)
	if sum.Lo >= end || sum.words() == 0 {
		return room[:0]
	}
	lo, hi := max(0, sum.Lo-CarryWords), min(end, coefficients)
	window := words.Room(d.Team, room, end-lo)
	scratch.Clear(window[hi-lo:])

	const overflowWords = len(limb.Overflow{})
	firstRun, lastRun := lo/fft.RunWords, (hi-1)/fft.RunWords
	overflows := scratch.Get(overflowWords * (lastRun - firstRun + 1))
	primes := l.primes
	d.Runs(residues, l.newConvolution(d.Transformer(0)).InStrips, lo, hi, func(first int, digits fft.Digits) {
		dst := window[first-lo:][:len(digits[0])]
		over := limb.Carry(isa.Best, dst, digits[:primes], fft.AuxiliaryPrimes[:], limb.Overflow{})
		copy(overflows[overflowWords*(first/fft.RunWords-firstRun):], over[:])
	})

	for run := firstRun; run <= lastRun; run++ {
		next := min(hi, (run+1)*fft.RunWords)
		words.AddTo(window[next-lo:], overflows[overflowWords*(run-firstRun):][:overflowWords])
	}
	scratch.Put(overflows)
	return window[sum.Lo-lo:]
}
