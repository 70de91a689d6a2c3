package poly_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/residue/residue/ntt"
	"github.com/residue/residue/poly"
)

// The examples in this file are the snippets of docs/poly.md. The one that imports
// gnark-crypto is in the module peers.

func Example_evaluate() {
	r, err := poly.NewRing(998244353)
	if err != nil {
		log.Fatal(err)
	}
	f := poly.Poly{1, 2, 3} // 1 + 2x + 3x²
	fmt.Println(r.EvalMany(f, []uint64{0, 1, 10}))
	// Output: [1 6 321]
}

func Example_reusePoints() {
	r, _ := poly.NewRing(998244353)
	points := r.NewPoints([]uint64{1, 2, 3})
	fmt.Println(points.Eval(poly.Poly{0, 0, 1}))
	fmt.Println(points.Interpolate([]uint64{3, 5, 7}))
	// Output:
	// [1 4 9]
	// [1 2] <nil>
}

func Example_batch() {
	r, _ := poly.NewRing(101)
	points := r.NewPoints([]uint64{1, 2, 3})
	dst := [][]uint64{make([]uint64, 3), make([]uint64, 3)}
	err := points.InterpolateBatch(dst, [][]uint64{{1, 4, 9}, {3, 5, 7}})
	fmt.Println(dst, err)
	// Output: [[0 0 1] [1 2 0]] <nil>
}

func Example_lagrange() {
	r, _ := poly.NewRing(101)
	points := r.NewPoints([]uint64{1, 2, 3})
	fmt.Println(points.Lagrange(0)) // f(0) = 3·f(1) - 3·f(2) + f(3)
	fmt.Println(points.Vanishing())
	// Output:
	// [3 98 1] <nil>
	// [95 11 95 1]
}

func Example_interpolate() {
	r, _ := poly.NewRing(101)
	f, err := r.Interpolate([]uint64{1, 2, 3}, []uint64{1, 4, 9})
	fmt.Println(f, err)

	_, err = r.Interpolate([]uint64{1, 2, 102}, []uint64{1, 4, 9})
	fmt.Println(errors.Is(err, poly.ErrRepeatedNode), err)
	// Output:
	// [0 0 1] <nil>
	// true poly: repeated node: nodes 0 and 2 are 1 and 1 modulo 101
}

func Example_gcd() {
	r, _ := poly.NewRing(101)
	f, g := r.FromRoots([]uint64{1, 2, 3}), r.FromRoots([]uint64{3, 4})
	fmt.Println(r.GCD(f, g)) // x - 3

	c, _ := r.MinPoly([]uint64{0, 1, 1, 2, 3, 5}) // x² - x - 1
	fmt.Println(c)
	fmt.Println(r.RecurrenceTerm(c, []uint64{0, 1}, big.NewInt(11)))
	// Output:
	// [98 1] <nil>
	// [100 100 1]
	// 89 <nil>
}

func Example_fraction() {
	r, _ := poly.NewRing(101)
	fibonacci, m := poly.Poly{0, 1, 1, 2, 3}, poly.Poly{0, 0, 0, 0, 0, 1}
	fmt.Println(r.RationalReconstruction(fibonacci, m, 2)) // -x/(x² + x - 1) modulo x^5
	// Output: [0 100] [100 1 1] <nil>
}

func Example_composite() {
	r, _ := poly.NewRing(35)
	f := r.FromRoots([]uint64{1, 2})
	fmt.Println(r.GCD(f, r.FromRoots([]uint64{1, 3}))) // x - 1

	_, err := r.GCD(f, r.FromRoots([]uint64{1, 7}))
	var found *poly.ZeroDivisorError
	fmt.Println(errors.As(err, &found), found.Factor)
	// Output:
	// [34 1] <nil>
	// true 5
}

func Example_modulus() {
	r, _ := poly.NewRing(2)
	m, _ := r.NewModulus(poly.Poly{1, 1, 0, 1, 1, 0, 0, 0, 1}) // the field of AES
	x := poly.Poly{0, 1}
	fmt.Println(m.Pow(x, big.NewInt(8)))
	fmt.Println(m.Pow(x, big.NewInt(-1)))
	// Output:
	// [1 1 0 1 1] <nil>
	// [1 0 1 1 0 0 0 1] <nil>
}

func Example_factor() {
	r, _ := poly.NewRing(7)
	f := poly.Poly{1, 2, 2, 2, 1} // (x + 1)²·(x² + 1)
	fmt.Println(r.Roots(context.Background(), f))
	fmt.Println(r.Factor(context.Background(), f))
	// Output:
	// [6] <nil>
	// [[1 1] [1 0 1]] [2 1] <nil>
}

func Example_series() {
	r, _ := poly.NewRing(998244353)
	fmt.Println(r.RevertSeries(r.Sub(poly.Poly{0, 1}, poly.Poly{0, 0, 1}), 7)) // of x - x²

	_, err := r.LogSeries(poly.Poly{2, 1}, 7)
	fmt.Println(err)
	// Output:
	// [0 1 1 2 5 14 42] <nil>
	// poly: wrong constant term of series: it is 2 modulo 998244353, and must be 1
}

func Example_chooseModulus() {
	for q := range ntt.Primes(ntt.VectorLimit, 1<<24) {
		fmt.Println(q)
		break
	}
	// Output: 1125899437080577
}

func Example_longModulus() {
	q := new(big.Int).Lsh(big.NewInt(1), 127)
	r, err := poly.NewBigRing(q.Sub(q, big.NewInt(1))) // 2^127 - 1
	if err != nil {
		log.Fatal(err)
	}
	f := []*big.Int{big.NewInt(-1), big.NewInt(1)} // x - 1
	fmt.Println(r.EvalMany(f, []*big.Int{big.NewInt(0), big.NewInt(5)}))

	// The same with two words for each element, the low one first.
	fmt.Println(r.Limbs().EvalMany([]uint64{7, 0, 1, 0}, []uint64{0, 1})) // 7 + x at 2^64
	// Output:
	// [170141183460469231731687303715884105726 4] <nil>
	// [7 1] <nil>
}

func Example_integers() {
	f := []*big.Int{big.NewInt(-1), big.NewInt(1e10)} // 10^10·x - 1
	fmt.Println(poly.MulInt(context.Background(), f, f))
	// Output: [1 -20000000000 100000000000000000000] <nil>
}

func Example_threads() {
	r, _ := poly.NewRing(998244353)
	single := r.WithThreads(1) // r itself still uses all cores
	fmt.Println(single.EvalManyLowMemory(poly.Poly{1, 1}, []uint64{1, 2}))
	// Output: [2 3]
}

func TestEverySnippetOfTheGuideIsAWholeExample(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	examples := strings.ReplaceAll(read("guide_test.go")+read("../peers/gnark_test.go"), "\n\t", "\n")
	snippets := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("../docs/poly.md"), -1)
	if len(snippets) == 0 {
		t.Error("the guide has no snippet")
	}
	for _, snippet := range snippets {
		if !strings.Contains(examples, "() {\n"+snippet[1]+"}\n") {
			t.Errorf("this snippet is no example:\n%s", snippet[1])
		}
	}
}
