package table

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/bern/internal/zeta"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
)

func init() { testkit.Seed() }

var sequences = []*source.Sequence{source.Bernoulli, source.Euler}

func (f Fraction) is(x source.Term) bool {
	want := oracle.Named(x.Letter, x.N)
	return f.Numerator.Cmp(want.Num()) == 0 && f.Denominator.Cmp(want.Denom()) == 0
}

func checkerUpTo(t *testing.T, x source.Term) *checker {
	check := new(checker)
	if err := check.reach(x.N, x, parallel.Team{}); err != nil {
		t.Fatal(err)
	}
	return check
}

// The primes go from none to more than the numerators need.
func TestAnyBlock(t *testing.T) {
	testkit.Set(t, &zeta.TableTrackEntries, 2)
	check := checkerUpTo(t, source.B(oracle.MaxN))
	rapid.Check(t, func(t *rapid.T) {
		b := block{Sequence: source.Bernoulli, last: 2 + 2*testkit.Length(t, oracle.MaxN/2-1)}
		b.first = b.last - 2*testkit.Length(t, min(100, b.last/2-1))
		b.primes = rapid.IntRange(0, b.primesFor(0)*2+3).Draw(t, "primes")
		b.runs = rapid.IntRange(1, 5).Draw(t, "runs")

		fractions, err := b.compute(bigarith.Multiplier{Team: parallel.NewTeam(b.runs)}, check)
		if err != nil || len(fractions) != b.entries() {
			t.Fatalf("block %+v has %d entries: %v", b, len(fractions), err)
		}
		for i, f := range fractions {
			if !f.is(b.term(b.index(i))) {
				t.Fatalf("block %+v has a wrong B_%d", b, b.index(i))
			}
		}
	})
}

func TestEvenWithResiduesAndThreads(t *testing.T) {
	testkit.Set(t, &tableLimit, 0) // the most residues, on any kernel
	testkit.Set(t, &tableThreadBits, 1)
	for _, x := range []source.Term{source.B(oracle.MaxN), source.E(oracle.MaxN / 2)} {
		for _, bytes := range []float64{math.Inf(1), 1.2 * LeastBytes(x, 3)} {
			n := uint64(0)
			for f, err := range Even(t.Context(), x, Resources{Threads: 3, Bytes: bytes}) {
				n += 2
				if err != nil || !f.is(x.At(n)) {
					t.Fatalf("%v is wrong, in %v bytes: %v", x.At(n), bytes, err)
				}
			}
			if n != x.Index() {
				t.Errorf("the table up to %v ends at %d, in %v bytes", x, n, bytes)
			}
		}
	}
}

// Long blocks are out of the oracle's reach, so they rest on the check.
func TestBlocksAtLargeIndices(t *testing.T) {
	check := checkerUpTo(t, source.B(10000))
	for _, b := range []block{
		{Sequence: source.Bernoulli, first: 9700, last: 10000, runs: 1},
		{Sequence: source.Bernoulli, first: 7960, last: 8000, runs: 2, primes: 350},
	} {
		if _, err := b.compute(bigarith.Multiplier{}, check); err != nil {
			t.Errorf("block %+v: %v", b, err)
		}
	}
}

func TestTheCheckFindsAnyWrongBit(t *testing.T) {
	const n = oracle.MaxN
	check := checkerUpTo(t, source.B(n))
	right := oracle.Bernoulli(n)
	for bit := range right.Num().BitLen() + 70 {
		wrong := new(big.Int).SetBit(right.Num(), bit, 1-right.Num().Bit(bit))
		if err := check.verify(source.B(n), Fraction{wrong, right.Denom()}); !errors.Is(err, source.ErrCheck) {
			t.Fatalf("with bit %d flipped: %v", bit, err)
		}
	}
}

func TestABlockFailsWhenItsCheckDoes(t *testing.T) {
	check := checkerUpTo(t, source.B(200))
	check.series[150/2] ^= 1
	_, err := block{Sequence: source.Bernoulli, first: 100, last: 200, runs: 2}.compute(bigarith.Multiplier{}, check)
	if !errors.Is(err, source.ErrCheck) {
		t.Errorf("got %v", err)
	}
}

func TestBlocksFitTheirBudgetAndStayShort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := 2 + testkit.Length(t, MaxN-2)
		first := 2 * rapid.IntRange(1, n/2).Draw(t, "half of first")
		x := rapid.SampledFrom(sequences).Draw(t, "sequence").At(uint64(n))
		have := Resources{Threads: rapid.IntRange(1, 64).Draw(t, "threads")}
		have.Bytes = LeastBytes(x, have.Threads) * math.Exp2(rapid.Float64Range(0, 20).Draw(t, "doublings"))

		b := nextBlock(first, x, have)
		if b.first != first || b.last < first || b.last > min(n, 2*first+400) || b.last%2 != 0 {
			t.Fatalf("the block from %d is %+v", first, b)
		}
		if b.bytes(have.Threads) > have.Bytes || b.runs > have.Threads {
			t.Fatalf("block %+v takes %.0f bytes, with %+v", b, b.bytes(have.Threads), have)
		}
	})
}

func TestLongBlocksTakeAllThreads(t *testing.T) {
	if b := nextBlock(5000, source.B(10000), Resources{Threads: 8, Bytes: math.Inf(1)}); b.runs != 8 {
		t.Errorf("block %+v", b)
	}
}
