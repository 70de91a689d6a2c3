package intmul

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func init() { testkit.Seed() }

func integer(x []uint64) *big.Int { return words.Set(new(big.Int), x) }

func wordPower(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(WordBits*n)) }

func allOnes(n int) Factor { return Factor{Words: slices.Repeat([]uint64{1<<64 - 1}, n)} }

// keepsItsPromise reports whether a result is one that the type of its sum allows.
func keepsItsPromise(s Sum, result []uint64) bool {
	difference := new(big.Int)
	for _, term := range s.Terms {
		difference.Add(difference, new(big.Int).Mul(integer(term[0].Words), integer(term[1].Words)))
	}
	difference.Rsh(difference, uint(WordBits*s.Lo))
	difference.Sub(difference, integer(result))

	switch {
	case s.Wrap > 0:
		return difference.Mod(difference, integer(allOnes(s.Wrap).Words)).Sign() == 0
	case s.Hi > 0 && s.Lo > 0:
		difference.Add(difference, big.NewInt(1))
		return len(result) <= s.Hi-s.Lo && difference.Mod(difference, wordPower(s.Hi-s.Lo)).Cmp(big.NewInt(2)) <= 0
	case s.Hi > 0:
		return len(result) <= s.Hi && difference.Mod(difference, wordPower(s.Hi)).Sign() == 0
	}
	return difference.Sign() == 0 || s.Lo > 0 && difference.Cmp(big.NewInt(1)) == 0
}

func expectRight(t interface{ Fatalf(string, ...any) }, m Multiplier, sums ...Sum) {
	results := make([][]uint64, len(sums))
	m.Compute(results, sums)
	for i, sum := range sums {
		if !keepsItsPromise(sum, results[i]) {
			t.Fatalf("words [%d, %d) of sum %d, of %d terms, are wrong", sum.Lo, sum.Hi, i, len(sum.Terms))
		}
	}
}

// check tests a property with thresholds so low that short factors take every method.
func check(t *testing.T, property func(t *rapid.T, m Multiplier)) {
	rapid.Check(t, func(t *rapid.T) {
		for _, threshold := range []*int{&TransformWords, &SharedFactorWords, &FactorWords} {
			testkit.Set(t, threshold, 1)
		}
		onLimbs := [2]int{1, rapid.SampledFrom([]int{1, 1, 1000}).Draw(t, "longest on limbs")}
		testkit.Set(t, &limb.LimbWords, onLimbs)
		testkit.Set(t, &limb.DoubleLimbWords, onLimbs)
		testkit.Set(t, &fft.CacheBlock, rapid.SampledFrom([]int{256, 4096}).Draw(t, "cache"))
		testkit.Set(t, &fft.ParallelWords, rapid.SampledFrom([]int{256, 1 << 15}).Draw(t, "parallel"))
		property(t, Multiplier{
			Team:   parallel.NewTeam(rapid.IntRange(1, 3).Draw(t, "threads")),
			BigFFT: rapid.IntRange(0, 5).Draw(t, "bigfft") == 5,
		})
	})
}

// factors returns some numbers of at most so many words. Most have them all, and a few are zero.
func factors(t *rapid.T, count, words int) []Factor {
	xs := make([]Factor, count)
	for i := range xs {
		length := rapid.SampledFrom([]int{words, words, words, words - words/4, words / 3, 0}).Draw(t, "words")
		xs[i].Words = testkit.Residues(t, length, 0)
	}
	return xs
}

// withWindow asks for all the words of a sum, or for the top or the middle of so many.
func withWindow(t *rapid.T, terms []Term, words int) Sum {
	sum := Sum{Terms: terms}
	if rapid.Bool().Draw(t, "window") {
		sum.Lo = testkit.Length(t, words+3)
		sum.Hi = rapid.SampledFrom([]int{0, sum.Lo + 1 + testkit.Length(t, words/2)}).Draw(t, "hi")
	}
	return sum
}

func TestAFewSumsThatShareFactors(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		size := testkit.Length(t, 900)
		factor := rapid.SampledFrom(factors(t, rapid.IntRange(1, 10).Draw(t, "factors"), size))
		sums := make([]Sum, rapid.IntRange(0, 4).Draw(t, "sums"))
		for i := range sums {
			terms := make([]Term, rapid.IntRange(0, 5).Draw(t, "terms"))
			for k := range terms {
				terms[k] = Term{factor.Draw(t, "x"), factor.Draw(t, "y")}
			}
			sums[i] = withWindow(t, terms, 2*size)
		}
		expectRight(t, m, sums...)
	})
}

func TestSumsByColumns(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		sharedWords, ownWords := 1+testkit.Length(t, 1500), 1+testkit.Length(t, 300)
		shared := factors(t, rapid.IntRange(1, 10).Draw(t, "columns"), sharedWords)
		if rapid.Bool().Draw(t, "kept") {
			shape := KeptShape(len(shared), sharedWords, ownWords)
			for k, x := range shared {
				shared[k] = m.Keep(x.Words, shape, shape.BestCut())
			}
			ownWords += rapid.SampledFrom([]int{0, 0, 1, 200}).Draw(t, "words too many")
		}

		sums := make([]Sum, rapid.IntRange(1, 5).Draw(t, "rows"))
		for i := range sums {
			var terms []Term
			for k, own := range factors(t, rapid.IntRange(0, len(shared)).Draw(t, "entries"), ownWords) {
				terms = append(terms, Term{shared[k], own})
			}
			sums[i] = withWindow(t, terms, sharedWords+ownWords)
		}
		expectRight(t, m, sums...)
	})
}

func TestAKeptFactorThatMayWrap(t *testing.T) {
	check(t, func(t *rapid.T, m Multiplier) {
		x, y := testkit.Residues(t, 1+testkit.Length(t, 600), 0), factors(t, 1, testkit.Length(t, 900))[0]
		cut := Uncut(len(x)+len(y.Words), len(x))
		terms := []Term{{m.Keep(x, KeptShape(1, len(x), len(y.Words)), cut), y}}
		expectRight(t, m, Sum{Terms: terms, Wrap: cut.Length})
		expectRight(t, m, withWindow(t, terms, len(x)+len(y.Words)))
	})
}

// Words of all ones give the largest coefficients and the longest carries. The lengths
// put the wrapped top just at Lo, and just past it.
func TestTheEdgesOfAWrappedProduct(t *testing.T) {
	const length = 1 << 14
	x, y := allOnes(length), allOnes(length/2)
	for _, stripWords := range []int{2 * length, length} {
		testkit.Set(t, &fft.StripWords, stripWords)
		for lo := length/2 - 2; lo <= length/2+2; lo++ {
			for _, terms := range [][]Term{{{x, y}}, {{x, y}, {y, x}}} {
				for _, hi := range []int{0, length, length + 1} {
					expectRight(t, Multiplier{Team: parallel.NewTeam(2)}, Sum{Terms: terms, Lo: lo, Hi: hi})
				}
			}
		}
	}

	middle := Sum{Terms: []Term{{x, y}}, Lo: length / 2, Hi: length}
	if l, ok := (Multiplier{}).layoutFor([]Sum{middle}); ok && l.Length != length {
		t.Errorf("a middle product takes a transform of %d words", l.Length)
	}
}

func TestColumnsInStrips(t *testing.T) {
	testkit.Set(t, &fft.StripWords, 0)
	var terms []Term
	for k := range 6 {
		terms = append(terms, Term{allOnes(9000 + k), allOnes(9000 - k)})
	}
	expectRight(t, Multiplier{Team: parallel.NewTeam(2)}, Sum{Terms: terms}, Sum{Terms: terms[:3], Lo: 9000})
}

// No factor is long, but the coefficients of their sum pass three primes.
func TestManyProductsTakeAFourthPrime(t *testing.T) {
	if testing.Short() {
		t.Skip("transforms millions of words")
	}
	x := allOnes(1 << 10)
	expectRight(t, Multiplier{}, Sum{Terms: slices.Repeat([]Term{{x, x}}, 1<<12+1)})
}

func TestALongSharedFactorIsCut(t *testing.T) {
	if got, want := KeptShape(4, 3*512, 512).BestCut(), (Cut{Blocks: 3, Length: 1024}); got != want {
		t.Errorf("the node of a CRT tree has %+v, want %+v", got, want)
	}
	if got := KeptShape(4, 512, 512).BestCut(); got.Blocks != 1 {
		t.Errorf("equal factors have %+v", got)
	}
}

func TestCombination(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Multiplier{Team: parallel.NewTeam(rapid.IntRange(1, 2).Draw(t, "threads"))}
		if !m.HasCombinations() {
			return
		}
		random, ones := testkit.Source(t), rapid.Bool().Draw(t, "all ones")
		number := func(most int) []uint64 {
			x := allOnes(most).Words
			if !ones {
				x = x[:random.IntN(most+1)]
				for i := range x {
					x[i] = random.Uint64()
				}
			}
			return x
		}
		sharedWords, ownWords := 1+testkit.Length(t, 400), 1+testkit.Length(t, 40)
		shared := make([][]uint64, rapid.IntRange(1, MostCombined).Draw(t, "terms"))
		for k := range shared {
			shared[k] = number(sharedWords)
		}

		sums := make([]Sum, rapid.IntRange(1, CombinedSums).Draw(t, "sums"))
		results := make([][]uint64, len(sums))
		for j := range sums {
			for _, factor := range shared {
				sums[j].Terms = append(sums[j].Terms, Term{{Words: factor}, {Words: number(ownWords)}})
			}
			sums[j].Hi = 1 + random.IntN(2*(sharedWords+ownWords))
			results[j] = allOnes(sums[j].Hi).Words
		}
		m.NewCombination(shared, ownWords).Apply(results, func(k, j int) []uint64 { return sums[j].Terms[k][1].Words })
		for j, sum := range sums {
			if !keepsItsPromise(sum, results[j]) {
				t.Fatalf("sum %d is wrong", j)
			}
		}
	})
}
