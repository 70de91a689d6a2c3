package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/poly/internal/zpoly"
)

// maxWords bounds the words that a computation over Z holds: 32 GiB, or 512 MiB
// on a 32-bit platform.
const maxWords = 4 * float64(MaxLen)

// MulInt returns the product of two polynomials over Z, constant term first and
// without leading zeros. It chooses its method by cost, and takes coefficients of
// unlike sizes apart, so that a few long ones do not slow the rest. Large calls
// use all cores. The coefficients may be allocated together, as those of a
// [BigRing] are.
//
// It fails with [ErrNil], with the error of ctx soon after that is done, or with [ErrSize]
// if the work would not fit in memory, or would take more than 4·MaxLen words.
func MulInt(ctx context.Context, f, g []*big.Int) ([]*big.Int, error) {
	if err := cmp.Or(checkIntegers("f", f), checkIntegers("g", g)); err != nil {
		return nil, err
	}
	return overIntegers(ctx, func(w zpoly.Work) ([]*big.Int, error) { return w.Mul(f, g) })
}

// EvalInt returns f(x) for each x in xs, where f is a polynomial over Z,
// constant term first. It works and fails as [MulInt] does. A point that is
// a word and repeats, such as 0 or 1, costs only a copy of its value.
func EvalInt(ctx context.Context, f, xs []*big.Int) ([]*big.Int, error) {
	if err := cmp.Or(checkIntegers("f", f), checkIntegers("xs", xs)); err != nil {
		return nil, err
	}
	return overIntegers(ctx, func(w zpoly.Work) ([]*big.Int, error) { return w.Eval(f, xs) })
}

func overIntegers(ctx context.Context, do func(zpoly.Work) ([]*big.Int, error)) ([]*big.Int, error) {
	results, err := run(ctx, 0, func(team parallel.Team) ([]*big.Int, error) {
		return do(zpoly.Work{Team: team, MaxWords: maxWords})
	})
	if errors.Is(err, zpoly.ErrTooLarge) {
		return nil, fmt.Errorf("poly: %w: %v", ErrSize, err)
	}
	return results, err
}
