package algebra_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/testkit"
	"github.com/residue/residue/internal/vec"
)

// Package poly checks the results on structured points. This checks that they are noticed.
func TestTheLookFindsCosets(t *testing.T) {
	check(t, []uint64{998244353, 1108307720798209, 1<<64 - 1<<32 + 1}, func(r field) {
		testkit.Set(r.t, &algebra.KeptRootWords, rapid.SampledFrom([]int{0, 1 << 18}).Draw(r.t, "kept words"))
		q, random := uint64(r.q), testkit.Source(r.t)
		n := 16 << random.IntN(7)
		coset := func(shift uint64) (xs []uint64) {
			root := r.q.Pow(fft.Root(kernel.NewModulus(q), uint64(n)), 2*random.Uint64N(3)+1)
			for range n {
				xs, shift = append(xs, shift), r.q.Mul(shift, root)
			}
			return xs
		}
		shuffled := func(xs []uint64) []uint64 {
			random.Shuffle(len(xs), func(i, j int) { xs[i], xs[j] = xs[j], xs[i] })
			return xs
		}
		expect := func(name string, xs []uint64, wantCoset, wantUnion int) {
			if coset, union := r.Look(vec.Of(xs)); coset != wantCoset || union != wantUnion {
				r.t.Fatalf("%s: sizes %d and %d, want %d and %d", name, coset, union, wantCoset, wantUnion)
			}
		}

		xs := coset([]uint64{1, 1 + random.Uint64N(q-1)}[random.IntN(2)])
		if n > 16 && !r.GlancesAtCoset(vec.Of(shuffled(slices.Clone(xs)))) {
			r.t.Fatalf("a glance misses a shuffled coset of %d", n)
		}
		part := max(16, n/4+random.IntN(3*n/4)) | 1
		if part < n {
			expect("the start of a coset", xs[:part], n, 0)
			expect("part of a coset", shuffled(slices.Clone(xs[:part])), n, 0)
		}
		expect("a coset twice", slices.Repeat(xs, 2), n, 0)
		for range 1 + random.IntN(5) {
			xs = append(xs, coset(1+random.Uint64N(q-1))...)
		}
		expect("cosets", shuffled(xs), 0, n)
		xs[random.IntN(len(xs))] = random.Uint64N(2) * random.Uint64N(q)
		expect("cosets with a stranger", xs, 0, 0)
	})
}

// In bit-reversed order, the second point is the opposite of the first.
func TestAShortEvaluationLooksAtPartOfACoset(t *testing.T) {
	check(t, []uint64{998244353}, func(r field) {
		roots := vec.New(1024, 1)
		r.Z.RootsOfUnity(roots)
		terms := algebra.LookTerms[r.Z.Kind] / 2
		if !r.RepaysLook(terms, roots.Low(768)) {
			r.t.Fatalf("%d terms do not look at 768 of 1024 roots", terms)
		}
	})
}
