package longring

import (
	"math/bits"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/montgomery"
)

// These are the transforms modulo a long prime itself. Their nodes and twiddles are those of
// package fft: node j of size 2m is the polynomials modulo x^2m - w[j]², and its butterflies
// split it into nodes 2j and 2j+1. The twiddle w[j] is root 2j of [algebra.Roots].

// CacheWords is the size of the pieces of a transform: they stay in cache, and each has one thread.
var CacheWords = 1 << 14

// butterflies is the arithmetic of a transform.
type butterflies interface {
	algebra.Termwise
	// PrepareTwiddles turns residues into twiddles. That commutes with Scale.
	PrepareTwiddles(x vec.Vector)
	// PassLevels returns the most levels that a pass may have.
	PassLevels(inverse bool) int
	RunPass(p montgomery.Pass)
}

func (b *base) RootLevels() int {
	if !b.IsField() {
		return 0
	}
	return b.twos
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
	transform{&b.twiddles().forward, lanes, team}.run(values, 0, nodes)
}

func (b *base) ToTerms(x vec.Vector, lanes int, team parallel.Team) {
	twiddles := b.twiddles()
	t := transform{&twiddles.inverse, lanes, team}
	t.run(x, 0, 1)
	scale := twiddles.halvings.At(bits.TrailingZeros(uint(x.Len() / lanes)))
	if fitsCache(x) {
		t.ops.Scale(x, x, scale)
		return
	}
	t.teamFor(x).Ranges(x.Len(), CacheWords, func(lo, hi int) { t.ops.Scale(x.Slice(lo, hi), x.Slice(lo, hi), scale) })
}

// A transform takes so many interleaved polynomials in one direction. The inverse
// leaves the terms multiplied by their number.
type transform struct {
	*direction
	lanes int
	team  parallel.Team
}

func fitsCache(x vec.Vector) bool { return len(x.Words()) <= CacheWords }

// teamFor returns the threads for work on x.
func (t transform) teamFor(x vec.Vector) parallel.Team {
	if len(x.Words()) < fft.ParallelWords/2 {
		return t.team.Alone()
	}
	return t.team
}

// run transforms so many nodes, which lie side by side in x from node first on.
func (t transform) run(x vec.Vector, first, nodes int) {
	switch {
	case x.Len() == nodes*t.lanes:
	case nodes > 1 && !fitsCache(x):
		t.runHalves(x, first, nodes/2)
	case t.isInverse:
		levels := t.nextLevels(x.Len()/nodes, nodes)
		t.run(x, first<<levels, nodes<<levels)
		t.pass(x, first, nodes, levels)
	default:
		levels := t.nextLevels(x.Len()/nodes, nodes)
		t.pass(x, first, nodes, levels)
		t.run(x, first<<levels, nodes<<levels)
	}
}

// runHalves is run on each half of x, which has so many nodes.
func (t transform) runHalves(x vec.Vector, first, nodes int) {
	team, half := t.teamFor(x), x.Len()/2
	each := t
	each.team = team.Resize((team.Size() + 1) / 2)
	team.For(2, func(side int) { each.run(x.From(side*half).Low(half), first+side*nodes, nodes) })
}

// nextLevels returns the levels of the first pass on some nodes of a size. The passes are as few and
// as even as can be. But each needs a vector of columns or of nodes.
func (t transform) nextLevels(size, nodes int) int {
	left, most := bits.TrailingZeros(uint(size/t.lanes)), t.ops.PassLevels(t.isInverse)
	passes := (left + most - 1) / most
	levels := (left + passes - 1) / passes
	if nodes < isa.IFMALanes && size>>levels < isa.IFMALanes {
		return min(levels, bits.TrailingZeros(uint(isa.IFMALanes/nodes)))
	}
	return levels
}

// pass does the first levels of some nodes. If they do not fit the cache, there is only one.
func (t transform) pass(x vec.Vector, first, nodes, levels int) {
	t.team.Poll()
	size := x.Len() / nodes
	p := montgomery.Pass{Terms: x, Nodes: nodes, Size: size, Levels: levels, Columns: size >> levels, Inverse: t.isInverse}
	room := vec.Get(nodes<<levels, x.Width())
	for level := range levels {
		p.Twiddles[level] = t.twiddles(room.From(nodes<<level).Low(nodes<<level), first<<level)
	}
	if fitsCache(x) {
		t.ops.RunPass(p)
	} else {
		t.passInPieces(p)
	}
	room.Put()
}

// passInPieces gives some columns at a time to each thread.
func (t transform) passInPieces(p montgomery.Pass) {
	columns := fft.Size(max(isa.IFMALanes, CacheWords/p.Terms.Width()>>p.Levels))
	t.teamFor(p.Terms).Ranges(p.Columns, columns, func(lo, hi int) {
		piece := p
		piece.Terms, piece.Columns = p.Terms.From(lo), hi-lo
		t.ops.RunPass(piece)
	})
}

// The general ring takes a level at a time, and gathers its pairs into two vectors.

func (b *base) PrepareTwiddles(vec.Vector) {}
func (b *base) PassLevels(bool) int        { return 1 }

func (b *base) RunPass(p montgomery.Pass) {
	n, firsts, seconds := p.Columns, p.Terms, p.Terms.From(p.Size/2)
	pairs := n * p.Nodes
	room := vec.Get(3*pairs, b.width)
	x, y, w := room.Low(pairs), room.From(pairs).Low(pairs), room.Last(pairs)
	vec.CopyRows(x, n, firsts, p.Size, n, p.Nodes)
	vec.CopyRows(y, n, seconds, p.Size, n, p.Nodes)
	for j := range p.Nodes {
		w.From(j * n).Low(n).Fill(p.Twiddles[0].At(j))
	}

	if p.Inverse {
		b.addAndSub(x, y)
		b.Mul(y, y, w)
	} else {
		b.Mul(y, y, w)
		b.addAndSub(x, y)
	}
	vec.CopyRows(firsts, p.Size, x, n, n, p.Nodes)
	vec.CopyRows(seconds, p.Size, y, n, n, p.Nodes)
	room.Put()
}

// addAndSub takes x and y to x + y and x - y.
func (b *base) addAndSub(x, y vec.Vector) {
	b.Sub(y, x, y)
	b.Add(x, x, x)
	b.Sub(x, x, y)
}
