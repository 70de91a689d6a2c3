package algebra

import "github.com/residue/residue/internal/vec"

var (
	// SchoolbookPoints is the most points whose product tree is a plain one. On a word, it
	// grows by half for each further prime that a transform would take.
	SchoolbookPoints = ByKind{224, 200, 100, 224}
	// ChainPoints is the most points in a plain tree that are taken one at a time. It is positive.
	ChainPoints = ByKind{63, 47, 4, 8}
)

// A plainTree is the product tree of a few points. It has no padding, and keeps the terms of its nodes.
//
// Its nodes are those of the first half of the points, those of the second, and then the root. But
// very few points make a chain, whose link k ends with the product over the first k. The links are
// equally long, and have a zero between them.
type plainTree struct {
	negated vec.Vector // the points, times -1
	nodes   vec.Vector
	z       *Coefficients
}

func (r Ring) suitsPlainTree(points int) bool {
	most := SchoolbookPoints[r.Z.Kind]
	return points <= most || points <= most*(1+r.Z.primesFactor(points))/2
}

// newPlainTree borrows the plain tree of some points.
func (r Ring) newPlainTree(xs vec.Vector) plainTree {
	t := plainTree{z: r.Z}
	n := xs.Len()
	room := r.zeros(n + t.z.nodeTerms(n))
	t.negated, t.nodes = room.Low(n), room.From(n)
	r.Z.Neg(t.negated, xs)
	t.build(r)
	return t
}

func (t plainTree) release() { t.negated.Put() }

// nodeTerms returns the length of the nodes over n points.
func (z *Coefficients) nodeTerms(n int) int {
	if n <= ChainPoints[z.Kind] {
		return (n+1)*(z.chainStep(n+1)+1) - 1
	}
	return z.nodeTerms(n/2) + z.nodeTerms(n-n/2) + n + 1
}

// chainStep returns how many terms a step of a chain takes, to find so many. On a vector kernel,
// a whole row costs less than a part.
func (z *Coefficients) chainStep(terms int) int {
	if z.Kind == VectorWord || z.Wide {
		return z.wholeTiles(terms)
	}
	return terms
}

func (t plainTree) product() vec.Vector { return t.nodes.Last(t.negated.Len() + 1) }

func (t plainTree) halves() (left, right plainTree) {
	n := t.negated.Len()
	middle, end := t.z.nodeTerms(n/2), t.nodes.Len()-n-1
	left = plainTree{t.negated.Low(n / 2), t.nodes.Low(middle), t.z}
	right = plainTree{t.negated.From(n / 2), t.nodes.Slice(middle, end), t.z}
	return left, right
}

// build sets the nodes, which are zeros.
func (t *plainTree) build(r Ring) {
	n := t.negated.Len()
	if n > ChainPoints[t.z.Kind] {
		left, right := t.halves()
		left.build(r)
		right.build(r)
		r.addProduct(t.product(), left.product(), right.product())
		return
	}
	pitch := t.z.chainStep(n+1) + 1
	t.nodes.WordsAt(pitch - 2)[0] = 1
	for k := range n {
		terms, end := t.z.chainStep(k+2), (k+1)*pitch
		link := t.nodes.Slice(end-1-terms, end)
		r.Z.ScaleAdd(t.nodes.Low(end+pitch-1).Last(terms), link.From(1), t.negated.At(k), link.Low(terms))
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
	if n > ChainPoints[t.z.Kind] {
		left, right := t.halves()
		left.sumFractions(r, dst.Low(n/2), c.Low(n/2))
		right.sumFractions(r, dst.From(n/2), c.From(n/2))
		r.addFractions(dst, left.product(), right.product())
		return
	}

	// N/P + c/(x - point) = (N·(x - point) + c·P) / (P·(x - point)). N grows downwards.
	pitch := t.z.chainStep(n+1) + 1
	room := r.zeros(pitch)
	numerator := room.Low(pitch - 1)
	vec.Copy(numerator.Last(1), c)
	for k := 1; k < n; k++ {
		terms := t.z.chainStep(k + 1)
		sum, link := numerator.Last(terms), t.nodes.Low((k+1)*pitch-1).Last(terms)
		r.Z.ScaleAdd(sum, room.Last(terms), t.negated.At(k), sum)
		r.Z.ScaleAdd(sum, link, c.At(k), sum)
	}
	vec.Copy(dst, numerator.Last(n))
	room.Put()
}
