package limbvec

import (
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// Below, B = 2^Bits is the radix. A result of n limbs is taken modulo B^n, and a
// negative one is in two's complement.

// begin starts a run of columns, whose carries go in the given plane.
func (s *Workspace) begin(carry []uint64) {
	clear(carry)
	s.column.Carry = carry
}

// aim says where the next column leaves its limb, and what it adds.
func (s *Workspace) aim(limb, addend []uint64) {
	s.column.Limb = limb
	s.column.Addend = addend[:len(limb)]
}

// weighted sums one column of the planes from x on, each times its weight.
func (s *Workspace) weighted(x int, weights []uint64) {
	columns.Weighted(&s.column, s.from(x), s.stride, weights)
}

// Combine sets the n limbs at dst to the sum of (plane x+i)·(integer i of a).
func (s *Workspace) Combine(dst, n, x int, a *Matrix) {
	s.begin(s.carry)
	for l := range n {
		s.aim(s.Padded(dst+l), zeros)
		s.weighted(x, a.limb(l))
	}
}

// Round sets the two limbs at dst to the integer nearest to the sum of
// (plane x+i)·(fraction i of a), where a comes from NewFractions.
func (s *Workspace) Round(dst, x int, a *Matrix) {
	s.begin(s.Padded(dst + 1))
	s.aim(s.discard, zeros)
	s.weighted(x, a.limb(0))
	s.aim(s.discard, halves)
	s.weighted(x, a.limb(1))
	// The carries are the answer. A column of nothing cuts them into two limbs.
	s.aim(s.Padded(dst), zeros)
	s.weighted(x, zeros[:1])
}

// Residues sets dst to the sum of (plane x+i)·weights[i] modulo a prime p, with
// 2^49 < p < 2^50.
func (s *Workspace) Residues(dst []uint64, x int, weights []uint64, p *kernel.Modulus) {
	s.begin(s.carry)
	s.aim(s.discard, zeros)
	s.weighted(x, weights)
	if s.lanes == s.padded {
		p.ReduceColumn(dst, s.discard, s.carry)
		return
	}
	p.ReduceColumn(s.discard, s.discard, s.carry)
	copy(dst, s.discard[:s.lanes])
}

// MulAdd sets the 2n limbs at dst to x·y + z. Each of these has n limbs, and
// those of y are in reverse order.
func (s *Workspace) MulAdd(dst, n, x, yReversed, z int) {
	s.begin(s.Padded(dst + 2*n - 1))
	for k := range 2*n - 1 {
		addend := zeros
		if k < n {
			addend = s.Padded(z + k)
		}
		s.aim(s.Padded(dst+k), addend)
		// Column k is the sum of x[i]·y[k-i] over first <= i <= last.
		first, last := max(0, k-n+1), min(k, n-1)
		y := yReversed + n - 1 - (k - first)
		columns.Products(&s.column, s.from(x+first), s.from(y), s.stride, last-first+1)
	}
}

// Weights are the multipliers of a combination. They are cut into groups whose products fit a
// column. Each group has its planes one after another, from the highest.
type Weights struct {
	words        []uint64
	count, group int
}

// GetWeights borrows the n limbs of each integer in c.
func GetWeights(c vec.Vector, n int) Weights {
	w := Weights{words: scratch.Get(n * c.Len()), count: c.Len(), group: limb.MaxColumnTerms / n}
	for first := 0; first < c.Len(); first += w.group {
		group := c.From(first).Low(w.group)
		plane := func(l int) []uint64 { return w.words[first*n+(n-1-l)*group.Len():] }
		columns.Unpack(plane, n, group.Words(), c.Width())
	}
	return w
}

// Put gives back what GetWeights returned.
func (w Weights) Put() { scratch.Put(w.words) }

// AddCombination adds the sum of c[j]·x[lane + j·stride] to the n limbs at plane 0, and
// leaves 2n+1 limbs. Both x and c have n limbs, and x also covers the padding of the lanes.
func (s *Workspace) AddCombination(x Planes, stride int, c Weights) {
	n := x.Count()
	s.Clear(n, n+1)
	for j := 0; j < c.count; j += c.group {
		s.poll()
		terms := min(c.group, c.count-j)
		s.begin(s.carry)
		for k := range 2*n + 1 {
			s.aim(s.Padded(k), s.Padded(k))
			// Column k takes limb i of the terms and limb k-i of the weights, for first <= i < end.
			if first, end := max(0, k-n+1), min(k+1, n); first < end {
				weights := c.words[j*n+(n-1-k+first)*terms:]
				columns.WeightedRuns(&s.column, x.from(first)[j*stride:], int(x.stride), stride, weights, end-first, terms)
			} else {
				s.weighted(0, zeros[:1])
			}
		}
	}
}

// MulLimbAdd sets the n limbs at x to x·y + z, where y has one limb and z has n.
func (s *Workspace) MulLimbAdd(x, n, y, z int) {
	s.begin(s.carry)
	for l := range n {
		s.aim(s.Padded(x+l), s.Padded(z+l))
		columns.Products(&s.column, s.from(x+l), s.from(y), s.stride, 1)
	}
}

// AddWhereNegative adds the integer with limbs c to those at x that are negative.
// They have as many limbs as c.
func (s *Workspace) AddWhereNegative(x int, c []uint64) {
	s.findSigns(x + len(c) - 1)
	s.begin(s.carry)
	for l := range c {
		s.addWhereSigned(x+l, c[l:l+1])
	}
}

// Weights of one limb.
var (
	two     = []uint64{2}
	allOnes = []uint64{mask}
)

// findSigns sets the discard plane to the top bits of a plane. Doubling a limb
// carries that bit out.
func (s *Workspace) findSigns(top int) {
	s.begin(s.discard)
	s.aim(s.carry, zeros)
	s.weighted(top, two)
}

// addWhereSigned is a column that adds a limb to plane x where findSigns found a 1.
func (s *Workspace) addWhereSigned(x int, limb []uint64) {
	s.aim(s.Padded(x), s.Padded(x))
	s.weighted(s.planes+1, limb)
}

// Abs replaces the n limbs at x by their magnitude, and sets negative to 1 in the
// lanes where that changes them, and to 0 in the rest. The magnitude of a
// negative x is the complement of x - 1.
func (s *Workspace) Abs(x, n int, negative []uint64) {
	s.findSigns(x + n - 1)
	copy(negative, s.discard[:s.lanes])
	s.begin(s.carry)
	for l := range n {
		s.addWhereSigned(x+l, allOnes)
		plane := s.Plane(x + l)[:len(negative)]
		for i, sign := range negative {
			plane[i] ^= mask & -sign
		}
	}
}
