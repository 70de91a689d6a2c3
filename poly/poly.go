// Package poly is fast arithmetic on polynomials: products, multipoint evaluation,
// interpolation, gcds, roots, factors and power series. A [Ring] works modulo any
// 2 <= q < 2^64, a [BigRing] modulo longer numbers too, a [MontgomeryRing] on the elements of
// gnark-crypto, and [MulInt] and [EvalInt] over the integers. The guide is docs/poly.md.
//
// A polynomial is a list of coefficients, constant term first. Every function
// leaves its inputs unchanged and returns new slices, but a batch fills those that it is given.
// Inputs may be the same slice, may have leading zeros, and may hold any numbers, which are
// taken modulo q. Results are reduced, and polynomials that are returned have no leading zeros.
// Large calls use all cores; see [Ring.WithThreads].
//
// M(n) below is the time of a product of n terms, which is O(n log n). It is
// least when q is a prime below 2^50 and q-1 has a factor 2^k >= 2n. Other
// words cost up to four such transforms in place of one, and a longer modulus costs
// one for every 25 of its bits.
//
// A call that takes a number of terms or values fails at once with [ErrSize] if it
// would not fit the memory that the machine, a cgroup or ulimit leaves. A result that
// is a short polynomial takes only the memory of that, whatever the number.
//
// A method of a ring, or of points, that no constructor made fails with
// [modring.ErrModulus], or panics if it returns no error.
package poly

import (
	"errors"
	"fmt"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/modring"
)

// MaxLen is the most terms or values that a caller may ask for: 2^30, or 2^24
// on a 32-bit platform. A larger count fails with [ErrSize], and so does one
// that would not fit in memory.
const MaxLen = algebra.MaxLen

// The causes of failure, for errors.Is. Those that speak of an inverse also
// match [modring.ErrNoInverse].
var (
	// ErrRepeatedNode reports interpolation nodes that are equal modulo q.
	ErrRepeatedNode = algebra.ErrRepeatedNode
	// ErrNodeDifference reports distinct nodes whose difference has no inverse.
	ErrNodeDifference = algebra.ErrNodeDifference
	// ErrLengthMismatch reports unequal numbers of nodes and values, too few terms for a recurrence,
	// a batch of the wrong shape, or words that do not make whole elements of a [LimbRing].
	ErrLengthMismatch = algebra.ErrLengthMismatch
	// ErrDivisionByZero reports division by the zero polynomial.
	ErrDivisionByZero = algebra.ErrDivisionByZero
	// ErrLeadingCoefficient reports a divisor whose leading coefficient has no inverse.
	ErrLeadingCoefficient = algebra.ErrLeadingCoefficient
	// ErrConstantTerm reports a series whose constant term has no inverse.
	ErrConstantTerm = algebra.ErrConstantTerm
	// ErrWrongConstant reports a series whose constant term must be 0, or must be 1, and is not.
	ErrWrongConstant = algebra.ErrWrongConstant
	// ErrCharacteristic reports a series so long that it would divide by a prime factor
	// of q, which has no inverse.
	ErrCharacteristic = algebra.ErrCharacteristic
	// ErrZeroPolynomial reports a search for the roots or the factors of zero.
	ErrZeroPolynomial = algebra.ErrZeroPolynomial
	// ErrNil reports a nil *big.Int.
	ErrNil = errors.New("nil integer")
	// ErrSize reports a count or a range of terms that is negative or above MaxLen,
	// a modulus that is too long, or a call that would not fit in memory.
	ErrSize = algebra.ErrSize
)

// A ZeroDivisorError reports that Euclid's algorithm met a leading coefficient with no inverse; see
// [Ring.GCD]. Its one field, Factor *big.Int, is the gcd of that coefficient and q, so 1 < Factor < q.
// errors.As finds it as a *ZeroDivisorError, and errors.Is finds [modring.ErrNotPrime] in it.
type ZeroDivisorError = algebra.ZeroDivisorError

// notMade returns the error for a value that did not come from its constructor.
func notMade(kind, constructor string) error {
	return fmt.Errorf("poly: the %s is nil, or was not made by %s, so it has no modulus (%w)", kind, constructor, modring.ErrModulus)
}

func checkSize(n int) error {
	if n < 0 || n > MaxLen {
		return fmt.Errorf("poly: %w: %d is not between 0 and %d", ErrSize, n, MaxLen)
	}
	return nil
}

func checkRange(lo, hi int) error {
	if err := checkSize(hi); err != nil {
		return err
	}
	if lo < 0 || lo > hi {
		return fmt.Errorf("poly: %w: terms from %d up to %d", ErrSize, lo, hi)
	}
	return nil
}

// low returns the first n entries of f, or all if there are fewer.
func low[S ~[]E, E entry](f S, n int) S { return f[:min(len(f), n)] }
