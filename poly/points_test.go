package poly

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

// A rootedModulus is a modulus with a root of unity of order 2^levels.
type rootedModulus struct {
	q, root *big.Int
	levels  int
	r       *BigRing
}

// rooted returns the product of some primes, with a root that has the same order modulo each.
func rooted(primes ...string) rootedModulus {
	m := rootedModulus{q: big.NewInt(1), root: new(big.Int), levels: 9}
	var factors []*big.Int
	for _, text := range primes {
		p, _ := new(big.Int).SetString(text, 0)
		m.levels = min(m.levels, int(new(big.Int).Sub(p, big.NewInt(1)).TrailingZeroBits()))
		m.q.Mul(m.q, p)
		factors = append(factors, p)
	}
	for _, p := range factors {
		root, cofactor := big.NewInt(2), new(big.Int).Div(m.q, p)
		for big.Jacobi(root, p) != -1 {
			root.Add(root, big.NewInt(1))
		}
		root.Exp(root, new(big.Int).Rsh(p, uint(m.levels)), p)
		root.Mul(root, cofactor).Mul(root, new(big.Int).ModInverse(cofactor, p))
		m.root.Add(m.root, root).Mod(m.root, m.q)
	}
	m.r, _ = NewBigRing(m.q)
	return m
}

const (
	goldilocksText = "0xffffffff00000001"
	bls12381Text   = "0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001"
)

var rootedModuli = []rootedModulus{
	rooted("17"), rooted("257"), rooted("998244353"), rooted("1108307720798209"), rooted("0x3fffffffffff0001"),
	rooted(goldilocksText), rooted("0xfffffffffffff001"), rooted("0x1fffffffffffffff"), rooted("65537", "998244353"),
	rooted(bls12381Text), rooted("0xfffffffffffffffffffffffffffe7001"), rooted(goldilocksText, "998244353"),
	rooted("0x3fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffea4001"),
}

// A pointsCase draws points and checks what a ring does on them, against plain loops.
type pointsCase struct {
	*rapid.T
	rootedModulus
	random *rand.Rand
}

func (c pointsCase) mul(x, y *big.Int) *big.Int { return plainRing{c.q}.mulAdd(x, y, new(big.Int)) }

func (c pointsCase) numbers(n int) (xs []*big.Int) {
	for range n {
		x := words.Set(new(big.Int), scrambled(c.random.Uint64(), words.Len(c.q)))
		xs = append(xs, x.Mod(x, c.q))
	}
	return xs
}

// coset returns shift·root^i, for some root of order 2^level.
func (c pointsCase) coset(shift *big.Int, level int) (xs []*big.Int) {
	root := new(big.Int).Exp(c.root, big.NewInt((2*c.random.Int64N(3)+1)<<(c.levels-level)), c.q)
	for range 1 << level {
		xs, shift = append(xs, shift), c.mul(shift, root)
	}
	return xs
}

// points draws a coset, a part of one, several, small integers, or any points. It may spoil them a little.
func (c pointsCase) points() (xs []*big.Int) {
	level := min(c.levels, 4+c.random.IntN(3))
	shift := []*big.Int{big.NewInt(1), c.root, c.numbers(1)[0]}[c.random.IntN(3)]
	shuffle := func() { c.random.Shuffle(len(xs), func(i, j int) { xs[i], xs[j] = xs[j], xs[i] }) }
	switch rapid.SampledFrom([]string{"coset", "cosets", "cosets in one", "small", "any"}).Draw(c.T, "points") {
	case "coset":
		xs = c.coset(shift, level)
		if c.random.IntN(2) == 0 {
			shuffle()
		}
		xs = xs[:len(xs)-c.random.IntN(2)*c.random.IntN(len(xs))]
	case "cosets":
		for _, shift := range c.numbers(2 + c.random.IntN(3)) {
			xs = append(xs, c.coset(shift, min(level, 4+c.random.IntN(2)))...)
		}
		shuffle()
	case "cosets in one":
		for _, k := range c.random.Perm(8)[:2+c.random.IntN(4)] {
			step := new(big.Int).Exp(c.root, big.NewInt(int64(k)<<max(0, c.levels-7)), c.q)
			xs = append(xs, c.coset(c.mul(shift, step), min(level, 4))...)
		}
	case "small":
		step := big.NewInt(1<<c.random.IntN(17) | 1)
		for _, x := range c.random.Perm(128)[:1+c.random.IntN(70)] {
			xs = append(xs, c.mul(big.NewInt(int64(x)), step))
		}
	default:
		return c.numbers(testkit.Length(c.T, 70))
	}

	i := c.random.IntN(len(xs))
	switch rapid.SampledFrom([]string{"none", "stranger", "repeat", "zero", "pair"}).Draw(c.T, "flaw") {
	case "stranger":
		xs[i] = c.numbers(1)[0]
	case "repeat":
		xs[i] = xs[c.random.IntN(len(xs))]
	case "zero":
		xs[i] = new(big.Int)
	case "pair": // they keep the sum and the symmetry
		opposite := func(x *big.Int) *big.Int { return c.mul(x, big.NewInt(-1)) }
		if j := slices.IndexFunc(xs, func(x *big.Int) bool { return x.Cmp(opposite(xs[i])) == 0 }); j >= 0 {
			xs[i] = []*big.Int{c.numbers(1)[0], xs[0]}[c.random.IntN(2)]
			xs[j] = opposite(xs[i])
		}
	}
	return xs
}

func (c pointsCase) equal(name string, got []*big.Int, err error, want []*big.Int) {
	c.Helper()
	if err != nil || !sameInts(got, want) {
		c.Fatalf("%s modulo %v gives %v, %v, want %v", name, c.q, got, err, want)
	}
}

func (c pointsCase) checkEvaluation(p *BigPoints, xs []*big.Int) {
	plain := plainRing{c.q}
	f := c.numbers(testkit.Length(c.T, 3*len(xs)+20))
	want := plain.values(f, xs)
	got, err := c.r.EvalMany(f, xs)
	c.equal("EvalMany", got, err, want)
	got, err = p.Eval(f)
	c.equal("Points.Eval", got, err, want)

	short := f[:c.random.IntN(len(f)+1)]
	fs := append(slices.Repeat([][]*big.Int{f}, 1+c.random.IntN(20)), short, short, nil)
	dst := rowsOf[*big.Int](len(fs), len(xs))
	err = p.EvalBatch(dst, fs)
	for k, row := range dst {
		if k > 0 && len(fs[k]) != len(fs[k-1]) {
			want = plain.values(fs[k], xs)
		}
		c.equal("EvalBatch", row, err, want)
	}
}

func (c pointsCase) checkInterpolation(p *BigPoints, xs []*big.Int) {
	plain, n := plainRing{c.q}, len(xs)
	product, differences := []*big.Int{big.NewInt(1)}, big.NewInt(1)
	for i, x := range xs {
		differences = c.mul(differences, plain.values(product, xs[i:i+1])[0])
		product = slices.Insert(product, 0, new(big.Int))
		for k := range i + 1 {
			product[k] = plain.mulAdd(product[k+1], new(big.Int).Neg(x), product[k])
		}
	}
	c.equal("Vanishing", p.Vanishing(), nil, product)
	got, err := c.r.FromRoots(xs)
	c.equal("FromRoots", got, err, product)

	f, x := c.numbers(n), append(c.numbers(1), xs...)[c.random.IntN(2)*c.random.IntN(n+1)]
	ys := plain.values(f, xs)
	batch := rowsOf[*big.Int](1+c.random.IntN(20), n)
	for k, row := range batch {
		for i, y := range ys {
			row[i] = c.mul(y, big.NewInt(int64(k+1)))
		}
	}
	alone, aloneErr := c.r.Interpolate(xs, ys)
	first, firstErr := p.Interpolate(ys)
	second, secondErr := p.Interpolate(ys)
	batchErr := p.InterpolateBatch(batch, batch)
	l, lagrangeErr := p.Lagrange(x)
	if new(big.Int).ModInverse(differences, c.q) == nil {
		for _, err := range []error{aloneErr, firstErr, secondErr, batchErr, lagrangeErr} {
			if !errors.Is(err, ErrRepeatedNode) && !errors.Is(err, ErrNodeDifference) {
				c.Fatalf("the error on %v modulo %v is %v", xs, c.q, err)
			}
		}
		return
	}

	trimmed := f
	for len(trimmed) > 0 && trimmed[len(trimmed)-1].Sign() == 0 {
		trimmed = trimmed[:len(trimmed)-1]
	}
	c.equal("Interpolate", alone, aloneErr, trimmed)
	c.equal("Points.Interpolate", first, firstErr, trimmed)
	c.equal("Points.Interpolate again", second, secondErr, trimmed)
	for k, row := range batch {
		want := slices.Clone(f)
		for i := range want {
			want[i] = c.mul(f[i], big.NewInt(int64(k+1)))
		}
		c.equal("InterpolateBatch", row, batchErr, want)
	}
	sum := new(big.Int)
	for i := range l {
		sum = plain.mulAdd(l[i], ys[i], sum)
	}
	c.equal("Lagrange", []*big.Int{sum}, lagrangeErr, plain.values(f, []*big.Int{x}))
}

func TestStructuredAndNearlyStructuredPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := testkit.Source(t)
		if rapid.Bool().Draw(t, "low thresholds") {
			lowerThresholds(t)
		}
		if rapid.IntRange(0, 3).Draw(t, "always looks") > 0 {
			testkit.Set(t, &algebra.LookTerms, algebra.ByKind{})
		}
		testkit.Set(t, &algebra.MatrixPoints, rapid.SampledFrom([]int{0, 256}).Draw(t, "matrix points"))
		testkit.Set(t, &algebra.KeptRootWords, rapid.SampledFrom([]int{0, 1 << 18}).Draw(t, "kept words"))
		m := rootedModuli[random.IntN(len(rootedModuli))]
		m.r = m.r.WithThreads(1 + random.IntN(3))
		c := pointsCase{t, m, random}
		xs := c.points()
		p, _ := c.r.NewPoints(xs)
		c.checkEvaluation(p, xs)
		c.checkInterpolation(p, xs)
	})
}

// Long lists are taken in pieces, and on several threads.
func TestManyStructuredPoints(t *testing.T) {
	const q, n = 998244353, 1 << 15
	plain, random := testkit.Plain(q), rand.New(rand.NewPCG(1, 2))
	r, _ := NewRing(q)
	r = r.WithThreads(3)
	cosets := func(size int) (xs []uint64) {
		roots := powers(plain, plain.Pow(3, uint64((q-1)/size)), size)
		for shift := range uint64(n / size) {
			xs = append(xs, r.Scale(roots, plain.Pow(3, shift+1))...)
		}
		return xs
	}
	shuffled := func(xs []uint64) []uint64 {
		random.Shuffle(len(xs), func(i, j int) { xs[i], xs[j] = xs[j], xs[i] })
		return xs
	}
	lists := [][]uint64{cosets(n), shuffled(cosets(n)), shuffled(cosets(n))[:n/4], shuffled(cosets(n / 4)), cosets(64)}
	for i, xs := range lists {
		f := r.Add(scrambled(uint64(i), len(xs)), nil)
		ys := r.EvalMany(f, xs)
		for range 10 {
			if j := random.IntN(len(xs)); ys[j] != plain.Eval(f, xs[j]) {
				t.Errorf("list %d: value %d is wrong", i, j)
			}
		}
		if g, err := r.Interpolate(xs, ys); err != nil || !slices.Equal(f, g) {
			t.Errorf("list %d: the interpolant is wrong: %v", i, err)
		}
	}
}

// rowsOf returns so many rows of n zeros.
func rowsOf[E any](count, n int) [][]E {
	return slices.Collect(func(yield func([]E) bool) {
		for range count {
			yield(make([]E, n))
		}
	})
}

func TestBatchesTakeAnyWordsAndAnyOverlap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "low thresholds") {
			lowerThresholds(t)
		}
		width, n, count := rapid.IntRange(1, 3).Draw(t, "width"), 1+testkit.Length(t, 12), testkit.Length(t, 40)
		q := []*big.Int{nearPower(max(1, 64*width-64), 0), nearPower(64*width-30, 1), nearPower(64*width, -1)}[testkit.Source(t).IntN(3)]
		r, _ := NewBigRing(q)
		limbs := r.WithThreads(2).Limbs()
		p, _ := limbs.NewPoints(testkit.Residues(t, n*width, 0))

		memory := testkit.Residues(t, (count+3)*n*width, 0)
		rows := func(first int) [][]uint64 {
			return slices.Collect(slices.Chunk(memory[first:][:count*n*width], n*width))
		}
		fs, dst := rows(n*width), rows(rapid.IntRange(0, 3*n*width).Draw(t, "start of dst"))
		var want [][]uint64
		for _, f := range fs {
			ys, _ := p.Eval(f)
			want = append(want, ys)
		}
		if err := p.EvalBatch(dst, fs); err != nil || !slices.EqualFunc(dst, want, slices.Equal) {
			t.Fatalf("modulo %v: got %v, %v, want %v", q, dst, err, want)
		}
	})
}

func TestABatchOfTheWrongShapeWritesNothing(t *testing.T) {
	r, _ := NewRing(101)
	p, good := r.NewPoints([]uint64{1, 2}), [][]uint64{{1, 2}, {3, 4}}
	long, _ := NewBigRing(nearPower(127, -1))
	limbs, _ := long.Limbs().NewPoints([]uint64{1, 0})
	dst := rowsOf[uint64](2, 2)
	for cause, err := range map[string]error{
		"2 rows, and dst has 1": p.EvalBatch(dst[:1], good),
		"dst[1] has length 3":   p.EvalBatch([][]uint64{dst[0], {0, 0, 0}}, good),
		"ys[1] has length 1":    p.InterpolateBatch(dst, [][]uint64{{1, 2}, {3}}),
		"fs[1] has 3 words":     limbs.EvalBatch(dst, [][]uint64{{1, 2}, {3, 4, 5}}),
	} {
		if !errors.Is(err, ErrLengthMismatch) || !strings.Contains(err.Error(), cause) {
			t.Errorf("the error is %v, want %q", err, cause)
		}
	}
	if fmt.Sprint(dst) != "[[0 0] [0 0]]" {
		t.Errorf("dst is %v", dst)
	}
}

// keepPools lets a test count on getting back the buffers that it has borrowed.
func keepPools(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector, pools drop buffers")
	}
	percent := debug.SetGCPercent(-1) // a collection would empty the pools
	t.Cleanup(func() { debug.SetGCPercent(percent) })
}

func TestBatchesOnFewPointsDoNotAllocate(t *testing.T) {
	keepPools(t)
	for _, m := range []rootedModulus{rootedModuli[2], rootedModuli[7], rootedModuli[9], rootedModuli[12]} {
		c, width := pointsCase{rootedModulus: m, random: rand.New(rand.NewPCG(1, 2))}, words.Len(m.q)
		for _, xs := range [][]*big.Int{c.numbers(3), c.numbers(70), c.coset(big.NewInt(5), min(8, m.levels))} {
			p, _ := m.r.WithThreads(1).Limbs().NewPoints(flatten(xs, width))
			ys := slices.Repeat([][]uint64{scrambled(1, len(xs)*width)}, 3)
			fs := [][]uint64{scrambled(2, 2*width), ys[0], scrambled(3, 300*width)}
			dst := rowsOf[uint64](3, len(xs)*width)
			evaluate := func() { _ = p.EvalBatch(dst, fs) }
			interpolate := func() { _ = p.InterpolateBatch(dst, ys) }
			if err := errors.Join(p.EvalBatch(dst, fs), p.InterpolateBatch(dst, ys)); err != nil {
				t.Fatal(err)
			}
			if allocations := testing.AllocsPerRun(1, evaluate) + testing.AllocsPerRun(1, interpolate); allocations > 0 {
				t.Errorf("%d points modulo %v: %v allocations", len(xs), m.q, allocations)
			}
		}
	}
}

// These shapes lie on either side of where a tree that divides values takes over from Horner's rule.
// At 1 and -1 it must divide series.
func TestManyTermsAtFewPoints(t *testing.T) {
	for _, q := range []uint64{998244353, 1125899437080577, 1<<64 - 1<<32 + 1} {
		r, err := NewRing(q)
		if err != nil {
			t.Fatal(err)
		}
		f, _ := r.EvalGeometric(Poly{5, 1}, 3, 11, 5000)
		for _, n := range []int{70, 100, 128, 129, 200} {
			for _, first := range []uint64{0, 1, q - 1} {
				xs := append([]uint64{first}, f[1:n]...)
				for i, y := range r.EvalMany(f, xs) {
					if y != r.Eval(f, xs[i]) {
						t.Fatalf("value %d of %d is wrong modulo %d, where point 0 is %d", i, n, q, first)
					}
				}
			}
		}
	}
}
