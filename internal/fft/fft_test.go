package fft

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

// eachTransformer checks a property on every kernel, with the thresholds as
// shipped or so low that short inputs take every path.
func eachTransformer(t *testing.T, property func(t *rapid.T, tr Transformer)) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			if rapid.Bool().Draw(t, "low") {
				testkit.Set(t, &CacheBlock, 256)
				testkit.Set(t, &SweepWords, 4096)
				testkit.Set(t, &TwiddleLimit, 256)
				testkit.Set(t, &ParallelWords, 64)
			}
			q := rapid.SampledFrom(testkit.NTTPrimes).Draw(t, "q")
			lanes := rapid.SampledFrom([]int{1, kernel.Lanes}).Draw(t, "lanes")
			threads := rapid.IntRange(1, 3).Draw(t, "threads")
			property(t, Transformer{
				Prime: NewPrime(kernel.NewModulusOn(set, q)),
				Lanes: lanes,
				Team:  parallel.Team{}.Resize(threads),
			})
		}))
	}
}

// checkValues compares some of the values, which start at the given index of a
// transform of length 2^16, with direct evaluation of f.
func checkValues(t *rapid.T, tr Transformer, values, f []uint64, first int) {
	q := testkit.Plain(tr.Q())
	random := testkit.Source(t)
	root := Root(tr.Modulus, 1<<16)
	for range 8 {
		i := random.IntN(len(values))
		var lane []uint64
		for k := i % tr.Lanes; k < len(f); k += tr.Lanes {
			lane = append(lane, f[k])
		}
		// Value j is at the power of the root whose exponent is j with its bits reversed.
		exponent := bits.Reverse16(uint16(first + i/tr.Lanes))
		want := q.Eval(lane, q.Pow(root, uint64(exponent)))
		if values[i] != want {
			t.Fatalf("value %d of %d is %d, want %d", i, len(values), values[i], want)
		}
	}
}

func TestNodes(t *testing.T) {
	eachTransformer(t, func(t *rapid.T, tr Transformer) {
		n := max(tr.Lanes, 1<<testkit.Source(t).IntN(15))
		node := rapid.IntRange(0, 3).Draw(t, "node")
		f := testkit.Residues(t, n, tr.Q())
		values := make([]uint64, n)
		tr.ForwardNode(values, f, node)
		checkValues(t, tr, values, f, node*n/tr.Lanes)

		back := make([]uint64, n)
		tr.InverseNode(back, values, node)
		if !slices.Equal(back, f) {
			t.Fatal("InverseNode does not undo ForwardNode")
		}
	})
}

// Another prime takes over the memory of the twiddles.
func TestAPrimeOutlivesRelease(t *testing.T) {
	eachTransformer(t, func(t *rapid.T, tr Transformer) {
		const n = 1 << 10
		tr.Reserve(n)
		tr.Release()
		NewPrime(kernel.NewModulus(AuxiliaryPrimes[0])).Reserve(n)

		f := testkit.Residues(t, n, tr.Q())
		values := make([]uint64, n)
		tr.ForwardNode(values, f, 0)
		checkValues(t, tr, values, f, 0)
	})
}

func TestTruncated(t *testing.T) {
	eachTransformer(t, func(t *rapid.T, tr Transformer) {
		tr.Lanes = 1
		n := Length(1 + testkit.Length(t, 20000))
		f := testkit.Residues(t, testkit.Length(t, n), tr.Q())
		values := testkit.Residues(t, n, tr.Q())
		src := f
		if rapid.Bool().Draw(t, "in place") {
			src = values[:len(f)]
			copy(src, f)
		}
		tr.Forward(values, src)
		checkValues(t, tr, values, f, 0)

		padded := make([]uint64, n)
		copy(padded, f)
		tr.Inverse(values)
		if !slices.Equal(values, padded) {
			t.Fatal("Inverse does not undo Forward")
		}
	})
}

func TestConvolve(t *testing.T) {
	eachTransformer(t, func(t *rapid.T, tr Transformer) {
		tr.Lanes = 1
		x := testkit.Residues(t, 1+testkit.Length(t, 9000), tr.Q())
		y := testkit.Residues(t, 1+testkit.Length(t, 9000), tr.Q())
		square := rapid.Bool().Draw(t, "square")
		if square {
			y = x
		}
		n := Length(len(x) + len(y) - 1)
		dst := testkit.Residues(t, n, tr.Q())
		other := testkit.Residues(t, n, tr.Q())
		if square {
			other = nil
		}
		copy(dst, x)
		tr.Convolve(dst, other, dst[:len(x)], y)

		q := testkit.Plain(tr.Q())
		for _, point := range []uint64{3, 12345, testkit.Source(t).Uint64()} {
			if q.Eval(dst, point) != q.Mul(q.Eval(x, point), q.Eval(y, point)) {
				t.Fatalf("wrong product of %d by %d terms", len(x), len(y))
			}
		}
	})
}

// Lazy or not, sums of products of values give the same coefficients.
func TestDotForProducts(t *testing.T) {
	eachTransformer(t, func(t *rapid.T, tr Transformer) {
		n := tr.Lanes * Length(1+testkit.Length(t, 1<<14/tr.Lanes))
		plain := Direct(tr.Prime, tr.Team)
		plain.Lanes = tr.Lanes
		d := plain.ForProducts(n)

		var xs, ys []Spectrum
		want, x, y := make(Spectrum, n), plain.Get(n), plain.Get(n)
		for range rapid.IntRange(2, 2*kernel.MostProducts+1).Draw(t, "products") {
			f, g := testkit.Residues(t, n, tr.Q()), testkit.Residues(t, n, tr.Q())
			plain.Forward(x, f)
			plain.Forward(y, g)
			plain.AddMul(want, x, y)
			d.Forward(f, f)
			d.Forward(g, g)
			xs, ys = append(xs, f), append(ys, g)
		}
		plain.Inverse(want)

		got := d.Get(n)
		first := rapid.IntRange(1, len(xs)).Draw(t, "first")
		d.Dot(got, xs[:first], ys[:first])
		d.AddDot(got, xs[first:], ys[first:])
		d.Inverse(got)
		if !slices.Equal(got, want) {
			t.Fatalf("wrong sum of %d products of %d values", len(xs), n)
		}
	})
}

// useStrips sends all products that are long enough to the strips.
func useStrips(t *rapid.T) {
	testkit.Set(t, &StripWords, 0)
	if rapid.Bool().Draw(t, "uncached") {
		testkit.Set(t, &UncachedWords, 0)
	}
}

// longFactors returns two polynomials and a length for their product, which may be
// cyclic. The second is the first for a square.
func longFactors(t *rapid.T, q uint64) (x, y []uint64, n int) {
	random := testkit.Source(t)
	n = Length((leastStripped + random.IntN(leastStripped)) << random.IntN(2))
	x = testkit.Residues(t, 1+random.IntN(n>>random.IntN(4)), q)
	most := n + 1 - len(x)
	if n == Size(n) && rapid.Bool().Draw(t, "cyclic") {
		most = n
	}
	if len(x) <= most && rapid.Bool().Draw(t, "square") {
		return x, x, n
	}
	return x, testkit.Residues(t, 1+random.IntN(most), q), n
}

func TestStripsAgreeWithWholeTransforms(t *testing.T) {
	eachTransformer(t, func(t *rapid.T, tr Transformer) {
		tr.Lanes = 1
		if tr.ISA() == isa.Generic {
			return // it has no strips
		}
		x, y, n := longFactors(t, tr.Q())
		want, values := make([]uint64, n), make([]uint64, n)
		tr.Forward(want, x)
		tr.Forward(values, y)
		tr.MulSlice(want, want, values)
		tr.Inverse(want)

		useStrips(t)
		offset := rapid.IntRange(0, 1).Draw(t, "offset") // uncached stores need alignment
		got := slices.Repeat([]uint64{1}, offset+n)[offset:]
		copy(got, x)
		copy(values, y)
		if isSquare(x, y) {
			tr.Convolve(got, nil, got[:len(x)], got[:len(x)])
		} else {
			tr.Convolve(got, values, got[:len(x)], values[:len(y)])
		}
		if !slices.Equal(got, want) {
			t.Fatalf("wrong product of %d by %d terms in %d", len(x), len(y), n)
		}
	})
}

// Words that are packed already must not be packed again by the strips.
func TestConvolveOfPackedWords(t *testing.T) {
	packed := NewPrime(kernel.NewModulus(998244353)).PackedPrime()
	if packed == nil {
		t.Skip("needs a vector kernel")
	}
	testkit.Set(t, &StripWords, 0)
	x := make([]uint64, kernel.Lanes)
	x[0] = 3<<32 | 2
	square := make([]uint64, leastStripped)
	Transformer{Prime: packed, Lanes: 1}.Convolve(square, nil, x, x)
	if square[0] != 12<<32|4 || square[1] != 9 {
		t.Errorf("the square of 2 + 3x starts with %#x", square[:2])
	}
}

func TestDigitsInStrips(t *testing.T) {
	if isa.Best == isa.Generic {
		t.Skip("strips need a vector kernel")
	}
	rapid.Check(t, func(t *rapid.T) {
		largest := rapid.SampledFrom([]uint64{255, 1 << 40, 1<<64 - 1}).Draw(t, "largest")
		terms := rapid.SampledFrom([]int{1 << 16, 1 << 30}).Draw(t, "terms")
		d := Exact(largest, terms, parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads")))
		x, y, n := longFactors(t, largest+1)
		want := make(Spectrum, n*d.Primes())
		d.Convolve(want, x, y)
		d.Digits(want, 0, n)

		useStrips(t)
		got := make(Spectrum, len(want))
		d.ConvolveInStrips(n, x, y, 0, n, collectInto(d, got))
		if !slices.Equal(got, want) {
			t.Fatalf("wrong product of %d by %d terms in %d", len(x), len(y), n)
		}
	})
}

// collectInto returns the function that stores the digits of each run.
func collectInto(d Domain, all Spectrum) DigitsFunc {
	return func(first int, digits Digits) {
		for i := range d.Primes() {
			copy(all.part(i, d.Len(all))[first:], digits[i])
		}
	}
}

// The first convolution keeps some values, and may start the sums. The second ends them.
func TestConvolutionsOfSums(t *testing.T) {
	if isa.Best == isa.Generic {
		t.Skip("sums need a vector kernel")
	}
	rapid.Check(t, func(t *rapid.T) {
		d := Auxiliary(1, parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads")))
		n := Length(LeastSumLength + testkit.Length(t, 2*leastStripped))
		longest := n / 2
		if n == Size(n) { // the products may wrap
			longest = n
		}
		if rapid.Bool().Draw(t, "strips") {
			useStrips(t)
		}

		want := make([]Spectrum, rapid.IntRange(1, 3).Draw(t, "sums"))
		got := make([]Spectrum, len(want))
		for i := range want {
			want[i], got[i] = make(Spectrum, n), d.Get(n)
		}
		var inputs []Input
		x, y := d.Get(n), d.Get(n)
		started := rapid.Bool().Draw(t, "started")
		for _, isLast := range []bool{false, true} {
			c := Convolution{Length: n, Size: AnyWords, InStrips: d.InStrips(n)}
			for range rapid.IntRange(1, 2).Draw(t, "inputs") {
				c.Inputs = append(c.Inputs, Input{testkit.Residues(t, longest-testkit.Length(t, longest-1), 0), d.Get(n)})
			}
			inputs = append(inputs, c.Inputs...)

			for i := range want {
				if !isLast && !started {
					break
				}
				sum := Sum{Dst: got[i], Continued: isLast && started, Unfinished: !isLast}
				for range rapid.IntRange(1, MostPairs).Draw(t, "products") {
					first, second := rapid.SampledFrom(inputs).Draw(t, "x"), rapid.SampledFrom(inputs).Draw(t, "y")
					sum.Add(first.Values, second.Values)
					d.Forward(x, first.Terms)
					d.Forward(y, second.Terms)
					d.AddMul(want[i], x, y)
				}
				c.Sums = append(c.Sums, sum)
			}
			d.Transformer(0).Run(&c)
		}

		for i := range want {
			d.Inverse(want[i])
			d.Runs(got[i], d.InStrips(n), 0, n, collectInto(d, x))
			if !slices.Equal(x, want[i]) {
				t.Fatalf("sum %d is wrong in %d", i, n)
			}
		}
	})
}

// A long packed product is unpacked in several rounds, which share the threads.
func TestLongPackedProduct(t *testing.T) {
	const q, terms = 998244353, 70001
	x := slices.Repeat([]uint64{q - 1}, terms)
	tr := Transformer{Prime: NewPrime(kernel.NewModulus(q)), Lanes: 1, Team: parallel.Team{}.Resize(3)}
	product := make([]uint64, Length(2*terms-1))
	tr.Convolve(product, make([]uint64, len(product)), x, x)
	for i, got := range product {
		want := max(0, min(i+1, 2*terms-1-i))
		if got != uint64(want) {
			t.Fatalf("coefficient %d is %d, want %d", i, got, want)
		}
	}
}

func TestExactTakesAsFewPrimesAsHoldTheBound(t *testing.T) {
	product := big.NewInt(1)
	for i, q := range AuxiliaryPrimes[:MaxPrimes-1] {
		if !new(big.Int).SetUint64(q).ProbablyPrime(0) {
			t.Fatalf("%d is not prime", q)
		}
		product.Mul(product, new(big.Int).SetUint64(q))

		// So many terms are the most whose sum stays below the product of the primes.
		largest := []uint64{1<<20 - 1, 1<<40 - 1, 1<<64 - 1}[i]
		square := new(big.Int).SetUint64(largest)
		square.Mul(square, square)
		terms := int(new(big.Int).Div(product, square).Int64())

		fits := Exact(largest, terms, parallel.Team{}).Primes()
		over := Exact(largest, terms+1, parallel.Team{}).Primes()
		if fits != i+1 || over != i+2 {
			t.Errorf("%d terms up to %d take %d primes, and one more takes %d", terms, largest, fits, over)
		}
	}
}
