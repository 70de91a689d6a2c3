package algebra

import "github.com/residue/residue/internal/vec"

// On a few points, evaluation and interpolation are products by Vandermonde's matrix and its inverse.

// MatrixPoints is the most points whose batches take matrices.
var MatrixPoints = 256

// An evaluationMatrix takes a block of terms to its values. Horner's rule in x^block joins the blocks.
type evaluationMatrix struct {
	Matrix
	block int
	steps vec.Vector // point^block
}

// evaluationBlock returns the terms in a block. They are few, so that little is lost to padding,
// and about a whole number of blocks has a term for each point.
func evaluationBlock(points int) int {
	const most = 32
	blocks := (points + most - 1) / most
	return (points + blocks - 1) / blocks
}

// suitsEvaluationMatrix reports whether it beats Horner's rule, for so many values in all.
func suitsEvaluationMatrix(terms, points, values int) bool {
	return 2*terms >= evaluationBlock(points) && values >= 4*Lanes
}

func (p *Points) evaluationMatrix(r Ring) evaluationMatrix {
	return kept(&p.lazyEvaluation, r, func() evaluationMatrix {
		n, block := p.Len(), evaluationBlock(p.Len())
		powers := r.New((block + 1) * n)
		powers.Low(n).SetOnes()
		for rest := powers; rest.Len() > n; rest = rest.From(n) {
			r.Z.Mul(rest.Slice(n, 2*n), rest.Low(n), p.xs)
		}
		return evaluationMatrix{r.Z.NewMatrix(powers.Low(block*n), block, n), block, powers.Last(n)}
	})
}

// apply sets each list of dst to the values of the same list of fs, which is not empty.
func (m evaluationMatrix) apply(r Ring, dst, fs vec.Vector) {
	n := m.steps.Len()
	count := dst.Len() / n
	terms := fs.Len() / count
	if terms == m.block {
		m.Apply(dst, fs)
		return
	}

	blocks := r.zeros(count * m.block)
	defer blocks.Put()
	start := (terms - 1) / m.block * m.block
	vec.CopyRows(blocks, m.block, fs.From(start), terms, terms-start, count)
	m.Apply(dst, blocks)
	if start == 0 {
		return
	}

	room := r.get(2 * dst.Len())
	defer room.Put()
	steps, values := room.Low(dst.Len()), room.From(dst.Len())
	vec.CopyRows(steps, n, m.steps, 0, n, count)
	for start -= m.block; start >= 0; start -= m.block {
		vec.CopyRows(blocks, m.block, fs.From(start), terms, m.block, count)
		m.Apply(values, blocks)
		r.Z.Mul(dst, dst, steps)
		r.Z.Add(dst, dst, values)
	}
}

// interpolationMatrix takes value j to its multiple of weight·P/(x - point j).
func (p *Points) interpolationMatrix(r Ring) Matrix {
	return kept(&p.lazyInterpolation, r, func() Matrix {
		n, product, w := p.Len(), p.vanishing(r), p.weights(r)
		entries, room := r.New(n*n), r.get(2*n+1)
		defer room.Put()
		negated, dividend := room.Low(n), room.From(n)
		r.Z.Neg(negated, p.xs)
		for j := range n {
			vec.Copy(dividend, product)
			r.Z.Divide(dividend, negated.At(j))
			r.Z.Scale(entries.From(j*n).Low(n), dividend.From(1), w.At(j))
		}
		return r.Z.NewMatrix(entries, n, n)
	})
}
