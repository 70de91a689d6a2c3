package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
)

// Waking a sleeping thread can take as long as a pass of a large transform. So a
// helper that has finished a loop, and a thread that waits for one, stay awake a
// little. They count their tries, and do not read the clock.
const (
	spinRounds    = 1000 // about half a millisecond in all
	triesPerRound = 200
)

// spin reports whether ready comes true soon.
func spin(ready func() bool) bool {
	for range spinRounds {
		for range triesPerRound {
			if ready() {
				return true
			}
		}
		runtime.Gosched()
	}
	return false
}

// A helper is a goroutine that works on the loops of one call.
type helper struct {
	next    atomic.Pointer[loop]
	lingers bool // after its present loop
}

// Teams may overlap, but no more threads work at one time than the call has. A loop takes those that
// are spare, and stays open to those that come free. A thread that runs out of items
// is free, even if it started the loop: the one that ends the last item yields its place to it.

func (c *call) spare() int { return c.threads - 1 - c.working }

// offer gives a loop to so many helpers, now or as they come free. It reports whether it started a goroutine.
func (c *call) offer(l *loop, helpers int) (started bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := min(helpers, c.spare())
	c.working += now
	if l.wanted = helpers - now; l.wanted > 0 {
		c.open = append(c.open, l)
	}
	for range now {
		started = c.hand(l) || started
	}
	return started
}

// hand gives a loop to a helper, and reports whether that is a new one. The caller holds mu.
func (c *call) hand(l *loop) (started bool) {
	if last := len(c.idle) - 1; last >= 0 {
		c.idle[last].next.Store(l)
		c.idle = c.idle[:last]
		return false
	}
	c.running.Add(1)
	c.helpers.Go(func() {
		defer c.running.Add(-1)
		h := new(helper)
		for next := l; next != nil; next = c.await(h) {
			next.work(h)
		}
	})
	return true
}

// leave takes a thread from a loop that has no more items to give. It is a helper, or nil for the thread that
// started the loop. Unless it ended the last item, its place goes to the oldest open loop, if
// there is one. It reports whether there was.
func (c *call) leave(l *loop, h *helper, last bool) (replaced bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if l.wanted > 0 {
		l.wanted = 0
		c.open = slices.DeleteFunc(c.open, func(other *loop) bool { return other == l })
	}

	replaced = !last && len(c.open) > 0
	if !last && !replaced {
		c.working--
	}
	if h != nil {
		h.lingers = replaced || len(c.idle) < c.spare()
		if h.lingers {
			c.idle = append(c.idle, h)
		}
	}
	if replaced {
		oldest := c.open[0]
		if oldest.wanted--; oldest.wanted == 0 {
			c.open = slices.Delete(c.open, 0, 1)
		}
		c.hand(oldest)
	}
	return replaced
}

// await returns the next loop for h, or nil if none comes soon.
func (c *call) await(h *helper) *loop {
	if !h.lingers {
		return nil
	}
	spin(func() bool { return h.next.Load() != nil || c.ended.Load() })
	if h.next.Load() == nil {
		c.mu.Lock()
		c.idle = slices.DeleteFunc(c.idle, func(other *helper) bool { return other == h })
		c.mu.Unlock()
	}
	return h.next.Swap(nil)
}

// dismiss returns when all helpers have ended.
func (c *call) dismiss() {
	c.ended.Store(true)
	spin(func() bool { return c.running.Load() == 0 })
	c.helpers.Wait()
}
