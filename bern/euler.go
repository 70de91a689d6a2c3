package bern

import (
	"context"
	"fmt"
	"math/big"

	"github.com/residue/residue/bern/internal/source"
)

// Euler returns E_n: 1, 0, -1, 0, 5, 0, -61, and so on. It works and fails as [Number] does.
// A checkpoint serves either E_n or B_n, and is refused for the other.
func Euler(ctx context.Context, n int, opts *Options) (*big.Int, error) {
	e, err := exact(ctx, source.E(n), opts)
	if err != nil {
		return nil, err
	}
	return e.Num(), nil
}

// EulerPlan is [NewPlan] for [Euler] and [EulerShard].
func EulerPlan(n int, opts *Options) (*Plan, error) { return newPlan(source.E(n), opts) }

// EulerShard is [Shard] for E_n. [Euler] combines the results.
func EulerShard(ctx context.Context, n, i int, opts *Options) error {
	return shard(ctx, source.E(n), i, opts)
}

// EulerDecimal is [Decimal] for E_n. A tie goes to the even digit.
func EulerDecimal(ctx context.Context, n, digits int, opts *Options) (string, error) {
	return rounded(ctx, source.E(n), digits, opts)
}

// EulerVerify returns nil if e is E_n. It tests e as [Verify] does a numerator, and
// fails as that does. The message tells a wrong sign from a wrong number.
func EulerVerify(n int, e *big.Int) error {
	if err := checkIndex(n); err != nil {
		return err
	}
	if e == nil {
		return fmt.Errorf("bern: %w: the number is a nil integer", ErrCheck)
	}

	x := source.E(n)
	mismatch := checkValue(x, e, big.NewInt(1))
	switch {
	case mismatch == nil:
		return nil
	case checkValue(x, e, big.NewInt(-1)) == nil:
		return fmt.Errorf("bern: %w: %s", ErrCheck, onlyTheSign(x))
	}
	return fmt.Errorf("bern: %w", mismatch)
}
