package algebra

import (
	"fmt"
	"math/bits"

	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

var (
	// ComposeTerms, times the square of the bits of n, is the most terms into which a
	// series of n terms is substituted by a table of its powers.
	ComposeTerms = 3
	// RevertTerms is the longest series, of at least 2 terms, that is reverted term by term.
	RevertTerms = 16
)

// ComposeSeries returns f(g) mod x^n, where g(0) = 0.
func (r Ring) ComposeSeries(f, g vec.Vector, n int) (h vec.Vector, err error) {
	if err := r.checkConstant(g, 0); err != nil {
		return h, err
	}
	f, g = f.Low(n).Trim(), g.Low(n).Trim()
	if f.Len() == 0 {
		return r.New(0), nil
	}
	n = r.powerTerms(n, g, uint64(degree(f)))
	if err := r.checkRoom(n, func() footprint { return r.composePeak(n, min(n, f.Len())) }); err != nil {
		return h, err
	}
	r.gather(n, func(r Ring) { h = r.composeSeries(f, g, n) })
	return h, nil
}

func (r Ring) composeSeries(f, g vec.Vector, n int) vec.Vector {
	f, g = f.Low(n).Trim(), g.Low(n)
	if suitsTable(n, f.Len()) {
		powers := r.newPowerTable(g, n, f.Len(), r.mulLow)
		defer powers.release()
		powers.valuation = 1
		return powers.compose(f)
	}
	negated := r.New(n)
	r.Z.Neg(negated.Low(g.Len()), g)
	return r.composeByHalving(f, negated, 1)
}

// suitsTable reports whether an outer series has few enough terms for a table of powers. That takes
// 2·sqrt(terms) products, and halving takes a multiple of log n.
func suitsTable(n, terms int) bool {
	logN := bits.Len(uint(n))
	return terms <= ComposeTerms*logN*logN
}

// mulLow is the multiplication of series. It skips the zeros at both ends of each.
func (r Ring) mulLow(dst, f, g vec.Vector) {
	f, g = f.Trim(), g.Trim()
	fZeros, gZeros := f.Valuation(), g.Valuation()
	zeros := dst.Low(fZeros + gZeros)
	zeros.Clear()
	r.setProduct(dst.From(zeros.Len()), f.From(fZeros), g.From(gZeros), 0)
}

// Composition in time O(M(n) log n) is by Kinoshita and Li, "Power series composition in
// near-linear time" (2024). With Q = 1 - y·g(x), f(g) is the constant term in y of f(1/y)/Q.
// Now 1/Q(x, y) = Q(-x, y)/V(x², y), where V is needed to half as many terms in x, and
// has twice the degree in y. So every level has about n terms.
//
// A polynomial in x and y is stored as a row for each power of x. Writing
// Q = 1 + y·(E(x², y) + x·O(x², y)) gives V = 1 + y·(2E + y·(E² - x·O²)).

// composeByHalving takes Q = 1 + y·P, where P has rows of k terms and the first is zero. It
// returns as many rows of f(1/y)/Q, each with its terms from y^(1-k) to y^0.
func (r Ring) composeByHalving(f, p vec.Vector, k int) vec.Vector {
	rows := p.Len() / k
	if rows == 1 { // Q = 1
		return r.reversed(r.extended(f, k))
	}

	// In rows of 2k terms, products do not run into the next row.
	evenRows, oddRows := rows-rows/2, rows/2
	width := 2 * k
	even, odd := r.zeros(evenRows*width), r.zeros(oddRows*width)
	defer even.Put()
	defer odd.Put()
	vec.CopyRows(even, width, p, width, k, evenRows)
	vec.CopyRows(odd, width, p.From(k), width, k, oddRows)

	w := r.composeByHalving(f, r.halveDenominator(even, odd, width), width)

	// The even rows of Q(-x, y)·W(x², y) are W + y·E·W, and the odd ones are -y·O·W.
	// These products do run into the next row, but only below the terms that are kept.
	result := r.New(p.Len())
	work := r.get(even.Len())
	defer work.Put()
	sum := work.From(1)
	r.setProduct(sum, even, w, 0)
	r.Z.Add(sum, sum, w.From(1))
	vec.CopyRows(result, width, sum.From(k-1), width, k, evenRows)

	product := work.Low(odd.Len() - 1)
	r.setProduct(product, odd, w, 0)
	r.Z.Neg(product, product)
	vec.CopyRows(result.From(k), width, product.From(k-1), width, k, oddRows)
	return result
}

// halveDenominator returns 2E + y·(E² - x·O²), to as many rows as E has.
func (r Ring) halveDenominator(even, odd vec.Vector, width int) vec.Vector {
	next := r.New(even.Len())
	r.setProduct(next.From(1), even, even, 0)
	r.Z.Add(next, next, even)
	r.Z.Add(next, next, even)

	shifted := next.From(min(width+1, next.Len()))
	square := r.get(shifted.Len())
	r.setProduct(square, odd, odd, 0)
	r.Z.Sub(shifted, shifted, square)
	square.Put()
	return next
}

// RevertSeries returns the g with f(g) = x mod x^n and g(0) = 0.
func (r Ring) RevertSeries(f vec.Vector, n int) (vec.Vector, error) {
	if err := r.checkConstant(f, 0); err != nil {
		return vec.Vector{}, err
	}
	first := r.get(2)
	defer first.Put()
	vec.Pad(first, f)
	slope := first.At(1)
	if !r.Z.Invert(slope, slope) {
		return vec.Vector{}, r.coefficientError(fmt.Errorf("linear term of series has %w", modring.ErrNoInverse), slope)
	}
	f = f.Low(max(n, 2)).Trim()
	n = r.nilpotentTerms(n, f, 1, 2)
	if err := r.checkRoom(n, func() footprint { return r.revertPeak(n, f.Len()) }); err != nil {
		return vec.Vector{}, err
	}
	g := r.extended(first, n)
	r.gather(n, func(r Ring) { r.revert(g, f) })
	return g.Low(n), nil
}

// revertByTerms is revert for few terms. The series x is g[1]·f + g[2]·f² + ..., so the terms of g
// are its digits in base f. Each is the constant term of what is left, after a division by f.
func (r Ring) revertByTerms(g, f vec.Vector) {
	n := g.Len() - 1
	room := r.get(3 * n)
	defer room.Put()
	reciprocal, spare := room.Low(n), room.From(n).Low(n) // x/f
	r.divSeries(reciprocal, r.ones(1), f.Low(n+1).From(1), g.At(1))

	left := room.Last(n)
	vec.Copy(left, reciprocal)
	for k := 2; k <= n; k++ {
		quotient := spare.Low(left.Len() - 1)
		r.setProduct(quotient, left.From(1), reciprocal, 0)
		left, spare = quotient, left
		vec.Copy(g.At(k), left.At(0))
	}
}

// revert extends the first two terms of g, which are right, to all of them.
//
// This is Newton's iteration. If g is right to m terms, then f(g) = x + e with e = 0
// mod x^m. Modulo x^2m, the inverse of x + e is x - e + e·e', so that of f is
// g - e·g' + e·e'·g'. This divides by nothing, so it serves every q.
func (r Ring) revert(g, f vec.Vector) {
	n := g.Len()
	if n <= RevertTerms {
		r.revertByTerms(g, f)
		return
	}
	m := n - n/2
	known, rest := g.Low(m), g.From(m)
	r.revert(known, f)
	excess := r.composeSeries(f, known, n).From(m)
	r.setProduct(rest, excess, r.Derivative(known), 0)
	r.Z.Neg(rest, rest)

	if n == 2*m { // e·e'·g' starts with m·e[m]²·g[1]·x^(2m-1)
		term, last := r.get(1), rest.Last(1)
		r.Z.Set(term, uint64(m))
		r.Z.Mul(term, term, excess.At(0))
		r.Z.Mul(term, term, excess.At(0))
		r.Z.ScaleAdd(last, term, g.At(1), last)
		term.Put()
	}
}
