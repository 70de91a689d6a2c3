package kernel

import (
	"math"

	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/scratch"
)

const (
	// MatrixOutputs divides the outputs of Matrices: the assembly sums so many at once.
	MatrixOutputs = 2
	// MostMatrixTerms bounds their inputs, so that they stay in the first cache.
	MostMatrixTerms = 32
)

// Matrices are one matrix of residues for each point of a transform. They multiply the values of
// interleaved polynomials by those of a matrix of polynomials. They need 2^49 < q < 2^50 on a vector kernel.
type Matrices struct {
	m                             *Modulus
	points, terms, pairs, outputs int
	entries                       []uint64    // [point][output][2·pairs + 1]; see asmgen/matrices.go
	weights                       Multipliers // of the digits of a sum
	starts                        [2]uint64   // of its two halves
}

// NewMatrices returns matrices of zeros, each from so many terms to at least so many outputs.
func (m *Modulus) NewMatrices(points, terms, outputs int) *Matrices {
	if !m.version.isNarrow() || m.q <= 1<<49 || terms < 1 || terms > MostMatrixTerms || outputs < 1 {
		panic("kernel: no such matrices")
	}
	a := &Matrices{m: m, points: points, terms: terms, pairs: (terms + 1) / 2}
	a.outputs = (outputs + MatrixOutputs - 1) / MatrixOutputs * MatrixOutputs
	a.entries = scratch.New(points * a.outputs * (2*a.pairs + 1))

	a.weights = make(Multipliers, 2*Lanes)
	m.Prepare(a.weights, (&[Lanes]uint64{m.twoTo49, m.twoTo98})[:])
	lowBias, highBias := limb.Biases(m.set, a.pairs)
	a.starts = [2]uint64{-lowBias, -highBias}
	return a
}

// Lines returns how many lines Apply reads or writes. A line has a row for each point.
func (a *Matrices) Lines() int { return max(2*a.pairs, a.outputs) }

// entriesOf returns those of an output at a point.
func (a *Matrices) entriesOf(point, output int) []uint64 {
	size := 2*a.pairs + 1
	return a.entries[(point*a.outputs+output)*size:][:size]
}

// Set sets the entries of up to Lanes outputs from first on, given a line for each term. Lane l is for output first+l.
func (a *Matrices) Set(first int, line func(term int) []uint64) {
	squares := scratch.Zeros(a.points * Lanes)
	var lines [MostMatrixTerms][]uint64
	for i := range a.terms {
		lines[i] = line(i)
		if i%2 == 1 {
			a.m.MulAdd(squares, lines[i-1], lines[i], squares)
		}
	}
	for point := range a.points {
		for lane := range min(Lanes, a.outputs-first) {
			at, entries := point*Lanes+lane, a.entriesOf(point, first+lane)
			for i, values := range lines[:a.terms] {
				entries[i] = values[at]
				if a.m.set != isa.IFMA {
					entries[i] = math.Float64bits(float64(int64(values[at])))
				}
			}
			entries[2*a.pairs] = a.m.Neg(squares[at])
		}
	}
	scratch.Put(squares)
}

// Apply multiplies in place. Line i starts at x[i·stride]. The first lines are the terms
// on entry, and the outputs on return.
func (a *Matrices) Apply(x []uint64, stride int) {
	words := a.points * Lanes
	if stride < words || len(x) < (a.Lines()-1)*stride+words {
		panic("kernel: the lines do not fit the matrices")
	}
	if a.terms%2 == 1 {
		clear(x[a.terms*stride:][:words])
	}
	room := scratch.Get((2*a.pairs + 1) * Lanes)
	for point := range a.points {
		entries := &a.entriesOf(point, 0)[0]
		mapRowsAsm(a.m, &x[point*Lanes], stride, &room[0], entries, a.pairs, a.outputs, &a.weights[0], Lanes, &a.starts[0])
	}
	scratch.Put(room)
}

// TransposeSide divides the sides of a matrix that is transposed at full speed.
const TransposeSide = 8

// Transpose sets dst[j·lines + i] = src[i·columns + j]. The slices are disjoint, and have any words.
func (m *Modulus) Transpose(dst, src []uint64, lines, columns int) {
	CheckLengths(lines*columns, len(dst), len(src), len(src))
	if m.set != isa.Generic && len(src) > 0 && (lines|columns)%TransposeSide == 0 {
		narrow := versionsOn[m.set].serving(VectorLimit - 1)
		for i := 0; i < lines; i += TransposeSide {
			transposeAsm(narrow, &dst[i], lines, &src[i*columns], columns, columns)
		}
		return
	}
	for i := range lines {
		for j, word := range src[i*columns:][:columns] {
			dst[j*lines+i] = word
		}
	}
}
