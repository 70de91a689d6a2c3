package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/residue/residue/internal/heap"
)

// A call is what the threads of one call of the library share.
type call struct {
	ctx     context.Context
	threads int                     // the most that work at one time
	failure atomic.Pointer[failure] // the first reason to stop
	ended   atomic.Bool

	running atomic.Int64 // helpers that have not ended
	helpers sync.WaitGroup
	mu      sync.Mutex

	// These are guarded by mu.
	working int       // threads, beside the first
	idle    []*helper // goroutines that linger
	open    []*loop   // those that want more helpers, from the oldest
}

// A failure is why a call was stopped.
type failure struct {
	err      error // of the context, or else nil
	panicked any   // the value of a panic, or nil if a thread called runtime.Goexit
}

// unwinding is the panic that leaves the work of a call that has been stopped.
type unwinding struct{}

// Run returns the result of work, which gets a team of so many threads, or of
// GOMAXPROCS if that number is not positive. Soon after ctx is done, Run stops
// the work and returns the error of ctx.
func Run[T any](ctx context.Context, threads int, work func(Team) (T, error)) (T, error) {
	var result T
	var err error
	c := &call{ctx: ctx, threads: Threads(threads)}
	cancelled := c.run(func() {
		c.poll()
		result, err = work(Team{c.threads - 1, c})
	})
	if cancelled != nil {
		var none T
		return none, cancelled
	}
	return result, err
}

// uncancelled is the context of a call that only keeps its threads at hand.
var uncancelled = context.WithoutCancel(context.Background())

// Gather runs work on t, and keeps the helper threads at hand from one of its
// loops to the next. That only saves time, and Run does it too.
func (t Team) Gather(work func(Team)) {
	t = t.Resize(t.Size())
	if t.call != nil || t.helpers == 0 {
		work(t)
		return
	}
	c := &call{ctx: uncancelled, threads: t.Size()}
	_ = c.run(func() { work(Team{t.helpers, c}) }) // this context is never done
}

// Wake starts a helper ahead of the first loop of t, which hides the time that a
// sleeping thread takes to wake behind whatever comes before that loop.
func (t Team) Wake() {
	if t.call != nil && t.helpers > 0 && t.call.running.Load() == 0 {
		t.call.offer(&loop{call: t.call}, 1)
	}
}

// run does the work of c on the calling goroutine, and then ends c.
func (c *call) run(work func()) (cancelled error) {
	defer func() {
		cause := recover()
		c.dismiss()
		cancelled = c.resume(cause)
	}()
	work()
	return nil
}

// resume goes on with whatever ended the work of c, given what recover returned.
// If that was the context, it returns its error.
func (c *call) resume(cause any) error {
	if cause == nil {
		return nil
	}
	if cause != (unwinding{}) {
		panic(cause)
	}
	f := c.failure.Load()
	if f.panicked != nil {
		panic(f.panicked)
	}
	if f.err == nil {
		runtime.Goexit()
	}
	return f.err
}

// stop records a reason to stop, unless there is one already. A panic takes the
// place of a cancellation, so that none is lost.
func (c *call) stop(f *failure) {
	for {
		old := c.failure.Load()
		outranks := old == nil || old.err != nil && f.err == nil
		if !outranks || c.failure.CompareAndSwap(old, f) {
			return
		}
	}
}

// pollBytes stands for the small objects that are allocated between two polls.
const pollBytes = 512

func (c *call) poll() {
	heap.Expect(pollBytes)
	if err := c.ctx.Err(); err != nil {
		c.stop(&failure{err: err})
	}
	if c.failure.Load() != nil {
		panic(unwinding{})
	}
}
