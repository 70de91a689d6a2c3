// Package basetest checks an [algebra.Base] against math/big. It also takes integers to
// vectors and back, by no code of the rings. Only tests import it.
package basetest

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// Check tests the rings that newRing makes of some moduli.
func Check(t *testing.T, moduli []*big.Int, newRing func(q *big.Int) *algebra.Coefficients) {
	var rings []ring
	for _, q := range moduli {
		rings = append(rings, ring{z: newRing(q), q: q, isPrime: q.ProbablyPrime(0)})
	}
	run := func(name string, property func(ring)) {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			r := rings[testkit.Source(t).IntN(len(rings))]
			r.t = t
			property(r)
		}))
	}
	run("facts", ring.facts)
	run("scalars", ring.scalars)
	run("termwise", ring.termwise)
	run("sequences", ring.sequences)
	run("inverses", ring.inverses)
	run("schoolbook", ring.schoolbook)
	run("recurrences", ring.recurrences)
	run("division", ring.division)
	run("matrices", ring.matrices)
	run("roots", ring.roots)
	run("Horner", ring.horner)
	run("transforms", ring.transforms)
}

// Power returns 2^n + c.
func Power(n int, c int64) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(n))
	return x.Add(x, big.NewInt(c))
}

// Below draws n natural numbers below q. About half of them are extreme.
func Below(t *rapid.T, n int, q *big.Int) []*big.Int {
	width, random := words.Len(q), testkit.Source(t)
	flat := testkit.Residues(t, n*width, 0)
	inFour := rapid.IntRange(0, 4).Draw(t, "extremes in four")
	extremes := [...]int64{-1, -1, -1, 0, 1, -2}
	return List(n, func(i int) *big.Int {
		x := words.Set(new(big.Int), flat[i*width:][:width:width])
		if random.IntN(4) < inFour {
			x.SetInt64(extremes[random.IntN(len(extremes))])
		}
		return x.Mod(x, q)
	})
}

// List returns term(0), ..., term(n-1).
func List(n int, term func(i int) *big.Int) []*big.Int {
	xs := make([]*big.Int, n)
	for i := range xs {
		xs[i] = term(i)
	}
	return xs
}

// Vector returns the low words of some integers, in two's complement.
func Vector(xs []*big.Int, width int) vec.Vector {
	v, mask := vec.New(len(xs), width), Power(64, -1)
	var word big.Int
	for i, x := range xs {
		for k := range width {
			word.Rsh(x, uint(64*k))
			v.WordsAt(i)[k] = word.And(&word, mask).Uint64()
		}
	}
	return v
}

// Expect fails unless got is the Vector of want.
func Expect(t *rapid.T, name string, got vec.Vector, want []*big.Int) {
	t.Helper()
	wanted := Vector(want, got.Width())
	if got.Len() != len(want) {
		t.Fatalf("%s: %d terms, want %d", name, got.Len(), len(want))
	}
	for i := range want {
		if !slices.Equal(got.WordsAt(i), wanted.WordsAt(i)) {
			t.Fatalf("%s: term %d of %d is %x, want %x", name, i, len(want), got.WordsAt(i), wanted.WordsAt(i))
		}
	}
}

// MulAdd returns x·y + z.
func MulAdd(x, y, z *big.Int) *big.Int {
	product := new(big.Int).Mul(x, y)
	return product.Add(product, z)
}

// A ring is the one under test, in one case of a property.
type ring struct {
	t       *rapid.T
	z       *algebra.Coefficients
	q       *big.Int
	isPrime bool
}

// length draws from 1 to most.
func (r ring) length(most int) int { return max(1, testkit.Length(r.t, most)) }

// draw returns n coefficients in both forms.
func (r ring) draw(n int) ([]*big.Int, vec.Vector) {
	xs := Below(r.t, n, r.q)
	return xs, r.vector(xs...)
}

func (r ring) vector(xs ...*big.Int) vec.Vector { return Vector(xs, r.z.Width) }

func (r ring) mod(x *big.Int) *big.Int { return new(big.Int).Mod(x, r.q) }

// expect fails unless each got[i] is term(i) modulo q.
func (r ring) expect(method string, got vec.Vector, term func(i int) *big.Int) {
	r.t.Helper()
	want := List(got.Len(), func(i int) *big.Int { return r.mod(term(i)) })
	Expect(r.t, method+" modulo "+r.z.String(), got, want)
}

func (r ring) require(holds bool, method string) {
	r.t.Helper()
	if !holds {
		r.t.Fatalf("%s is wrong modulo %v", method, r.q)
	}
}
