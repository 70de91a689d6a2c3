package longring

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/vec"
)

// There are two ways to fill the vectors. Many results are found together, with one in each lane:
// see lanes.go. Few or very long ones are found singly, with a limb in each lane: see singly.go.
// Their costs are counted in products of coefficients.
const reductionCost = 2

// prefersLanes reports whether n results, of so many products each, are found sooner
// in lanes than singly, where they take so many products in all.
func (b *base) prefersLanes(n, each int, all float64) bool {
	padded := (n + limb.ColumnLanes - 1) &^ (limb.ColumnLanes - 1)
	inLanes := float64(padded) * float64(each+reductionCost) * float64(b.planes)
	singly := (all + float64(n)*reductionCost) * float64(b.planes+limb.ColumnsAtOnce(isa.Best))
	return inLanes < singly
}

// combinesInLanes is prefersLanes for n sums of so many terms.
func (b *base) combinesInLanes(n, terms int) bool {
	return b.prefersLanes(n, terms, float64(n)*float64(terms))
}

func (b *base) AddProduct(dst, f, g vec.Vector, lo int) {
	products := 0
	for k := lo; k < lo+dst.Len(); k++ {
		first, end := termsOf(k, f, g)
		products += max(0, end-first)
	}
	square := vec.Same(f, g)
	if square {
		products -= products / 2
	}
	switch {
	case products == 0:
	case b.prefersLanes(dst.Len(), g.Len(), float64(products)):
		b.addProductInLanes(dst, f, g, lo)
	case square:
		b.addSquareSingly(dst, f, lo)
	default:
		b.addProductSingly(dst, f, g, lo)
	}
}

// termsOf returns the range of the terms of f that take part in term k of f·g.
func termsOf(k int, f, g vec.Vector) (first, end int) { return max(0, k-g.Len()+1), min(f.Len(), k+1) }

func (b *base) AddCombination(dst, x vec.Vector, stride int, c vec.Vector) {
	switch {
	case c.Len() == 0:
	case b.combinesInLanes(dst.Len(), c.Len()):
		b.addCombinationInLanes(dst, x, stride, c)
	default:
		b.addCombinationSingly(dst, x, stride, c)
	}
}

func (b *base) NewMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	if b.combinesInLanes(out, in) {
		return b.newRowMatrix(entries, in, out)
	}
	return b.newColumnMatrix(entries, in, out)
}

// Divide finds the quotient from its last term, as a recurrence.
func (b *base) Divide(x, g vec.Vector) {
	negated, quo := vec.Get(g.Len(), b.width), x.From(g.Len())
	b.Neg(negated, g)
	negated.Reverse()
	quo.Reverse()
	b.Recur(quo, negated, vec.Vector{})
	negated.Reverse()
	quo.Reverse()
	b.AddProduct(x.Low(g.Len()), negated, quo.Low(g.Len()), 0)
	negated.Put()
}

// Cancel is a combination of copies of x and y.
func (b *base) Cancel(x, y vec.Vector, i int) {
	n := x.Len()
	room := vec.Get(2*n+2, b.width)
	weights := room.Last(2)
	vec.Copy(room, x)
	vec.Copy(room.From(n), y)
	vec.Copy(weights, y.At(i))
	b.Neg(weights.At(1), x.At(i))
	x.Clear()
	b.AddCombination(x, room, n, weights)
	room.Put()
}

func (b *base) HornerTile() int { return limb.ColumnLanes }

func (b *base) Horner(dst, xs, f vec.Vector)     { b.horner(dst, xs, f, 1) }
func (b *base) HornerRows(dst, xs, f vec.Vector) { b.horner(dst, xs, f, algebra.Lanes) }

// horner evaluates so many interleaved polynomials. In lanes, each step has a reduction.
func (b *base) horner(dst, xs, f vec.Vector, width int) {
	terms := f.Len() / width
	if terms == 0 {
		dst.Clear()
		return
	}
	const step = 1 + reductionCost
	singly := float64(terms + 2*step*(hornerBlock(terms)-1))
	suits := func(n int) bool { return b.prefersLanes(n, step*(terms-1), float64(n)*singly) }

	inLanes, rest := dst.Len(), dst.Len()%limb.ColumnLanes
	if !suits(limb.ColumnLanes) {
		inLanes = 0
	} else if !suits(rest) {
		inLanes -= rest
	}
	if inLanes > 0 {
		b.hornerInLanes(dst.Low(inLanes), xs, f, width)
	}
	if inLanes < dst.Len() {
		b.hornerSingly(dst.From(inLanes), xs.From(inLanes), f, width)
	}
}
