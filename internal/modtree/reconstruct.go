package modtree

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Signed returns, for each column j, the integer in (-T/2, T/2] that is residues[i][j]
// modulo modulus i. The residues need not be reduced.
func (b *Basis) Signed(residues [][]uint64) []*big.Int {
	return b.reconstruct(residues, new(big.Int).Rsh(b.Product(), 1))
}

// Unsigned is Signed with results in [0, T).
func (b *Basis) Unsigned(residues [][]uint64) []*big.Int {
	return b.reconstruct(residues, b.largestUnsigned())
}

func (b *Basis) largestUnsigned() *big.Int { return new(big.Int).Sub(b.Product(), big.NewInt(1)) }

// reconstruct returns the integers in (largest - T, largest] that have the given residues, for
// T/2 - 1 < largest < T. Modulo T, each is the sum at the root whose x are residue·weight.
func (b *Basis) reconstruct(residues [][]uint64, largest *big.Int) []*big.Int {
	xs := newInts(len(residues[0]))
	eachTile(b.mul, len(xs), func(m bigarith.Multiplier, lo, hi int) {
		row := func(i int) []uint64 { return residues[i][lo:hi] }
		b.reconstructTile(m, xs[lo:hi], row, len(xs), largest)
	})
	return xs
}

// reconstructTile is reconstruct for a tile, given its residues modulo each modulus. If there
// are few values in all, it makes no tables, and replaces the xs.
func (b *Basis) reconstructTile(m bigarith.Multiplier, xs []*big.Int, row func(i int) []uint64, values int, largest *big.Int) {
	if values <= few {
		for j := range xs {
			xs[j] = b.Sum(m, func(i int) uint64 { return b.rings[i].Mul(b.weights[i], row(i)[j]) })
		}
	} else {
		b.sumTile(m, xs, row, values)
	}
	b.bringInRange(xs, largest)
}

// sumTile sets the sums of a tile, among so many values.
func (b *Basis) sumTile(m bigarith.Multiplier, sums []*big.Int, row func(i int) []uint64, values int) {
	w, ok := b.workspaces.Get().(*workspace)
	if !ok {
		w = new(workspace)
	}
	atBlock := func(n *node, matrix *limb.Matrix, sums []*big.Int) { b.sumBlock(n, matrix, sums, row) }
	tile := tileOfSums{Tree: b.Tree, blockLeaves: b.blockLeaves, combinedLeaves: b.blockLeaves, atBlock: atBlock}
	if values >= CombinedValues && m.Words().HasCombinations() {
		tile.combinedLeaves *= CombinedBlocks
	}
	tile.at(m, b.root, sums, w)
	b.workspaces.Put(w)
}

// sumBlock is sumTile at a block, as a product of matrices.
func (b *Basis) sumBlock(n *node, matrix *limb.Matrix, sums []*big.Int, row func(i int) []uint64) {
	stride := (len(sums) + kernel.Lanes - 1) &^ (kernel.Lanes - 1)
	weighted := scratch.Get((n.hi - n.lo) * stride)
	// The copies have a loop of their own, so that their cache misses overlap.
	for i := range n.hi - n.lo {
		line := weighted[i*stride:][:stride]
		clear(line[copy(line, row(n.lo+i)):])
	}
	for i, m := range b.rings[n.lo:n.hi] {
		line := weighted[i*stride:][:stride]
		m.ReduceSlice(line, line)
		m.Scale(line, line, b.weights[n.lo+i])
	}

	var results [TileSize][]uint64
	for j, sum := range sums {
		results[j] = words.Buffer(sum, n.sumWords())
	}
	matrix.Combine(results[:len(sums)], weighted, stride)
	for j, sum := range sums {
		words.Set(sum, results[j])
	}
	scratch.Put(weighted)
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
