package montgomery

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// Moduli returns, for each width, the least odd number, the greatest, and primes that
// fill their top word or have many roots of unity.
func Moduli() (all []*big.Int) {
	for bits := 128; bits <= 384; bits += 64 {
		full, smooth := basetest.Power(bits, -1), basetest.Power(bits-1, 1)
		for !full.ProbablyPrime(0) {
			full.Sub(full, big.NewInt(2))
		}
		for !smooth.ProbablyPrime(0) {
			smooth.Sub(smooth, big.NewInt(1<<20))
		}
		all = append(all, basetest.Power(bits-64, 1), basetest.Power(bits, -1), full, smooth)
	}
	return all
}

// A trial is one ring, with the residues that strain its limbs.
type trial struct {
	*testing.T
	Ring
	q        *big.Int
	extremes []*big.Int
	random   *rand.Rand
}

func eachRing(t *testing.T, test func(trial)) {
	moduli := Moduli()
	for _, set := range isa.Available() {
		for i, q := range moduli {
			if testing.Short() && i%4 != 1 { // all ones
				continue
			}
			c := trial{T: t, Ring: New(q, set), q: q, random: rand.New(rand.NewPCG(1, uint64(i)))}
			halves := new(big.Int) // each limb is 2^51, on which doubles round a tie
			for bit := 51; bit < q.BitLen()-1; bit += 52 {
				halves.SetBit(halves, bit, 1)
			}
			ones := basetest.Power(q.BitLen()-1, -1)
			c.extremes = []*big.Int{new(big.Int).Sub(q, big.NewInt(1)), ones, halves, big.NewInt(1), big.NewInt(0)}
			test(c)
		}
	}
}

// draw returns n residues: all one extreme, or else a mixture.
func (c trial) draw(n, kind int) []*big.Int {
	return basetest.List(n, func(int) *big.Int {
		if kind < len(c.extremes) {
			return c.extremes[kind]
		}
		return c.extremes[c.random.IntN(len(c.extremes))]
	})
}

func (c trial) vector(xs []*big.Int) vec.Vector { return basetest.Vector(xs, c.w) }

// over returns x/2^bits mod q.
func (c trial) over(x *big.Int, bits int) *big.Int {
	inverse := new(big.Int).ModInverse(basetest.Power(bits, 0), c.q)
	return inverse.Mod(inverse.Mul(inverse, x), c.q)
}

func (c trial) expect(name string, got vec.Vector, term func(i int) *big.Int) {
	c.Helper()
	want := basetest.List(got.Len(), func(i int) *big.Int { return new(big.Int).Mod(term(i), c.q) })
	if !slices.Equal(got.Words(), c.vector(want).Words()) {
		c.Fatalf("%s is wrong modulo %v on %v", name, c.q, c.version)
	}
}

func plus(x, y *big.Int) *big.Int  { return new(big.Int).Add(x, y) }
func minus(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
func times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }

// The factors here are not prepared, so the routines meet the extremes themselves.
func TestProductsAtTheirEdge(t *testing.T) {
	const n = 67
	eachRing(t, func(c trial) {
		routines := []func(dst, x, y, z list, n int){c.scalarMulAdd}
		if c.lanes > 0 {
			routines = append(routines, c.laneMulAdd)
		}
		for _, mulAdd := range routines {
			x, y, z := c.draw(n, 5), c.draw(n, 5), c.draw(n, 5)
			dst := vec.New(n, c.w)
			mulAdd(termsOf(dst), termsOf(c.vector(x)), termsOf(c.vector(y)), termsOf(c.vector(z)), n)
			c.expect("mulAdd", dst, func(i int) *big.Int { return plus(c.over(times(x[i], y[i]), 64*c.w), z[i]) })
		}
	})
}

func TestSumsAtTheirEdge(t *testing.T) {
	const n, terms = 9, mostLaneTerms + 1
	eachRing(t, func(c trial) {
		for kind := range 6 {
			x, weights, z := c.draw(n+terms, kind), c.draw(terms, kind), c.draw(n, kind)
			check := func(laidOut rows, radixBits int) {
				a, dst := c.getAdder(), c.vector(z)
				c.combine(a, polynomialOf(dst), laidOut, polynomialOf(c.vector(weights)))
				c.expect("combine", dst, func(i int) *big.Int {
					sum := new(big.Int)
					for j, weight := range weights {
						sum.Add(sum, times(x[i+j], weight))
					}
					return plus(c.over(sum, radixBits), z[i])
				})
			}
			plain := termsOf(c.vector(x))
			check(rows{terms: plain, stride: 1}, 64*(c.w+1))
			if c.lanes > 0 {
				check(rows{table: c.getTable(plain, len(x)), stride: 1}, 52*c.planes)
			}
		}
	})
}

func TestButterfliesAtTheirEdge(t *testing.T) {
	eachRing(t, func(c trial) {
		if c.lanes == 0 {
			return
		}
		unit := c.over(big.NewInt(1), 52*c.planes)
		for _, inverse := range []bool{false, true} {
			for _, kind := range []int{0, 1, 5} {
				levels := c.PassLevels(inverse)
				x, w := c.draw(1<<levels, kind), c.draw(1<<levels, kind)
				p := Pass{Terms: c.vector(x), Nodes: 1, Size: len(x), Levels: levels, Columns: 1, Inverse: inverse}
				for step := range levels {
					level := step
					if inverse {
						level = levels - 1 - step
					}
					p.Twiddles[level] = c.vector(w[:1<<level])
					half := len(x) >> (level + 1)
					for i := range x {
						if i&half != 0 {
							continue
						}
						a, b, twiddle := x[i], x[i+half], times(w[i/half/2], unit)
						if inverse {
							a, b = plus(a, b), times(minus(a, b), twiddle)
						} else {
							a, b = plus(a, times(b, twiddle)), minus(a, times(b, twiddle))
						}
						x[i], x[i+half] = a.Mod(a, c.q), b.Mod(b, c.q)
					}
				}
				c.RunPass(p)
				c.expect("RunPass", p.Terms, func(i int) *big.Int { return x[i] })
			}
		}
	})
}

func TestInversesOfPowersOfTwoAndTheirNeighbours(t *testing.T) {
	for _, q := range Moduli() {
		r := New(q, isa.Generic)
		for bits := 0; bits < q.BitLen()-1; bits += 3 {
			for _, x := range []*big.Int{basetest.Power(bits, -1), basetest.Power(bits, 0), minus(q, basetest.Power(bits, 0))} {
				v := basetest.Vector([]*big.Int{x}, r.w)
				want, can := new(big.Int).ModInverse(x, q), r.Invert(v, v)
				if can != (want != nil) || can && words.Set(new(big.Int), v.Words()).Cmp(want) != 0 {
					t.Fatalf("1/%v is wrong modulo %v", x, q)
				}
			}
		}
	}
}

// These lengths cross every piece, chunk and group. The plain ring has few of those.
func TestLongVectorsAgreeWithPlainGo(t *testing.T) {
	results := func(r Ring, f vec.Vector) (all []uint64) {
		product, values, quotient, inverses := vec.New(800, r.w), vec.New(35, r.w), f.Low(400).Clone(), f.Low(600).Clone()
		r.AddProduct(product, f.Low(700), f.Last(140), 30)
		r.Horner(values.Low(34), f.Low(34), f.Low(700))
		r.Horner(values.Last(1), f.Last(1), f)
		r.Divide(quotient, f.Last(150))
		if !r.Invert(inverses, inverses) {
			t.Fatal("a term has no inverse")
		}
		return slices.Concat(product.Words(), values.Words(), quotient.Words(), inverses.Words())
	}
	for i, q := range Moduli() {
		if i%4 != 2 || testing.Short() && words.Len(q) != 4 { // a prime that fills its words
			continue
		}
		x := big.NewInt(3)
		f := basetest.List(4500, func(int) *big.Int {
			x = new(big.Int).Mod(basetest.MulAdd(x, x, big.NewInt(1)), q)
			return x
		})
		v := basetest.Vector(f, words.Len(q))
		want := results(New(q, isa.Generic), v)

		value := new(big.Int)
		for _, term := range slices.Backward(f) {
			value.Mod(basetest.MulAdd(value, x, term), q)
		}
		if got := want[834*v.Width():][:v.Width()]; words.Set(new(big.Int), slices.Clone(got)).Cmp(value) != 0 {
			t.Errorf("the value of a long polynomial is wrong modulo %v", q)
		}
		for _, set := range isa.Available() {
			if !slices.Equal(results(New(q, set), v), want) {
				t.Errorf("%v differs from plain Go modulo %v", set, q)
			}
		}
	}
}
