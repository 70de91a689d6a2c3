package bern

import (
	"context"
	"errors"
	"iter"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
)

// An exact number follows a plan; see plan.go. All other work follows a forecast.

// follow returns the result of some work, if its forecast fits the budget of resolved options.
// It holds the process to the peak, and tells the callbacks.
func follow[T any](ctx context.Context, o *Options, f *plan.Forecast, work func(run.Watch) (T, error)) (T, error) {
	var none T
	if err := o.needs(f.Process.Resident(f.Least), f.Title, nil); err != nil {
		return none, err
	}
	if ctx.Err() == nil && o.Planned != nil {
		o.Planned(&Plan{f})
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	defer f.Hold()()

	watch := o.observer().Watch(f.Steps)
	result, err := work(watch)
	if err != nil {
		return none, err
	}
	watch.Finish()
	return result, nil
}

// errLeft ends the work of a reader who has left the loop.
var errLeft = errors.New("the reader has left")

// stream is follow for work that yields its values. An error is the last that it yields.
func stream[T any](ctx context.Context, o *Options, f *plan.Forecast, yield func(T, error) bool, work func(run.Watch) iter.Seq2[T, error]) {
	none, err := follow(ctx, o, f, func(watch run.Watch) (none T, _ error) {
		for value, err := range work(watch) {
			if err == nil {
				err = ctx.Err()
			}
			if err != nil {
				return none, err
			}
			if !yield(value, nil) {
				return none, errLeft
			}
		}
		return none, nil
	})
	if err != nil && err != errLeft {
		yield(none, err)
	}
}

// resolvedWith is resolved, for a call that takes a context.
func (opts *Options) resolvedWith(ctx context.Context, n int) (Options, error) {
	if ctx == nil {
		return Options{}, errNilContext
	}
	return opts.resolved(n)
}

// isWatched reports whether any callback would see a predicted time.
func (opts *Options) isWatched() bool {
	return opts.Planned != nil || opts.Progress != nil || opts.Timing != nil
}

// model returns that of this machine, with the threads of resolved options.
func (opts *Options) model() *cost.Model {
	m := cost.NewModel(opts.Threads, opts.BigFFT)
	return &m
}
