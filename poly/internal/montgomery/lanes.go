package montgomery

import (
	"math"
	"math/big"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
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
	// roomWords is the work area of a routine: three operands.
	roomWords = 3 * mostLimbs * mostLanes
)

func (m *modulus) setUpLanes(q *big.Int) {
	m.lanes = [...]int{isa.IFMA: mostLanes, isa.AVX2: 4, isa.NEON: 2}[m.version]
	m.planes = limbvec.Count(64*m.w + spareBits)
	radixBits := m.planes * limb.Bits
	m.lane = newRadix(q, radixBits)
	m.laneTerms = int(min(mostLaneTerms, uint64(1)<<min(radixBits-q.BitLen(), 63)))

	m.limbMask = 1<<limb.Bits - 1
	m.limbInverse = m.operand(m.inverse & m.limbMask)
	copy(m.limbs[:], limbvec.Of(q, m.planes))
	copy(m.minusTwoQ[:], limbvec.Of(new(big.Int).Mul(q, big.NewInt(-2)), m.planes))
	for l, limb := range m.limbs {
		m.operands[l] = m.operand(limb)
	}
}

// operand returns a limb as the lanes multiply it.
func (m *modulus) operand(limb uint64) uint64 {
	if m.version == isa.IFMA {
		return limb
	}
	return math.Float64bits(float64(limb))
}

// biases returns those of a round with so many rows, and one more for q. The low sums borrow
// one more than they need for their own halves, which covers what they lend.
func (m *modulus) biases(rows int) (low, high uint64) {
	low, high = limb.Biases(m.version, rows+1)
	return low - 1<<limb.Bits, high + 1
}

// wholeVectors returns the least multiple of the lanes that is at least n.
func (m *modulus) wholeVectors(n int) int { return (n + m.lanes - 1) &^ (m.lanes - 1) }

// laneMulAdd is scalarMulAdd for whole vectors. A result may be an operand of a later vector.
func (m *modulus) laneMulAdd(dst, x, y, z list, n int) {
	room := scratch.Get(roomWords)
	low, high := m.biases(1)
	laneProductsAsm(m, dst.start(n), dst.stepBytes(), z.start(n), z.stepBytes(), x.start(n), x.stepBytes(),
		y.start(n), y.stepBytes(), &room[0], low, high, n)
	scratch.Put(room)
}

// unpack sets limbs[l·plane + i] to limb l of x[i], as an operand, for i < n. It may
// also set it to zero, up to the end of the first vector.
func (m *modulus) unpack(limbs []uint64, plane int, x list, n int) {
	_ = limbs[(m.planes-1)*plane+max(n, m.lanes)-1]
	if n < m.lanes {
		var padded [mostLanes * mostWidth]uint64
		terms := termsOf(vec.Over(padded[:], m.lanes, m.w))
		m.move(terms, x, n)
		unpackAsm(m, &limbs[0], wordBytes*plane, &padded[0], terms.stepBytes(), m.lanes)
		return
	}
	whole := n &^ (m.lanes - 1)
	unpackAsm(m, &limbs[0], wordBytes*plane, x.start(n), x.stepBytes(), whole)
	if last := n - m.lanes; whole < n { // this vector overlaps the one before
		unpackAsm(m, &limbs[last], wordBytes*plane, x.from(last).start(1), x.stepBytes(), m.lanes)
	}
}

// A table is terms as limbs, with a vector of zeros on either side.
type table struct {
	limbs []uint64
	plane int
}

// tableWords returns the size of a table of n terms.
func (m *modulus) tableWords(n int) int { return m.planes * (m.wholeVectors(n) + 2*m.lanes) }

// newTable returns the table of n terms, in so many words.
func (m *modulus) newTable(limbs []uint64, x list, n int) table {
	t := table{limbs: limbs, plane: m.wholeVectors(n) + 2*m.lanes}
	for l := range m.planes {
		plane := limbs[l*t.plane:][:t.plane]
		clear(plane[:m.lanes])
		clear(plane[m.lanes+n:])
	}
	m.unpack(limbs[m.lanes:], t.plane, x, n)
	return t
}

// getTable borrows the table of n terms.
func (m *modulus) getTable(x list, n int) table {
	return m.newTable(scratch.Get(m.tableWords(n)), x, n)
}

func (t table) put() { scratch.Put(t.limbs) }

// An adder finds sums of products across the lanes. It holds the factors that all lanes share.
type adder struct {
	*modulus
	words []uint64 // the room, a vector of terms, and the weights
}

const (
	tailAt    = roomWords
	weightsAt = tailAt + mostLanes*mostWidth
)

// getAdder borrows an adder.
func (m *modulus) getAdder() adder { return adder{m, scratch.Get(weightsAt + mostLimbs*weightStride)} }

func (a adder) put() { scratch.Put(a.words) }

// load takes at most laneTerms weights.
func (a adder) load(weights list, terms int) {
	a.unpack(a.words[weightsAt:], weightStride, weights, terms)
}

// addSums adds to each of n terms dst[i] the sum of t[first + i + j·stride]·(weight j) over the
// radix of the lanes, for lo <= j < hi. It reads whole vectors of t.
func (a adder) addSums(dst list, n int, t table, first, stride, lo, hi int) {
	first += a.lanes + lo*stride
	last := first + (hi-lo-1)*stride
	plane := t.limbs[:t.plane:t.plane]
	_ = plane[min(first, last) : max(first, last)+a.wholeVectors(n)]
	low, high := a.biases(hi - lo)
	add := func(dst list, n int, x *uint64) {
		sums := dst.start(n)
		laneSumsAsm(a.modulus, sums, dst.stepBytes(), sums, dst.stepBytes(), x, wordBytes*t.plane, wordBytes*stride,
			&a.words[weightsAt+lo], hi-lo, &a.words[0], low, high, n)
	}

	whole := n &^ (a.lanes - 1)
	if whole > 0 {
		add(dst, whole, &plane[first])
	}
	if whole < n { // the other lanes of this vector are arbitrary
		tail := termsOf(vec.Over(a.words[tailAt:], a.lanes, a.w))
		a.move(tail, dst.from(whole), n-whole)
		add(tail, a.lanes, &plane[first+whole])
		a.move(dst.from(whole), tail, n-whole)
	}
}
