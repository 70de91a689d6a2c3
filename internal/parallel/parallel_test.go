package parallel

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func team(threads int) Team { return Team{}.Resize(threads) }

func TestNestedLoopsDoEachItemOnce(t *testing.T) {
	team(3).Gather(func(gathered Team) {
		for round := range 200 {
			outer := team(1 + round%4)
			if round%2 == 0 {
				outer = gathered.Resize(outer.Size())
			}
			var counts [7][5]int
			outer.For(len(counts), func(i int) {
				firstFour := func(t Team) { t.Resize(t.Size()+1).For(4, func(j int) { counts[i][j]++ }) }
				last := func(Team) { counts[i][4]++ }
				outer.Both(firstFour, last)
			})
			for i, row := range counts {
				if row != [5]int{1, 1, 1, 1, 1} {
					t.Fatalf("round %d, item %d: %v", round, i, row)
				}
			}
			// The pauses straddle the time for which helpers stay.
			time.Sleep(time.Duration(round%20) * 50 * time.Microsecond)
		}
	})
}

func TestTryStopsAtAnError(t *testing.T) {
	failure := errors.New("failure")
	var calls atomic.Int64
	err := team(3).Try(1000, func(int) error {
		calls.Add(1)
		return failure
	})
	if err != failure || calls.Load() > 3 {
		t.Errorf("got %v after %d calls", err, calls.Load())
	}
}

// endless keeps three threads of t busy until the call is stopped. One of them
// first calls stop. It counts the threads that are still at work.
func endless(t Team, stopper int, stop func(), working *atomic.Int64) {
	var started atomic.Int64
	t.For(3, func(i int) {
		working.Add(1)
		defer working.Add(-1)
		started.Add(1)
		for started.Load() < 3 {
			runtime.Gosched()
		}
		if i == stopper {
			stop()
		}
		for {
			t.Poll()
			runtime.Gosched()
		}
	})
}

// A bubble fails if a goroutine outlives it, and its clock stands still.
func TestCancellationWaitsForEveryThread(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		var working atomic.Int64
		result, err := Run(ctx, 3, func(team Team) (int, error) {
			endless(team, 1, cancel, &working)
			return 1, nil
		})
		if result != 0 || err != context.Canceled || working.Load() != 0 {
			t.Errorf("got %d and %v, with %d threads at work", result, err, working.Load())
		}
	})
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	cause := []string{"a value that cannot be compared"}
	for stopper := range 3 {
		var working atomic.Int64
		func() {
			defer func() {
				got, ok := recover().([]string)
				if !ok || &got[0] != &cause[0] || working.Load() != 0 {
					t.Errorf("thread %d: recovered %v, with %d threads at work", stopper, got, working.Load())
				}
			}()
			team(3).Gather(func(team Team) {
				endless(team, stopper, func() { panic(cause) }, &working)
			})
		}()
	}
}

func TestAPanicOutranksACancellation(t *testing.T) {
	defer func() {
		if got := recover(); got != "late" {
			t.Errorf("recovered %v", got)
		}
	}()
	ctx, cancel := context.WithCancel(t.Context())
	started, unwound := make(chan struct{}), make(chan struct{})
	_, _ = Run(ctx, 2, func(team Team) (int, error) {
		cancels := func(team Team) {
			defer close(unwound)
			<-started
			cancel()
			team.Poll()
		}
		panics := func(Team) {
			close(started)
			<-unwound
			panic("late")
		}
		team.Both(cancels, panics)
		return 0, nil
	})
}

// A callback in a test may call t.Fatal, which is runtime.Goexit.
func TestGoexitOnAnyThreadEndsTheCaller(t *testing.T) {
	for stopper := range 3 {
		var working atomic.Int64
		returned := false
		ended := make(chan struct{})
		go func() {
			defer close(ended)
			team(3).Gather(func(team Team) {
				endless(team, stopper, runtime.Goexit, &working)
			})
			returned = true
		}()
		<-ended
		if returned || working.Load() != 0 {
			t.Errorf("thread %d: returned %v, with %d threads at work", stopper, returned, working.Load())
		}
	}
}

func TestTeamsThatOverlapKeepToTheThreadsOfTheCall(t *testing.T) {
	const threads = 3
	var working, items atomic.Int64
	var descend func(team Team, depth int)
	descend = func(team Team, depth int) {
		if working.Add(1) > threads {
			t.Errorf("more than %d threads are at work", threads)
		}
		runtime.Gosched()
		items.Add(1)
		working.Add(-1)
		if depth > 0 {
			team.For(4, func(int) { descend(team, depth-1) })
		}
	}
	team(threads).Gather(func(team Team) {
		descend(team, 5)
		if spare := team.call.waitUntilSpare(threads - 1); spare != threads-1 {
			t.Errorf("%d threads are spare at the end", spare)
		}
	})
	if items.Load() != (1<<12-1)/3 {
		t.Errorf("there were %d items", items.Load())
	}
}

// waitUntilSpare returns the spare threads, once there are so many or no helper is left.
func (c *call) waitUntilSpare(want int) int {
	for {
		running := c.running.Load()
		c.mu.Lock()
		spare := c.spare()
		c.mu.Unlock()
		if spare >= want || running == 0 {
			return spare
		}
		runtime.Gosched()
	}
}

// The inner loop starts while both threads are busy, and ends only if its items run together.
// A bubble fails if they wait for ever.
func TestAThreadThatComesFreeJoinsAnOpenLoop(t *testing.T) {
	for nested := range 2 {
		synctest.Test(t, func(*testing.T) {
			busy, open, meeting := make(chan struct{}), make(chan struct{}), make(chan struct{})
			team(2).Gather(func(team Team) {
				team.For(2, func(i int) {
					if i != nested {
						close(busy)
						<-open
						return
					}
					<-busy
					team.For(2, func(j int) {
						if j == 0 {
							close(open)
							<-meeting
						} else {
							close(meeting)
						}
					})
				})
			})
		})
	}
}
