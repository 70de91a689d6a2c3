package poly

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// littleBytes is far less than MaxLen terms take.
const littleBytes = 8 << 20

func TestShortResultsTakeLittleMemory(t *testing.T) {
	const n = MaxLen
	const p = 1<<31 - 1
	field, _ := NewRing(p)
	twos, _ := NewRing(1 << 8)
	square, _ := NewRing(p * p)
	binary, _ := NewRing(2)
	for _, c := range []struct {
		name string
		call func() (Poly, error)
		want Poly
	}{
		{"product", func() (Poly, error) { return field.MulLow(Poly{1, 1}, Poly{1, 1}, n) }, Poly{1, 2, 1}},
		{"1/c", func() (Poly, error) { return field.InvSeries(Poly{p - 1, 0}, n) }, Poly{p - 1}},
		{"0/g", func() (Poly, error) { return field.DivSeries(nil, Poly{1, 1}, n) }, nil},
		{"exact quotient", func() (Poly, error) { return field.DivSeries(Poly{1, 3, 2}, Poly{1, 1}, n) }, Poly{1, 2}},
		{"exp 0", func() (Poly, error) { return field.ExpSeries(Poly{0, 0}, n) }, Poly{1}},
		{"log 1", func() (Poly, error) { return field.LogSeries(Poly{1}, n) }, nil},
		{"root of c", func() (Poly, error) { return field.SqrtSeries(Poly{4}, n) }, Poly{2}},
		{"exact root", func() (Poly, error) { return field.SqrtSeries(Poly{0, 0, 1, 4, 4}, n) }, Poly{0, 1, 2}},
		{"square", func() (Poly, error) { return field.PowSeries(Poly{0, 1, 1}, 2, n) }, Poly{0, 0, 1, 2, 1}},
		{"f^0", func() (Poly, error) { return field.PowSeries(Poly{1, 1}, 0, n) }, Poly{1}},
		{"0^e", func() (Poly, error) { return field.PowSeries(nil, 5, n) }, nil},
		{"x^n", func() (Poly, error) { return field.PowSeries(Poly{0, 1}, n, n) }, nil},
		{"f^(p+1)", func() (Poly, error) { return field.PowSeries(Poly{2, 1}, p+1, n) }, Poly{4, 2}},
		{"f^(2^40)", func() (Poly, error) { return binary.PowSeries(Poly{1, 1}, 1<<40, n) }, Poly{1}},
		{"f(g)", func() (Poly, error) { return field.ComposeSeries(Poly{1, 0, 1}, Poly{0, 1, 1}, n) }, Poly{1, 0, 1, 2, 1}},
		{"f(0)", func() (Poly, error) { return field.ComposeSeries(Poly{5, 1, 1}, nil, n) }, Poly{5}},
		{"0(g)", func() (Poly, error) { return field.ComposeSeries(nil, Poly{0, 1}, n) }, nil},
		{"linear reversion", func() (Poly, error) { return field.RevertSeries(Poly{0, p - 1}, n) }, Poly{0, p - 1}},
		{"nilpotent inverse", func() (Poly, error) { return twos.InvSeries(Poly{1, 16}, n) }, Poly{1, 240}},
		{"nilpotent power", func() (Poly, error) { return twos.PowSeries(Poly{1, 16}, 1<<40+1, n) }, Poly{1, 16}},
		{"nilpotent reversion", func() (Poly, error) { return twos.RevertSeries(Poly{0, 1, 16}, n) }, Poly{0, 1, 240}},
		{"nilpotent exp", func() (Poly, error) { return square.ExpSeries(Poly{0, p}, n) }, Poly{1, p}},
		{"nilpotent log", func() (Poly, error) { return square.LogSeries(Poly{1, p}, n) }, Poly{0, p}},
	} {
		var got Poly
		var err error
		bytes := allocatedBy(func() { got, err = c.call() })
		if err != nil || !slices.Equal(got, c.want) || bytes > littleBytes {
			t.Errorf("%s: got %d terms and %v, in %d bytes", c.name, len(got), err, bytes)
		}
	}
}

// Only large calls look for the end of a series, so the threshold decides which way is taken.
func TestSeriesEndWhereTheyAreCut(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, q := range slices.Repeat(ints(2, 3, 8, 36, 81, 211, 211*211, 211*211*223), 20) {
		benchOn(t, q, func(b *longBench) {
			short := func(first ...int64) []*big.Int {
				f, factor := ints(first...), []int64{1, 2, 3, 6, 211, 211 * 223}[r.IntN(6)]
				for range r.IntN(4) {
					f = append(f, big.NewInt(factor*r.Int64N(5)))
				}
				return f
			}
			f, g, h, n, e := short(1), short(0), short(0, 1), 150+r.IntN(70), r.Uint64()>>r.IntN(64)
			product, square := b.must(b.Mul(f, h)), b.must(b.Mul(h, h))
			results := func(parallelWords int) string {
				testkit.Set(t, &fft.ParallelWords, parallelWords)
				show := fmt.Sprint
				return show(show(b.InvSeries(f, n)), show(b.DivSeries(product, f, n)), show(b.DivSeries(h, f, n)),
					show(b.ExpSeries(g, n)), show(b.LogSeries(f, n)), show(b.SqrtSeries(square, n)), show(b.SqrtSeries(f, n)),
					show(b.PowSeries(f, e, n)), show(b.PowSeries(g, e, n)), show(b.ComposeSeries(f, h, n)), show(b.RevertSeries(h, n)))
			}
			if cut, whole := results(1<<9), results(1<<20); cut != whole {
				t.Fatalf("f = %v, g = %v, h = %v, e = %d: got %s, want %s", f, g, h, e, cut, whole)
			}
		})
	}
}

func TestFaultsAreFoundBeforeMemoryIsTaken(t *testing.T) {
	const n = MaxLen
	r, _ := NewRing(1_000_003 * 998244353)
	field, _ := NewRing(998244353)
	long, _ := NewBigRing(new(big.Int).Mul(big.NewInt(100_003), mersenne(127)))
	failure := func(_ []uint64, err error) error { return err }
	longFailure := func(_ []*big.Int, err error) error { return err }
	for i, c := range []struct {
		call func() error
		want error
	}{
		{func() error { return failure(r.LogSeries(Poly{1, 1}, n)) }, ErrCharacteristic},
		{func() error { return failure(r.ExpSeries(Poly{0, 1}, n)) }, ErrCharacteristic},
		{func() error { return failure(r.ExpSeries(nil, n)) }, ErrCharacteristic},
		{func() error { return longFailure(long.LogSeries(ints(1, 1), n)) }, ErrCharacteristic},
		{func() error { return longFailure(long.LogSeries(ints(1), n)) }, ErrCharacteristic},
		{func() error { return failure(r.InvSeries(Poly{0, 1}, n)) }, ErrConstantTerm},
		{func() error { return failure(r.RevertSeries(Poly{0, 0, 1}, n)) }, modring.ErrNoInverse},
		{func() error { return failure(field.SqrtSeries(Poly{3, 1}, n)) }, modring.ErrNotSquare},
		{func() error {
			seven, _ := NewRing(7)
			return failure(seven.ShiftSamples(make([]uint64, 8), 0, n))
		}, ErrRepeatedNode},
	} {
		var err error
		if bytes := allocatedBy(func() { err = c.call() }); !errors.Is(err, c.want) || bytes > littleBytes {
			t.Errorf("call %d: got %v in %d bytes, want %v", i, err, bytes, c.want)
		}
	}
}

// mersenne returns 2^n - 1.
func mersenne(n uint) *big.Int {
	q := new(big.Int).Lsh(big.NewInt(1), n)
	return q.Sub(q, big.NewInt(1))
}

// Each of these results has over a terabyte, or many gigabytes on a 32-bit platform.
func TestCallsThatCannotFitAreRefused(t *testing.T) {
	r, _ := NewBigRing(mersenne(4423))
	const n = MaxLen
	one, two := big.NewInt(1), big.NewInt(2)
	for i, call := range []func() ([]*big.Int, error){
		func() ([]*big.Int, error) { return r.InvSeries(ints(1, 1), n) },
		func() ([]*big.Int, error) { return r.DivSeries(ints(1, 2), ints(1, 1), n) },
		func() ([]*big.Int, error) { return r.LogSeries(ints(1, 1), n) },
		func() ([]*big.Int, error) { return r.ExpSeries(ints(0, 1), n) },
		func() ([]*big.Int, error) { return r.SqrtSeries(ints(1, 1), n) },
		func() ([]*big.Int, error) { return r.PowSeries(ints(1, 1), n, n) },
		func() ([]*big.Int, error) { return r.PowSeries(ints(0, 1), n-1, n) },
		func() ([]*big.Int, error) { return r.RevertSeries(ints(0, 1, 1), n) },
		func() ([]*big.Int, error) { return r.EvalGeometric(ints(1, 1), one, two, n) },
		func() ([]*big.Int, error) { return r.EvalGeometric(slices.Repeat(ints(1), 200), one, two, n) },
		func() ([]*big.Int, error) { return r.ShiftSamples(ints(1, 2), one, n) },
		func() ([]*big.Int, error) { return r.ShiftSamples(nil, one, n) },
	} {
		if _, err := call(); !errors.Is(err, ErrSize) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}

func TestSequencesInSeveralPieces(t *testing.T) {
	const q, n = 998244353, 300_000
	r, _ := NewRing(q)
	plain := testkit.Plain(q)
	powers, _ := r.EvalGeometric(Poly{0, 1}, 1, 3, n)
	logarithm, _ := r.LogSeries(Poly{1, q - 1}, n)
	squares, _ := r.ShiftSamples([]uint64{0, 1, 4}, 5, n)
	for i := uint64(1); i < n; i++ {
		if powers[i] != plain.Mul(3, powers[i-1]) || plain.Mul(i, logarithm[i]) != q-1 || squares[i] != plain.Mul(i+5, i+5) {
			t.Fatalf("term %d is wrong", i)
		}
	}
}
