package longring

import "math/big"

// sqrt returns a square root of x, or nil if there is none, for an odd prime q. That takes the
// time of a few powers, whatever power of two divides q - 1.
func (b *base) sqrt(x *big.Int) *big.Int {
	r := b.residues()
	switch r.jacobi(x) {
	case -1:
		return nil
	case 0:
		return x
	}
	d, s := oddPart(new(big.Int).Sub(b.q, one))
	if s > mostLevels || int(s*s) > 4*b.q.BitLen() {
		return r.sqrtByMuller(x, new(big.Int).Rsh(b.q, 2))
	}
	return b.sqrtByTonelli(r, x, d)
}

// sqrtByTonelli is sqrt for q = d·2^s + 1, by the method of Tonelli and Shanks. It keeps root² = x·t,
// where t starts as x^d, and has some order 2^k. Times another number of that order, it has a lower one.
// That takes one power, and about s²/4 more products.
func (b *base) sqrtByTonelli(r *residues, x, d *big.Int) *big.Int {
	root, t := new(big.Int), r.pow(x, new(big.Int).Rsh(d, 1))
	r.mul(root, t, x)
	r.mul(t, t, root)
	for power := new(big.Int); t.Cmp(one) != 0; {
		k := 0
		for power.Set(t); power.Cmp(one) != 0; k++ {
			r.mul(power, power, power)
		}
		tower := b.twiddles().forward.tower
		r.mul(root, root, b.integer(tower.At(k+1)))
		r.mul(t, t, b.integer(tower.At(k)))
	}
	return root
}

// sqrtByMuller is sqrt for q = 4k + 1, in two products for each bit, by Müller's form of Cipolla's method. Take a t for which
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
