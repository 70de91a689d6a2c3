package wordring

import (
	"math/bits"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

func (b *base) Domain(terms int, team parallel.Team) fft.Domain {
	return fft.Exact(b.m.Q()-1, terms, team)
}

func (b *base) TransformCost(terms int) int { return b.Domain(terms, parallel.Team{}).Primes() }

func (b *base) Forward(d fft.Domain, values fft.Spectrum, f vec.Vector) { d.Forward(values, f.Words()) }

func (b *base) ForwardMonic(d fft.Domain, values fft.Spectrum, f vec.Vector) {
	d.ForwardMonic(values, f.Words())
}

func (b *base) Coefficients(d fft.Domain, dst vec.Vector, values fft.Spectrum, lo int) {
	d.Inverse(values)
	b.collect(d, dst.Words(), values, lo)
}

func (b *base) Convolve(d fft.Domain, dst, f, g vec.Vector, lo, n int) {
	if d.InStrips(n) {
		b.convolveInStrips(d, dst.Words(), f.Words(), g.Words(), lo, n)
		return
	}
	residues := d.Get(n)
	d.Convolve(residues, f.Words(), g.Words())
	b.collect(d, dst.Words(), residues, lo)
	scratch.Put(residues)
}

// convolveInStrips is Convolve, for a long product.
func (b *base) convolveInStrips(d fft.Domain, dst, f, g []uint64, lo, n int) {
	d.ConvolveInStrips(n, f, g, lo, lo+len(dst), func(first int, digits fft.Digits) {
		b.sumDigits(d, dst[first-lo:][:len(digits[0])], digits)
	})
}

// collect sets dst to the coefficients, from lo on, that have the given residues.
func (b *base) collect(d fft.Domain, dst []uint64, residues fft.Spectrum, lo int) {
	const piece = 1 << 10 // stays in cache
	if d.Team.Size() > 1 && len(dst) >= fft.ParallelWords/4 {
		shared := d
		d.Team.Ranges(len(dst), piece, func(i, j int) { b.collectPiece(shared, dst[i:j], residues, lo+i) })
		return
	}
	for i := 0; i < len(dst); i += piece {
		b.collectPiece(d, dst[i:min(len(dst), i+piece)], residues, lo+i)
	}
}

// collectPiece is collect on one thread, for coefficients that fit the cache.
func (b *base) collectPiece(d fft.Domain, dst []uint64, residues fft.Spectrum, lo int) {
	b.sumDigits(d, dst, d.Digits(residues, lo, lo+len(dst)))
}

// sumDigits sets dst to the sums of the digits with their weights, modulo q.
func (b *base) sumDigits(d fft.Domain, dst []uint64, digits fft.Digits) {
	m := b.m
	weights := [fft.MaxPrimes]uint64{1}
	for i := 1; i < d.Primes(); i++ {
		weights[i] = m.Mul(weights[i-1], fft.AuxiliaryPrimes[i-1])
	}

	if m.ISA() != isa.Generic && m.Q() >= kernel.VectorLimit { // the digits are below q
		m.ScaleAdd(dst, digits[1], weights[1], digits[0]) // q² takes three primes or more
		for i := 2; i < d.Primes(); i++ {
			m.ScaleAdd(dst, digits[i], weights[i], dst)
		}
		return
	}
	if m.ISA() != isa.Generic {
		m.ReduceSlice(dst, digits[0])
		for i := 1; i < d.Primes(); i++ {
			m.ReduceSlice(digits[i], digits[i])
			m.ScaleAdd(dst, digits[i], weights[i], dst)
		}
		return
	}

	for i := d.Primes(); i < fft.MaxPrimes; i++ {
		digits[i] = digits[0] // any words will do, since their weight is 0
	}
	n := len(dst)
	v0, v1, v2, v3 := digits[0][:n], digits[1][:n], digits[2][:n], digits[3][:n]
	for j := range dst {
		hi, lo := addProduct(0, v0[j], v1[j], weights[1])
		hi, lo = addProduct(hi, lo, v2[j], weights[2])
		hi, lo = addProduct(hi, lo, v3[j], weights[3])
		dst[j] = m.ReduceWide(hi, lo) // the sum is below 2^52·q
	}
}

// addProduct returns the two words of hi·2^64 + lo + x·y.
func addProduct(hi, lo, x, y uint64) (uint64, uint64) {
	productHi, productLo := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, productLo, 0)
	hi, _ = bits.Add64(hi, productHi, carry)
	return hi, lo
}
