package montgomery

import (
	"math/bits"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// Invert is Montgomery's trick. Many terms make several chains of products, side by side.
func (r Ring) Invert(dst, x vec.Vector) bool {
	switch n := x.Len(); {
	case n <= 1:
		return n == 0 || r.invertOne(dst.Words(), x.Words())
	case r.multipliesOnLanes(n / 8):
		return r.invertChains(dst, x, min(r.wholeVectors(max(1, n/8)), packetTerms, n/2))
	}
	return r.invertChains(dst, x, 1)
}

// invertChains is Invert by k chains. It prepares nothing, since the radixes cancel:
//
//	p[i] = p[i-k]·x[i]/B^w   gives   1/p[i-k] = (1/p[i])·x[i]/B^w   and   1/x[i] = (1/p[i])·p[i-k]/B^w.
func (r Ring) invertChains(dst, x vec.Vector, k int) bool {
	n := x.Len()
	mul := func(dst, x, y list, n int) {
		if k == 1 {
			r.chain(dst, x, y, n)
			return
		}
		for i := 0; i < n; i += k {
			r.poll()
			r.mul(dst.from(i), x.from(i), y.from(i), min(n-i, k))
		}
	}
	room := vec.Get(2*n, r.w)
	defer room.Put()
	products, inverses := room.Low(n), room.From(n)
	p, s := termsOf(products), termsOf(inverses)

	vec.Copy(products.Low(k), x)
	mul(p.from(k), p, termsOf(x).from(k), n-k)
	if !r.Invert(inverses.Last(k), products.Last(k)) {
		return false
	}
	mul(s.downFrom(n-1-k), s.downFrom(n-1), termsOf(x).downFrom(n-1), n-k)
	vec.Copy(dst.Low(k), inverses)
	r.mul(termsOf(dst).from(k), s.from(k), p, n-k)
	return true
}

// A single inverse is found by division steps (Bernstein and Yang, "Fast constant-time gcd computation
// and modular inversion"), here in variable time. A step takes an odd f and any g to
//
//	g, (g - f)/2 if δ > 0 and g is odd,   and otherwise to   f, (g + f·(g mod 2))/2,
//
// and δ to 1 - δ or 1 + δ. From f = q and g = x, the steps end at f = ±gcd and g = 0. The same
// steps modulo q keep d·x = f and e·x = g.

// leapSteps is how many steps are found from the low words of f and g, and then taken at once.
const leapSteps = 62

// A signed is an integer of w+1 words, in two's complement.
type signed [mostWidth + 1]uint64

// A combination takes f and g to (u·f + v·g)/2^leapSteps. It has |u| + |v| <= 2^leapSteps.
type combination struct{ u, v int64 }

// invertOne sets the words of dst to 1/x, if it can.
func (m *modulus) invertOne(dst, x []uint64) bool {
	n := m.w + 1
	var q, f, g, d, e signed
	copy(q[:], m.q[:])
	copy(g[:], x)
	f, e[0] = q, 1
	if g == e {
		copy(dst, x)
		return true
	}

	for delta := 1; g != (signed{}); {
		var toF, toG combination
		delta, toF, toG = divisionSteps(delta, f[0], g[0])
		f, g = toF.apply(&f, &g, &q, 0, n), toG.apply(&f, &g, &q, 0, n)
		d, e = m.applyModulo(toF, &d, &e, &q), m.applyModulo(toG, &d, &e, &q)
	}

	if int64(f[m.w]) < 0 {
		words.Sub(f[:n], g[:n], f[:n]) // g is zero
		words.Sub(d[:n], q[:n], d[:n])
	}
	if f != (signed{1}) {
		return false
	}
	copy(dst, d[:])
	return true
}

// divisionSteps takes leapSteps steps on the low words of f and g.
func divisionSteps(delta int, f, g uint64) (next int, toF, toG combination) {
	toF.u, toG.v = 1, 1
	for left := leapSteps; ; {
		// Halve g while it is even. The combinations stay whole, since that of f doubles.
		halvings := bits.TrailingZeros64(g | 1<<(left&63))
		g >>= halvings & 63
		toF.u <<= halvings & 63
		toF.v <<= halvings & 63
		delta += halvings
		if left -= halvings; left == 0 {
			return delta, toF, toG
		}
		if delta > 0 {
			delta, f, g = -delta, g, -f
			toF, toG = toG, combination{-toF.u, -toF.v}
		}

		// The next 1 - δ steps only add f or not. Up to six at once, by f·(f² - 2) = -1/f mod 2^6.
		steps := min(1-delta, left, 6)
		multiple := g * f * (f*f - 2) & (1<<(steps&63) - 1)
		g += multiple * f
		toG.u += int64(multiple) * toF.u
		toG.v += int64(multiple) * toF.v
	}
}

// A column is a signed integer of two words.
type column struct {
	low  uint64
	high int64
}

// plus returns t + u·x. A negative u is its word less B.
func (t column) plus(u int64, x uint64) column {
	high, low := bits.Mul64(uint64(u), x)
	low, carry := bits.Add64(low, t.low, 0)
	high, _ = bits.Add64(high, uint64(t.high)-x&uint64(u>>63), carry)
	return column{low, int64(high)}
}

// apply returns (u·f + v·g + k·q)/2^leapSteps, which is whole, on n words.
func (c combination) apply(f, g, q *signed, k int64, n int) (z signed) {
	var t column
	for i := range z[:n] {
		t = t.plus(c.u, f[i]).plus(c.v, g[i]).plus(k, q[i])
		z[i], t = t.low, column{low: uint64(t.high), high: t.high >> 63}
	}
	for i := range n - 1 {
		z[i] = z[i]>>leapSteps | z[i+1]<<(64-leapSteps)
	}
	z[n-1] = uint64(int64(z[n-1]) >> leapSteps)
	return z
}

// applyModulo is apply on residues in [0, q).
func (m *modulus) applyModulo(c combination, d, e, q *signed) signed {
	n := m.w + 1
	k := (uint64(c.u)*d[0] + uint64(c.v)*e[0]) * m.inverse & (1<<leapSteps - 1)
	z := c.apply(d, e, q, int64(k), n) // in (-q, 2q)
	if int64(z[m.w]) >= 0 {
		words.Sub(z[:n], z[:n], q[:n])
	}
	if int64(z[m.w]) < 0 {
		words.Add(z[:n], z[:n], q[:n])
	}
	return z
}
