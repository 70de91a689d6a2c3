package kernel

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

// eachPacked checks a property on every kernel that packs, with q in both forms.
func eachPacked(t *testing.T, property func(t *rapid.T, plain, packed *Modulus)) {
	moduli := rapid.OneOf(
		rapid.SampledFrom([]uint64{2, 3, 1<<30 - 1, 1 << 30, packedLimit - 2, packedLimit - 1}),
		rapid.Uint64Range(2, packedLimit-1))
	for _, set := range vectorSets() {
		t.Run(set.String(), rapid.MakeCheck(func(t *rapid.T) {
			q := moduli.Draw(t, "q")
			property(t, NewModulusOn(isa.Generic, q), NewModulusOn(set, q).Packed())
		}))
	}
}

func TestPackedSliceOperations(t *testing.T) {
	operations := map[string]func(m *Modulus, x, y []uint64, c uint64){
		"AddSlice": func(m *Modulus, x, y []uint64, _ uint64) { m.AddSlice(x, x, y) },
		"SubSlice": func(m *Modulus, x, y []uint64, _ uint64) { m.SubSlice(x, x, y) },
		"MulSlice": func(m *Modulus, x, y []uint64, _ uint64) { m.MulSlice(x, x, y) },
		"MulAdd":   func(m *Modulus, x, y []uint64, _ uint64) { m.MulAdd(x, x, y, y) },
		"Scale":    func(m *Modulus, x, _ []uint64, c uint64) { m.Scale(x, x, c) },
		"ScaleAdd": func(m *Modulus, x, y []uint64, c uint64) { m.ScaleAdd(x, x, c, y) },
		"SubScale": func(m *Modulus, x, y []uint64, c uint64) { m.SubScale(x, x, y, c) },
	}
	eachPacked(t, func(t *rapid.T, plain, packed *Modulus) {
		const n = 6 * Lanes
		x := testkit.Residues(t, n, plain.q)
		y := testkit.Residues(t, n, plain.q)
		packedY := make([]uint64, n/2)
		packed.Pack(packedY, y)
		for name, do := range operations {
			got, want := slices.Clone(x), slices.Clone(x)
			onLanes(packed, got, func(words []uint64) { do(packed, words, packedY, y[0]) })
			do(plain, want, y, y[0])
			if !slices.Equal(got, want) {
				t.Fatalf("%s differs from the generic kernel's", name)
			}
		}
	})
}

func TestPackPadsWithZeros(t *testing.T) {
	eachPacked(t, func(t *rapid.T, _, packed *Modulus) {
		const words = 4 * Lanes
		x := testkit.Residues(t, testkit.Length(t, 2*words), packed.q)
		padded := append(slices.Clone(x), make([]uint64, 2*words)...)
		guarded(t, "Pack", words,
			func(d []uint64) { packed.Pack(d, x) },
			func(i int) uint64 { return padded[2*i] | padded[2*i+1]<<halfBits })
	})
}

func TestIsReducedFindsOnePackedResidue(t *testing.T) {
	eachPacked(t, func(t *rapid.T, _, packed *Modulus) {
		x := testkit.Residues(t, 4*Lanes, packed.q)
		check := func(want bool) {
			onLanes(packed, x, func(words []uint64) {
				if packed.IsReduced(words) != want {
					t.Fatalf("IsReduced is not %v", want)
				}
			})
		}
		check(true)
		i := testkit.Source(t).IntN(len(x))
		x[i] = rapid.Uint64Range(packed.q, 1<<halfBits-1).Draw(t, "residue")
		check(false)
	})
}

func TestPartOfAPackedRowPanics(t *testing.T) {
	for _, set := range vectorSets() {
		packed := NewModulusOn(set, 65537).Packed()
		a := make([]uint64, Lanes+1)
		if !testkit.Panics(func() { packed.AddSlice(a, a, a) }) {
			t.Errorf("%v: no panic", set)
		}
	}
}

// vectorSets returns the available sets but the last, which is plain Go.
func vectorSets() []isa.Set {
	sets := isa.Available()
	return sets[:len(sets)-1]
}
