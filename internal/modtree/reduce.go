package modtree

import (
	"math/big"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// A block takes so many integers together on a vector kernel, if its moduli fit limbs.
const fewestInLanes, mostInLanes = 6, 2 * TileSize

// Reduce returns a row for each modulus q, whose entry j is xs[j] mod q.
func (b *Basis) Reduce(xs []*big.Int) (residues [][]uint64) {
	b.mul.Team.Gather(func(team parallel.Team) { residues = b.reduce(b.mul.On(team), xs) })
	return residues
}

func (b *Basis) reduce(m bigarith.Multiplier, xs []*big.Int) [][]uint64 {
	residues := make([][]uint64, b.Len())
	all := scratch.New(b.Len() * len(xs))
	for i := range residues {
		residues[i] = all[i*len(xs):][:len(xs):len(xs)]
	}
	b.Descend(m, xs, b.blockLeaves, func(m bigarith.Multiplier, r Remainders) {
		if !b.fitsLimbs || len(r.Short) < fewestInLanes {
			b.reduceBlock(m.Team, residues, xs, r)
			return
		}
		each := m.Team.Split((len(r.Short)-1)/mostInLanes + 1)
		m.Team.Ranges(len(r.Short), mostInLanes, func(lo, hi int) {
			b.reduceInLanes(each, residues, xs, Remainders{Lo: r.Lo, Hi: r.Hi, First: r.First + lo, Short: r.Short[lo:hi]})
		})
	})
	return residues
}

// reduceBlock stores the residues at a block.
func (b *Basis) reduceBlock(team parallel.Team, residues [][]uint64, xs []*big.Int, r Remainders) {
	digits := make([][]uint64, len(r.Short))
	run := 1 // the words that one table of powers serves
	for j, x := range r.Short {
		digits[j] = words.Of(x)
		run = max(run, len(digits[j]))
	}
	if len(digits) <= few {
		run = min(run, 16)
	}
	team = team.Resize(min(team.Size(), 1+len(digits)/TileSize))
	team.For(r.Hi-r.Lo, func(i int) {
		ring := b.rings[r.Lo+i]
		row := residues[r.Lo+i][r.First:]
		reduceWords(ring, row, digits, run)
		for j := range digits {
			if xs[r.First+j].Sign() < 0 {
				row[j] = ring.Neg(row[j])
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

// reduceInLanes is reduceBlock with an integer in each lane. Its residue is the sum of its limbs,
// weighted by powers of 2^limb.Bits.
//
// The complement of |x| is 2^bits - 1 - |x|. So a negative x is that, and a last limb 1 of weight 1 - 2^bits.
func (b *Basis) reduceInLanes(team parallel.Team, residues [][]uint64, xs []*big.Int, r Remainders) {
	n, width := len(r.Short), 1
	for _, x := range r.Short {
		width = max(width, words.Len(x))
	}
	lanes := (n + limb.ColumnLanes - 1) &^ (limb.ColumnLanes - 1)
	bits := intmul.WordBits * width
	limbs := (bits + limb.Bits - 1) / limb.Bits

	flat, planes := scratch.Zeros(lanes*width), scratch.Zeros((limbs+1)*lanes)
	defer scratch.Put(flat, planes)
	plane := func(l int) []uint64 { return planes[l*lanes:][:lanes] }
	for j, x := range r.Short {
		isNegative := uint64(xs[r.First+j].Sign()) >> 63
		complement := flat[j*width:][:width]
		copy(complement, words.Of(x))
		for k := range complement {
			complement[k] ^= -isNegative
		}
		plane(limbs)[j] = isNegative
	}
	limb.BestColumns.Unpack(plane, limbs, flat, width)

	const taskModuli = 32
	team.Ranges(r.Hi-r.Lo, taskModuli, func(lo, hi int) {
		room := scratch.Zeros(3*lanes + limbs + 1)
		defer scratch.Put(room)
		column := limb.Column{Limb: room[:lanes], Carry: room[lanes : 2*lanes], Addend: room[2*lanes : 3*lanes]}
		weights := room[3*lanes:]
		for i := r.Lo + lo; i < r.Lo+hi; i++ {
			ring := b.rings[i]
			setPowers(ring, weights, ring.Reduce(1<<limb.Bits))
			weights[limbs] = ring.Sub(1, ring.Mul(weights[bits/limb.Bits], ring.Reduce(1<<(bits%limb.Bits))))
			clear(column.Carry)
			limb.BestColumns.Weighted(&column, planes, lanes, weights)
			ring.ReduceColumn(residues[i][r.First:][:n], column.Limb[:n], column.Carry[:n])
		}
	})
}

// setPowers sets dst[k] = x^k. Each round doubles the powers that are known.
func setPowers(m *kernel.Modulus, dst []uint64, x uint64) {
	dst[0] = 1
	for known := 1; known < len(dst); known *= 2 {
		more := dst[known:min(len(dst), 2*known)]
		m.Scale(more, dst[:len(more)], x)
		x = m.Mul(x, x)
	}
}
