package poly

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/testkit"
)

// This file states each operation on words slowly and plainly, for the tests.

func init() { testkit.Seed() }

// lowerThresholds sends short inputs down the paths meant for long ones.
func lowerThresholds(t interface{ Cleanup(func()) }) {
	testkit.Set(t, &algebra.SchoolbookTerms, algebra.ByKind{})
	testkit.Set(t, &algebra.SchoolbookSquare, algebra.ByKind{})
	testkit.Set(t, &algebra.HornerTerms, algebra.ByKind{})
	testkit.Set(t, &algebra.HornerPoints, algebra.ByKind{})
	testkit.Set(t, &algebra.WideHornerTerms, 0)
	testkit.Set(t, &algebra.WideHornerPoints, 0)
	testkit.Set(t, &algebra.SchoolbookPoints, algebra.ByKind{3, 3, 3, 3})
	testkit.Set(t, &algebra.ChainPoints, algebra.ByKind{1, 2, 1, 1})
	testkit.Set(t, &algebra.LookTerms, algebra.ByKind{})
	testkit.Set(t, &algebra.LeafPoints, algebra.ByKind{2, 1, 2, 2})
	testkit.Set(t, &algebra.DivisorTerms, algebra.ByKind{})
	testkit.Set(t, &algebra.SeriesTerms, algebra.ByKind{2, 2, 2, 2})
	testkit.Set(t, &algebra.TaylorTerms, algebra.ByKind{1, 1, 1, 1})
	testkit.Set(t, &algebra.EuclidSteps, algebra.ByKind{1, 2, 2, 2})
	testkit.Set(t, &algebra.EuclidTerms, algebra.ByKind{})
	testkit.Set(t, &algebra.TableTerms, algebra.ByKind{})
	testkit.Set(t, &algebra.ComposeTerms, 0)
	testkit.Set(t, &algebra.RevertTerms, 2)
	testkit.Set(t, &algebra.PowerProducts, 0)
	testkit.Set(t, &algebra.SqrtTerms, 0)
	testkit.Set(t, &algebra.GraeffePoints, 1)
	testkit.Set(t, &algebra.SplitWays, 3)
	testkit.Set(t, &algebra.ValueDivisionPoints, 0)
	testkit.Set(t, &algebra.TreeWords, 256)
	testkit.Set(t, &fft.ParallelWords, 256)
}

func trim(f Poly) Poly {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// progression returns first + i·step for i < n.
func progression(q testkit.Plain, first, step uint64, n int) (xs []uint64) {
	for i := range uint64(n) {
		xs = append(xs, q.MulAdd(i, step, first))
	}
	return xs
}

// powers returns x^i for i < n.
func powers(q testkit.Plain, x uint64, n int) (terms []uint64) {
	for power := uint64(1); len(terms) < n; power = q.Mul(power, x) {
		terms = append(terms, power)
	}
	return terms
}

// scrambled returns n words that depend only on the seed.
func scrambled(seed uint64, n int) []uint64 {
	source, words := rand.NewPCG(seed, 0), make([]uint64, n)
	for i := range words {
		words[i] = source.Uint64()
	}
	return words
}

func plainValues(q testkit.Plain, f, xs []uint64) (ys []uint64) {
	for _, x := range xs {
		ys = append(ys, q.Eval(f, x))
	}
	return ys
}

// plainSum returns f + c·g.
func plainSum(q testkit.Plain, f []uint64, c uint64, g []uint64) Poly {
	sum := make(Poly, max(len(f), len(g)))
	for i, term := range f {
		sum[i] = q.Add(term, 0)
	}
	for i, term := range g {
		sum[i] = q.MulAdd(c, term, sum[i])
	}
	return trim(sum)
}

// plainNormal returns f reduced, and without leading zeros.
func plainNormal(q testkit.Plain, f []uint64) Poly { return plainSum(q, f, 0, nil) }

// plainShift returns f(x+c), by Horner's rule.
func plainShift(q testkit.Plain, f []uint64, c uint64) (shifted Poly) {
	for _, term := range slices.Backward(f) {
		product := q.Convolve(shifted, []uint64{c, 1})
		shifted = plainSum(q, product, 1, []uint64{term})
	}
	return shifted
}

func invertible(q testkit.Plain, x uint64) bool {
	gcd := new(big.Int).GCD(nil, nil, new(big.Int).SetUint64(x), new(big.Int).SetUint64(uint64(q)))
	return gcd.BitLen() == 1
}

// plainNodeError returns why xs cannot be interpolation nodes, or nil.
func plainNodeError(q testkit.Plain, xs []uint64) error {
	product := uint64(1)
	for i, x := range xs {
		for _, y := range xs[:i] {
			if q.Sub(x, y) == 0 {
				return ErrRepeatedNode
			}
			product = q.Mul(product, q.Sub(x, y))
		}
	}
	if !invertible(q, product) {
		return ErrNodeDifference
	}
	return nil
}
