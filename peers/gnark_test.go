package main

import (
	"fmt"
	"log"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	bls12381fp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	"github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	"github.com/consensys/gnark-crypto/ecc/bls12-381/fr/fft"
	bls24315fp "github.com/consensys/gnark-crypto/ecc/bls24-315/fp"
	bn254fr "github.com/consensys/gnark-crypto/ecc/bn254/fr"
	bw6761fp "github.com/consensys/gnark-crypto/ecc/bw6-761/fp"
	secp256k1fp "github.com/consensys/gnark-crypto/ecc/secp256k1/fp"
	goldilocksfield "github.com/consensys/gnark-crypto/field/goldilocks"
	"github.com/consensys/gnark-crypto/utils"

	"github.com/residue/residue/poly"
)

// These tests hold a MontgomeryRing to gnark-crypto's own arithmetic.

// This is a snippet of docs/poly.md.
func Example_gnark() {
	r, err := poly.NewMontgomeryRing[fr.Element](fr.Modulus())
	if err != nil {
		log.Fatal(err)
	}
	f := fr.Vector{fr.NewElement(1), fr.NewElement(2), fr.NewElement(3)}
	ys, _ := r.EvalMany(f, fr.Vector{fr.NewElement(1), fr.NewElement(10)})
	fmt.Println(fr.Vector(ys))
	// Output: [6,321]
}

func TestFieldsOfGnark(t *testing.T) {
	t.Run("Goldilocks, 1 word", newField[goldilocksfield.Element](t, goldilocksfield.Modulus()).test)
	t.Run("BN254, 4 words", newField[bn254fr.Element](t, bn254fr.Modulus()).test)
	t.Run("BLS12-381, 4 words", newField[fr.Element](t, fr.Modulus()).test)
	t.Run("secp256k1, 4 full words", newField[secp256k1fp.Element](t, secp256k1fp.Modulus()).test)
	t.Run("BLS24-315, 5 words", newField[bls24315fp.Element](t, bls24315fp.Modulus()).test)
	t.Run("BLS12-381, 6 words", newField[bls12381fp.Element](t, bls12381fp.Modulus()).test)
	t.Run("BW6-761, 12 words", newField[bw6761fp.Element](t, bw6761fp.Modulus()).test)
}

func TestTransformsOfGnark(t *testing.T) {
	if fr.Modulus().String() != prime255 {
		t.Error("the tables' 255-bit prime is not that of BLS12-381")
	}
	k := newField[fr.Element](t, fr.Modulus())
	for _, n := range []int{2, 64, 2048} {
		domain := fft.NewDomain(uint64(n))
		transform := func(f []fr.Element) []fr.Element {
			values := make([]fr.Element, n)
			copy(values, f)
			domain.FFT(values, fft.DIF, fft.OnCoset())
			utils.BitReverse(values)
			return values
		}
		f, xs := k.elements(n), transform([]fr.Element{{}, fr.One()})
		k.want(t, "EvalMany on a coset", transform(f))(k.ring.EvalMany(f, xs))
		k.want(t, "Interpolate on a coset", f)(k.ring.Interpolate(xs, transform(f)))
	}
}

// element is what the elements of every field can do.
type element[E any] interface {
	*E
	SetBigInt(*big.Int) *E
	SetOne() *E
	Add(x, y *E) *E
	Neg(x *E) *E
	Mul(x, y *E) *E
	Cmp(x *E) int
}

// A field has our ring, and plain loops on gnark-crypto's elements.
type field[E poly.Element, P element[E]] struct {
	ring   *poly.MontgomeryRing[E]
	random *rand.Rand
}

func newField[E poly.Element, P element[E]](t *testing.T, q *big.Int) field[E, P] {
	ring, err := poly.NewMontgomeryRing[E](q)
	check(t, err)
	return field[E, P]{ring: ring, random: rand.New(rand.NewSource(1))}
}

func (k field[E, P]) test(t *testing.T) {
	for _, n := range []int{1, 2, 17, 70, 200} {
		k.testPoints(t, n)
		k.testArithmetic(t, n)
	}
	roots := k.elements(5)
	f := k.fromRoots(roots)
	slices.SortFunc(roots, func(x, y E) int { return P(&x).Cmp(&y) })
	k.want(t, "Roots", roots)(k.ring.Roots(t.Context(), f))
}

func (k field[E, P]) testPoints(t *testing.T, n int) {
	f, g, xs := k.elements(n), k.elements(n), k.elements(n)
	ys, zs := k.values(f, xs), k.values(g, xs)
	k.want(t, "EvalMany", ys)(k.ring.EvalMany(f, xs))
	k.want(t, "Interpolate", f)(k.ring.Interpolate(xs, ys))

	points, err := k.ring.NewPoints(xs)
	check(t, err)
	k.want(t, "Vanishing", k.fromRoots(xs))(points.Vanishing(), nil)
	dst := [][]E{make([]E, n), make([]E, n)}
	err = points.EvalBatch(dst, [][]E{f, g})
	k.want(t, "EvalBatch", slices.Concat(ys, zs))(slices.Concat(dst...), err)
	err = points.InterpolateBatch(dst, [][]E{ys, zs})
	k.want(t, "InterpolateBatch", slices.Concat(f, g))(slices.Concat(dst...), err)

	for _, x := range []E{k.elements(3)[1], xs[n/2]} {
		y, err := k.ring.Eval(f, x)
		k.want(t, "Eval", k.values(f, []E{x}))([]E{y}, err)
		l, err := points.Lagrange(x)
		var sum E
		for i := range l {
			sum = k.mulAdd(l[i], ys[i], sum)
		}
		k.want(t, "Lagrange", []E{y})([]E{sum}, err)
	}
}

func (k field[E, P]) testArithmetic(t *testing.T, n int) {
	f, g, rem := k.elements(n), k.elements(n/3+2), k.elements(n/3+1)
	h := k.product(f, g)
	k.want(t, "Mul", h)(k.ring.Mul(f, g))
	k.want(t, "a square", k.product(f, f))(k.ring.Mul(f, f))
	for i := range rem {
		P(&h[i]).Add(&h[i], &rem[i])
	}
	gotQuo, gotRem, err := k.ring.DivMod(h, g)
	k.want(t, "DivMod", slices.Concat(f, rem))(slices.Concat(gotQuo, gotRem), err)

	common := k.fromRoots(k.elements(3)[1:])
	k.want(t, "GCD", common)(k.ring.GCD(k.product(common, k.fromRoots(k.elements(n + 1)[:n])), k.product(common, g[1:])))
}

// want returns the function that checks a result.
func (field[E, P]) want(t *testing.T, name string, want []E) func([]E, error) {
	return func(got []E, err error) {
		t.Helper()
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s is wrong, with %d elements; error: %v", name, len(want), err)
		}
	}
}

// elements ends with q-1 and, if there is room, starts with 0.
func (k field[E, P]) elements(n int) []E {
	xs := make([]E, n)
	for i := 1; i < n-1; i++ {
		P(&xs[i]).SetBigInt(new(big.Int).Rand(k.random, k.ring.Modulus()))
	}
	P(&xs[n-1]).SetBigInt(big.NewInt(-1))
	return xs
}

func (field[E, P]) mulAdd(x, y, z E) E {
	return *P(&x).Add(P(&x).Mul(&x, &y), &z)
}

func (k field[E, P]) values(f, xs []E) []E {
	ys := make([]E, len(xs))
	for i, x := range xs {
		for _, term := range slices.Backward(f) {
			ys[i] = k.mulAdd(ys[i], x, term)
		}
	}
	return ys
}

func (k field[E, P]) product(f, g []E) []E {
	h := make([]E, len(f)+len(g)-1)
	for i := range f {
		for j := range g {
			h[i+j] = k.mulAdd(f[i], g[j], h[i+j])
		}
	}
	return h
}

func (k field[E, P]) fromRoots(roots []E) []E {
	one := *P(new(E)).SetOne()
	f := []E{one}
	for _, root := range roots {
		f = k.product(f, []E{*P(&root).Neg(&root), one})
	}
	return f
}
