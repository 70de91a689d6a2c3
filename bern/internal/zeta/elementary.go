package zeta

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/bigarith"
)

// exp returns e^x, with a relative error below u, for 0 <= x < 2^31.
//
// It sums Taylor's series at y = x/2^h, and squares the sum h times. With
// y < 2^-r, the series has precision/r terms, so r is the root of the precision.
// The sum is within 16 units, and the squarings take that to less than 2^(h+5).
func (a arithmetic) exp(x float) float {
	r := int(math.Sqrt(float64(a.precision))) + 2
	h := r + int(max(0, x.top()))
	a.precision += h + 5
	y := x.shifted(-int64(h))

	// 1 + y·(1 + y/2·(1 + y/3·(...))). What goes wrong at depth i is scaled by
	// y^(i-1), so the inner sums need fewer bits.
	sum := one
	for i := a.precision/r + 1; i >= 1; i-- {
		a.poll()
		inner := arithmetic{mul: a.mul, precision: max(64, a.precision-(i-1)*(r-1))}
		sum = inner.add(one, inner.divide(inner.times(sum, y), integer(int64(i))))
	}

	for range h {
		a.poll()
		sum = a.times(sum, sum)
	}
	return sum
}

// sqrt returns the square root of x > 0, with a relative error below u.
func (a arithmetic) sqrt(x float) float {
	e := (x.top() - 2*int64(a.precision) - 6) &^ 1 // even
	return float{nearRoot(x.floor(e), a.mul), e / 2}
}

// nearRoot returns the square root of x to within 2, by Newton's step (r + x/r)/2
// from the root of the upper half of x.
func nearRoot(x *big.Int, mul bigarith.Multiplier) *big.Int {
	if x.BitLen() <= 128 {
		return new(big.Int).Sqrt(x)
	}

	// r is within 3·2^k of the root, and the step leaves (3·2^k)²/2r < 2^-10 of that.
	k := uint(x.BitLen()/4 - 8)
	r := nearRoot(new(big.Int).Rsh(x, 2*k), mul)
	r.Lsh(r, k)

	quotient, _ := mul.QuoRem(x, r)
	r.Add(r, quotient)
	return r.Rsh(r, 1)
}
