package algebra

import (
	"github.com/residue/residue/internal/vec"
)

// Resultant returns the resultant of f and g, which is zero if either is.
//
// Let a step take (a, b), of degrees m and n, to (b, c·a - quo·b), of degrees n and k. Then
//
//	res(a, b) = (-1)^(mn)·lead(b)^(m-k)·res(b, c·a - quo·b)/c^n.
//
// If b is a constant, then res(a, b) = b^m, which is the same with k = 0 and no further factor.
// Now m - k is the sum of two gaps, and n that of all later gaps. So, but for its sign, the resultant is
// the product over the steps of (lead(a)·lead(b)/(all earlier c))^gap, where the first lead(a) counts as 1.
func (r Ring) Resultant(f, g vec.Vector) (vec.Vector, error) {
	f, g, swapped := longerFirst(f, g)
	if g.Len() == 0 {
		return r.New(1), nil
	}
	negative := swapped && f.Len()%2 == 0 && g.Len()%2 == 0 // res(f, g) = (-1)^(mn)·res(g, f)

	e := r.newEuclid(g.Len() + 1)
	defer e.release()
	e.runs = make([]steps, 0, 4)
	if d := e.lastRemainder(f, g); d.Len() > 1 || e.stuck {
		_, err := e.invert(d.Last(1))
		return r.New(1), err
	}

	room := r.get(2*e.count + 1)
	defer room.Put()
	leads, above, below := e.leads.Low(e.count), room.Low(e.count), room.From(e.count)
	vec.Copy(above, leads)
	r.Z.Mul(above.From(1), leads.From(1), leads.Low(e.count-1))
	below.At(0).SetOnes()
	vec.Copy(below.From(1), leads)
	for _, run := range e.runs {
		r.raiseEach(below.Slice(run.lo+1, run.hi+1), run.power)
	}
	r.Z.PrefixProducts(below)

	m := f.Len() - 1
	for _, run := range e.runs {
		r.raiseEach(above.Slice(run.lo, run.hi), run.gap)
		r.raiseEach(below.Slice(run.lo, run.hi), run.gap)
		count := run.hi - run.lo
		negative = negative != (m&^run.gap&count&1 == 1) // m·n is odd if m is, and the gap is not
		m -= count * run.gap
	}

	inverse, err := e.invert(r.productOf(below.Low(e.count)))
	if err != nil {
		return vec.Vector{}, err
	}
	result := r.times(r.productOf(above), inverse)
	if negative {
		r.Z.Neg(result, result)
	}
	return result, nil
}

// raiseEach replaces each coefficient by its power e.
func (r Ring) raiseEach(x vec.Vector, e int) {
	switch {
	case e == 0:
		x.SetOnes()
	case e%2 == 0:
		r.Z.Mul(x, x, x)
		r.raiseEach(x, e/2)
	case e > 1:
		bases := r.get(x.Len())
		vec.Copy(bases, x)
		r.raiseEach(x, e-1)
		r.Z.Mul(x, x, bases)
		bases.Put()
	}
}

// productOf returns the product of some coefficients, which it destroys.
func (r Ring) productOf(x vec.Vector) vec.Vector {
	for x.Len() > Lanes/2 {
		half := x.Len() / 2
		r.Z.Mul(x.Low(half), x.Low(half), x.Last(half))
		x = x.Low(x.Len() - half)
	}
	r.Z.PrefixProducts(x)
	return x.Last(1)
}
