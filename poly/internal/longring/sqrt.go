package longring

import "math/big"

// sqrt returns a square root of x, or nil if there is none, for an odd prime q. That takes the
// time of a few powers, whatever power of two divides q - 1.
func (r *residues) sqrt(x *big.Int) *big.Int {
	switch r.jacobi(x) {
	case -1:
		return nil
	case 0:
		return x
	}
	quarter := new(big.Int).Rsh(r.q, 2)
	switch {
	case r.q.Bit(1) == 1: // x^((q+1)/2) = x
		return r.pow(x, quarter.Add(quarter, one))
	case r.q.Bit(2) == 1:
		return r.sqrtByAtkin(x, quarter.Rsh(quarter, 1))
	}
	return r.sqrtByMuller(x, quarter)
}

// sqrtByAtkin is sqrt for q = 8k + 5, where 2 is no square. With b = (2x)^k, i = 2x·b² is a root
// of -1. So (i - 1)² = -2i, and x·b·(i - 1) is a root of x.
func (r *residues) sqrtByAtkin(x, k *big.Int) *big.Int {
	twice, root := new(big.Int), new(big.Int)
	r.mul(twice, x, two)
	b := r.pow(twice, k)
	r.mul(root, b, b)
	r.mulSub(root, root, twice, one)
	r.mul(root, root, b)
	r.mul(root, root, x)
	return root
}

// sqrtByMuller is sqrt for q = 4k + 1, by Müller's form of Cipolla's method. Take a t for which
// x·t² - 4 is no square, as half of them are, and let β + 1/β = t·sqrt(x). Then β^(q+1) = 1,
// so β^(2k) = ±1/β. With α = β², that is V(k) = ±t·sqrt(x), for p = x·t² - 2.
func (r *residues) sqrtByMuller(x, k *big.Int) *big.Int {
	p := new(big.Int)
	for t := big.NewInt(1); ; t.Add(t, one) {
		r.mul(p, t, t)
		r.mulSub(p, p, x, two)
		if r.jacobi(new(big.Int).Sub(p, two)) == -1 {
			root, _ := r.lucas(p, k)
			r.mul(root, root, t.ModInverse(t, r.q))
			return root
		}
	}
}
