package padic

import (
	"math"
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/testkit"
)

// This file states the paper's objects directly, in its own terms: with F and not
// H, and over Z. The tests compare each step with them.

func init() { testkit.Seed() }

func integer(x int) *big.Int { return big.NewInt(int64(x)) }

func power(x, e int) *big.Int { return new(big.Int).Exp(integer(x), integer(e), nil) }

func product(xs ...*big.Int) *big.Int {
	z := big.NewInt(1)
	for _, x := range xs {
		z.Mul(z, x)
	}
	return z
}

func factorial(k int) *big.Int { return new(big.Int).MulRange(1, int64(k)) }

func binomial(n, k int) *big.Int { return new(big.Int).Binomial(int64(n), int64(k)) }

// sign returns (-1)^j.
func sign(j int) *big.Int { return integer(1 - j%2*2) }

// quotientMod returns x/y mod m.
func quotientMod(x, y, m *big.Int) *big.Int {
	z := product(x, new(big.Int).ModInverse(y, m))
	return z.Mod(z, m)
}

// quotientModQ is quotientMod for a word.
func quotientModQ(x, y *big.Int, q uint64) uint64 {
	return quotientMod(x, y, new(big.Int).SetUint64(q)).Uint64()
}

func modQ(x *big.Int, q uint64) uint64 { return quotientModQ(x, integer(1), q) }

// An instance is a term with a plan.
type instance struct {
	source.Term
	n int
	Plan
	f []*big.Int // C(n, k)·W_k, for k up to s
}

// integerOf returns W_k: the paper's G_k, or else E_k.
func integerOf(x source.Term, k int) *big.Int {
	if x.Sequence == source.Euler {
		return oracle.Euler(k)
	}
	return oracle.Genocchi(k)
}

func newInstance(x source.Term, plan Plan) instance {
	in := instance{Term: x, n: x.N, Plan: plan}
	for k := range plan.S + 1 {
		in.f = append(in.f, product(binomial(x.N, k), integerOf(x, k)))
	}
	return in
}

// termOfF returns C(n, k)·G_k·p^(k-1)·j^(s-k), or C(n, k)·E_k·p^k·(2j)^(s-k).
func (in instance) termOfF(p, j, k int) *big.Int {
	return product(in.f[k], power(p, k-in.Lead), power(int(in.Stride)*j, in.S-k))
}

// valueOfF returns F_p(j), which is the sum of those terms.
func (in instance) valueOfF(p, j int) *big.Int {
	sum := new(big.Int)
	for k := in.Lead; k <= in.S; k++ {
		sum.Add(sum, in.termOfF(p, j, k))
	}
	return sum
}

// valueOfH returns H(j²/p²) mod q. That is F(j/p) without its first term.
func (in instance) valueOfH(p, j int, q uint64) uint64 {
	rest := in.valueOfF(p, j)
	rest.Sub(rest, in.termOfF(p, j, in.Lead))
	return quotientModQ(rest, power(int(in.Stride)*p, in.S-in.Lead), q)
}

// weight returns j^(n-s) mod p^s.
func (in instance) weight(p, j int) *big.Int {
	return new(big.Int).Exp(integer(j), integer(in.n-in.S), power(p, in.S))
}

// congruence returns G_n mod p^s by Proposition 2, with its sum over all j < p. For E_n
// the j lie on both sides of 0.
func (in instance) congruence(p int) *big.Int {
	sum := new(big.Int)
	if in.Sequence == source.Euler {
		for j := -(p / 2); j <= p/2; j++ {
			weight := new(big.Int).Exp(integer(2*j), integer(in.n-in.S), power(p, in.S))
			sum.Add(sum, product(sign(j+p/2), weight, in.valueOfF(p, j)))
		}
		return sum.Mod(sum, power(p, in.S))
	}
	for j := range p {
		sum.Add(sum, product(sign(j), in.weight(p, j), in.valueOfF(p, j)))
	}
	return sum.Mod(sum, power(p, in.S))
}

// A point is a pair p, j.
type point struct{ p, j int }

// pointsOf returns the points of some moduli, in order.
func pointsOf(moduli ...int) []point {
	var points []point
	for _, p := range moduli {
		for j := 1; 2*j < p; j++ {
			points = append(points, point{p, j})
		}
	}
	return points
}

// drawInstance draws an even index from 6 up to a bound, and a valid plan.
func drawInstance(t *rapid.T, mostN int) instance {
	n := 2 * rapid.IntRange(3, mostN/2).Draw(t, "n/2")
	x := rapid.SampledFrom([]source.Term{source.B(n), source.E(n)}).Draw(t, "term")
	plan := Plan{S: 2 * rapid.IntRange(1, min(n/2-1, 35)).Draw(t, "s/2")}

	candidates := []int{3, 9, 27, 5, 25, 7, 49, 11, 13, 17, 31, 37, 73, 127}
	moduli := rapid.SliceOfNDistinct(rapid.SampledFrom(candidates), 1, 4, primes.LeastFactor).Draw(t, "moduli")
	slices.Sort(moduli)
	perBatch := rapid.IntRange(1, len(moduli)).Draw(t, "moduli in a batch")
	plan.Batches = slices.Collect(slices.Chunk(moduli, perBatch))

	count, order := primeCount(x, plan.S, plan.largest(), plan.points())
	plan.Primes, plan.Order = int(count), order
	plan.Chunks = rapid.IntRange(1, min(4, plan.Primes)).Draw(t, "chunks")
	plan.Shift = rapid.Bool().Draw(t, "shift")
	must(t, plan.Validate(x, 0))
	return newInstance(x, plan)
}

// drawAnyInstance draws the index from a range that is small, or that ends near
// one of the limits of a word.
func drawAnyInstance(t *rapid.T) instance {
	bounds := []int{20, oracle.MaxN, math.MaxInt32, min(math.MaxInt, 1<<33), math.MaxInt}
	return drawInstance(t, rapid.SampledFrom(bounds).Draw(t, "bound on n"))
}

// drawSource returns the source for an instance, on a few threads.
func (in instance) drawSource(t *rapid.T) *Source {
	team := parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads"))
	return New(source.NewJob(in.Term, team, false), in.Plan)
}

// drawField returns Z/q for one of the primes of an instance.
func (in instance) drawField(t *rapid.T) field {
	all, err := in.drawSource(t).allPrimes()
	must(t, err)
	zq, err := newField(rapid.SampledFrom(all.primes).Draw(t, "q"), parallel.Team{})
	must(t, err)
	return zq
}

func must(t *rapid.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
