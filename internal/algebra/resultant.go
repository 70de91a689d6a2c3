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
	f, g, swapped := longerFirst(f, g)
	if g.Len() == 0 {
		return r.New(1), nil
	}
	negative := swapped && f.Len()%2 == 0 && g.Len()%2 == 0 // res(f, g) = (-1)^(mn)·res(g, f)

	e := r.newEuclid(g.Len() + 1)
	defer e.release()
	e.steps = make([]step, 0, g.Len())
	if d := e.lastRemainder(f, g); d.Len() > 1 || e.stuck {
		_, err := e.invert(d.Last(1))
		return r.New(1), err
	}

	steps, leads := e.steps, e.leads.Low(e.count)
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

	result := r.productOfPowers(leads, above)
	inverse, err := e.invert(r.productOfPowers(leads, below))
	if err != nil {
		return vec.Vector{}, err
	}
	r.Z.Mul(result, result, inverse)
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
		for i, exponent := range exponents {
			if exponent>>bit&1 == 1 {
				vec.Copy(factors.At(i), x.At(i))
			}
		}
		r.Z.Mul(powers, powers, powers)
		r.Z.Mul(powers, powers, factors)
	}
	r.Z.PrefixProducts(powers)
	return powers.Last(1)
}
