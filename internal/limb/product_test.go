package limb

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"

	"github.com/residue/residue/internal/isa"
)

// guarded runs write on n words at a random alignment, checks that the words
// around them survive, and compares them with want.
func guarded(t *rapid.T, name string, n int, write func(dst []uint64), want func(i int) uint64) {
	const guard = 0xdeadbeefdeadbeef
	offset := rapid.IntRange(1, 9).Draw(t, "offset")
	buffer := slices.Repeat([]uint64{guard}, offset+n+2*MatrixLanes)
	write(buffer[offset : offset+n])
	for i, got := range buffer {
		expected := uint64(guard)
		if i >= offset && i < offset+n {
			expected = want(i - offset)
		}
		if got != expected {
			t.Fatalf("%s: word %d of %d is %d, want %d", name, i-offset, n, got, expected)
		}
	}
}

func TestMulLimbs(t *testing.T) {
	for _, set := range isa.Available() {
		c := NewColumns(set)
		if set != isa.IFMA && set != isa.AVX2 {
			continue
		}
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			x := testkit.Residues(t, 1+testkit.Length(t, maxLimbWords-1), 0)
			y := testkit.Residues(t, 1+testkit.Length(t, 2000), 0)
			if rapid.Bool().Draw(t, "square") {
				y = x
			}
			want := words.Of(new(big.Int).Mul(toInt(x), toInt(y)))
			want = append(want, make([]uint64, len(x)+len(y))...)
			for _, length := range []int{len(x) + len(y), rapid.IntRange(0, len(x)+len(y)).Draw(t, "hi")} {
				guarded(t, "Mul", length,
					func(d []uint64) { c.Mul(d, x, y, 0) },
					func(i int) uint64 { return want[i] })
			}

			high := make([]uint64, len(x)+len(y))
			lo := rapid.IntRange(1, len(high)).Draw(t, "lo")
			c.Mul(high, x, y, lo)
			shortfall := new(big.Int).Sub(toInt(want[lo:]), toInt(high[lo:]))
			if shortfall.Sign() < 0 || shortfall.BitLen() > 1 {
				t.Fatalf("the words from %d on are short by %d", lo, shortfall)
			}
		}))
	}
}

func TestScan(t *testing.T) {
	c := BestColumns
	if c.set != isa.IFMA && c.set != isa.AVX2 {
		t.Skip("this kernel has no such loop")
	}
	rapid.Check(t, func(t *rapid.T) {
		x := testkit.Residues(t, 1+testkit.Length(t, 100), 0)
		y := testkit.Residues(t, 1+testkit.Length(t, 100), 0)
		if rapid.Bool().Draw(t, "square") {
			y = x
		}
		want := make([]uint64, len(x)+len(y))
		copy(want, words.Of(new(big.Int).Mul(toInt(x), toInt(y))))
		guarded(t, "Scan", len(want),
			func(d []uint64) { c.Scan(d, x, y, 0) },
			func(i int) uint64 { return want[i] })

		high := make([]uint64, len(want))
		lo := rapid.IntRange(1, len(high)-1).Draw(t, "lo")
		c.Scan(high, x, y, lo)
		shortfall := new(big.Int).Sub(toInt(want[lo:]), toInt(high[lo:]))
		if shortfall.Sign() < 0 || shortfall.BitLen() > 1 {
			t.Fatalf("the words from %d on are short by %d", lo, shortfall)
		}

		if c.Scans(x[:0], x[len(x)-1:], y, 0) || c.Scans(y[len(y)-1:], x, y, 0) {
			t.Fatal("a product would be written over its factor")
		}
	})
}
