package padic

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/modtree"
)

// Each test gives one step inputs that are known to be right, so that a fault in a
// step fails the test that is named after it.

// genocchiTerm returns G_k/k! or E_k/(2^k·k!) mod q, for k = 2i+2.
func (in instance) genocchiTerm(i int, q uint64) uint64 {
	k := 2*i + 2
	return quotientModQ(integerOf(in.Term, k), product(power(int(in.Stride), k), factorial(k)), q)
}

// binomialTerm returns k!·C(n, k) mod q, for k = 2i+2.
func binomialTerm(n, i int, q uint64) uint64 {
	return modQ(product(factorial(2*i+2), binomial(n, 2*i+2)), q)
}

// polynomialH returns H mod q: its coefficients are those of F for even k > 0.
func (in instance) polynomialH(q uint64) []uint64 {
	var h []uint64
	for k := in.S; k > 0; k -= 2 {
		h = append(h, quotientModQ(in.f[k], power(int(in.Stride), k), q))
	}
	return h
}

// firstBatch returns the first batch, without weights, and its points.
func (in instance) firstBatch() (*batch, []point) {
	return newBatch(0, in.Batches[0]), pointsOf(in.Batches[0]...)
}

// atEach returns the values of a function at some points.
func atEach[T any](points []point, value func(p, j int) T) []T {
	var values []T
	for _, at := range points {
		values = append(values, value(at.p, at.j))
	}
	return values
}

func compare(t *rapid.T, got, want []uint64) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("got  %v\nwant %v", got, want)
	}
}

func TestStep1GenocchiNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		f := newFactors(in.Term, in.S/2)
		got := borrowSectioned(f.length)
		must(t, zq.genocchiNumbers(got, f))

		for i := range in.S / 2 {
			if got[i%sections][i/sections] != in.genocchiTerm(i, zq.Modulus()) {
				t.Fatalf("%s_%d is wrong", in.Integer, 2*i+2)
			}
		}
	})
}

func TestStep2Binomials(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		f := newFactors(in.Term, in.S/2)
		got := borrowSectioned(f.length)
		zq.binomials(got, f)

		for i := range in.S / 2 {
			if got[i%sections][i/sections] != binomialTerm(in.n, i, zq.Modulus()) {
				t.Fatalf("C(%d, %d) is wrong", in.n, 2*i+2)
			}
		}
	})
}

func TestStep3CoefficientsOfH(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		q := zq.Modulus()
		length := newFactors(in.Term, in.S/2).length
		genocchi := newSectioned(length, func(i uint64) uint64 { return in.genocchiTerm(int(i), q) })
		binomials := newSectioned(length, func(i uint64) uint64 { return binomialTerm(in.n, int(i), q) })

		got := make([]uint64, in.S/2)
		zq.coefficientsOfH(got, genocchi, binomials)
		compare(t, got, in.polynomialH(q))
	})
}

func squareOfRatio(q uint64) func(p, j int) uint64 {
	return func(p, j int) uint64 { return quotientModQ(power(j, 2), power(p, 2), q) }
}

func TestStep4Points(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		b, points := in.firstBatch()

		got := make([]uint64, b.points)
		must(t, zq.points(got, b))
		compare(t, got, atEach(points, squareOfRatio(zq.Modulus())))
	})
}

func (in instance) valuesOfH(points []point, q uint64) []uint64 {
	return atEach(points, func(p, j int) uint64 { return in.valueOfH(p, j, q) })
}

func TestStep5ValuesOfH(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		q := zq.Modulus()
		_, points := in.firstBatch()

		got := zq.valuesOfH(in.polynomialH(q), atEach(points, squareOfRatio(q)))
		compare(t, got, in.valuesOfH(points, q))
	})
}

func TestRemark4ShiftedValuesOfH(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		b, points := in.firstBatch()

		got, err := zq.valuesByShifting(in.polynomialH(zq.Modulus()), b)
		must(t, err)
		compare(t, got, in.valuesOfH(points, zq.Modulus()))
	})
}

func TestStep6ValuesOfFModQ(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		zq := in.drawField(t)
		q := zq.Modulus()
		b, points := in.firstBatch()
		scale := rapid.Uint64Range(1, q-1).Draw(t, "scale")

		got := make([]uint64, b.points)
		zq.valuesOfF(got, in.valuesOfH(points, q), b, in.Term, in.S, scale)
		compare(t, got, atEach(points, func(p, j int) uint64 {
			return modQ(product(sign(j), in.valueOfF(p, j), new(big.Int).SetUint64(scale)), q)
		}))
	})
}

// valueOfX returns X_c, as the package comment defines it.
func (in instance) valueOfX(p, j int, c *chunk) *big.Int {
	return quotientMod(product(sign(j), in.valueOfF(p, j)), c.others, c.product)
}

func TestStep6Reconstruction(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		b, points := in.firstBatch()
		src := in.drawSource(t)
		c, err := src.prepareChunk(rapid.IntRange(0, in.Chunks-1).Draw(t, "chunk"))
		must(t, err)

		values := atEach(points, func(p, j int) *big.Int { return product(sign(j), in.valueOfF(p, j)) })
		room := make([]uint64, modtree.TableWords(len(c.primes), b.points))
		residues := modtree.NewTable(room, len(c.primes), b.points)
		for i, q := range c.primes {
			var row []uint64
			for _, value := range values {
				row = append(row, quotientModQ(value, c.others, q))
			}
			residues.SetRow(i, row)
		}

		xs, _ := src.reconstructChunk(b, c, residues)
		for i, at := range points {
			if xs[i].Cmp(in.valueOfX(at.p, at.j, c)) != 0 {
				t.Fatalf("X_c is wrong at %+v", at)
			}
		}
	})
}

// drawModulus returns a modulus after Step 7. It may be large enough for cofactors
// of many primes.
func (in instance) drawModulus(t *rapid.T) *modulus {
	p := 2*rapid.IntRange(1, 200).Draw(t, "p/2") + 1
	mod := &modulus{p: p, ring: newPowerRing(p, in.S, bigarith.Multiplier{})}
	mod.findWeights(uint64(in.n - in.S))
	return mod
}

func TestStep7Weights(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		mod := in.drawModulus(t)
		w := mod.weights

		for j, got := range w.of {
			if got.Cmp(in.weight(mod.p, j)) != 0 {
				t.Fatalf("the weight of %d is wrong", j)
			}
		}

		// Each j must be m·l in just one way, and both must have weights.
		var js []int
		for i, row := range w.rows {
			for k, j := range row {
				m, l := i+1, w.ls[k]
				if w.of[m] == nil || w.of[l] == nil || j != 0 && j != m*l {
					t.Fatalf("%d·%d lacks a weight, or is not %d", m, l, j)
				}
				if j != 0 {
					js = append(js, j)
				}
			}
		}
		slices.Sort(js)
		if want := atEach(pointsOf(mod.p), func(_, j int) int { return j }); !slices.Equal(js, want) {
			t.Fatalf("the products m·l are %v", js)
		}
	})
}

func TestStep8WeightedSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		mod := in.drawModulus(t)
		for j := range mod.weights.of {
			mod.weights.of[j] = in.weight(mod.p, j) // so that only Step 8 is tested
		}

		// With the signs in xs and a scale of 2, this is Remark 3.
		xs := atEach(pointsOf(mod.p), func(p, j int) *big.Int {
			x := product(sign(j), in.valueOfF(p, j))
			return x.Mod(x, power(p, in.S+3))
		})
		if mod.twisted(mod.weightedSum(xs, integer(2)), in.Term, in.S).Cmp(in.congruence(mod.p)) != 0 {
			t.Fatalf("the sum for p = %d is not that of Proposition 2", mod.p)
		}
	})
}
