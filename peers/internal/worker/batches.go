package worker

import (
	"math/big"
	"slices"

	"github.com/consensys/gnark-crypto/ecc/bls12-381/fr"

	"github.com/residue/residue/poly"
)

// A batch has Detail rows, on the points 1 to Size. The peer multiplies each row by a stored
// matrix. Both sides write into memory that they keep.
var batchOperations = operations{
	"batch-eval":             func(j Job) Result { return batchOnWords(j, powerMatrix, (*poly.Points).EvalBatch) },
	"batch-interpolate":      func(j Job) Result { return batchOnWords(j, lagrangeMatrix, (*poly.Points).InterpolateBatch) },
	"long-batch-eval":        func(j Job) Result { return batchOnElements(j, powerMatrix, (*fieldPoints).EvalBatch) },
	"long-batch-interpolate": func(j Job) Result { return batchOnElements(j, lagrangeMatrix, (*fieldPoints).InterpolateBatch) },
}

type fieldPoints = poly.MontgomeryPoints[fr.Element]

// A matrixMaker returns the rows of an n by n matrix modulo q, one after another.
type matrixMaker func(n int, q *big.Int) []*big.Int

// powerMatrix takes terms to values.
func powerMatrix(n int, q *big.Int) []*big.Int {
	matrix := make([]*big.Int, n*n)
	for i := range matrix {
		matrix[i] = new(big.Int).Exp(big.NewInt(int64(i/n+1)), big.NewInt(int64(i%n)), q)
	}
	return matrix
}

// lagrangeMatrix takes values to terms. Column k is the polynomial through 1 at point k, and 0 at the others.
func lagrangeMatrix(n int, q *big.Int) []*big.Int {
	points := must(must(poly.NewBigRing(q)).NewPoints(counting(n, func(x uint64) *big.Int { return new(big.Int).SetUint64(x) })))
	matrix := slices.Repeat([]*big.Int{new(big.Int)}, n*n)
	for k := range n {
		unit := slices.Repeat([]*big.Int{new(big.Int)}, n)
		unit[k] = big.NewInt(1)
		for i, term := range must(points.Interpolate(unit)) {
			matrix[i*n+k] = term
		}
	}
	return matrix
}

// counting returns 1 to n.
func counting[E any](n int, convert func(uint64) E) []E {
	xs := make([]E, n)
	for i := range xs {
		xs[i] = convert(uint64(i + 1))
	}
	return xs
}

// measureBatch cuts the inputs into rows, and times a call on them.
func measureBatch[E any](j Job, inputs []E, digest func([]E) uint64, call func(dst, src [][]E)) Result {
	outputs := make([]E, len(inputs))
	dst, src := slices.Collect(slices.Chunk(outputs, j.Size)), slices.Collect(slices.Chunk(inputs, j.Size))
	elapsed := j.bestTime(func() { call(dst, src) })
	return Result{Time: elapsed, Digest: digest(outputs)}
}

func batchOnElements(j Job, newMatrix matrixMaker, ours func(p *fieldPoints, dst, src [][]fr.Element) error) Result {
	n, inputs := j.Size, first.elements(j.Size*j.Detail)
	if j.Variant != Gnark {
		points := must(newFieldRing().NewPoints(counting(n, fr.NewElement)))
		return measureBatch(j, inputs, digestElements, func(dst, src [][]fr.Element) { check(ours(points, dst, src)) })
	}
	matrix := toElements(newMatrix(n, fr.Modulus()))
	return measureBatch(j, inputs, digestElements, func(dst, src [][]fr.Element) {
		for k := range src {
			row := fr.Vector(src[k])
			for i := range dst[k] {
				dst[k][i] = row.InnerProduct(matrix[i*n:][:n])
			}
		}
	})
}

// batchPrime is a constant, as in a user's program, so the compiler reduces by products.
const batchPrime = 998244353

func batchOnWords(j Job, newMatrix matrixMaker, ours func(p *poly.Points, dst, src [][]uint64) error) Result {
	n, inputs := j.Size, first.residues(j.Size*j.Detail, batchPrime)
	if j.Variant != Loops {
		points := must(poly.NewRing(batchPrime)).NewPoints(counting(n, func(x uint64) uint64 { return x }))
		return measureBatch(j, inputs, digestWords, func(dst, src [][]uint64) { check(ours(points, dst, src)) })
	}
	var matrix []uint64
	for _, entry := range newMatrix(n, big.NewInt(batchPrime)) {
		matrix = append(matrix, entry.Uint64())
	}
	return measureBatch(j, inputs, digestWords, func(dst, src [][]uint64) {
		for k, row := range src {
			for i := range dst[k] {
				dst[k][i] = lazyInnerProduct(row, matrix[i*n:][:n])
			}
		}
	})
}

// lazyInnerProduct reduces once in 16 terms, as 16·q² + q < 2^64.
func lazyInnerProduct(x, y []uint64) (sum uint64) {
	for ; len(x) > 0; sum %= batchPrime {
		n := min(len(x), 16)
		for i, entry := range y[:n] {
			sum += x[i] * entry
		}
		x, y = x[n:], y[n:]
	}
	return sum
}
