package bern

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/modular"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/table"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/poly"
)

// reduce returns x mod p, and whether there is such a thing.
func reduce(x *big.Rat, p uint64) (uint64, bool) {
	modulus := new(big.Int).SetUint64(p)
	inverse := new(big.Int).ModInverse(x.Denom(), modulus)
	if inverse == nil {
		return 0, false
	}
	product := new(big.Int).Mul(inverse, x.Num())
	return product.Mod(product, modulus).Uint64(), true
}

func TestModPrime(t *testing.T) {
	moduli := []uint64{8191, 65537, 131071, 1e9 + 7, 1<<61 - 1, 1<<64 - 59}
	for _, p := range primes.UpTo(260) {
		moduli = append(moduli, uint64(p))
	}
	for n, b := range oracle()[:400] {
		for _, p := range moduli {
			want, defined := reduce(b, p)
			var wantErr error
			if !defined {
				wantErr = ErrDenominator
			}
			got, err := ModPrime(uint64(n), p)
			if got != want || !errors.Is(err, wantErr) {
				t.Fatalf("B_%d mod %d is %d, %v; want %d", n, p, got, err, want)
			}
		}
	}
}

// ModPrime would take the series for these, so call the congruence itself.
func TestVoronoiOnLargerPrimes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := 2 + 2*testkit.Length(t, oracleLimit()/2-1)
		p := uint64(4000 + testkit.Length(t, 1<<22))
		if testkit.Source(t).IntN(30) == 0 && !testing.Short() {
			p = 1<<28 - 100 + p%200 // where the vector loop ends
		}
		for !primes.IsPrime(p) {
			p++
		}
		if want, _ := reduce(oracle()[n], p); voronoi.Mod(parallel.Team{}, uint64(n), p) != want {
			t.Fatalf("B_%d mod %d is wrong", n, p)
		}
	})
}

func TestModPrimeOfAHugeIndex(t *testing.T) {
	const p, m = 1000003, 100
	n := uint64(m + (p-1)*18e12)
	q := testkit.Plain(p)
	small, _ := reduce(oracle()[m], p)
	if b, err := ModPrime(n, p); err != nil || q.Mul(b, m) != q.Mul(small, n) {
		t.Errorf("got %d, %v", b, err)
	}
}

// A series that cannot be found must not pass for zeros.
func TestEvenSeriesReportsFailure(t *testing.T) {
	if b, err := table.Series(source.B(10), 7, parallel.Team{}); err == nil || modular.MaxSeries/2+1 > poly.MaxLen {
		t.Errorf("got %v, %v", b, err)
	}
}

func TestModularErrors(t *testing.T) {
	ctx := t.Context()
	for i, c := range []struct{ got, want error }{
		{errorOf(ModPrime(10, 0)), ErrNotPrime},
		{errorOf(ModPrime(10, 1)), ErrNotPrime},
		{errorOf(ModPrime(3, 91)), ErrNotPrime},
		{errorOf(ModPrime(1<<40, 1<<61-1)), ErrRange},
		{errorOf(TableModPrime(ctx, 5, 9, nil)), ErrNotPrime},
		{errorOf(TableModPrime(ctx, -1, 7, nil)), ErrRange},
		{errorOf(TableModPrime(ctx, 6, 7, nil)), ErrDenominator},
		{errorOf(IrregularIndices(ctx, 9, nil)), ErrNotPrime},
		{errorOf(IrregularIndices(ctx, 1e9+7, nil)), ErrRange},
		{errorOf(collect(IrregularPairs(ctx, 700, 600, nil))), ErrRange},
		{errorOf(collect(IrregularPairs(ctx, 0, 1<<25+1, nil))), ErrRange},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: %v, want %v", i, c.got, c.want)
		}
	}
}

func TestTableModPrime(t *testing.T) {
	for _, p := range []uint64{2, 3, 5, 37, 599, 998244353, 1<<64 - 59} {
		n := int(min(p-2, uint64(oracleLimit())))
		table, err := TableModPrime(t.Context(), n, p, nil)
		if err != nil || len(table) != n+1 {
			t.Fatalf("modulo %d: %d entries, %v", p, len(table), err)
		}
		for k, got := range table {
			if want, _ := reduce(oracle()[k], p); got != want {
				t.Fatalf("B_%d mod %d is %d, want %d", k, p, got, want)
			}
		}
	}
}

func TestIrregularIndices(t *testing.T) {
	for _, p := range primes.UpTo(600) {
		var want []int
		for k := 2; k <= p-3; k += 2 {
			if b, _ := reduce(oracle()[k], uint64(p)); b == 0 {
				want = append(want, k)
			}
		}
		if got, err := IrregularIndices(t.Context(), uint64(p), nil); err != nil || !slices.Equal(got, want) {
			t.Errorf("for %d: %v, %v; want %v", p, got, err, want)
		}
	}
}

func TestIrregularPairs(t *testing.T) {
	const last = 1200
	var all []IrregularPair
	for _, p := range primes.UpTo(last) {
		indices, err := IrregularIndices(t.Context(), uint64(p), nil)
		must(t, err)
		for _, index := range indices {
			all = append(all, IrregularPair{uint64(p), index})
		}
	}

	for _, r := range [][2]uint64{{0, last}, {0, 0}, {2, 36}, {37, 37}, {38, 58}, {617, 691}} {
		var got []IrregularPair
		for pair, err := range IrregularPairs(t.Context(), r[0], r[1], &Options{Threads: 3}) {
			must(t, err)
			got = append(got, pair)
		}
		want := slices.DeleteFunc(slices.Clone(all), func(pair IrregularPair) bool { return pair.Prime < r[0] || pair.Prime > r[1] })
		if !slices.Equal(got, want) {
			t.Errorf("from %d to %d: %v, want %v", r[0], r[1], got, want)
		}
	}
}

// The whole range would take weeks.
func TestIrregularPairsComeAsTheyAreFound(t *testing.T) {
	for pair, err := range IrregularPairs(t.Context(), 0, 1<<24, &Options{Threads: 1}) {
		if err != nil || pair != (IrregularPair{37, 32}) {
			t.Errorf("got %v, %v", pair, err)
		}
		break
	}
}

func TestModIsModPrimeWithinABudget(t *testing.T) {
	const n = 100_000
	small := &Options{Memory: 13 << 20}

	// The series would be quicker, but only the congruence fits.
	const p = 2_000_000_011
	want, err := ModPrime(n, p)
	must(t, err)
	if got, err := Mod(t.Context(), n, big.NewInt(p), small); err != nil || got.Uint64() != want {
		t.Errorf("got %v, %v, want %d", got, err, want)
	}

	if _, err := Mod(t.Context(), n, mersenne(61), small); !errors.Is(err, ErrMemory) {
		t.Errorf("got %v", err)
	}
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

// Each sum would take minutes or hours.
func TestAVoronoiSumCanBeCancelled(t *testing.T) {
	const p = 1<<40 - 87
	for _, n := range []uint64{1e11, (p - 1) / 2 * 3} {
		ctx := &fuse{Context: t.Context()}
		ctx.left.Store(20)
		if _, err := Mod(ctx, n, big.NewInt(p), nil); err != context.Canceled {
			t.Errorf("B_%d: %v", n, err)
		}
	}
}

// The factorials before the division are polled too, so nothing long is allocated for it.
func TestASeriesIsCancelledBeforeItsDivision(t *testing.T) {
	const n = 1 << 21
	ctx := &fuse{Context: t.Context()}
	ctx.left.Store(n >> 16)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := TableModPrime(ctx, n, 1<<61-1, &Options{Threads: 1})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err != context.Canceled || allocated > 10*n {
		t.Errorf("%v, after allocating %d bytes", err, allocated)
	}
}
