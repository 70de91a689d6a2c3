package poly

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

// byDegreeAndTerms is the order of factors.
func byDegreeAndTerms(f, g []*big.Int) int {
	order := cmp.Compare(len(f), len(g))
	for i := len(f) - 1; i >= 0 && order == 0; i-- {
		order = f[i].Cmp(g[i])
	}
	return order
}

// checkFactors checks that Factor, Roots and IsIrreducible agree with one another, and with f.
func (b *longBench) checkFactors(f []*big.Int, isIrreducible func([]*big.Int) bool) {
	factors, exponents, err := b.Factor(context.Background(), f)
	product := b.must(ints(1), err)
	var roots []*big.Int
	for i, factor := range factors {
		ordered := i == 0 || byDegreeAndTerms(factors[i-1], factor) < 0
		if !ordered || exponents[i] < 1 || lead(factor).Cmp(big.NewInt(1)) != 0 || !isIrreducible(factor) {
			b.Fatalf("modulo %v, factor %d of %v is %v to the power %d", b.plain.q, i, f, factor, exponents[i])
		}
		for range exponents[i] {
			product = b.must(b.Mul(product, factor))
		}
		if len(factor) == 2 {
			roots = append(roots, b.plain.mulAdd(factor[0], big.NewInt(-1), new(big.Int)))
		}
	}
	b.equal("the product of the factors", product, b.plain.monic(f))
	slices.SortFunc(roots, (*big.Int).Cmp)
	b.equal("Roots", b.must(b.Roots(context.Background(), f)), roots)
	if got, err := b.IsIrreducible(context.Background(), f); err != nil || got != slices.Equal(exponents, []int{1}) {
		b.Fatalf("IsIrreducible(%v) mod %v = %v, %v", f, b.plain.q, got, err)
	}
}

// passesRabin is Rabin's test: f of degree n divides x^(q^n) - x, and is coprime to
// x^(q^d) - x for each other divisor d of n.
func (b *longBench) passesRabin(f []*big.Int) bool {
	n, x := len(f)-1, ints(0, 1)
	m := b.prepared(f)
	frobenius := b.must(m.Pow(x, b.plain.q))
	power := frobenius
	for d := 1; d < n; d++ {
		if n%d == 0 && len(b.must(b.GCD(f, b.plain.sub(power, x)))) > 1 {
			return false
		}
		power = b.must(m.Compose(power, frobenius))
	}
	return sameInts(power, b.must(m.Reduce(x)))
}

func TestFactorsOfEveryShortPolynomial(t *testing.T) {
	forTinyFields(t, map[int64]int{2: 11, 3: 7, 5: 5, 7: 4}, func(b *longBench, q int64, terms int) {
		// In the order of numbers, a polynomial comes after its factors.
		var irreducibles [][]*big.Int
		isIrreducible := func(f []*big.Int) bool {
			_, found := slices.BinarySearchFunc(irreducibles, f, byDegreeAndTerms)
			return found
		}
		for _, f := range everyList(q, terms)[1:] {
			f = trimInts(f)
			divides := func(g []*big.Int) bool { return 2*len(g) <= len(f)+1 && len(b.plain.rem(f, g)) == 0 }
			if len(f) > 1 && lead(f).Int64() == 1 && !slices.ContainsFunc(irreducibles, divides) {
				irreducibles = append(irreducibles, f)
			}
			b.checkFactors(f, isIrreducible)
		}
	})
}

func TestFactorsMultiplyBack(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		most := 6000 / (b.plain.q.BitLen() + 32)
		b.checkFactors(b.ofDegree(testkit.Length(b.T, most)), b.passesRabin)

		// Many short factors, with exponents that are often multiples of a tiny q.
		f := b.ofDegree(0)
		degree := 1 + testkit.Length(b.T, 6)
		for len(f) < most {
			factor := b.ofDegree(degree)
			for range 1 + testkit.Length(b.T, 12)*testkit.Length(b.T, 1) {
				f = b.must(b.Mul(f, factor))
			}
		}
		b.checkFactors(f, b.passesRabin)
	})
}

func TestFactorsOfEqualDegree(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		random := testkit.Source(b.T)
		degree := 2 + testkit.Length(b.T, 600/(b.plain.q.BitLen()+16))
		f := ints(1)
		for range 2 + random.IntN(3) {
			for irreducible := false; !irreducible; {
				var factor []*big.Int
				for range degree {
					factor = append(factor, big.NewInt(random.Int64()))
				}
				factor = append(factor, big.NewInt(1))
				if irreducible, _ = b.IsIrreducible(context.Background(), factor); irreducible {
					f = b.must(b.Mul(f, factor))
				}
			}
		}
		b.checkFactors(f, func(g []*big.Int) bool { return len(g) == degree+1 })
	})
}

// x^(q^d) - x is the product of all irreducible polynomials whose degrees divide d. Their
// numbers are from Gauss's formula.
func TestFactorsOfTheFieldEquation(t *testing.T) {
	for _, c := range []struct{ q, size, factors int }{{2, 1 << 10, 108}, {3, 729, 130}, {31, 961, 496}, {257, 257, 257}} {
		r, _ := NewRing(uint64(c.q))
		f := make(Poly, c.size+1)
		f[1], f[c.size] = uint64(c.q-1), 1
		factors, exponents, err := r.Factor(t.Context(), f)
		product := Poly{1}
		for _, factor := range factors {
			product = r.Mul(product, factor)
		}
		if err != nil || len(factors) != c.factors || slices.Max(exponents) != 1 || !slices.Equal(product, f) {
			t.Errorf("%+v: %d factors, %v", c, len(factors), err)
		}
	}
}

func TestManyRoots(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		xs := b.terms(30_000 / (b.plain.q.BitLen() + 16))
		xs = append(xs, b.plain.sequence(b.scalar(), big.NewInt(1), big.NewInt(1), testkit.Length(b.T, 50))...)

		// x² + x + c has no root if 1 - 4c is no square.
		rootless := ints(1, 1, 1)
		for b.plain.q.Bit(0) == 1 && big.Jacobi(b.plain.mulAdd(rootless[0], big.NewInt(-4), big.NewInt(1)), b.plain.q) >= 0 {
			rootless[0].Add(rootless[0], big.NewInt(1))
		}
		f := b.must(b.Mul(b.must(b.FromRoots(xs)), rootless))

		want := b.plain.values(ints(0, 1), xs)
		slices.SortFunc(want, (*big.Int).Cmp)
		want = slices.CompactFunc(want, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
		b.equal("Roots", b.must(b.Roots(context.Background(), f)), want)
	})
}

// A square root by Tonelli and Shanks's method would take seconds here.
func TestRootsWhereALongPowerOfTwoDividesTheUnits(t *testing.T) {
	q := new(big.Int).Lsh(big.NewInt(1049145), 1024)
	benchOn(t, q.Add(q, big.NewInt(1)), func(b *longBench) {
		roots := ints(12, 1209, 1e18)
		b.equal("Roots", b.must(b.Roots(t.Context(), b.must(b.FromRoots(roots)))), roots)
	})
}

// Distinct degrees would take minutes to find this out.
func TestAHighPowerIsNotIrreducible(t *testing.T) {
	r, _ := NewRing(998244353)
	f, _ := r.PowSeries(Poly{998244350, 0, 1}, 50000, 100001)
	if irreducible, err := r.IsIrreducible(t.Context(), f); irreducible || err != nil {
		t.Errorf("got %v, %v", irreducible, err)
	}
}

func TestZeroHasNoRootsOrFactorsToList(t *testing.T) {
	r, _ := NewRing(7)
	for _, zero := range []Poly{nil, {0, 7}} {
		_, rootsErr := r.Roots(t.Context(), zero)
		_, _, factorErr := r.Factor(t.Context(), zero)
		irreducible, err := r.IsIrreducible(t.Context(), zero)
		if !errors.Is(rootsErr, ErrZeroPolynomial) || !errors.Is(factorErr, ErrZeroPolynomial) || irreducible || err != nil {
			t.Errorf("%v: %v; %v; %v, %v", zero, rootsErr, factorErr, irreducible, err)
		}
	}
}

func TestACompositeModulusIsNoField(t *testing.T) {
	pseudoprime, _ := new(big.Int).SetString("3317044064679887385961981", 10) // passes Miller-Rabin to every base below 42
	for _, q := range append(ints(4, 561, 3215031751), nearPower(64, -1), nearPower(128, 0), pseudoprime) {
		benchOn(t, q, func(b *longBench) {
			f := ints(1, 0, 1)
			failure := func(_ []*big.Int, err error) error { return err }
			_, _, factorErr := b.Factor(t.Context(), f)
			_, irreducibleErr := b.IsIrreducible(t.Context(), f)
			for _, err := range []error{failure(b.SqrtSeries(f, 3)), failure(b.Roots(t.Context(), f)), factorErr, irreducibleErr} {
				b.fails(err, modring.ErrNotPrime)
			}
		})
	}
}

func TestRingMatchesBigRing(t *testing.T) {
	check(t, func(b *bench) {
		long, _ := NewBigRing(new(big.Int).SetUint64(b.Modulus()))
		toInts := func(f []uint64) (xs []*big.Int) {
			for _, word := range f {
				xs = append(xs, new(big.Int).SetUint64(word))
			}
			return xs
		}
		same := func(name, got, want string) {
			if got != want {
				b.Fatalf("%s modulo %d: got %s, want %s", name, b.Modulus(), got, want)
			}
		}
		show := fmt.Sprint
		ctx, n, e := context.Background(), testkit.Length(b.T, 40), b.exactly(1)[0]
		k := new(big.Int).SetUint64(e)
		f := slices.Concat([]uint64{uint64(testkit.Length(b.T, 1))}, b.words(30))
		g := slices.Concat([]uint64{0}, b.words(30))
		x, y := toInts(f), toInts(g)

		same("GCD", show(b.GCD(f, g)), show(long.GCD(x, y)))
		same("ExtendedGCD", show(b.ExtendedGCD(f, g)), show(long.ExtendedGCD(x, y)))
		same("InvMod", show(b.InvMod(f, g)), show(long.InvMod(x, y)))
		same("RationalReconstruction", show(b.RationalReconstruction(f, g, n/2)), show(long.RationalReconstruction(x, y, n/2)))
		same("MinPoly", show(b.MinPoly(f)), show(long.MinPoly(x)))
		same("Roots", show(b.Roots(ctx, f)), show(long.Roots(ctx, x)))
		same("Factor", show(b.Factor(ctx, f)), show(long.Factor(ctx, x)))
		same("IsIrreducible", show(b.IsIrreducible(ctx, f)), show(long.IsIrreducible(ctx, x)))
		same("Integral", show(b.Integral(f)), show(long.Integral(x)))
		same("ExpSeries", show(b.ExpSeries(f, n)), show(long.ExpSeries(x, n)))
		same("LogSeries", show(b.LogSeries(f, n)), show(long.LogSeries(x, n)))
		same("SqrtSeries", show(b.SqrtSeries(f, n)), show(long.SqrtSeries(x, n)))
		same("PowSeries", show(b.PowSeries(f, e, n)), show(long.PowSeries(x, e, n)))
		same("ComposeSeries", show(b.ComposeSeries(f, g, n)), show(long.ComposeSeries(x, y, n)))
		same("RevertSeries", show(b.RevertSeries(f, n)), show(long.RevertSeries(x, n)))
		if got, err := b.Resultant(f, g); err == nil {
			same("Resultant", show(got, err), show(long.Resultant(x, y)))
		}
		if got, err := b.RecurrenceTerm(f, g, k); err == nil {
			same("RecurrenceTerm", show(got, err), show(long.RecurrenceTerm(x, y, k)))
		}

		m, err := b.NewModulus(f)
		longM, longErr := long.NewModulus(x)
		same("NewModulus", show(err), show(longErr))
		if err == nil {
			same("Reduce", show(m.Reduce(g), nil), show(longM.Reduce(y)))
			same("Mul", show(m.Mul(g, g[1:]), nil), show(longM.Mul(y, y[1:])))
			same("Pow", show(m.Pow(g, k)), show(longM.Pow(y, k)))
			same("Compose", show(m.Compose(g, g[1:]), nil), show(longM.Compose(y, y[1:])))
		}
	})
}

// Each polynomial is a product of x - c, and of x² - c for c that are no squares.
func TestShortFactorsModuloLongPrimes(t *testing.T) {
	for _, q := range []*big.Int{nearPower(521, -1), nearPower(768, -825)} {
		benchOn(t, q, func(b *longBench) {
			var quadratics [][]*big.Int
			for c := int64(2); len(quadratics) < 3; c++ {
				if big.Jacobi(big.NewInt(c), q) < 0 {
					quadratics = append(quadratics, ints(-c, 0, 1))
				}
			}
			isKnown := func(f []*big.Int) bool {
				return len(f) == 2 || len(f) == 3 && f[1].Sign() == 0 && big.Jacobi(new(big.Int).Neg(f[0]), q) < 0
			}
			for _, roots := range [][]*big.Int{nil, ints(7, 7), ints(0, 5), ints(0, 1, -1, 4, 9, 9)} {
				f := b.must(b.FromRoots(roots))
				for _, quadratic := range quadratics {
					if len(f) > 1 {
						b.checkFactors(f, isKnown)
					}
					f = b.must(b.Mul(f, quadratic))
				}
			}
		})
	}
}
