package algebra

import (
	"fmt"

	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

var (
	// SeriesTerms is the longest series quotient found term by term, and
	// seriesDivisorTerms the longest divisor by which any quotient is.
	SeriesTerms        = ByKind{128, 128, 56, 128}
	seriesDivisorTerms = ByKind{2, 2, 8, 64}

	// DivisorTerms is the longest divisor by which any polynomial is divided term by term. On a word,
	// it is for each prime that a transform would take.
	DivisorTerms = ByKind{80, 44, 8, 90}
)

// DivMod returns quo and rem with f = quo·g + rem and deg rem < deg g.
func (r Ring) DivMod(f, g vec.Vector) (quo, rem vec.Vector, err error) {
	f, g = f.Trim(), g.Trim()
	if g.Len() == 0 {
		return quo, rem, fmt.Errorf("poly: %w", ErrDivisionByZero)
	}
	if g.IsOneAt(g.Len() - 1) {
		quo, rem = r.divModMonic(f, g)
		return quo, rem, nil
	}

	room := r.get(g.Len() + 1)
	defer room.Put()
	monic, inverse := room.Low(g.Len()), room.Last(1)
	if !r.Z.Invert(inverse, g.Last(1)) {
		return quo, rem, r.coefficientError(ErrLeadingCoefficient, g.Last(1))
	}
	r.Z.Scale(monic, g, inverse)
	quo, rem = r.divModMonic(f, monic)
	r.Z.Scale(quo, quo, inverse)
	return quo, rem, nil
}

// divModMonic is DivMod by a monic g.
func (r Ring) divModMonic(f, g vec.Vector) (quo, rem vec.Vector) {
	d := g.Len() - 1
	switch {
	case f.Len() == 0:
		return r.none(), r.none()
	case f.Len() <= d:
		return r.none(), f.Clone()
	case r.prefersLongDivision(f.Len()-d, g.Len()):
		return r.longDivision(f, g.Low(d))
	}
	quo = r.quotient(f, g, g.Last(1))
	rem = r.mulRange(quo, g, 0, d)
	r.Z.Sub(rem, f.Low(d), rem)
	return quo, rem
}

// prefersLongDivision reports whether a quotient or a divisor of so many terms is too short for transforms.
func (r Ring) prefersLongDivision(quoTerms, gTerms int) bool {
	if quoTerms <= SeriesTerms[r.Z.Kind] && r.prefersSchoolbook(quoTerms, gTerms) {
		return true
	}
	most := r.Z.threshold(&DivisorTerms)
	return gTerms <= most || gTerms <= most*r.Z.sumsFactor(gTerms)
}

// longDivision divides f, term by term, by the monic polynomial whose lower terms are g.
func (r Ring) longDivision(f, g vec.Vector) (quo, rem vec.Vector) {
	const (
		piece       = 1 << 12 // terms of the quotient between two polls
		sharedTerms = 128     // past so many, a short result must not keep a long one alive
	)
	x := r.New(f.Len())
	vec.Copy(x, f)
	d, end := g.Len(), f.Len()
	for ; end > d+piece; end -= piece {
		r.Z.Divide(x.Slice(end-piece-d, end), g)
		r.poll()
	}
	r.Z.Divide(x.Low(end), g)

	quo, rem = x.From(d), x.Low(d).Clip()
	switch {
	case f.Len() <= sharedTerms:
		return quo, rem
	case quo.Len() < d:
		return quo.Clone(), rem
	}
	return quo, rem.Clone()
}

// quotient returns that of f by g, which is no longer, given the inverse of the last term of g.
// Reversed, it is a quotient of series.
func (r Ring) quotient(f, g, inverse vec.Vector) vec.Vector {
	quo := r.New(f.Len() - g.Len() + 1)
	dividend := r.reverse(r.get(quo.Len()), f)
	divisor := r.reverse(r.get(min(g.Len(), quo.Len())), g)
	r.divSeries(quo, dividend, divisor, inverse)
	dividend.Put()
	divisor.Put()
	quo.Reverse()
	return quo
}

// divMod is DivMod by a polynomial whose leading coefficient is known to have an inverse.
func (r Ring) divMod(f, g vec.Vector) (quo, rem vec.Vector) {
	quo, rem, err := r.DivMod(f, g)
	if err != nil {
		panic(err)
	}
	return quo, rem
}

// divExact returns f/g, for a monic g that divides f. It has no leading zeros, and may be f.
func (r Ring) divExact(f, g vec.Vector) vec.Vector {
	f = f.Trim()
	if f.Len() == 0 || g.Len() == 1 {
		return f
	}
	return r.quotient(f, g, g.Last(1))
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
	f, g = f.Low(n).Trim(), g.Low(n).Trim()
	if f.Len() == 0 {
		return r.New(0), nil
	}
	n = r.nilpotentTerms(n, g, 0, f.Len())
	if r.suitsTrial(n, f) && f.Len() >= g.Len() {
		quo, err := r.newQuotient(f, g, inverse, f.Len())
		if err != nil || quo.Trim().Len()+degree(g) <= f.Len() {
			return quo, err
		}
	}
	return r.newQuotient(f, g, inverse, n)
}

// newQuotient returns f/g mod x^n, if there is room for it.
func (r Ring) newQuotient(f, g, inverse vec.Vector, n int) (vec.Vector, error) {
	if err := r.checkRoom(n, func() footprint { return r.quotientPeak(n, g.Len()) }); err != nil {
		return vec.Vector{}, err
	}
	quo := r.New(n)
	r.divSeries(quo, f, g, inverse)
	return quo, nil
}

// divSeries sets quo = f/g mod x^len(quo), given inverse = 1/g[0].
func (r Ring) divSeries(quo, f, g, inverse vec.Vector) {
	n := quo.Len()
	f, g = f.Low(n), g.Low(n)
	if n <= SeriesTerms[r.Z.Kind] || g.Len() <= seriesDivisorTerms[r.Z.Kind] {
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

	taps := r.get(g.Len() - 1)
	r.Z.Scale(taps, g.From(1), inverse)
	r.Z.Neg(taps, taps)
	r.Z.Recur(quo, taps, r.none())
	taps.Put()
}

// divBlocks is divSeries for long series. Block i of f = quo·g gives quo_i·g_0 mod x^m, once
// the earlier blocks of quo are known. With the product by 1/g_0, a block costs five transforms
// of length 2m. That is as cheap as Newton's iteration at its best, with no jump at powers of two.
func (r Ring) divBlocks(quo, f, g, inverse vec.Vector) {
	n := quo.Len()
	product := r.newBlockProduct(g, n)
	defer product.release()
	m := product.m

	work, one := r.get(m), r.get(1)
	defer work.Put()
	defer one.Put()
	one.SetOnes()
	r.divSeries(work, one, g, inverse)
	reciprocal := product.prepare(work) // of g_0
	defer scratch.Put(reciprocal)

	product.mulLow(quo.Low(m), f.Low(m), reciprocal)
	for i := 1; i*m < n; i++ {
		// work = f_i, less what the earlier blocks give.
		product.fromEarlierBlocks(work, quo, i)
		block := f.From(min(i*m, f.Len())).Low(m)
		within, beyond := work.Low(block.Len()), work.From(block.Len())
		r.Z.Sub(within, block, within)
		r.Z.Neg(beyond, beyond)

		product.mulLow(quo.From(i*m).Low(m), work, reciprocal)
	}
}
