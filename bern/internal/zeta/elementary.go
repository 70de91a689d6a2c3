package zeta

import (
	"math"
	"math/big"
	"math/bits"
)

// exp returns e^x, with a relative error below u, for 0 <= x < 2^31.
//
// It sums Taylor's series at y = x/2^h, and squares the sum h times. With
// y < 2^-r, the series has precision/r terms, so r is the root of the precision.
// The sum is within 16 units, and the squarings take that to less than 2^(h+5).
func (a arithmetic) exp(x float) float {
	r := int(math.Sqrt(float64(a.precision))) + 2
	h := int(max(0, int64(r)+x.top()))
	a.precision += h + 5
	y := x.shifted(-int64(h))
	r = int(min(int64(a.precision), -y.top())) // which is more if x is small

	// 1 + y·(1 + y/2·(1 + y/3·(...))), in fixed point. What goes wrong at depth i is scaled by
	// y^(i-1), so the inner sums need fewer bits.
	room := 2*a.precision/bits.UintSize + 6
	total, factor, product := a.arena.integer(room), a.arena.integer(room), a.arena.integer(room)
	divisor, rest := a.arena.integer(2), a.arena.integer(2)
	total.SetInt64(1)
	point := 0
	for i := a.precision/r + 1; i >= 1; i-- {
		a.poll()
		next := max(0, a.precision-(i-1)*(r-1))
		a.mul.MulInto(product, total, y.floorInto(factor, -int64(next)))
		total.QuoRem(product.Rsh(product, uint(point)), divisor.SetInt64(int64(i)), rest)
		point = next
		total.SetBit(total, point, 1)
	}

	sum := float{total, -int64(point)}
	for range h {
		a.poll()
		sum = a.times(sum, sum)
	}
	return sum
}

// inverseE returns 1/e, with a relative error below 4u. The terms of e past 1/k! add up to less than that.
func (a arithmetic) inverseE() float {
	k := 1
	for logFactorial := 0.0; logFactorial < float64(a.precision); logFactorial += math.Log2(float64(k)) {
		k++
	}
	p, q := a.reciprocalFactorials(0, k)
	return a.divide(exact(q), exact(p.Add(p, q)))
}

// reciprocalFactorials returns p/q, the sum of lo!/k! over lo < k <= hi, where q = hi!/lo!.
func (a arithmetic) reciprocalFactorials(lo, hi int) (p, q *big.Int) {
	if hi-lo == 1 {
		return big.NewInt(1), big.NewInt(int64(hi))
	}
	p, q = a.reciprocalFactorials(lo, (lo+hi)/2)
	laterP, laterQ := a.reciprocalFactorials((lo+hi)/2, hi)
	a.mul.MulInto(p, p, laterQ)
	return p.Add(p, laterP), a.mul.MulInto(q, q, laterQ)
}

// sqrt returns the square root of x > 0, with a relative error below u.
func (a arithmetic) sqrt(x float) float {
	e := (x.top() - 2*int64(a.precision) - 6) &^ 1 // even
	return float{a.nearRoot(a.floor(x, e)), e / 2}
}

// nearRoot returns the square root of x to within 2, by Newton's step (r + x/r)/2
// from the root of the upper half of x.
func (a arithmetic) nearRoot(x *big.Int) *big.Int {
	const doubleBits = 100 // whose root a double has to within 1/2
	if x.BitLen() <= doubleBits {
		dropped := max(0, x.BitLen()-63)
		top := a.floor(exact(x), int64(dropped)).Uint64()
		return a.arena.integer(2).SetUint64(uint64(math.Sqrt(math.Ldexp(float64(top), dropped))))
	}

	// r is within 3·2^k of the root, and the step leaves (3·2^k)²/2r < 2^-10 of that.
	k := int64(x.BitLen()/4 - 8)
	r := a.floor(exact(a.nearRoot(a.floor(exact(x), 2*k))), -k)
	r.Add(r, a.quotient(x, r))
	return r.Rsh(r, 1)
}
