package longring

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/poly/internal/limbvec"
)

// A reducer finds y = sum x_i·c_i modulo q, for fixed integers c_i in [0, q) and
// any limbs x_i. The sum of x_i·(c_i/q) gives y/q to within 2^-40. With β the
// integer nearest to that, y - β·q lies in (-q, q). So it is known from its lowest
// limbs, and one addition of q reduces it. This serves an even q as well as an odd one.
type reducer struct {
	terms     int
	fractions *limbvec.Matrix // c_i/q
	multiples *limbvec.Matrix // c_i, and then -q and -q·2^Bits for the two limbs of β
}

// newReducer returns the reducer for some integers, taken modulo q.
func (b *base) newReducer(integers []*big.Int) *reducer {
	var c []*big.Int
	for _, x := range integers {
		b.poll()
		c = append(c, new(big.Int).Mod(x, b.q))
	}
	r := &reducer{terms: len(c)}
	r.fractions = limbvec.NewFractions(c, slices.Repeat([]*big.Int{b.q}, len(c)))
	minusQ := new(big.Int).Neg(b.q)
	c = append(c, minusQ, new(big.Int).Lsh(minusQ, uint(limbvec.Bits)))
	r.multiples = limbvec.NewMatrix(c, b.planes)
	return r
}

// limbReducer returns the reducer for an integer of n limbs, which is kept in the given place.
func (b *base) limbReducer(kept *algebra.Lazy[reducer], n int) *reducer {
	return kept.Get(b.poll, func(poll func()) *reducer { return b.polling(poll).newLimbReducer(n) })
}

func (b *base) newLimbReducer(n int) *reducer {
	powers := []*big.Int{big.NewInt(1)}
	for len(powers) < n {
		next := new(big.Int).Lsh(powers[len(powers)-1], uint(limbvec.Bits))
		powers = append(powers, next.Mod(next, b.q))
	}
	return b.newReducer(powers)
}

// result returns the plane at which reduce leaves its result, after the x_i and β.
func (r *reducer) result() int { return r.terms + 2 }

// reduce applies r to the first planes of a workspace.
func (b *base) reduce(s *limbvec.Workspace, r *reducer) {
	s.Round(r.terms, 0, r.fractions)
	s.Combine(r.result(), b.planes, 0, r.multiples)
	s.AddWhereNegative(r.result(), b.limbsQ)
}

// A multiplier finds x·y + z modulo q on a workspace, and leaves it in place of x.
type multiplier struct {
	limbvec.Workspace
	b       *base
	reducer *reducer
	x, y, z int // their first planes; the limbs of y are in reverse order
}

// newMultiplier borrows a multiplier for vectors of length n.
func (b *base) newMultiplier(n int) multiplier {
	r := b.limbReducer(&b.tables.products, 2*b.planes)
	x := r.result()
	return multiplier{
		Workspace: b.newWorkspace(x+3*b.planes, n),
		b:         b,
		reducer:   r,
		x:         x,
		y:         x + b.planes,
		z:         x + 2*b.planes,
	}
}

func (m *multiplier) step() {
	m.b.poll()
	m.MulAdd(0, m.b.planes, m.x, m.y, m.z)
	m.b.reduce(&m.Workspace, m.reducer)
}
