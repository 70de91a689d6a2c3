package ntt_test

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/ntt"
)

func convert[To, From uint32 | uint64](from []From) []To {
	to := make([]To, len(from))
	for i, x := range from {
		to[i] = To(x)
	}
	return to
}

// A transform is a plan with what defines it.
type transform struct {
	*ntt.Plan
	ntt.Options
	logN int
}

// drawTransform draws a length and options. Half the time, the thresholds are so
// low that short transforms take every path.
func drawTransform(t *rapid.T, moduli []uint64) transform {
	if rapid.Bool().Draw(t, "low") {
		testkit.Set(t, &fft.CacheBlock, 256)
		testkit.Set(t, &fft.SweepWords, 4096)
		testkit.Set(t, &fft.TwiddleLimit, 256)
		testkit.Set(t, &fft.ParallelWords, 64)
		testkit.Set(t, &fft.ParallelTerms, 64)
	}
	q := rapid.SampledFrom(moduli).Draw(t, "q")
	random := testkit.Source(t)
	logN := random.IntN(1 + min(15, bits.TrailingZeros64(q-1)))
	standard, _ := ntt.RootOfUnity(q, 1<<logN)
	opts := ntt.Options{
		Root:    testkit.Plain(q).Pow(standard, random.Uint64()|1),
		Shift:   rapid.SampledFrom([]uint64{1, q - 1, 1 + random.Uint64N(q-1)}).Draw(t, "shift"),
		Natural: rapid.Bool().Draw(t, "natural"),
		Threads: rapid.IntRange(-1, 3).Draw(t, "threads"),
	}
	plan, err := ntt.NewPlanWith(q, 1<<logN, opts)
	if err != nil {
		t.Fatal(err)
	}
	return transform{Plan: plan, Options: opts, logN: logN}
}

// checkValues compares some values with direct evaluation of f.
func (tr transform) checkValues(t *rapid.T, values, f []uint64) {
	q := testkit.Plain(tr.Modulus())
	random := testkit.Source(t)
	for range 6 {
		k := random.IntN(len(f))
		i := uint64(k)
		if !tr.Natural {
			i = bits.Reverse64(i) >> (64 - tr.logN)
		}
		want := q.Eval(f, q.Mul(tr.Shift, q.Pow(tr.Root, i)))
		if values[k] != want {
			t.Fatalf("value %d of %d is %d, want %d", k, len(f), values[k], want)
		}
	}
}

func checkCoefficients(t *rapid.T, got, f []uint64, q uint64) {
	for i := range f {
		if got[i] != f[i]%q {
			t.Fatalf("coefficient %d of %d came back as %d, want %d", i, len(f), got[i], f[i]%q)
		}
	}
}

func TestOptions(t *testing.T) {
	moduli := append([]uint64{2, 3, 97, 1<<64 - 59}, testkit.NTTPrimes...)
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			tr := drawTransform(t, moduli)
			f := testkit.Words(t, tr.Len(), tr.Modulus())
			a := slices.Clone(f)
			tr.Forward(a)
			tr.checkValues(t, a, f)
			tr.Inverse(a)
			checkCoefficients(t, a, f, tr.Modulus())
		}
	})
}

func Test32BitWords(t *testing.T) {
	// The last three lie next to 2^31 and 2^32.
	moduli := []uint64{2, 193, 12289, 8380417, 998244353, 2013265921, 2130706433, 2147352577, 2148728833, 4294475777}
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			tr := drawTransform(t, moduli)
			n, q := tr.Len(), tr.Modulus()
			limit := rapid.SampledFrom([]uint64{q, q + 1, 1 << 32}).Draw(t, "limit")
			f := testkit.Residues(t, n, limit)

			// The slice starts at either half of a word, between two guards.
			const guard = math.MaxUint32
			offset := rapid.IntRange(1, 2).Draw(t, "offset")
			buffer := slices.Repeat([]uint32{guard}, offset+n+1)
			a := buffer[offset : offset+n]
			copy(a, convert[uint32](f))

			tr.Forward32(a)
			values := convert[uint64](a)
			tr.checkValues(t, values, f)
			wide := slices.Clone(f)
			tr.Forward(wide)
			if !slices.Equal(values, wide) {
				t.Fatal("Forward32 differs from Forward")
			}

			if last := values[n-1] + q; last <= math.MaxUint32 {
				a[n-1] = uint32(last) // unreduced
			}
			tr.Inverse32(a)
			checkCoefficients(t, convert[uint64](a), f, q)
			if buffer[offset-1] != guard || buffer[offset+n] != guard {
				t.Fatal("a word outside the slice was changed")
			}
		}
	})
}

func TestOptionErrors(t *testing.T) {
	cases := []struct {
		q     uint64
		n     int
		opts  ntt.Options
		want  error
		cause string
	}{
		{17, 8, ntt.Options{Root: 4}, ntt.ErrRoot, "4 has order 4 modulo 17, not 8"},
		{17, 8, ntt.Options{Root: 3}, ntt.ErrRoot, "3^8 is 16 modulo 17, not 1"},
		{17, 8, ntt.Options{Root: 18}, ntt.ErrRoot, "has order 1"},
		{17, 8, ntt.Options{Root: 17}, ntt.ErrRoot, "is 0 modulo 17"},
		{17, 1, ntt.Options{Root: 16}, ntt.ErrRoot, "16^1 is 16"},
		{17, 8, ntt.Options{Shift: 34}, ntt.ErrShift, "34 is 0 modulo 17"},
		{11, 10, ntt.Options{Root: 2}, ntt.ErrLength, "EvalGeometric"},
		{15, 2, ntt.Options{Root: 14}, ntt.ErrNotPrime, "15"},
	}
	for _, c := range cases {
		_, err := ntt.NewPlanWith(c.q, c.n, c.opts)
		if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("NewPlanWith(%d, %d, %+v): %v, want %v: %s", c.q, c.n, c.opts, err, c.want, c.cause)
		}
	}
}

func TestMisuseOf32BitWords(t *testing.T) {
	small, _ := ntt.NewPlan(17, 4)
	large, _ := ntt.NewPlan(1<<64-1<<32+1, 4)
	var none *ntt.Plan
	a := make([]uint32, 4)
	testkit.CheckMisuses(t, []testkit.Misuse{
		{Name: "Forward32, large q", Cause: "past 2^32", Call: func() { large.Forward32(a) }},
		{Name: "Inverse32, large q", Cause: "past 2^32", Call: func() { large.Inverse32(a) }},
		{Name: "Forward32, short", Cause: "length 2", Call: func() { small.Forward32(a[:2]) }},
		{Name: "Inverse32, no plan", Cause: "not made by NewPlan", Call: func() { none.Inverse32(a) }},
	})
}

// FIPS 204, section 7.5, defines entry k as the value at ψ^(2·BitRev8(k) + 1).
func TestTheTransformOfFIPS204(t *testing.T) {
	const q, psi, n = 8380417, 1753, 256
	plan, err := ntt.NewPlanWith(q, n, ntt.Options{Root: psi * psi, Shift: psi})
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		f := testkit.Residues(t, n, q)
		a := convert[uint32](f)
		plan.Forward32(a)
		for k, value := range a {
			point := testkit.Plain(q).Pow(psi, 2*uint64(bits.Reverse8(uint8(k)))+1)
			want := testkit.Plain(q).Eval(f, point)
			if uint64(value) != want {
				t.Fatalf("entry %d is %d, want %d", k, value, want)
			}
		}
	})
}

// FIPS 203, section 4.3, defines entries 2i and 2i+1 as f modulo x² - ζ^(2·BitRev7(i) + 1).
func TestTheTransformOfFIPS203(t *testing.T) {
	const q, zeta, n = 3329, 17, 128
	plan, err := ntt.NewPlanWith(q, n, ntt.Options{Root: 289, Shift: zeta})
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		zq, f := testkit.Plain(q), testkit.Residues(t, 2*n, q)
		even, odd := make([]uint32, n), make([]uint32, n)
		for i := range n {
			even[i], odd[i] = uint32(f[2*i]), uint32(f[2*i+1])
		}
		plan.Forward32(even)
		plan.Forward32(odd)

		for i := range n {
			square := zq.Pow(zeta, 2*uint64(bits.Reverse8(uint8(i))>>1)+1)
			rest := slices.Clone(f)
			for k := len(rest) - 1; k >= 2; k-- {
				rest[k-2] = zq.MulAdd(rest[k], square, rest[k-2])
			}
			if uint64(even[i]) != rest[0] || uint64(odd[i]) != rest[1] {
				t.Fatalf("pair %d is %d, %d, want %d", i, even[i], odd[i], rest[:2])
			}
		}
	})
}

// The transform of ML-DSA (FIPS 204) multiplies modulo x^256 + 1. Here it squares
// 2 + x^128, which gives 3 + 4x^128.
func ExampleNewPlanWith_negacyclic() {
	const q, psi = 8380417, 1753
	plan, err := ntt.NewPlanWith(q, 256, ntt.Options{Root: psi * psi, Shift: psi})
	if err != nil {
		panic(err)
	}
	a := make([]uint32, 256)
	a[0], a[128] = 2, 1
	plan.Forward32(a)
	for i, value := range a {
		a[i] = uint32(uint64(value) * uint64(value) % q)
	}
	plan.Inverse32(a)
	fmt.Println(a[0], a[128])
	// Output: 3 4
}

// The values of 1 + x modulo 17 at 3·4^i, which are 3, 12, 14 and 5.
func ExampleNewPlanWith_coset() {
	plan, err := ntt.NewPlanWith(17, 4, ntt.Options{Root: 4, Shift: 3, Natural: true})
	if err != nil {
		panic(err)
	}
	a := []uint64{1, 1, 0, 0}
	plan.Forward(a)
	fmt.Println(a)
	// Output: [4 13 15 6]
}
