package bern

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"sync"
	"testing"

	"github.com/residue/residue/bern/internal/padic"
	"github.com/residue/residue/bern/internal/voronoi"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

var singleMethods = []Method{Subquadratic, Multimodular, Zeta}

// oracleLimit is the largest n that the oracle knows.
func oracleLimit() int {
	if testing.Short() {
		return 600
	}
	return 3000
}

// oracle returns B_0, B_1, ... from the tangent numbers, by the recurrence of
// Knuth and Buckholtz. It shares nothing with the package.
var oracle = sync.OnceValue(func() []*big.Rat {
	half := oracleLimit() / 2
	tangent := make([]big.Int, half+1)
	tangent[1].SetInt64(1)
	for k := 2; k <= half; k++ {
		tangent[k].Mul(&tangent[k-1], big.NewInt(int64(k-1)))
	}
	var term big.Int
	for k := 2; k <= half; k++ {
		for j := k; j <= half; j++ {
			term.Mul(&tangent[j-1], big.NewInt(int64(j-k)))
			tangent[j].Mul(&tangent[j], big.NewInt(int64(j-k+2)))
			tangent[j].Add(&tangent[j], &term)
		}
	}
	b := []*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 2)}
	for k := 1; k <= half; k++ {
		// B_2k = ±2k·T_k / (4^k·(4^k - 1))
		power := new(big.Int).Lsh(big.NewInt(1), uint(2*k))
		denominator := new(big.Int).Sub(power, big.NewInt(1))
		denominator.Mul(denominator, power)
		numerator := new(big.Int).Mul(&tangent[k], big.NewInt(int64(2*k)))
		if k%2 == 0 {
			numerator.Neg(numerator)
		}
		b = append(b, new(big.Rat).SetFrac(numerator, denominator), new(big.Rat))
	}
	return b
})

type failer interface{ Fatalf(string, ...any) }

func number(t failer, n int, opts *Options) *big.Rat {
	b, err := Number(context.Background(), n, opts)
	if err != nil {
		t.Fatalf("B_%d with %+v: %v", n, opts, err)
	}
	return b
}

func errorOf[T any](_ T, err error) error { return err }

// same compares the terms, so it also finds a fraction that is not reduced.
func same(x, y *big.Rat) bool { return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 }

func TestEveryMethodOnEverySmallIndex(t *testing.T) {
	for _, method := range append(singleMethods, Auto) {
		t.Run(method.String(), func(t *testing.T) {
			t.Parallel()
			for n, want := range oracle() {
				if !same(number(t, n, &Options{Method: method, Threads: 1 + n/2%3}), want) {
					t.Fatalf("B_%d is wrong", n)
				}
				if d, err := Denominator(n); err != nil || d.Cmp(want.Denom()) != 0 {
					t.Fatalf("denominator of B_%d is %v, %v", n, d, err)
				}
			}
		})
	}
}

func TestEveryAlphaOnSmallIndices(t *testing.T) {
	for n := 0; n <= oracleLimit(); n += 2 + n/40*2 {
		for _, alpha := range []float64{1.0 / 3, 0.4, 0.499, 0.5} {
			if !same(number(t, n, &Options{Alpha: alpha}), oracle()[n]) {
				t.Fatalf("B_%d is wrong at alpha %v", n, alpha)
			}
		}
	}
}

// mixEarly lets the planner use all three sources for small n.
func mixEarly(t interface{ Cleanup(func()) }) {
	testkit.Set(t, &voronoi.MixFrom, 0)
	testkit.Set(t, &padic.SubquadraticFrom, 0)
}

func TestMethodsAgreeOnLargerIndices(t *testing.T) {
	mixEarly(t)
	// Many divisors; then p-1; then multiples of the orders of 2 modulo 3^9 and 1093^2.
	indices := []int{5040, 27720, 10006, 16384, 13122, 10920}
	random := rand.New(rand.NewPCG(12, 9))
	for len(indices) < 10 {
		indices = append(indices, 2*(1500+random.IntN(12000)))
	}
	if testing.Short() {
		indices = []int{5040, 10006}
	}
	for _, n := range indices {
		want := number(t, n, &Options{Method: Zeta})
		for _, opts := range []Options{
			{},
			{Method: Subquadratic},
			{Method: Subquadratic, Threads: 7, BigFFT: true},
			{Method: Multimodular},
			{Method: Subquadratic | Zeta},
			{Method: Subquadratic | Multimodular},
			{Method: Zeta, BigFFT: true},
		} {
			if !same(number(t, n, &opts), want) {
				t.Errorf("B_%d with %+v differs", n, opts)
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	for _, c := range []struct {
		n    int
		opts Options
		want error
	}{
		{-1, Options{}, ErrRange},
		{-2, Options{}, ErrRange},
		{MaxN + 2, Options{}, ErrRange},
		{10, Options{Method: 8}, ErrOptions},
		{10, Options{Threads: -1}, ErrOptions},
		{10, Options{Memory: -1}, ErrOptions},
		{10, Options{Shards: -1}, ErrOptions},
		{10, Options{Alpha: 0.3}, ErrOptions},
		{10, Options{Alpha: 0.51}, ErrOptions},
		{10, Options{Alpha: math.NaN()}, ErrOptions},
		{10, Options{Alpha: 0.4, Method: Zeta}, ErrOptions},
		{1e6, Options{Memory: 1 << 20}, ErrMemory},
		{MaxN, Options{Memory: 1 << 30}, ErrMemory},
	} {
		if _, err := Number(t.Context(), c.n, &c.opts); !errors.Is(err, c.want) {
			t.Errorf("B_%d with %+v: %v, want %v", c.n, c.opts, err, c.want)
		}
	}
	if b := number(t, math.MaxInt, nil); b.Sign() != 0 {
		t.Errorf("a huge odd index gives %v", b)
	}
}

func TestMethodText(t *testing.T) {
	for m := Auto; m <= allMethods; m++ {
		var back Method
		err := back.UnmarshalText([]byte(m.String()))
		if err != nil || back != m {
			t.Errorf("%v came back as %v, %v", m, back, err)
		}
	}
	var m Method
	err := m.UnmarshalText([]byte(" Zeta, multimodular"))
	if err != nil || m.String() != "multimodular+zeta" {
		t.Errorf("a list as people type it gives %v, %v", m, err)
	}
	for _, text := range []string{"", "fast", "zeta+", "auto+zeta"} {
		if err := new(Method).UnmarshalText([]byte(text)); !errors.Is(err, ErrOptions) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func longTests() bool { return os.Getenv("RESIDUE_LONG") != "" }

func long(t *testing.T) {
	if !longTests() {
		t.Skip("set RESIDUE_LONG=1 to run it")
	}
}
