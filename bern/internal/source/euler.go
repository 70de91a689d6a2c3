package source

import (
	"math"
	"math/big"
)

// Euler is the integers E_n, of generating function 1/cosh t. They are their own W_n.
var Euler = &Sequence{
	Letter:      "E",
	Denominator: func(int) *big.Int { return big.NewInt(1) },
	IsNegative:  func(n int) bool { return n%4 == 2 },

	// |E_n| = (4/π)·L(n+1)·n!·(2/π)^n, where 2^0.30 < (4/π)·L(n+1) < 2^0.35.
	LogMagnitude: func(n int) float64 { return 0.75 + LogFactorial(n) - float64(n)*math.Log2(math.Pi/2) },

	Character:  func(p uint64) int { return [...]int{0, 1, 0, -1}[p%4] },
	Congruence: Congruence{Integer: "E", Lead: 0, Stride: 2},
	LFunction: LFunction{
		Shift: 1,
		Twos:  func(n int) int64 { return 2*int64(n) + 3 },
		Signs: []int{1, -1},
	},
}

// E returns the term E_n.
func E(n int) Term { return Term{Sequence: Euler, N: n} }
