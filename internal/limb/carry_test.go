package limb

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

func TestCarry(t *testing.T) {
	for _, set := range isa.Available() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			for range 10 {
				checkCarry(t, set)
			}
		}))
	}
}

// checkCarry draws coefficients of three words. They are all ones and the like,
// so that carries ripple far.
func checkCarry(t *rapid.T, set isa.Set) {
	q := []uint64{1<<50 - 1, 1<<50 - 27, 1<<50 - 35, 1<<50 - 51}
	n := testkit.Length(t, 60)
	digits := rapid.IntRange(3, 4).Draw(t, "digits")
	topLimit := rapid.SampledFrom([]uint64{1, 2, 1<<22 - 1}).Draw(t, "top")
	if digits == 4 {
		topLimit <<= 40
	}
	middleLimit := rapid.SampledFrom([]uint64{1, 2, 0}).Draw(t, "middle") // 0 stands for 2^64
	low := testkit.Residues(t, n+1, 0)
	middle := testkit.Residues(t, n, middleLimit)
	top := testkit.Residues(t, n+1, topLimit)

	over := Overflow{low[n], top[n] % topLimit}
	want := toInt(over[:])
	v := make([][]uint64, digits)
	for i := range n {
		if middleLimit != 0 {
			middle[i] %= middleLimit
		}
		c := toInt([]uint64{low[i], middle[i], top[i] % topLimit})
		want.Add(want, new(big.Int).Lsh(c, uint(64*i)))
		digit := new(big.Int)
		for k := range v {
			c.QuoRem(c, toInt(q[k:k+1]), digit)
			v[k] = append(v[k], digit.Uint64())
		}
	}

	dst := make([]uint64, n)
	left := Carry(set, dst, v, q, over)
	got := toInt(slices.Concat(dst, left[:]))
	if got.Cmp(want) != 0 {
		t.Fatalf("wrong sum of %d coefficients", n)
	}
}

func BenchmarkCarry(b *testing.B) {
	const n = 512
	dst, digits := make([]uint64, n), [][]uint64{make([]uint64, n), make([]uint64, n), make([]uint64, n)}
	radix := []uint64{1<<50 - 27, 1<<50 - 35}
	for _, set := range isa.Available() {
		b.Run(set.String(), func(b *testing.B) {
			for b.Loop() {
				Carry(set, dst, digits, radix, Overflow{})
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/word")
		})
	}
}
