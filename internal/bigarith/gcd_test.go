package bigarith

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

// withQuotients draws a coprime pair of about so many words. Its quotients come in runs: of
// ones, as for Fibonacci numbers, or of numbers near any one size.
func withQuotients(t *rapid.T, length int) (x, y *big.Int) {
	random := testkit.Source(t)
	x, y = big.NewInt(1), big.NewInt(0)
	for words.Len(x) < length {
		sizes := []int{0, 0, 1, 3, 31, 32, 33, 63, 64, 65, 128, random.IntN(wordBits * length / 2)}
		size := sizes[random.IntN(len(sizes))]
		for range 1 + random.IntN(1+wordBits*length/3/(size+1)) {
			q := powerOfTwo(size)
			if size > 1 {
				q.Add(q, big.NewInt(random.Int64N(3)-1))
			}
			x, y = y.Add(y, q.Mul(q, x)), x
		}
	}
	return x, y
}

func checkGCD(t *rapid.T, m Multiplier, x, y, want *big.Int) {
	before := [2]*big.Int{Clone(x), Clone(y)}
	d, u := m.GCDAndCofactor(x, y)
	if d.Cmp(want) != 0 || m.GCD(y, x).Cmp(want) != 0 {
		t.Fatalf("wrong gcd of %d and %d bits", x.BitLen(), y.BitLen())
	}
	rest := new(big.Int).Sub(m.Mul(u, x), d)
	if y.Sign() != 0 {
		_, rest = m.QuoRem(rest, y)
	}
	if rest.Sign() != 0 || u.BitLen() > max(1, y.BitLen()) {
		t.Fatalf("wrong cofactor of %d and %d bits", x.BitLen(), y.BitLen())
	}
	d.SetInt64(1)
	if x.Cmp(before[0]) != 0 || y.Cmp(before[1]) != 0 {
		t.Fatal("an operand has changed")
	}
}

func TestGCD(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		testkit.Set(t, &HalfGCDWords, rapid.SampledFrom([]int{1, HalfGCDWords}).Draw(t, "half"))
		testkit.Set(t, &intmul.SharedFactorWords, rapid.SampledFrom([]int{1, intmul.SharedFactorWords}).Draw(t, "shared"))
		m := Multiplier{Team: parallel.NewTeam(rapid.IntRange(1, 2).Draw(t, "threads"))}

		x, y := testkit.Integer(t, 500), testkit.Integer(t, 500)
		near := new(big.Int).Add(x, testkit.Integer(t, 300))
		for _, other := range []*big.Int{y, near, x, m.Mul(x, y), new(big.Int)} {
			checkGCD(t, m, x, other, new(big.Int).GCD(nil, nil, x, other))
		}

		x, y = withQuotients(t, 1+testkit.Length(t, 400))
		checkGCD(t, m, x, y, big.NewInt(1))
		common := testkit.Integer(t, 400)
		checkGCD(t, m, m.Mul(y, common), m.Mul(x, common), magnitude(common))
	})
}

// The floor is what lets the steps of a top serve the whole.
func TestReduceKeepsItsFloor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		testkit.Set(t, &HalfGCDWords, 1)
		x, y := withQuotients(t, 2+testkit.Length(t, 150))
		floor := words.Len(x)/2 + 1
		if words.Len(y) <= floor {
			return
		}
		p := pair{keepsSteps: true}
		a, b := p.numbers[0].Set(x), p.numbers[1].Set(y)
		p.restart()
		p.reduce(floor)

		isStuck := words.Len(new(big.Int).Sub(a, b)) <= floor
		if min(words.Len(a), words.Len(b)) <= floor || p.words() > floor+1 && !isStuck {
			t.Fatalf("%d and %d words are left, over a floor of %d", words.Len(a), words.Len(b), floor)
		}
		for i, want := range []*big.Int{x, y} {
			sum := SumOf(Term{&p.steps[i][0], a}, Term{&p.steps[i][1], b})
			if p.Compute(sum); sum.Result.Cmp(want) != 0 {
				t.Fatalf("the steps do not lead back to number %d", i)
			}
		}
	})
}
