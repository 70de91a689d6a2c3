package zpoly

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/parallel"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/poly/internal/limbvec"
)

// laneHornerPoints is the fewest points for which Horner's rule runs on the vector kernel.
var laneHornerPoints = 64

// With many short points, Horner's rule runs on the vector kernel, with a point
// in each lane. It takes a group of g terms at a step, where x^g still fits a limb:
//
//	sum = sum·x^g + (c_0 + c_1·x + ... + c_(g-1)·x^(g-1)).
//
// The points are taken by their magnitudes. If they are negative, the odd terms
// change sign instead.

// lanePoints is the most points that go through the lanes together.
const lanePoints = 128

// fillsLanes reports whether the points of c are many and short, and the terms alike.
func (c *class) fillsLanes(f part) bool {
	return isa.Best != isa.Generic && len(c.xs) >= laneHornerPoints &&
		c.logX < float64(limbvec.Bits-1) && !f.isUneven()
}

// groupTerms returns g.
func (c *class) groupTerms() int {
	const most = 16
	return int(min(most, float64(limbvec.Bits-1)/max(1, c.logX)))
}

// blockBits bounds the bits of the value of a block of m terms, with its sign.
func blockBits(f part, c *class, m int) int {
	return f.bits + int(math.Ceil(float64(m-1)*c.logX)) + bits.Len(uint(m)) + 1
}

// laneStepCost predicts the cost of a term at one point.
func laneStepCost(f part, c *class, m float64) nanoseconds {
	const passes = 6 // of a group, counted as so many products
	g := float64(c.groupTerms())
	planes := float64(limbvec.Count(blockBits(f, c, int(m))))
	return times(planes*(g+passes)/g, costs.LimbProduct) + times(3*planes/m, wordPass)
}

// A laneHorner evaluates the blocks of one polynomial.
type laneHorner struct {
	g             int
	planes, width int                 // limbs and words in the value of a block
	groups        [][]*limbvec.Matrix // for each block, from its last group
}

func newLaneHorner(f part, c *class, m int, team parallel.Team) *laneHorner {
	valueBits := blockBits(f, c, m)
	h := &laneHorner{g: c.groupTerms(), planes: limbvec.Count(valueBits), width: wordsFor(valueBits)}
	negative := c.xs[0].Sign() < 0
	for block := range slices.Chunk(f.terms, m) {
		terms := slices.Clone(block)
		for i := 1; negative && i < len(terms); i += 2 {
			terms[i] = new(big.Int).Neg(terms[i])
		}
		var groups []*limbvec.Matrix
		for group := range slices.Chunk(terms, h.g) {
			team.Poll()
			groups = append(groups, limbvec.NewMatrix(group, h.planes))
		}
		slices.Reverse(groups)
		h.groups = append(h.groups, groups)
	}
	return h
}

// blockValues holds the value of each block at each of a few points.
type blockValues struct {
	*laneHorner
	points int
	flat   []uint64
}

// blocks returns the values of the blocks at xs.
func (h *laneHorner) blocks(xs []*big.Int, team parallel.Team) *blockValues {
	v := &blockValues{laneHorner: h, points: len(xs), flat: scratch.Get(len(h.groups) * len(xs) * h.width)}
	sum, group := h.g+1, h.g+1+h.planes // the planes after x^0, ..., x^g
	s := limbvec.NewWorkspace(group+h.planes, len(xs), team.Poll)
	defer s.Release()
	for lo, hi := range s.Pieces() {
		h.loadPowers(&s, xs[lo:hi])
		for b, groups := range h.groups {
			s.Combine(sum, h.planes, 0, groups[0])
			for _, terms := range groups[1:] {
				team.Poll()
				s.Combine(group, h.planes, 0, terms)
				s.MulLimbAdd(sum, h.planes, h.g, group)
			}
			s.Store(vec.Over(v.flat[(b*v.points+lo)*h.width:], hi-lo, h.width), sum, h.planes)
		}
	}
	return v
}

// loadPowers sets plane i to |x|^i, for i <= g.
func (h *laneHorner) loadPowers(s *limbvec.Workspace, xs []*big.Int) {
	for lane, x := range xs {
		magnitude, power := uint64(max(x.Int64(), -x.Int64())), uint64(1)
		for i := range h.g + 1 {
			s.Plane(i)[lane] = power
			power *= magnitude
		}
	}
}

// at returns the value of a block at a point, in two's complement.
func (v *blockValues) at(block, point int) []uint64 {
	value := v.flat[(block*v.points+point)*v.width:][:v.width]
	extendSign(value, v.planes*limbvec.Bits)
	return value
}

func (v *blockValues) release() { scratch.Put(v.flat) }
