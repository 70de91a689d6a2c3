package montgomery

import (
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// The levels that one pass across the lanes may have. Its terms start below q. A forward level adds 2q
// to their bound, and an inverse one doubles it, which must keep them below 16q.
const forwardLevels, inverseLevels = 6, 4

// A Pass is some levels of a transform modulo q, on nodes that lie side by side; see package longring.
// A node is a matrix of 2^Levels rows, and the pass works down its columns. Level k has 2^k blocks
// of rows in each node. It pairs each term of the first half of a block with one of the second.
type Pass struct {
	Terms       vec.Vector // from the first column to take
	Nodes, Size int        // the nodes, and the terms of each
	Levels      int
	Columns     int                       // how many to take of each node: all, or whole vectors
	Twiddles    [forwardLevels]vec.Vector // for each level, those of its blocks
	Inverse     bool                      // a pair a, b goes to a + b, (a - b)·w, and not to a ± b·w
}

// PassLevels returns the most levels that a pass may have.
func (r Ring) PassLevels(inverse bool) int {
	switch {
	case r.lanes == 0:
		return 1
	case inverse:
		return inverseLevels
	}
	return forwardLevels
}

// PrepareTwiddles turns residues into twiddles.
func (r Ring) PrepareTwiddles(x vec.Vector) {
	by := &r.single
	if r.lanes > 0 {
		by = &r.lane
	}
	r.prepare(termsOf(x), termsOf(x), x.Len(), by)
}

// RunPass does the butterflies of a pass.
func (r Ring) RunPass(p Pass) {
	if r.lanes > 0 {
		r.lanePass(&p)
		return
	}

	// One level, along the columns of each node or across the nodes, whichever are more.
	a, w := termsOf(p.Terms), termsOf(p.Twiddles[0])
	if p.Columns >= p.Nodes {
		for node := range p.Nodes {
			first := a.from(node * p.Size)
			r.scalarButterflies(first, first.from(p.Size/2), w.from(node).every(0), p.Columns, p.Inverse)
		}
		return
	}
	for column := range p.Columns {
		r.scalarButterflies(a.from(column).every(p.Size), a.from(column+p.Size/2).every(p.Size), w, p.Nodes, p.Inverse)
	}
}

// scalarButterflies takes n pairs a, b with the twiddles w.
func (m *modulus) scalarButterflies(a, b, w list, n int, inverse bool) {
	if !inverse {
		m.scalarMul(b, b, w, n)
	}
	m.subtract(b, a, b, n)
	m.add(a, a, a, n)
	m.subtract(a, a, b, n)
	if inverse {
		m.scalarMul(b, b, w, n)
	}
}

// lanePass takes a column in each lane: of one node if that has enough, or else of several. If
// neither fills a vector, all lanes do the same.
func (m *modulus) lanePass(p *Pass) {
	columnsAtOnce, nodesAtOnce := 1, 1
	termStep, nodeStep := 0, 0 // from one lane to the next
	if p.Columns >= m.lanes {
		columnsAtOnce, termStep = m.lanes, 1
	} else if p.Nodes >= m.lanes {
		nodesAtOnce, termStep, nodeStep = m.lanes, p.Size, 1
	}

	rows := 1 << p.Levels
	size := rows * m.packet
	room := scratch.Get(2*size + m.sumWords(rows/2))
	x, twiddles, sums := room[:size], room[size:][:size], room[2*size:]
	for node := 0; node < p.Nodes; node += nodesAtOnce {
		for level := range p.Levels {
			blocks := 1 << level
			w := termsOf(p.Twiddles[level]).from(node * blocks).every(nodeStep * blocks)
			m.unpackGrid(twiddles[blocks*m.packet:], m.asPackets(), grid{w, m.w}, blocks)
		}
		for column := 0; column < p.Columns; column += columnsAtOnce {
			terms := grid{termsOf(p.Terms).from(node*p.Size + column).every(termStep), p.Size / rows * m.w}
			m.unpackGrid(x, m.asPackets(), terms, rows)
			bound := m.butterflies(x, twiddles, sums, p.Levels, p.Inverse)
			m.packGrid(terms, x, bound, rows)
		}
	}
	scratch.Put(room)
}

// butterflies does so many levels on the packets x, and returns their bound in multiples of q. The
// twiddles of level k start at packet 2^k. The room holds the sums of half the packets.
func (m *modulus) butterflies(x, twiddles, room []uint64, levels int, inverse bool) (bound uint) {
	halfBytes := wordBytes * len(x) / 2
	if inverse {
		for level := levels - 1; level >= 0; level-- {
			inverseAsm(m, &x[0], halfBytes>>level, &twiddles[m.packet<<level], &room[0], 1<<level)
		}
		return 1 << levels
	}
	for level := range levels {
		forwardAsm(m, &x[0], halfBytes>>level, &twiddles[m.packet<<level], &room[0], 1<<level)
	}
	return uint(1 + 2*levels)
}
