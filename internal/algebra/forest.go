package algebra

import (
	"slices"

	"github.com/residue/residue/internal/vec"
)

// A productTree holds P, the product of x - point over some points, and its factors.
type productTree interface {
	product() vec.Vector
	// evaluate sets dst to the values of f.
	evaluate(r Ring, dst, f vec.Vector)
	// sumFractions sets dst to the numerator of the sum of c[i]/(x - point i). The two are disjoint.
	sumFractions(r Ring, dst, c vec.Vector)
	release()
}

// newProductTree borrows the tree of some points.
func (r Ring) newProductTree(xs vec.Vector) productTree {
	if r.suitsPlainTree(xs.Len()) {
		return r.newPlainTree(xs)
	}
	return r.newTree(xs)
}

// A forest is the product trees of a list of points, of decreasing size.
type forest struct {
	xs           vec.Vector
	trees        []productTree
	starts       []int // the first point of each tree, and then the number of points
	lazyProducts *Lazy[[]vec.Vector]
}

// newForest borrows the forest of some points.
func (r Ring) newForest(xs vec.Vector) forest {
	n := xs.Len()
	f := forest{xs: xs, starts: []int{0, n}, lazyProducts: new(Lazy[[]vec.Vector])}
	if !r.suitsPlainTree(n) {
		f.starts = treeStarts(n, 2*n, n)
	}
	for i := range len(f.starts) - 1 {
		f.trees = append(f.trees, r.newProductTree(f.part(xs, i)))
	}
	return f
}

func (f forest) release() {
	for _, t := range f.trees {
		t.release()
	}
}

// part returns the terms of v that belong to the points of tree i.
func (f forest) part(v vec.Vector, i int) vec.Vector { return v.Slice(f.starts[i], f.starts[i+1]) }

// products returns, for each i, the product of those of trees i and later.
func (f forest) products(r Ring) []vec.Vector {
	return kept(f.lazyProducts, r, func() []vec.Vector {
		products := make([]vec.Vector, len(f.trees))
		last := len(f.trees) - 1
		products[last] = f.trees[last].product().Clone()
		for i, t := range slices.Backward(f.trees[:last]) {
			products[i] = r.Mul(t.product(), products[i+1])
		}
		return products
	})
}

// eval sets ys to the values of g.
func (f forest) eval(r Ring, ys, g vec.Vector) {
	for i, t := range f.trees {
		if values := f.part(ys, i); r.prefersHornerToDescent(g.Len(), values.Len()) {
			r.horner(values, g, f.part(f.xs, i))
		} else {
			t.evaluate(r, values, g)
		}
	}
}

// sumFractions sets dst to the numerator of the sum of c[i]/(x - point i). The two are disjoint.
func (f forest) sumFractions(r Ring, dst, c vec.Vector) {
	for i, t := range slices.Backward(f.trees) {
		t.sumFractions(r, f.part(dst, i), f.part(c, i))
		if later := dst.From(f.starts[i+1]); later.Len() > 0 {
			r.addFractions(dst.From(f.starts[i]), t.product(), f.products(r)[i+1])
		}
	}
}

// addFractions replaces the numerators of two proper fractions, side by side, by that of their sum.
func (r Ring) addFractions(numerators, left, right vec.Vector) {
	sum := r.zeros(numerators.Len())
	r.addProduct(sum, right, numerators.Low(degree(left)))
	r.addProduct(sum, left, numerators.From(degree(left)))
	vec.Copy(numerators, sum)
	sum.Put()
}

// addProduct adds to dst the whole of f·g.
func (r Ring) addProduct(dst, f, g vec.Vector) {
	if f.Len() < g.Len() {
		f, g = g, f
	}
	if r.prefersSchoolbook(f.Len(), g.Len()) {
		r.mulSchoolbook(dst, f, g, 0)
		return
	}
	product := r.get(dst.Len())
	r.setProduct(product, f, g, 0)
	r.Z.Add(dst, dst, product)
	product.Put()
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
