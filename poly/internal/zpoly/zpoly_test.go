package zpoly

import (
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

func drawTeam(t *rapid.T) parallel.Team {
	return parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads"))
}

// drawPolynomial draws terms that are alike and extreme, or else a mix of zeros,
// short terms and long ones. The first and last are not zero.
func drawPolynomial(t *rapid.T, terms, words int) []*big.Int {
	r := testkit.Source(t)
	largest := new(big.Int).Lsh(big.NewInt(1), uint(1+testkit.Length(t, 64*words)))
	largest.Sub(largest, big.NewInt(1))
	samples := []*big.Int{largest, new(big.Int).Neg(largest), testkit.Integer(t, words), testkit.Integer(t, 1), big.NewInt(-1)}
	samples = samples[r.IntN(2):][:1+r.IntN(4)]
	zeroShare := [...]float64{0, 0, 0.5, 0.97}[r.IntN(4)]

	f := make([]*big.Int, 1+testkit.Length(t, terms))
	for i := range f {
		f[i] = samples[r.IntN(1+r.IntN(len(samples)))]
		if r.Float64() < zeroShare {
			f[i] = new(big.Int)
		}
	}
	f[0], f[len(f)-1] = samples[0], samples[0]
	return f
}

func plainProduct(f, g []*big.Int) []*big.Int {
	h := make([]*big.Int, len(f)+len(g)-1)
	for k := range h {
		h[k] = new(big.Int)
		for i := max(0, k-len(g)+1); i <= k && i < len(f); i++ {
			h[k].Add(h[k], new(big.Int).Mul(f[i], g[k-i]))
		}
	}
	return h
}

func same(xs, ys []*big.Int) bool {
	return slices.EqualFunc(xs, ys, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

var methods = []struct {
	name string
	job  func(f, g part) job
}{{"schoolbook", schoolbookJob}, {"multimodular", multimodularJob}, {"Kronecker", kroneckerJob}}

func TestEachMethodOfProducts(t *testing.T) {
	for _, m := range methods {
		t.Run(m.name, rapid.MakeCheck(func(t *rapid.T) {
			f, g := drawPolynomial(t, 600, 6), drawPolynomial(t, 40, 20)
			if testkit.Source(t).IntN(5) == 0 {
				f = g
			}
			j := m.job(newPart(0, f), newPart(0, g))
			got := make([]*big.Int, j.length())
			j.method(j, got, drawTeam(t))
			if !same(got, plainProduct(f, g)) {
				t.Fatal("wrong product")
			}
		}))
	}
}

func TestUnevenProducts(t *testing.T) {
	cut := 0
	rapid.Check(t, func(t *rapid.T) {
		f := slices.Concat(drawPolynomial(t, 100, 1), drawPolynomial(t, 5, 300), drawPolynomial(t, 300, 2))
		g := slices.Concat(drawPolynomial(t, 60, 1), drawPolynomial(t, 60, 30))
		if len(planBySize(newPart(0, f), newPart(0, g), parallel.Team{}).jobs) > 1 {
			cut++
		}
		got, err := Work{Team: drawTeam(t), MaxWords: 1e9}.Mul(f, g)
		if err != nil || !same(got, plainProduct(f, g)) {
			t.Fatalf("wrong product: %v", err)
		}
	})
	if cut == 0 {
		t.Error("no product was cut into jobs")
	}
}

func TestPolynomialsInAPowerOfX(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := testkit.Source(t)
		d := 1 + r.IntN(4)
		spread := func(terms []*big.Int, step int) []*big.Int {
			offset := r.IntN(3)
			f := slices.Repeat([]*big.Int{new(big.Int)}, offset+(len(terms)-1)*step+1)
			for i, c := range terms {
				f[offset+i*step] = c
			}
			return f
		}
		f, g := spread(drawPolynomial(t, 20, 2), 2*d), spread(drawPolynomial(t, 20, 2), 3*d)
		got, err := Work{MaxWords: 1e9}.Mul(f, g)
		if err != nil || !same(got, plainProduct(f, g)) {
			t.Fatalf("wrong product: %v", err)
		}
	})
}

// Each factor has a cluster of long terms at both ends, and short terms between.
func TestClustersArePlannedApart(t *testing.T) {
	long := slices.Repeat([]*big.Int{new(big.Int).Lsh(big.NewInt(1), 20000)}, 300)
	f := slices.Concat(long, slices.Repeat([]*big.Int{new(big.Int)}, 1_000_000), long)
	words := 0.0
	for _, j := range planBySize(newPart(0, f), newPart(0, f), parallel.Team{}).jobs {
		words += j.words
	}
	if resultWords := 3.0 * 600 * 626; words > 4*resultWords {
		t.Errorf("the plan takes %.0f words, for a result of %.0f", words, resultWords)
	}
}

// Zeros must not pass for long terms, nor the points 0 and 1 for longer ones.
func TestSparseEvaluationIsPlannedByItsSize(t *testing.T) {
	terms := slices.Repeat([]*big.Int{new(big.Int)}, 20000)
	terms[0] = new(big.Int).Lsh(big.NewInt(1), 100000)
	terms[len(terms)-1] = big.NewInt(1)
	f := densePart(terms)
	xs := slices.Repeat([]*big.Int{big.NewInt(1), big.NewInt(32767)}, 100)
	classes := classify(f, xs, parallel.Team{})
	if len(classes) != 2 || classes[0].logX != 0 {
		t.Fatalf("there are %d classes", len(classes))
	}
	for _, c := range classes {
		if m := c.blockTerms; c.fillsLanes(f) || m > hornerBlockBits {
			t.Errorf("at %v, blocks have %d terms, and lanes are %v", c.xs[0], m, c.fillsLanes(f))
		}
	}
}

func plainValues(f, xs []*big.Int) (ys []*big.Int) {
	for _, x := range xs {
		y := new(big.Int)
		for _, c := range slices.Backward(f) {
			y.Mul(y, x)
			y.Add(y, c)
		}
		ys = append(ys, y)
	}
	return ys
}

func TestEachMethodOfEvaluation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		testkit.Set(t, &hornerBlockBits, rapid.SampledFrom([]int{1, 320}).Draw(t, "block"))
		testkit.Set(t, &laneHornerPoints, rapid.SampledFrom([]int{1, 64}).Draw(t, "lanes"))
		f := densePart(drawPolynomial(t, 100, 4))
		xs := append(drawPolynomial(t, 10, 2), big.NewInt(1<<63-1), big.NewInt(-1<<63), big.NewInt(-3), big.NewInt(0))
		for range 5 {
			x := testkit.Source(t).Int64() >> rapid.IntRange(10, 62).Draw(t, "shift")
			xs = append(xs, big.NewInt(x), big.NewInt(-x), big.NewInt(1<<bits.Len64(uint64(x))-1))
		}
		for _, c := range classify(f, xs, parallel.Team{}) {
			want := plainValues(f.terms, c.xs)
			if !same(evalBySplitting(f, signedTerms(f.terms, parallel.Team{}), c, drawTeam(t)), want) {
				t.Fatalf("splitting is wrong at %v", c.xs)
			}
			if got, ok := evalOnTrees(f, c, drawTeam(t)); !ok || !same(got, want) {
				t.Fatalf("the trees are wrong at %v", c.xs)
			}
		}
	})
}

// Horner's rule must not carry a long term through a whole block of short ones.
func TestALongTermShortensTheBlocks(t *testing.T) {
	terms := slices.Repeat([]*big.Int{big.NewInt(5)}, 1000)
	terms[999] = new(big.Int).Lsh(big.NewInt(1), 1e6)
	f := densePart(terms)
	m := classify(f, []*big.Int{big.NewInt(2)}, parallel.Team{})[0].blockTerms
	if carried := f.carriedWords(m); carried > 4*float64(f.words) {
		t.Errorf("blocks of %d terms carry %.0f words, for %d in all", m, carried, f.words)
	}
}
