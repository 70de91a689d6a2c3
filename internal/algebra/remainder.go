package algebra

import (
	"slices"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/vec"
)

// Evaluation starts from the scaled remainder of f at the root P of a tree: the first n digits
// of the fraction f/P, where P has degree n. A division of series gives that in any ring.
//
// Transforms modulo q itself spare the division. Let A be the monic polynomial whose roots are the
// points of a transform that holds f. Its degree N is a multiple of n, and it is a polynomial in x^n. If
// it has no root in common with P, then
//
//	f = U·P - A·V,   with deg U < N and deg V < n,
//
// and the values of U are those of f divided by those of P. Now V/P = U/A - f/(A·P). The last
// term has none of the first n digits, so the scaled remainder of V is the top n terms of U.
// The tree evaluates V, and at its points f = -A·V.

// ValueDivisionPoints is the least tree at whose root values are divided.
var ValueDivisionPoints = 128

// evaluate sets dst to the values of f.
func (t *tree) evaluate(r Ring, dst, f vec.Vector) {
	n := t.points.Len()
	u, scales := r.get(n), r.get(t.count)
	defer u.Put()
	defer scales.Put()

	length := valuesLength(f.Len(), n)
	if !r.prefersValues(f.Len(), n) || !t.findScales(r, scales, length) {
		t.divideSeries(r, u, f)
		t.descend(r, dst, u)
		return
	}
	t.divideValues(r, u, f, length)
	t.descend(r, dst, u)
	r.inPieces(t.count, func(lo, hi int) { r.Z.Mul(dst.Slice(lo, hi), dst.Slice(lo, hi), scales.Slice(lo, hi)) })
}

// valuesLength returns N, for so many terms and a tree of n points.
func valuesLength(terms, n int) int { return fft.Length((max(1, terms)-1)/n*n + n) }

// prefersValues reports whether a tree of so many points should divide values. The points must be
// likely to miss those of the transform.
func (r Ring) prefersValues(terms, points int) bool {
	const odds = 16
	length := valuesLength(terms, points)
	if points < ValueDivisionPoints || 2*terms <= points || !r.Z.isDirect(length) {
		return false
	}
	return uint64(points)*uint64(length) < r.Z.Prime.Q()/odds
}

// repaysValues reports whether a tree can divide values, and then beats Horner's rule. The costs are
// counted as in prefersHorner, but each term costs far less.
func (r Ring) repaysValues(terms int, xs vec.Vector) bool {
	const leastCharged = 256 // points: a smaller tree is no quicker
	perPoint, perTerm := 520, 72
	switch onIFMA := isa.Best == isa.IFMA; { // these make a step of Horner's rule twice as quick
	case r.Z.Small && !onIFMA:
		perPoint, perTerm = 2*perPoint, 2*perTerm
	case r.Z.Kind == VectorWord && onIFMA:
		perPoint *= 2
	}
	points, padded := xs.Len(), treeSize(xs.Len())
	saving, cost := float64(terms)*float64(points-perTerm), float64(perPoint)*float64(max(padded, leastCharged))
	if saving <= cost && r.prefersHorner(terms, points) {
		return false
	}
	return r.prefersValues(terms, padded) && !slices.Contains(xs.Words(), 1) // 1 is a point of every transform
}

// findScales sets each to -A at its point, and reports whether none is zero.
func (t *tree) findScales(r Ring, scales vec.Vector, length int) bool {
	const piece = 1 << 10                     // its powers stay in cache
	if slices.Contains(t.points.Words(), 1) { // this only saves time
		return false
	}
	r.TeamFor(t.count).Ranges(t.count, piece, func(lo, hi int) {
		r.Z.Prime.NegatedVanishing(scales.Slice(lo, hi).Words(), t.points.Slice(lo, hi).Words(), length)
	})
	return !slices.Contains(scales.Words(), 0)
}

// divideSeries sets u to the scaled remainder of f, which is the end of a quotient of series.
func (t *tree) divideSeries(r Ring, u, f vec.Vector) {
	reversal := r.reverse(r.get(f.Len()), f)
	divisor := r.reverse(r.get(t.count+1), t.root)
	series := r.get(f.Len())
	r.divSeries(series, reversal, divisor, divisor.At(0))
	known := r.reverse(u.Low(series.Len()), series)
	u.From(known.Len()).Clear()
	reversal.Put()
	divisor.Put()
	series.Put()
}

// divideValues sets u to the scaled remainder of V, by transforms of a length. No point of the tree
// may be one of theirs.
func (t *tree) divideValues(r Ring, u, f vec.Vector, length int) {
	const piece = 1 << 12 // values that share an inversion
	transforms := fft.Direct(r.Z.Prime, r.TeamFor(length)).Transformer(0)
	quotients, divisors := r.get(length), r.get(length)
	defer quotients.Put()
	defer divisors.Put()

	r.pad(u, t.root) // a copy, since the tree may be shared
	transforms.ForwardMonic(divisors.Words(), u.Words())
	transforms.Forward(quotients.Words(), f.Words())

	transforms.Team.Ranges(length, piece, func(lo, hi int) {
		quotient, divisor := quotients.Slice(lo, hi), divisors.Slice(lo, hi)
		r.Z.Invert(divisor, divisor)
		r.Z.Mul(quotient, quotient, divisor)
	})
	transforms.Inverse(quotients.Words())
	r.pad(u, quotients.Last(u.Len()))
}
