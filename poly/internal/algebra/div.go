package algebra

import (
	"fmt"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/poly/internal/vec"
)

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g.
func (r Ring) DivMod(f, g vec.Vector) (quo, rem vec.Vector, err error) {
	f, g = f.Trim(), g.Trim()
	if g.Len() == 0 {
		return quo, rem, fmt.Errorf("poly: %w", ErrDivisionByZero)
	}
	inverse := r.get(1)
	defer inverse.Put()
	if !r.Z.Invert(inverse, g.Last(1)) {
		return quo, rem, r.coefficientError(ErrLeadingCoefficient, g.Last(1))
	}
	if f.Len() == 0 {
		return r.none(), r.none(), nil
	}
	if f.Len() < g.Len() {
		return r.none(), f.Clone(), nil
	}

	// Reversed, the quotient is a quotient of series.
	quo = r.New(f.Len() - g.Len() + 1)
	dividend := r.reverse(r.get(quo.Len()), f)
	divisor := r.reverse(r.get(min(g.Len(), quo.Len())), g)
	r.divSeries(quo, dividend, divisor, inverse)
	dividend.Put()
	divisor.Put()
	quo.Reverse()

	rem = r.mulRange(quo, g, 0, g.Len()-1)
	r.Z.Sub(rem, f.Low(rem.Len()), rem)
	return quo, rem, nil
}

// InvSeries returns 1/f mod x^n.
func (r Ring) InvSeries(f vec.Vector, n int) (vec.Vector, error) { return r.DivSeries(r.ones(1), f, n) }

// DivSeries returns f/g mod x^n.
func (r Ring) DivSeries(f, g vec.Vector, n int) (vec.Vector, error) {
	inverse := r.get(1)
	defer inverse.Put()
	vec.Pad(inverse, g)
	if !r.Z.Invert(inverse, inverse) {
		return vec.Vector{}, r.coefficientError(ErrConstantTerm, inverse)
	}
	quo := r.New(n)
	r.divSeries(quo, f.Low(n).Trim(), g.Low(n).Trim(), inverse)
	return quo, nil
}

// divSeries sets quo = f/g mod x^len(quo), given inverse = 1/g[0].
func (r Ring) divSeries(quo, f, g, inverse vec.Vector) {
	n := quo.Len()
	f, g = f.Low(n), g.Low(n)
	if n <= tune.SeriesTerms[r.Z.Kind] || g.Len() <= tune.SeriesDivisorTerms[r.Z.Kind] {
		r.divSchoolbook(quo, f, g, inverse)
		return
	}
	r.gather(n, func(r Ring) { r.divBlocks(quo, f, g, inverse) })
}

// divSchoolbook is divSeries by quo[i] = (f[i] - sum_{k>0} g[k]·quo[i-k]) / g[0].
func (r Ring) divSchoolbook(quo, f, g, inverse vec.Vector) {
	if quo.Len() == 0 {
		return
	}
	r.Z.Scale(quo.Low(f.Len()), f, inverse)
	quo.From(f.Len()).Clear()

	taps := r.reverse(r.get(g.Len()-1), g)
	r.Z.Scale(taps, taps, inverse)
	r.Z.Neg(taps, taps)
	r.Z.Recur(quo, taps, r.none())
	taps.Put()
}

// divBlocks is divSeries for long series. Cut them into blocks of m terms. Block i
// of the quotient is
//
//	quo_i = (f_i - sum_{j<i} middle(quo_j·(g_{i-j-1} + x^m·g_{i-j}))) / g_0  mod x^m,
//
// where middle takes terms m to 2m-1. Each block is transformed once and the
// sum is taken on values, so a block costs five transforms of length 2m, or four
// past the end of g. That is as cheap as Newton's iteration at its best, with
// no jump at powers of two.
func (r Ring) divBlocks(quo, f, g, inverse vec.Vector) {
	n := quo.Len()
	m := seriesBlock(n, g.Len())
	s := r.packedSpace(2*m, max(m, g.Len()))

	work, one := r.get(m), r.get(1)
	one.SetOnes()
	r.divSeries(work, one, g, inverse)
	reciprocal := s.spectrum(work, 2*m) // of g_0
	sum := s.Get(2 * m)

	// A block of the quotient affects only so many later ones. pairs[k] holds
	// g_k + x^m·g_{k+1}, and recent[j mod reach] holds quo_j.
	reach := (min(g.Len(), n-m) + m - 1) / m
	pairs := make([]fft.Spectrum, reach)
	recent := make([]fft.Spectrum, reach)
	for k := range reach {
		pairs[k] = s.spectrum(g.From(k*m).Low(2*m), 2*m)
		recent[k] = s.Get(2 * m)
	}

	for i := 0; i*m < n; i++ {
		s.Team.Poll()
		// work = the sum over j < i.
		if i == 0 {
			work.Clear()
		} else {
			s.transform(recent[(i-1)%reach], quo.Slice((i-1)*m, i*m))
			s.Mul(sum, recent[(i-1)%reach], pairs[0])
			for k := 1; k < min(i, reach); k++ {
				s.AddMul(sum, recent[(i-1-k)%reach], pairs[k])
			}
			s.coefficients(work, sum, m)
		}

		// work = f_i - work.
		block := f.From(min(i*m, f.Len())).Low(m)
		within, beyond := work.Low(block.Len()), work.From(block.Len())
		r.Z.Sub(within, block, within)
		r.Z.Neg(beyond, beyond)

		// quo_i = work/g_0.
		s.transform(sum, work)
		s.Mul(sum, sum, reciprocal)
		s.coefficients(quo.From(i*m).Low(m), sum, 0)
	}

	work.Put()
	one.Put()
	scratch.Put(reciprocal, sum)
	for k := range reach {
		scratch.Put(pairs[k], recent[k])
	}
}

// seriesBlock returns the terms in a block, for a quotient of n terms.
func seriesBlock(n, divisorTerms int) int {
	const efficient = 128 // shorter transforms are ruled by their fixed costs
	forDivisor := (divisorTerms-1)/tune.SeriesBlocks + 1
	forQuotient := min((n+3)/4, efficient)
	return fft.Size(max(forDivisor, forQuotient))
}
