package main

import (
	"container/heap"
	"context"
	"time"

	"github.com/residue/residue/internal/parallel"
)

// A run that is cut for many threads is replayed on one, which times each of its tasks. Those
// times are then scheduled on paper, as package parallel would schedule the tasks: the threads of
// a loop take its items in order, a core that comes free joins the oldest loop that wants one, and
// what follows a loop starts when its last item has ended.
//
// That leaves out all that threads do to one another: they share the bandwidth of memory, read
// each other's caches, wait for locks, and need more memory than one does.

// A strand is work on one thread, up to a loop or to the end of its own item.
type strand struct {
	time           time.Duration
	threads, items int32 // of the loop, or zero

	// Item i of the loop starts with strand first+i, and strand first+items follows the loop.
	first int32
}

// A trace is the strands of a run, which starts with the first.
type trace []strand

// record returns the trace of some work, which passes the context to parallel.Run.
func record(clock func() time.Duration, work func(context.Context) error) (trace, error) {
	t := trace{{}}
	current, start := 0, clock()
	turnTo := func(next int) {
		now := clock()
		t[current].time = now - start
		current, start = next, now
	}

	loop := func(threads, items int, do func(int)) {
		first := len(t)
		t[current] = strand{threads: int32(threads), items: int32(items), first: int32(first)}
		t = append(t, make(trace, items+1)...)
		for i := range items {
			turnTo(first + i)
			do(i)
		}
		turnTo(first + items)
	}
	err := work(&parallel.Replay{Context: context.Background(), Loop: loop})
	turnTo(0)
	return t, err
}

// delays are what it takes to share a loop.
type delays struct {
	hand   time.Duration // for whoever starts the loop, to call each helper
	awake  time.Duration // for a helper to start, on a core that has been idle for less than linger
	asleep time.Duration // the same on any other core
	linger time.Duration
}

// usualDelays are assumed. They are meant to be on the slow side, for a large machine.
var usualDelays = delays{hand: 200, awake: time.Microsecond, asleep: 50 * time.Microsecond, linger: 500 * time.Microsecond}

// An openLoop is one that has not ended, on paper.
type openLoop struct {
	strand
	taken, ended int32     // items
	outer        *openLoop // in an item of which it was started
}

// A turn is that of one core, up to a time. It runs a strand of a loop, or is on its way to the loop.
type turn struct {
	end    time.Duration
	loop   *openLoop
	strand int32 // or arriving
}

const arriving = -1

// turns are a heap, by their ends.
type turns []turn

func (h turns) Len() int           { return len(h) }
func (h turns) Less(i, j int) bool { return h[i].end < h[j].end }
func (h turns) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *turns) Push(x any)        { *h = append(*h, x.(turn)) }
func (h *turns) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// A schedule is the state of a machine on paper.
type schedule struct {
	trace
	delays
	now     time.Duration
	busy    turns
	idle    []time.Duration // since when, for each such core; the latest is last
	waiting []*openLoop     // once for each helper that has no core yet
}

// on returns the time of the run on so many cores.
func (t trace) on(cores int, d delays) time.Duration {
	s := schedule{trace: t, delays: d}
	for range cores - 1 {
		s.idle = append(s.idle, -d.linger)
	}
	s.run(nil, 0)
	for {
		done := heap.Pop(&s.busy).(turn)
		s.now = done.end
		switch {
		case done.strand == arriving:
			s.takeItem(done.loop)
		case t[done.strand].items > 0:
			s.share(&openLoop{strand: t[done.strand], outer: done.loop})
		case done.loop == nil:
			return s.now
		default:
			s.endItem(done.loop)
		}
	}
}

// run gives a strand to the core in hand.
func (s *schedule) run(l *openLoop, strand int32) {
	heap.Push(&s.busy, turn{s.now + s.trace[strand].time, l, strand})
}

// share starts a loop, on the core in hand and on any that are idle.
func (s *schedule) share(l *openLoop) {
	handed := s.now
	for range l.threads - 1 {
		last := len(s.idle) - 1
		if last < 0 {
			s.waiting = append(s.waiting, l)
			continue
		}
		delay := s.awake
		if s.now-s.idle[last] >= s.linger {
			delay = s.asleep
		}
		s.idle = s.idle[:last]
		handed += s.hand
		heap.Push(&s.busy, turn{handed + delay, l, arriving})
	}
	heap.Push(&s.busy, turn{handed, l, arriving})
}

// takeItem gives the core in hand the next item of a loop, or else one of a loop that waits for a helper.
func (s *schedule) takeItem(l *openLoop) {
	for l.taken == l.items {
		if len(s.waiting) == 0 {
			s.idle = append(s.idle, s.now)
			return
		}
		l, s.waiting = s.waiting[0], s.waiting[1:]
	}
	s.run(l, l.first+l.taken)
	l.taken++
}

// endItem goes on after the loop if that was its last item, and with the next if not.
func (s *schedule) endItem(l *openLoop) {
	l.ended++
	if l.ended < l.items {
		s.takeItem(l)
		return
	}
	s.now += s.awake
	s.run(l.outer, l.first+l.items)
}
