package algebra

import (
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/vec"
)

// Resultant returns the resultant of f and g, which is zero if either is.
//
// Let a step take (a, b), of degrees m and n, to (b, c·a - quo·b), of degrees n and k. Then
//
//	res(a, b) = (-1)^(mn)·lead(b)^(m-k)·res(b, c·a - quo·b)/c^n.
//
// If b is a constant, then res(a, b) = b^m, which is the same with k = 0 and no further factor.
func (r Ring) Resultant(f, g vec.Vector) (vec.Vector, error) {
	if err := r.checkField(); err != nil {
		return vec.Vector{}, err
	}
	f, g = f.Trim(), g.Trim()
	if f.Len() == 0 || g.Len() == 0 {
		return r.New(1), nil
	}

	most := min(f.Len(), g.Len())
	h := &history{steps: make([]step, 0, most), leads: r.New(most)}
	negative := false
	switch {
	case f.Len() < g.Len(): // res(f, g) = (-1)^(mn)·res(g, f)
		negative = f.Len()%2 == 0 && g.Len()%2 == 0
		f, g = g, f
	case f.Len() == g.Len(): // the pair of g and f is one step on from (f, g)
		h.record(0, g.Last(1), 1)
		f, g = g, f
	}
	d := euclid{Ring: r, history: h}.lastRemainder(f, g)
	if d.Len() > 1 {
		return r.New(1), nil
	}

	steps, leads := h.steps, h.leads.Low(len(h.steps))
	above, below := make([]int64, len(steps)), make([]int64, len(steps)) // the exponents
	m := f.Len() - 1
	for i, s := range steps {
		n := m - s.gap
		k := 0
		if i+1 < len(steps) {
			k = n - steps[i+1].gap
		}
		above[i] = int64(m - k)
		below[i] = int64(s.power) * int64(n)
		negative = negative != (m&n&1 == 1)
		m = n
	}

	result, _ := r.inverses(r.productOfPowers(leads, below))
	r.Z.Mul(result, result, r.productOfPowers(leads, above))
	if negative {
		r.Z.Neg(result, result)
	}
	return result, nil
}

// productOfPowers returns the product of x[i]^exponents[i], for at least one i.
func (r Ring) productOfPowers(x vec.Vector, exponents []int64) vec.Vector {
	powers, factors := r.ones(x.Len()), r.New(x.Len())
	for bit := bits.Len64(uint64(slices.Max(exponents))) - 1; bit >= 0; bit-- {
		factors.SetOnes()
		for p := range x.Planes() {
			to, from := factors.Plane(p), x.Plane(p)
			for i, exponent := range exponents {
				if exponent>>bit&1 == 1 {
					to[i] = from[i]
				}
			}
		}
		r.Z.Mul(powers, powers, powers)
		r.Z.Mul(powers, powers, factors)
	}
	r.Z.PrefixProducts(powers)
	return powers.Last(1)
}
