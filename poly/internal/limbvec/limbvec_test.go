package limbvec

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
)

func init() { testkit.Seed() }

// draw returns so many integers of n limbs, in both forms.
func draw(t *rapid.T, count, n int) ([]*big.Int, vec.Vector) {
	xs := basetest.Below(t, count, basetest.Power(n*Bits, 0))
	return xs, basetest.Vector(xs, n)
}

// planesOf returns the n limbs of each integer in v.
func planesOf(v vec.Vector, n int) Planes {
	p := GetPlanes(parallel.Team{}, v.Len(), n)
	Unpack(p, v)
	return p
}

// low returns each integer modulo 2^bits.
func low(xs []*big.Int, bits int) []*big.Int {
	return basetest.List(len(xs), func(i int) *big.Int { return new(big.Int).Mod(xs[i], basetest.Power(bits, 0)) })
}

// limbOf returns limb l of x, in two's complement.
func limbOf(x *big.Int, l int) *big.Int {
	return low([]*big.Int{new(big.Int).Rsh(x, uint(l*Bits))}, Bits)[0]
}

func TestPacking(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width, n := rapid.IntRange(1, 15).Draw(t, "width"), rapid.IntRange(1, 20).Draw(t, "limbs")
		xs := basetest.Below(t, 1+testkit.Length(t, 300), basetest.Power(64*width, 0))
		limbs, x := planesOf(basetest.Vector(xs, width), n), testkit.Integer(t, width)
		for l := range n {
			basetest.Expect(t, "Unpack", vec.Of(limbs.Plane(l)), basetest.List(len(xs), func(i int) *big.Int { return limbOf(xs[i], l) }))
		}
		basetest.Expect(t, "Of", vec.Of(Of(x, n)), basetest.List(n, func(l int) *big.Int { return limbOf(x, l) }))
	})
}

// A trial has the integers x, y and z, of n limbs, in each lane of a workspace.
type trial struct {
	t       *rapid.T
	n       int
	x, y, z []*big.Int
	all     []vec.Vector
}

// check tests a property on a number of lanes that may need padding, or several pieces.
func check(t *testing.T, property func(t *rapid.T, c trial)) {
	rapid.Check(t, func(t *rapid.T) {
		c, lanes := trial{t: t, n: rapid.IntRange(1, 6).Draw(t, "limbs")}, 1+testkit.Length(t, 300)
		for _, xs := range []*[]*big.Int{&c.x, &c.y, &c.z} {
			integers, v := draw(t, lanes, c.n)
			*xs, c.all = integers, append(c.all, v)
		}
		property(t, c)
	})
}

// expect runs a step on each piece, with x, y and z at the planes 0, n and 2n. It
// compares so many limbs, from the plane first on, with the terms.
func (c trial) expect(name string, first, limbs int, step func(s *Workspace, lo, hi int), term func(i int) *big.Int) {
	got := vec.New(len(c.x), limbs)
	s := NewWorkspace(5*c.n+2, got.Len(), Never)
	defer s.Release()
	Fill(s.words, 1<<64-1) // the padding may hold anything
	for lo, hi := range s.Pieces() {
		for k, v := range c.all {
			s.Load(k*c.n, c.n, v.Slice(lo, hi))
		}
		step(&s, lo, hi)
		s.Store(got.Slice(lo, hi), first, limbs)
	}
	basetest.Expect(c.t, name, got, low(basetest.List(got.Len(), term), limbs*Bits))
}

// weighted returns the sum of the limbs of x in lane i, each times its weight.
func (c trial) weighted(i int, weights []*big.Int) *big.Int {
	sum := new(big.Int)
	for l, weight := range weights {
		sum = basetest.MulAdd(limbOf(c.x[i], l), weight, sum)
	}
	return sum
}

func TestSigns(t *testing.T) {
	check(t, func(t *rapid.T, c trial) {
		n, constant := c.n, c.z[0]
		sign := func(i int) *big.Int { return new(big.Int).Rsh(c.x[i], uint(n*Bits-1)) }
		c.expect("AddWhereNegative", 0, n, func(s *Workspace, _, _ int) { s.AddWhereNegative(0, Of(constant, n)) },
			func(i int) *big.Int { return basetest.MulAdd(sign(i), constant, c.x[i]) })

		abs := func(s *Workspace, _, _ int) { s.Abs(0, n, s.Plane(n)) }
		c.expect("Abs", 0, n, abs, func(i int) *big.Int { return new(big.Int).Mul(c.x[i], big.NewInt(1-2*sign(i).Int64())) })
		c.expect("the signs of Abs", n, 1, abs, sign)

		period := 1 << rapid.IntRange(0, 3).Draw(t, "log period")
		row, v := draw(t, period, n)
		c.expect("Load of a short vector", 0, n, func(s *Workspace, _, _ int) { s.Load(0, n, v) },
			func(i int) *big.Int { return row[i%period] })
	})
}

func TestProducts(t *testing.T) {
	check(t, func(t *rapid.T, c trial) {
		n := c.n
		mulAdd := func(s *Workspace, lo, hi int) {
			s.LoadReversed(n, n, c.all[1].Slice(lo, hi))
			s.MulAdd(3*n, n, 0, n, 2*n)
		}
		c.expect("MulAdd", 3*n, 2*n, mulAdd, func(i int) *big.Int { return basetest.MulAdd(c.x[i], c.y[i], c.z[i]) })
		c.expect("MulLimbAdd", n, n, func(s *Workspace, _, _ int) { s.MulLimbAdd(n, n, 0, 2*n) },
			func(i int) *big.Int { return basetest.MulAdd(c.y[i], limbOf(c.x[i], 0), c.z[i]) })

		const stride = 3
		count := 2
		if len(c.x) < 8 { // several groups
			count = 1 + testkit.Length(t, 2*limb.MaxColumnTerms/n)
		}
		weights, w := draw(t, count, n)
		terms, v := draw(t, len(c.x)+count*stride+limb.ColumnLanes, n)
		combine := func(s *Workspace, lo, _ int) { s.AddCombination(planesOf(v, n).From(lo), stride, GetWeights(w, n)) }
		c.expect("AddCombination", 0, 2*n+1, combine, func(i int) *big.Int {
			sum := c.x[i]
			for j, weight := range weights {
				sum = basetest.MulAdd(weight, terms[i+j*stride], sum)
			}
			return sum
		})
	})
}

func TestWeightedSumsOfPlanes(t *testing.T) {
	check(t, func(t *rapid.T, c trial) {
		n := c.n
		signed := basetest.List(n, func(int) *big.Int { return testkit.Integer(t, n) })
		c.expect("Combine", n, n+2, func(s *Workspace, _, _ int) { s.Combine(n, n+2, 0, NewMatrix(signed, n+2)) },
			func(i int) *big.Int { return c.weighted(i, signed) })

		const p = 1<<50 - 27
		prime := big.NewInt(p)
		weights := basetest.Below(t, n, prime)
		row, m := basetest.Vector(weights, 1).Words(), kernel.NewModulus(p)
		c.expect("Residues", n, 1, func(s *Workspace, _, _ int) { s.Residues(s.Plane(n), 0, row, m) },
			func(i int) *big.Int { return new(big.Int).Mod(c.weighted(i, weights), prime) })

		// No sum of sevenths is near a tie, and the nearest integer to s/7 is floor((s+3)/7).
		seven := big.NewInt(7)
		numerators := basetest.Below(t, n, seven)
		sevenths := NewFractions(numerators, slices.Repeat([]*big.Int{seven}, n))
		c.expect("Round", n, 2, func(s *Workspace, _, _ int) { s.Round(n, 0, sevenths) }, func(i int) *big.Int {
			sum := c.weighted(i, numerators)
			return sum.Quo(sum.Add(sum, big.NewInt(3)), seven)
		})
	})
}
