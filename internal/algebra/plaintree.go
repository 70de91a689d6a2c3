package algebra

import "github.com/residue/residue/internal/vec"

var (
	// SchoolbookPoints is the most points whose product tree is a plain one.
	SchoolbookPoints = ByKind{128, 128, 72, 72}
	// ChainPoints is the most points in a plain tree that are taken one at a time. It is positive.
	ChainPoints = ByKind{8, 8, 4, 4}
)

// A plainTree is the product tree of a few points. It has no padding, and keeps the terms of its nodes.
//
// Its nodes are those of the first half of the points, those of the second, and then the root. But
// very few points make a chain: for k = 0, 1, ..., a zero and then the product over the first k.
type plainTree struct {
	negated vec.Vector // the points, times -1
	nodes   vec.Vector
	chain   int // the most points in a chain
}

func (r Ring) suitsPlainTree(points int) bool { return points <= SchoolbookPoints[r.Z.Kind] }

// newPlainTree borrows the plain tree of some points.
func (r Ring) newPlainTree(xs vec.Vector) plainTree {
	t := plainTree{chain: ChainPoints[r.Z.Kind]}
	n := xs.Len()
	room := r.zeros(n + t.nodeTerms(n))
	t.negated, t.nodes = room.Low(n), room.From(n)
	r.Z.Neg(t.negated, xs)
	t.build(r)
	return t
}

func (t plainTree) release() { t.negated.Put() }

// nodeTerms returns the length of the nodes over n points.
func (t plainTree) nodeTerms(n int) int {
	if n <= t.chain {
		return (n + 1) * (n + 4) / 2
	}
	return t.nodeTerms(n/2) + t.nodeTerms(n-n/2) + n + 1
}

func (t plainTree) product() vec.Vector { return t.nodes.Last(t.negated.Len() + 1) }

func (t plainTree) halves() (left, right plainTree) {
	n := t.negated.Len()
	middle, end := t.nodeTerms(n/2), t.nodes.Len()-n-1
	left = plainTree{t.negated.Low(n / 2), t.nodes.Low(middle), t.chain}
	right = plainTree{t.negated.From(n / 2), t.nodes.Slice(middle, end), t.chain}
	return left, right
}

// link returns the product over the first k points of a chain, times x.
func (t *plainTree) link(k int) vec.Vector { return t.nodes.From(k * (k + 3) / 2).Low(k + 2) }

// build sets the nodes, which are zeros.
func (t *plainTree) build(r Ring) {
	n := t.negated.Len()
	if n > t.chain {
		left, right := t.halves()
		left.build(r)
		right.build(r)
		r.addProduct(t.product(), left.product(), right.product())
		return
	}
	shifted := t.link(0)
	shifted.WordsAt(1)[0] = 1
	for k := range n {
		next := t.link(k + 1)
		r.Z.ScaleAdd(next.Slice(1, k+2), shifted.From(1), t.negated.At(k), shifted.Low(k+1))
		next.WordsAt(k + 2)[0] = 1
		shifted = next
	}
}

// evaluate takes Horner's rule on the remainder.
func (t plainTree) evaluate(r Ring, dst, f vec.Vector) {
	if f.Len() > dst.Len() {
		_, f = r.divMod(f, t.product())
	}
	r.Z.Neg(dst, t.negated)
	r.Z.Horner(dst, dst, f)
}

func (t plainTree) sumFractions(r Ring, dst, c vec.Vector) {
	n := dst.Len()
	if n > t.chain {
		left, right := t.halves()
		left.sumFractions(r, dst.Low(n/2), c.Low(n/2))
		right.sumFractions(r, dst.From(n/2), c.From(n/2))
		r.addFractions(dst, left.product(), right.product())
		return
	}

	// N/P + c/(x - point) = (N·(x - point) + c·P) / (P·(x - point)). N grows downwards.
	dst.Clear()
	vec.Copy(dst.Last(min(1, n)), c)
	for k := 1; k < n; k++ {
		numerator := dst.Last(k + 1)
		r.Z.ScaleAdd(numerator.Low(k), numerator.From(1), t.negated.At(k), numerator.Low(k))
		r.Z.ScaleAdd(numerator, t.link(k).From(1), c.At(k), numerator)
	}
}
