// Powersum adds up the k-th powers up to a bound that no loop could reach, by a Bernoulli polynomial.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/residue/residue/bern"
)

const k = 1000

func main() {
	bound := new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil)
	sum, err := powerSum(context.Background(), k, bound)
	if err != nil {
		log.Fatal(err)
	}

	const shown = 30
	digits := sum.String()
	fmt.Printf("1^%d + 2^%d + ... + (10^100)^%d has %d digits:\n", k, k, k, len(digits))
	fmt.Printf("%s...\n", digits[:shown])
}

// powerSum returns the sum of j^k for j from 1 to the bound.
//
// With m = k+1, B_m(j+1) - B_m(j) = m·j^k. So the sum is (B_m(bound+1) - B_m(1))/m.
func powerSum(ctx context.Context, k int, bound *big.Int) (*big.Int, error) {
	m := k + 1
	b, err := bern.Polynomial(ctx, m, nil)
	if err != nil {
		return nil, err
	}

	one := big.NewInt(1)
	sum := valueAt(b, new(big.Int).Add(bound, one))
	sum.Sub(sum, valueAt(b, one))
	return sum.Quo(sum, big.NewRat(int64(m), 1)).Num(), nil
}

// valueAt is Horner's rule. It keeps one common denominator, since each sum of two fractions would take a gcd.
func valueAt(f []*big.Rat, x *big.Int) *big.Rat {
	common := big.NewInt(1)
	for _, c := range f {
		shared := new(big.Int).GCD(nil, nil, common, c.Denom())
		common.Mul(common, shared.Quo(c.Denom(), shared))
	}

	value := new(big.Int)
	for _, c := range slices.Backward(f) {
		term := new(big.Int).Quo(common, c.Denom())
		value.Mul(value, x)
		value.Add(value, term.Mul(term, c.Num()))
	}
	return new(big.Rat).SetFrac(value, common)
}
