package kernel

import (
	"fmt"
	"math/bits"

	"github.com/residue/residue/internal/isa"
)

const (
	// tailLevels is the number of levels inside one row. On a single polynomial, a
	// vector kernel does them with a routine of their own, its tail.
	tailLevels = 4
	// tailRows is the fewest rows that the tail takes. The short tail takes two.
	tailRows = 8
	// minInterleavedTerms is the shortest vector transform of Lanes polynomials.
	minInterleavedTerms = 8
	// leastCyclicSpan is the shortest quarter of node 0 that is worth a call of its own.
	leastCyclicSpan = 64
)

// VectorRows returns the least length, in rows of so many lanes, of a transform
// that a vector kernel can do.
func VectorRows(lanes int) int {
	if lanes == 1 {
		return 2 * Lanes
	}
	return minInterleavedTerms
}

// ForwardColumns does the first two levels of b, or only one if b.Top, on
// columns [lo, hi) of the resulting nodes. Both are multiples of Lanes.
func (m *Modulus) ForwardColumns(b *Block, levels, lo, hi int) {
	p := b.outerPass(levels, lo, hi)
	m.forwardPass(b, b.Src, &p)
}

// InverseColumns is the inverse of ForwardColumns.
func (m *Modulus) InverseColumns(b *Block, levels, lo, hi int) {
	p := b.outerPass(levels, lo, hi)
	m.inversePass(b, b.Src, &p)
}

// schedule returns how many levels of b, which holds so many interleaved
// polynomials, are done in passes. The tail of a vector kernel does the rest.
func (m *Modulus) schedule(b *Block, lanes int) (levels int, tail bool) {
	levels = bits.Len(uint(len(b.Dst))) - bits.Len(uint(lanes))
	b.check(levels)
	if m.set == isa.Generic {
		return levels, false
	}

	knownLanes := lanes == 1 || lanes == Lanes
	longEnough := 1<<levels >= VectorRows(lanes)
	hasRoutines := b.Top || levels%2 == 0 // only the top has a pass of one level
	if !knownLanes || !longEnough || !hasRoutines {
		panic(fmt.Sprintf("kernel: no vector transform of %d words in %d lanes", len(b.Dst), lanes))
	}
	if lanes == 1 {
		return levels - tailLevels, true
	}
	return levels, false
}

// Forward does all levels of b, which holds 1 or Lanes interleaved polynomials
// of at least two terms. Unless b.Top, its length is a power of four.
func (m *Modulus) Forward(b *Block, lanes int) {
	levels, tail := m.schedule(b, lanes)
	m.forwardPasses(b, levels, tail)
	if !tail {
		return
	}
	to := &b.Dst[0]
	w := b.Twiddles
	rows := 1 << levels
	if rows < tailRows {
		forwardShortTail(m, to, to, &w[0], w.Len(), b.Node*rows, rows)
	} else {
		forwardTail(m, to, to, &w[0], w.Len(), b.Node*rows, rows)
	}
}

// Inverse is the inverse of Forward, times the number of terms.
func (m *Modulus) Inverse(b *Block, lanes int) {
	levels, tail := m.schedule(b, lanes)
	if !tail {
		m.inversePasses(b, b.Src, levels, tail)
		return
	}
	to, from := &b.Dst[0], &b.Src[0]
	w := b.Twiddles
	rows := 1 << levels
	if rows < tailRows {
		inverseShortTail(m, to, from, &w[0], w.Len(), b.Node*rows, rows)
	} else {
		inverseTail(m, to, from, &w[0], w.Len(), b.Node*rows, rows)
	}
	m.inversePasses(b, b.Dst, levels, tail)
}

// forwardPasses does the first levels of b. If their number is odd, the first pass
// has only one. If more levels follow, it leaves the lazy form.
func (m *Modulus) forwardPasses(b *Block, levels int, more bool) {
	src := b.Src
	for end := 2 - levels%2; end <= levels; end += 2 {
		bottom := end == levels && !more
		m.forwardPass(b, src, b.innerPass(end, bottom))
		src = b.Dst
	}
}

// inversePasses undoes forwardPasses, from src into b.Dst.
func (m *Modulus) inversePasses(b *Block, src []uint64, levels int, more bool) {
	for end := levels; end > 0; end -= 2 {
		bottom := end == levels && !more
		m.inversePass(b, src, b.innerPass(end, bottom))
		src = b.Dst
	}
}

// forwardPass does p, from src into b.Dst.
func (m *Modulus) forwardPass(b *Block, src []uint64, p *pass) {
	if m.set == isa.Generic {
		m.genericForward(b, src, *p)
		return
	}
	m.forwardFirstNodes(b, src, p, 1<<p.depth)
}

// forwardFirstNodes does p on a vector kernel, but splits only so many nodes.
func (m *Modulus) forwardFirstNodes(b *Block, src []uint64, p *pass, count int) {
	span := p.span(b)
	to := streams{&b.Dst[p.column], span}
	from := streams{&src[p.column], span}
	if b.Node != 0 || count == 1 || span < leastCyclicSpan {
		m.forwardNodes(b, p, to, from, 0, count)
		return
	}

	// Node 0 goes by itself, to a routine that spares its products by 1.
	m.forwardNodes(b, p, to, from, 0, 1)
	second := p.column + span<<p.levels
	to.first, from.first = &b.Dst[second], &src[second]
	m.forwardNodes(b, p, to, from, 1, count-1)
}

// inversePass undoes p, from src into b.Dst.
func (m *Modulus) inversePass(b *Block, src []uint64, p *pass) {
	if m.set == isa.Generic {
		m.genericInverse(b, src, *p)
		return
	}
	span := p.span(b)
	to := streams{&b.Dst[p.column], span}
	from := streams{&src[p.column], span}
	m.inverseNodes(b, p, to, from, 0, 1<<p.depth)
}

// streams are the runs of words that the assembly of a pass reads, or writes.
type streams struct {
	first *uint64
	span  int // the words from one to the next
}

// forwardNodes calls the assembly of p, to split so many of its nodes from the first.
func (m *Modulus) forwardNodes(b *Block, p *pass, to, from streams, first, count int) {
	w := &b.Twiddles[0]
	gap := b.Twiddles.Len() // from a twiddle to its quotient
	node := b.Node<<p.depth + first
	switch {
	case p.levels == 1 && node == 0:
		forwardCyclicTop2(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case p.levels == 1:
		forwardTop2(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case p.top && node == 0:
		forwardCyclicTop4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case p.top:
		forwardTop4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case p.bottom:
		forwardBottom4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case p.lazy:
		forwardLazyBottom4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case p.uncached:
		forwardUncached4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case node == 0 && count == 1:
		forwardCyclic4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	case b.Ahead != 0:
		const quarters = 4 // successive passes fetch one each
		ahead := b.Ahead + p.depth/2%quarters*(len(b.Dst)/quarters)
		forwardPrefetching4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns, ahead)
	default:
		forwardMiddle4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	}
}

// inverseNodes undoes forwardNodes.
func (m *Modulus) inverseNodes(b *Block, p *pass, to, from streams, first, count int) {
	w := &b.Twiddles[0]
	gap := b.Twiddles.Len()
	node := b.Node<<p.depth + first
	switch {
	case p.levels == 1:
		inverseTop2(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns, b.Scale)
	case p.top:
		inverseTop4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns, b.Scale)
	case p.bottom:
		inverseBottom4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	default:
		inverseMiddle4(m, to.first, from.first, w, gap, node, count, to.span, from.span, p.columns)
	}
}
