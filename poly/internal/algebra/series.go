package algebra

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/tune"
	"github.com/residue/residue/modring"
	"github.com/residue/residue/poly/internal/vec"
)

// Integral returns the g with g' = f and g(0) = 0.
func (r Ring) Integral(f vec.Vector) (vec.Vector, error) {
	f = f.Trim()
	reciprocals, err := r.reciprocals(f.Len() + 1)
	if err != nil {
		return vec.Vector{}, err
	}
	g := r.New(f.Len() + 1)
	r.Z.Mul(g.From(1), f, reciprocals.From(1))
	return g, nil
}

// LogSeries returns log f mod x^n, where f(0) = 1.
func (r Ring) LogSeries(f vec.Vector, n int) (vec.Vector, error) {
	if err := r.checkConstant(f, 1); err != nil {
		return vec.Vector{}, err
	}
	reciprocals, err := r.reciprocals(n)
	if err != nil {
		return vec.Vector{}, err
	}
	g := r.New(n)
	r.logDerivative(g, f.Low(n).Trim(), f.At(0))
	r.Z.Mul(g, g, reciprocals)
	return g, nil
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
	reciprocals, err := r.reciprocals(n)
	if err != nil {
		return vec.Vector{}, err
	}
	g := r.New(n)
	u := r.timesIndex(r.get(min(f.Len(), n)), f)
	r.solve(g, u, reciprocals)
	u.Put()
	return g, nil
}

// solve sets the zeros g to the series with x·g' = u·g and g(0) = 1, where u(0) = 0.
func (r Ring) solve(g, u, reciprocals vec.Vector) {
	n := g.Len()
	u = u.Low(n).Trim()
	if n > tune.SeriesTerms[r.Z.Kind] && u.Len() > tune.SeriesDivisorTerms[r.Z.Kind] {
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
func (r Ring) PowSeries(f vec.Vector, e uint64, n int) vec.Vector {
	g := r.New(n)
	f = f.Low(n).Trim()
	if e == 0 {
		g.Low(1).SetOnes()
		return g
	}
	zeros := f.Valuation()
	overflow, shift := bits.Mul64(uint64(zeros), e)
	if f.Len() == 0 || overflow != 0 || shift >= uint64(n) {
		return g
	}

	power := g.From(int(shift))
	f = f.From(zeros).Low(power.Len())
	overflow, degree := bits.Mul64(uint64(f.Len()-1), e)
	if overflow == 0 && degree < uint64(power.Len()) {
		power = power.Low(int(degree) + 1)
	}
	products := bits.Len64(e) + bits.OnesCount64(e) - 2
	if products <= tune.PowerProducts || !r.powByEquation(power, f, e) {
		r.powBySquaring(power, f, e)
	}
	return g
}

// powByEquation sets the zeros g to f^e, by x·g' = e·(x·f'/f)·g, and reports whether it
// could. It divides by f(0), and by each k < len(g).
func (r Ring) powByEquation(g, f vec.Vector, e uint64) bool {
	inverse, isUnit := r.inverses(f.At(0))
	if !isUnit {
		return false
	}
	reciprocals, err := r.reciprocals(g.Len())
	if err != nil {
		return false
	}
	u, c := r.New(g.Len()), r.New(1)
	r.logDerivative(u, f, inverse)
	r.Z.Set(c, e)
	r.Z.Scale(u, u, c)
	r.solve(g, u, reciprocals)

	r.Z.Pow(c, f.At(0), new(big.Int).SetUint64(e))
	r.Z.Scale(g, g, c)
	return true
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
	if r.Z.field().isBinary() {
		return r.binarySqrt(f)
	}

	zeros := f.Valuation()
	if zeros%2 == 1 {
		return vec.Vector{}, fmt.Errorf("poly: the series has %w: its first term is at x^%d", modring.ErrNotSquare, zeros)
	}
	g := r.New(n - zeros/2)
	root := g.From(zeros / 2)
	if !r.Z.Sqrt(root.At(0), f.At(zeros)) {
		return vec.Vector{}, r.coefficientError(fmt.Errorf("first term of series has %w", modring.ErrNotSquare), f.At(zeros))
	}
	inverse := r.Add(root.At(0), root.At(0))
	r.Z.Invert(inverse, inverse)
	r.gather(n, func(r Ring) { r.extendSqrt(root, f.From(zeros), inverse) })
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

// extendSqrt extends the first term of g to the square root of f, given inverse = 1/(2·g[0]).
// This is Newton's iteration, which adds (f - g²)/(2g).
func (r Ring) extendSqrt(g, f, inverse vec.Vector) {
	n := g.Len()
	if n == 1 {
		return
	}
	m := n - n/2
	known := g.Low(m)
	r.extendSqrt(known, f, inverse)

	square := r.Mul(known, known)
	defect := r.Sub(f.From(min(m, f.Len())).Low(n-m), square.From(m))
	r.divSeries(g.From(m), defect, r.Add(known, known), inverse)
}
