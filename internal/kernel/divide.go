package kernel

import (
	"github.com/residue/residue/internal/scratch"
)

// Divide divides x in place by the monic polynomial x^len(g) + g. It leaves the remainder in
// x[:len(g)], and the quotient after it.
//
// Each term of the result is that of x, less that of quotient·g, which takes only higher terms.
func (m *Modulus) Divide(x, g []uint64) {
	if len(g) == 0 || len(x) <= len(g) {
		return
	}
	rem, quo := x[:len(g)], x[len(g):]
	switch {
	case len(g) == 1:
		m.divideByLinear(x, m.Neg(g[0]))
	case len(g) < Lanes && !m.dividesInRows(len(quo), len(g)):
		m.addDots(x[:len(x)-1], quo, g, 0, true)
	default:
		m.quotient(quo, g)
		m.subLowProduct(rem, quo, g)
	}
}

// quotient is Divide on the terms above the remainder.
func (m *Modulus) quotient(quo, g []uint64) {
	g = g[min(len(g), max(0, len(g)-len(quo)+1)):] // the rest reach only the remainder
	switch {
	case len(g) == 0:
	case len(g) == 1:
		m.divideByLinear(quo, m.Neg(g[0]))
	case m.dividesInRows(len(quo), len(g)):
		m.quotientInRows(quo, g)
	default:
		m.addDots(quo[:len(quo)-1], quo, g, len(g), true)
	}
}

// subLowProduct subtracts from rem the low terms of quo·g, where g is as long as rem.
func (m *Modulus) subLowProduct(rem, quo, g []uint64) {
	negated := scratch.Get(min(len(quo), len(g)))
	for i := range negated {
		negated[i] = m.Neg(quo[i])
	}
	m.AddProduct(rem, g, negated, 0)
	scratch.Put(negated)
}

// divideByLinear divides by x - z. The quotient is the partial sums of Horner's rule.
func (m *Modulus) divideByLinear(x []uint64, z uint64) {
	q, w := m.q, m.Multiplier(z)
	sum := x[len(x)-1]
	if q >= wideLimit {
		for i := len(x) - 2; i >= 0; i-- {
			sum = add(w.times(sum, q), x[i], q)
			x[i] = sum
		}
		return
	}
	for i := len(x) - 2; i >= 0; i-- {
		sum = w.lazyTimesPlus(sum, x[i], q)
		x[i] = fromLazy(sum, q)
	}
}

// dividesInRows reports whether quotientInRows is the quicker, for a quotient and a divisor of so many terms.
func (m *Modulus) dividesInRows(terms, degree int) bool {
	return terms >= 2*Lanes && m.sumsOnVectors() && m.divisionCycles(terms, degree) < m.dotCycles(terms, degree)
}

// quotientInRows finds a row of the quotient at a time. Let d = len(g), and write
//
//	x^(d+15) = h·(x^d + g) + r,   deg r < d.
//
// The quotient is also that of h times the dividend by x^(d+15) - r. That divisor has a gap under
// its leading term, so a term of the quotient does not depend on the 15 above it.
func (m *Modulus) quotientInRows(quo, g []uint64) {
	const gap = Lanes - 1
	d, n := len(g), wholeRows(len(quo))
	room := scratch.Get(n + 2*(d+Lanes))
	work, power := room[:n+d+Lanes], room[n+d+Lanes:]
	copy(work, quo)
	clear(room[len(quo):])

	power[d+gap] = 1
	m.Divide(power, g)
	split := scratch.Get(m.weightWords(d+gap, n))
	w := m.weigh(split, power[:d+gap]) // r, and then h but for its leading 1

	m.addSums(work[:n], work, gap, -1, w, d, d+gap)
	for i := n - 2*Lanes; i >= 0; i -= Lanes {
		first := max(0, d-(n-i-Lanes)) // lower terms of r meet only zeros
		m.addSums(work[i:i+Lanes], work, i+d+gap-first, -1, w, first, d)
	}
	copy(quo, work)
	scratch.Put(room, split)
}
