package algebra

import (
	"sync"
	"sync/atomic"
)

// A Lazy is a value that is found on first use, by a call that may be stopped meanwhile. A
// stopped call leaves nothing behind, and the next one starts again. Calls that wait for
// another can be stopped too.
type Lazy[T any] struct {
	value  atomic.Pointer[T]
	finder sync.Mutex   // held by the call that is finding the value
	step   sync.RWMutex // held by that call from one of its polls to the next
}

// Get returns the value. poll panics to stop the caller, and find must often call the one
// that it is given.
func (l *Lazy[T]) Get(poll func(), find func(poll func()) *T) *T {
	for {
		if value := l.value.Load(); value != nil {
			return value
		}
		poll()
		l.advance(poll, find)
	}
}

// advance finds the value, or else waits for one step of the call that is finding it.
func (l *Lazy[T]) advance(poll func(), find func(poll func()) *T) {
	if !l.finder.TryLock() {
		l.step.RLock()
		defer l.step.RUnlock()
		return
	}
	defer l.finder.Unlock()
	if l.value.Load() != nil {
		return
	}
	l.step.Lock()
	defer l.step.Unlock()
	l.value.Store(find(func() {
		poll()
		l.endStep()
	}))
}

// endStep lets each waiting call poll once.
func (l *Lazy[T]) endStep() {
	l.step.Unlock()
	l.step.Lock()
}
