package parallel

import (
	"context"
	"runtime"
	"sync/atomic"
)

// A Replay is a context under which a call starts no thread. Each loop that threads would
// share goes to Loop instead, which calls do(0), ..., do(items-1). So it can time them one by one.
type Replay struct {
	context.Context
	Loop func(threads, items int, do func(i int))
}

// A loop is the items of one For that runs on several threads.
type loop struct {
	call  *call
	items int
	do    func(i int)

	wanted int // helpers that it has yet to get; guarded by the mutex of the call

	next atomic.Int64 // the first item that no thread has taken
	left atomic.Int64 // the items that have neither ended nor been given up

	// A helper that ends the last item sets the first, and closes the second.
	ended    atomic.Bool
	finished chan struct{}
}

// share calls do(0), ..., do(n-1) on the calling goroutine and up to so many helpers.
func (c *call) share(helpers, n int, do func(i int)) {
	if replay, ok := c.ctx.(*Replay); ok {
		replay.Loop(helpers+1, n, do)
		return
	}
	l := &loop{call: c, items: n, do: do, finished: make(chan struct{})}
	l.left.Store(int64(n))

	// The runtime keeps the newest goroutine for this thread, and another takes it
	// only after a sleep. So let it have this thread, and wait for the other instead.
	if started := c.offer(l, helpers); started {
		runtime.Gosched()
	}
	l.work(nil)
}

// work takes items until there are none. If an item does not return, that stops the call.
// The helper is nil for the thread that started the loop.
func (l *loop) work(h *helper) {
	inItem, last := false, false
	defer func() {
		if inItem {
			last = l.abandon(recover())
		}
		// Even a panic must wait, or helpers would write to buffers that have been given back.
		l.end(h, last)
	}()
	for !last {
		i := int(l.next.Add(1)) - 1
		if i >= l.items {
			return
		}
		inItem = true
		l.call.poll()
		l.do(i)
		inItem = false
		last = l.settle(1)
	}
}

// abandon gives up the item in hand, and all that no thread has taken. It reports what settle does.
func (l *loop) abandon(cause any) (last bool) {
	if cause != (unwinding{}) {
		l.call.stop(&failure{panicked: cause})
	}
	items := int64(l.items)
	untaken := max(0, items-l.next.Swap(items))
	return l.settle(1 + untaken)
}

// settle counts some items as done, and reports whether they were the last.
func (l *loop) settle(items int64) (last bool) { return l.left.Add(-items) == 0 }

// end follows the work of a thread. For the one that started the loop, it returns when no
// item is running, or unwinds if the call has been stopped.
func (l *loop) end(h *helper, last bool) {
	replaced := l.call.leave(l, h, last)
	if h != nil {
		if last {
			l.ended.Store(true)
			close(l.finished)
		}
		return
	}

	if !last && (replaced || !spin(l.ended.Load)) {
		<-l.finished
	}
	if l.call.failure.Load() != nil {
		panic(unwinding{})
	}
}
