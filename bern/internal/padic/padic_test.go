package padic

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/words"
)

func TestProposition2(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(t, oracle.MaxN)
		p := in.largest()
		want := integerOf(in.Term, in.n)
		if in.congruence(p).Cmp(want.Mod(want, power(p, in.S))) != 0 {
			t.Fatalf("the congruence does not give %s_%d mod %d^%d", in.Integer, in.n, p, in.S)
		}
	})
}

// The bound must hold, and must not waste primes.
func TestLemma4Bound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		p := in.largest()
		largest := slices.MaxFunc(atEach(pointsOf(p), in.valueOfF), (*big.Int).CmpAbs)

		mantissa := new(big.Float).SetInt(largest)
		exponent := mantissa.MantExp(mantissa)
		leading, _ := mantissa.Float64()
		needed := 3 + float64(exponent) + math.Log2(math.Abs(leading))

		bound := productBits(in.Term, in.S, p)
		if bound <= needed || in.n > 4*in.S && bound > needed+6 {
			t.Fatalf("8|F_p(j)| has %.2f bits, and the bound is %.2f", needed, bound)
		}
	})
}

func TestTooFewPrimesAreRefused(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		if in.Primes <= 2 {
			return
		}
		in.Primes -= 2
		if _, err := in.drawSource(t).allPrimes(); !errors.Is(err, source.ErrCheck) {
			t.Fatalf("got %v", err)
		}
	})
}

// (-1)^j·F_p(j) is the sum of (T/T_c)·X_c, less r·T.
func TestIdentityOfTheChunks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		src := in.drawSource(t)
		b, _ := in.firstBatch()
		mod := b.moduli[0]
		points := pointsOf(mod.p)

		sums := make([]big.Int, len(points))
		totals := make([]uint64, len(points))
		for index := range in.Chunks {
			c, err := src.prepareChunk(index)
			must(t, err)
			xs := atEach(points, func(p, j int) *big.Int { return in.valueOfX(p, j, c) })
			fractions := make([]uint64, len(points))
			c.findFractions(fractions, xs)
			for i, x := range xs {
				sums[i].Add(&sums[i], product(c.others, x))
				totals[i] += fractions[i]
			}
		}

		rs, err := mod.roundFractions(totals)
		must(t, err)
		for i, at := range points {
			got := sums[i].Sub(&sums[i], product(rs[i], src.all.product))
			if got.Cmp(product(sign(at.j), in.valueOfF(at.p, at.j))) != 0 {
				t.Fatalf("it fails at %+v", at)
			}
		}
	})
}

// Checkpoints of format 1 hold these results, so they must not change.
func TestContentOfAUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		src := in.drawSource(t)
		unit := rapid.IntRange(0, in.Units()-1).Draw(t, "unit")
		got, err := src.Compute(unit)
		must(t, err)

		moduli := in.Batches[unit/in.Chunks]
		c, err := src.prepareChunk(unit % in.Chunks)
		must(t, err)
		fractions := make([]uint64, countPoints(moduli))
		copy(fractions, words.Of(got[len(moduli)]))

		for i, p := range moduli {
			sum := new(big.Int)
			for _, at := range pointsOf(p) {
				x := in.valueOfX(p, at.j, c)
				sum.Add(sum, product(in.weight(p, at.j), c.others, x))

				fraction := x.Quo(x.Lsh(x, 32), c.product).Int64()
				if off := int64(fractions[0]) - fraction; off < -1 || off > 1 {
					t.Fatalf("the fraction at %+v is off by %d", at, off)
				}
				fractions = fractions[1:]
			}
			if got[i].Cmp(sum.Mod(sum, power(p, in.S))) != 0 {
				t.Fatalf("the sum for p = %d is wrong", p)
			}
		}
	})
}

func TestProposition5Residues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawAnyInstance(t)
		src := in.drawSource(t)
		residues, err := src.Residues(src.Compute)
		must(t, err)

		for i, p := range in.allModuli() {
			if residues[i].Cmp(in.congruence(p)) != 0 {
				t.Fatalf("G_n mod %d^s is wrong", p)
			}
		}
	})
}

func TestDamagedUnitsAreRefused(t *testing.T) {
	damages := map[string]func(part []*big.Int) []*big.Int{
		"a missing sum": func(part []*big.Int) []*big.Int { return part[1:] },
		"too many fractions": func(part []*big.Int) []*big.Int {
			part[len(part)-1] = power(2, 64*1000)
			return part
		},
		"a fraction that is off by a half": func(part []*big.Int) []*big.Int {
			fractions := part[len(part)-1]
			fractions.Add(fractions, power(2, fractionBits-1))
			return part
		},
	}
	for name, damage := range damages {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			src := drawInstance(t, 100).drawSource(t)
			_, err := src.Residues(func(unit int) ([]*big.Int, error) {
				part, err := src.Compute(unit)
				if unit == 0 {
					part = damage(part)
				}
				return part, err
			})
			if !errors.Is(err, source.ErrCheck) {
				t.Fatalf("got %v", err)
			}
		}))
	}
}

func TestTheorem1LastCRT(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(t, oracle.MaxN)
		g := oracle.Genocchi(in.n)
		divisor := power(-2*1009, rapid.IntRange(0, 100).Draw(t, "exponent of the divisor"))

		var residues []*big.Int
		modulus := integer(1)
		for _, p := range in.allModuli() {
			residues = append(residues, new(big.Int).Mod(g, power(p, in.S)))
			modulus.Mul(modulus, power(p, in.S))
		}

		got := in.drawSource(t).lastCRT(in.allModuli(), residues, func(ring powerRing) *big.Int { return ring.reduce(divisor) })
		want := quotientMod(g, divisor.Mod(divisor, modulus), modulus)
		if got.Modulus.Cmp(modulus) != 0 || got.Value.Mod(got.Value, modulus).Cmp(want) != 0 {
			t.Fatalf("got %v mod %v, want %v mod %v", got.Value, got.Modulus, want, modulus)
		}
	})
}

// sharedByGCD returns the largest divisor of K = G_n/N whose primes divide the moduli.
func (in instance) sharedByGCD() *big.Int {
	known := new(big.Int).Quo(integerOf(in.Term, in.n), oracle.Named(in.Letter, in.n).Num())
	highPowers := integer(1)
	for _, p := range in.allModuli() {
		highPowers.Mul(highPowers, power(p, 20))
	}
	return new(big.Int).GCD(nil, nil, known, highPowers)
}

func TestNarrowGivesTheNumerator(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawInstance(t, oracle.MaxN)
		shared := in.sharedByGCD()
		if got := sharedFactor(in.Term, in.allModuli()); got.Cmp(shared) != 0 {
			t.Fatalf("the shared factor is %v, not %v", got, shared)
		}

		modulus, rest := integer(1), new(big.Int)
		for _, p := range in.allModuli() {
			modulus.Mul(modulus, power(p, in.S))
		}
		modulus.QuoRem(modulus, shared, rest)
		if rest.Sign() != 0 {
			t.Skip("the planner would raise s")
		}

		b := oracle.Named(in.Letter, in.n)
		src := in.drawSource(t)
		src.D = b.Denom()
		got, err := src.Refine(source.Unknown(), src.Compute)
		must(t, err)

		rest.Sub(got.Value, b.Num())
		centred := product(got.Value, integer(2)).CmpAbs(modulus) <= 0
		if got.Modulus.Cmp(modulus) != 0 || rest.Mod(rest, modulus).Sign() != 0 || !centred {
			t.Fatalf("got %v mod %v", got.Value, got.Modulus)
		}
	})
}
