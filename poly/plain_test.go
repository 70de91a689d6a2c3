package poly

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/residue/residue/internal/draw"
	"github.com/residue/residue/internal/tune"
)

// This file states each operation on words slowly and plainly, for the tests.

func init() { draw.Seed() }

// lowerThresholds sends short inputs down the paths meant for long ones.
func lowerThresholds(t interface{ Cleanup(func()) }) {
	tune.Set(t, &tune.SchoolbookTerms, tune.ByKind{})
	tune.Set(t, &tune.SchoolbookSquare, tune.ByKind{})
	tune.Set(t, &tune.HornerTerms, tune.ByKind{})
	tune.Set(t, &tune.HornerPoints, tune.ByKind{})
	tune.Set(t, &tune.WideHornerTerms, 0)
	tune.Set(t, &tune.WideHornerPoints, 0)
	tune.Set(t, &tune.SchoolbookPoints, tune.ByKind{3, 3, 3})
	tune.Set(t, &tune.LeafPoints, tune.ByKind{2, 1, 2})
	tune.Set(t, &tune.SeriesTerms, tune.ByKind{2, 2, 2})
	tune.Set(t, &tune.TaylorTerms, tune.ByKind{1, 1, 1})
	tune.Set(t, &tune.EuclidSteps, tune.ByKind{1, 2, 2})
	tune.Set(t, &tune.EuclidTerms, tune.ByKind{})
	tune.Set(t, &tune.TableTerms, tune.ByKind{})
	tune.Set(t, &tune.ComposeTerms, 0)
	tune.Set(t, &tune.RevertTerms, 2)
	tune.Set(t, &tune.PowerProducts, 0)
	tune.Set(t, &tune.GraeffePoints, 1)
	tune.Set(t, &tune.SplitWays, 3)
	tune.Set(t, &tune.TreeWords, 256)
	tune.Set(t, &tune.ParallelWords, 256)
}

func trim(f Poly) Poly {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}

// progression returns first + i·step for i < n.
func progression(q draw.Plain, first, step uint64, n int) (xs []uint64) {
	for i := range uint64(n) {
		xs = append(xs, q.MulAdd(i, step, first))
	}
	return xs
}

// powers returns x^i for i < n.
func powers(q draw.Plain, x uint64, n int) (terms []uint64) {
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

func plainValues(q draw.Plain, f, xs []uint64) (ys []uint64) {
	for _, x := range xs {
		ys = append(ys, q.Eval(f, x))
	}
	return ys
}

// plainSum returns f + c·g.
func plainSum(q draw.Plain, f []uint64, c uint64, g []uint64) Poly {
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
func plainNormal(q draw.Plain, f []uint64) Poly { return plainSum(q, f, 0, nil) }

// plainShift returns f(x+c), by Horner's rule.
func plainShift(q draw.Plain, f []uint64, c uint64) (shifted Poly) {
	for _, term := range slices.Backward(f) {
		product := q.Convolve(shifted, []uint64{c, 1})
		shifted = plainSum(q, product, 1, []uint64{term})
	}
	return shifted
}

func invertible(q draw.Plain, x uint64) bool {
	gcd := new(big.Int).GCD(nil, nil, new(big.Int).SetUint64(x), new(big.Int).SetUint64(uint64(q)))
	return gcd.BitLen() == 1
}

// plainNodeError returns why xs cannot be interpolation nodes, or nil.
func plainNodeError(q draw.Plain, xs []uint64) error {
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
