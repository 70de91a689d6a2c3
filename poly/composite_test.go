package poly

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

// A division is how far the plain form of Euclid's algorithm has got.
type division struct {
	divisor, remainder []*big.Int
	cofactor           []*big.Int // of the first divisor, in the remainder
	factor             *big.Int   // of q, if the remainder could not be divided by
}

// euclid divides f by g, g by the remainder, and so on, until it is done or cannot divide.
func (p plainRing) euclid(f, g []*big.Int, done func(d division) bool) division {
	d := division{divisor: p.normal(f), remainder: p.normal(g), cofactor: ints(1)}
	for earlier := ints(); !done(d); {
		if d.factor = p.sharedFactor(d.remainder); d.factor != nil {
			break
		}
		quo, rem := p.divMod(d.divisor, d.remainder)
		d.divisor, d.remainder = d.remainder, rem
		earlier, d.cofactor = d.cofactor, p.sub(earlier, p.mul(quo, d.cofactor))
	}
	return d
}

// sharedFactor returns the gcd of q and the leading coefficient of f, or nil if that is 1 or f is zero.
func (p plainRing) sharedFactor(f []*big.Int) *big.Int {
	if f = p.normal(f); len(f) == 0 || p.isUnit(lead(f)) {
		return nil
	}
	return new(big.Int).GCD(nil, nil, lead(f), p.q)
}

// atMost is done at a remainder of at most so many terms.
func atMost(terms int) func(division) bool {
	return func(d division) bool { return len(d.remainder) <= terms }
}

// euclidModulo is euclid from m and f mod m.
func (p plainRing) euclidModulo(f, m []*big.Int, terms int) division {
	if factor := p.sharedFactor(m); factor != nil {
		return division{factor: factor}
	}
	return p.euclid(m, p.rem(f, m), atMost(terms))
}

// meets reports whether there is a factor to meet, and checks that err then names it.
func (b *longBench) meets(factor *big.Int, err error) bool {
	if factor == nil {
		return false
	}
	b.fails(err, modring.ErrNotPrime)
	var found *ZeroDivisorError
	if !errors.As(err, &found) || found.Factor.Cmp(factor) != 0 || !strings.Contains(err.Error(), factor.String()) {
		b.Fatalf("modulo %v: got %v, want the factor %v", b.plain.q, err, factor)
	}
	return true
}

func (b *longBench) checkGCDsModuloAnything(f, g []*big.Int) {
	longer, shorter := b.plain.normal(f), b.plain.normal(g)
	if len(longer) < len(shorter) {
		longer, shorter = shorter, longer
	}
	want := b.plain.euclid(longer, shorter, atMost(0))
	if len(shorter) == 0 {
		want.factor = b.plain.sharedFactor(longer)
	}
	if _, err := b.GCD(f, g); b.meets(want.factor, err) {
		_, _, _, err = b.ExtendedGCD(f, g)
		b.meets(want.factor, err)
	} else {
		b.equal("GCD", b.checkBezout(f, g), b.plain.monic(want.divisor))
	}
	if resultant, err := b.Resultant(f, g); len(shorter) == 0 || !b.meets(want.factor, err) {
		b.equal("Resultant", b.must([]*big.Int{resultant}, err), []*big.Int{b.plain.resultant(f, g)})
	}
}

func (b *longBench) checkFractions(f, m []*big.Int, terms int) {
	num, den, err := b.RationalReconstruction(f, m, terms)
	inverse, inverseErr := b.InvMod(f, m)
	if len(b.plain.normal(m)) == 0 {
		b.fails(err, ErrDivisionByZero)
		b.fails(inverseErr, ErrDivisionByZero)
		return
	}
	if want := b.plain.euclidModulo(f, m, terms); !b.meets(want.factor, err) {
		b.equal("den", b.must(den, err), b.plain.monic(want.cofactor))
		b.equal("num", b.plain.scale(num, lead(want.cofactor)), want.remainder)
		b.equal("den·f", b.plain.rem(b.plain.mul(den, f), m), num)
	}
	switch want := b.plain.euclidModulo(f, m, 0); {
	case b.meets(want.factor, inverseErr):
	case len(want.divisor) > 1:
		b.fails(inverseErr, modring.ErrNoInverse)
	default:
		b.equal("f/f", b.plain.rem(b.plain.mul(f, b.must(inverse, inverseErr)), m), b.plain.rem(ints(1), m))
	}
}

func (b *longBench) checkMinPolyModuloAnything(terms []*big.Int) {
	reversed := slices.Clone(terms)
	slices.Reverse(reversed)
	power := append(ints(make([]int64, len(terms))...), big.NewInt(1))
	want := b.plain.euclid(power, reversed, func(d division) bool { return len(d.remainder) < len(d.cofactor) })
	if c, err := b.MinPoly(terms); !b.meets(want.factor, err) {
		b.equal("MinPoly", b.must(c, err), b.plain.monic(want.cofactor))
		if !b.plain.obeys(terms, c) {
			b.Fatalf("modulo %v, %v does not obey %v", b.plain.q, terms, c)
		}
	}
}

// spoiledPair is remainderPair, but one remainder often has a leading coefficient that is a multiple of factor.
func (b *longBench) spoiledPair(most int, factor *big.Int) (f, g []*big.Int) {
	random := testkit.Source(b.T)
	f, g = b.remainderPair(testkit.Length(b.T, most))
	if f, g = b.plain.normal(f), b.plain.normal(g); len(f) < len(g) {
		f, g = g, f
	}
	if random.IntN(3) > 0 {
		g = append(b.plain.cut(g, len(f)-1), factor)
		f = b.ofDegree(len(g) + random.IntN(3))
	}
	for n := testkit.Length(b.T, most); len(f) < n; {
		gap := 1 + random.IntN(8)/7*testkit.Length(b.T, most/4)
		f, g = b.must(b.Add(b.must(b.Mul(b.ofDegree(gap), f)), g)), f
	}
	return f, g
}

func TestEuclidModuloComposites(t *testing.T) {
	factors := append(ints(2, 3, 5, 101, 65537, 998244353, 1<<32-5), nearPower(64, 0), nearPower(89, -1), nearPower(255, -19))
	var factor *big.Int
	drawProduct := func(t *rapid.T) *big.Int {
		random := testkit.Source(t)
		factor = factors[random.IntN(len(factors))]
		return new(big.Int).Mul(factor, factors[random.IntN(len(factors))])
	}
	checkOn(t, drawProduct, func(b *longBench) {
		if rapid.Bool().Draw(b.T, "halves") {
			steps := 1 + testkit.Length(b.T, 20)
			testkit.Set(b.T, &algebra.EuclidSteps, algebra.ByKind{steps, steps, steps, steps})
			testkit.Set(b.T, &algebra.EuclidTerms, algebra.ByKind{})
		}
		f, g := b.spoiledPair(70, factor)
		b.checkGCDsModuloAnything(f, g)
		b.checkGCDsModuloAnything(g, b.must(b.Add(f, g)))
		b.checkFractions(g, f, testkit.Length(b.T, len(f)))
		b.checkFractions(b.terms(30), b.terms(30), testkit.Length(b.T, 30))
		b.checkMinPolyModuloAnything(b.terms(40))
	})
}

func TestEveryPairOverTinyRings(t *testing.T) {
	forTinyFields(t, map[int64]int{2: 5, 4: 3, 6: 2}, func(b *longBench, q int64, terms int) {
		all := everyList(q, terms)
		for i, f := range all {
			for j, g := range all {
				b.checkGCDsModuloAnything(f, g)
				b.checkFractions(f, g, (i+j)%(terms+1))
			}
		}
		for _, sequence := range everyList(q, terms+2) {
			b.checkMinPolyModuloAnything(sequence)
		}
	})
}

func TestRationalReconstruction(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		f, m := b.remainderPair(80)
		b.checkFractions(f, m, testkit.Length(b.T, len(m)+1))
		b.checkFractions(f, m, math.MaxInt)
		_, _, err := b.RationalReconstruction(f, m, -1)
		b.fails(err, ErrSize)
	})
}

// A fraction is the only one that fits twice its terms, and Euclid's algorithm finds it at any length.
func TestLongPadeApproximants(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		most := 100_000 / (b.plain.q.BitLen() + 64)
		num, den := b.terms(most), append(ints(1), b.ofDegree(testkit.Length(b.T, most))...)
		n := len(num) + len(den) - 1 + testkit.Length(b.T, most)
		power := append(ints(make([]int64, n)...), big.NewInt(1))
		gotNum, gotDen, err := b.RationalReconstruction(b.must(b.DivSeries(num, den, n)), power, len(num))

		common := b.must(b.Mul(b.must(b.GCD(num, den)), den[len(den)-1:]))
		b.equal("num", b.must(b.Mul(b.must(gotNum, err), common)), b.plain.normal(num))
		b.equal("den", b.must(b.Mul(gotDen, common)), b.plain.normal(den))
	})
}
