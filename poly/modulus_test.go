package poly

import (
	"math/big"
	"testing"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

func (b *longBench) prepared(m []*big.Int) *BigModulus {
	prepared, err := b.NewModulus(m)
	if err != nil {
		b.Fatal(err)
	}
	return prepared
}

func TestModulus(t *testing.T) {
	checkOn(t, drawAnyModulus, func(b *longBench) {
		m := b.ofDegree(testkit.Length(b.T, 70))
		prepared := b.prepared(m)
		reduce := func(f []*big.Int) []*big.Int { return b.plain.rem(f, m) }
		f, g := b.terms(3*len(m)), b.terms(len(m)+1)
		b.equal("Reduce", b.must(prepared.Reduce(f)), reduce(f))
		b.equal("Mul", b.must(prepared.Mul(f, g)), reduce(b.plain.mul(f, g)))
		b.equal("Compose", b.must(prepared.Compose(low(f, 20), g)), b.plain.compose(low(f, 20), g, reduce))

		e := big.NewInt(int64(testkit.Length(b.T, 200)))
		for _, base := range [][]*big.Int{g, {b.scalar(), big.NewInt(1)}} {
			b.equal("Pow", b.must(prepared.Pow(base, e)), b.plain.power(base, e, reduce))
		}
	})
}

// Modulo a product of linear factors, each operation acts on the values at their roots.
func TestLongModulusOnValues(t *testing.T) {
	checkOn(t, drawAnyModulus, func(b *longBench) {
		most := 100_000 / (b.plain.q.BitLen() + 64)
		xs := b.terms(most)
		prepared := b.prepared(b.must(b.FromRoots(xs)))
		f, g := b.terms(2*most), b.terms(most)
		fs, gs := b.must(b.EvalMany(f, xs)), b.must(b.EvalMany(g, xs))
		e := testkit.Natural(b.T, 1)
		e.Rsh(e, 50)
		var products, powers []*big.Int
		for i := range xs {
			products = append(products, b.plain.mulAdd(fs[i], gs[i], new(big.Int)))
			powers = append(powers, new(big.Int).Exp(fs[i], e, b.plain.q))
		}
		values := func(h []*big.Int, err error) []*big.Int {
			if len(h) > len(xs) {
				b.Fatalf("a residue of %d terms, modulo degree %d", len(h), len(xs))
			}
			return b.must(b.EvalMany(b.must(h, err), xs))
		}
		b.equal("Mul", values(prepared.Mul(f, g)), products)
		b.equal("Pow", values(prepared.Pow(f, e)), powers)
		b.equal("Compose", values(prepared.Compose(f, g)), b.must(b.EvalMany(f, gs)))
	})
}

func TestModulusErrors(t *testing.T) {
	benchOn(t, big.NewInt(10), func(b *longBench) {
		_, err := b.NewModulus(ints(0, 10))
		b.fails(err, ErrDivisionByZero)
		_, err = b.NewModulus(ints(1, 5))
		b.fails(err, ErrLeadingCoefficient)
		_, err = b.prepared(ints(1, 0, 1)).Pow(ints(0, 1), nil)
		b.fails(err, ErrNil)
	})
	benchOn(t, big.NewInt(7), func(b *longBench) {
		m := b.prepared(ints(-1, 0, 1))
		b.equal("(x+2)^-2", b.must(m.Mul(b.must(m.Pow(ints(2, 1), big.NewInt(-2))), ints(4, 4, 1))), ints(1))
		_, err := m.Pow(ints(1, 1), big.NewInt(-1))
		b.fails(err, modring.ErrNoInverse)
	})
}
