package poly

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/poly/internal/longring"
)

// nearPower returns 2^bits + offset.
func nearPower(bits int, offset int64) *big.Int {
	q := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	return q.Add(q, big.NewInt(offset))
}

var longPrimes = []*big.Int{
	nearPower(61, -1), nearPower(64, 13), nearPower(89, -1), nearPower(127, -1), nearPower(255, -19), nearPower(521, -1),
}

// drawLongModulus draws a prime, any number, or one at or next to a power of two
// that is often at a border of words, of limbs, or of the count of primes.
func drawLongModulus(t *rapid.T) *big.Int {
	r := testkit.Source(t)
	switch r.IntN(5) {
	case 0, 1:
		return longPrimes[r.IntN(len(longPrimes))]
	case 2:
		q := testkit.Natural(t, 12)
		return q.Add(q, big.NewInt(2))
	}
	border := [...]int{64, 52, 51, 25}[r.IntN(4)] * (1 + r.IntN(6))
	return nearPower(border-2+r.IntN(4), int64(r.IntN(3)-1))
}

// A longBench is a ring, the plain arithmetic that it must match, and its inputs.
type longBench struct {
	rapid.TB
	T *rapid.T // draws the inputs, or is nil in a test that draws none
	*BigRing
	plain        plainRing
	drawn, saved []*big.Int
}

func checkLong(t *testing.T, property func(b *longBench)) { checkOn(t, drawLongModulus, property) }

func checkOn(t *testing.T, drawModulus func(*rapid.T) *big.Int, property func(b *longBench)) {
	rapid.Check(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "low") {
			lowerThresholds(t)
		}
		q := drawModulus(t)
		r, err := NewBigRing(q)
		if err != nil {
			t.Fatal(err)
		}
		threads := rapid.IntRange(0, 3).Draw(t, "threads")
		b := &longBench{TB: t, T: t, BigRing: r.WithThreads(threads), plain: plainRing{q}}
		property(b)
		if !sameInts(b.drawn, b.saved) {
			t.Fatal("an input changed")
		}
	})
}

// exactly draws n integers: all q - 1, or extreme, or reduced, or of any size and sign.
func (b *longBench) exactly(n int) []*big.Int {
	q, r := b.plain.q, testkit.Source(b.T)
	largest := new(big.Int).Sub(q, big.NewInt(1))
	extremes := append(ints(0, 1, -1), largest, q, new(big.Int).Rsh(q, 1))
	style := r.IntN(5)
	xs := make([]*big.Int, n)
	for i := range xs {
		x := words.Set(new(big.Int), scrambled(r.Uint64(), words.Len(q)+1))
		switch {
		case style == 0:
			x.Set(largest)
		case style == 1:
			x.Set(extremes[r.IntN(len(extremes))])
		case style == 2 && r.IntN(2) == 0:
			x.Neg(x)
		case style > 2:
			x.Mod(x, q)
		}
		xs[i] = x
		b.drawn = append(b.drawn, x)
		b.saved = append(b.saved, new(big.Int).Set(x))
	}
	return xs
}

func (b *longBench) terms(most int) []*big.Int {
	if testing.Short() {
		most /= 2
	}
	return b.exactly(testkit.Length(b.T, most))
}

func (b *longBench) scalar() *big.Int { return b.exactly(1)[0] }

func (b *longBench) must(f []*big.Int, err error) []*big.Int {
	if err != nil {
		b.Fatalf("modulo %v: %v", b.plain.q, err)
	}
	return f
}

func (b *longBench) equal(name string, got, want []*big.Int) {
	if !sameInts(got, want) {
		b.Fatalf("%s modulo %v: got %d terms %v..., want %d terms %v...",
			name, b.plain.q, len(got), low(got, 2), len(want), low(want, 2))
	}
}

func (b *longBench) fails(err, want error) {
	if !errors.Is(err, want) {
		b.Fatalf("modulo %v: got error %v, want %v", b.plain.q, err, want)
	}
}

func TestLongLinear(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, g, c := b.terms(300), b.terms(300), b.scalar()
		b.equal("Add", b.must(b.Add(f, g)), b.plain.mulAddPoly(ints(1), g, f))
		b.equal("Sub", b.must(b.Sub(f, g)), b.plain.mulAddPoly(ints(-1), g, f))
		b.equal("Scale", b.must(b.Scale(f, c)), b.plain.mul(f, []*big.Int{c}))
		var derivative []*big.Int
		for i := 1; i < len(f); i++ {
			derivative = append(derivative, new(big.Int).Mul(f[i], big.NewInt(int64(i))))
		}
		b.equal("Derivative", b.must(b.Derivative(f)), b.plain.normal(derivative))
	})
}

func TestLongProducts(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, g := b.terms(2400), b.terms(70)
		want := b.plain.mul(f, g)
		b.equal("Mul", b.must(b.Mul(f, g)), want)
		b.equal("square", b.must(b.Mul(g, g)), b.plain.mul(g, g))
		r := testkit.Source(b.T)
		hi := r.IntN(len(want) + 3)
		lo := r.IntN(min(hi, len(want)) + 1)
		b.equal("MulLow", b.must(b.MulLow(g, f, hi)), trimInts(low(want, hi)))
		b.equal("MulMid", b.must(b.MulMid(f, g, lo, hi)), trimInts(low(want, hi)[lo:]))
	})
}

func TestLongDivMod(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, g := b.terms(400), b.terms(150)
		quo, rem, err := b.DivMod(f, g)
		g = b.plain.normal(g)
		switch {
		case len(g) == 0:
			b.fails(err, ErrDivisionByZero)
		case !b.plain.isUnit(g[len(g)-1]):
			b.fails(err, ErrLeadingCoefficient)
		default:
			b.equal("quo·g + rem", b.plain.mulAddPoly(b.must(quo, err), g, rem), b.plain.normal(f))
			b.equal("quo", quo, b.plain.normal(quo))
			b.equal("rem", rem, b.plain.normal(low(rem, len(g)-1)))
		}
	})
}

func TestLongSeries(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, g, n := b.terms(150), b.terms(150), testkit.Length(b.T, 300)
		quo, err := b.DivSeries(f, g, n)
		if len(g) == 0 || !b.plain.isUnit(g[0]) {
			b.fails(err, ErrConstantTerm)
			return
		}
		b.equal("quo", b.must(quo, err), b.plain.normal(low(quo, n)))
		b.equal("quo·g", trimInts(low(b.plain.mul(quo, g), n)), b.plain.normal(low(f, n)))
		inverse := b.must(b.InvSeries(g, n))
		b.equal("g/g", trimInts(low(b.plain.mul(inverse, g), n)), low(ints(1), n))
	})
}

func TestLongEvaluation(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, xs := b.terms(300), b.terms(150)
		want := b.plain.values(f, xs)
		b.equal("EvalMany", b.must(b.EvalMany(f, xs)), want)
		b.equal("EvalManyLowMemory", b.must(b.EvalManyLowMemory(f, xs)), want)
		points, err := b.NewPoints(xs)
		b.must(nil, err)
		b.equal("BigPoints.Eval", b.must(points.Eval(f)), want)
		for i, x := range low(xs, 2) {
			y, err := b.Eval(f, x)
			b.equal("Eval", b.must([]*big.Int{y}, err), want[i:i+1])
		}
	})
}

func TestLongFromRoots(t *testing.T) {
	checkLong(t, func(b *longBench) {
		roots, want := b.terms(140), ints(1)
		for _, x := range roots {
			want = b.plain.mul(want, []*big.Int{new(big.Int).Neg(x), big.NewInt(1)})
		}
		b.equal("FromRoots", b.must(b.FromRoots(roots)), want)
	})
}

func (b *longBench) checkInterpolation(xs []*big.Int, interpolate func(ys []*big.Int) ([]*big.Int, error)) {
	f := b.exactly(len(xs))
	got, err := interpolate(b.plain.values(f, xs))
	if want := b.plain.nodeError(xs); want != nil {
		b.fails(err, want)
		return
	}
	b.equal("interpolation", b.must(got, err), b.plain.normal(f))
}

func TestLongInterpolate(t *testing.T) {
	checkLong(t, func(b *longBench) {
		xs := b.terms(150)
		if testkit.Source(b.T).IntN(2) == 0 {
			xs = b.plain.sequence(b.scalar(), big.NewInt(1), b.scalar(), len(xs))
		}
		b.checkInterpolation(xs, func(ys []*big.Int) ([]*big.Int, error) { return b.Interpolate(xs, ys) })
		points, _ := b.NewPoints(xs)
		b.checkInterpolation(xs, points.Interpolate)
		_, err := b.Interpolate(xs, b.exactly(len(xs)+1))
		b.fails(err, ErrLengthMismatch)
	})
}

func TestLongGeometric(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, a, ratio := b.terms(120), b.scalar(), b.scalar()
		xs := b.plain.sequence(a, ratio, new(big.Int), testkit.Length(b.T, 100))
		b.equal("EvalGeometric", b.must(b.EvalGeometric(f, a, ratio, len(xs))), b.plain.values(f, xs))
		b.checkInterpolation(xs, func(ys []*big.Int) ([]*big.Int, error) { return b.InterpolateGeometric(ys, a, ratio) })
	})
}

func TestLongShifts(t *testing.T) {
	checkLong(t, func(b *longBench) {
		f, c, one := b.terms(100), b.scalar(), big.NewInt(1)
		var shifted []*big.Int
		for _, term := range slices.Backward(f) {
			shifted = b.plain.mulAddPoly(shifted, []*big.Int{c, one}, []*big.Int{term})
		}
		b.equal("TaylorShift", b.must(b.TaylorShift(f, c)), shifted)

		nodes, m := b.plain.sequence(new(big.Int), one, one, len(f)), testkit.Length(b.T, 120)
		got, err := b.ShiftSamples(b.plain.values(f, nodes), c, m)
		if want := b.plain.nodeError(nodes); want != nil {
			b.fails(err, want)
			return
		}
		b.equal("ShiftSamples", b.must(got, err), b.plain.values(f, b.plain.sequence(c, one, one, m)))
	})
}

// flatten returns the words of each |x|, cut or padded to a width.
func flatten(xs []*big.Int, width int) []uint64 {
	flat := make([]uint64, len(xs)*width)
	for i, x := range xs {
		copy(flat[i*width:][:width], words.Of(x))
	}
	return flat
}

func unflatten(flat []uint64, width int) (xs []*big.Int) {
	for element := range slices.Chunk(flat, width) {
		xs = append(xs, words.Set(new(big.Int), slices.Clone(element)))
	}
	return xs
}

// The flat lists hold any words, so some of their elements are not reduced.
func TestLimbsAgreeWithIntegers(t *testing.T) {
	checkLong(t, func(b *longBench) {
		r := b.Limbs()
		width := r.Width()
		x, y := flatten(b.terms(200), width), flatten(b.terms(200), width)
		f, g := unflatten(x, width), unflatten(y, width)
		agree := func(flat []uint64, flatErr error) func([]*big.Int, error) {
			return func(want []*big.Int, err error) {
				if (err == nil) != (flatErr == nil) {
					b.Fatalf("the errors are %v and %v", flatErr, err)
				}
				b.equal("flat result", unflatten(flat, width), want)
			}
		}
		agree(r.Mul(x, y))(b.Mul(f, g))
		agree(r.EvalMany(x, y))(b.EvalMany(f, g))
		agree(r.FromRoots(x))(b.FromRoots(f))
		agree(r.Interpolate(x, low(y, len(x))))(b.Interpolate(f, low(g, len(f))))
		points, _ := r.NewPoints(x)
		agree(points.Eval(y))(b.EvalMany(g, f))
		agree(points.Interpolate(x))(b.Interpolate(f, f))

		flatQuo, flatRem, flatErr := r.DivMod(x, y)
		quo, rem, err := b.DivMod(f, g)
		agree(flatQuo, flatErr)(quo, err)
		agree(flatRem, flatErr)(rem, err)
		if !slices.Equal(x, flatten(f, width)) || points.Len() != len(f) {
			b.Fatal("an input changed")
		}
	})
}

// With every term q - 1, term k of the square is the number of its products. The
// sums are then as long as they can be, for moduli on each side of every count of primes.
func TestLargestSums(t *testing.T) {
	const n = 1<<10 - 1
	for bits := 64; bits <= 130; bits++ {
		r, _ := NewBigRing(nearPower(bits, -1))
		f := slices.Repeat([]*big.Int{nearPower(bits, -2)}, n)
		square, err := r.Mul(f, f)
		if err != nil || len(square) != 2*n-1 {
			t.Fatalf("%d bits: %d terms, %v", bits, len(square), err)
		}
		for k, c := range square {
			if c.Cmp(big.NewInt(int64(min(k+1, 2*n-1-k)))) != 0 {
				t.Fatalf("%d bits: term %d is %v", bits, k, c)
			}
		}
	}
}

func TestVeryLongModuli(t *testing.T) {
	sizes := []int{1279, 4096, longring.MaxBits}
	if testing.Short() {
		sizes = sizes[:1]
	}
	for _, bits := range sizes {
		q := nearPower(bits, -1)
		r, _ := NewBigRing(q)
		plain := plainRing{q}
		f := plain.sequence(nearPower(bits, -2), nearPower(bits-3, 12345), big.NewInt(7), 45)
		f = append(f, slices.Repeat(f[:1], 3)...)
		xs := f[:12]
		if got, err := r.Mul(f, xs); err != nil || !sameInts(got, plain.mul(f, xs)) {
			t.Errorf("%d bits: wrong product: %v", bits, err)
		}
		if got, err := r.EvalMany(f, xs); err != nil || !sameInts(got, plain.values(f, xs)) {
			t.Errorf("%d bits: wrong values: %v", bits, err)
		}
	}
}

func TestManyLongTerms(t *testing.T) {
	n := 9001
	if testing.Short() {
		n = 1100
	}
	q := nearPower(255, -19)
	r, _ := NewBigRing(q)
	plain := plainRing{q}
	xs := plain.sequence(big.NewInt(3), big.NewInt(5), big.NewInt(1), n)
	f := plain.sequence(nearPower(200, 1), nearPower(250, 3), big.NewInt(1), n)
	ys, err := r.EvalMany(f, xs)
	for i := 0; i < n; i += 499 {
		if err != nil || !sameInts(ys[i:i+1], plain.values(f, xs[i:i+1])) {
			t.Fatalf("wrong at point %d: %v", i, err)
		}
	}
	if back, err := r.Interpolate(xs, ys); err != nil || !sameInts(back, f) {
		t.Errorf("interpolation is wrong: %v", err)
	}
}

func TestResultsCanGrowApart(t *testing.T) {
	r, _ := NewBigRing(nearPower(127, -1))
	h, _ := r.Add(ints(-1, -1), nil)
	h[0].Lsh(h[0], 64)
	if h[1].Cmp(nearPower(127, -2)) != 0 {
		t.Errorf("a change to one result made the next %v", h[1])
	}
}

func TestLongErrorsNameTheCause(t *testing.T) {
	r, _ := NewBigRing(nearPower(100, 0))
	failure := func(_ []*big.Int, err error) error { return err }
	modulus := func(q *big.Int) error {
		_, err := NewBigRing(q)
		return err
	}
	_, _, division := r.DivMod(ints(1, 1), ints(1, 2))
	_, ragged := r.Limbs().Mul([]uint64{1, 2, 3}, nil)
	for _, c := range []struct {
		err, want error
		text      string
	}{
		{modulus(nil), ErrNil, "as the modulus"},
		{modulus(big.NewInt(1)), modring.ErrModulus, "not 1"},
		{modulus(nearPower(100, 0).Neg(nearPower(100, 0))), modring.ErrModulus, "not -"},
		{modulus(nearPower(longring.MaxBits, 0)), ErrSize, "32769 bits"},
		{failure(r.Mul(ints(1), append(ints(1), nil))), ErrNil, "index 1 of g"},
		{failure(r.MulLow(ints(1), append(ints(1), nil), 1)), ErrNil, "index 1 of g"},
		{failure(r.TaylorShift(ints(1), nil)), ErrNil, "as shift"},
		{failure(r.InvSeries(ints(1), -1)), ErrSize, "-1"},
		{failure(r.InvSeries(ints(6), 3)), ErrConstantTerm, "6 modulo 1267650600228229401496703205376"},
		{failure(r.Interpolate(ints(1, 2, 1), ints(0, 0, 0))), ErrRepeatedNode, "nodes 0 and 2"},
		{failure(r.Interpolate(ints(4, 1, 3), ints(0, 0, 0))), ErrNodeDifference, "nodes 1 and 2 are 1 and 3"},
		{division, ErrLeadingCoefficient, ": 2 modulo"},
		{ragged, ErrLengthMismatch, "f has 3 words"},
	} {
		if !errors.Is(c.err, c.want) || !strings.Contains(c.err.Error(), c.text) {
			t.Errorf("got %v, want %v with %q", c.err, c.want, c.text)
		}
	}
}
