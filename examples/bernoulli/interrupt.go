package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// untilSignal returns a context that is cancelled when the command is asked to
// end, so that it can clean up. A second signal ends the process at once.
func untilSignal() context.Context {
	if runtime.GOARCH == "wasm" {
		return context.Background() // it has no signals, and signal.Ignored panics there
	}

	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	const hangUp = syscall.Signal(1) // SIGHUP, which not every platform names
	if !signal.Ignored(hangUp) {     // as it is under nohup
		signals = append(signals, hangUp)
	}

	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop)
	return ctx
}

// unlessInterrupted returns the result of work, or the error of ctx as soon as
// ctx is done. In that case work is left behind, perhaps blocked on a pipe for
// ever. Only a command that is about to exit can afford this.
func unlessInterrupted[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		result T
		err    error
	}

	var none T
	if err := ctx.Err(); err != nil {
		return none, err
	}

	finished := make(chan outcome, 1)
	go func() {
		result, err := work()
		finished <- outcome{result, err}
	}()

	select {
	case o := <-finished:
		return o.result, o.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// An interruptible is a writer that fails once its context is done.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(data []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(data)
}
