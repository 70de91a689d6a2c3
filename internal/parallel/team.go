// Package parallel shares the work of one call between threads, and stops it
// when the call is cancelled.
//
// Every goroutine belongs to one call of the library, and has ended when that
// call returns. Calls share nothing, and no wait depends on the clock.
//
// A call is stopped by its context, or by a panic on any of its threads. Each
// thread notices at its next [Team.Poll], and unwinds its stack. The calling
// goroutine then returns the error of the context, or panics with the same value.
// So the code in between needs no test of its own for either.
package parallel

import (
	"runtime"
	"sync/atomic"
)

// A Team is the threads that a piece of work may use, as far as other work of the call
// leaves them free. The zero Team is the calling goroutine alone.
type Team struct {
	helpers int   // the threads besides the calling one, or allThreads
	call    *call // nil outside Run and Gather
}

// Threads returns n if it is positive, and GOMAXPROCS if not.
func Threads(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// allThreads stands for GOMAXPROCS. To ask for that takes a lock, which small work is spared.
const allThreads = -1

// NewTeam returns a team of so many threads, or of GOMAXPROCS if that number is not positive.
func NewTeam(threads int) Team { return Team{helpers: max(allThreads, threads-1)} }

// Size returns the number of threads.
func (t Team) Size() int {
	if t.helpers == allThreads {
		return runtime.GOMAXPROCS(0)
	}
	return t.helpers + 1
}

// CallThreads returns the threads of the whole call, of which the team may be a part.
func (t Team) CallThreads() int {
	if t.call == nil {
		return t.Size()
	}
	return t.call.threads
}

// InCall reports whether the team works for a call that Run or Gather has begun.
func (t Team) InCall() bool { return t.call != nil }

// MayStop reports whether the team works for a call that can be cancelled.
func (t Team) MayStop() bool { return t.call != nil && t.call.ctx != uncancelled }

// Resize returns a team of n threads, or of one if n < 1, for the same call.
func (t Team) Resize(n int) Team { return Team{max(0, n-1), t.call} }

// Alone returns a team of one thread, for the same call.
func (t Team) Alone() Team { return Team{0, t.call} }

// Split returns the team for one of so many tasks that run together.
func (t Team) Split(tasks int) Team { return t.Resize(t.Size() / max(1, tasks)) }

// Poll unwinds the stack if the call has been stopped. Long work calls it every
// millisecond or so. Each loop of a team calls it before each item.
func (t Team) Poll() {
	if t.call != nil {
		t.call.poll()
	}
}

// For calls do(0), ..., do(n-1), and starts them in that order.
func (t Team) For(n int, do func(i int)) {
	if t.helpers == 0 || n < 2 {
		for i := range n {
			t.Poll()
			do(i)
		}
		return
	}
	t.Gather(func(t Team) {
		if t.helpers == 0 {
			t.For(n, do)
		} else {
			t.call.share(min(t.helpers, n-1), n, do)
		}
	})
}

// Try is For, but starts no call after one has failed. It returns the first error.
func (t Team) Try(n int, do func(i int) error) error {
	var first atomic.Pointer[error]
	t.For(n, func(i int) {
		if first.Load() != nil {
			return
		}
		if err := do(i); err != nil {
			failure := err // only a failure is moved to the heap
			first.CompareAndSwap(nil, &failure)
		}
	})
	if err := first.Load(); err != nil {
		return *err
	}
	return nil
}

// Ranges covers [0, n) by calls of do on ranges of so many items.
func (t Team) Ranges(n, items int, do func(lo, hi int)) {
	ranges := (n + items - 1) / items
	t.For(ranges, func(i int) {
		do(i*items, min(n, (i+1)*items))
	})
}

// Both runs two tasks, and gives each half of the threads.
func (t Team) Both(first, second func(Team)) {
	t.Gather(func(t Team) {
		half := t.Size() / 2
		t.For(2, func(i int) {
			if i == 0 {
				first(t.Resize(t.Size() - half))
			} else {
				second(t.Resize(half))
			}
		})
	})
}
