package poly

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/modring"
)

// A BigRing on a word has the coefficients of a Ring, so the tests of the algebra go through
// BigRing alone. TestRingMatchesBigRing covers the rest.

// fields are tiny, of each kind of word, and long. Some have a smooth q - 1, and in others
// (q - 1)/2 is prime.
var fields = append(ints(2, 2, 3, 3, 5, 7, 97, 257, 65537, 998244353, 1e9+7, 2013265921, 1108307720798209, 4179340454199820289),
	nearPower(61, -1), nearPower(64, 1-1<<32), nearPower(64, -59), nearPower(64, 13), nearPower(127, -1), nearPower(255, -19),
	new(big.Int).SetBit(nearPower(66, 1), 67, 1), // 3·2^66 + 1
)

func drawField(t *rapid.T) *big.Int { return fields[testkit.Source(t).IntN(len(fields))] }

// drawAnyModulus draws a field, or any other modulus.
func drawAnyModulus(t *rapid.T) *big.Int {
	word := func(t *rapid.T) *big.Int { return new(big.Int).SetUint64(testkit.Modulus(t)) }
	return [...]func(*rapid.T) *big.Int{drawField, drawField, word, drawLongModulus}[testkit.Source(t).IntN(4)](t)
}

// benchOn returns a bench for a test that draws nothing.
func benchOn(t *testing.T, q *big.Int, test func(b *longBench)) {
	r, err := NewBigRing(q)
	if err != nil {
		t.Fatal(err)
	}
	test(&longBench{TB: t, BigRing: r, plain: plainRing{q}})
}

// ofDegree draws a polynomial with a leading coefficient that has an inverse.
func (b *longBench) ofDegree(n int) []*big.Int {
	unit := b.scalar()
	if !b.plain.isUnit(unit) {
		unit = big.NewInt(1)
	}
	return append(b.exactly(n), unit)
}

// remainderPair draws two polynomials whose remainders fall in degree by steps of many sizes.
func (b *longBench) remainderPair(most int) (f, g []*big.Int) {
	random := testkit.Source(b.T)
	f = b.ofDegree(testkit.Length(b.T, most/4))
	longGaps := random.IntN(4) // in eight
	for n := testkit.Length(b.T, most); len(f) < n; {
		gap := 1
		if random.IntN(8) < longGaps {
			gap += testkit.Length(b.T, most/4)
		}
		f, g = b.must(b.Add(b.must(b.Mul(b.ofDegree(gap), f)), g)), f
	}
	switch random.IntN(3) {
	case 0:
		return g, f
	case 1:
		return f, b.must(b.Add(f, g))
	}
	return f, g
}

// checkBezout checks that d divides f and g, and is s·f + t·g. That makes it their gcd.
func (b *longBench) checkBezout(f, g []*big.Int) (d []*big.Int) {
	d, s, t, err := b.ExtendedGCD(f, g)
	b.equal("s·f + t·g", b.must(b.Add(b.must(b.Mul(s, f)), b.must(b.Mul(t, g)))), b.must(d, err))
	b.equal("GCD", b.must(b.GCD(f, g)), b.plain.monic(d))
	b.equal("d", d, b.plain.monic(d))
	f, g = b.plain.normal(f), b.plain.normal(g)
	for _, multiple := range [][]*big.Int{f, g} {
		if _, rem, err := b.DivMod(multiple, d); len(multiple) > 0 && (err != nil || len(rem) > 0) {
			b.Fatalf("the gcd leaves %d terms, %v", len(rem), err)
		}
	}
	minimal := len(s)+len(t) <= 1
	if min(len(f), len(g)) > len(d) {
		minimal = len(s) <= len(g)-len(d) && len(t) <= len(f)-len(d)
	}
	if len(f) == len(d) && len(g) == len(d) && len(t) > 0 && b.plain.isUnit(lead(f)) {
		b.Fatalf("g is a constant times f, and has the cofactor %v", t)
	}
	if !minimal {
		b.Fatalf("f, g, d, s, t have %d, %d, %d, %d, %d terms", len(f), len(g), len(d), len(s), len(t))
	}
	return d
}

func (b *longBench) checkRemainders(f, g []*big.Int) {
	d := b.checkBezout(f, g)
	b.equal("GCD", d, b.plain.gcd(f, g))
	resultant, err := b.Resultant(f, g)
	b.equal("Resultant", b.must([]*big.Int{resultant}, err), []*big.Int{b.plain.resultant(f, g)})

	inverse, err := b.InvMod(f, g)
	switch g = b.plain.normal(g); {
	case len(g) == 0:
		b.fails(err, ErrDivisionByZero)
	case len(d) > 1:
		b.fails(err, modring.ErrNoInverse)
	default:
		b.equal("InvMod", b.must(inverse, err), b.plain.rem(inverse, g))
		b.equal("f/f", b.plain.rem(b.plain.mul(f, inverse), g), b.plain.rem(ints(1), g))
	}
}

func TestRemainderSequences(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		b.checkRemainders(b.terms(100), b.terms(100))
		b.checkRemainders(b.remainderPair(100))
	})
}

func TestLongRemainderSequences(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		most := 200_000 / (b.plain.q.BitLen() + 64)
		b.checkBezout(b.remainderPair(most))
		b.checkBezout(b.terms(most), b.terms(most))

		// The resultant of a product of linear factors is a product of values.
		xs, g := b.terms(most), b.ofDegree(testkit.Length(b.T, most))
		want := big.NewInt(1)
		for _, y := range b.must(b.EvalMany(g, xs)) {
			want = b.plain.mulAdd(want, y, new(big.Int))
		}
		got, err := b.Resultant(b.must(b.FromRoots(xs)), g)
		b.equal("Resultant", b.must([]*big.Int{got}, err), []*big.Int{want})
	})
}

// forTinyFields runs a test with both sets of thresholds, on each q with its size.
func forTinyFields(t *testing.T, sizes map[int64]int, test func(b *longBench, q int64, size int)) {
	for range 2 {
		for q, size := range sizes {
			benchOn(t, big.NewInt(q), func(b *longBench) { test(b, q, size) })
		}
		lowerThresholds(t)
	}
}

func TestEveryPairOverTinyFields(t *testing.T) {
	forTinyFields(t, map[int64]int{2: 6, 3: 4}, func(b *longBench, q int64, terms int) {
		all := everyList(q, terms)
		for _, f := range all {
			for _, g := range all {
				b.checkRemainders(f, g)
			}
		}
	})
}

func TestMinPolyOfEveryShortSequence(t *testing.T) {
	forTinyFields(t, map[int64]int{2: 8, 3: 5}, func(b *longBench, q int64, most int) {
		for n := range most + 1 {
			for _, terms := range everyList(q, n) {
				c := b.must(b.MinPoly(terms))
				if lead(c).Int64() != 1 || len(c) > n+1 || !b.plain.obeys(terms, c) {
					t.Fatalf("MinPoly(%v) mod %d = %v", terms, q, c)
				}
				// Times x, a recurrence is still one, so it is enough to try one degree less.
				isShorter := func(low []*big.Int) bool { return b.plain.obeys(terms, append(low, big.NewInt(1))) }
				if len(c) > 1 && slices.ContainsFunc(everyList(q, len(c)-2), isShorter) {
					t.Fatalf("MinPoly(%v) mod %d = %v, which is not the shortest", terms, q, c)
				}
			}
		}
	})
}

func TestRecurrences(t *testing.T) {
	checkOn(t, drawField, func(b *longBench) {
		c := b.plain.monic(b.ofDegree(testkit.Length(b.T, 150)))
		order := len(c) - 1
		terms := b.plain.extend(b.exactly(order), c, 2*order+1+testkit.Length(b.T, 50))

		// The shortest recurrence is c over its gcd with the numerator of the sum of terms[i]/x^(i+1).
		reversed := slices.Clone(terms[:order])
		slices.Reverse(reversed)
		product := b.plain.mul(reversed, c)
		common := b.plain.gcd(c, product[min(order, len(product)):])
		b.equal("MinPoly", b.plain.mul(b.must(b.MinPoly(terms)), common), c)

		k := testkit.Length(b.T, len(terms)-1)
		term, err := b.RecurrenceTerm(b.plain.scale(c, big.NewInt(-1)), terms, big.NewInt(int64(k)))
		b.equal("RecurrenceTerm", trimInts(b.must([]*big.Int{term}, err)), b.plain.normal(terms[k:k+1]))

		k = min(k, len(terms)-order)
		term, err = b.RecurrenceTerm(c, terms[k:], big.NewInt(int64(-k)))
		if k > 0 && c[0].Sign() == 0 {
			b.fails(err, modring.ErrNoInverse)
		} else {
			b.equal("RecurrenceTerm backwards", trimInts(b.must([]*big.Int{term}, err)), b.plain.normal(terms[:1]))
		}
	})
}

// The value is that of PARI/GP's power of the companion matrix.
func TestAFarFibonacciNumber(t *testing.T) {
	r, _ := NewRing(1e9 + 7)
	fibonacci := Poly{1e9 + 6, 1e9 + 6, 1}
	if got, err := r.RecurrenceTerm(fibonacci, []uint64{0, 1}, big.NewInt(1e18)); got != 209783453 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	composite, _ := NewRing(1000)
	if got, err := composite.RecurrenceTerm(Poly{999, 999, 1}, []uint64{0, 1}, big.NewInt(-4)); got != 997 || err != nil {
		t.Errorf("term -4 modulo 1000 is %d, %v", got, err)
	}
	if _, err := r.RecurrenceTerm(fibonacci, []uint64{0}, big.NewInt(5)); !errors.Is(err, ErrLengthMismatch) {
		t.Errorf("one term gives %v", err)
	}
	if _, err := r.RecurrenceTerm(fibonacci, []uint64{0, 1}, nil); !errors.Is(err, ErrNil) {
		t.Errorf("a nil index gives %v", err)
	}
}
