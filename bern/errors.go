package bern

import (
	"context"
	"errors"
	"fmt"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/store"
)

var (
	// ErrRange reports an argument that is negative, or past a stated limit.
	ErrRange = errors.New("out of range")
	// ErrOptions reports options that are invalid, or that contradict each other.
	ErrOptions = errors.New("invalid options")
	// ErrMemory reports a memory budget that is too small. The message has the least that would do.
	ErrMemory = errors.New("too little memory")
	// ErrCheck reports a number that failed a check.
	ErrCheck = source.ErrCheck
	// ErrCheckpoint reports a checkpoint that is for another number, is from a newer
	// release, or has an invalid plan. The directory is left untouched.
	ErrCheckpoint = store.ErrForeign
)

var errNilContext = fmt.Errorf("bern: %w: the context is nil", ErrOptions)

// A memoryError is an ErrMemory with its figures.
type memoryError struct {
	what          string
	least, budget cost.Bytes
}

func (e *memoryError) Unwrap() error { return ErrMemory }

func (e *memoryError) Error() string {
	return fmt.Sprintf("bern: %v: %s needs at least %v, and the budget is %v",
		ErrMemory, e.what, e.least, e.budget)
}

// needs returns a memoryError unless the budget of resolved options has the least for
// some work. If that work has a plan too, planning is the error of making it.
func (opts *Options) needs(least cost.Bytes, what string, planning error) error {
	if e, ok := errors.AsType[*memoryError](planning); ok {
		least = max(least, e.least)
	} else if planning != nil {
		return planning
	}
	if least > opts.budget() {
		return &memoryError{what, least, opts.budget()}
	}
	return nil
}

// planError puts a failure to plan for x in this package's terms.
func planError(err error, x source.Term, o *Options) error {
	if e, ok := errors.AsType[*plan.MemoryError](err); ok {
		return &memoryError{what: x.String(), least: e.Least, budget: o.budget()}
	}
	if errors.Is(err, plan.ErrTooLarge) {
		return fmt.Errorf("bern: index %w: %d is too large for the %v method", ErrRange, x.N, o.Method)
	}
	if errors.Is(err, plan.ErrInvalid) {
		return fmt.Errorf("bern: %w: %v", ErrCheckpoint, err)
	}
	return fmt.Errorf("bern: %w", err)
}

// runError names this package in the error of a run. That of the context is left
// as it is, since callers compare it with ==.
func runError(ctx context.Context, err error) error {
	if err == nil || err == ctx.Err() {
		return err
	}
	return fmt.Errorf("bern: %w", err)
}
