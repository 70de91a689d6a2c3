package longring

import "math/big"

// isProbablePrime is the Baillie-PSW test of a q above 50, which no known
// composite passes. It gives the answers of [big.Int.ProbablyPrime], but can be stopped.
func (r *residues) isProbablePrime() bool {
	return !r.hasSmallFactor() && r.passesMillerRabin() && r.passesLucas()
}

// hasSmallFactor reports whether a prime below 50 divides q.
func (r *residues) hasSmallFactor() bool {
	const product = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47
	return new(big.Int).GCD(nil, nil, r.q, big.NewInt(product)).Cmp(one) != 0
}

// oddPart returns the odd d and the s with x = d·2^s.
func oddPart(x *big.Int) (d *big.Int, s uint) {
	s = x.TrailingZeroBits()
	return new(big.Int).Rsh(x, s), s
}

// passesMillerRabin reports whether an odd q is a strong probable prime to base 2. With
// q - 1 = d·2^s, either 2^d = 1, or 2^(d·2^i) = -1 for some i < s.
func (r *residues) passesMillerRabin() bool {
	minusOne := new(big.Int).Sub(r.q, one)
	d, s := oddPart(minusOne)
	power := r.pow(two, d)
	if power.Cmp(one) == 0 {
		return true
	}
	for range s {
		if power.Cmp(minusOne) == 0 {
			return true
		}
		r.mul(power, power, power)
	}
	return false
}

// passesLucas reports whether an odd q is an extra strong Lucas probable prime (Grantham, 2001).
// With q + 1 = d·2^s, either α^d = ±1, or V(d·2^i) = 0 for some i < s - 1.
func (r *residues) passesLucas() bool {
	p := r.lucasParameter()
	if p == nil {
		return false
	}
	d, s := oddPart(new(big.Int).Add(r.q, one))
	v, next := r.lucas(p, d)

	// α^d = ±1 if and only if V(d) = ±2 and V(d+1) = ±p.
	isNegative := func(x, y *big.Int) bool { return new(big.Int).Add(x, y).Cmp(r.q) == 0 }
	if v.Cmp(two) == 0 && next.Cmp(p) == 0 || isNegative(v, two) && isNegative(next, p) {
		return true
	}
	for range s - 1 {
		if v.Sign() == 0 {
			return true
		}
		r.mulSub(v, v, v, two)
	}
	return false
}

// lucasParameter returns the least p >= 3 for which p² - 4 has the Jacobi symbol -1. It returns
// nil if q is a square, which has no such p, or if it meets a factor of q.
func (r *residues) lucasParameter() *big.Int {
	root := new(big.Int).Sqrt(r.q)
	if root.Mul(root, root).Cmp(r.q) == 0 {
		return nil
	}
	for p := int64(3); ; p++ {
		switch r.jacobi(big.NewInt(p*p - 4)) {
		case -1:
			return big.NewInt(p)
		case 0:
			return nil
		}
	}
}
