package limb

// A Mixer is a 2×2 matrix of words. Each of its rows adds up to less than 2^64.
type Mixer [2][2]uint64

// Add sets x, y = m00·x + m01·y, m10·x + m11·y, and returns the words that those carry out.
// x and y are numbers of equally many words.
func (m *Mixer) Add(x, y []uint64) (overX, overY uint64) { return m.mix(x, y, 0, 0, 0) }

// Sub sets x, y = m00·x - m01·y, m11·y - m10·x, modulo 2^(64·len(x)).
func (m *Mixer) Sub(x, y []uint64) {
	m.mix(x, y, ^uint64(0), m[0][1], m[1][0]) // -y is its complement plus 1
}

// mix is Add with carries in. The words that meet m01 and m10 first have some bits flipped.
func (m *Mixer) mix(x, y []uint64, flip, overX, overY uint64) (_, _ uint64) {
	y = y[:len(x)]
	for i, xi := range x {
		yi := y[i]
		overX, x[i] = twoProducts(m[0][0], xi, m[0][1], yi^flip, overX)
		overY, y[i] = twoProducts(m[1][0], xi^flip, m[1][1], yi, overY)
	}
	return overX, overY
}

// twoProducts returns the two words of a·x + b·y + z, for a + b < 2^64.
func twoProducts(a, x, b, y, z uint64) (hi, lo uint64) {
	hi, lo = mulAdd(a, x, z)
	more, lo := mulAdd(b, y, lo)
	return hi + more, lo
}
