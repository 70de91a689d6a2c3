package fft

import "github.com/residue/residue/internal/kernel"

// These are for a Transformer on a PackedPrime, and polynomials with one term to a word.

// PackForward is Forward, into packed values.
func (t Transformer) PackForward(dst, src []uint64) {
	t.Forward(dst, t.pack(dst, src))
}

// InverseUnpack sets dst to the coefficients, from lo on, of the polynomial with the
// given packed values, which it destroys.
func (t Transformer) InverseUnpack(dst, values []uint64, lo int) {
	t.Inverse(values)
	term := func(i int) uint64 { return uint64(uint32(values[i/2] >> (i % 2 * 32))) }
	if lo%2 == 1 && len(dst) > 0 {
		dst[0] = term(lo)
		dst, lo = dst[1:], lo+1
	}
	words := len(dst) / 2 &^ (kernel.Lanes - 1)
	t.Unpack(dst[:2*words], values[lo/2:][:words])
	for i := 2 * words; i < len(dst); i++ {
		dst[i] = term(lo + i)
	}
}
