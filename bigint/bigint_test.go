package bigint

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func init() { testkit.Seed() }

const wordBits = 64

// check tests a property with the thresholds as shipped, or so low that short
// inputs take every path.
func check(t *testing.T, property func(t *rapid.T, m Multiplier)) {
	rapid.Check(t, func(t *rapid.T) {
		if rapid.Bool().Draw(t, "low") {
			for _, threshold := range []*int{&intmul.TransformWords, &intmul.FactorWords, &bigarith.NewtonWords, &bigarith.DivisorWords} {
				testkit.Set(t, threshold, 1)
			}
			testkit.Set(t, &limb.LimbWords, [2]int{2, 6})
			testkit.Set(t, &limb.DoubleLimbWords, [2]int{2, 6})
			testkit.Set(t, &bigarith.DecimalDigits, 20)
			testkit.Set(t, &bigarith.SharedLevels, rapid.IntRange(0, 2).Draw(t, "shared"))
			testkit.Set(t, &fft.ParallelWords, 256)
			testkit.Set(t, &intmul.MaxTransformWords, 3000)
		}
		property(t, Multiplier{
			Threads: rapid.IntRange(0, 3).Draw(t, "threads"),
			BigFFT:  testkit.Source(t).IntN(4) == 0,
		})
	})
}

func equal(t interface{ Fatalf(string, ...any) }, name string, got, want *big.Int) {
	if got.Cmp(want) != 0 {
		difference := new(big.Int).Sub(got, want)
		t.Fatalf("%s: got %d bits, want %d, differing in %d", name, got.BitLen(), want.BitLen(), difference.BitLen())
	}
}

func TestMul(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		for range 3 {
			x, y := testkit.Integer(t, 8000), testkit.Integer(t, 2500)
			want := new(big.Int).Mul(x, y)
			equal(t, "product", m.Mul(x, y), want)
			equal(t, "operands", new(big.Int).Mul(x, y), want)

			// |x|, with room for the product.
			room := slices.Grow(slices.Clone(x.Bits()), len(y.Bits())+2)
			roomy := new(big.Int).SetBits(room)
			want.Mul(roomy, y)
			equal(t, "in place", m.MulInto(roomy, roomy, y), want)

			want.Mul(y, y)
			equal(t, "square", m.Mul(y, y), want)
		}
	})
}

// allOnes returns the largest integer of so many words.
func allOnes(words int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(wordBits*words))
	return x.Sub(x, big.NewInt(1))
}

// checkAllOnes uses (2^a - 1)(2^b - 1) = 2^(a+b) - 2^a - 2^b + 1.
func checkAllOnes(t *testing.T, m Multiplier, a, b int) {
	want := allOnes(a + b)
	x, y := allOnes(a), allOnes(b)
	want.Sub(want, x)
	want.Sub(want, y)
	equal(t, fmt.Sprintf("%d by %d words of ones", a, b), m.Mul(x, y), want)
}

// All-ones operands give the largest coefficients. Try them on both sides of
// every change of method and of transform length.
func TestAllOnesWherePlansChange(t *testing.T) {
	longest := 1 << 15
	if os.Getenv("RESIDUE_LONG") != "" {
		longest = 1 << 23
	}
	for n := 2; n <= longest; n = fft.Length(n + 2) {
		for _, length := range []int{n - 1, n, n + 1} {
			checkAllOnes(t, Multiplier{}, length/2, length+1-length/2)
		}
	}
	shortLengths := []int{
		limb.LimbWords[0] - 1, limb.LimbWords[0],
		limb.LimbWords[1], limb.LimbWords[1] + 1,
		limb.DoubleLimbWords[0] - 1, limb.DoubleLimbWords[0],
		limb.DoubleLimbWords[1], limb.DoubleLimbWords[1] + 1,
		intmul.TransformWords - 1, intmul.TransformWords,
		512, 513,
	}
	for _, short := range shortLengths {
		edge := 2 * fft.Size(4*short) // from which the long factor is cut into pieces
		checkAllOnes(t, Multiplier{}, edge, short)
		checkAllOnes(t, Multiplier{}, edge+1, short)
	}
}

// A product in strips is carried a run at a time. Ones make the carries between runs
// ripple, and the product of the last pair has one word more than its transform.
func TestMulInStrips(t *testing.T) {
	testkit.Set(t, &fft.StripWords, 0)
	for _, m := range []Multiplier{{Threads: 1}, {Threads: 3}} {
		for _, lengths := range [][2]int{{9000, 9000}, {20001, 5000}, {1 << 14, 1<<14 + 1}} {
			checkAllOnes(t, m, lengths[0], lengths[1])

			x := new(big.Int).Quo(allOnes(lengths[0]), big.NewInt(1_000_003))
			y := new(big.Int).Quo(allOnes(lengths[1]), big.NewInt(999_983))
			want := new(big.Int).Mul(x, y)
			productBits := wordBits * (lengths[0] + lengths[1])
			fx, fy := m.NewFactor(x, productBits), m.NewFactor(y, productBits)
			equal(t, "by a Factor", fx.MulInto(new(big.Int), y), want)
			sum := DotInto(new(big.Int), []*Factor{fx, fy, fx}, []*big.Int{y, x, y})
			equal(t, "sum of three", sum, new(big.Int).Mul(want, big.NewInt(3)))

			room := slices.Grow(slices.Clone(x.Bits()), len(y.Bits())+2)
			x.SetBits(room)
			equal(t, "in place", m.MulInto(x, x, y), want)
			equal(t, "square", m.Mul(y, y), new(big.Int).Mul(y, y))
		}
	}
}

// largestTerm returns the largest product of two words.
func largestTerm() *big.Int { return new(big.Int).Mul(allOnes(1), allOnes(1)) }

// mostTermsOnThreePrimes is the largest count of products of words below q0·q1·q2.
func mostTermsOnThreePrimes() int {
	product := big.NewInt(1)
	for _, q := range fft.AuxiliaryPrimes[:3] {
		product.Mul(product, new(big.Int).SetUint64(q))
	}
	product.Div(product, largestTerm())
	return int(product.Int64())
}

func TestAllOnesWhereAFourthPrimeJoins(t *testing.T) {
	if testing.Short() || isa.Best == isa.Generic {
		t.Skip("needs a vector kernel and 500 MB")
	}
	most := mostTermsOnThreePrimes()
	checkAllOnes(t, Multiplier{}, most, most)
	checkAllOnes(t, Multiplier{}, most+1, most+1)
}

// Equal words meet the bound of Cauchy and Schwarz. Try them where the norms just
// spare the fourth prime, and where the middle coefficient just needs it.
func TestEqualWordsWhereTheNormsSpareAPrime(t *testing.T) {
	if testing.Short() || isa.Best == isa.Generic {
		t.Skip("needs a vector kernel and 700 MB")
	}
	const word = 15 << 60 // 15/16 of the largest
	edge := mostTermsOnThreePrimes() * (16 * 16) / (15 * 15)
	prime := big.NewInt(1<<61 - 1)
	for n, primes := range map[int]int{edge - 200: 3, edge + 2: 4} {
		digits := slices.Repeat([]uint64{word}, n)
		got := fft.Exact(math.MaxUint64, fft.FullTerms(parallel.Team{}, [2][]uint64{digits, digits}), parallel.Team{}).Primes()
		if got != primes {
			t.Errorf("%d words take %d primes, want %d", n, got, primes)
		}
		x := words.Set(new(big.Int), digits)
		square := Mul(x, x)
		square.Mod(square, prime)
		want := new(big.Int).Mod(x, prime)
		want.Exp(want, big.NewInt(2), prime)
		equal(t, "square mod 2^61-1", square, want)
	}
}

func TestFullTermsBoundsEveryCoefficient(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		testkit.Set(t, &fft.NormWords, 1)
		word := rapid.OneOf(rapid.Uint64(), rapid.Uint64Min(1<<63), rapid.Just[uint64](1<<64-1))
		vector := rapid.SliceOfN(word, 30, 40)
		x := vector.Draw(t, "x")
		y := vector.Draw(t, "y")[:30]
		terms := fft.FullTerms(parallel.Team{}, [2][]uint64{x, y})
		bound := Mul(largestTerm(), big.NewInt(int64(terms)))
		coefficients := make([]big.Int, len(x)+len(y))
		for i := range x {
			for j := range y {
				c := &coefficients[i+j]
				term := Mul(new(big.Int).SetUint64(x[i]), new(big.Int).SetUint64(y[j]))
				c.Add(c, term)
				if c.Cmp(bound) > 0 {
					t.Fatalf("coefficient %d exceeds the bound", i+j)
				}
			}
		}
	})
}

func TestDotSplitsASumThatThreePrimesCannotHold(t *testing.T) {
	const size = 1 << 12
	if testing.Short() || isa.Best == isa.Generic {
		t.Skip("needs a vector kernel")
	}
	x := allOnes(size)
	count := mostTermsOnThreePrimes()/size + 1
	f := Multiplier{}.NewFactor(x, 2*x.BitLen())
	fs := slices.Repeat([]*Factor{f}, count)
	ys := slices.Repeat([]*big.Int{x}, count)
	got := DotInto(new(big.Int), fs, ys)
	equal(t, "sum", got, Mul(Mul(x, x), big.NewInt(int64(count))))
}

func TestTransformsAgreeWithBigFFT(t *testing.T) {
	x := new(big.Int).Exp(big.NewInt(-3), big.NewInt(1_000_001), nil)
	y := new(big.Int).Exp(big.NewInt(7), big.NewInt(400_000), nil)
	equal(t, "product", Mul(x, y), Multiplier{BigFFT: true}.Mul(x, y))
}

func TestDot(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		integer := testkit.Natural
		if rapid.Bool().Draw(t, "signed") {
			integer = testkit.Integer
		}
		var fs []*Factor
		var ys []*big.Int
		want := new(big.Int)
		productBits := wordBits * testkit.Length(t, 1500)
		for range rapid.IntRange(0, 6).Draw(t, "terms") {
			x, y := integer(t, 500), integer(t, 500)
			more := rapid.SampledFrom([]int{0, 0, 0, 20000}).Draw(t, "more")
			f := m.NewFactor(x, productBits+more)
			x.Mul(x, y) // in place, which must not reach the factor
			equal(t, "Mul", f.MulInto(big.NewInt(-5), y), x)
			fs = append(fs, f)
			ys = append(ys, y)
			want.Add(want, x)
		}
		z := big.NewInt(-1)
		if len(ys) > 0 {
			z = ys[len(ys)-1]
		}
		equal(t, "DotInto", DotInto(z, fs, ys), want)
	})
}

func TestDivision(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		y := testkit.Integer(t, 1200)
		if y.Sign() == 0 {
			if !testkit.Panics(func() { m.QuoRem(y, y) }) || !testkit.Panics(func() { m.NewDivisor(y) }) {
				t.Fatal("division by zero did not panic")
			}
			return
		}
		d := m.NewDivisor(y)
		unprepared := func(x *big.Int) (q, r *big.Int) { return m.QuoRem(x, y) }
		multiple := new(big.Int).Mul(y, testkit.Integer(t, 1500))
		below := new(big.Int).Sub(multiple, big.NewInt(1))
		for _, x := range []*big.Int{testkit.Integer(t, 3000), multiple, below} {
			wantQ, wantR := new(big.Int).QuoRem(x, y, new(big.Int))
			for _, divide := range []func(*big.Int) (q, r *big.Int){d.QuoRem, unprepared} {
				q, r := divide(x)
				equal(t, "quotient", q, wantQ)
				equal(t, "remainder", r, wantR)
				q.SetInt64(1) // must not reach x
				r.SetInt64(1)
			}
			equal(t, "Mod", d.Mod(x), new(big.Int).Mod(wantR, y))
		}
	})
}

func TestDecimal(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		zeros := big.NewInt(int64(testkit.Length(t, 20000)))
		power := new(big.Int).Exp(big.NewInt(10), zeros, nil)
		nines := new(big.Int).Sub(big.NewInt(1), power)
		for _, x := range []*big.Int{testkit.Integer(t, 2000), power, nines} {
			text := x.String()
			if m.Text(x) != text {
				t.Fatalf("Text is wrong on %d words", words.Len(x))
			}
			parsed, err := m.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			equal(t, "Parse", parsed, x)
		}
	})
}

// Long runs of zeros or nines bring the fraction of a block close to a whole number.
func TestDecimalRuns(t *testing.T) {
	const leafDigits = 704 // in the smallest block
	check(t, func(t *rapid.T, m Multiplier) {
		testkit.Set(t, &bigarith.DecimalBlocks, rapid.IntRange(1, 6).Draw(t, "blocks"))
		random := testkit.Source(t)
		text := ""
		for digits := testkit.Length(t, 100_000); len(text) < digits; {
			run := leafDigits << random.IntN(6)
			if random.IntN(3) == 0 {
				run = 1 + random.IntN(2*leafDigits)
			}
			first, rest := random.IntN(10), 9*random.IntN(2)
			text = fmt.Sprint(first) + strings.Repeat(fmt.Sprint(rest), run-1) + text
		}
		text = "1" + text
		x, _ := new(big.Int).SetString(text, 10)
		if m.Text(x) != text {
			t.Fatalf("Text is wrong on %d digits", len(text))
		}
	})
}

func TestParseErrors(t *testing.T) {
	causes := map[string]string{
		"":      "no digits",
		"-":     "no digits",
		"--1":   "'-' at byte 1",
		"+-1":   "'-' at byte 1",
		"1_000": "'_' at byte 1",
		"0x10":  "'x' at byte 1",
		"12 ":   "' ' at byte 2",
		"−1":    "'−' at byte 0",
	}
	for text, cause := range causes {
		_, err := Parse(text)
		if !errors.Is(err, ErrSyntax) || !strings.Contains(err.Error(), cause) {
			t.Errorf("Parse(%.20q): %v, want %s", text, err, cause)
		}
	}
}

func Example() {
	x, _ := Parse("123456789012345678901234567890")
	q, r := QuoRem(Mul(x, x), big.NewInt(1e18))
	fmt.Println(Text(q), Text(r))
	// Output: 15241578753238836750495351562536198787501 905199875019052100
}

func ExampleGCD() {
	// gcd(2^a - 1, 2^b - 1) = 2^gcd(a, b) - 1
	ones := func(bits uint) *big.Int {
		x := new(big.Int).Lsh(big.NewInt(1), bits)
		return x.Sub(x, big.NewInt(1))
	}
	fmt.Println(GCD(ones(1_000_010), ones(618_030)), GCD(big.NewInt(-12), new(big.Int)))
	// Output: 1023 12
}
