package crt

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// Reduction goes down a scaled remainder tree (Bernstein). At a node of product
// P it holds the fractional part of |x|/P, to 64 more bits than P has. That at a
// child is the fractional part of this times the child's cofactor. The error,
// in units of the last place, grows by a factor below 2 and one unit at each
// level. So at a leaf, P times the fraction rounds to |x| mod P.

// Reduce returns a row for each modulus q, whose entry j is xs[j] mod q, in
// [0, q). The integers may have any size and sign. It panics if one is nil.
func (b *Basis) Reduce(xs []*big.Int) (residues [][]uint64) {
	if !b.made() {
		panic(errNoBasis)
	}
	for j, x := range xs {
		if x == nil {
			panic(fmt.Sprintf("crt: Reduce: integer %d is a nil *big.Int", j))
		}
	}
	b.team.Gather(func(team parallel.Team) { residues = b.reduce(xs, team) })
	return residues
}

func (b *Basis) reduce(xs []*big.Int, team parallel.Team) [][]uint64 {
	r := reduction{Basis: b, xs: xs, residues: make([][]uint64, b.Len())}
	all := scratch.New(b.Len() * len(xs))
	for i := range r.residues {
		r.residues[i] = all[i*len(xs):][:len(xs):len(xs)]
	}
	for _, x := range xs {
		r.longest = max(r.longest, x.BitLen())
	}
	r.start(b.root, team)
	return r.residues
}

// A reduction is one call of Reduce.
type reduction struct {
	*Basis
	residues [][]uint64
	xs       []*big.Int
	longest  int // the most bits in one of xs
}

// precision returns the bits of a fraction at the node.
func (n *node) precision() uint { return uint(n.product.BitLen() + 64) }

// start finds the highest nodes that are not much longer than the integers, and
// divides there.
func (r *reduction) start(n *node, team parallel.Team) {
	switch {
	case n.isLeaf() && r.longest <= 2*n.product.BitLen():
		r.finish(n, 0, r.xs, team)
	case !n.isLeaf() && r.longest <= n.children[0].product.BitLen():
		team.For(len(n.children), func(i int) {
			r.start(n.children[i], team.Split(len(n.children)))
		})
	default:
		r.divide(n, team)
	}
}

// divide finds the fractions at a node, and takes them down to the leaves.
func (r *reduction) divide(n *node, team parallel.Team) {
	mul := n.mul
	mul.Threads = team.Split(len(r.xs)).Size()
	divisor := mul.NewDivisor(n.product)
	eachTile(team, len(r.xs), func(lo, hi int, team parallel.Team) {
		fractions := make([]*big.Int, hi-lo)
		team.For(hi-lo, func(j int) {
			magnitude := new(big.Int).SetBits(r.xs[lo+j].Bits())
			remainder := divisor.Mod(magnitude)
			remainder.Lsh(remainder, n.precision())
			fractions[j], _ = divisor.QuoRem(remainder)
		})
		r.descend(n, lo, fractions, team)
	})
}

// descend takes the fractions at a node down to the leaves. They belong to the
// integers from first on.
func (r *reduction) descend(n *node, first int, fractions []*big.Int, team parallel.Team) {
	if n.isLeaf() {
		half := new(big.Int).Lsh(big.NewInt(1), n.precision()-1)
		for _, f := range fractions {
			n.mul.MulInto(f, f, n.product)
			f.Add(f, half)
			f.Rsh(f, n.precision())
		}
		r.finish(n, first, fractions, team)
		return
	}
	team.For(len(n.children), func(i int) {
		child := n.children[i]
		cofactor := n.mul.NewFactor(n.cofactors[i], int(n.precision())+n.cofactors[i].BitLen())
		product := new(big.Int)
		below := make([]*big.Int, len(fractions))
		for j, f := range fractions {
			cofactor.MulInto(product, f)
			below[j] = bitRange(product, n.precision()-child.precision(), n.precision())
		}
		cofactor.Release()
		r.descend(child, first, below, team.Split(len(n.children)))
	})
}

// bitRange returns the bits [lo, hi) of x >= 0, which it destroys.
func bitRange(x *big.Int, lo, hi uint) *big.Int {
	digits := x.Bits()
	top := int(hi / bits.UintSize)
	if top < len(digits) {
		digits[top] &= 1<<(hi%bits.UintSize) - 1
		x.SetBits(digits[:top+1])
	}
	return new(big.Int).Rsh(x, lo)
}

// finish stores the residues at a leaf. It is given short integers that are
// congruent to the magnitudes of those from first on.
func (r *reduction) finish(n *node, first int, short []*big.Int, team parallel.Team) {
	digits := make([][]uint64, len(short))
	run := 1 // the words that one table of powers serves
	for j, x := range short {
		digits[j] = words.Of(x)
		run = max(run, len(digits[j]))
	}
	if len(short) <= few {
		run = min(run, 16)
	}
	team = team.Resize(min(team.Size(), 1+len(short)/tileSize))
	team.For(n.hi-n.lo, func(i int) {
		m := r.moduli[n.lo+i]
		row := r.residues[n.lo+i][first:]
		reduceWords(m, row, digits, run)
		for j := range digits {
			if r.xs[first+j].Sign() < 0 {
				row[j] = m.Neg(row[j])
			}
		}
	})
}

// reduceWords sets dst[j] to the natural number with words xs[j], modulo m. Each
// run of words is a dot product with powers of 2^64, and Horner's rule joins the runs.
func reduceWords(m *kernel.Modulus, dst []uint64, xs [][]uint64, run int) {
	base := m.Multiplier(m.ReduceWide(1, 0))
	powers := scratch.Get(run)
	power := uint64(1)
	for k := range powers {
		powers[k] = power
		power = m.MulBy(base, power)
	}
	shift := m.Multiplier(power)
	for j, x := range xs {
		var sum uint64
		lastRun := max(0, len(x)-1) / run * run
		for k := lastRun; k >= 0; k -= run {
			sum = m.MulBy(shift, sum)
			sum = m.Dot(sum, x[k:min(len(x), k+run)], powers)
		}
		dst[j] = sum
	}
	scratch.Put(powers)
}
