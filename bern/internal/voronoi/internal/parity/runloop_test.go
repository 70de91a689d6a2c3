package parity

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/testkit"
)

// plainOddSum returns the sum of r^i over the first i for which x/2^i mod q counts, or else does not.
func plainOddSum(counted Counted, turned bool, q testkit.Plain, r, x, terms uint64) (sum uint64) {
	power := uint64(1)
	for range terms {
		if counts(counted, q, x) != turned {
			sum = q.Add(sum, power)
		}
		x = (x + x%2*uint64(q)) / 2
		power = power * r % uint64(q)
	}
	return sum
}

// plainCarrySum returns the sum of r^i over the first i for which x/2^i and y/2^i add up to more than q.
func plainCarrySum(q testkit.Plain, r, x, y, terms uint64) (sum uint64) {
	half := func(z uint64) uint64 { return (z + z%2*uint64(q)) / 2 }
	power := uint64(1)
	for range terms {
		if x+y > uint64(q) {
			sum = q.Add(sum, power)
		}
		x, y = half(x), half(y)
		power = power * r % uint64(q)
	}
	return sum
}

// onRunLoops runs a test on each kernel that has a RunLoop.
func onRunLoops(t *testing.T, test func(t *testing.T, set isa.Set)) {
	for _, set := range isa.Available() {
		if HasRunLoop(modulusOn(set, 3)) {
			t.Run(set.String(), func(t *testing.T) { test(t, set) })
		}
	}
}

func checkRunLoop(t interface{ Fatalf(string, ...any) }, m *Modulus, r, allTerms uint64, runs Runs) {
	var want [3]uint64
	plain := testkit.Plain(m.Q())
	for k, x := range runs.Starts {
		if x+runs.Partners[k] == m.Q() {
			runs.Partners[k] = x
		}
		weight, terms := runs.Weights[k], runs.Terms[k]
		for _, counted := range []Counted{Odds, CentredOdds} {
			want[counted] = plain.MulAdd(weight, plainOddSum(counted, false, plain, r, x, terms), want[counted])
		}
		want[Carries] = plain.MulAdd(weight, plainCarrySum(plain, r, x, runs.Partners[k], terms), want[Carries])
	}

	var l RunLoop
	_, longest := runs.extremes()
	l.Reset(m, r, allTerms, max(1, longest))
	defer l.Release()
	second, third := runs, runs
	if got := [...]uint64{l.Sum(&runs, Odds), l.Sum(&second, Carries), l.Sum(&third, CentredOdds)}; got != want {
		t.Fatalf("modulo %d, got %d, want %d", m.Q(), got, want)
	}
}

func TestRunLoop(t *testing.T) {
	moduli := []uint64{3, 5, 63, 65, 65537, FourPlanesLimit - 1, FourPlanesLimit + 1, VectorLimit - 57, VectorLimit - 1}
	onRunLoops(t, func(t *testing.T, set isa.Set) {
		rapid.Check(t, func(t *rapid.T) {
			q := rapid.SampledFrom(moduli).Draw(t, "q")
			common := uint64(testkit.Length(t, 6000))
			var runs Runs
			copy(runs.Weights[:], testkit.Residues(t, RunLanes, q))
			for k, y := range testkit.Residues(t, RunLanes, q-1) {
				runs.Partners[k] = y + 1
			}
			for k, x := range testkit.Residues(t, RunLanes, q-1) {
				runs.Starts[k] = x + 1
				runs.Terms[k] = common + uint64(testkit.Length(t, 500))
			}
			checkRunLoop(t, modulusOn(set, q), testkit.Residues(t, 1, q)[0], uint64(testkit.Length(t, 200_000)), runs)
		})
	})
}

// Modulo 2^28 - 1, the fractions of a byteLoop come within 1/q of an integer all the time,
// which is the edge of the bound on Y. The runs take the longest blocks and the shortest, for
// more than one call. With r = 0, most of its entries are as negative as the offset makes them.
func TestRunLoopAtItsBounds(t *testing.T) {
	onRunLoops(t, func(t *testing.T, set isa.Set) {
		for _, q := range []uint64{FourPlanesLimit - 1, VectorLimit - 1} {
			var runs Runs
			for k := range RunLanes {
				runs.Starts[k] = q - 1<<k
				runs.Partners[k] = 1<<k + 1
				runs.Weights[k] = q - 1
				runs.Terms[k] = (callGroups+2*mostGroups)*GroupTerms - uint64(k)
			}
			for _, r := range []uint64{0, q - 1, q / 3} {
				checkRunLoop(t, modulusOn(set, q), r, 0, runs)
				checkRunLoop(t, modulusOn(set, q), r, q, runs)
			}
		}
	})
}
