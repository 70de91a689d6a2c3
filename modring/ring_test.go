package modring_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

func init() { testkit.Seed() }

func check(t *testing.T, property func(t *rapid.T, r *modring.Ring, q testkit.Plain)) {
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			q := testkit.Modulus(t)
			r, err := modring.New(q)
			if err != nil {
				t.Fatal(err)
			}
			property(t, r, testkit.Plain(q))
		}
	})
}

func coprime(x, q uint64) bool {
	a, b := new(big.Int).SetUint64(x), new(big.Int).SetUint64(q)
	gcd := new(big.Int).GCD(nil, nil, a, b)
	return gcd.Uint64() == 1
}

func TestNewRejectsSmallModuli(t *testing.T) {
	for q := range uint64(2) {
		_, err := modring.New(q)
		if !errors.Is(err, modring.ErrModulus) {
			t.Errorf("New(%d): %v", q, err)
		}
	}
}

func TestScalars(t *testing.T) {
	check(t, func(t *rapid.T, r *modring.Ring, q testkit.Plain) {
		for pair := range slices.Chunk(testkit.Words(t, 40, r.Modulus()), 2) {
			x, y := pair[0], pair[1]
			got := []uint64{r.Reduce(x), r.Add(x, y), r.Sub(x, y), r.Neg(x), r.Mul(x, y), r.Pow(x, y)}
			want := []uint64{q.Add(x, 0), q.Add(x, y), q.Sub(x, y), q.Sub(0, x), q.Mul(x, y), q.Pow(x, y)}
			if !slices.Equal(got, want) {
				t.Fatalf("on %d and %d: got %v, want %v", x, y, got, want)
			}
			inverse, err := r.Inv(x)
			if coprime(x, r.Modulus()) {
				if err != nil || inverse >= r.Modulus() || q.Mul(x, inverse) != 1 {
					t.Fatalf("Inv(%d) = %d, %v", x, inverse, err)
				}
			} else if !errors.Is(err, modring.ErrNoInverse) {
				t.Fatalf("Inv(%d): %v", x, err)
			}
		}
	})
}

// A sliceOperation is a method of Ring, with what it does to each element in turn.
type sliceOperation struct {
	slice  func(dst, x, y []uint64)
	scalar func(x, y uint64) uint64
}

// sliceOperations returns the operations by name. Those that scale do so by c.
func sliceOperations(r *modring.Ring, q testkit.Plain, c uint64) map[string]sliceOperation {
	running := uint64(1)
	return map[string]sliceOperation{
		"Add": {slice: r.AddSlice, scalar: q.Add},
		"Sub": {slice: r.SubSlice, scalar: q.Sub},
		"Mul": {slice: r.MulSlice, scalar: q.Mul},
		"Reduce": {
			slice:  func(dst, x, _ []uint64) { r.ReduceSlice(dst, x) },
			scalar: func(x, _ uint64) uint64 { return q.Add(x, 0) },
		},
		"Scale": {
			slice:  func(dst, x, _ []uint64) { r.ScaleSlice(dst, x, c) },
			scalar: func(x, _ uint64) uint64 { return q.Mul(x, c) },
		},
		"ScaleAdd": {
			slice:  func(dst, x, y []uint64) { r.ScaleAddSlice(dst, x, c, y) },
			scalar: func(x, y uint64) uint64 { return q.MulAdd(x, c, y) },
		},
		"Prefix": {
			slice: func(dst, x, _ []uint64) { r.PrefixProducts(dst, x) },
			scalar: func(x, _ uint64) uint64 {
				running = q.Mul(running, x)
				return running
			},
		},
	}
}

func TestSlicesWithAnyOverlap(t *testing.T) {
	check(t, func(t *rapid.T, r *modring.Ring, q testkit.Plain) {
		n := testkit.Length(t, 5000)
		c := rapid.Uint64().Draw(t, "c")
		words := testkit.Words(t, 3*n, r.Modulus())
		offsets := rapid.SliceOfN(rapid.IntRange(0, 2*n), 3, 3).Draw(t, "offsets")
		dst, x, y := offsets[0], offsets[1], offsets[2]
		for name, op := range sliceOperations(r, q, c) {
			got, want := slices.Clone(words), slices.Clone(words)
			op.slice(got[dst:][:n], got[x:][:n], got[y:][:n])
			for i := range n {
				want[dst+i] = op.scalar(words[x+i], words[y+i])
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%s is wrong", name)
			}

			refused := testkit.Panics(func() { op.slice(got[:n], words[:n+1], words[:n]) })
			if !refused || !slices.Equal(got, want) {
				t.Fatalf("%s accepts unequal lengths", name)
			}
		}
	})
}

func TestInvSlice(t *testing.T) {
	check(t, func(t *rapid.T, r *modring.Ring, q testkit.Plain) {
		x := testkit.Words(t, testkit.Length(t, 1200), r.Modulus())
		x = slices.DeleteFunc(x, func(x uint64) bool { return !coprime(x, r.Modulus()) })
		inverses := slices.Clone(x)
		err := r.InvSlice(inverses, inverses)
		if err != nil {
			t.Fatal(err)
		}
		for i := range x {
			if q.Mul(x[i], inverses[i]) != 1 || inverses[i] >= r.Modulus() {
				t.Fatalf("inverse %d of %d is wrong", i, len(x))
			}
		}

		bad := rapid.IntRange(0, len(x)).Draw(t, "bad")
		x = slices.Insert(x, bad, r.Modulus())
		kept := slices.Clone(x)
		err = r.InvSlice(x, x)
		place := fmt.Sprintf("element %d:", bad)
		if !errors.Is(err, modring.ErrNoInverse) || !strings.Contains(err.Error(), place) || !slices.Equal(x, kept) {
			t.Fatalf("with a zero at %d: %v", bad, err)
		}
	})
}

func Example() {
	r, _ := modring.New(1_000_000_007)
	factorials := []uint64{1, 2, 3, 4, 5}
	r.PrefixProducts(factorials, factorials)
	inverses := make([]uint64, 5)
	err := r.InvSlice(inverses, factorials)
	if err != nil {
		panic(err)
	}
	binomial := r.Mul(factorials[4], r.Mul(inverses[1], inverses[2])) // 5!/(2!·3!)
	fmt.Println(factorials, binomial)
	// Output: [1 2 6 24 120] 10
}
