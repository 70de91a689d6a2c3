package residue_test

import (
	"flag"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/ntt"
	"github.com/residue/residue/poly"
)

var calibrate = flag.Bool("calibrate", false, "measure where each threshold should lie")

// best returns the least time of a few calls.
func best(call func()) time.Duration {
	least := time.Hour
	for start := time.Now(); time.Since(start) < 10*time.Millisecond; {
		before := time.Now()
		for range 4 {
			call()
		}
		least = min(least, time.Since(before))
	}
	return least
}

// A trial prepares work of some size, and returns it.
type trial func(size int) func()

// crossover prints the least size, up to most, from which work is quicker with a
// threshold below the size than above it.
func crossover(name string, threshold *int, most int, work trial) {
	current, found := *threshold, most
	losses := 0
	for size := most; size >= 2 && losses < 3; size = size * 7 / 8 {
		*threshold = size - 1
		below := best(work(size))
		*threshold = size + 1
		above := best(work(size))
		if below < above {
			found, losses = size, 0
		} else {
			losses++
		}
	}
	*threshold = current
	fmt.Printf("%-28s is %4d, and measures %4d\n", name, current, found)
}

// without takes a measurement with a threshold at zero, which would otherwise add to the one measured.
func without(threshold *int, measure func()) {
	current := *threshold
	*threshold = 0
	measure()
	*threshold = current
}

// TestThresholds is a measurement, not a check, and is off by default.
func TestThresholds(t *testing.T) {
	if !*calibrate {
		t.Skip("needs -calibrate")
	}
	calibrateWord("VectorWord", algebra.VectorWord, nttPrime, 1)
	calibrateWord("OtherWord", algebra.OtherWord, 1<<64-59, 3)
	calibrateWideHorner()
	calibrateLong("Long", algebra.Long, new(big.Int).Sub(powerOfTwo(521), big.NewInt(1)), 1024)
	calibrateLong("Montgomery", algebra.Montgomery, prime255, 4096)
	calibrateIntegers()
	calibrateTransforms()
}

// exponent makes a modulus serve some dozens of products.
var exponent = big.NewInt(1 << 32)

// polynomialTrials has an operation of each kind on operands of two lengths.
type polynomialTrials struct {
	mul, eval, interpolate, divide, divMod, shift, gcd, power func(m, n int) func()
}

// run calibrates a kind of modulus, whose thresholds are for each of so many primes.
func (p polynomialTrials) run(name string, kind algebra.ModulusKind, primes, long int) {
	crossover("SchoolbookTerms "+name, &algebra.SchoolbookTerms[kind], 64, func(n int) func() {
		return p.mul(long, n*primes)
	})
	crossover("SchoolbookSquare "+name, &algebra.SchoolbookSquare[kind], 128, func(n int) func() {
		return p.mul(n*primes, n*primes)
	})
	without(&algebra.HornerPoints[kind], func() {
		crossover("HornerTerms "+name, &algebra.HornerTerms[kind], long/2/primes, func(n int) func() {
			return p.eval(n*primes, 2*long)
		})
	})
	without(&algebra.HornerTerms[kind], func() {
		crossover("HornerPoints "+name, &algebra.HornerPoints[kind], long/8/primes, func(n int) func() {
			return p.eval(4*long, n*primes)
		})
	})
	crossover("SchoolbookPoints "+name, &algebra.SchoolbookPoints[kind], 512, func(n int) func() {
		return p.interpolate(n*(1+primes)/2, n*(1+primes)/2)
	})
	crossover("SeriesTerms "+name, &algebra.SeriesTerms[kind], 256, func(n int) func() { return p.divide(n, n) })
	crossover("DivisorTerms "+name, &algebra.DivisorTerms[kind], 256, func(n int) func() {
		return p.divMod(long, n*primes)
	})
	crossover("EuclidTerms "+name, &algebra.EuclidTerms[kind], long/2, func(n int) func() { return p.gcd(n+1, n) })
	crossover("TableTerms "+name, &algebra.TableTerms[kind], 256/primes, func(n int) func() { return p.power(n*primes+1, n*primes) })
	crossover("TaylorTerms "+name, &algebra.TaylorTerms[kind], 512, func(n int) func() { return p.shift(n, 1) })
}

func calibrateWord(name string, kind algebra.ModulusKind, q uint64, primes int) {
	ring, _ := poly.NewRing(q)
	r := ring.WithThreads(1)
	on := func(op func(f, g []uint64)) func(m, n int) func() {
		return func(m, n int) func() {
			f, g := words(m, q), words(n, q)
			return func() { op(f, g) }
		}
	}
	polynomialTrials{
		mul:         on(func(f, g []uint64) { r.Mul(f, g) }),
		eval:        on(func(f, xs []uint64) { r.EvalMany(f, xs) }),
		interpolate: on(func(xs, ys []uint64) { _, _ = r.Interpolate(xs, ys) }),
		divide:      on(func(f, g []uint64) { _, _ = r.DivSeries(f, g, len(f)) }),
		divMod:      on(func(f, g []uint64) { _, _, _ = r.DivMod(f, g) }),
		shift:       on(func(f, c []uint64) { r.TaylorShift(f, c[0]) }),
		gcd:         on(func(f, g []uint64) { _, _ = r.GCD(f, g) }),
		power: on(func(m, f []uint64) {
			prepared, _ := r.NewModulus(m)
			_, _ = prepared.Pow(f, exponent)
		}),
	}.run(name, kind, primes, 4096)
}

func calibrateWideHorner() {
	const q, primes, long = 1<<61 - 1, 3, 4096
	ring, _ := poly.NewRing(q)
	r := ring.WithThreads(1)
	eval := func(terms, points int) func() {
		f, xs := words(terms, q), words(points, q)
		return func() { r.EvalMany(f, xs) }
	}
	without(&algebra.WideHornerPoints, func() {
		crossover("WideHornerTerms", &algebra.WideHornerTerms, 512, func(n int) func() { return eval(n*primes, 2*long) })
	})
	without(&algebra.WideHornerTerms, func() {
		crossover("WideHornerPoints", &algebra.WideHornerPoints, 128, func(n int) func() { return eval(4*long, n*primes) })
	})
}

// afterIdling returns the median time of a call that finds the other threads asleep.
func afterIdling(call func()) time.Duration {
	times := make([]time.Duration, 21)
	for i := range times {
		start := time.Now()
		for time.Since(start) < time.Millisecond { // this thread stays awake
		}
		before := time.Now()
		call()
		times[i] = time.Since(before)
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// leastLength prints the least power of two in a range from which work of that length is
// quicker with the method that a threshold turns on.
func leastLength(name string, threshold *int, least, most int, measure func(func()) time.Duration, work trial) {
	current, found := *threshold, 2*most
	for n := most; n >= least; n /= 2 {
		call := work(n)
		*threshold = math.MaxInt
		without := measure(call)
		*threshold = least
		if measure(call) > without {
			break
		}
		found = n
	}
	*threshold = current
	fmt.Printf("%-28s is %4d, and measures %4d\n", name, current, found)
}

func calibrateTransforms() {
	product := func(q uint64) trial {
		ring, _ := poly.NewRing(q)
		r := ring.WithThreads(1)
		return func(n int) func() {
			f, g := words(n/2, q), words(n/2, q)
			return func() { r.Mul(f, g) }
		}
	}
	leastLength("PackedWords", &fft.PackedWords, 1<<6, 1<<12, best, product(998244353))
	leastLength("StripWords", &fft.StripWords, 1<<14, 1<<20, best, product(nttPrime))
	leastLength("UncachedWords", &fft.UncachedWords, 1<<18, 1<<22, best, product(nttPrime))
	leastLength("ParallelTerms", &fft.ParallelTerms, 1<<15, 1<<20, afterIdling, func(n int) func() {
		plan, _ := ntt.NewPlanWith(nttPrime, n, ntt.Options{Threads: -1})
		a := words(n, nttPrime)
		return func() { plan.Forward(a) }
	})
}

func calibrateLong(name string, kind algebra.ModulusKind, q *big.Int, long int) {
	ring, _ := poly.NewBigRing(q)
	r := ring.WithThreads(1)
	on := func(op func(f, g []*big.Int)) func(m, n int) func() {
		return func(m, n int) func() {
			f, g := residues(m, q), residues(n, q)
			return func() { op(f, g) }
		}
	}
	polynomialTrials{
		mul:         on(func(f, g []*big.Int) { _, _ = r.Mul(f, g) }),
		eval:        on(func(f, xs []*big.Int) { _, _ = r.EvalMany(f, xs) }),
		interpolate: on(func(xs, ys []*big.Int) { _, _ = r.Interpolate(xs, ys) }),
		divide:      on(func(f, g []*big.Int) { _, _ = r.DivSeries(f, g, len(f)) }),
		divMod:      on(func(f, g []*big.Int) { _, _, _ = r.DivMod(f, g) }),
		shift:       on(func(f, c []*big.Int) { _, _ = r.TaylorShift(f, c[0]) }),
		gcd:         on(func(f, g []*big.Int) { _, _ = r.GCD(f, g) }),
		power: on(func(m, f []*big.Int) {
			prepared, _ := r.NewModulus(m)
			_, _ = prepared.Pow(f, exponent)
		}),
	}.run(name, kind, 1, long)
}

func calibrateIntegers() {
	m, z := bigint.Multiplier{Threads: 1}, new(big.Int)
	product := func(n int) func() {
		x, y := integer(n), integer(n)
		return func() { m.MulInto(z, x, y) }
	}
	crossover("LimbWords 0", &limb.LimbWords[0], 100, product)
	crossover("LimbWords 1", &limb.LimbWords[1], 1000, product)
	crossover("DoubleLimbWords 0", &limb.DoubleLimbWords[0], 100, product)
	crossover("DoubleLimbWords 1", &limb.DoubleLimbWords[1], 1000, product)
	crossover("TransformWords", &intmul.TransformWords, 400, product)
	crossover("FactorWords", &intmul.FactorWords, 400, func(n int) func() {
		f, y := m.NewFactor(integer(n), 128*n), integer(n)
		return func() { f.MulInto(z, y) }
	})
	crossover("NewtonWords", &bigarith.NewtonWords, 2000, func(n int) func() {
		x, y := integer(2*n), integer(n)
		return func() { m.QuoRem(x, y) }
	})
	crossover("DivisorWords", &bigarith.DivisorWords, 400, func(n int) func() {
		x, d := integer(2*n-1), m.NewDivisor(integer(n))
		return func() { d.QuoRem(x) }
	})
	crossover("HalfGCDWords", &bigarith.HalfGCDWords, 400, func(n int) func() {
		pair := residues(2, powerOfTwo(64*4*n))
		return func() { m.GCD(pair[0], pair[1]) }
	})
	crossover("DecimalDigits", &bigarith.DecimalDigits, 100000, func(digits int) func() {
		bits := uint(float64(digits) * math.Log2(10))
		x := new(big.Int).Lsh(big.NewInt(1), bits-1)
		x.Sub(x, integer(len(x.Bits())/2))
		return func() { m.Text(x) }
	})
}
