// Package oracle gives tests the Bernoulli, Genocchi and Euler numbers, by a slow method
// that shares nothing with the library.
package oracle

import (
	"math/big"
	"slices"
	"sync"
)

// MaxN is the largest index that the oracle knows.
const MaxN = 1500

// even holds G_0, G_2, G_4, ..., from Seidel's triangle. Each row of that is the
// running sums of the one before, taken in the other direction, and every second
// row is one entry longer. The rows that run forwards end in the |G_n|.
var even = sync.OnceValue(func() []*big.Int {
	numbers := []*big.Int{big.NewInt(0)}
	row := []*big.Int{big.NewInt(1)}
	for n := 2; n <= MaxN; n += 2 {
		g := new(big.Int).Set(row[len(row)-1])
		if n%4 == 2 {
			g.Neg(g)
		}
		numbers = append(numbers, g)

		for i := len(row) - 2; i >= 0; i-- {
			row[i].Add(row[i], row[i+1])
		}
		row = append(row, new(big.Int))
		for i := 1; i < len(row); i++ {
			row[i].Add(row[i], row[i-1])
		}
	}
	return numbers
})

// Genocchi returns G_n, for 0 <= n <= MaxN.
func Genocchi(n int) *big.Int {
	if n == 1 {
		return big.NewInt(1)
	}
	if n%2 == 1 {
		return new(big.Int)
	}
	return new(big.Int).Set(even()[n/2])
}

// Bernoulli returns B_n = G_n/(2(1 - 2^n)), for 1 <= n <= MaxN.
func Bernoulli(n int) *big.Rat {
	two := big.NewInt(2)
	factor := new(big.Int).Lsh(two, uint(n))
	factor.Sub(two, factor)
	return new(big.Rat).SetFrac(Genocchi(n), factor)
}

// secant holds |E_0|, |E_2|, |E_4|, ..., from Entringer's triangle. Each row of that is the
// running sums of the one before, taken backwards and from 0. Row n ends in |E_n| if n is even.
var secant = sync.OnceValue(func() []*big.Int {
	row := []*big.Int{big.NewInt(1)}
	numbers := []*big.Int{big.NewInt(1)}
	for n := 1; n <= MaxN; n++ {
		row = append(row, new(big.Int))
		slices.Reverse(row)
		for i := 1; i < len(row); i++ {
			row[i].Add(row[i], row[i-1])
		}
		if n%2 == 0 {
			numbers = append(numbers, new(big.Int).Set(row[n]))
		}
	}
	return numbers
})

// Euler returns E_n, for 0 <= n <= MaxN.
func Euler(n int) *big.Int {
	switch n % 4 {
	case 0:
		return new(big.Int).Set(secant()[n/2])
	case 2:
		return new(big.Int).Neg(secant()[n/2])
	}
	return new(big.Int)
}

// Named returns E_n if the letter is "E", and otherwise B_n.
func Named(letter string, n int) *big.Rat {
	if letter == "E" {
		return new(big.Rat).SetInt(Euler(n))
	}
	return Bernoulli(n)
}
