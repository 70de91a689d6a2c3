package bigint

import "math/big"

// GCD returns the greatest common divisor of x and y, which may have any signs. It is not
// negative, and GCD(0, 0) is 0.
func GCD(x, y *big.Int) *big.Int { return Multiplier{}.GCD(x, y) }

// GCD is the package's [GCD] with the products of m.
func (m Multiplier) GCD(x, y *big.Int) *big.Int {
	require(x, "GCD", "x")
	require(y, "GCD", "y")
	return m.internal().GCD(x, y)
}
