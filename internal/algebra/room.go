package algebra

import (
	"fmt"
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/machine"
	"github.com/residue/residue/internal/vec"
)

// A call whose size comes from a number first predicts how far it will grow the heap, under Go's
// default collector. Buffers that it drops or gives back count too, for the most part, since the
// heap doubles between collections. To put each prediction beside the truth, run
//
//	go test ./poly -run LargestAccepted -room 400 -v

// A footprint is a number of words of memory. It may be more than an int holds.
type footprint float64

// checkRoom fails unless the machine has room for the peak of work on n coefficients, which it
// asks for only if they are many. Work within another call is in the budget of that.
func (r Ring) checkRoom(n int, peak func() footprint) error {
	if !r.Z.isLarge(n) || r.Team.InCall() {
		return nil
	}
	if err := machine.CheckRoom(8 * float64(peak())); err != nil {
		return fmt.Errorf("poly: %w: %v", ErrSize, err)
	}
	return nil
}

// CheckRoomToBorrow is checkRoom for a borrowed copy of n coefficients.
func (r Ring) CheckRoomToBorrow(n int) error {
	return r.checkRoom(n, func() footprint { return borrowed(r.terms(n)) })
}

// quickFactors returns n, or less if a search for the factors of q below n would hold up a refusal.
func (r Ring) quickFactors(n int) int {
	const quickWork = 1 << 24
	if r.Z.Width > 1 {
		return min(n, quickWork/r.Z.Width)
	}
	return n
}

// terms is the memory of n coefficients.
func (r Ring) terms(n int) footprint { return footprint(n) * footprint(r.Z.Width) }

// result is that of n coefficients which are returned to the user.
func (r Ring) result(n int) footprint { return r.terms(n) + footprint(n)*footprint(r.Z.ResultWords) }

// borrowed is the most that scratch takes to lend some words.
func borrowed(words footprint) footprint { return 1.25 * words }

// longest bounds the lengths that are rounded up, so that they cannot overflow. It is far past
// any that fits.
const longest = 1 << (bits.UintSize - 5)

// primes returns how many transforms of a length make one of a polynomial.
func (r Ring) primes(length int) footprint {
	switch {
	case r.Z.isDirect(length):
		return 1
	case r.Z.Width > 1:
		return footprint(2*r.Z.Bits+32)/49 + 1
	}
	return footprint(r.Z.TransformCost(length / 2))
}

// spectrum is the memory of the values that packedSpace gives.
func (r Ring) spectrum(length int) footprint {
	if r.Z.packs(length) {
		return footprint(length) / 2
	}
	return footprint(length) * r.primes(length)
}

// tablesPeak is the memory of the twiddles for products of n terms, and of the matrices of a long modulus.
func (r Ring) tablesPeak(n int) footprint {
	twiddles := 5 * footprint(min(n, fft.TwiddleLimit)) * r.primes(2*min(n, fft.TwiddleLimit)+2)
	return twiddles + 24*r.terms(r.Z.Width)
}

// productWork is the memory that a product borrows.
func (r Ring) productWork(fTerms, gTerms int) footprint {
	if r.prefersSchoolbook(fTerms, gTerms) {
		return 0
	}
	fTerms, gTerms = min(fTerms, longest), min(gTerms, longest)
	length, spectra := fft.Length(fTerms+gTerms), footprint(1)
	if block := blockLength(min(fTerms, gTerms)); block < length {
		length, spectra = block, footprint(1+r.Team.Size())
	}
	second := footprint(length) // the values of the other factor, modulo one prime
	if r.Z.Width > 1 {          // each thread takes a prime, and the residues of that factor are kept
		second = second*min(r.primes(length), footprint(r.Team.Size())) + r.spectrum(length)/2
	}
	return borrowed(spectra*r.spectrum(length) + second)
}

// blocksWork is the same for n terms of a quotient or an exponential, given so many known terms.
func (r Ring) blocksWork(n, known int) footprint {
	if n <= SeriesTerms[r.Z.Kind] || known <= seriesDivisorTerms[r.Z.Kind] {
		return 0
	}
	m := seriesBlock(n, known)
	spectra := footprint(2*((known+m-1)/m) + 4)
	const withFirstBlock = 1.1
	return withFirstBlock * borrowed(spectra*r.spectrum(2*m)+r.terms(m))
}

// runningWork is the same for n running products, or n reciprocals.
func (r Ring) runningWork(n int) footprint { return borrowed(2 * r.terms(min(n, moveTerms))) }

// composeWork is the same for n terms of a composition, whose outer series has so many.
func (r Ring) composeWork(n, outer int) footprint {
	products := 2.5 * r.productWork(n, n) // they have many lengths
	if suitsTable(n, outer) {
		rows := footprint(tableRows(n, outer)+2) * r.terms(n)
		if r.Z.Width > 1 { // the strips, and their matrices
			return products + 4*borrowed(rows)
		}
		return products + borrowed(rows)
	}
	return products + 6*footprint(bits.Len(uint(n)))*r.terms(n)
}

// The peaks below are those of whole calls, which return n terms.

func (r Ring) productPeak(n, fTerms, gTerms int) footprint {
	return r.result(n) + r.productWork(fTerms, gTerms) + r.tablesPeak(min(fTerms, gTerms))
}

func (r Ring) quotientPeak(n, known int) footprint {
	return r.result(n) + r.blocksWork(n, known) + r.tablesPeak(known/4)
}

// expPeak serves a logarithm too. Both take n reciprocals, and a derivative.
func (r Ring) expPeak(n, known int) footprint {
	return r.quotientPeak(n, known) + r.terms(n) + r.runningWork(n) + borrowed(r.terms(known))
}

func (r Ring) powerPeak(n int, f vec.Vector, e uint64) footprint {
	if r.suitsEquation(f, e, r.quickFactors(n)) {
		return r.expPeak(n, n) + r.blocksWork(n, f.Len())/2
	}
	// Squares that grow leave buffers of each size behind.
	leftBehind := min(footprint(bits.Len64(e))/4, 2) * r.productWork(n, n)
	return r.productPeak(n, n, n) + leftBehind + borrowed(r.terms(n))
}

func (r Ring) sqrtPeak(n int) footprint {
	lastStep := r.productWork(n/2, n/2) + r.blocksWork(n/2, n/2)
	return r.result(n) + borrowed(r.terms(n)) + 1.3*lastStep + r.tablesPeak(n/2)
}

func (r Ring) composePeak(n, outer int) footprint {
	return r.result(n) + r.composeWork(n, outer) + r.tablesPeak(n)
}

func (r Ring) revertPeak(n, known int) footprint {
	return r.result(n) + 3*r.terms(n) + 1.8*r.composeWork(n, known) + r.tablesPeak(n)
}

// evalPeak is for so many terms at any points, and includes making those.
func (r Ring) evalPeak(n, terms int) footprint {
	peak := r.result(n) + r.terms(n) + r.runningWork(n)
	if r.prefersHorner(terms, n) {
		return peak
	}
	size := treeSize(min(terms, n, longest))
	tree := 2 * footprint(bits.Len(uint(size))) * footprint(size) * r.primes(size)
	return peak + r.terms(n) + tree + 2*r.terms(terms) + r.blocksWork(terms, size) + r.tablesPeak(size)
}

// chirpPeak is the same at geometric points.
func (r Ring) chirpPeak(n, terms int) footprint {
	all := terms + n
	return r.productPeak(n, all, terms) + 3*r.terms(all) + r.runningWork(all)
}

// shiftPeak is for values from so many samples, in rounds of some length.
func (r Ring) shiftPeak(n, samples, round int) footprint {
	ofShift := 7 * r.terms(samples) // dropped in each round
	dropped := min(ofShift*footprint(n/max(1, round)), r.terms(n))
	factorials := 4*r.terms(round) + r.runningWork(round)
	return r.productPeak(n, samples, round) + r.productWork(samples, samples) + ofShift + dropped + factorials
}
