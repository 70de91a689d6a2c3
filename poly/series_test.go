package poly

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

// startingWith draws a series with the given first terms, which is often short or sparse.
func (b *longBench) startingWith(most int, first ...int64) []*big.Int {
	return append(ints(first...), b.terms(most)...)
}

// longestSeries returns how many terms a series may have if it divides by each index, up to most.
func (p plainRing) longestSeries(most int) int {
	n := 2
	for n < most && p.isUnit(big.NewInt(int64(n))) {
		n++
	}
	return n
}

func TestExpAndLog(t *testing.T) {
	checkOn(t, drawAnyModulus, func(b *longBench) {
		const most = 2500
		longest := b.plain.longestSeries(most)
		n := testkit.Length(b.T, longest)
		f := b.startingWith(n+3, 0)
		g := b.must(b.ExpSeries(f, n))
		b.equal("exp at 0", low(g, 1), low(ints(1), n))
		b.equal("exp", g, b.plain.cut(g, n))
		b.equal("exp'", b.must(b.Derivative(g)), b.must(b.MulLow(b.must(b.Derivative(f)), g, max(0, n-1))))
		if n > 0 {
			b.equal("log of exp", b.must(b.LogSeries(g, n)), b.plain.cut(f, n))
		}
		h := b.startingWith(n+3, 1)
		b.equal("exp of log", b.must(b.ExpSeries(b.must(b.LogSeries(h, n)), n)), b.plain.cut(h, n))
		b.equal("Integral", b.must(b.Integral(b.must(b.Derivative(low(f, n))))), b.plain.cut(f, n))

		if longest < most {
			_, err := b.ExpSeries(f, longest+1)
			b.fails(err, ErrCharacteristic)
			_, err = b.LogSeries(h, longest+1)
			b.fails(err, ErrCharacteristic)
			_, err = b.Integral(b.ofDegree(longest - 1))
			b.fails(err, ErrCharacteristic)
		}
	})
}

// afterZeros draws a series that may start with zeros.
func (b *longBench) afterZeros(most int) []*big.Int {
	return b.startingWith(most, make([]int64, testkit.Length(b.T, 4))...)
}

func TestPowSeries(t *testing.T) {
	checkOn(t, drawAnyModulus, func(b *longBench) {
		n := testkit.Length(b.T, 300)
		q := b.plain.q.Uint64()
		for _, e := range []uint64{0, 1, uint64(testkit.Length(b.T, 100)), q, q - 1, 1 << 63, math.MaxUint64} {
			f := b.afterZeros(n + 3)
			want := low(ints(1), n)
			for bit := 63; bit >= 0; bit-- {
				want = b.must(b.MulLow(want, want, n))
				if e>>bit&1 == 1 {
					want = b.must(b.MulLow(want, f, n))
				}
			}
			b.equal("PowSeries", b.must(b.PowSeries(f, e, n)), want)
		}
	})
}

func TestSqrtSeries(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		n := testkit.Length(b.T, 1000)
		root := b.afterZeros(n + 3)
		f := b.must(b.Mul(root, root))
		g := b.must(b.SqrtSeries(f, n))
		b.equal("g²", b.must(b.MulLow(g, g, n)), b.plain.cut(f, n))
		first := slices.IndexFunc(g, func(c *big.Int) bool { return c.Sign() != 0 })
		if first >= 0 && (g[first].Cmp(new(big.Int).Rsh(b.plain.q, 1)) > 0 || len(g) > n-first) {
			b.Fatalf("the root has %d terms of %d, and term %d is %v", len(g), n, first, g[first])
		}
	})
}

func TestSqrtOfEveryShortSeries(t *testing.T) {
	forTinyFields(t, map[int64]int{2: 7, 3: 5, 5: 3}, func(b *longBench, q int64, n int) {
		var squares [][]*big.Int
		for _, g := range everyList(q, n) {
			squares = append(squares, b.plain.cut(b.plain.mul(g, g), n))
		}
		for _, f := range everyList(q, n) {
			g, err := b.SqrtSeries(append(f, big.NewInt(1)), n)
			if slices.ContainsFunc(squares, func(square []*big.Int) bool { return sameInts(square, trimInts(f)) }) {
				b.equal("g²", b.plain.cut(b.plain.mul(b.must(g, err), g), n), trimInts(f))
			} else {
				b.fails(err, modring.ErrNotSquare)
			}
		}
	})
}

func TestComposeSeries(t *testing.T) {
	checkOn(t, drawAnyModulus, func(b *longBench) {
		n := testkit.Length(b.T, 20_000/(b.plain.q.BitLen()+32))
		f, g := b.terms(n+3), b.startingWith(n+3, 0)
		var want []*big.Int
		for _, term := range slices.Backward(f) {
			want = low(b.must(b.Add(b.must(b.MulLow(want, g, n)), []*big.Int{term})), n)
		}
		b.equal("ComposeSeries", b.must(b.ComposeSeries(f, g, n)), want)
	})
}

func TestRevertSeries(t *testing.T) {
	checkOn(t, drawAnyModulus, func(b *longBench) {
		n := testkit.Length(b.T, 100_000/(b.plain.q.BitLen()+32))
		f := append(b.startingWith(0, 0), b.exactly(1+testkit.Length(b.T, n+3))...)
		g, err := b.RevertSeries(f, n)
		if !b.plain.isUnit(f[1]) {
			b.fails(err, modring.ErrNoInverse)
			return
		}
		x := b.plain.cut(ints(0, 1), n)
		b.equal("RevertSeries", b.must(g, err), b.plain.cut(g, n))
		b.equal("f(g)", b.must(b.ComposeSeries(f, g, n)), x)
		b.equal("g(f)", b.must(b.ComposeSeries(g, f, n)), x)
	})
}

func TestSeriesErrorsNameTheCause(t *testing.T) {
	r, _ := NewRing(7)
	failure := func(_ Poly, err error) error { return err }
	for text, err := range map[string]error{
		"it is 3 modulo 7, and must be 0":                   failure(r.ExpSeries(Poly{10, 1}, 0)),
		"it is 0 modulo 7, and must be 1":                   failure(r.LogSeries(nil, 3)),
		"it is 2 modulo 7, and must be 1":                   failure(r.LogSeries(Poly{2}, 3)),
		"it is 1 modulo 7, and must be 0":                   failure(r.ComposeSeries(nil, Poly{1}, 0)),
		"it is 5 modulo 7, and must be 0":                   failure(r.RevertSeries(Poly{5, 1}, 3)),
		"linear term of series has no inverse: 0 modulo 7":  failure(r.RevertSeries(Poly{0, 7, 1}, 1)),
		"has 8 terms, and modulo 7 it can have 7":           failure(r.ExpSeries(Poly{0, 1}, 8)),
		"and modulo 7 it can have 7":                        failure(r.LogSeries(Poly{1, 1}, MaxLen)), // before it takes the memory
		"no square root: its first term is at x^3":          failure(r.SqrtSeries(Poly{0, 0, 0, 1}, 4)),
		"first term of series has no square root: 3 modulo": failure(r.SqrtSeries(Poly{0, 0, 3}, 4)),
		"size out of range: -1":                             failure(r.PowSeries(Poly{1}, 1, -1)),
		"size out of range: -2":                             failure(r.ComposeSeries(nil, nil, -2)),
	} {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want %q", err, text)
		}
	}
}
