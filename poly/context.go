package poly

import (
	"context"
	"errors"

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
