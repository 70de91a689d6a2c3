//go:build !math_big_pure_go

package intmul

import (
	"math/big"

	"github.com/remyoudompheng/bigfft"
)

// generalMul returns x·y. Below its threshold, bigfft calls math/big.
func generalMul(x, y *big.Int) *big.Int { return bigfft.Mul(x, y) }
