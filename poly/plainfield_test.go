package poly

import (
	"math/big"
	"slices"
)

// This file states division and remainder sequences slowly and plainly, for the tests.

func (p plainRing) scale(f []*big.Int, c *big.Int) []*big.Int { return p.mul(f, []*big.Int{c}) }
func (p plainRing) sub(f, g []*big.Int) []*big.Int            { return p.mulAddPoly(g, ints(-1), f) }
func (p plainRing) inverse(x *big.Int) *big.Int               { return new(big.Int).ModInverse(x, p.q) }

func lead(f []*big.Int) *big.Int { return f[len(f)-1] }

// cut returns f mod x^n.
func (p plainRing) cut(f []*big.Int, n int) []*big.Int { return p.normal(low(f, n)) }

// monic returns f divided by its leading coefficient, or zero.
func (p plainRing) monic(f []*big.Int) []*big.Int {
	if f = p.normal(f); len(f) == 0 {
		return nil
	}
	return p.scale(f, p.inverse(lead(f)))
}

// divMod returns the quotient and the remainder of f by m.
func (p plainRing) divMod(f, m []*big.Int) (quo, rem []*big.Int) {
	f, m = p.normal(f), p.normal(m)
	inverse := p.inverse(lead(m))
	quo = ints(make([]int64, max(0, len(f)-len(m)+1))...)
	for len(f) >= len(m) {
		shift := len(f) - len(m)
		quo[shift] = p.mulAdd(lead(f), inverse, new(big.Int))
		c := new(big.Int).Neg(quo[shift])
		for i := range m {
			f[shift+i] = p.mulAdd(c, m[i], f[shift+i])
		}
		f = trimInts(f)
	}
	return quo, f
}

// rem returns f mod m.
func (p plainRing) rem(f, m []*big.Int) []*big.Int {
	_, rem := p.divMod(f, m)
	return rem
}

func (p plainRing) gcd(f, g []*big.Int) []*big.Int {
	for f, g = p.normal(f), p.normal(g); len(g) > 0; {
		f, g = g, p.rem(f, g)
	}
	return p.monic(f)
}

// resultant follows res(g, f) = lead(g)^(deg f - deg r)·res(g, r), for r = f mod g, and
// res(f, g) = ±res(g, f).
func (p plainRing) resultant(f, g []*big.Int) *big.Int {
	f, g = p.normal(f), p.normal(g)
	zero := new(big.Int)
	if len(f) == 0 || len(g) == 0 {
		return zero
	}
	if len(g) == 1 {
		return new(big.Int).Exp(g[0], big.NewInt(int64(len(f)-1)), p.q)
	}
	r := f
	if len(f) >= len(g) {
		r = p.rem(f, g)
	}
	factor := new(big.Int).Exp(lead(g), big.NewInt(int64(len(f)-len(r))), p.q)
	if len(f)%2 == 0 && len(g)%2 == 0 {
		factor.Neg(factor)
	}
	return p.mulAdd(factor, p.resultant(g, r), zero)
}

// power returns f^e, and applies reduce to each product.
func (p plainRing) power(f []*big.Int, e *big.Int, reduce func([]*big.Int) []*big.Int) []*big.Int {
	power := reduce(ints(1))
	for bit := e.BitLen() - 1; bit >= 0; bit-- {
		power = reduce(p.mul(power, power))
		if e.Bit(bit) == 1 {
			power = reduce(p.mul(power, f))
		}
	}
	return power
}

// compose returns f(g), and applies reduce to each product.
func (p plainRing) compose(f, g []*big.Int, reduce func([]*big.Int) []*big.Int) (h []*big.Int) {
	for _, term := range slices.Backward(f) {
		h = reduce(p.mulAddPoly(h, g, []*big.Int{term}))
	}
	return h
}

// obeys reports whether the terms obey the recurrence c.
func (p plainRing) obeys(terms, c []*big.Int) bool {
	for i := 0; i+len(c) <= len(terms); i++ {
		if p.dot(c, terms[i:]).Sign() != 0 {
			return false
		}
	}
	return true
}

func (p plainRing) dot(x, y []*big.Int) *big.Int {
	sum := new(big.Int)
	for i := range x {
		sum = p.mulAdd(x[i], y[i], sum)
	}
	return sum
}

// extend returns the first n terms that obey the monic recurrence c, from those given.
func (p plainRing) extend(terms, c []*big.Int, n int) []*big.Int {
	order := len(c) - 1
	for terms = slices.Clone(terms[:order]); len(terms) < n; {
		next := p.dot(c[:order], terms[len(terms)-order:])
		terms = append(terms, next.Neg(next))
	}
	return terms
}

// everyList returns all lists of n residues, for a tiny q, in the order of numbers in base q.
func everyList(q int64, n int) [][]*big.Int {
	if n == 0 {
		return [][]*big.Int{nil}
	}
	var lists [][]*big.Int
	for last := range q {
		for _, first := range everyList(q, n-1) {
			lists = append(lists, append(slices.Clip(first), big.NewInt(last)))
		}
	}
	return lists
}
