package limb

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

func TestPlanes(t *testing.T) {
	for _, set := range isa.Available() {
		c := NewColumns(set)
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			width, planes := rapid.IntRange(1, 30).Draw(t, "width"), rapid.IntRange(1, 40).Draw(t, "planes")
			n := rapid.IntRange(0, 20).Draw(t, "integers")
			x, limbs := testkit.Residues(t, n*width, 0), make([]uint64, n*planes)
			in := func(limbs []uint64) func(int) []uint64 { return func(l int) []uint64 { return limbs[l*n:] } }
			// bitsOf returns so many bits of integer i, from the first on, but none past the planes.
			bitsOf := func(i, first, count int) uint64 {
				kept := max(0, min(count, planes*Bits-first))
				shifted := new(big.Int).Rsh(toInt(x[i*width:][:width]), uint(first))
				return shifted.And(shifted, wide(1<<kept-1)).Uint64()
			}
			guarded(t, "Unpack", len(limbs),
				func(d []uint64) { c.Unpack(in(d), planes, x, width); copy(limbs, d) },
				func(k int) uint64 { return bitsOf(k%n, k/n*Bits, Bits) })
			guarded(t, "Pack", len(x),
				func(d []uint64) { c.Pack(d, width, in(limbs), planes) },
				func(k int) uint64 { return bitsOf(k/width, k%width*64, 64) })
		}))
	}
}
