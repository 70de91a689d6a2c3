package worker

import (
	"context"
	"math/big"
	"slices"

	"github.com/residue/residue/poly"
)

var algebraOperations = operations{
	"gcd":             gcd,
	"extended-gcd":    extendedGCD,
	"inv-mod":         onWords(func(in *wordInputs) []uint64 { return must(in.ring.InvMod(in.f, in.monic)) }),
	"resultant":       onWords(func(in *wordInputs) []uint64 { return in.single(in.ring.Resultant(in.f, in.g)) }),
	"min-poly":        minPoly,
	"recurrence-term": onWords(func(in *wordInputs) []uint64 { return in.single(in.ring.RecurrenceTerm(in.monic, in.f, exponent)) }),

	"mul-mod":     onModulus(func(m *poly.Modulus, f, g poly.Poly) poly.Poly { return m.Mul(f, g) }),
	"pow-mod":     onModulus(func(m *poly.Modulus, f, _ poly.Poly) poly.Poly { return must(m.Pow(f, exponent)) }),
	"compose-mod": onModulus((*poly.Modulus).Compose),

	"integral":       onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.Integral(in.f) }),
	"exp-series":     onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.ExpSeries(in.g, in.n) }),
	"log-series":     onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.LogSeries(in.f, in.n) }),
	"sqrt-series":    onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.SqrtSeries(in.f, in.n) }),
	"pow-series":     onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.PowSeries(in.f, constant, in.n) }),
	"compose-series": onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.ComposeSeries(in.f, in.g, in.n) }),
	"revert-series":  onSeries(func(in *wordInputs) (poly.Poly, error) { return in.ring.RevertSeries(in.g, in.n) }),

	"roots":          roots,
	"factor":         factor,
	"is-irreducible": isIrreducible,

	"long-inv-mod":    longInvMod,
	"long-exp-series": longExpSeries,
}

var exponent = big.NewInt(constant)

// single returns a result of one word as a list.
func (in *wordInputs) single(x uint64, err error) []uint64 {
	in.xs[0] = must(x, err)
	return in.xs[:1]
}

// gcd gives f and g a common linear factor.
func gcd(j Job) Result {
	in := newWordInputs(j)
	common := first.residues(2, j.wordModulus())
	f := in.ring.Mul(in.f[:in.n-1], common)
	g := in.ring.Mul(in.g[:in.n-1], common)
	return measure(j, digestWords, func() []uint64 { return must(in.ring.GCD(f, g)) })
}

func extendedGCD(j Job) Result {
	in := newWordInputs(j)
	var d, s, t poly.Poly
	elapsed := j.bestTime(func() {
		var err error
		d, s, t, err = in.ring.ExtendedGCD(in.f, in.g)
		check(err)
	})
	return Result{Time: elapsed, Digest: digestWords(slices.Concat(d, s, t))}
}

// minPoly finds the recurrence of order n in 2n terms.
func minPoly(j Job) Result {
	in := newWordInputs(j)
	terms := first.residues(2*in.n, j.wordModulus())
	return measure(j, digestWords, func() []uint64 { return must(in.ring.MinPoly(terms)) })
}

// onModulus makes an operation of a call on a modulus that is prepared beforehand.
func onModulus(call func(m *poly.Modulus, f, g poly.Poly) poly.Poly) func(Job) Result {
	return func(j Job) Result {
		in := newWordInputs(j)
		m := must(in.ring.NewModulus(in.monic))
		return measure(j, digestWords, func() []uint64 { return call(m, in.f, in.g) })
	}
}

// onSeries makes an operation of a call on inputs with f(0) = 1 and g(0) = 0.
func onSeries(call func(*wordInputs) (poly.Poly, error)) func(Job) Result {
	return func(j Job) Result {
		in := newWordInputs(j)
		in.f[0], in.g[0] = 1, 0
		return measure(j, digestWords, func() []uint64 { return must(call(in)) })
	}
}

// digestFactors takes the sum of the factors, which does not depend on their order.
func (in *wordInputs) digestFactors(factors []poly.Poly) uint64 {
	var sum poly.Poly
	for _, factor := range factors {
		sum = in.ring.Add(sum, factor)
	}
	return digestWords(sum)
}

// roots finds those of a product of n linear factors.
func roots(j Job) Result {
	in := newWordInputs(j)
	f := in.ring.FromRoots(in.xs)
	digest := func(roots []uint64) uint64 {
		var factors []poly.Poly
		for i := range roots {
			factors = append(factors, in.ring.FromRoots(roots[i:i+1]))
		}
		return in.digestFactors(factors)
	}
	return measure(j, digest, func() []uint64 { return must(in.ring.Roots(context.Background(), f)) })
}

func (in *wordInputs) factors() []poly.Poly {
	factors, _, err := in.ring.Factor(context.Background(), in.monic)
	return must(factors, err)
}

func factor(j Job) Result {
	in := newWordInputs(j)
	return measure(j, in.digestFactors, in.factors)
}

// isIrreducible tests a factor of the largest degree.
func isIrreducible(j Job) Result {
	in := newWordInputs(j)
	factors := in.factors()
	digest := func(irreducible bool) uint64 {
		if irreducible {
			return 1
		}
		return 0
	}
	return measure(j, digest, func() bool { return must(in.ring.IsIrreducible(context.Background(), factors[len(factors)-1])) })
}

func longInvMod(j Job) Result {
	ring := must(poly.NewBigRing(j.longModulus()))
	f := first.longResidues(j.Size, ring.Modulus())
	m := second.longResidues(j.Size+1, ring.Modulus())
	return measure(j, digestIntegers, func() []*big.Int { return must(ring.InvMod(f, m)) })
}

func longExpSeries(j Job) Result {
	ring := must(poly.NewBigRing(j.longModulus()))
	f := first.longResidues(j.Size, ring.Modulus())
	f[0].SetInt64(0)
	return measure(j, digestIntegers, func() []*big.Int { return must(ring.ExpSeries(f, j.Size)) })
}
