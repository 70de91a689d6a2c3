package poly

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/residue/residue/internal/parallel"
)

// A watched is a context that gives the number of each poll to a function, for its error.
type watched struct {
	context.Context
	polls  atomic.Int64
	atPoll func(count int64) error
}

func (w *watched) Err() error { return w.atPoll(w.polls.Add(1)) }

// cancelledAt returns a context that is done from a poll on.
func cancelledAt(poll int64) *watched {
	return &watched{Context: context.Background(), atPoll: func(count int64) error {
		if count >= poll {
			return context.Canceled
		}
		return nil
	}}
}

const never = 1 << 62

func TestACancelledPrimalityTestLeavesNoAnswer(t *testing.T) {
	const bits = 2203
	r, _ := NewBigRing(mersenne(bits))
	linear := ints(1, 1)
	for _, poll := range []int64{10, bits, 2 * bits} { // in each half of the test
		if _, err := r.IsIrreducible(cancelledAt(poll), linear); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at poll %d: %v", poll, err)
		}
	}
	if is, err := r.IsIrreducible(t.Context(), linear); !is || err != nil {
		t.Errorf("got %v, %v", is, err)
	}
	if _, err := r.IsIrreducible(cancelledAt(10), linear); err != nil {
		t.Errorf("the answer was not kept: %v", err)
	}
}

func TestWaitingForThePrimalityTestCanBeCancelled(t *testing.T) {
	r, _ := NewBigRing(mersenne(19937))
	started, waiterLeft := make(chan struct{}), make(chan struct{})
	tester := &watched{Context: t.Context(), atPoll: func(count int64) error {
		if count == 10 {
			close(started)
		}
		runtime.Gosched() // for platforms without preemption
		select {
		case <-waiterLeft:
			return context.Canceled
		default:
			return nil
		}
	}}
	go func() {
		defer close(waiterLeft)
		<-started
		if _, err := r.Roots(cancelledAt(10), ints(1, 1)); !errors.Is(err, context.Canceled) {
			t.Errorf("the waiting call: %v", err)
		}
	}()
	if _, err := r.Roots(tester, ints(1, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("the test ended before the waiting call left: %v", err)
	}
	<-waiterLeft
}

func TestLongWorkPolls(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(1), 1<<17)
	ring, _ := NewBigRing(mersenne(127))
	words, _ := NewRing(1<<64 - 59)
	for name, work := range map[string]func(ctx context.Context){
		"conversion": func(ctx context.Context) { ring.Roots(ctx, slices.Repeat(ints(0), 1<<17)) },
		"Horner":     func(ctx context.Context) { EvalInt(ctx, slices.Repeat([]*big.Int{long}, 200), ints(3)) },
		"zeros":      func(ctx context.Context) { MulInt(ctx, append(slices.Repeat(ints(0), 1<<17), long), ints(3)) },
		"quotient within a call": func(ctx context.Context) {
			parallel.Run(ctx, 1, func(team parallel.Team) (Poly, error) {
				f := words.vector(slices.Repeat(Poly{1, 2}, 1<<16))
				return toResult(words.algebra().Within(team).InvSeries(f, 1<<17))
			})
		},
	} {
		ctx := cancelledAt(never)
		if work(ctx); ctx.polls.Load() < 100 {
			t.Errorf("%s: %d polls", name, ctx.polls.Load())
		}
	}
}
