package montgomery

import (
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// These find sums of products across the lanes, where each product has one factor that all lanes share.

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
		clear(plane[t.plane-m.lanes:])
	}
	m.unpack(limbs[m.lanes:], layout{plane: t.plane, next: m.lanes}, x, n)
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
	tailAt    = mostLimbs * mostLanes
	weightsAt = tailAt + mostLanes*mostWidth
)

// getAdder borrows an adder.
func (m *modulus) getAdder() adder { return adder{m, scratch.Get(weightsAt + mostLimbs*weightStride)} }

func (a adder) put() { scratch.Put(a.words) }

// load takes at most laneTerms weights.
func (a adder) load(weights list, terms int) {
	a.unpack(a.words[weightsAt:], layout{plane: weightStride, next: a.lanes}, weights, terms)
}

// addSums adds to each of n terms dst[i] the sum of t[first + i + j·stride]·(weight j) over the
// radix of the lanes, for lo <= j < hi. It reads whole vectors of t.
func (a adder) addSums(dst list, n int, t table, first, stride, lo, hi int) {
	first += a.lanes + lo*stride
	last := first + (hi-lo-1)*stride
	plane := t.limbs[:t.plane:t.plane]
	_ = plane[min(first, last) : max(first, last)+a.wholeVectors(n)]
	biases := a.biasesFor(hi - lo)
	add := func(dst list, n int, x *uint64) {
		laneSumsAsm(a.modulus, dst.start(n), dst.stepBytes(), x, wordBytes*t.plane, wordBytes*stride,
			&a.words[weightsAt+lo], hi-lo, &a.words[0], &biases, a.vectors(n))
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
