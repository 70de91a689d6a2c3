package ntt_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/ntt"
)

func init() { testkit.Seed() }

func checkPlan(t *rapid.T, q uint64, logN int) {
	n := 1 << logN
	plain := testkit.Plain(q)
	plan, err := ntt.NewPlan(q, n)
	if err != nil {
		t.Fatal(err)
	}
	root, _ := ntt.RootOfUnity(q, n)
	isRoot := plain.Pow(root, uint64(n)) == 1
	primitive := n == 1 || plain.Pow(root, uint64(n/2)) == q-1
	if !isRoot || !primitive {
		t.Fatalf("%d does not have order %d", root, n)
	}

	f := testkit.Words(t, n, q)
	a := slices.Clone(f)
	random := testkit.Source(t)
	plan.Forward(a)
	for range 6 {
		k := random.IntN(n)
		reversed := bits.Reverse64(uint64(k)) >> (64 - logN)
		want := plain.Eval(f, plain.Pow(root, reversed))
		if a[k] != want {
			t.Fatalf("value %d of %d is %d, want %d", k, n, a[k], want)
		}
	}
	plan.Inverse(a)
	for i := range a {
		if a[i] != f[i]%q {
			t.Fatalf("coefficient %d of %d came back as %d", i, n, a[i])
		}
	}
}

func TestPlan(t *testing.T) {
	moduli := append([]uint64{2, 3, 5, 97, 193, 257, 1<<64 - 59}, testkit.NTTPrimes...)
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			q := rapid.SampledFrom(moduli).Draw(t, "q")
			maxLogN := min(15, bits.TrailingZeros64(q-1))
			checkPlan(t, q, testkit.Source(t).IntN(1+maxLogN))
		}
	})
}

func TestNewPlanErrors(t *testing.T) {
	cases := []struct {
		q    uint64
		n    int
		want error
	}{
		{q: 0, n: 1, want: ntt.ErrNotPrime},
		{q: 1, n: 1, want: ntt.ErrNotPrime},
		{q: 65, n: 4, want: ntt.ErrNotPrime},
		{q: 1<<32 + 1, n: 8, want: ntt.ErrNotPrime},
		{q: 3825123056546413051, n: 2, want: ntt.ErrNotPrime}, // a strong pseudoprime to the primes up to 23
		{q: 97, n: 0, want: ntt.ErrLength},
		{q: 97, n: -4, want: ntt.ErrLength},
		{q: 97, n: math.MinInt, want: ntt.ErrLength},
		{q: 97, n: 6, want: ntt.ErrLength},
		{q: 97, n: 64, want: ntt.ErrLength},
	}
	for _, c := range cases {
		_, err := ntt.NewPlan(c.q, c.n)
		if !errors.Is(err, c.want) {
			t.Errorf("NewPlan(%d, %d): %v, want %v", c.q, c.n, err, c.want)
		}
		_, err = ntt.RootOfUnity(c.q, c.n)
		if !errors.Is(err, c.want) {
			t.Errorf("RootOfUnity(%d, %d): %v, want %v", c.q, c.n, err, c.want)
		}
	}
}

func TestMisuseOfAPlanNotMadeByNewPlan(t *testing.T) {
	const cause = "not made by NewPlan"
	var nilPlan *ntt.Plan
	var zero ntt.Plan
	testkit.CheckMisuses(t, []testkit.Misuse{
		{Name: "nil Plan, Len", Cause: cause, Call: func() { nilPlan.Len() }},
		{Name: "nil Plan, Modulus", Cause: cause, Call: func() { nilPlan.Modulus() }},
		{Name: "nil Plan, Forward", Cause: cause, Call: func() { nilPlan.Forward(nil) }},
		{Name: "nil Plan, Inverse", Cause: cause, Call: func() { nilPlan.Inverse(nil) }},
		{Name: "zero Plan, Modulus", Cause: cause, Call: func() { zero.Modulus() }},
		{Name: "zero Plan, Forward", Cause: cause, Call: func() { zero.Forward(nil) }},
		{Name: "zero Plan, Inverse", Cause: cause, Call: func() { zero.Inverse(nil) }},
	})
	if zero.Len() != 0 {
		t.Errorf("the zero Plan has length %d", zero.Len())
	}
}

func TestWrongLengthPanics(t *testing.T) {
	plan, _ := ntt.NewPlan(65537, 256)
	for _, n := range []int{0, 128, 255, 257, 512} {
		a := make([]uint64, n, 512)
		cause := fmt.Sprintf("slice of length %d given to a plan of length 256", n)
		testkit.CheckMisuses(t, []testkit.Misuse{
			{Name: "Forward", Cause: cause, Call: func() { plan.Forward(a) }},
			{Name: "Inverse", Cause: cause, Call: func() { plan.Inverse(a) }},
		})
	}
}

func TestPrimesMissesNone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.OneOf(rapid.Uint64Range(0, 9000), rapid.Uint64()).Draw(t, "limit")
		n := rapid.SampledFrom([]int{1, 2, 6, 16}).Draw(t, "n")
		const most = 20
		var got, want []uint64
		for q := range ntt.Primes(limit, n) {
			got = append(got, q)
			if len(got) == most {
				break
			}
		}
		for q := max(limit, 1) - 1; q > 1 && len(want) < most; q-- {
			if (q-1)%uint64(n) == 0 && new(big.Int).SetUint64(q).ProbablyPrime(0) {
				want = append(want, q)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// CI sets RESIDUE_KERNEL beside each GODEBUG setting and build tag.
func TestKernelIsTheOneSelected(t *testing.T) {
	allowed := []string{"avx512ifma", "avx2", "neon", "generic"}
	want := os.Getenv("RESIDUE_KERNEL")
	if want != "" {
		allowed = []string{want}
	}
	if !slices.Contains(allowed, ntt.Kernel()) {
		t.Errorf("kernel is %s, want one of %v", ntt.Kernel(), allowed)
	}
}

// The square of 1 + 2x, by a cyclic convolution.
func Example() {
	plan, err := ntt.NewPlan(998244353, 4)
	if err != nil {
		panic(err)
	}
	a := []uint64{1, 2, 0, 0}
	plan.Forward(a)
	for i, value := range a {
		a[i] = value * value % plan.Modulus()
	}
	plan.Inverse(a)
	fmt.Println(a)
	// Output: [1 4 4 0]
}

func ExamplePrimes() {
	fmt.Println(slices.Collect(ntt.Primes(1000, 64)))
	// Output: [769 641 577 449 257 193]
}
