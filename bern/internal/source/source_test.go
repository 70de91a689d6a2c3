package source

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/residue/residue/bern/internal/cost"
	"github.com/residue/residue/bern/internal/oracle"
	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/primes"
)

func log2(x *big.Int) float64 {
	shift := max(0, x.BitLen()-64)
	top, _ := new(big.Int).Rsh(x, uint(shift)).Float64()
	return math.Log2(math.Abs(top)) + float64(shift)
}

func TestTheDenominatorAndTheBounds(t *testing.T) {
	for n := 2; n <= oracle.MaxN; n += 2 {
		b := oracle.Bernoulli(n)
		if d := Denominator(n); d.Cmp(b.Denom()) != 0 {
			t.Fatalf("the denominator of B_%d is %v, not %v", n, b.Denom(), d)
		}

		magnitude := log2(b.Num()) - log2(b.Denom())
		if bound := LogMagnitude(n); magnitude >= bound || magnitude <= bound-1 {
			t.Fatalf("|B_%d| is 2^%v, and the bound 2^%v", n, magnitude, bound)
		}

		spare := B(n).NumeratorBits(b.Denom()) - float64(b.Num().BitLen())
		if spare < 0 || spare > 3 {
			t.Fatalf("the bound on the numerator of B_%d has %v bits to spare", n, spare)
		}
	}
}

func TestLogFactorial(t *testing.T) {
	for _, n := range []int{0, 1, 2, 10, 1000, 20000} {
		want := log2(new(big.Int).MulRange(1, int64(n)))
		if got := LogFactorial(n); math.Abs(got-want) > 1e-6 {
			t.Errorf("log2(%d!) is %v, not %v", n, want, got)
		}
	}
}

func TestDividesMersenne(t *testing.T) {
	for n := uint(1); n <= 200; n++ {
		mersenne := new(big.Int).Lsh(big.NewInt(1), n)
		mersenne.Sub(mersenne, big.NewInt(1))
		for _, p := range primes.UpTo(300)[1:] {
			want := new(big.Int).Mod(mersenne, big.NewInt(int64(p))).Sign() == 0
			if DividesMersenne(uint64(n), uint64(p)) != want {
				t.Fatalf("%d divides 2^%d - 1: %v", p, n, want)
			}
		}
	}
}

func TestNearest(t *testing.T) {
	for modulus := int64(1); modulus <= 8; modulus++ {
		for value := int64(-20); value <= 20; value++ {
			for x := int64(-20); x <= 20; x++ {
				class := Class{Value: big.NewInt(value), Modulus: big.NewInt(modulus)}
				got := class.Nearest(big.NewInt(x), bigarith.Multiplier{}).Value.Int64()

				distance := max(got-x, x-got)
				if (got-value)%modulus != 0 || 2*distance > modulus || class.Value.Int64() != value {
					t.Fatalf("the nearest to %d of %d mod %d is not %d", x, value, modulus, got)
				}
			}
		}
	}
}

func TestTreeJoinsItsLeavesInOrder(t *testing.T) {
	const letters = "abcdefghijklm"
	leaf := func(i int) string { return letters[i : i+1] }
	for threads := 1; threads <= 5; threads++ {
		join := func(mul bigarith.Multiplier, left, right string) string {
			if mul.Team.Size() < 1 || mul.Team.Size() > threads || !mul.BigFFT {
				t.Errorf("a join on %d threads got %+v", threads, mul)
			}
			return left + right
		}
		for hi := 3; hi <= len(letters); hi++ {
			got := Tree(bigarith.Multiplier{Team: parallel.NewTeam(threads), BigFFT: true}, 2, hi, leaf, join)
			if got != letters[2:hi] {
				t.Errorf("on %d threads it gives %q, want %q", threads, got, letters[2:hi])
			}
		}
	}
}

// The multiplier of a split job still belongs to the call, and so does each of a tree's.
func TestTreeStopsWithItsCall(t *testing.T) {
	for _, threads := range []int{1, 6} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := parallel.Run(ctx, threads, func(team parallel.Team) (int, error) {
			job := NewJob(B(6), team, false).Split(2)
			if job.Mul.Team.Size() != max(1, threads/2) {
				t.Errorf("half of %d threads is %d", threads, job.Mul.Team.Size())
			}
			leaf := func(int) int {
				cancel()
				return 0
			}
			join := func(bigarith.Multiplier, int, int) int {
				t.Error("the work went on")
				return 0
			}
			return Tree(job.Mul, 0, 64, leaf, join), nil
		})
		if err != context.Canceled {
			t.Errorf("on %d threads: %v", threads, err)
		}
		cancel()
	}
}

func TestPower(t *testing.T) {
	concatenate := func(x, y string) string { return x + y }
	for e := range 70 {
		if got := Power("", "x", e, concatenate); got != strings.Repeat("x", e) {
			t.Errorf("power %d has %d factors", e, len(got))
		}
	}
}

func TestMeter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		whole := cost.Profile{{Step: "a", Time: 80}, {Step: "b", Time: 10}, {Step: "never begun", Time: 0}}
		todo := cost.Profile{{Step: "a", Time: 10}, {Step: "b", Time: 10}}
		var reports []float64
		meter := NewMeter(whole, todo, func(_ cost.Step, progress float64) { reports = append(reports, progress) })

		work := func(step cost.Step, together int, length time.Duration, fraction float64) {
			piece := meter.Begin(step, together)
			time.Sleep(length)
			piece.End(fraction)
		}
		work("b", 1, 0, 0.5)              // the first report comes at once
		work("a", 1, 0, 1.0/16)           // this one would come too soon
		meter.Begin("b", 1)               // a piece that is cut short counts for nothing
		work("a", 4, 2*time.Second, 0.5)  // more than this process had to do
		work("b", 1, 3*time.Second, 0.25) // and it goes on from there

		if !slices.Equal(reports, []float64{0.25, 0.75, 0.875}) {
			t.Errorf("the reports were %v", reports)
		}
		if spent := meter.Spent(); !slices.Equal(spent, cost.Profile{{Step: "a", Time: 0.5}, {Step: "b", Time: 3}}) {
			t.Errorf("the times were %v", spent)
		}
	})
}

func TestTheDescriptionOfEachSequence(t *testing.T) {
	for k, e := range Euler.Integers(60) {
		if e.Cmp(oracle.Euler(k)) != 0 || Bernoulli.Integers(k)[k].Cmp(oracle.Genocchi(k)) != 0 {
			t.Fatalf("E_%d or G_%[1]d is wrong", k)
		}
	}
	for n := 2; n <= oracle.MaxN; n += 2 {
		e := oracle.Euler(n)
		mantissa := new(big.Float).SetInt(e)
		exponent := mantissa.MantExp(mantissa)
		leading, _ := mantissa.Float64()
		slack := Euler.LogMagnitude(n) - float64(exponent) - math.Log2(math.Abs(leading))
		if slack <= 0 || slack >= 1 || Euler.IsNegative(n) != (e.Sign() < 0) {
			t.Fatalf("E_%d has another sign, or its bound is %.2f bits above it", n, slack)
		}
	}
}
