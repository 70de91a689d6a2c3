package ntt

import (
	"errors"
	"fmt"
	"iter"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/primes"
)

var (
	// ErrNotPrime reports a modulus that is not prime.
	ErrNotPrime = primes.ErrNotPrime
	// ErrLength reports a length for which the modulus has no transform.
	ErrLength = errors.New("length must be a power of two that divides q-1")
)

// VectorLimit, which is 2^50, bounds the primes that every vector kernel serves.
// On []uint64, those are the fastest.
const VectorLimit uint64 = kernel.VectorLimit

// check returns an error unless there is a transform of length n modulo q.
func check(q uint64, n int) error {
	if !primes.IsPrime(q) {
		return fmt.Errorf("ntt: %w: %d", ErrNotPrime, q)
	}
	if n >= 1 && n&(n-1) != 0 {
		const advice = "EvalGeometric of package poly transforms any length"
		return fmt.Errorf("ntt: %w: length %d, q = %d; %s", ErrLength, n, q, advice)
	}
	if n < 1 || (q-1)%uint64(n) != 0 {
		return fmt.Errorf("ntt: %w: length %d, q = %d", ErrLength, n, q)
	}
	return nil
}

// Primes yields, from the largest down, the primes q < limit for which n
// divides q-1. There are none if n < 1.
func Primes(limit uint64, n int) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		if n < 1 || limit < 2 {
			return
		}
		step := uint64(n)
		largest := (limit-2)/step*step + 1 // of the numbers below limit that are 1 mod n
		for q := largest; q > 1; q -= step {
			if !primes.IsPrime(q) {
				continue
			}
			if !yield(q) {
				return
			}
		}
	}
}

// RootOfUnity returns the element of order n that transforms modulo q use:
// g^((q-1)/n), where g is the least quadratic non-residue. It fails as
// [NewPlan] does.
func RootOfUnity(q uint64, n int) (uint64, error) {
	err := check(q, n)
	if err != nil {
		return 0, err
	}
	return fft.Root(kernel.NewModulus(q), uint64(n)), nil
}
