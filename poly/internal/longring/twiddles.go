package longring

import (
	"math/big"
	"math/bits"
	"sync/atomic"

	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/vec"
)

// KeptTwiddleWords bounds the table of each direction. Later twiddles are made as they are needed.
var KeptTwiddleWords = 1 << 18

// mostLevels is more levels than any transform that fits in memory has.
const mostLevels = 40

// twiddles holds what the transforms modulo a prime need.
type twiddles struct {
	forward, inverse direction
	halvings         vec.Vector // 2^-k, for each level k
}

// A direction has the twiddles, or their inverses. Twiddle j is the product of
// tower[k+2] over the bits k of j.
type direction struct {
	ops       butterflies
	isInverse bool
	tower     vec.Vector                 // term k has order 2^k, and is the square of the next
	table     atomic.Pointer[vec.Vector] // the first twiddles, a power of two
}

func (b *base) twiddles() *twiddles {
	return b.tables.twiddles.Get(b.poll, func(poll func()) *twiddles { return b.polling(poll).newTwiddles() })
}

func (b *base) newTwiddles() *twiddles {
	r := b.residues()
	order := new(big.Int).Sub(b.q, one)
	levels := min(mostLevels, int(order.TrailingZeroBits()))
	nonSquare := big.NewInt(2)
	for r.jacobi(nonSquare) != -1 {
		nonSquare.Add(nonSquare, one)
	}
	root := r.pow(nonSquare, order.Rsh(order, uint(levels)))

	t := &twiddles{halvings: vec.New(levels+1, b.width)}
	t.forward.ops, t.inverse.ops = b.butterflies, b.butterflies
	t.inverse.isInverse = true
	t.forward.tower = b.newTower(r, root, levels)
	t.inverse.tower = b.newTower(r, new(big.Int).ModInverse(root, b.q), levels)
	halving := big.NewInt(1)
	for k := range levels + 1 {
		b.setInteger(t.halvings.At(k), halving)
		if halving.Bit(0) == 1 {
			halving.Add(halving, b.q)
		}
		halving.Rsh(halving, 1)
	}
	return t
}

// newTower returns the repeated squares of a root of order 2^levels, from the last.
func (b *base) newTower(r *residues, root *big.Int, levels int) vec.Vector {
	tower, power := vec.New(levels+1, b.width), new(big.Int).Set(root)
	for k := levels; k >= 0; k-- {
		b.setInteger(tower.At(k), power)
		r.mul(power, power, power)
	}
	return tower
}

// products sets dst[j] to the product of tower[k+first] over the bits k of j.
func (d *direction) products(dst vec.Vector, first int) {
	dst.Low(1).SetOnes()
	d.extend(dst, 1, first)
}

// extend fills dst, given so many terms of it, as products does.
func (d *direction) extend(dst vec.Vector, known, first int) {
	for n := known; n < dst.Len(); n *= 2 {
		d.ops.Scale(dst.Slice(n, 2*n), dst.Low(n), d.tower.At(first+bits.TrailingZeros(uint(n))))
	}
}

// first returns a table of at least n twiddles.
func (d *direction) first(n int) vec.Vector {
	old := d.table.Load()
	if old != nil && old.Len() >= n {
		return *old
	}
	table := vec.New(fft.Size(n), d.tower.Width())
	table.Low(1).SetOnes()
	d.ops.PrepareTwiddles(table.Low(1))
	known := 1
	if old != nil {
		known = vec.Copy(table, *old)
	}
	d.extend(table, known, 2)
	d.table.CompareAndSwap(old, &table)
	return table
}

// twiddles returns as many as the room holds, from the first on. Their number is a power of two,
// which divides first. It uses the room only for those past the table.
func (d *direction) twiddles(room vec.Vector, first int) vec.Vector {
	n := room.Len()
	kept := max(n, fft.Size(KeptTwiddleWords/room.Width()+1)/2)
	table := d.first(min(kept, first+n))
	if first < kept {
		return table.From(first).Low(n)
	}
	factor := vec.Get(1, room.Width())
	defer factor.Put()
	factor.SetOnes()
	for high := uint(first &^ (kept - 1)); high != 0; high &= high - 1 {
		d.ops.Scale(factor, factor, d.tower.At(2+bits.TrailingZeros(high)))
	}
	d.ops.Scale(room, table.From(first&(kept-1)).Low(n), factor)
	return room
}
