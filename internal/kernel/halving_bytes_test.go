package kernel

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/draw"
)

// plainOddSum returns the sum of r^i over the first i for which x/2^i mod q is odd.
func plainOddSum(q draw.Plain, r, x, terms uint64) (sum uint64) {
	power := uint64(1)
	for range terms {
		if x%2 == 1 {
			sum = q.Add(sum, power)
			x += uint64(q)
		}
		x /= 2
		power = power * r % uint64(q)
	}
	return sum
}

func skipWithoutBytePermutes(t *testing.T) {
	if !NewModulus(3).HalvesBytes() {
		t.Skip("needs AVX-512 IFMA, VBMI and VNNI")
	}
}

func checkByteHalver(t interface{ Fatalf(string, ...any) }, q, r, allTerms uint64, runs Runs) {
	var want uint64
	plain := draw.Plain(q)
	for k, x := range runs.Starts {
		want = plain.Add(want, plain.Mul(runs.Weights[k], plainOddSum(plain, r, x, runs.Terms[k])))
	}

	var h ByteHalver
	h.Reset(NewModulus(q), r, allTerms)
	defer h.Release()
	if got := h.Sum(&runs); got != want {
		t.Fatalf("modulo %d, got %d, want %d", q, got, want)
	}
}

func TestByteHalver(t *testing.T) {
	skipWithoutBytePermutes(t)
	moduli := []uint64{3, 5, 63, 65, 65537, FourPlanesLimit - 1, FourPlanesLimit + 1, HalverVectorLimit - 57, HalverVectorLimit - 1}
	rapid.Check(t, func(t *rapid.T) {
		q := rapid.SampledFrom(moduli).Draw(t, "q")
		common := uint64(draw.Length(t, 6000))
		var runs Runs
		copy(runs.Weights[:], draw.Residues(t, ByteHalverRuns, q))
		for k, x := range draw.Residues(t, ByteHalverRuns, q-1) {
			runs.Starts[k] = x + 1
			runs.Terms[k] = common + uint64(draw.Length(t, 500))
		}
		checkByteHalver(t, q, draw.Residues(t, 1, q)[0], uint64(draw.Length(t, 200_000)), runs)
	})
}

// Modulo 2^28 - 1, the fractions come within 1/q of an integer all the time, which is
// the edge of the bound on Y. The runs take the longest blocks and the shortest, for
// more than one call. With r = 0, most entries are as negative as the offset makes them.
func TestByteHalverAtItsBounds(t *testing.T) {
	skipWithoutBytePermutes(t)
	for _, q := range []uint64{FourPlanesLimit - 1, HalverVectorLimit - 1} {
		var runs Runs
		for k := range ByteHalverRuns {
			runs.Starts[k] = q - 1<<k
			runs.Weights[k] = q - 1
			runs.Terms[k] = (callGroups+2*mostGroups)*ByteHalverTerms - uint64(k)
		}
		for _, r := range []uint64{0, q - 1, q / 3} {
			checkByteHalver(t, q, r, 0, runs)
			checkByteHalver(t, q, r, q, runs)
		}
	}
}
