package bern

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"
	"sort"
	"testing"
	"testing/synctest"

	slow "github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/internal/testkit"
)

// leastForTable returns the least budget that Table accepts on one thread.
func leastForTable(t *testing.T, n int) int64 {
	return int64(sort.Search(1<<30, func(budget int) bool {
		for _, err := range Table(t.Context(), n, &Options{Threads: 1, Memory: int64(budget) + 1}) {
			return err == nil
		}
		return false
	})) + 1
}

func TestTable(t *testing.T) {
	tight := &Options{Threads: 1, Memory: leastForTable(t, oracleLimit())}
	for _, opts := range []*Options{nil, tight, {Threads: 5, BigFFT: true}} {
		for _, n := range []int{0, 1, 2, 3, 5, 6, 7, 135, oracleLimit()} {
			k := 0
			for b, err := range Table(t.Context(), n, opts) {
				if err != nil || !same(b, oracle()[k]) {
					t.Fatalf("entry %d of %d is wrong: %v", k, n, err)
				}
				k++
			}
			if k != n+1 {
				t.Errorf("the table up to %d has %d entries", n, k)
			}
		}
	}
}

func TestTableEndsOnAnError(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, table := range map[error]iter.Seq2[*big.Rat, error]{
		ErrRange:         Table(t.Context(), -1, nil),
		ErrMemory:        Table(t.Context(), 1e6, &Options{Memory: 1 << 24}),
		ErrOptions:       Table(noContext, 10, nil),
		context.Canceled: Table(cancelled, 10, nil),
	} {
		var errs []error
		for _, err := range table {
			errs = append(errs, err)
		}
		if len(errs) != 1 || !errors.Is(errs[0], want) {
			t.Errorf("got %v, want %v", errs, want)
		}
	}
}

// The longest table would take days, so this also shows that it streams. A bubble
// fails if a goroutine is left in it.
func TestLeavingTheLongestTable(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		k := 0
		for b, err := range Table(t.Context(), 1<<22, &Options{Threads: 4, Memory: 1 << 40}) {
			if err != nil || !same(b, oracle()[k]) {
				t.Fatalf("entry %d is wrong: %v", k, err)
			}
			if k == oracleLimit() {
				break
			}
			k++
		}
	})
}

func TestTableCancelledBetweenEntries(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range Table(ctx, 1000, nil) {
		errs = append(errs, err)
		if len(errs) == 501 {
			cancel()
		}
	}
	if len(errs) != 502 || !errors.Is(errs[501], context.Canceled) {
		t.Errorf("%d entries, and the last has the error %v", len(errs), errs[len(errs)-1])
	}
}

// The entries belong to the reader, so changing some must not change others.
func TestTableEntriesShareNoMemory(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(1), 600)
	k := 0
	for b, err := range Table(t.Context(), 300, nil) {
		if err != nil || !same(b, oracle()[k]) {
			t.Fatalf("entry %d is wrong: %v", k, err)
		}
		b.Num().Not(b.Num())
		b.Denom().Add(b.Denom(), huge)
		k++
	}
}

// collect returns the values of a table, up to its error.
func collect[T any](table iter.Seq2[T, error]) (values []T, _ error) {
	for value, err := range table {
		if err != nil {
			return values, err
		}
		values = append(values, value)
	}
	return values, nil
}

func TestEulerTable(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 7, 600} {
		all, err := collect(EulerTable(t.Context(), n, &Options{Threads: 3}))
		if err != nil || len(all) != n+1 {
			t.Fatalf("the table up to %d has %d entries: %v", n, len(all), err)
		}
		for k, e := range all {
			if e.Cmp(slow.Euler(k)) != 0 {
				t.Fatalf("entry %d of %d is wrong", k, n)
			}
		}
	}
}

func TestPolynomial(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 4, 5, 12, 127, 254, 255, 256, 360} {
		coefficients, err := Polynomial(t.Context(), n, nil)
		if err != nil || len(coefficients) != n+1 {
			t.Fatalf("B_%d(x) has %d coefficients: %v", n, len(coefficients), err)
		}
		for k, b := range oracle()[:n+1] {
			want := new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
			if !same(coefficients[n-k], want.Mul(want, b)) {
				t.Fatalf("B_%d(x) is wrong at x^%d", n, n-k)
			}
		}
	}

	for want, err := range map[error]error{
		ErrRange:   errorOf(Polynomial(t.Context(), -1, nil)),
		ErrMemory:  errorOf(Polynomial(t.Context(), 1e5, &Options{Memory: 1 << 30})),
		ErrOptions: errorOf(Polynomial(noContext, 10, nil)),
	} {
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

// B_n(2) - B_n(0) = n. This n takes threads.
func TestALongPolynomialAtTwo(t *testing.T) {
	const n, p = 2501, 1<<61 - 1
	coefficients, err := Polynomial(t.Context(), n, &Options{Threads: 3})
	must(t, err)

	q := testkit.Plain(p)
	var sum uint64
	for _, c := range slices.Backward(coefficients[1:]) {
		residue, _ := reduce(c, p)
		sum = q.Mul(q.Add(sum, residue), 2)
	}
	if sum != n {
		t.Errorf("got %d", sum)
	}
}
