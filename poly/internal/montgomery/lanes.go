package montgomery

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// These are the routines with a term in each lane, as L limbs of 52 bits.

const (
	mostLimbs = 8
	mostLanes = isa.IFMALanes
	// spareBits is the least by which the limbs exceed the words.
	spareBits = 4
	// mostLaneTerms bounds the products in one sum, so that no limb overflows.
	mostLaneTerms = 128
	// weightStride is the words from one limb of a weight to the next.
	weightStride = mostLaneTerms + mostLanes
)

type limbs [mostLimbs]uint64

// A correction is added to a number: its first part always, and its second if that is negative.
// The last k of a modulus take a number from [0, 2^(k-1)·q) to [0, q).
type correction [2]limbs

func (m *modulus) setUpLanes(q *big.Int) {
	m.lanes = [...]int{isa.IFMA: mostLanes, isa.AVX2: 4}[m.version]
	m.laneShift = bits.TrailingZeros(uint(m.lanes))
	m.planes = limbvec.Count(64*m.w + spareBits)
	radixBits := m.planes * limb.Bits
	m.packet = m.planes * m.lanes
	m.lane = newRadix(q, radixBits)
	m.laneSquare = powerOfTwo(2*radixBits, q)
	m.laneTerms = int(min(mostLaneTerms, uint64(1)<<min(radixBits-q.BitLen(), 63)))

	m.setSumStarts()
	m.limbMask, m.zeros = 1<<limb.Bits-1, 0
	m.limbInverse = m.operand(m.inverse & m.limbMask)
	multiple := func(k int64) (x limbs) {
		copy(x[:], limbvec.Of(new(big.Int).Mul(q, big.NewInt(k)), m.planes))
		return x
	}
	for l, limb := range multiple(1) {
		m.operands[l] = m.operand(limb)
	}
	m.twoQ, m.eightQ = borrowing(multiple(2)), borrowing(multiple(8))
	for i, c := range [...][2]int64{{-8, 0}, {-4, 8}, {-2, 4}, {-1, 2}, {0, 1}} {
		m.corrections[i] = correction{multiple(c[0]), multiple(c[1])}
	}
}

// borrowing returns x, where each limb has borrowed 2^60 from the next.
func borrowing(x limbs) limbs {
	const borrowed = 60
	for l := range x {
		x[l] += 1 << borrowed
		if l > 0 {
			x[l] -= 1 << (borrowed - limb.Bits)
		}
	}
	return x
}

// operand returns a limb as the lanes multiply it.
func (m *modulus) operand(limb uint64) uint64 {
	if m.version == isa.IFMA {
		return limb
	}
	return math.Float64bits(float64(limb))
}

// biases are what a round takes from the first limb of a sum, from the middle ones, and from the last.
type biases [3]uint64

// biasesFor returns those of a round with so many rows, and one more for q. The low sums borrow
// one more than they need for their own halves, which covers what they lend.
func (m *modulus) biasesFor(rows int) biases {
	low, high := limb.Biases(m.version, rows+1)
	low, high = low-1<<limb.Bits, high+1
	return biases{low, low + high, high}
}

// setSumStarts takes the biases of each round of one product from the limbs that it reaches.
func (m *modulus) setSumStarts() {
	b := m.biasesFor(1)
	ofRound := slices.Concat(b[:1], slices.Repeat(b[1:2], m.planes-1), b[2:])
	for round := range m.planes {
		for i := range len(ofRound) * m.lanes {
			m.sumStarts[round*m.lanes+i] -= ofRound[i/m.lanes]
		}
	}
}

// vectors returns how many hold n terms.
func (m *modulus) vectors(n int) int { return (n + m.lanes - 1) >> (m.laneShift & 63) }

// wholeVectors returns the least multiple of the lanes that is at least n.
func (m *modulus) wholeVectors(n int) int { return (n + m.lanes - 1) &^ (m.lanes - 1) }

// A grid is vectors of terms: a list for the lanes of the first, and the words to the next.
type grid struct {
	lanes list
	next  int
}

// gridOf returns the terms of x, a vector at a time.
func (m *modulus) gridOf(x list) grid { return grid{x, m.lanes * x.step} }

// corner returns the first term of so many vectors of g, and the bytes from the end of one to the next.
func (m *modulus) corner(g grid, vectors int) (first *uint64, skip int) {
	last := (vectors - 1) * g.next
	g.lanes.check(last)
	g.lanes.check(last + (m.lanes-1)*g.lanes.step)
	return g.lanes.start(m.lanes), wordBytes * (g.next - m.lanes*g.lanes.step)
}

// A layout says where limbs go: the words from one limb to the next, and from one vector to the next.
type layout struct {
	plane, next int
	shifted     bool // the terms are multiplied by R/B^w, so that a product by them divides by B^w
}

// unpackGrid sets dst to the limbs of so many vectors, as operands.
func (m *modulus) unpackGrid(dst []uint64, to layout, g grid, vectors int) {
	_ = dst[(m.planes-1)*to.plane+(vectors-1)*to.next+m.lanes-1]
	first, skip := m.corner(g, vectors)
	if to.shifted {
		unpackShiftedAsm(m, &dst[0], wordBytes*to.next, wordBytes*to.plane, first, g.lanes.stepBytes(), skip, vectors)
	} else {
		unpackAsm(m, &dst[0], wordBytes*to.next, wordBytes*to.plane, first, g.lanes.stepBytes(), skip, vectors)
	}
}

// unpack is unpackGrid on n terms, and zeros to the end of their last vector.
func (m *modulus) unpack(dst []uint64, to layout, x list, n int) {
	whole := n >> (m.laneShift & 63)
	if whole > 0 {
		m.unpackGrid(dst, to, m.gridOf(x), whole)
	}
	if done := whole * m.lanes; done < n {
		var room [mostLanes * mostWidth]uint64
		tail := termsOf(vec.Over(room[:], m.lanes, m.w))
		m.move(tail, x.from(done), n-done)
		m.unpackGrid(dst[whole*to.next:], to, m.gridOf(tail), 1)
	}
}
