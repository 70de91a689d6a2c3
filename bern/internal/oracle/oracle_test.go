package oracle

import (
	"math/big"
	"testing"
)

// For k > 0, the sum of C(k+1, j)·B_j over j <= k is zero, which defines the B_j.
func TestTheDefiningRecurrence(t *testing.T) {
	for k := int64(1); k <= 60; k++ {
		sum := big.NewRat(1, 1)
		for j := int64(1); j <= k; j++ {
			term := new(big.Rat).SetInt(new(big.Int).Binomial(k+1, j))
			sum.Add(sum, term.Mul(term, Bernoulli(int(j))))
		}
		if sum.Sign() != 0 {
			t.Fatalf("B_%d is wrong", k)
		}
	}
}

// For even k > 0, the sum of C(k, j)·E_j over j <= k is zero, which defines the E_j.
func TestTheRecurrenceOfEulerNumbers(t *testing.T) {
	for k := int64(2); k <= 60; k += 2 {
		sum := big.NewInt(1)
		for j := int64(1); j <= k; j++ {
			term := new(big.Int).Binomial(k, j)
			sum.Add(sum, term.Mul(term, Euler(int(j))))
		}
		if sum.Sign() != 0 {
			t.Fatalf("E_%d is wrong", k)
		}
	}
}
