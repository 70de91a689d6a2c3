package parity

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/words"
)

func modulusOn(set isa.Set, q uint64) *Modulus {
	m := new(Modulus)
	m.Set(set, q)
	return m
}

func TestModulus(t *testing.T) {
	moduli := []uint64{3, 5, 65537, VectorLimit - 1, RatioLimit - 1, RatioLimit + 1, 1<<40 - 87, 1<<56 - 5}
	rapid.Check(t, func(t *rapid.T) {
		q := rapid.SampledFrom(moduli).Draw(t, "q")
		m, plain := modulusOn(isa.Generic, q), testkit.Plain(q)
		drawn := testkit.Residues(t, 2, q)
		x, y := drawn[0], drawn[1]
		word := rapid.Uint64().Draw(t, "word")
		check := func(name string, got, want uint64) {
			if got != want {
				t.Fatalf("%s gives %d, not %d", name, got, want)
			}
		}

		check("Inverse", words.Inverse(q)*q, 1)
		check("Add", m.Add(x, y), plain.Add(x, y))
		check("Sub", m.Sub(x, y), plain.Sub(x, y))
		check("Reduce", m.Reduce(word), word%q)
		check("Mul", m.Mul(^word>>1, y), plain.Mul(^word>>1%q, y))
		integer := func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
		check("Pow", m.Pow(x, word), new(big.Int).Exp(integer(x), integer(word), integer(q)).Uint64())
		if q < RatioLimit {
			check("Times", m.Times(7*q+x, m.Ratio(y)), plain.Mul(x, y))
			check("Square", m.Times(7*q+x, m.Square(m.Ratio(y))), plain.Mul(x, plain.Mul(y, y)))
		}
	})
}
