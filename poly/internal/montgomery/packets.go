package montgomery

import (
	"math/bits"

	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// A packet is a vector of terms as limbs, which need only be below 16q. So terms can pass
// through many products as packets, with no corrections or conversions between.

// packetTerms is the most terms that are multiplied as packets at once. They stay in the nearest cache.
const packetTerms = 64

// asPackets returns the layout of packets.
func (m *modulus) asPackets() layout { return layout{plane: m.lanes, next: m.packet} }

// sumWords returns the room that the products of so many packets need: two more vectors for each.
func (m *modulus) sumWords(packets int) int { return packets * (m.packet + 2*m.lanes) }

// An operand is packets for each vector of some terms, or one packet for all.
type operand struct {
	words []uint64
	next  int
}

// noTerms is the operand of zeros.
var noTerms = operand{words: make([]uint64, mostLimbs*mostLanes)}

// newOperand returns n terms of x as an operand, in the given room.
func (m *modulus) newOperand(room []uint64, to layout, x list, n int) operand {
	if x.step == 0 {
		m.unpackGrid(room, to, m.gridOf(x), 1)
		return operand{room, 0}
	}
	m.unpack(room, to, x, n)
	return operand{room, m.packet}
}

// mulPackets sets so many packets x to x·y/R + z, which is below 2q + z if x·y < R·q.
// The sums lie after the packetTerms terms of x.
func (m *modulus) mulPackets(x []uint64, y, z operand, vectors int) {
	room := x[packetTerms*m.planes:][:m.sumWords(vectors)]
	_ = y.words[(vectors-1)*y.next+m.packet-1]
	_ = z.words[(vectors-1)*z.next+m.packet-1]
	laneProductsAsm(m, &x[0], &y.words[0], wordBytes*y.next, &z.words[0], wordBytes*z.next, &room[0], vectors)
}

// packGrid sets so many vectors to the residues of packets that are below bound·q, and destroys those.
func (m *modulus) packGrid(g grid, x []uint64, bound uint, vectors int) {
	_ = x[vectors*m.packet-1]
	first, skip := m.corner(g, vectors)
	count := 1 + bits.Len(bound-1)
	packAsm(m, first, g.lanes.stepBytes(), skip, &x[0], &m.corrections[len(m.corrections)-count], count, vectors)
}

// pack is packGrid on n terms.
func (m *modulus) pack(dst list, x []uint64, bound uint, n int) {
	whole := n >> (m.laneShift & 63)
	if whole > 0 {
		m.packGrid(m.gridOf(dst), x, bound, whole)
	}
	if done := whole * m.lanes; done < n {
		var room [mostLanes * mostWidth]uint64
		tail := termsOf(vec.Over(room[:], m.lanes, m.w))
		m.packGrid(m.gridOf(tail), x[whole*m.packet:], bound, 1)
		m.move(dst.from(done), tail, n-done)
	}
}

// getRooms borrows three rooms for packetTerms terms each. The first two can take products.
// Giving back the first gives back all.
func (m *modulus) getRooms() (x, y, z []uint64) {
	size := packetTerms * m.planes
	withSums := size + m.sumWords(m.vectors(packetTerms))
	all := scratch.Get(2*withSums + size)
	return all[:withSums], all[withSums:][:withSums], all[2*withSums:]
}

// laneMulAdd is scalarMulAdd, but it reads packetTerms terms before it writes any.
func (m *modulus) laneMulAdd(dst, x, y, z list, n int) {
	products, yRoom, zRoom := m.getRooms()
	shifted := m.asPackets()
	shifted.shifted = true
	var factors operand
	for i := 0; i < n; i += packetTerms {
		terms := min(n-i, packetTerms)
		m.unpack(products, m.asPackets(), x.from(i), terms)
		if i == 0 || y.step != 0 {
			factors = m.newOperand(yRoom, shifted, y.from(i), terms)
		}
		addends, bound := noTerms, uint(2)
		if z.base != zeros.base {
			addends, bound = m.newOperand(zRoom, m.asPackets(), z.from(i), terms), 3
		}
		m.mulPackets(products, factors, addends, m.vectors(terms))
		m.pack(dst.from(i), products, bound, terms)
	}
	scratch.Put(products)
}

// laneMul sets dst = x·y, for at most packetTerms terms.
func (m *modulus) laneMul(dst, x, y list, n int) {
	products, yRoom, _ := m.getRooms()
	m.unpack(products, m.asPackets(), x, n)
	m.mulPackets(products, m.newOperand(yRoom, m.asPackets(), y, n), noTerms, m.vectors(n))
	m.mulPackets(products, m.newOperand(yRoom, m.asPackets(), copiesOf(&m.laneSquare), n), noTerms, m.vectors(n))
	m.pack(dst, products, 2, n)
	scratch.Put(products)
}

// laneHorner is Ring.horner, for at most packetTerms points.
func (m *modulus) laneHorner(ys polynomial, xs list, f polynomial, gap int) {
	sums, xRoom, termRoom := m.getRooms()
	vectors := m.vectors(ys.n)

	// A prepared point is below 2q and a sum below 3q, so their product is below R·q.
	m.unpack(xRoom, m.asPackets(), xs, ys.n)
	m.mulPackets(xRoom, m.newOperand(termRoom, m.asPackets(), copiesOf(&m.laneSquare), 1), noTerms, vectors)
	points := operand{xRoom, m.packet}

	m.unpack(sums, m.asPackets(), f.across(f.n-1, gap), ys.n)
	for k := f.n - 2; k >= 0; k-- {
		m.mulPackets(sums, points, m.newOperand(termRoom, m.asPackets(), f.across(k, gap), ys.n), vectors)
	}
	m.pack(ys.list, sums, 3, ys.n)
	scratch.Put(sums)
}
