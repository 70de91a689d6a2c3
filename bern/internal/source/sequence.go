package source

import (
	"fmt"
	"math"
	"math/big"
)

// A Sequence is all that the sources know of some numbers X_n. But for X_1, those of
// odd index are zero. The functions of n are for an even n > 0.
type Sequence struct {
	Letter string // the name of X

	Denominator  func(n int) *big.Int // in lowest terms
	LogMagnitude func(n int) float64  // b, with 2^(b-1) < |X_n| < 2^b
	IsNegative   func(n int) bool

	// Character is χ, of both the congruence and the L-function.
	Character func(p uint64) int

	Congruence
	LFunction
}

// A Congruence ties some integers W_n to the first of them. For any odd p and s < n,
//
//	W_n = 2χ(p)·sum_{0<j<p/2} (-1)^j·sum_{k<s+Lead} C(n, k)·W_k·p^(k-Lead)·(Stride·j)^(n-k)   (mod p^s).
//
// The W_k/k! are the coefficients of 2·t^Lead·e^((Stride-1)·t)/(e^(Stride·t) + 1).
type Congruence struct {
	Integer string // the name of W
	Lead    int    // 0 or 1: the first k for which W_k is not zero
	Stride  uint64 // 1 or 2

	// HasMersenne says that W_n is 2(1 - 2^n)·X_n. Otherwise it is X_n.
	HasMersenne bool
}

// An LFunction gives the size of X_n. With k = n + Shift,
//
//	|X_n| = 2^Twos(n)·n!·L(k)/(2π)^k,   1/L(k) = the product over primes of 1 - χ(p)·p^-k.
type LFunction struct {
	Shift int // 0 or 1
	Twos  func(n int) int64
	Signs []int // the values that χ takes, other than 0
}

// Integers returns W_0 to W_last, by a recurrence that is meant for few of them. The
// generating function times its denominator says that
//
//	2·W_k + sum_{i<k} C(k, i)·Stride^(k-i)·W_i = 2·k^Lead·(Stride-1)^(k-Lead).
func (c Congruence) Integers(last int) []*big.Int {
	numbers := make([]*big.Int, last+1)
	for k := range numbers {
		sum := new(big.Int)
		if k == c.Lead || k > c.Lead && c.Stride == 2 {
			sum.SetInt64(2)
		}

		factor := big.NewInt(1) // C(k, i)·Stride^(k-i)
		var term big.Int
		for i := k - 1; i >= 0; i-- {
			factor.Mul(factor, big.NewInt(int64(i+1)*int64(c.Stride)))
			factor.Quo(factor, big.NewInt(int64(k-i)))
			sum.Sub(sum, term.Mul(factor, numbers[i]))
		}
		numbers[k] = sum.Rsh(sum, 1)
	}
	return numbers
}

// A Term is one number X_n of a sequence.
type Term struct {
	*Sequence
	N int

	// Excess is what an index has above the greatest even int. Only a residue
	// can be found for a term that has any.
	Excess uint64
}

// At returns the term of any index.
func (x *Sequence) At(index uint64) Term {
	n := min(index, math.MaxInt-1)
	return Term{Sequence: x, N: int(n), Excess: index - n}
}

// Index returns N with its excess.
func (x Term) Index() uint64 { return uint64(x.N) + x.Excess }

// String returns a name such as "B_12".
func (x Term) String() string { return fmt.Sprintf("%s_%d", x.Letter, x.Index()) }

// Argument returns the k at which the L-function is taken.
func (x Term) Argument() int { return x.N + x.Shift }

// NumeratorBits returns b with |X_n·denominator| < 2^b.
func (x Term) NumeratorBits(denominator *big.Int) float64 {
	return math.Ceil(x.LogMagnitude(x.N)) + float64(denominator.BitLen())
}

// IsHiddenModulo reports whether the odd prime p divides 2(1 - 2^n), where W_n has that
// factor. W_n mod p then says nothing of X_n. No other p divides the denominator.
func (x Term) IsHiddenModulo(p uint64) bool {
	return x.HasMersenne && DividesMersenne(x.Index(), p)
}

// LogFactorial returns log2(n!), to within 2^-12 for n < 2^31.
func LogFactorial(n int) float64 {
	logarithm, _ := math.Lgamma(float64(n) + 1)
	return logarithm / math.Ln2
}
