package limb

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func TestMixer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := testkit.Length(t, 40)
		given := [2][]uint64{testkit.Residues(t, n, 0), testkit.Residues(t, n, 0)}
		var m Mixer
		for i, first := range testkit.Residues(t, 2, 0) {
			m[i] = [2]uint64{first, ^first >> rapid.IntRange(0, 2).Draw(t, "slack")}
		}
		term := func(i, j int) *big.Int {
			return new(big.Int).Mul(new(big.Int).SetUint64(m[i][j]), words.Set(new(big.Int), given[j]))
		}

		sums := [2][]uint64{slices.Clone(given[0]), slices.Clone(given[1])}
		differences := [2][]uint64{slices.Clone(given[0]), slices.Clone(given[1])}
		var over [2]uint64
		over[0], over[1] = m.Add(sums[0], sums[1])
		m.Sub(differences[0], differences[1])

		for i := range 2 {
			want := new(big.Int).Add(term(i, i), term(i, 1-i))
			if words.Set(new(big.Int), append(sums[i], over[i])).Cmp(want) != 0 {
				t.Fatalf("sum %d is wrong", i)
			}
			want.Sub(term(i, i), term(i, 1-i))
			want.Mod(want, new(big.Int).Lsh(big.NewInt(1), uint(64*n)))
			if words.Set(new(big.Int), differences[i]).Cmp(want) != 0 {
				t.Fatalf("difference %d is wrong", i)
			}
		}
	})
}
