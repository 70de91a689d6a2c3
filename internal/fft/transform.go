package fft

import (
	"math/bits"

	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
)

var (
	// CacheBlock is the longest transform done level by level, in words. It is a power
	// of four, at least 256.
	CacheBlock = 1 << 12
	// SweepWords is the shortest transform that takes four levels in each trip
	// to memory, and not two. It is at least 16 times CacheBlock.
	SweepWords = 1 << 21
	// ParallelWords is the least work that is shared between goroutines.
	ParallelWords = 1 << 15
	// ParallelTerms is the shortest transform that is worth starting threads for by itself.
	ParallelTerms = 1 << 18
)

// A Transformer transforms Lanes interleaved polynomials at once: word
// i·Lanes + l is coefficient, or value, i of polynomial l. Lanes is 1 or
// kernel.Lanes, except inside a strip. All words are reduced, but for lazy values.
type Transformer struct {
	*Prime
	Lanes int
	Team  parallel.Team
	lazy  bool // see Domain.ForProducts
}

const (
	// columnsPerCall keeps a call of the kernel short.
	columnsPerCall = 1 << 12
	// passLevels is the most levels that the kernel does in one pass over memory.
	passLevels = 2
)

// twiddlesFor returns the twiddles, and with them the kernel, for a transform of
// so many words.
func (t Transformer) twiddlesFor(d direction, words int) *twiddles {
	if words < t.Lanes*kernel.VectorRows(t.Lanes) {
		return &t.short[d]
	}
	return &t.long[d]
}

// rows returns words/t.Lanes, the number of terms of each polynomial.
func (t Transformer) rows(words int) int {
	return words >> bits.TrailingZeros(uint(t.Lanes))
}

// shares reports whether a transform of so many words is divided between threads.
func (t Transformer) shares(words int) bool {
	return t.Team.Size() > 1 && words >= ParallelWords
}

// among returns the transformer for one of so many tasks that share the threads.
func (t Transformer) among(tasks int) Transformer {
	t.Team = t.Team.Resize((t.Team.Size() + tasks - 1) / tasks)
	return t
}

// ForwardNode sets dst to the values of src, a residue in the given node. They
// are equal or disjoint, and a power of two long.
func (t Transformer) ForwardNode(dst, src []uint64, node int) {
	t.run(forward, kernel.Block{Dst: dst, Src: src, Node: node, Top: true})
}

// InverseNode undoes ForwardNode.
func (t Transformer) InverseNode(dst, src []uint64, node int) {
	t.run(inverse, kernel.Block{Dst: dst, Src: src, Node: node, Top: true, Scale: t.scale(len(dst))})
}

// scale returns the inverse of the number of terms in so many words. That number
// is a power of two that divides q-1, so its inverse is -(q-1)/terms.
func (t Transformer) scale(words int) uint64 {
	levels := bits.TrailingZeros(uint(t.rows(words) * t.Packing()))
	return t.Q() - (t.Q()-1)>>levels
}

// run transforms b depth first, so that each node stays in the nearest cache
// that it fits.
func (t Transformer) run(d direction, b kernel.Block) {
	size := len(b.Dst)
	switch {
	case size == t.Lanes: // a constant is its own value
		copy(b.Dst, b.Src)
	case size <= CacheBlock:
		w := t.twiddlesFor(d, size)
		borrowed := w.attach(&b, b.Node, t.rows(size))
		switch {
		case d == forward && t.lazy:
			w.m.ForwardLazy(&b, t.Lanes)
		case d == forward:
			w.m.Forward(&b, t.Lanes)
		case t.lazy:
			w.m.InverseLazy(&b, t.Lanes)
		default:
			w.m.Inverse(&b, t.Lanes)
		}
		if borrowed != nil {
			scratch.Put(borrowed)
		}
	case d == forward:
		levels := outerLevels(size)
		t.outer(d, b, b.Src, levels)
		t.children(d, b, b.Dst, levels)
	default:
		levels := outerLevels(size)
		t.children(d, b, b.Src, levels)
		t.outer(d, b, b.Dst, levels)
	}
}

// outerLevels returns how many levels of a long block are done in one sweep. They
// take its size to a power of four.
func outerLevels(size int) int {
	levels := passLevels - bits.TrailingZeros(uint(size))%passLevels
	if size >= SweepWords {
		levels += passLevels
	}
	return levels
}

// outer does the first levels of b, reading src.
func (t Transformer) outer(d direction, b kernel.Block, src []uint64, levels int) {
	b.Src = src
	b.Ahead = 0 // this pass is itself waiting for memory
	borrowed := t.long[d].attach(&b, b.Node, 1<<levels)
	defer scratch.Put(borrowed)

	span := len(src) >> levels // the size of each resulting node
	if t.shares(len(src)) {
		shared := b // this copy goes to the heap, so that b need not
		t.Team.Ranges(span, columnsPerCall, func(lo, hi int) {
			t.sweep(d, &shared, levels, lo, hi)
		})
		return
	}
	for lo := 0; lo < span; lo += columnsPerCall {
		t.Team.Poll()
		hi := min(span, lo+columnsPerCall)
		t.sweep(d, &b, levels, lo, hi)
	}
}

// sweep does up to four levels of b on columns [lo, hi) of the resulting nodes.
// More than two take an upper and a lower pass of the kernel, and whichever comes
// second finds the columns in cache.
func (t Transformer) sweep(d direction, b *kernel.Block, levels, lo, hi int) {
	switch {
	case levels <= passLevels:
		t.pass(d, b, levels, lo, hi)
	case d == forward:
		t.upperPass(d, b, levels, lo, hi)
		t.lowerPass(d, b, levels, lo, hi)
	default:
		t.lowerPass(d, b, levels, lo, hi)
		t.upperPass(d, b, levels, lo, hi)
	}
}

// upperPass does all but the last two levels of a sweep. Each node that it makes
// has four quarters, and the lower pass takes columns [lo, hi) of each.
func (t Transformer) upperPass(d direction, b *kernel.Block, levels, lo, hi int) {
	span := len(b.Dst) >> levels
	for quarter := range 1 << passLevels {
		start := quarter * span
		t.pass(d, b, levels-passLevels, start+lo, start+hi)
	}
}

// lowerPass does the last two levels of a sweep, in place.
func (t Transformer) lowerPass(d direction, b *kernel.Block, levels, lo, hi int) {
	upper := levels - passLevels
	for i := range 1 << upper {
		below := child(b.Dst, b.Dst, upper, b.Node<<upper, i)
		below.Twiddles = b.Twiddles
		t.pass(d, &below, passLevels, lo, hi)
	}
}

// pass does one or two levels of b on columns [lo, hi) of the resulting nodes.
func (t Transformer) pass(d direction, b *kernel.Block, levels, lo, hi int) {
	if d == forward {
		t.ForwardColumns(b, levels, lo, hi)
	} else {
		t.InverseColumns(b, levels, lo, hi)
	}
}

// children transforms the nodes that lie so many levels below b, reading src.
func (t Transformer) children(d direction, b kernel.Block, src []uint64, levels int) {
	count := 1 << levels
	first := b.Node << levels
	dst := b.Dst
	if t.shares(len(src)) {
		each := t.among(count)
		t.Team.For(count, func(i int) {
			each.run(d, child(dst, src, levels, first, i))
		})
		return
	}
	for i := range count {
		t.run(d, child(dst, src, levels, first, i))
	}
}

// child returns block i of those that lie so many levels below dst and src, where
// block 0 is the node numbered first.
func child(dst, src []uint64, levels, first, i int) kernel.Block {
	span := len(dst) >> levels
	return kernel.Block{Dst: dst[i*span:][:span], Src: src[i*span:][:span], Node: first + i}
}
