package kernel

// A packed word holds two residues: the first in its low half, and the second in
// its high half. That is how a []uint32 lies in memory, wherever there is assembly.

// halfBits is the width of a packed residue.
const halfBits = 32

// Packed returns q on packed words, or nil if its kernel has no routines for that.
//
// The result has the transforms of a single polynomial, Prepare, and the slice
// operations except MulRowAdd, ScaleBoth and ReduceSlice, on whole rows. Its scalars are
// plain residues.
func (m *Modulus) Packed() *Modulus {
	if m.packedVersion == noVersion {
		return nil
	}
	packed := *m
	packed.version = m.packedVersion
	packed.setReciprocal(halfBits)
	return &packed
}

// Packing returns the number of residues in a word.
func (m *Modulus) Packing() int {
	if m.version.isPacked() {
		return 2
	}
	return 1
}

// Pack fills the whole rows of dst with the residues x, and then with zeros. m must
// be packed. The slices may start together, but must not otherwise overlap.
func (m *Modulus) Pack(dst, x []uint64) {
	wholeRows := min(len(dst), len(x)/2) &^ (Lanes - 1)
	m.vectorPart(wholeRows, func(i, n int) {
		packAsm(m.version, &dst[i], &x[2*i], n)
	})
	for i := 2 * wholeRows; i < len(x); i += 2 {
		word := x[i]
		if i+1 < len(x) {
			word |= x[i+1] << halfBits
		}
		dst[i/2] = word
	}
	clear(dst[(len(x)+1)/2:])
}

// Unpack sets dst to the residues in the whole rows x, which may be the upper
// half of dst but must not otherwise overlap it.
func (m *Modulus) Unpack(dst, x []uint64) {
	CheckLengths(len(dst), 2*len(x), 2*len(x), 2*len(x))
	m.vectorPart(len(x), func(i, n int) {
		unpackAsm(m.version, &dst[2*i], &x[i], n)
	})
}
