package residue_test

import (
	"context"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/crt"
	"github.com/residue/residue/ntt"
	"github.com/residue/residue/poly"
)

// threadedCalls returns calls of each package on several threads. They share their
// rings and tables with whoever else makes them, and each returns a digest of its result.
func threadedCalls(t *testing.T) []func() uint64 {
	ring, _ := poly.NewRing(nttPrime)
	long, _ := poly.NewBigRing(prime255)
	f, g := words(1<<16, nttPrime), residues(1<<11, prime255)
	points := ring.WithThreads(3).NewPoints(f[:1<<13])
	mul, x := bigint.Multiplier{Threads: 2}, integer(20000)

	var moduli []uint64
	for q := range ntt.Primes(ntt.VectorLimit, 2) {
		moduli = append(moduli, q)
		if len(moduli) == 400 {
			break
		}
	}
	basis, _ := crt.NewBasis(moduli, mul)
	last := func(xs []*big.Int, err error) uint64 {
		if err != nil {
			t.Error(err)
			return 0
		}
		return xs[len(xs)-1].Uint64()
	}
	return []func() uint64{
		func() uint64 { return slices.Max(ring.WithThreads(2).EvalMany(f, f)) },
		func() uint64 { return slices.Max(points.Eval(f)) },
		func() uint64 { return last(long.WithThreads(2).EvalMany(g, g)) },
		func() uint64 { return last(poly.MulInt(context.Background(), g, g)) },
		func() uint64 { return uint64(mul.Text(mul.Mul(x, x))[1000]) },
		func() uint64 { return last(basis.Reconstruct(basis.Reduce(g[:200]))) },
	}
}

// In a bubble the clock stands still, a goroutine that is left over is an error,
// and a channel that is shared with the outside is fatal.
func TestCallsInABubbleBesideCallsOutside(t *testing.T) {
	calls := threadedCalls(t)
	var want []uint64
	for _, call := range calls {
		want = append(want, call())
	}
	checkAll := func() {
		for i, call := range calls {
			if call() != want[i] {
				t.Errorf("call %d gave another result", i)
			}
		}
	}

	var stop atomic.Bool
	var outside sync.WaitGroup
	outside.Go(func() {
		for !stop.Load() {
			checkAll()
		}
	})
	synctest.Test(t, func(*testing.T) { checkAll() })
	stop.Store(true)
	outside.Wait()
}

// A fuse is a context that is cancelled once it has been asked so many times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// A call that is cut short at any point must leave no goroutine, and no buffer in a
// state that harms the next call.
func TestCancellationAtAnyPointDoesNoHarm(t *testing.T) {
	f, xs := residues(1500, powerOfTwo(700)), residues(100, big.NewInt(1000))
	field, _ := poly.NewBigRing(prime127)
	split, _ := field.FromRoots(f[:100])
	for _, operation := range []func(context.Context) ([]*big.Int, error){
		func(ctx context.Context) ([]*big.Int, error) { return field.WithThreads(3).Roots(ctx, split) },
		func(ctx context.Context) ([]*big.Int, error) {
			factors, _, err := field.Factor(ctx, f[:60])
			return slices.Concat(factors...), err
		},
		func(ctx context.Context) ([]*big.Int, error) { return poly.MulInt(ctx, f, f[1:]) },
		func(ctx context.Context) ([]*big.Int, error) { return poly.EvalInt(ctx, f, xs) },
	} {
		want, _ := operation(t.Context())
		synctest.Test(t, func(t *testing.T) {
			cancelled := 0
			for polls := int64(1); ; polls = 2*polls + 1 {
				ctx := &fuse{Context: t.Context()}
				ctx.left.Store(polls)
				got, err := operation(ctx)
				if err == context.Canceled && got == nil {
					cancelled++
					continue
				}
				same := slices.EqualFunc(got, want, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
				if err != nil || !same || cancelled < 4 {
					t.Errorf("after %d cancellations: error %v, right result %v", cancelled, err, same)
				}
				return
			}
		})
	}
}
