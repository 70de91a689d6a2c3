package modulo

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/plan"
	"github.com/residue/residue/bern/internal/run"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

var alone bigarith.Multiplier

// kinds returns B_n, G_n and E_n.
func kinds(n uint64) []Number {
	return []Number{{source.Bernoulli, n, false}, {source.Bernoulli, n, true}, {source.Euler, n, false}}
}

// request may never take the whole number.
func request(x Number, m *big.Int) Request {
	return Request{Number: x, M: m, Means: plan.Request{Sources: 7, Threads: 2, Budget: 1 << 30}}
}

// expected returns x mod m from the oracle, or nil if there is no such thing.
func expected(x Number, m *big.Int) *big.Int {
	value := big.NewRat(1, 1)
	switch {
	case x.isGenocchi():
		value.SetInt(oracle.Genocchi(int(x.N)))
	case x.N > 0:
		value = oracle.Named(x.Letter, int(x.N))
	}
	inverse := new(big.Int).ModInverse(value.Denom(), m)
	if inverse == nil {
		return nil
	}
	return inverse.Mod(inverse.Mul(inverse, value.Num()), m)
}

func productOf(powers ...primePower) *big.Int {
	product := big.NewInt(1)
	for _, f := range powers {
		product.Mul(product, ringOf(f, alone).m)
	}
	return product
}

// follow returns the residue that a way gives.
func follow(t *testing.T, w way, m *big.Int) *big.Int {
	x, err := w.follow(task{ctx: t.Context(), progress: func(float64) {}})
	if err != nil {
		t.Fatal(err)
	}
	return new(big.Int).Mod(x, m)
}

// Among these, 7, 31 and 127 divide many a 2^n - 1, and 1093² divides 2^364 - 1.
func TestEveryWayToAPrimePower(t *testing.T) {
	taken := map[cost.Step]bool{}
	for _, n := range []uint64{6, 8, 32, 42, 70, 100, 310, 364} {
		for _, x := range kinds(n) {
			for _, p := range []uint64{2, 3, 5, 7, 31, 37, 127, 1093} {
				for _, s := range []int{1, 2, 3, 6, 13, 41} {
					f := primePower{p, s}
					m := productOf(f)
					want := expected(x, m)
					if want == nil || p > 127 && s > 6 {
						continue
					}

					r, release := newRoute(request(x, m))
					release()
					for _, w := range r.waysTo(f, alone) {
						taken[w.step] = true
						if got := follow(t, w, m); got.Cmp(want) != 0 {
							t.Fatalf("by %s, %v mod %v is %v, want %v", w.step, x, f, got, want)
						}
					}
				}
			}
		}
	}
	if len(taken) != 6 {
		t.Errorf("only %v were taken", taken)
	}
}

func TestAnyRoute(t *testing.T) {
	somePrimes := []uint64{2, 3, 7, 11, 37, 691, 4099, 1000003, 1<<32 - 5, 1<<61 - 1, 1<<64 - 59}
	rapid.Check(t, func(rt *rapid.T) {
		x := rapid.SampledFrom(kinds(uint64(testkit.Length(rt, 400)))).Draw(rt, "number")
		m := big.NewInt(1)
		for range rapid.IntRange(0, 4).Draw(rt, "factors") {
			m.Mul(m, productOf(primePower{rapid.SampledFrom(somePrimes).Draw(rt, "p"), rapid.IntRange(1, 4).Draw(rt, "s")}))
		}
		req := request(x, m)
		if x.N < 40 || rapid.Bool().Draw(rt, "may take the whole number") {
			req.MaxWhole = x.N
		}

		want := expected(x, m)
		r, err := New(t.Context(), req)
		if e, ok := errors.AsType[*DenominatorError](err); ok && want == nil && expected(x, new(big.Int).SetUint64(e.Prime)) == nil {
			return
		}
		if err != nil {
			rt.Fatalf("%v: %v", req, err)
		}
		if got, err := r.Follow(t.Context(), run.Watch{}); err != nil || got.Cmp(want) != 0 {
			rt.Fatalf("%v is %v, %v; want %v", req, got, err, want)
		}
	})
}

// The two forms of the congruence share little, and only that in words has no int.
func TestBothCongruencesAgreeAtTheLargestIndices(t *testing.T) {
	for _, n := range []uint64{1<<31 - 2, 1 << 31, 1<<63 - 2, 1 << 63, math.MaxUint64 - 1} {
		for _, x := range kinds(n)[1:] {
			r, release := newRoute(request(x, one))
			release()
			short, _ := r.toInteger(primePower{37, 12})
			long, _ := r.toInteger(primePower{37, 40})
			longer, _ := r.toInteger(primePower{37, 70})

			m, finer := productOf(primePower{37, 12}), productOf(primePower{37, 40})
			if follow(t, short, m).Cmp(follow(t, long, m)) != 0 || follow(t, long, finer).Cmp(follow(t, longer, finer)) != 0 {
				t.Errorf("they disagree on %v", x)
			}
		}
	}
}

// primesFrom returns so many primes in a row.
func primesFrom(first uint64, count int) (all []primePower) {
	for p := first; len(all) < count; p++ {
		if primes.IsPrime(p) {
			all = append(all, primePower{p, 1})
		}
	}
	return all
}

func TestFactor(t *testing.T) {
	for _, want := range [][]primePower{
		{},
		{{2, 100}, {3, 1}, {4093, 7}},
		{{1<<32 - 17, 1}, {1<<32 - 5, 1}},
		{{4099, 500}, {1<<61 - 1, 6}},
		{{65537, 2}, {1<<28 - 57, 1}, {1<<64 - 59, 1}},
		{{1<<28 - 57, 3}, {1<<29 - 3, 5}},
		primesFrom(1<<17, 60), // which a walk meets several at a time
		primesFrom(1<<31, 24),
	} {
		found := factor(productOf(want...), 1<<17, rhoSteps, alone)
		slices.SortFunc(found.powers, func(a, b primePower) int { return cmp.Compare(a.p, b.p) })
		if !slices.Equal(found.powers, want) || found.rest.Cmp(one) != 0 {
			t.Errorf("found %v and %v, want %v", found.powers, found.rest, want)
		}
	}
}

func TestWhatIsOutOfReachIsNamed(t *testing.T) {
	mersenne := new(big.Int).Sub(productOf(primePower{2, 89}), one)
	for want, m := range map[string]*big.Int{
		"the prime 2305843009213693951 is": productOf(primePower{37, 5}, primePower{1<<61 - 1, 1}),
		"the prime power 1000000007^3 is":  productOf(primePower{1e9 + 7, 3}),
		"the prime " + mersenne.String():   new(big.Int).Mul(mersenne, big.NewInt(37)),
		mersenne.String() + "^2 is":        new(big.Int).Mul(mersenne, mersenne),
		"no prime below 2^64 was found":    productOf(primePower{1<<61 - 1, 40}, primePower{1<<64 - 59, 1}),
	} {
		_, err := New(t.Context(), request(kinds(1e18)[0], m))
		if !errors.Is(err, ErrReach) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryWayToATable(t *testing.T) {
	const n = 301
	long := productOf(primePower{307, 9}, primePower{1<<61 - 1, 1})
	for _, c := range []struct {
		way       func(*Route) Table
		m         *big.Int
		eulerOnly bool
	}{
		{(*Route).tableBySeries, big.NewInt(307 * 307 * 311), false},
		{(*Route).tableByLongSeries, long, false},
		{(*Route).tableByLongSeries, one, false},
		{(*Route).tableByWholeNumbers, long, false},
		{(*Route).tableByWholeNumbers, productOf(primePower{2, 70}, primePower{5, 3}), true},
		{(*Route).tableByPaths, big.NewInt(1e9), true},
		{(*Route).tableByPaths, new(big.Int).SetUint64(math.MaxUint64), true},
	} {
		for _, last := range []uint64{0, 1, 2, 5, n - 1, n} {
			for _, x := range kinds(last) {
				if x.isGenocchi() || c.eulerOnly && x.isFraction() {
					continue
				}
				r, release := newRoute(request(x, c.m))
				release()

				x.N = 0
				for got, err := range c.way(r).All(t.Context(), run.Watch{}) {
					if err != nil || got.Cmp(expected(x, c.m)) != 0 {
						t.Fatalf("%v mod %v is %v, %v", x, c.m, got, err)
					}
					x.N++
				}
				if x.N != last+1 {
					t.Errorf("the table up to %v has %d entries", r, x.N)
				}
			}
		}
	}
}
