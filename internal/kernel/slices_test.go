package kernel

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

// eachKernel checks a property on every available kernel.
func eachKernel(t *testing.T, property func(t *rapid.T, m *Modulus, q testkit.Plain)) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			for range 5 {
				q := testkit.Modulus(t)
				property(t, NewModulusOn(set, q), testkit.Plain(q))
			}
		}))
	}
}

// guarded runs write on n words at a random alignment, checks that the words
// around them survive, and compares them with want.
func guarded(t *rapid.T, name string, n int, write func(dst []uint64), want func(i int) uint64) {
	const guard = 0xdeadbeefdeadbeef
	offset := rapid.IntRange(1, 9).Draw(t, "offset")
	buffer := slices.Repeat([]uint64{guard}, offset+n+2*Lanes)
	write(buffer[offset : offset+n])
	for i, got := range buffer {
		expected := uint64(guard)
		if i >= offset && i < offset+n {
			expected = want(i - offset)
		}
		if got != expected {
			t.Fatalf("%s: word %d of %d is %d, want %d", name, i-offset, n, got, expected)
		}
	}
}

func TestSliceOperations(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		n := testkit.Length(t, 200)
		x := edgeResidues(t, n, m.q)
		y := edgeResidues(t, n, m.q)
		z := edgeResidues(t, n, m.q)
		words := testkit.Words(t, n, m.q)
		row := (*[Lanes]uint64)(edgeResidues(t, Lanes, m.q))
		c := row[0]
		guarded(t, "AddSlice", n,
			func(d []uint64) { m.AddSlice(d, x, y) },
			func(i int) uint64 { return q.Add(x[i], y[i]) })
		guarded(t, "SubSlice", n,
			func(d []uint64) { m.SubSlice(d, x, y) },
			func(i int) uint64 { return q.Sub(x[i], y[i]) })
		guarded(t, "MulSlice", n,
			func(d []uint64) { m.MulSlice(d, x, y) },
			func(i int) uint64 { return q.Mul(x[i], y[i]) })
		guarded(t, "MulAdd", n,
			func(d []uint64) { m.MulAdd(d, x, y, z) },
			func(i int) uint64 { return q.MulAdd(x[i], y[i], z[i]) })
		guarded(t, "MulRowAdd", n,
			func(d []uint64) { m.MulRowAdd(d, x, row, z) },
			func(i int) uint64 { return q.MulAdd(x[i], row[i%Lanes], z[i]) })
		guarded(t, "Scale", n,
			func(d []uint64) { m.Scale(d, x, c) },
			func(i int) uint64 { return q.Mul(x[i], c) })
		guarded(t, "ScaleAdd", n,
			func(d []uint64) { m.ScaleAdd(d, x, c, y) },
			func(i int) uint64 { return q.MulAdd(x[i], c, y[i]) })
		guarded(t, "ScaleBoth", n,
			func(d []uint64) {
				copy(d, x)
				m.ScaleBoth(d, c, y, row[1])
			},
			func(i int) uint64 { return q.MulAdd(x[i], c, q.Mul(y[i], row[1])) })
		guarded(t, "SubScale", n,
			func(d []uint64) { m.SubScale(d, x, y, c) },
			func(i int) uint64 { return q.Mul(q.Sub(x[i], y[i]), c) })
		guarded(t, "ReduceSlice", n,
			func(d []uint64) { m.ReduceSlice(d, words) },
			func(i int) uint64 { return words[i] % m.q })
		for i, w := range words {
			got := m.ReduceWide(x[i], w)
			want := q.MulAdd(q.Mul(x[i], 1<<32), 1<<32, w)
			if got != want {
				t.Fatalf("ReduceWide(%d, %d) = %d, want %d", x[i], w, got, want)
			}
		}
	})
}

func TestJoin(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		if m.q%2 == 0 {
			return
		}
		n := testkit.Length(t, 200)
		x := testkit.Residues(t, n, m.q)
		y := testkit.Residues(t, n, m.q)
		c := testkit.Residues(t, 1, m.q)[0]
		guarded(t, "left", n,
			func(d []uint64) {
				copy(d, x)
				m.Join(d, slices.Clone(y), c)
			},
			func(i int) uint64 { return q.Mul(q.Add(x[i], y[i]), m.q/2+1) })
		guarded(t, "right", n,
			func(d []uint64) {
				copy(d, y)
				m.Join(slices.Clone(x), d, c)
			},
			func(i int) uint64 { return q.Mul(q.Sub(x[i], y[i]), c) })
	})
}

// An estimate of the quotient is most often wrong next to a multiple of q.
func TestReduceNearMultiples(t *testing.T) {
	for _, set := range isa.Available() {
		for _, q := range []uint64{1<<49 + 1, 1<<49 + 1<<32 - 1, 1125899902124033, 1<<50 - 1} {
			x := []uint64{0, 1<<64 - 1}
			for k := range (1<<64 - 1) / q {
				x = append(x, (k+1)*q-1, (k+1)*q)
			}
			got := make([]uint64, len(x))
			NewModulusOn(set, q).ReduceSlice(got, x)
			for i, word := range x {
				if got[i] != word%q {
					t.Fatalf("%v: %d modulo %d is %d", set, word, q, got[i])
				}
			}
		}
	}
}

func TestIsReducedFindsOneWord(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, _ testkit.Plain) {
		x := testkit.Residues(t, 1+testkit.Length(t, 100), m.q)
		if !m.IsReduced(x) {
			t.Fatal("reduced words rejected")
		}
		i := testkit.Source(t).IntN(len(x))
		x[i] = rapid.OneOf(rapid.Just(m.q), rapid.Uint64Min(m.q)).Draw(t, "word")
		if m.IsReduced(x) {
			t.Fatal("unreduced word accepted")
		}
	})
}

func TestSlicesLongerThanOneCall(t *testing.T) {
	const q = 1<<50 - 27
	x := make([]uint64, 2*isa.CallWords+21)
	for i := range x {
		x[i] = q - 1 - uint64(i)
	}
	for _, set := range isa.Available() {
		got := make([]uint64, len(x))
		NewModulusOn(set, q).MulSlice(got, x, x)
		for i, square := range got {
			if square != uint64(i+1)*uint64(i+1) {
				t.Fatalf("%v: word %d is %d", set, i, square)
			}
		}
	}
}

func TestTryAddAndSub(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		n := 1 + testkit.Length(t, 70)
		operands := [2][]uint64{edgeResidues(t, n, m.q), edgeResidues(t, n, m.q)}
		x, y := operands[0], operands[1]
		sums, differences := make([]uint64, n), make([]uint64, n)
		if !m.TryAdd(sums, x, y) || !m.TrySub(differences, x, y) {
			t.Fatal("residues were refused")
		}
		for i := range n {
			if sums[i] != q.Add(x[i], y[i]) || differences[i] != q.Sub(x[i], y[i]) {
				t.Fatalf("word %d is wrong", i)
			}
		}
		spoilt := &operands[rapid.IntRange(0, 1).Draw(t, "operand")][testkit.Length(t, n-1)]
		*spoilt = rapid.SampledFrom([]uint64{m.q, m.q | 1<<63, 1<<64 - 1}).Draw(t, "word")
		if m.TryAdd(sums, x, y) || m.TrySub(differences, x, y) {
			t.Fatalf("%d was taken for a residue", *spoilt)
		}
	})
}

func TestHorner(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		xs := edgeResidues(t, testkit.Length(t, 140), m.q)
		f := edgeResidues(t, Lanes*testkit.Length(t, 140), m.q)
		short := f[:min(len(f), testkit.Length(t, 2200))]
		guarded(t, "Horner", len(xs),
			func(d []uint64) { m.Horner(d, xs, short) },
			func(i int) uint64 { return q.Eval(short, xs[i]) })
		if words := testkit.Words(t, testkit.Length(t, 40), m.q); len(xs) > 0 {
			reduced := make([]uint64, len(words))
			m.ReduceSlice(reduced, words)
			if got, want := m.Eval(words, xs[0]), q.Eval(reduced, xs[0]); got != want {
				t.Fatalf("Eval is %d, want %d", got, want)
			}
		}
		guarded(t, "HornerRows", len(xs),
			func(d []uint64) { m.HornerRows(d, xs, f) },
			func(i int) (y uint64) {
				for k := len(f) - Lanes; k >= 0; k -= Lanes {
					y = q.MulAdd(y, xs[i], f[k+i%Lanes])
				}
				return y
			})
	})
}

// Horner chooses by a count of cycles, but each method must be right on any shape.
func TestEachMethodOfEvaluation(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		xs := edgeResidues(t, 1+testkit.Length(t, 70), m.q)
		f := edgeResidues(t, 2*Lanes+testkit.Length(t, 700), m.q)
		want := make([]uint64, len(xs))
		for i, x := range xs {
			want[i] = q.Eval(f, x)
		}
		check := func(name string, n int, method func(dst, xs, f []uint64)) {
			inPlace := func(d []uint64) { method(d, d[:copy(d, xs)], f) }
			guarded(t, name, n, inPlace, func(i int) uint64 { return want[i] })
		}
		check("blocks", len(xs), m.evalByBlocks)
		check("tiles", len(xs), func(dst, xs, f []uint64) { m.hornerTiles(dst, xs, f, 1) })
		if m.sumsOnVectors() {
			check("rows", len(xs), m.evalByBlocksOnRows)
			check("columns", 1, func(dst, xs, f []uint64) { dst[0] = m.evalByColumns(f, xs[0]) })
		}
	})
}

// A geometric series has a closed form, so long polynomials are cheap to check.
func TestHornerInPieces(t *testing.T) {
	const terms = 2*pieceTerms + 5
	for _, set := range isa.Available() {
		for _, q := range []uint64{998244353, 1<<50 - 27, 1<<61 - 1, 1<<64 - 59} {
			m := NewModulusOn(set, q)
			f := slices.Repeat([]uint64{q - 1}, terms*Lanes)
			xs := []uint64{q / 3, q - 2, 5}
			values, inRows := slices.Clone(xs), slices.Clone(xs)
			m.Horner(values, values, f[:terms])
			m.HornerRows(inRows, inRows, f)
			for i, x := range xs {
				want := m.Sub(1, m.Pow(x, terms)) // f(x)·(x - 1)
				if m.Mul(values[i], x-1) != want || inRows[i] != values[i] || m.Eval(f[:terms], x) != values[i] {
					t.Errorf("%v: wrong value at %d modulo %d", set, x, q)
				}
			}
		}
	}
}

// The sums of Horner's rule have more room below 2^61 than from there on.
func TestHornerAroundTwoTo61(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			q := rapid.SampledFrom([]uint64{1 << 50, 1<<61 - 1, 1 << 61, 1<<62 - 1}).Draw(t, "q")
			xs := testkit.Residues(t, maxTile, q)
			f := testkit.Residues(t, testkit.Length(t, 50), q)
			guarded(t, "Horner", len(xs),
				func(d []uint64) { NewModulusOn(set, q).Horner(d, xs, f) },
				func(i int) uint64 { return testkit.Plain(q).Eval(f, xs[i]) })
		}))
	}
}

func TestAddProduct(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		f := edgeResidues(t, 1+testkit.Length(t, 300), m.q)
		g := edgeResidues(t, 1+testkit.Length(t, 3*mostSplitTerms), m.q)
		product := q.Convolve(f, g)
		lo := testkit.Length(t, len(product))
		addends := testkit.Residues(t, len(product)-lo-testkit.Length(t, len(product)-lo), m.q)
		guarded(t, "AddProduct", len(addends),
			func(d []uint64) {
				copy(d, addends)
				m.AddProduct(d, f, g, lo)
			},
			func(i int) uint64 { return q.Add(addends[i], product[lo+i]) })
	})
}

func TestDivide(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		// The result is drawn, so that its terms are extreme too.
		g := edgeResidues(t, testkit.Length(t, 100), m.q)
		want := edgeResidues(t, testkit.Length(t, 300), m.q)
		x := slices.Clone(want)
		if len(x) > len(g) && len(g) > 0 {
			for i, c := range q.Convolve(want[len(g):], g) {
				x[i] = q.Add(x[i], c)
			}
		}
		guarded(t, "Divide", len(x),
			func(d []uint64) {
				copy(d, x)
				m.Divide(d, g)
			},
			func(i int) uint64 { return want[i] })
	})
}

func TestMatrix(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		in, out, lists := 1+testkit.Length(t, 70), 1+testkit.Length(t, 40), testkit.Length(t, 50)
		entries, src := edgeResidues(t, in*out, m.q), edgeResidues(t, lists*in, m.q)
		guarded(t, "Apply", lists*out,
			func(d []uint64) { m.NewMatrix(entries, in, out).Apply(d, src) },
			func(i int) (sum uint64) {
				for j := range in {
					sum = q.MulAdd(src[i/out*in+j], entries[j*out+i%out], sum)
				}
				return sum
			})
	})
}

func TestRecur(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		x := testkit.Residues(t, testkit.Length(t, 200), m.q)
		taps := testkit.Residues(t, testkit.Length(t, 200), m.q)
		scales := testkit.Residues(t, len(x)*testkit.Length(t, 1), m.q)
		want := slices.Clone(x)
		for i := range want {
			for k := 1; k <= min(i, len(taps)); k++ {
				want[i] = q.MulAdd(want[i-k], taps[k-1], want[i])
			}
			if len(scales) > 0 {
				want[i] = q.Mul(want[i], scales[i])
			}
		}
		guarded(t, "Recur", len(x),
			func(d []uint64) {
				copy(d, x)
				m.Recur(d, taps, scales)
			},
			func(i int) uint64 { return want[i] })
	})
}

func TestRecurOnSquare(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		if m.q%2 == 0 {
			return
		}
		x := edgeResidues(t, testkit.Length(t, 50), m.q)
		want := slices.Clone(x)
		for i := 1; i < len(want); i++ {
			for k := 1; k < i; k++ {
				want[i] = q.MulAdd(want[k], want[i-k], want[i])
			}
			want[i] = q.Mul(want[i], m.q/2+1)
		}
		guarded(t, "RecurOnSquare", len(x),
			func(d []uint64) {
				copy(d, x)
				m.RecurOnSquare(d)
			},
			func(i int) uint64 { return want[i] })
	})
}

func TestAddCombination(t *testing.T) {
	eachKernel(t, func(t *rapid.T, m *Modulus, q testkit.Plain) {
		terms := rapid.SampledFrom([]int{0, 1, 7, mostSplitTerms + 1, limb.MaxColumnTerms, 2*limb.MaxColumnTerms + 1}).Draw(t, "terms")
		stride := testkit.Length(t, 5)
		addends := testkit.Residues(t, testkit.Length(t, 4*Lanes), m.q)
		x := edgeResidues(t, terms*stride+len(addends), m.q)
		weights := edgeResidues(t, terms, m.q)
		guarded(t, "AddCombination", len(addends),
			func(d []uint64) {
				copy(d, addends)
				m.AddCombination(d, x, stride, weights)
			},
			func(i int) uint64 {
				sum := addends[i]
				for j, weight := range weights {
					sum = q.MulAdd(weight, x[i+j*stride], sum)
				}
				return sum
			})
	})
}

func TestWrongLengthsPanic(t *testing.T) {
	for _, set := range isa.Available() {
		m := NewModulusOn(set, 65537)
		a := make([]uint64, 256)
		b := make([]uint64, 128, 256) // its capacity must not excuse its length
		table := make(Multipliers, 256)
		strip := Strip{Words: b, Stride: 2 * Lanes, Width: Lanes} // four lines
		calls := map[string]func(){
			"AddSlice":      func() { m.AddSlice(a, a, b) },
			"SubSlice":      func() { m.SubSlice(a, b, a) },
			"MulSlice":      func() { m.MulSlice(b, a, a) },
			"MulAdd":        func() { m.MulAdd(a, a, a, b) },
			"MulRowAdd":     func() { m.MulRowAdd(a, a, new([Lanes]uint64), b) },
			"Scale":         func() { m.Scale(a, b, 1) },
			"ScaleAdd":      func() { m.ScaleAdd(a, a, 1, b) },
			"SubScale":      func() { m.SubScale(a, a, b, 1) },
			"Join":          func() { m.Join(a, b, 1) },
			"ReduceSlice":   func() { m.ReduceSlice(a, b) },
			"Horner":        func() { m.Horner(b, a, a) },
			"HornerRows":    func() { m.HornerRows(a, a, a[:17]) },
			"Prepare":       func() { m.Prepare(table[:16], b) },
			"short source":  func() { m.Forward(&Block{Dst: a, Src: b, Twiddles: table, Top: true}, 1) },
			"odd length":    func() { m.Inverse(&Block{Dst: a[:96], Src: a[:96], Twiddles: table, Top: true}, 1) },
			"past twiddles": func() { m.Forward(&Block{Dst: a, Src: a, Twiddles: table, Node: 1, Top: true}, 1) },
			"past columns":  func() { m.ForwardColumns(&Block{Dst: a, Src: a, Twiddles: table}, 2, 0, 80) },
			"past strip":    func() { m.ForwardStrip(strip, &Block{Dst: a, Src: a, Twiddles: table, Top: true}, 8) },
			"short strip":   func() { m.InverseStrip(&Block{Dst: a, Src: a, Twiddles: table, Top: true}, strip) },
		}
		for name, call := range calls {
			if !testkit.Panics(call) {
				t.Errorf("%v: %s did not panic", set, name)
			}
		}
	}
}

func TestReduceColumn(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			q := rapid.OneOf(rapid.Uint64Range(1<<49, 1<<50), rapid.Uint64Min(2)).Draw(t, "q")
			m, n := NewModulusOn(set, q), testkit.Length(t, 70)
			low, carry := testkit.Residues(t, n, 1<<limb.Bits), testkit.Residues(t, n, 0)
			got := make([]uint64, n)
			m.ReduceColumn(got, low, carry)
			for i := range got {
				want := new(big.Int).SetUint64(carry[i])
				want.Lsh(want, limb.Bits)
				want.Add(want, new(big.Int).SetUint64(low[i]))
				if want.Mod(want, new(big.Int).SetUint64(q)).Uint64() != got[i] {
					t.Fatalf("lane %d is %d, want %d", i, got[i], want)
				}
			}
		}))
	}
}
