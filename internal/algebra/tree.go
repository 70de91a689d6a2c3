package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// LeafPoints is the number of points in each lane of a leaf of a product tree, a power of two.
var LeafPoints = ByKind{16, 8, 8, 8}

// A tree is the product tree of some points, padded with zeros to a power of two.
//
// Point i belongs to lane i mod 16. The leaves and the lower subtree work on all
// lanes at once, so that even the smallest nodes fill the vectors. The upper
// subtree joins the 16 lanes.
type tree struct {
	count        int // of points, without the padding
	points       vec.Vector
	leafTerms    vec.Vector
	leafPoints   int // in all the lanes of a leaf
	lower, upper *subtree
	root         vec.Vector // monic; a multiple of x for each padding point
}

// treeSize returns the points of a tree, with the padding.
func treeSize(points int) int { return fft.Size(max(points, Lanes)) }

// newTree returns the tree of some points.
func (r Ring) newTree(xs vec.Vector) *tree {
	n := treeSize(xs.Len())
	t := &tree{count: xs.Len(), leafPoints: min(n, Lanes*LeafPoints[r.Z.Kind])}
	t.points = r.get(n)
	t.leafTerms = r.get(n)
	t.root = r.get(n + 1)
	r.pad(t.points, xs)
	terms := r.get(n)
	terms.From(t.count).Clear() // for the leaves of padding
	t.eachLeaf(r, terms, func(l *leaf, terms vec.Vector) {
		l.build()
		vec.Copy(terms, l.terms)
	})

	s := r.space(n, n+2)
	s.Reserve(n)
	interleaved := s
	interleaved.Lanes = Lanes
	t.lower = newSubtree(interleaved, terms, t.leafPoints, t.count)
	r.separateLanes(t.root.Low(n), terms)
	t.upper = newSubtree(s, t.root.Low(n), n/Lanes, n)
	t.root.From(n).SetOnes()
	terms.Put()
	return t
}

func (t *tree) release() {
	t.lower.release()
	t.upper.release()
	t.points.Put()
	t.leafTerms.Put()
	t.root.Put()
}

// product returns the product of x - point, without the padding.
func (t *tree) product() vec.Vector { return t.root.Last(t.count + 1) }

// descend sets dst to the values of the polynomial whose scaled remainder is u, which it destroys.
func (t *tree) descend(r Ring, dst, u vec.Vector) {
	n := t.points.Len()
	team := r.TeamFor(n)
	t.upper.splitRemainder(team, u)
	rows := r.get(n)
	r.interleaveLanes(rows, u)
	t.lower.splitRemainder(team, rows)
	t.eachLeaf(r, rows, (*leaf).evaluate)
	r.pad(dst.Low(t.count), rows)
	rows.Put()
}

func (t *tree) sumFractions(r Ring, dst, c vec.Vector) {
	n := t.points.Len()
	team := r.TeamFor(n)
	rows := r.get(n)
	r.pad(rows, c)
	t.eachLeaf(r, rows, (*leaf).sumFractions)
	t.lower.sumFractions(team, rows)

	numerator := r.get(n)
	r.separateLanes(numerator, rows)
	t.upper.sumFractions(team, numerator)
	r.pad(dst, numerator.Last(t.count))
	rows.Put()
	numerator.Put()
}

// eachLeaf calls do on each leaf that is not all padding, and its part of rows.
func (t *tree) eachLeaf(r Ring, rows vec.Vector, do func(l *leaf, rows vec.Vector)) {
	const pieceWords = 1 << 12 // the share of one thread
	piece := max(t.leafPoints, pieceWords/fft.Size(r.Z.Weight))
	r.TeamFor(rows.Len()).Ranges(t.count, piece, func(start, end int) {
		l := &leaf{z: r.Z}
		for i := start; i < end; i += t.leafPoints {
			j := i + t.leafPoints
			l.points, l.terms = t.points.Slice(i, j), t.leafTerms.Slice(i, j)
			do(l, rows.Slice(i, j))
		}
	})
}

// transposeRows is how many rows are transposed at once: they stay in cache.
const transposeRows = 128

// separateLanes sets dst to the lanes of rows, one after another.
func (r Ring) separateLanes(dst, rows vec.Vector) {
	m := rows.Len() / Lanes
	r.TeamFor(rows.Len()).Ranges(m, transposeRows, func(lo, hi int) {
		for lane := range Lanes {
			vec.Gather(dst.Slice(lane*m+lo, lane*m+hi), rows.From(lo*Lanes+lane), Lanes)
		}
	})
}

// interleaveLanes undoes separateLanes.
func (r Ring) interleaveLanes(rows, src vec.Vector) {
	m := rows.Len() / Lanes
	r.TeamFor(rows.Len()).Ranges(m, transposeRows, func(lo, hi int) {
		for lane := range Lanes {
			vec.Scatter(rows.From(lo*Lanes+lane), src.Slice(lane*m+lo, lane*m+hi), Lanes)
		}
	})
}
