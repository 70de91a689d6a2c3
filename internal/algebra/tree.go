package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

var (
	// SchoolbookPoints is the most points whose product tree is a single leaf.
	SchoolbookPoints = ByKind{128, 128, 72}
	// LeafPoints is the number of points in a leaf of a product tree, a power of two.
	LeafPoints = ByKind{16, 8, 8}
)

// A tree is the product tree of some points, padded with zeros to a power of two.
//
// Point i belongs to lane i mod 16. The leaves and the lower subtree work on all
// lanes at once, so that even the smallest nodes fill the vectors. The upper
// subtree joins the 16 lanes. But a tree of few points is one leaf of one lane, with
// no padding and empty subtrees.
type tree struct {
	count        int // of points, without the padding
	lanes        int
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
	n := xs.Len()
	t := &tree{count: n, lanes: 1, leafPoints: n}
	if n > SchoolbookPoints[r.Z.Kind] {
		n = treeSize(n)
		t.lanes = Lanes
		t.leafPoints = min(n, Lanes*LeafPoints[r.Z.Kind])
	}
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
	interleaved.Lanes = t.lanes
	t.lower = newSubtree(interleaved, terms, t.leafPoints, t.count)
	t.separateLanes(r, t.root.Low(n), terms)
	t.upper = newSubtree(s, t.root.Low(n), n/t.lanes, n)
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

// evaluate sets dst to the values of the polynomial whose reversal is given.
func (t *tree) evaluate(r Ring, dst, reversal vec.Vector) {
	// The scaled remainder at the root is the end of a quotient of series.
	divisor := r.reverse(r.get(t.count+1), t.root)
	series := r.get(reversal.Len())
	r.divSeries(series, reversal, divisor, divisor.At(0))
	n := t.points.Len()
	u := r.get(n)
	known := r.reverse(u.Low(series.Len()), series)
	u.From(known.Len()).Clear()
	divisor.Put()
	series.Put()

	team := r.TeamFor(n)
	t.upper.splitRemainder(team, u)
	rows := r.get(n)
	t.interleaveLanes(r, rows, u)
	t.lower.splitRemainder(team, rows)
	t.eachLeaf(r, rows, (*leaf).evaluate)
	r.pad(dst.Low(t.count), rows)
	u.Put()
	rows.Put()
}

// sumFractions returns the numerator of the sum of c[i]/(x - point i).
func (t *tree) sumFractions(r Ring, c vec.Vector) vec.Vector {
	n := t.points.Len()
	team := r.TeamFor(n)
	rows := r.get(n)
	r.pad(rows, c)
	t.eachLeaf(r, rows, (*leaf).sumFractions)
	t.lower.sumFractions(team, rows)

	numerator := r.New(n)
	t.separateLanes(r, numerator, rows)
	t.upper.sumFractions(team, numerator)
	rows.Put()
	return numerator.Last(t.count)
}

// eachLeaf calls do on each leaf that is not all padding, and its part of rows.
func (t *tree) eachLeaf(r Ring, rows vec.Vector, do func(l *leaf, rows vec.Vector)) {
	const pieceWords = 1 << 12 // the share of one thread
	piece := max(t.leafPoints, pieceWords/fft.Size(r.Z.Weight))
	r.TeamFor(rows.Len()).Ranges(t.count, piece, func(start, end int) {
		l := &leaf{z: r.Z, lanes: t.lanes}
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
func (t *tree) separateLanes(r Ring, dst, rows vec.Vector) {
	m := rows.Len() / t.lanes
	r.TeamFor(rows.Len()).Ranges(m, transposeRows, func(lo, hi int) {
		for lane := range t.lanes {
			vec.Gather(dst.Slice(lane*m+lo, lane*m+hi), rows.From(lo*t.lanes+lane), t.lanes)
		}
	})
}

// interleaveLanes undoes separateLanes.
func (t *tree) interleaveLanes(r Ring, rows, src vec.Vector) {
	m := rows.Len() / t.lanes
	r.TeamFor(rows.Len()).Ranges(m, transposeRows, func(lo, hi int) {
		for lane := range t.lanes {
			vec.Scatter(rows.From(lo*t.lanes+lane), src.Slice(lane*m+lo, lane*m+hi), t.lanes)
		}
	})
}

// treeStarts cuts n points into trees of at most largest points, a power of two,
// for evaluating so many terms. It returns the first point of each, and then n.
//
// Rather than pad the last tree, it may cut it in two. That costs one more division
// of the polynomial, which is about as dear as a fifth as many points of padding.
func treeStarts(n, terms, largest int) []int {
	const leastSaving = 128 // points
	starts := []int{0}
	for start := 0; start < n; {
		left := n - start
		size := min(left, largest)
		half := treeSize(size) / 2
		if size == left && left > half && half-treeSize(left-half) > max(terms/5, leastSaving) {
			size = half
		}
		start += size
		starts = append(starts, start)
	}
	return starts
}
