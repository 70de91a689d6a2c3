package voronoi

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/voronoi/internal/parity"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

func integer(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// powMod returns x^e mod p, for p < 2^32.
func powMod(x, e, p uint64) uint64 {
	result := uint64(1)
	for ; e > 0; e /= 2 {
		if e%2 == 1 {
			result = result * x % p
		}
		x = x * x % p
	}
	return result
}

// bernoulliMod returns the oracle's B_n mod m.
func bernoulliMod(n int, m uint64) uint64 {
	b := oracle.Bernoulli(n)
	x := new(big.Int).ModInverse(b.Denom(), integer(m))
	x.Mul(x, b.Num())
	return x.Mod(x, integer(m)).Uint64()
}

// testPrimes have 2 of every kind of order: 8191 and 131071 have many short cosets,
// and 65537, 43691 and 174763 have a power of 2 that is -1.
var testPrimes = slices.Concat(primes.UpTo(6000)[2:], []int{8191, 43691, 65537, 131071, 174763, 100003})

// drawGroup draws a group on any kernel, and an odd exponent.
func drawGroup(t *rapid.T) (g *group, e uint64) {
	p := uint64(rapid.SampledFrom(testPrimes).Draw(t, "p"))
	set := rapid.SampledFrom(isa.Available()).Draw(t, "kernel")
	e = 2*rapid.Uint64Range(0, p/2-1).Draw(t, "e/2") + 1
	return newGroup(set, p), e
}

func TestPrimeFactors(t *testing.T) {
	for _, want := range [][]uint64{{2}, {2, 3, 5, 7, 11, 13, 17, 19, 23, 29}, {16381, 16411}, {2, 16411, 16417}, {3, 100003}, {1000003}} {
		n := want[0] // so that the first comes twice
		for _, l := range want {
			n *= l
		}
		if got := primeFactors(nil, n); !slices.Equal(got, want) {
			t.Errorf("%d has the factors %v", n, got)
		}
	}
}

func TestOrderOfTwoAndGenerator(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, _ := drawGroup(t)
		p := g.Q()

		order := uint64(1)
		for x := uint64(2); x != 1 && x != p-1; x = 2 * x % p {
			order++
		}
		if got := g.orderOfTwo(); got != order {
			t.Fatalf("2 has the order %d, not %d", order, got)
		}

		c := g.generatorOf(p-1, 2, 1)
		order = 1
		for x := c; x != 1; x = c * x % p {
			order++
		}
		if order != p-1 {
			t.Fatalf("the generator %d has the order %d", c, order)
		}
	})
}

func TestAlternatingSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, e := drawGroup(t)
		e -= rapid.Uint64Range(0, 1).Draw(t, "even")
		p := g.Q()
		want := uint64(0)
		for x := uint64(1); 2*x < p; x++ {
			sign := powMod(p-1, x%2, p)
			want = (want + sign*powMod(x, e, p)) % p
		}
		r := powMod(2, p-1-e, p)
		if got := g.alternatingSum(parallel.Team{}, e, r); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
		if !parity.HasRunLoop(&g.Modulus) {
			return
		}
		got := g.alternatingSumByBytes(e, r, g.orderOfTwo())
		if got.denominator == 0 || got.numerator != want*got.denominator%p {
			t.Fatalf("got %v by bytes, want %d", got, want)
		}

		mostColumns := rapid.Uint64Range(1, 5000).Draw(t, "columns")
		tiles, ok := tile(g.orderOfTwo(), e, mostColumns)
		if !ok || !parity.HasRowLoop(&g.Modulus) {
			return
		}
		got = g.alternatingSumByRows(e, r, tiles)
		if got.denominator == 0 || got.numerator != want*got.denominator%p {
			t.Fatalf("got %v by the tiling %+v, want %d", got, tiles, want)
		}
	})
}

// The primes have every order of 2 modulo the sixth roots of unity, down to 1 for p = 7.
func TestTriples(t *testing.T) {
	if !parity.HasRunLoop(&newGroup(isa.Best, 7).Modulus) {
		t.Skip("triples need a vector kernel")
	}
	for _, n := range []uint64{4, 10, 28, 34, 100, 1000} {
		for _, p := range testPrimes {
			p := uint64(p)
			if p%3 != 1 || n%(p-1) == 0 {
				continue
			}
			g := newGroup(isa.Best, p)
			e := (n - 1) % (p - 1)
			got := g.quotientByTriples(e, powMod(2, p-1-e, p), g.orderOfTwo())
			if got.denominator == 0 || got.numerator*n%p != bernoulliMod(int(n), p)*got.denominator%p {
				t.Fatalf("B_%d/%[1]d mod %d is not %v", n, p, got)
			}
		}
	}
}

func TestATilingHoldsEachTermOnce(t *testing.T) {
	for length := uint64(2); length <= 40; length++ {
		for e := range 3 * length {
			coprime := new(big.Int).GCD(nil, nil, integer(e), integer(length)).Uint64() == 1
			for columns := uint64(1); columns <= length+1; columns++ {
				tiles, ok := newTiling(length, e, columns)
				if ok != coprime || ok && !tiles.covers(length, e, columns) {
					t.Fatalf("L = %d, e = %d, %d columns: %+v, %v", length, e, columns, tiles, ok)
				}
			}
		}
	}
}

// covers reports whether the exponents d·i - j of a tiling are all those modulo the length.
func (t tiling) covers(length, e, mostColumns uint64) bool {
	var exponents []uint64
	for i := range t.first.rows + t.second.rows {
		columns := t.first.columns
		if i >= t.first.rows {
			columns = t.second.columns
		}
		for j := range columns {
			exponents = append(exponents, (t.inverse*i+length-j)%length)
		}
	}
	count := len(exponents)
	slices.Sort(exponents)
	once := count == int(length) && len(slices.Compact(exponents)) == count
	return once && e*t.inverse%(2*length) == 1+(1-e%2)*length && max(t.first.columns, t.second.columns) <= mostColumns
}

// These primes have long cosets in every number up to eight or more, and lie on both sides
// of each limit of the kernels. The exponent shares a factor with about half of the lengths.
func TestAllKernelsAgreeOnLongCosets(t *testing.T) {
	const e = 999_999
	for first, span := range map[uint64]uint64{1e6: 2000, 1<<24 - 300: 600, 1<<26 - 60: 120, 1<<27 - 60: 120, 1<<28 - 120: 120} {
		tiled := false
		for p := range primes.From(first) {
			g := newGroup(isa.Best, p)
			if p > first+span || !parity.HasRunLoop(&g.Modulus) {
				break
			}
			r := powMod(2, p-1-e, p)
			want := g.quotientOf(fraction{g.alternatingSum(parallel.Team{}, e, r), 1}, r)
			byBytes := g.quotientOf(g.alternatingSumByBytes(e, r, g.orderOfTwo()), r)
			for _, got := range []fraction{byBytes, g.quotientOnVectors(e, r)} {
				if got.denominator == 0 || got.numerator*want.denominator%p != want.numerator*got.denominator%p {
					t.Fatalf("they differ modulo %d", p)
				}
			}
			const even = e + 1
			r = powMod(2, p-1-even, p)
			got := g.alternatingSumOnVectors(even, r)
			if got.denominator == 0 || got.numerator != got.denominator*g.alternatingSum(parallel.Team{}, even, r)%p {
				t.Fatalf("they differ modulo %d, for an even exponent", p)
			}
			_, ok := g.quickTiling(g.orderOfTwo(), e)
			tiled = tiled || ok
		}
		if !tiled && parity.HasRowLoop(&newGroup(isa.Best, 3).Modulus) {
			t.Errorf("no prime from %d on was tiled", first)
		}
	}
}

func TestTiledFraction(t *testing.T) {
	list := primes.UpTo(200_000)[100:]
	for _, n := range []int{1e6, 3e6, 1e7, 1156, 1e6 + 1, 424242 + 1} {
		tiled := 0
		for _, p := range list {
			length := newGroup(isa.Best, uint64(p)).orderOfTwo()
			if _, ok := tile(length, uint64(n-1), 100); ok {
				tiled++
			}
		}
		want := float64(tiled) / float64(len(list))
		if got := tiledFraction(n - 1); math.Abs(got-want) > 0.02 {
			t.Errorf("n = %d: got %.3f, and the primes give %.3f", n, got, want)
		}
	}
}

func BenchmarkMod(b *testing.B) {
	for _, first := range []uint64{3e3, 3e4, 2e5, 7e5, 2e6, 1e7, 1e8} {
		var list []uint64
		for p := range primes.From(first) {
			list = append(list, p)
			if len(list) == 256 {
				break
			}
		}
		// For the first index, n-1 is prime, so most cosets can be tiled. For the second, half of
		// the primes have triples. For the third, many have neither.
		for _, n := range []uint64{1_000_000_008, 100_000_000, 5*7*11*13*17*19*23*29*31 + 1} {
			b.Run(fmt.Sprintf("p=%d/n=%d", first, n), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					Mod(parallel.Team{}, n, list[i%len(list)])
				}
			})
		}
		b.Run(fmt.Sprintf("p=%d/Euler", first), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				EulerMod(parallel.Team{}, 100_000_000, list[i%len(list)])
			}
		})
	}
}

// These are about the primes of the default plan for B_100000.
func BenchmarkRefine(b *testing.B) {
	src := New(source.NewJob(source.B(100_000), parallel.Team{}, false), Plan{Above: 3, Bits: 400_000, Units: 1})
	src.D = integer(6)
	residues, _ := src.Compute(0)
	for b.Loop() {
		_, _ = src.Refine(source.Unknown(), func(int) ([]*big.Int, error) { return residues, nil })
	}
}

func TestFloorSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, e := drawGroup(t)
		p := g.Q()
		c := g.generatorOf(p-1, 2, 1)
		want := uint64(0)
		for x := uint64(1); x < p; x++ {
			want = (want + powMod(c*x%p, e, p)*(c*x/p)) % p
		}
		if got := g.floorSum(parallel.Team{}, e, c); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

// These indices have many p that divide 2^n - 1, so both congruences are used.
func TestMod(t *testing.T) {
	for _, n := range []int{2, 4, 26, 32, 34, 38, 360, 1260, oracle.MaxN} {
		for _, p := range testPrimes {
			if n%(p-1) == 0 {
				continue
			}
			if got, want := Mod(parallel.Team{}, uint64(n), uint64(p)), bernoulliMod(n, uint64(p)); got != want {
				t.Fatalf("B_%d mod %d is %d, not %d", n, p, want, got)
			}
		}
	}
}

// The primes include 3, and those for which p-1 divides n.
func TestEulerMod(t *testing.T) {
	for _, n := range []int{2, 4, 26, 32, 360, 1260, oracle.MaxN} {
		e := oracle.Euler(n)
		for _, p := range append([]int{3}, testPrimes...) {
			want := new(big.Int).Mod(e, big.NewInt(int64(p))).Uint64()
			if got := EulerMod(parallel.Team{}, uint64(n), uint64(p)); got != want {
				t.Fatalf("E_%d mod %d is %d, not %d", n, p, want, got)
			}
		}
	}
}

func drawSource(t *rapid.T) *Source {
	n := 2 * rapid.IntRange(3, oracle.MaxN/2).Draw(t, "n/2")
	team := parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads"))
	job := source.NewJob(rapid.SampledFrom([]source.Term{source.B(n), source.E(n)}).Draw(t, "term"), team, false)
	job.D = oracle.Named(job.Letter, n).Denom()
	return New(job, Plan{
		Above: rapid.IntRange(3, 2000).Draw(t, "above"),
		Bits:  rapid.Int64Range(1, 3000).Draw(t, "bits") * rapid.SampledFrom([]int64{1, 1, 1, 15}).Draw(t, "scale"),
		Units: rapid.IntRange(1, 9).Draw(t, "units"),
	})
}

// Checkpoints of format 1 rest on the list of primes.
func TestThePrimesOfAPlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := drawSource(t)
		var want []uint64
		product := integer(1)
		for p := uint64(src.Above) + 1; int64(product.BitLen()) <= src.Bits; p++ {
			if integer(p).ProbablyPrime(0) && (src.Sequence == source.Euler || powMod(2, uint64(src.N), p) != 1) {
				want = append(want, p)
				product.Mul(product, integer(p))
			}
		}

		var got []uint64
		for unit := range src.Units {
			got = append(got, src.unitPrimes(unit)...)
		}
		if !slices.Equal(got, want) || src.LargestModulus() != slices.Max(want) {
			t.Fatalf("got  %v\nwant %v", got, want)
		}
	})
}

// They rest on the cuts too: unit u starts at the least i with i² >= floor(10²/3)·u.
func TestTheCutsBetweenUnits(t *testing.T) {
	src := &Source{Plan: Plan{Units: 3}, listed: make([]uint64, 10)}
	for unit, want := range []int{0, 6, 9, 10} {
		if got := src.unitStart(unit); got != want {
			t.Errorf("unit %d starts at %d, not %d", unit, got, want)
		}
	}
}

func TestNarrow(t *testing.T) {
	testkit.Set(t, &roundBits, 1000)
	rapid.Check(t, func(t *rapid.T) {
		src := drawSource(t)
		numerator := oracle.Named(src.Letter, src.N).Num()
		modulus := new(big.Int).Exp(integer(3), integer(rapid.Uint64Range(0, 200).Draw(t, "known digits")), nil)
		known := source.Class{Value: numerator, Modulus: modulus}.Nearest(new(big.Int), src.Mul)

		got, err := src.Refine(known, src.Compute)
		if err != nil {
			t.Fatal(err)
		}

		wantModulus := new(big.Int).Set(modulus)
		for _, p := range src.primes() {
			wantModulus.Mul(wantModulus, integer(p))
		}
		want := source.Class{Value: numerator, Modulus: wantModulus}.Nearest(new(big.Int), src.Mul)
		if got.Value.Cmp(want.Value) != 0 || got.Modulus.Cmp(want.Modulus) != 0 {
			t.Fatalf("got %v mod %v, want %v mod %v", got.Value, got.Modulus, want.Value, want.Modulus)
		}
	})
}

func TestNarrowRefusesWhatCannotBeRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := drawSource(t)
		shared := source.Class{Value: integer(0), Modulus: integer(src.LargestModulus())}
		if _, err := src.Refine(shared, src.Compute); !errors.Is(err, source.ErrCheck) {
			t.Fatalf("with a shared prime: %v", err)
		}

		tooLong := new(big.Int).Lsh(integer(1), uint(64*len(src.primes())))
		for _, part := range [][]*big.Int{nil, {tooLong}} {
			_, err := src.Refine(source.Unknown(), func(int) ([]*big.Int, error) { return part, nil })
			if !errors.Is(err, source.ErrCheck) {
				t.Fatalf("with a unit of the wrong shape: %v", err)
			}
		}
	})
}
