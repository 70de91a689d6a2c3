package zeta

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

// The bits rise and fall from one entry to the next, and may ask for far more
// terms than a table does.
func TestRunKeepsItsBound(t *testing.T) {
	testkit.Set(t, &TableTrackEntries, 2)
	rapid.Check(t, func(t *rapid.T) {
		r := Run{First: 2 + 2*testkit.Length(t, oracle.MaxN/2-41), Divisor: drawFloat(t).mantissa}
		bitsPerIndex := rapid.IntRange(0, 8).Draw(t, "log2 of the limit")
		for i := range 1 + testkit.Length(t, 39) {
			r.Entries = append(r.Entries, Entry{
				Scale: big.NewInt(rapid.Int64Min(1).Draw(t, "scale")),
				Bits:  rapid.IntRange(0, bitsPerIndex*(r.index(i)-1)).Draw(t, "bits"),
			})
		}

		visits := make([]int, len(r.Entries))
		r.Descend(bigarith.Multiplier{}, func(i int, x *big.Int, e int64) {
			want := referenceMagnitude(source.B(r.index(i)))
			want.Mul(want, reference().SetInt(r.Entries[i].Scale))
			want.Quo(want, reference().SetInt(r.Divisor))
			within(t, "an entry", float{x, e}, want, 1, r.Entries[i].Bits)
			visits[i]++
		})
		if slices.Min(visits) != 1 || slices.Max(visits) != 1 {
			t.Fatalf("the entries were visited %v times", visits)
		}
	})
}

func (x fixed) integer() *big.Int { return words.Set(new(big.Int), slices.Clone(x)) }

func TestStepOfATerm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		quads := testkit.Length(t, 6)
		x := fixed(testkit.Residues(t, 4*quads, 0))
		total := append(fixed(testkit.Residues(t, 4*(quads+1), 0)), 0, 0, 0, 0)
		factor := testkit.Residues(t, 1, 0)[0]
		shed := rapid.IntRange(0, quads+1).Draw(t, "shed")

		product := new(big.Int).Rsh(x.integer(), uint(shed*quadBits))
		product.Mul(product, new(big.Int).SetUint64(factor))
		sum := new(big.Int).Add(total.integer(), product)

		x = x.step(shed, factor, total)
		if len(x)%4 != 0 || x.integer().Cmp(product) != 0 || total.integer().Cmp(sum) != 0 {
			t.Fatalf("the term is %x, and the total %x", x, total)
		}
	})
}
