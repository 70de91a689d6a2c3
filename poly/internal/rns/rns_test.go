package rns

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra/basetest"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

func init() { testkit.Seed() }

func TestBasesAreTheShortestThatSuffice(t *testing.T) {
	sizes := []int{50 * keptPrimes, 50*keptPrimes - 10}
	for bits := range 500 {
		sizes = append(sizes, bits)
	}
	for _, bits := range sizes {
		b := For(bits)
		radix := b.Radix()
		product, shorter := radix[b.Len()], radix[b.Len()-1]
		if b.Bits() < bits || product.CmpAbs(basetest.Power(b.Bits()+2, 0)) < 0 || shorter.BitLen() > bits+2 {
			t.Errorf("the basis for %d bits has %d primes, and holds %d bits", bits, b.Len(), b.Bits())
		}
	}
}

// residuesOf returns a plane for each prime.
func residuesOf(b *Basis, xs []*big.Int) limbvec.Planes {
	residues := limbvec.GetPlanes(parallel.Team{}, len(xs), b.Len())
	for p, prime := range b.primes {
		q := new(big.Int).SetUint64(prime.Q())
		for i, x := range xs {
			residues.Plane(p)[i] = new(big.Int).Mod(x, q).Uint64()
		}
	}
	return residues
}

func TestSplitAndJoin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, n := For(testkit.Length(t, 1000)), 1+testkit.Length(t, 300)
		planes := limbvec.Count(b.Bits() + 1)
		magnitudes, signs := basetest.Below(t, n, basetest.Power(b.Bits(), 0)), testkit.Residues(t, n, 2)
		limbs := basetest.Vector(magnitudes, planes)

		// A negative x in ones' complement is x - 1 in two's complement.
		xs, lowered := slices.Clone(magnitudes), slices.Clone(magnitudes)
		for i, x := range magnitudes {
			signs[i] &= uint64(x.Sign())
			if signs[i] == 1 {
				xs[i], lowered[i] = new(big.Int).Neg(x), new(big.Int).Not(x)
			}
		}
		signed := basetest.Vector(lowered, planes)

		residues := limbvec.GetPlanes(parallel.Team{}, n, b.Len())
		split := func(name string, splitter Splitter, x vec.Vector, signs []uint64, xs []*big.Int) {
			splitter.Split(residues, x, signs)
			want := residuesOf(b, xs)
			for p := range b.Len() {
				if !slices.Equal(residues.Plane(p), want.Plane(p)) {
					t.Fatalf("wrong residues from the %s of %d primes", name, b.Len())
				}
			}
		}
		split("Splitter", b.Splitter(planes), limbs, nil, magnitudes)
		split("SignedSplitter", b.SignedSplitter(planes), signed, signs, xs)

		joined, negative := vec.New(n, planes), make([]uint64, n)
		b.Join(joined, b.Bits(), negative, residues)
		basetest.Expect(t, "Join", joined, magnitudes)
		if !slices.Equal(negative, signs) {
			t.Fatalf("Join gives the signs %v, want %v", negative, signs)
		}
	})
}

func TestConvolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := For(testkit.Length(t, 300))
		d := b.Domain(parallel.NewTeam(rapid.IntRange(1, 3).Draw(t, "threads")))
		draw := func() limbvec.Planes { return residuesOf(b, basetest.Below(t, 1+testkit.Length(t, 40), b.product)) }
		f, g := draw(), draw()
		product := View(d, d.Get(fft.Length(2*max(f.Len(), g.Len()))))
		for p := range b.Len() {
			copy(product.Plane(p), f.Plane(p))
		}
		other := g
		if rapid.Bool().Draw(t, "square") {
			g, other = f, product.Slice(0, f.Len())
		}
		Convolve(d, product, f.Len(), other)
		for p, prime := range b.primes {
			want := testkit.Plain(prime.Q()).Convolve(f.Plane(p), g.Plane(p))
			if !slices.Equal(product.Plane(p)[:len(want)], want) {
				t.Fatalf("wrong product modulo prime %d", p)
			}
		}
	})
}

func TestRangesCoverEachIntegerOnce(t *testing.T) {
	for _, primes := range []int{1, 33, 2000} {
		visits := make([]int, 10000)
		InRanges(parallel.NewTeam(2), len(visits), primes, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		})
		if slices.Min(visits) != 1 || slices.Max(visits) != 1 {
			t.Errorf("wrong ranges for %d primes", primes)
		}
	}
}
