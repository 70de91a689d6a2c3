package poly

import (
	"errors"
	"os"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

// A bench is a ring, the plain arithmetic that it must match, and its inputs.
type bench struct {
	*rapid.T
	*Ring
	q            testkit.Plain
	drawn, saved [][]uint64
}

func check(t *testing.T, property func(b *bench)) {
	rapid.Check(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "low") {
			lowerThresholds(t)
		}
		for range 2 {
			r, err := NewRing(testkit.Modulus(t))
			if err != nil {
				t.Fatal(err)
			}
			threads := rapid.IntRange(0, 3).Draw(t, "threads")
			b := &bench{T: t, Ring: r.WithThreads(threads), q: testkit.Plain(r.Modulus())}
			property(b)
			if !slices.EqualFunc(b.drawn, b.saved, slices.Equal) {
				t.Fatal("an input changed")
			}
		}
	})
}

func (b *bench) exactly(n int) []uint64 {
	x := testkit.Words(b.T, n, b.Modulus())
	b.drawn = append(b.drawn, x)
	b.saved = append(b.saved, slices.Clone(x))
	return x
}

func (b *bench) words(most int) []uint64 { return b.exactly(testkit.Length(b.T, most)) }

func (b *bench) equal(name string, got, want []uint64) {
	if !slices.Equal(got, want) {
		b.Fatalf("%s modulo %d: got %d words %v..., want %d words %v...",
			name, b.Modulus(), len(got), low(got, 4), len(want), low(want, 4))
	}
}

func (b *bench) must(f []uint64, err error) Poly {
	if err != nil {
		b.Fatal(err)
	}
	return f
}

func (b *bench) fails(err, want error) {
	if !errors.Is(err, want) {
		b.Fatalf("got error %v, want %v", err, want)
	}
}

func TestLinear(t *testing.T) {
	check(t, func(b *bench) {
		f, g, c := b.words(100), b.words(100), b.exactly(1)[0]
		b.equal("Add", b.Add(f, g), plainSum(b.q, f, 1, g))
		b.equal("Sub", b.Sub(f, g), plainSum(b.q, f, b.Modulus()-1, g))
		b.equal("Scale", b.Scale(f, c), plainSum(b.q, nil, c, f))
		var derivative []uint64
		for i := 1; i < len(f); i++ {
			derivative = append(derivative, b.q.Mul(uint64(i), f[i]))
		}
		b.equal("Derivative", b.Derivative(f), trim(derivative))
	})
}

func TestProducts(t *testing.T) {
	check(t, func(b *bench) {
		f, g := b.words(3000), b.words(500)
		want := append(b.q.Convolve(f, g), 0, 0, 0)
		b.equal("Mul", b.Mul(f, g), trim(want))
		b.equal("square", b.Mul(g, g), trim(b.q.Convolve(g, g)))
		for range 4 {
			r := testkit.Source(b.T)
			hi := r.IntN(len(want) + 1)
			lo := r.IntN(hi + 1)
			b.equal("MulLow", b.must(b.MulLow(g, f, hi)), trim(want[:hi]))
			b.equal("MulMid", b.must(b.MulMid(f, g, lo, hi)), trim(want[lo:hi]))
		}
	})
}

func TestDivMod(t *testing.T) {
	check(t, func(b *bench) {
		f, g := b.words(1500), b.words(700)
		quo, rem, err := b.DivMod(f, g)
		g = plainNormal(b.q, g)
		switch {
		case len(g) == 0:
			b.fails(err, ErrDivisionByZero)
		case !invertible(b.q, g[len(g)-1]):
			b.fails(err, ErrLeadingCoefficient)
		default:
			product := b.q.Convolve(b.must(quo, err), g)
			b.equal("quo·g + rem", plainSum(b.q, product, 1, rem), plainNormal(b.q, f))
			b.equal("quo", quo, plainNormal(b.q, quo))
			b.equal("rem", rem, plainNormal(b.q, low(rem, len(g)-1)))
		}
	})
}

func TestSeries(t *testing.T) {
	check(t, func(b *bench) {
		f, g, n := b.words(900), b.words(900), testkit.Length(b.T, 1200)
		quo, err := b.DivSeries(f, g, n)
		if !invertible(b.q, b.q.Eval(g, 0)) {
			b.fails(err, ErrConstantTerm)
			b.fails(err, modring.ErrNoInverse)
			return
		}
		b.equal("quo", b.must(quo, err), plainNormal(b.q, low(quo, n)))
		b.equal("quo·g", trim(low(b.q.Convolve(quo, g), n)), plainNormal(b.q, low(f, n)))
		inverse := b.must(b.InvSeries(g, n))
		b.equal("g/g", trim(low(b.q.Convolve(inverse, g), n)), low(Poly{1}, n))
	})
}

func TestEvaluation(t *testing.T) {
	check(t, func(b *bench) {
		f, xs := b.words(1500), b.words(1500)
		want := plainValues(b.q, f, xs)
		b.equal("EvalMany", b.EvalMany(f, xs), want)
		b.equal("EvalManyLowMemory", b.EvalManyLowMemory(f, xs), want)
		b.equal("Points.Eval", b.NewPoints(xs).Eval(f), want)
		for i, x := range low(xs, 3) {
			b.equal("Eval", []uint64{b.Eval(f, x)}, want[i:i+1])
		}
	})
}

func TestFromRoots(t *testing.T) {
	check(t, func(b *bench) {
		roots, want := b.words(700), []uint64{1}
		for _, x := range roots {
			want = b.q.Convolve(want, []uint64{b.q.Sub(0, x), 1})
		}
		b.equal("FromRoots", b.FromRoots(roots), want)
	})
}

func (b *bench) checkInterpolation(xs []uint64, interpolate func(ys []uint64) (Poly, error)) {
	f := b.exactly(len(xs))
	got, err := interpolate(plainValues(b.q, f, xs))
	if want := plainNodeError(b.q, xs); want != nil {
		b.fails(err, want)
		return
	}
	b.equal("interpolation", b.must(got, err), plainNormal(b.q, f))
}

func TestInterpolate(t *testing.T) {
	check(t, func(b *bench) {
		xs := b.words(800)
		if testkit.Source(b.T).IntN(4) > 0 {
			xs = progression(b.q, b.Eval(xs, 2), b.Eval(xs, 3), len(xs))
		}
		b.checkInterpolation(xs, func(ys []uint64) (Poly, error) { return b.Interpolate(xs, ys) })
		_, err := b.Interpolate(xs, make([]uint64, len(xs)+1))
		b.fails(err, ErrLengthMismatch)
	})
}

func TestGeometric(t *testing.T) {
	check(t, func(b *bench) {
		f, a, ratio := b.words(600), b.exactly(1)[0], b.exactly(1)[0]
		xs := make([]uint64, testkit.Length(b.T, 600))
		for i := range xs {
			xs[i] = b.q.Mul(a, b.q.Pow(ratio, uint64(i)))
		}
		b.equal("EvalGeometric", b.must(b.EvalGeometric(f, a, ratio, len(xs))), plainValues(b.q, f, xs))
		b.checkInterpolation(xs, func(ys []uint64) (Poly, error) { return b.InterpolateGeometric(ys, a, ratio) })
	})
}

func TestTaylorShift(t *testing.T) {
	check(t, func(b *bench) {
		f, c := b.words(400), b.exactly(1)[0]
		b.equal("TaylorShift", b.TaylorShift(f, c), plainShift(b.q, f, c))
	})
}

func TestShiftSamples(t *testing.T) {
	check(t, func(b *bench) {
		f, m := b.words(300), testkit.Length(b.T, 700)
		for _, c := range []uint64{b.exactly(1)[0], uint64(len(f) / 2), b.q.Sub(0, uint64(m/2))} {
			got, err := b.ShiftSamples(plainValues(b.q, f, progression(b.q, 0, 1, len(f))), c, m)
			if want := plainNodeError(b.q, progression(b.q, 0, 1, len(f))); want != nil {
				b.fails(err, want)
				return
			}
			b.equal("ShiftSamples", b.must(got, err), plainValues(b.q, f, progression(b.q, c, 1, m)))
		}
	})
}

func TestSizesOutOfRange(t *testing.T) {
	r, _ := NewRing(97)
	f := Poly{1, 2}
	for _, n := range []int{-1, MaxLen + 1} {
		var errs [6]error
		_, errs[0] = r.InvSeries(f, n)
		_, errs[1] = r.DivSeries(f, f, n)
		_, errs[2] = r.MulLow(f, f, n)
		_, errs[3] = r.MulMid(f, f, n, 5)
		_, errs[4] = r.ShiftSamples(f, 1, n)
		_, errs[5] = r.EvalGeometric(f, 1, 2, n)
		for i, err := range errs {
			if !errors.Is(err, ErrSize) {
				t.Errorf("call %d with size %d: %v", i, n, err)
			}
		}
	}
}

// Long inputs are checked at sample points. They include more terms than 65537
// has roots of unity.
func TestLongInputs(t *testing.T) {
	const n = 70001
	for _, q := range []testkit.Plain{65537, 998244353, 1108307720798209, 1<<61 - 1} {
		r, _ := NewRing(uint64(q))
		xs, f := progression(q, 5, 3, int(min(q, n))), powers(q, 12345, n)
		f[7] = 1
		ys, square := r.EvalMany(f, xs), r.Mul(f, r.Add(f, nil))
		for i := 0; i < len(xs); i += 4999 {
			if y := q.Eval(f, xs[i]); ys[i] != y || q.Eval(square, xs[i]) != q.Mul(y, y) {
				t.Fatalf("modulo %d: wrong at point %d", q, i)
			}
		}
		if g, err := r.Interpolate(xs, ys); err != nil || !slices.Equal(r.EvalManyLowMemory(g, xs), ys) {
			t.Fatalf("modulo %d: interpolation is wrong: %v", q, err)
		}
	}
}

func TestMoreTermsThan998244353HasRoots(t *testing.T) {
	if os.Getenv("RESIDUE_LONG") == "" {
		t.Skip("set RESIDUE_LONG=1 to run it")
	}
	const q, x = testkit.Plain(998244353), 31337
	r, _ := NewRing(uint64(q))
	f, g := scrambled(5, 1<<24), scrambled(7, 1<<24)
	if q.Eval(r.Mul(f, g), x) != q.Mul(q.Eval(f, x), q.Eval(g, x)) {
		t.Error("wrong product")
	}
}

func TestPointsAreSharedSafely(t *testing.T) {
	r, _ := NewRing(998244353)
	points := r.NewPoints(progression(998244353, 0, 7, 1500))
	var all sync.WaitGroup
	for k := range uint64(4) {
		all.Go(func() {
			f := powers(998244353, k+2, points.Len())
			if g, err := points.Interpolate(points.Eval(f)); err != nil || !slices.Equal(f, g) {
				t.Errorf("polynomial %d did not come back: %v", k, err)
			}
		})
	}
	all.Wait()
}
