package longring

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
)

// These are the transforms modulo a long prime itself. Their nodes and twiddles are those of
// package fft: node j of size 2m is the polynomials modulo x^2m - w[j]², and its butterflies
// split it into nodes 2j and 2j+1. The twiddle w[j] is root 2j of [algebra.Roots].

// CacheWords is the longest node that is transformed level by level.
var CacheWords = 1 << 12

// butterflies is the arithmetic of a transform. In a level, block j of x starts at 2·half·j, and
// has twiddle j. Its first n terms are paired with those that lie half further on.
type butterflies interface {
	algebra.Termwise
	// PrepareTwiddles turns residues into twiddles. That commutes with Scale.
	PrepareTwiddles(x vec.Vector)
	// ForwardLevel takes each pair a, b of a level to a + b·w, a - b·w.
	ForwardLevel(x vec.Vector, half, n int, twiddles vec.Vector)
	// InverseLevel takes each pair a, b of a level to a + b, (a - b)·w.
	InverseLevel(x vec.Vector, half, n int, twiddles vec.Vector)
	// Untwiddled is either of those on one block, whose twiddle is 1.
	Untwiddled(x vec.Vector, half, n int)
}

func (b *base) RootLevels() int {
	if !b.IsField() {
		return 0
	}
	return int(new(big.Int).Sub(b.q, one).TrailingZeroBits())
}

// RootsOfUnity doubles the list: its second half is the first, times a root of the next order.
func (b *base) RootsOfUnity(dst vec.Vector) {
	b.twiddles().forward.products(dst, 1)
}

func (b *base) ToValues(values, f vec.Vector, lanes int, team parallel.Team) {
	// A polynomial is its own remainder in each node that is no shorter.
	size := lanes * fft.Size(max(1, f.Len()/lanes))
	vec.Pad(values.Low(size), f)
	nodes := values.Len() / size
	vec.CopyRows(values.From(size), size, values, 0, size, nodes-1)
	b.newTransform(lanes, team).forward(values, 0, nodes)
}

func (b *base) ToTerms(x vec.Vector, lanes int, team parallel.Team) {
	b.newTransform(lanes, team).toTerms(x, 0)
}

// A transform takes so many interleaved polynomials.
type transform struct {
	*twiddles
	lanes int
	team  parallel.Team
}

func (b *base) newTransform(lanes int, team parallel.Team) transform {
	return transform{twiddles: b.twiddles(), lanes: lanes, team: team}
}

// forward takes so many nodes, which lie side by side in x from node first on, to their values.
func (t transform) forward(x vec.Vector, first, nodes int) {
	switch {
	case x.Len() == nodes*t.lanes:
	case t.fitsCache(x):
		t.team.Poll()
		for ; nodes*t.lanes < x.Len(); first, nodes = 2*first, 2*nodes {
			half := x.Len() / nodes / 2
			t.twiddles.forward.level(x, first, half, half, nodes)
		}
	case nodes == 1:
		t.longLevel(&t.twiddles.forward, x, first)
		t.forward(x, 2*first, 2)
	default:
		t.halves(x, func(t transform, part vec.Vector, side int) { t.forward(part, first+side*nodes/2, nodes/2) })
	}
}

// toTerms undoes forward on one node.
func (t transform) toTerms(x vec.Vector, node int) {
	t.inverse(x, node)
	scale := t.halvings.At(bits.TrailingZeros(uint(x.Len() / t.lanes)))
	if t.fitsCache(x) {
		t.ops.Scale(x, x, scale)
		return
	}
	t.inPieces(x, x.Len(), func(lo, hi int) { t.ops.Scale(x.Slice(lo, hi), x.Slice(lo, hi), scale) })
}

// inverse is toTerms, but leaves the terms multiplied by their number.
func (t transform) inverse(x vec.Vector, node int) {
	if !t.fitsCache(x) && x.Len() > t.lanes {
		t.halves(x, func(t transform, part vec.Vector, side int) { t.inverse(part, 2*node+side) })
		t.longLevel(&t.twiddles.inverse, x, node)
		return
	}
	t.team.Poll()
	for half := t.lanes; half < x.Len(); half *= 2 {
		nodes := x.Len() / half / 2
		t.twiddles.inverse.level(x, node*nodes, half, half, nodes)
	}
}

func (t transform) fitsCache(x vec.Vector) bool { return len(x.Words()) <= CacheWords }

// teamFor returns the threads for work on x.
func (t transform) teamFor(x vec.Vector) parallel.Team {
	if len(x.Words()) < fft.ParallelWords/2 {
		return t.team.Alone()
	}
	return t.team
}

// inPieces covers n terms of x by ranges that fit the cache.
func (t transform) inPieces(x vec.Vector, n int, do func(lo, hi int)) {
	t.teamFor(x).Ranges(n, max(1, CacheWords/x.Width()), do)
}

// longLevel does the first level of one long node.
func (t transform) longLevel(d *direction, x vec.Vector, node int) {
	half := x.Len() / 2
	t.inPieces(x, half, func(lo, hi int) { d.level(x.From(lo), node, half, hi-lo, 1) })
}

// halves calls do on each half of x.
func (t transform) halves(x vec.Vector, do func(t transform, part vec.Vector, side int)) {
	team, half := t.teamFor(x), x.Len()/2
	each := t
	each.team = team.Resize((team.Size() + 1) / 2)
	team.For(2, func(side int) { do(each, x.From(side*half).Low(half), side) })
}

// The general ring gathers the pairs of a level into two vectors.

func (b *base) PrepareTwiddles(vec.Vector) {}

func (b *base) ForwardLevel(x vec.Vector, half, n int, twiddles vec.Vector) {
	b.onPairs(x, half, n, twiddles, func(first, second, w vec.Vector) {
		b.Mul(w, second, w)
		b.Sub(second, first, w)
		b.Add(first, first, w)
	})
}

func (b *base) InverseLevel(x vec.Vector, half, n int, twiddles vec.Vector) {
	b.onPairs(x, half, n, twiddles, func(first, second, w vec.Vector) {
		b.addAndSub(first, second)
		b.Mul(second, second, w)
	})
}

func (b *base) Untwiddled(x vec.Vector, half, n int) { b.addAndSub(x.Low(n), x.From(half).Low(n)) }

// addAndSub takes x and y to x + y and x - y.
func (b *base) addAndSub(x, y vec.Vector) {
	b.Sub(y, x, y)
	b.Add(x, x, x)
	b.Sub(x, x, y)
}

// onPairs calls do on copies of the pairs of a level and of their twiddles, and puts the pairs back.
func (b *base) onPairs(x vec.Vector, half, n int, twiddles vec.Vector, do func(first, second, w vec.Vector)) {
	blocks := twiddles.Len()
	room := vec.Get(3*n*blocks, b.width)
	defer room.Put()
	first, second, w := room.Low(n*blocks), room.From(n*blocks).Low(n*blocks), room.Last(n*blocks)
	vec.CopyRows(first, n, x, 2*half, n, blocks)
	vec.CopyRows(second, n, x.From(half), 2*half, n, blocks)
	for j := range blocks {
		w.From(j * n).Low(n).Fill(twiddles.At(j))
	}
	do(first, second, w)
	vec.CopyRows(x, 2*half, first, n, n, blocks)
	vec.CopyRows(x.From(half), 2*half, second, n, n, blocks)
}
