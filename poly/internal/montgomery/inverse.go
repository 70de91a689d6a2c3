package montgomery

import (
	"math/bits"
	"slices"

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
// steps modulo q keep d·x = f and e·x = g. The range of d and e is Wuille's.

// leapSteps is how many steps are found from the low words of f and g, and then taken at once.
// A column of applyModulo is below 3·2^leapSteps·B in size, which must fit two signed words.
const leapSteps = 61

// A signed is an integer of up to w+1 words, in two's complement.
type signed [mostWidth + 1]uint64

// A combination takes f and g to (u·f + v·g)/2^leapSteps. It has |u| + |v| <= 2^leapSteps.
type combination struct{ u, v int64 }

// invertOne sets the words of dst to 1/x, if it can.
func (m *modulus) invertOne(dst, x []uint64) bool {
	var room [7]signed
	w := m.w
	q, f, g, d, e := room[0][:w+1], room[1][:w+1], room[2][:w+1], room[3][:w+1], room[4][:w+1]
	nextF, nextD := room[5][:w+1], room[6][:w+1]
	copy(q, m.q[:w])
	copy(f, q)
	copy(g, x)
	e[0] = 1
	if slices.Equal(g, e) {
		copy(dst, x)
		return true
	}

	for delta := 1; len(words.Trim(g)) > 0; {
		var toF, toG combination
		delta, toF, toG = divisionSteps(delta, f[0], g[0])
		toF.apply(nextF, f, g)
		toG.apply(g, f, g)
		toF.applyModulo(nextD, d, e, q, m.inverse)
		toG.applyModulo(e, d, e, q, m.inverse)
		f, nextF, d, nextD = nextF, f, nextD, d
		if n := len(f) - 1; n > 1 && hasSpareWord(f) && hasSpareWord(g) {
			f, g, nextF = f[:n], g[:n], nextF[:n]
		}
	}

	if isNegative(f) {
		words.Sub(f, g, f) // g is zero
		words.Sub(d, q, d)
	}
	if f[0] != 1 || len(words.Trim(f)) > 1 {
		return false
	}
	for !isNegative(d) {
		words.Sub(d, d, q)
	}
	for isNegative(d) {
		words.Add(d, d, q)
	}
	copy(dst, d[:w])
	return true
}

// signOf returns all ones if x is negative, and otherwise zero.
func signOf(x []uint64) int64 { return int64(x[len(x)-1]) >> 63 }

func isNegative(x []uint64) bool { return signOf(x) != 0 }

// hasSpareWord reports whether the top two words of x hold only its sign. A combination needs only one such.
func hasSpareWord(x []uint64) bool {
	return int64(x[len(x)-2]) == signOf(x) && int64(x[len(x)-1]) == signOf(x)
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

// carry returns what t leaves to the next column.
func (t column) carry() column { return column{low: uint64(t.high), high: t.high >> 63} }

// apply sets z to the combination of f and g, which is whole. z may be either.
func (c combination) apply(z, f, g []uint64) {
	z, g = z[:len(f)], g[:len(f)]
	t := column{}.plus(c.u, f[0]).plus(c.v, g[0])
	for i := 1; i < len(f); i++ {
		below := t.low >> leapSteps
		t = t.carry().plus(c.u, f[i]).plus(c.v, g[i])
		z[i-1] = below | t.low<<(64-leapSteps)
	}
	z[len(z)-1] = uint64(int64(t.low) >> leapSteps)
}

// applyModulo is apply on residues in (-2q, q), given -1/q mod B. It adds q to each that is negative,
// which leaves a sum below 2^leapSteps·q in size. It then takes off up to that again, to make it whole.
func (c combination) applyModulo(z, d, e, q []uint64, inverse uint64) {
	z, e, q = z[:len(d)], e[:len(d)], q[:len(d)]
	t := column{}.plus(c.u, d[0]).plus(c.v, e[0])
	k := c.u&signOf(d) + c.v&signOf(e)
	k -= (k - int64(t.low*inverse)) & (1<<leapSteps - 1)
	t = t.plus(k, q[0])
	for i := 1; i < len(d); i++ {
		below := t.low >> leapSteps
		t = t.carry().plus(c.u, d[i]).plus(c.v, e[i]).plus(k, q[i])
		z[i-1] = below | t.low<<(64-leapSteps)
	}
	z[len(z)-1] = uint64(int64(t.low) >> leapSteps)
}
