// Benchmarks of each public package, by size. They take about a minute:
//
//	go test -run '^$' -bench .
//
// RESIDUE_LONG=1 adds the sizes that take seconds each. To compare two commits, add
// -cpu 1 -benchtime 1s -count 6, and use benchstat.
package residue_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/big"
	randv1 "math/rand"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/residue/residue/bern"
	"github.com/residue/residue/bigint"
	"github.com/residue/residue/crt"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/ntt"
	"github.com/residue/residue/poly"
)

const (
	nttPrime   = 1108307720798209 // 63·2^44 + 1
	koalaBear  = 1<<31 - 1<<24 + 1
	prime60    = 1152921504577486849 // the largest below 2^60 that is 1 mod 2^21
	goldilocks = 1<<64 - 1<<32 + 1
)

// prime255 is the order of the curve BLS12-381, and prime127 is 2^127 - 1.
var (
	prime255, _ = new(big.Int).SetString("73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001", 16)
	prime127, _ = new(big.Int).SetString("7fffffffffffffffffffffffffffffff", 16)
)

// TestMain changes two defaults, since the benchmarks are many. The command line overrides them.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"test.benchtime": "150ms", "test.benchmem": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// andLong returns some sizes, and under RESIDUE_LONG=1 a larger one too.
func andLong(sizes []int, long int) []int {
	if os.Getenv("RESIDUE_LONG") == "" {
		return sizes
	}
	return append(sizes, long)
}

// words returns n random words below q.
func words(n int, q uint64) []uint64 {
	x := make([]uint64, n)
	for i := range x {
		x[i] = rand.Uint64N(q)
	}
	return x
}

func bySize(b *testing.B, sizes []int, run func(b *testing.B, n int)) {
	for _, n := range sizes {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) { run(b, n) })
	}
}

// BenchmarkResidues has the operations of modring on 1000 elements.
func BenchmarkResidues(b *testing.B) {
	const n = 1000
	for _, q := range []uint64{nttPrime, 1<<64 - 59} {
		r, err := modring.New(q)
		if err != nil {
			b.Fatal(err)
		}
		dst, x, y := make([]uint64, n), words(n, q), words(n, q)
		run := func(name string, operation func()) {
			b.Run(fmt.Sprintf("q=%d/op=%s", q, name), func(b *testing.B) {
				for b.Loop() {
					operation()
				}
			})
		}
		run("Mul", func() {
			for i := range dst {
				dst[i] = r.Mul(x[i], y[i])
			}
		})
		run("AddSlice", func() { r.AddSlice(dst, x, y) })
		run("MulSlice", func() { r.MulSlice(dst, x, y) })
		run("InvSlice", func() { _ = r.InvSlice(dst, x) }) // a zero is too unlikely to matter
	}
}

// benchmarkTransform times a transform modulo q, on words of either width.
func benchmarkTransform[E uint32 | uint64](b *testing.B, q uint64, opts ntt.Options, transform func(*ntt.Plan, []E)) {
	bySize(b, []int{1 << 8, 1 << 10, 1 << 12, 1 << 16, 1 << 20}, func(b *testing.B, n int) {
		plan, err := ntt.NewPlanWith(q, n, opts)
		if err != nil {
			b.Fatal(err)
		}
		a := make([]E, n)
		for i := range a {
			a[i] = E(rand.Uint64N(q))
		}
		transform(plan, a)
		for b.Loop() {
			transform(plan, a)
		}
		butterflies := float64(n/2) * math.Log2(float64(n))
		b.ReportMetric(float64(b.Elapsed())/float64(b.N)/butterflies, "ns/butterfly")
	})
}

func BenchmarkForward(b *testing.B) {
	benchmarkTransform(b, nttPrime, ntt.Options{}, (*ntt.Plan).Forward)
}
func BenchmarkInverse(b *testing.B) {
	benchmarkTransform(b, nttPrime, ntt.Options{}, (*ntt.Plan).Inverse)
}

// BenchmarkPrimes has the transforms of the other kinds of prime.
func BenchmarkPrimes(b *testing.B) {
	var plain ntt.Options
	b.Run("Forward30", func(b *testing.B) { benchmarkTransform(b, 998244353, plain, (*ntt.Plan).Forward32) })
	b.Run("Forward32", func(b *testing.B) { benchmarkTransform(b, koalaBear, plain, (*ntt.Plan).Forward32) })
	b.Run("Inverse32", func(b *testing.B) { benchmarkTransform(b, koalaBear, plain, (*ntt.Plan).Inverse32) })
	b.Run("Forward60", func(b *testing.B) { benchmarkTransform(b, prime60, plain, (*ntt.Plan).Forward) })
	b.Run("Inverse60", func(b *testing.B) { benchmarkTransform(b, prime60, plain, (*ntt.Plan).Inverse) })
	b.Run("Forward64", func(b *testing.B) { benchmarkTransform(b, goldilocks, plain, (*ntt.Plan).Forward) })
	b.Run("Inverse64", func(b *testing.B) { benchmarkTransform(b, goldilocks, plain, (*ntt.Plan).Inverse) })
}

func BenchmarkOptions(b *testing.B) {
	options := map[string]ntt.Options{"Shift": {Shift: 3}, "Natural": {Natural: true}, "Threads": {Threads: -1}}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		b.Run(name, func(b *testing.B) { benchmarkTransform(b, koalaBear, options[name], (*ntt.Plan).Forward32) })
	}
}

// byModulus runs a polynomial benchmark on an NTT prime of each size, and on a
// prime with no roots of unity to speak of.
func byModulus(b *testing.B, run func(r *poly.Ring, x, y []uint64)) {
	for _, q := range []uint64{nttPrime, 998244353, 1<<61 - 1, goldilocks} {
		b.Run(fmt.Sprint("q=", q), func(b *testing.B) {
			bySize(b, andLong([]int{1 << 4, 1 << 7, 1 << 10, 1 << 13, 1 << 16, 70001}, 1<<20), func(b *testing.B, n int) {
				r, err := poly.NewRing(q)
				if err != nil {
					b.Fatal(err)
				}
				distinct := make([]uint64, n)
				for i := range distinct {
					distinct[i] = uint64(i) * 987654321 % q
				}
				random := words(n, q)
				run(r, distinct, random)
				for b.Loop() {
					run(r, distinct, random)
				}
			})
		})
	}
}

func BenchmarkMul(b *testing.B) { byModulus(b, func(r *poly.Ring, f, g []uint64) { r.Mul(f, g) }) }

func BenchmarkEvalMany(b *testing.B) {
	byModulus(b, func(r *poly.Ring, xs, f []uint64) { r.EvalMany(f, xs) })
}

func BenchmarkInterpolate(b *testing.B) {
	byModulus(b, func(r *poly.Ring, xs, ys []uint64) {
		if _, err := r.Interpolate(xs, ys); err != nil {
			b.Fatal(err)
		}
	})
}

// BenchmarkPause reports how long the garbage collector waits to stop the world,
// while Horner's rule runs on a long polynomial.
func BenchmarkPause(b *testing.B) {
	r, _ := poly.NewRing(nttPrime)
	f, xs := words(1<<24, nttPrime), words(150, nttPrime)
	var pauses []time.Duration
	for b.Loop() {
		var done atomic.Bool
		go func() {
			r.WithThreads(1).EvalMany(f, xs)
			done.Store(true)
		}()
		for !done.Load() {
			time.Sleep(time.Millisecond)
			start := time.Now()
			runtime.ReadMemStats(new(runtime.MemStats)) // stops the world
			pauses = append(pauses, time.Since(start))
		}
	}
	slices.Sort(pauses)
	b.ReportMetric(float64(pauses[len(pauses)/2]), "ns/median-pause")
	b.ReportMetric(float64(pauses[len(pauses)-1]), "ns/longest-pause")
}

// residues returns n random integers below q.
func residues(n int, q *big.Int) []*big.Int {
	source := randv1.New(randv1.NewSource(rand.Int64()))
	xs := make([]*big.Int, n)
	for i := range xs {
		xs[i] = new(big.Int).Rand(source, q)
	}
	return xs
}

func powerOfTwo(bits int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(bits)) }

// integer returns a random integer of n words.
func integer(n int) *big.Int { return residues(1, powerOfTwo(64*n))[0] }

// byLongModulus runs a polynomial benchmark on two long primes.
func byLongModulus(b *testing.B, run func(r *poly.BigRing, x, y []*big.Int) ([]*big.Int, error)) {
	for _, q := range []*big.Int{prime127, prime255} {
		b.Run(fmt.Sprint("bits=", q.BitLen()), func(b *testing.B) {
			bySize(b, andLong([]int{1 << 4, 1 << 7, 1 << 10, 1 << 14, 20000}, 1<<16), func(b *testing.B, n int) {
				r, err := poly.NewBigRing(q)
				x, y := residues(n, q), residues(n, q)
				for err == nil && b.Loop() {
					_, err = run(r, x, y)
				}
				if err != nil {
					b.Fatal(err)
				}
			})
		})
	}
}

func BenchmarkBigMul(b *testing.B)         { byLongModulus(b, (*poly.BigRing).Mul) }
func BenchmarkBigEvalMany(b *testing.B)    { byLongModulus(b, (*poly.BigRing).EvalMany) }
func BenchmarkBigInterpolate(b *testing.B) { byLongModulus(b, (*poly.BigRing).Interpolate) }

// elements returns n random elements of the field of prime255.
func elements(n int) [][4]uint64 {
	xs := make([][4]uint64, n)
	for i := range xs {
		xs[i] = [4]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64(), rand.Uint64N(1 << 62)}
	}
	return xs
}

func inMontgomeryForm(x *big.Int) (element [4]uint64) {
	stored := new(big.Int).Lsh(x, 256)
	stored.Mod(stored, prime255)
	for i := range element {
		element[i] = new(big.Int).Mod(stored, powerOfTwo(64)).Uint64()
		stored.Rsh(stored, 64)
	}
	return element
}

// repeat times a call.
func repeat(b *testing.B, name string, call func() error) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			if err := call(); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func failure[T any](_ T, err error) error { return err }

// BenchmarkMontgomery has calls on n elements, and on twice as many roots of unity.
func BenchmarkMontgomery(b *testing.B) {
	r, _ := poly.NewMontgomeryRing[[4]uint64](prime255)
	bySize(b, []int{16, 4096}, func(b *testing.B, n int) {
		f, xs := elements(n), elements(n)
		linear, _ := r.FromRoots(xs[:1])
		zero, one := [4]uint64{}, linear[1]
		exponent := new(big.Int).Div(prime255, big.NewInt(int64(2*n)))
		root := inMontgomeryForm(new(big.Int).Exp(big.NewInt(7), exponent, prime255))
		roots, err := r.EvalGeometric([][4]uint64{zero, one}, one, root, 2*n)
		if err != nil {
			b.Fatal(err)
		}
		coset, _ := r.NewPoints(roots)
		values := elements(2 * n)
		repeat(b, "op=Eval", func() error { return failure(r.Eval(f, xs[0])) })
		repeat(b, "op=DivideByLinear", func() error {
			_, _, err := r.DivMod(f, linear)
			return err
		})
		repeat(b, "op=EvalMany", func() error { return failure(r.EvalMany(f, xs)) })
		repeat(b, "op=EvalOnCoset", func() error { return failure(coset.Eval(f)) })
		repeat(b, "op=InterpolateOnCoset", func() error { return failure(r.Interpolate(roots, values)) })
		repeat(b, "op=Lagrange", func() error {
			points, _ := r.NewPoints(xs)
			return failure(points.Lagrange(zero))
		})
	})
}

// batchPoints are the prepared points of any ring.
type batchPoints[E any] interface {
	EvalBatch(dst, fs [][]E) error
	InterpolateBatch(dst, ys [][]E) error
}

// benchmarkBatch times 500 rows of n entries.
func benchmarkBatch[E any](b *testing.B, name string, n int, points batchPoints[E], random func(n int) []E) {
	rows := func() [][]E { return slices.Collect(slices.Chunk(random(500*n), n)) }
	dst, src := rows(), rows()
	repeat(b, name+"/op=Eval", func() error { return points.EvalBatch(dst, src) })
	repeat(b, name+"/op=Interpolate", func() error { return points.InterpolateBatch(dst, src) })
}

func BenchmarkBatch(b *testing.B) {
	short, _ := poly.NewRing(nttPrime)
	long, _ := poly.NewMontgomeryRing[[4]uint64](prime255)
	someWords := func(n int) []uint64 { return words(n, nttPrime) }
	bySize(b, []int{4, 16, 60}, func(b *testing.B, n int) {
		benchmarkBatch(b, "bits=50", n, short.NewPoints(someWords(n)), someWords)
		points, _ := long.NewPoints(elements(n))
		benchmarkBatch(b, "bits=255", n, points, elements)
	})
}

// BenchmarkAlgebra gives each operation a monic f with n roots, and a random g
// with n terms and g(0) = 0.
func BenchmarkAlgebra(b *testing.B) {
	const q = 998244353
	r, _ := poly.NewRing(q)
	for _, operation := range []struct {
		name    string
		largest int
		run     func(f, g poly.Poly) error
	}{
		{"GCD", 1 << 16, func(f, g poly.Poly) error { return failure(r.GCD(f, g)) }},
		{"RationalReconstruction", 1 << 16, func(f, g poly.Poly) error {
			_, _, err := r.RationalReconstruction(g, f, len(g)/2)
			return err
		}},
		{"Exp", 1 << 18, func(_, g poly.Poly) error { return failure(r.ExpSeries(g, len(g))) }},
		{"Compose", 1 << 15, func(f, g poly.Poly) error { return failure(r.ComposeSeries(f, g, len(g))) }},
		{"Revert", 1 << 15, func(_, g poly.Poly) error { return failure(r.RevertSeries(g, len(g))) }},
		{"Roots", 1 << 14, func(f, _ poly.Poly) error { return failure(r.Roots(b.Context(), f)) }},
		{"Factor", 1000, func(_, g poly.Poly) error {
			_, _, err := r.Factor(b.Context(), g)
			return err
		}},
	} {
		b.Run(operation.name, func(b *testing.B) {
			bySize(b, []int{32, 256, operation.largest}, func(b *testing.B, n int) {
				f, g := r.FromRoots(words(n, q)), words(n, q)
				g[0] = 0
				for b.Loop() {
					if err := operation.run(f, g); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}

func BenchmarkBigRoots(b *testing.B) {
	r, _ := poly.NewBigRing(prime127)
	bySize(b, []int{32, 500}, func(b *testing.B, n int) {
		f, _ := r.FromRoots(residues(n, prime127))
		for b.Loop() {
			if _, err := r.Roots(b.Context(), f); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkMulInt(b *testing.B) {
	for _, shape := range []struct{ n, bits int }{{4, 64}, {100, 64}, {4096, 64}, {1 << 16, 256}, {1024, 10000}} {
		b.Run(fmt.Sprintf("n=%d/bits=%d", shape.n, shape.bits), func(b *testing.B) {
			limit := powerOfTwo(shape.bits)
			f, g := residues(shape.n, limit), residues(shape.n, limit)
			for b.Loop() {
				if _, err := poly.MulInt(b.Context(), f, g); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkEvalInt evaluates n terms of 256 bits at 1, 2, ..., n.
func BenchmarkEvalInt(b *testing.B) {
	bySize(b, []int{16, 1024, 4096}, func(b *testing.B, n int) {
		f, xs := residues(n, powerOfTwo(256)), make([]*big.Int, n)
		for i := range xs {
			xs[i] = big.NewInt(int64(i + 1))
		}
		for b.Loop() {
			if _, err := poly.EvalInt(b.Context(), f, xs); err != nil {
				b.Fatal(err)
			}
		}
	})
}

var integerWords = []int{100, 1000, 1e4, 1e5, 1e6}

func BenchmarkIntegerMul(b *testing.B) {
	for _, m := range []bigint.Multiplier{{}, {BigFFT: true}} {
		b.Run(fmt.Sprint("bigfft=", m.BigFFT), func(b *testing.B) {
			bySize(b, integerWords, func(b *testing.B, n int) {
				x, y := integer(n), integer(n)
				m.Mul(x, y)
				for b.Loop() {
					m.Mul(x, y)
				}
			})
		})
	}
}

func BenchmarkIntegerText(b *testing.B) {
	bySize(b, integerWords, func(b *testing.B, n int) {
		x := integer(n)
		for b.Loop() {
			bigint.Text(x)
		}
	})
}

func BenchmarkIntegerGCD(b *testing.B) {
	bySize(b, andLong([]int{100, 1000, 1e4}, 1e5), func(b *testing.B, n int) {
		pair := residues(2, powerOfTwo(64*n))
		for b.Loop() {
			bigint.GCD(pair[0], pair[1])
		}
	})
}

// BenchmarkCRT takes 256 integers to residues modulo n primes, and back.
func BenchmarkCRT(b *testing.B) {
	const values = 256
	bySize(b, andLong([]int{100, 1000}, 10000), func(b *testing.B, n int) {
		var moduli []uint64
		var residues [][]uint64
		for q := range ntt.Primes(ntt.VectorLimit, 2) {
			moduli = append(moduli, q)
			residues = append(residues, words(values, q))
			if len(moduli) == n {
				break
			}
		}
		basis, err := crt.NewBasis(moduli, bigint.Multiplier{})
		if err != nil {
			b.Fatal(err)
		}
		xs, _ := basis.Reconstruct(residues)
		run := func(name string, convert func()) {
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					convert()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(values*n), "ns/residue")
			})
		}
		run("op=Reduce", func() { basis.Reduce(xs) })
		run("op=Reconstruct", func() { xs, _ = basis.Reconstruct(residues) })
	})
}

func BenchmarkBernoulli(b *testing.B) {
	for _, method := range []bern.Method{bern.Auto, bern.Subquadratic, bern.Multimodular, bern.Zeta} {
		b.Run("method="+method.String(), func(b *testing.B) {
			sizes := []int{10, 100, 1000, 1e4, 1e5}
			switch method {
			case bern.Auto:
				sizes = append(sizes, 1e6)
			case bern.Subquadratic:
				sizes = andLong(sizes, 1e6)
			}
			bySize(b, sizes, func(b *testing.B, n int) {
				for b.Loop() {
					if _, err := bern.Number(b.Context(), n, &bern.Options{Method: method}); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}

func BenchmarkTable(b *testing.B) {
	bySize(b, andLong([]int{100, 1000, 3000, 10000}, 30000), func(b *testing.B, n int) {
		for b.Loop() {
			for _, err := range bern.Table(b.Context(), n, nil) {
				if err != nil {
					b.Fatal(err)
				}
			}
		}
	})
}

// BenchmarkGenocchiMod puts a modulus of one word beside the congruence as it is written, with a power for each term:
//
//	G_n = 2n·sum (-1)^j·j^(n-2)·(j - p·(n-1)/2)   (mod p²), over 0 < j < p/2.
func BenchmarkGenocchiMod(b *testing.B) {
	const n, p = min(1e12+2, math.MaxInt-1), 1000003
	var fast, plain uint64
	b.Run("library", func(b *testing.B) {
		for b.Loop() {
			g, err := bern.GenocchiMod(b.Context(), n, p, 2, &bern.Options{Threads: 1})
			if err != nil {
				b.Fatal(err)
			}
			fast = g.Uint64()
		}
	})
	b.Run("loop", func(b *testing.B) {
		z, _ := modring.New(p * p)
		offset := z.Mul(z.Mul(p, n-1), (p*p+1)/2)
		for b.Loop() {
			var sum uint64 // with the sign of its last term, which is at an odd j
			for j := uint64(1); j <= p/2; j++ {
				sum = z.Sub(z.Mul(z.Pow(j, n-2), z.Sub(j, offset)), sum)
			}
			plain = z.Neg(z.Mul(sum, 2*n))
		}
	})
	if fast != 0 && plain != 0 && fast != plain {
		b.Errorf("the library gives %d, and the loop %d", fast, plain)
	}
}

func BenchmarkIrregularPairs(b *testing.B) {
	bySize(b, andLong([]int{1000, 10000}, 100000), func(b *testing.B, n int) {
		for b.Loop() {
			for _, err := range bern.IrregularPairs(b.Context(), 0, uint64(n), nil) {
				if err != nil {
					b.Fatal(err)
				}
			}
		}
	})
}
