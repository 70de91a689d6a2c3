package product

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/draw"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/internal/words"
)

func init() { draw.Seed() }

func wordPower(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(WordBits*n)) }

// keepsItsPromise reports whether the result of a sum is one that its type allows.
func keepsItsPromise(s Sum) bool {
	want := new(big.Int)
	for _, term := range s.Terms {
		want.Add(want, new(big.Int).Mul(term[0], term[1]))
	}
	want.Rsh(want, uint(WordBits*s.Lo))

	allowed := []int64{0}
	if s.Lo > 0 {
		allowed = append(allowed, -1)
	}
	if s.Lo > 0 && s.Hi > 0 {
		allowed = append(allowed, 1)
	}
	for _, off := range allowed {
		near := new(big.Int).Add(want, big.NewInt(off))
		if s.Hi > 0 {
			near.Mod(near, wordPower(s.Hi-s.Lo))
		}
		if near.Cmp(s.Result) == 0 {
			return true
		}
	}
	return false
}

func TestCompute(t *testing.T) {
	tune.Set(t, &tune.SharedFactorWords, 1)
	tune.Set(t, &tune.TransformWords, 1)
	rapid.Check(t, func(t *rapid.T) {
		onLimbs := [2]int{1, rapid.SampledFrom([]int{1, 1, 1000}).Draw(t, "longest on limbs")}
		tune.Set(t, &limb.LimbWords, onLimbs)
		tune.Set(t, &limb.DoubleLimbWords, onLimbs)
		size := draw.Length(t, 600)
		var factors []*big.Int
		for range 4 {
			length := size + draw.Length(t, size/2+1)
			factors = append(factors, words.Set(new(big.Int), draw.Residues(t, length, 0)))
		}
		factor := rapid.SampledFrom(factors)

		sums := make([]Sum, rapid.IntRange(1, 3).Draw(t, "sums"))
		wraps := rapid.Bool().Draw(t, "wraps")
		for i := range sums {
			sum := Of()
			for range rapid.IntRange(1, 3).Draw(t, "terms") {
				sum.Terms = append(sum.Terms, Term{factor.Draw(t, "x"), factor.Draw(t, "y")})
			}
			sum.Lo = draw.Length(t, 3*size+3)
			if wraps {
				sum.Hi = sum.Lo + 1 + draw.Length(t, size)
			}
			sums[i] = sum
		}

		Compute(bigint.Multiplier{BigFFT: rapid.IntRange(0, 4).Draw(t, "bigfft") == 0}, sums...)
		for i, sum := range sums {
			if !keepsItsPromise(sum) {
				t.Fatalf("sum %d is wrong", i)
			}
		}
	})
}

// Words of all ones give the largest coefficients and the longest carries. The lengths
// put the wrapped top just at Lo, and just past it.
func TestTheEdgesOfAWrappedProduct(t *testing.T) {
	const length = 1 << 14
	checkEdges(t, length)
	tune.Set(t, &tune.StripWords, length)
	checkEdges(t, length)
}

func checkEdges(t *testing.T, length int) {
	ones := func(n int) *big.Int { return new(big.Int).Sub(wordPower(n), big.NewInt(1)) }
	x, y := ones(length), ones(length/2)
	for lo := length/2 - 2; lo <= length/2+2; lo++ {
		for _, terms := range [][]Term{{{x, y}}, {{x, y}, {y, x}}} {
			for _, hi := range []int{0, length, length + 1} {
				sum := Sum{Terms: terms, Lo: lo, Hi: hi, Result: new(big.Int)}
				Compute(bigint.Multiplier{Threads: 2}, sum)
				if !keepsItsPromise(sum) {
					t.Errorf("words [%d, %d) of %d terms are wrong", lo, hi, len(terms))
				}
			}
		}
	}

	middle := Sum{Terms: []Term{{x, y}}, Lo: length / 2, Hi: length}
	if got := transformLength([]Sum{middle}); got != length {
		t.Errorf("a middle product takes a transform of %d words", got)
	}
}
