package algebra

import (
	"math/bits"

	"github.com/residue/residue/internal/vec"
)

// Resultant returns the resultant of f and g, which is zero if either is.
//
// Let a step take (a, b), of degrees m and n, to (b, c·a - quo·b), of degrees n and k. Then
//
//	res(a, b) = (-1)^(mn)·lead(b)^(m-k)·res(b, c·a - quo·b)/c^n.
//
// If b is a constant, then res(a, b) = b^m, which is the same with k = 0 and no further factor.
// The product of all c^n is that of the running products of the c, each to the power n - k.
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

	// degrees has m, n and k for step i from index i on.
	degrees := make([]int, e.count+2)
	degrees[0] = f.Len() - 1
	for i, s := range e.steps {
		degrees[i+1] = degrees[i] - s.gap
		negative = negative != (degrees[i]&degrees[i+1]&1 == 1)
	}

	room := r.get(2 * e.count)
	defer room.Put()
	above, below := room.Low(e.count), room.From(e.count)
	vec.Copy(above, e.leads)
	vec.Copy(below, e.leads)
	r.multiplyUp(above, func(i int) int { return degrees[i] - degrees[i+2] })
	r.multiplyUp(below, func(i int) int { return e.steps[i].power })
	r.multiplyUp(below, func(i int) int { return degrees[i+1] - degrees[i+2] })

	inverse, err := e.invert(below.Last(1))
	if err != nil {
		return vec.Vector{}, err
	}
	result := r.times(above.Last(1), inverse)
	if negative {
		r.Z.Neg(result, result)
	}
	return result, nil
}

// multiplyUp replaces x by the running products of x[i]^exponent(i). Most neighbours have the
// same exponent, and are raised together.
func (r Ring) multiplyUp(x vec.Vector, exponent func(i int) int) {
	bases := r.get(x.Len())
	vec.Copy(bases, x)
	for lo, hi := 0, 0; lo < x.Len(); lo = hi {
		e := exponent(lo)
		for hi < x.Len() && exponent(hi) == e {
			hi++
		}
		powers := x.Slice(lo, hi)
		if e == 0 {
			powers.SetOnes()
		}
		for bit := bits.Len(uint(e)) - 2; bit >= 0; bit-- {
			r.Z.Mul(powers, powers, powers)
			if e>>bit&1 == 1 {
				r.Z.Mul(powers, powers, bases.Slice(lo, hi))
			}
		}
	}
	bases.Put()
	r.Z.PrefixProducts(x)
}
