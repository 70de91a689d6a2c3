package montgomery

import (
	"github.com/residue/residue/internal/algebra"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// rows are the terms of a linear combination: row j starts at term j·stride. They are a table
// if the sums are found across the lanes.
type rows struct {
	terms  list
	table  table
	stride int
}

// radixFor returns the radix of sums across the lanes, or of scalar ones.
func (m *modulus) radixFor(acrossLanes bool) *radix {
	if acrossLanes {
		return &m.lane
	}
	return &m.scalar
}

// combine adds to each dst[i] the sum of (row j)[i]·weights[j], over the radix of x. For scalar sums,
// the weights lie one after another, and there need be no adder.
func (r Ring) combine(a adder, dst polynomial, x rows, weights polynomial) {
	most := 16 * callTerms
	if x.table.limbs != nil {
		most = r.laneTerms
	}
	for j := 0; j < weights.n; j += most {
		terms := min(weights.n-j, most)
		piece := max(1, 16*callTerms/terms)
		if x.table.limbs != nil {
			a.load(weights.from(j), terms)
			piece = r.wholeVectors(piece)
		}
		for i := 0; i < dst.n; i += piece {
			r.poll()
			n := min(dst.n-i, piece)
			if x.table.limbs != nil {
				a.addSums(dst.from(i), n, x.table, i+j*x.stride, x.stride, 0, terms)
				continue
			}
			products := run{stride: x.stride * x.terms.step, terms: terms}
			r.scalarSums(dst.from(i), x.terms.from(i+j*x.stride), weights.from(j).every(0), products, n)
		}
	}
}

// AddCombination uses each term of x once, which does not repay a table.
func (r Ring) AddCombination(dst, x vec.Vector, stride int, c vec.Vector) {
	weights, borrowed := r.prepared(new(spare), polynomialOf(c), &r.scalar)
	r.combine(adder{}, polynomialOf(dst), rows{terms: termsOf(x), stride: stride}, weights)
	borrowed.Put()
}

// A matrix has a prepared row for each input.
type matrix struct {
	r    Ring
	rows rows
	in   int
}

func (r Ring) NewMatrix(entries vec.Vector, in, out int) algebra.Matrix {
	acrossLanes := r.sumsOnLanes(out, in)
	prepared := termsOf(vec.New(in*out, r.w))
	r.prepare(prepared, termsOf(entries), in*out, r.radixFor(acrossLanes))
	x := rows{terms: prepared, stride: out}
	if acrossLanes {
		x = rows{table: r.newTable(scratch.New(r.tableWords(in*out)), prepared, in*out), stride: out}
	}
	return &matrix{r: r.WithPoll(func() {}), rows: x, in: in}
}

func (m *matrix) Apply(dst, src vec.Vector) {
	dst.Clear()
	a, out := m.r.getAdder(), m.rows.stride
	for ; dst.Len() > 0; dst, src = dst.From(out), src.From(m.in) {
		m.r.combine(a, polynomialOf(dst.Low(out)), m.rows, polynomialOf(src.Low(m.in)))
	}
	a.put()
}
