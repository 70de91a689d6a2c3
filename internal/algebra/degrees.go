package algebra

import (
	"iter"
	"math"

	"github.com/residue/residue/internal/vec"
)

// An irreducible polynomial of degree d divides x^(q^j) - x^(q^i) if and only if d divides j - i.
// Kaltofen and Shoup (1998) take l baby steps i < l, and giant steps j = l, 2l, ..., so that
// one gcd finds the factors of l degrees. With l near sqrt(n/2), that costs n/2 products,
// sqrt(2n) compositions, and memory for l residues.

// powerCost returns about how many products it takes to raise a residue to the power q.
func (m *Modulus) powerCost() int { return 3*m.Z.field().q.BitLen()/2 - 2 }

// composeCost returns the same for each of so many substitutions of one residue.
func (m *Modulus) composeCost(uses int) int { return 1 + int(2*math.Sqrt(float64(m.n/uses))) }

// babySteps returns the residues of x^(q^i) for i <= l, given that of x^q.
func (m *Modulus) babySteps(image vec.Vector, l int) []vec.Vector {
	raise := func(h vec.Vector) vec.Vector { return m.pow(h, m.Z.field().q) }
	if l > 1 && m.composeCost(l-1) < m.powerCost() {
		powers := m.powerTable(image, (l-1)*m.n)
		defer powers.release()
		raise = powers.compose
	}
	steps := []vec.Vector{m.Reduce(m.variable()), image}
	for i := 1; i < l; i++ {
		steps = append(steps, raise(steps[i]))
	}
	return steps
}

// distinctDegrees yields, for each d from the least, the product of the irreducible factors of
// degree d, if there are any. m must be square-free. It takes the residue of x^q.
func (m *Modulus) distinctDegrees(image vec.Vector) iter.Seq2[int, vec.Vector] {
	return func(yield func(int, vec.Vector) bool) {
		l := max(1, int(math.Sqrt(float64(m.n/2))))
		steps := m.babySteps(image, l)
		babies, giant := steps[:l], steps[l]
		var giantStep powerTable
		defer giantStep.release()

		// rest has no factor of degree up to done, so it is irreducible if it cannot have two.
		rest := m.monic
		for done := 0; rest.Len()-1 >= 2*(done+1); done += l {
			if done == l {
				giantStep = m.powerTable(giant, rest.Len()/(2*l)*m.n)
			}
			if done > 0 {
				giant = giantStep.compose(giant)
			}
			found := m.gcd(rest, m.productOfDifferences(giant, babies))
			rest = m.divExact(rest, found)

			for d := done + 1; found.Len() > 1; d++ {
				part := found
				if found.Len()-1 < 2*d {
					d = found.Len() - 1
				} else {
					part = m.gcd(found, m.Sub(giant, babies[done+l-d]))
				}
				if part.Len() > 1 && !yield(d, part) {
					return
				}
				found = m.divExact(found, part)
			}
		}
		if rest.Len() > 1 {
			yield(rest.Len()-1, rest)
		}
	}
}

// productOfDifferences returns the residue of the product of giant - baby.
func (m *Modulus) productOfDifferences(giant vec.Vector, babies []vec.Vector) vec.Vector {
	product := m.Sub(giant, babies[0])
	difference := m.get(m.n)
	defer difference.Put()
	for _, baby := range babies[1:] {
		m.Z.Sub(difference, giant, baby)
		m.mul(product, product, difference)
	}
	return product
}

// IsIrreducible reports whether f is not a constant, and no product of two that are not.
func (r Ring) IsIrreducible(f vec.Vector) (bool, error) {
	if f.Trim().Len() == 0 {
		return false, r.checkField()
	}
	f, err := r.monicOverField(f)
	if err != nil || f.Len() <= 2 {
		return f.Len() == 2, err
	}
	if r.isQuadratic(f) {
		return r.quadraticRoots(f).Len() == 0, nil
	}
	if r.gcd(f, r.Derivative(f)).Len() > 1 {
		return false, nil
	}
	m := r.newModulus(f)
	image := m.frobenius().image
	if m.linearPart(image).Len() > 1 { // most polynomials have a root
		return false, nil
	}
	leastDegree := 0
	for leastDegree = range m.distinctDegrees(image) {
		break
	}
	return leastDegree == m.n, nil
}
