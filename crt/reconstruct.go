package crt

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/bigint"
	"github.com/residue/residue/internal/dot"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Reconstruct undoes [Basis.Reduce]: for each column j it returns the integer x
// with -T/2 < x <= T/2 that is residues[i][j] modulo modulus i, where T is
// [Basis.Product]. The residues need not be reduced, and are not changed. It fails
// with [ErrShape].
func (b *Basis) Reconstruct(residues [][]uint64) ([]*big.Int, error) {
	if err := b.checkShape(residues); err != nil {
		return nil, err
	}
	half := new(big.Int).Rsh(b.root.product, 1)
	return b.reconstruct(residues, half), nil
}

// ReconstructUnsigned is [Basis.Reconstruct] with results in [0, T).
func (b *Basis) ReconstructUnsigned(residues [][]uint64) ([]*big.Int, error) {
	if err := b.checkShape(residues); err != nil {
		return nil, err
	}
	largest := new(big.Int).Sub(b.root.product, big.NewInt(1))
	return b.reconstruct(residues, largest), nil
}

func (b *Basis) checkShape(residues [][]uint64) error {
	if !b.made() {
		return errNoBasis
	}
	if len(residues) != b.Len() {
		return fmt.Errorf("crt: %w: %d rows for %d moduli", ErrShape, len(residues), b.Len())
	}
	for i, row := range residues {
		if len(row) != len(residues[0]) {
			return fmt.Errorf("crt: %w: row %d has %d residues, and row 0 has %d", ErrShape, i, len(row), len(residues[0]))
		}
	}
	return nil
}

// reconstruct returns the integers in (largest - T, largest] that have the given
// residues, for T/2 - 1 < largest < T.
func (b *Basis) reconstruct(residues [][]uint64, largest *big.Int) []*big.Int {
	xs := newInts(len(residues[0]))
	eachTile(b.team, len(xs), func(lo, hi int, team parallel.Team) {
		w, ok := b.workspaces.Get().(*workspace)
		if !ok {
			w = new(workspace)
		}
		b.combine(b.root, xs[lo:hi], residues, lo, w, team)
		b.workspaces.Put(w)
		b.bringInRange(xs[lo:hi], largest)
	})
	return xs
}

func newInts(n int) []*big.Int {
	xs := make([]*big.Int, n)
	for i := range xs {
		xs[i] = new(big.Int)
	}
	return xs
}

// few is the most values for which a node makes and keeps no tables.
const few = 2

func release(factors []*bigint.Factor) {
	for _, f := range factors {
		f.Release()
	}
}

// A workspace holds the sums at the children of a node, for reuse.
type workspace struct {
	sums  [arity][]*big.Int
	below *workspace
}

// combine sets each sums[j] to the sum, over the moduli q of n, of
//
//	(residue·weight mod q)·product/q,
//
// for the residues in column first+j. At the root, that is x modulo T.
func (b *Basis) combine(n *node, sums []*big.Int, residues [][]uint64, first int, w *workspace, team parallel.Team) {
	if n.isLeaf() {
		b.combineLeaf(n, sums, residues, first)
		return
	}
	if w.below == nil {
		w.below = new(workspace)
		for i := range w.sums {
			w.sums[i] = newInts(tileSize)
		}
	}
	team.For(len(n.children), func(i int) {
		below := w.below
		if team.Size() > 1 { // the children run together, and cannot share one
			below = new(workspace)
		}
		b.combine(n.children[i], w.sums[i][:len(sums)], residues, first, below, team.Split(len(n.children)))
	})

	var row *dot.Row
	var factors []*bigint.Factor
	if len(sums) > few {
		row = n.row()
	}
	if row == nil {
		factors = n.transformCofactors()
		defer release(factors)
	}
	team.For(len(sums), func(j int) {
		var terms [arity]*big.Int
		for i := range terms {
			terms[i] = w.sums[i][j]
		}
		if row != nil {
			row.Dot(sums[j], terms[:len(n.children)])
		} else {
			bigint.DotInto(sums[j], factors, terms[:len(n.children)])
		}
	})
}

// combineLeaf is combine as a product of matrices.
func (b *Basis) combineLeaf(n *node, sums []*big.Int, residues [][]uint64, first int) {
	if len(sums) <= few {
		for j, sum := range sums {
			b.combineOne(n, sum, residues, first+j)
		}
		return
	}
	stride := (len(sums) + kernel.Lanes - 1) &^ (kernel.Lanes - 1)
	weighted := scratch.Zeros((n.hi - n.lo) * stride)
	// The copies have a loop of their own, so that their cache misses overlap.
	for i, row := range residues[n.lo:n.hi] {
		copy(weighted[i*stride:], row[first:first+len(sums)])
	}
	for i, m := range b.moduli[n.lo:n.hi] {
		row := weighted[i*stride:][:stride]
		m.ReduceSlice(row, row)
		m.Scale(row, row, b.weights[n.lo+i])
	}

	var results [tileSize][]uint64
	for j, sum := range sums {
		results[j] = words.Buffer(sum, n.sumWords())
	}
	n.matrix().Combine(results[:len(sums)], weighted, stride)
	for j, sum := range sums {
		words.Set(sum, results[j])
	}
	scratch.Put(weighted)
}

// combineOne is combineLeaf for one column. It adds the fractions x/q one at a
// time, as sum/product + x/q = (sum·q + product·x)/(product·q).
func (b *Basis) combineOne(n *node, sum *big.Int, residues [][]uint64, column int) {
	var q, x, term big.Int
	product := big.NewInt(1)
	sum.SetInt64(0)
	for i := n.lo; i < n.hi; i++ {
		q.SetUint64(b.moduli[i].Q())
		x.SetUint64(b.moduli[i].Mul(b.weights[i], residues[i][column]))
		term.Mul(product, &x)
		sum.Mul(sum, &q)
		sum.Add(sum, &term)
		product.Mul(product, &q)
	}
}

// bringInRange takes each x, which is below Len·T, to its residue in
// (largest - T, largest].
func (b *Basis) bringInRange(xs []*big.Int, largest *big.Int) {
	product := b.root.product
	least := new(big.Int).Sub(largest, product) // just out of range
	scale := product.BitLen()
	divisor, offset := scaled(product, scale), scaled(largest, scale)
	var count, multiple big.Int
	for _, x := range xs {
		// Take away ceil((x - largest)/T) times T. The loops mend any error of rounding.
		count.SetInt64(int64(math.Ceil((scaled(x, scale) - offset) / divisor)))
		x.Sub(x, multiple.Mul(product, &count))
		for x.Cmp(least) <= 0 {
			x.Add(x, product)
		}
		for x.Cmp(largest) > 0 {
			x.Sub(x, product)
		}
	}
}

// scaled returns about |x|/2^e, from the leading words of x.
func scaled(x *big.Int, e int) float64 {
	digits := x.Bits()
	skipped := max(0, len(digits)-3)
	var sum float64
	for _, digit := range slices.Backward(digits[skipped:]) {
		sum = sum*(1<<bits.UintSize) + float64(digit)
	}
	return math.Ldexp(sum, skipped*bits.UintSize-e)
}
