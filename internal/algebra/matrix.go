package algebra

import (
	"github.com/residue/residue/internal/fft"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/vec"
)

// A matrix takes a pair to the one that some steps of Euclid's algorithm make of it.
// Its degree is the sum of their gaps. Entry (1, 1) has that degree, and the others have less.
// A matrix of degree 0 stands for no steps, and its entries are not read.
type matrix struct {
	degree int
	terms  vec.Vector // borrowed, with degree+1 terms for each entry

	// The values of the entries, borrowed, if they have been transformed.
	values [2][2]fft.Spectrum
	length int // of those transforms, or 0
}

// newMatrix borrows a matrix of arbitrary content.
func (r Ring) newMatrix(degree int) matrix {
	return matrix{degree: degree, terms: r.get(4 * (degree + 1))}
}

func (m *matrix) entry(row, column int) vec.Vector {
	n := m.degree + 1
	return m.terms.From((2*row + column) * n).Low(n)
}

func (m *matrix) release() {
	m.terms.Put()
	m.releaseValues()
}

func (m *matrix) releaseValues() {
	if m.length > 0 {
		scratch.Put(m.values[0][0], m.values[0][1], m.values[1][0], m.values[1][1])
	}
}

// leastMatrixLength is the shortest transform of a matrix, which fills the vectors.
const leastMatrixLength = 4 * Lanes

// matrixSpace returns the space for sums of two cyclic products, and its length, which
// is at least n.
func (r Ring) matrixSpace(n int) (s space, length int) {
	length = fft.Size(max(n, leastMatrixLength))
	return r.packedSpace(length, 2*length), length
}

// transform sets the n values of m, unless it has them.
func (m *matrix) transform(s *space, n int) {
	if m.length == n {
		return
	}
	m.releaseValues()
	m.length = n
	for row := range 2 {
		for column := range 2 {
			m.values[row][column] = s.spectrum(m.entry(row, column), n)
		}
	}
}

// timesColumn sets dst to a row of m times the column (x, y), given as values. It destroys sum.
func (m *matrix) timesColumn(s *space, dst vec.Vector, row int, x, y, sum fft.Spectrum) {
	s.Dot(sum, m.values[row][:], []fft.Spectrum{x, y})
	s.coefficients(dst, sum, 0)
}

// applyBelow finishes multiplying p by m, where that has been done to the terms from low
// on. It works down in blocks, each of which only adds to finished terms.
func (r Ring) applyBelow(m *matrix, p pair, low int) {
	s, n := r.matrixSpace(2 * m.degree)
	m.transform(&s, n)
	x, y, sum := s.Get(n), s.Get(n), s.Get(n)
	work := r.get(n)
	for end := low; end > 0; {
		r.poll()
		start := max(0, end-(n-m.degree))
		s.transform(x, p[0].Slice(start, end))
		s.transform(y, p[1].Slice(start, end))
		for row, f := range p {
			product := work.Low(end - start + m.degree)
			m.timesColumn(&s, product, row, x, y, sum)
			vec.Copy(f.Slice(start, end), product)
			finished := f.From(end).Low(m.degree)
			r.Z.Add(finished, finished, product.Last(m.degree))
		}
		end = start
	}
	work.Put()
	scratch.Put(x, y, sum)
}

// compose returns the product second·first, and uses up both.
func (r Ring) compose(second, first matrix) matrix {
	if second.degree == 0 {
		return first
	}
	if first.degree == 0 {
		return second
	}
	m := r.newMatrix(first.degree + second.degree)
	s, n := r.matrixSpace(m.degree)
	first.transform(&s, n)
	second.transform(&s, n)
	sum := s.Get(n)
	for row := range 2 {
		for column := range 2 {
			entry := m.entry(row, column)
			entry.Last(1).Clear()
			second.timesColumn(&s, entry.Low(n), row, first.values[0][column], first.values[1][column], sum)
		}
	}
	scratch.Put(sum)

	// If the degree is n, the one term of that degree has wrapped round to the constant.
	if m.degree == n {
		constant, lead := m.entry(1, 1).At(0), m.entry(1, 1).Last(1)
		r.Z.Mul(lead, first.entry(1, 1).Last(1), second.entry(1, 1).Last(1))
		r.Z.Sub(constant, constant, lead)
	}
	first.release()
	second.release()
	return m
}
