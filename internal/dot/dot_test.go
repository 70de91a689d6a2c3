package dot

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/draw"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/tune"
)

func init() { draw.Seed() }

// naturals returns some numbers of at most so many words. Most have them all, and a few are zero.
func naturals(t *rapid.T, count, words int) []*big.Int {
	xs := make([]*big.Int, count)
	for i := range xs {
		length := rapid.SampledFrom([]int{words, words, words, words / 3, 0}).Draw(t, "words")
		xs[i] = draw.Natural(t, length)
	}
	return xs
}

func plainDot(xs, ys []*big.Int) *big.Int {
	sum := new(big.Int)
	for k, y := range ys {
		if y != nil {
			sum.Add(sum, new(big.Int).Mul(xs[k], y))
		}
	}
	return sum
}

func TestRow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.IntRange(1, MostInRow).Draw(t, "factors")
		shared := naturals(t, count, 1+draw.Length(t, 2000))
		ownWords := 1 + draw.Length(t, 400)
		row := NewRow(shared, ownWords, parallel.Team{})
		for range 2 {
			own := naturals(t, count, ownWords)
			want := plainDot(shared, own)
			row.Dot(own[0], own)
			if own[0].Cmp(want) != 0 {
				t.Fatalf("wrong sum for %+v in %+v", row.Shape, row.Cut)
			}
		}
		if !draw.Panics(func() { row.Dot(new(big.Int), slices.Repeat([]*big.Int{allOnes(ownWords + 1)}, count)) }) {
			t.Fatal("a row took factors that are too long")
		}
	})
}

func TestMatrix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tune.Set(t, &tune.ParallelWords, rapid.SampledFrom([]int{256, 1 << 15}).Draw(t, "parallel"))
		shared := naturals(t, rapid.IntRange(1, 10).Draw(t, "columns"), 1+draw.Length(t, 1500))
		ownWords := 1 + draw.Length(t, 300)
		m := make(Matrix, rapid.IntRange(1, 5).Draw(t, "rows"))
		for i := range m {
			m[i] = naturals(t, rapid.IntRange(0, len(shared)).Draw(t, "entries"), ownWords)
			for k := range m[i] {
				if rapid.IntRange(0, 4).Draw(t, "gap") == 4 {
					m[i][k] = nil
				}
			}
		}

		team := parallel.Team{}.Resize(rapid.IntRange(1, 3).Draw(t, "threads"))
		for i, got := range m.Times(shared, team) {
			if got.Cmp(plainDot(shared, m[i])) != 0 {
				t.Fatalf("wrong sum in row %d of %+v", i, m.Shape(shared))
			}
		}
	})
}

func allOnes(words int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(64*words))
	return x.Sub(x, big.NewInt(1))
}

// No factor is long, but the coefficients of their sum pass three primes.
func TestManyProductsTakeAFourthPrime(t *testing.T) {
	if testing.Short() {
		t.Skip("transforms millions of words")
	}
	const words, columns = 1 << 10, 1<<12 + 1
	x := allOnes(words)
	factors := slices.Repeat([]*big.Int{x}, columns)
	want := new(big.Int).Mul(x, x)
	want.Mul(want, big.NewInt(columns))
	if got := (Matrix{factors}).Times(factors, parallel.Team{}); got[0].Cmp(want) != 0 {
		t.Error("wrong sum")
	}
}

func TestNegativeFactorsPanic(t *testing.T) {
	positive, negative := []*big.Int{big.NewInt(2)}, []*big.Int{big.NewInt(-2)}
	for name, call := range map[string]func(){
		"shared, in a row":    func() { NewRow(negative, 1, parallel.Team{}) },
		"own, in a row":       func() { NewRow(positive, 1, parallel.Team{}).Dot(new(big.Int), negative) },
		"shared, in a matrix": func() { Matrix{positive}.Times(negative, parallel.Team{}) },
		"own, in a matrix":    func() { Matrix{negative}.Times(positive, parallel.Team{}) },
	} {
		if !draw.Panics(call) {
			t.Errorf("%s: no panic", name)
		}
	}
}

func TestALongSharedFactorIsCut(t *testing.T) {
	if got, want := RowShape(4, 3*512, 512).BestCut(), (Cut{Blocks: 3, Length: 1024}); got != want {
		t.Errorf("the node of a CRT tree has %+v, want %+v", got, want)
	}
	if got := RowShape(4, 512, 512).BestCut(); got.Blocks != 1 {
		t.Errorf("equal factors have %+v", got)
	}
}
