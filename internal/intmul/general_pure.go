//go:build math_big_pure_go

package intmul

import "math/big"

// generalMul returns x·y. bigfft cannot link under this build tag.
func generalMul(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
