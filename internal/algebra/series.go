package algebra

import (
	"cmp"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

// PowerProducts is the most products for which a power of a series is found by squaring.
var PowerProducts = 4

// SqrtTerms is the longest square root of a series that a [SquareRecurrer] finds.
var SqrtTerms = 32

// Integral returns the g with g' = f and g(0) = 0.
func (r Ring) Integral(f vec.Vector) (vec.Vector, error) {
	f = f.Trim()
	n := f.Len() + 1
	if err := r.checkIndices(n, n); err != nil {
		return vec.Vector{}, err
	}
	g := r.New(n)
	r.Z.Mul(g.From(1), f, r.reciprocals(n).From(1))
	return g, nil
}

// LogSeries returns log f mod x^n, where f(0) = 1.
func (r Ring) LogSeries(f vec.Vector, n int) (vec.Vector, error) {
	if err := r.checkConstant(f, 1); err != nil {
		return vec.Vector{}, err
	}
	known := f.Low(n).Trim()
	reciprocals, err := r.indicesFor(known, n)
	if err != nil {
		return vec.Vector{}, err
	}
	g := r.New(reciprocals.Len())
	r.logDerivative(g, known, f.At(0))
	r.Z.Mul(g, g, reciprocals)
	return g, nil
}

// indicesFor returns a reciprocal for each term of log f or exp f mod x^n, up to the last that may
// not be zero. It fails unless all k < n have inverses, and the series has room.
func (r Ring) indicesFor(f vec.Vector, n int) (vec.Vector, error) {
	terms := r.nilpotentTerms(n, f, 0, 1)
	if err := r.checkRoom(terms, func() footprint { return r.expPeak(terms, f.Len()) }); err != nil {
		return vec.Vector{}, cmp.Or(r.checkIndices(n, r.quickFactors(n)), err)
	}
	if err := r.checkIndices(n, n); err != nil {
		return vec.Vector{}, err
	}
	return r.reciprocals(terms), nil
}

// logDerivative sets dst to the series x·f'/f, given inverse = 1/f[0].
func (r Ring) logDerivative(dst, f, inverse vec.Vector) {
	u := r.timesIndex(r.get(f.Len()), f)
	r.divSeries(dst, u, f, inverse)
	u.Put()
}

// ExpSeries returns exp f mod x^n, where f(0) = 0.
func (r Ring) ExpSeries(f vec.Vector, n int) (vec.Vector, error) {
	if err := r.checkConstant(f, 0); err != nil {
		return vec.Vector{}, err
	}
	f = f.Low(n).Trim()
	reciprocals, err := r.indicesFor(f, n)
	if err != nil {
		return vec.Vector{}, err
	}
	g := r.New(reciprocals.Len())
	u := r.timesIndex(r.get(f.Len()), f)
	r.solve(g, u, reciprocals)
	u.Put()
	return g, nil
}

// solve sets the zeros g to the series with x·g' = u·g and g(0) = 1, where u(0) = 0.
func (r Ring) solve(g, u, reciprocals vec.Vector) {
	n := g.Len()
	u = u.Low(n).Trim()
	if n > SeriesTerms[r.Z.Kind] && u.Len() > seriesDivisorTerms[r.Z.Kind] {
		r.gather(n, func(r Ring) { r.solveInBlocks(g, u, reciprocals) })
		return
	}
	if n == 0 {
		return
	}
	// k·g[k] is the sum of u[j]·g[k-j].
	g.At(0).SetOnes()
	r.Z.Recur(g, u.From(min(1, u.Len())), reciprocals)
}

// solveInBlocks is solve on blocks of m terms, as in divBlocks. Let e be the part of block
// i of u·g that comes from the earlier blocks of g, and write g_i = g_0·w mod x^m. Since
// g_0 solves the equation, what is left of it is (im + k)·w[k] = (e/g_0)[k]. A block
// costs seven transforms of length 2m. See Harvey, "Faster exponentials of power series".
func (r Ring) solveInBlocks(g, u, reciprocals vec.Vector) {
	n := g.Len()
	product := r.newBlockProduct(u, n)
	defer product.release()
	m := product.m
	first := g.Low(m)
	r.solve(first, u, reciprocals)

	work := r.get(m)
	defer work.Put()
	r.divSeries(work, first.At(0), first, first.At(0))
	factor, reciprocal := product.prepare(first), product.prepare(work)
	defer scratch.Put(factor, reciprocal)

	for i := 1; i*m < n; i++ {
		block := g.From(i * m).Low(m)
		product.fromEarlierBlocks(block, g, i)
		product.mulLow(block, block, reciprocal)
		r.Z.Mul(block, block, reciprocals.From(i*m).Low(block.Len()))
		product.mulLow(block, block, factor)
	}
}

// PowSeries returns f^e mod x^n, with 0^0 = 1.
func (r Ring) PowSeries(f vec.Vector, e uint64, n int) (vec.Vector, error) {
	if e == 0 {
		return r.ones(min(n, 1)), nil
	}
	f = f.Low(n).Trim()
	zeros := f.Valuation()
	shift := atMost(n, zeros, e, 0)
	if f.Len() == 0 || shift == n {
		return r.New(0), nil
	}

	f = f.From(zeros).Low(n - shift).Trim()
	terms := r.powerTerms(n-shift, f, r.leastExponent(e, n-shift))
	f = f.Low(terms)
	peak := func() footprint { return r.result(shift) + r.powerPeak(terms, f, e) }
	if err := r.checkRoom(shift+terms, peak); err != nil {
		return vec.Vector{}, err
	}
	g := r.New(shift + terms)
	r.setPower(g.From(shift), f, e)
	return g, nil
}

// setPower sets the zeros g to f^e, for e > 0.
func (r Ring) setPower(g, f vec.Vector, e uint64) {
	if r.suitsEquation(f, e, g.Len()) {
		r.powByEquation(g, f, e)
	} else {
		r.powBySquaring(g, f, e)
	}
}

// suitsEquation reports whether squaring would take many products, and f(0) and each k < n have inverses.
func (r Ring) suitsEquation(f vec.Vector, e uint64, n int) bool {
	products := bits.Len64(e) + bits.OnesCount64(e) - 2
	return products > PowerProducts && r.Z.LeastFactor(n) == n && r.isUnit(f.At(0))
}

// powByEquation sets the zeros g to f^e, by x·g' = e·(x·f'/f)·g.
func (r Ring) powByEquation(g, f vec.Vector, e uint64) {
	inverse, _ := r.inverses(f.At(0))
	u, c := r.New(g.Len()), r.New(1)
	r.logDerivative(u, f, inverse)
	r.Z.Set(c, e)
	r.Z.Scale(u, u, c)
	r.solve(g, u, r.reciprocals(g.Len()))

	r.Z.Pow(c, f.At(0), new(big.Int).SetUint64(e))
	r.Z.Scale(g, g, c)
}

// powBySquaring sets the zeros g to f^e, for e > 0.
func (r Ring) powBySquaring(g, f vec.Vector, e uint64) {
	vec.Copy(g, f)
	square := r.get(g.Len())
	defer square.Put()
	for bit := bits.Len64(e) - 2; bit >= 0; bit-- {
		r.mulLow(square, g, g)
		if e>>bit&1 == 1 {
			r.mulLow(g, square, f)
		} else {
			vec.Copy(g, square)
		}
	}
}

// SqrtSeries returns a g with g² = f mod x^n.
func (r Ring) SqrtSeries(f vec.Vector, n int) (vec.Vector, error) {
	if err := r.checkField(); err != nil {
		return vec.Vector{}, err
	}
	f = f.Low(n).Trim()
	if f.Len() == 0 {
		return r.none(), nil
	}
	if r.Z.isBinary() {
		return r.binarySqrt(f)
	}

	zeros := f.Valuation()
	if zeros%2 == 1 {
		return vec.Vector{}, fmt.Errorf("poly: the series has %w: its first term is at x^%d", modring.ErrNotSquare, zeros)
	}
	first := r.get(1)
	defer first.Put()
	if !r.Z.Sqrt(first, f.At(zeros)) {
		return vec.Vector{}, r.coefficientError(fmt.Errorf("first term of series has %w", modring.ErrNotSquare), f.At(zeros))
	}
	if r.suitsTrial(n, f) {
		g, err := r.newSqrt(f, first, f.Len())
		if err != nil || 2*degree(g.Trim()) < f.Len() {
			return g, err
		}
	}
	return r.newSqrt(f, first, n)
}

// newSqrt returns the root of f mod x^n whose first term is given, if there is room for it.
func (r Ring) newSqrt(f, first vec.Vector, n int) (vec.Vector, error) {
	zeros := f.Valuation()
	if err := r.checkRoom(n, func() footprint { return r.result(zeros/2) + r.sqrtPeak(n-zeros) }); err != nil {
		return vec.Vector{}, err
	}
	g := r.New(n - zeros/2)
	root, known := g.From(zeros/2), f.From(zeros).Low(n-zeros/2)
	room := r.get(2)
	defer room.Put()
	half, scale := room.At(0), room.At(1)
	r.Z.setHalf(half)
	r.Z.Invert(scale, known.At(0))

	r.Z.Neg(scale, scale)
	r.Z.Scale(root.Low(known.Len()), known, scale)
	r.gather(n, func(r Ring) { r.negatedSqrt(root, half) })
	r.Z.Neg(scale, first)
	r.Z.Scale(root, root, scale)
	return g, nil
}

// binarySqrt is SqrtSeries modulo 2, where g(x)² = g(x²).
func (r Ring) binarySqrt(f vec.Vector) (vec.Vector, error) {
	for i := 1; i < f.Len(); i += 2 {
		if !f.IsZeroAt(i) {
			return vec.Vector{}, fmt.Errorf("poly: the series has %w modulo 2: it has a term x^%d", modring.ErrNotSquare, i)
		}
	}
	return r.everyNth(f, 2), nil
}

// negatedSqrt takes g = -f, where f(0) = 1, to -sqrt f in place. This is Newton's iteration,
// which adds (g² - f)/(-2g). The signs make the known terms the taps of that quotient.
func (r Ring) negatedSqrt(g, half vec.Vector) {
	n := g.Len()
	if z, ok := r.Z.Base.(SquareRecurrer); ok && n <= SqrtTerms {
		z.RecurOnSquare(g)
		return
	}
	if n <= 2 {
		r.Z.Mul(g.From(1), g.From(1), half.Low(n-1))
		return
	}
	m := n - n/2
	known, rest := g.Low(m), g.From(m)
	r.negatedSqrt(known, half)
	if n <= SeriesTerms[r.Z.Kind] && r.prefersSchoolbook(m, m) {
		r.Z.AddProduct(rest.Low(m-1), known, known, m)
		r.Z.Scale(rest, rest, half)
		r.Z.Recur(rest, known.Slice(1, rest.Len()), r.none())
		return
	}

	defect := r.get(rest.Len())
	r.setProduct(defect, known, known, m)
	r.Z.Add(defect, defect, rest)
	r.Z.Scale(defect, defect, half)
	r.Z.Neg(defect, defect)
	r.divSeries(rest, defect, known, known.At(0))
	defect.Put()
}
