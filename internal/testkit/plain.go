package testkit

import "math/bits"

// Plain is Z/q by hardware division: slow, and simple enough to check the library
// against. Its arguments may be any words, reduced or not.
type Plain uint64

// MulAdd returns x·y + z.
func (q Plain) MulAdd(x, y, z uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, z, 0)
	return bits.Rem64(hi+carry, lo, uint64(q))
}

// Mul returns x·y.
func (q Plain) Mul(x, y uint64) uint64 { return q.MulAdd(x, y, 0) }

// Add returns x + y.
func (q Plain) Add(x, y uint64) uint64 { return q.MulAdd(x, 1, y) }

// Sub returns x - y, as y·(q-1) + x.
func (q Plain) Sub(x, y uint64) uint64 { return q.MulAdd(y, uint64(q)-1, x) }

// Pow returns x^e.
func (q Plain) Pow(x, e uint64) uint64 {
	if e == 0 {
		return 1
	}

	// x^e = (x²)^floor(e/2) · x^(e mod 2)
	square := q.Mul(x, x)
	power := q.Pow(square, e/2)
	if e%2 == 1 {
		return q.Mul(power, x)
	}
	return power
}

// Eval returns the value at x of the polynomial with coefficients f.
func (q Plain) Eval(f []uint64, x uint64) uint64 {
	var y uint64
	for i := len(f) - 1; i >= 0; i-- {
		y = q.MulAdd(y, x, f[i])
	}
	return y
}

// Convolve returns the product of two polynomials, with any leading zeros.
func (q Plain) Convolve(f, g []uint64) []uint64 {
	length := max(0, len(f)+len(g)-1)
	h := make([]uint64, length)
	for i, a := range f {
		for j, b := range g {
			h[i+j] = q.MulAdd(a, b, h[i+j])
		}
	}
	return h
}
