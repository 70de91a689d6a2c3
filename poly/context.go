package poly

import (
	"context"
	"errors"
	"math/big"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

var errNilContext = errors.New("poly: nil context")

// run is parallel.Run, for a context from the user.
func run[T any](ctx context.Context, threads int, work func(parallel.Team) (T, error)) (T, error) {
	if ctx == nil {
		var none T
		return none, errNilContext
	}
	return parallel.Run(ctx, threads, work)
}

// runMethod calls a method of a on f, and stops it soon after ctx is done.
func runMethod[T any](ctx context.Context, a algebra.Ring, method func(algebra.Ring, vec.Vector) (T, error), f vec.Vector) (T, error) {
	return run(ctx, a.Team.Size(), func(team parallel.Team) (T, error) {
		return method(a.Within(team), f)
	})
}

// runCall is runMethod on a BigRing. The conversions of the call can be stopped too.
func runCall[T any](ctx context.Context, r *BigRing, f []*big.Int, method func(*call, vec.Vector) (T, error)) (T, error) {
	c := r.begin()
	defer c.end()
	if c.fail(checkIntegers("f", f)); c.err != nil {
		var none T
		return none, c.err
	}
	return run(ctx, c.Team.Size(), func(team parallel.Team) (T, error) {
		c.Ring = c.Within(team)
		return method(&c, c.convert(f))
	})
}
