package worker

import (
	"slices"

	"github.com/residue/residue/poly"
)

// The two sizes of a shape are the size and the detail of its job.
var shapeOperations = operations{
	"shape-eval":        onShape(shapeEval),
	"shape-interpolate": onShape(shapeInterpolate),
	"shape-mul":         onShape(shapeMul),
	"shape-div-mod":     onShape(shapeDivMod),
}

// A shapeRing has a poly.Ring for a word, or else a poly.LimbRing. The operations call
// either directly, since an interface would add to the time of the smallest.
type shapeRing struct {
	words    *poly.Ring
	limbs    *poly.LimbRing
	width    int
	residues func(s stream, n int) []uint64
	points   func(n int) []uint64
}

func onShape(operation func(Job, shapeRing) Result) func(Job) Result {
	return func(j Job) Result {
		q := j.longModulus()
		if q.IsUint64() {
			return operation(j, shapeRing{
				words:    must(poly.NewRing(q.Uint64())),
				width:    1,
				residues: func(s stream, n int) []uint64 { return s.residues(n, q.Uint64()) },
				points:   func(n int) []uint64 { return distinctPoints(n, q.Uint64()) },
			})
		}
		r := shapeRing{limbs: must(poly.NewBigRing(q)).Limbs()}
		r.width = r.limbs.Width()
		r.residues = func(s stream, n int) []uint64 { return toLimbs(s.longResidues(n, q), r.width) }
		r.points = func(n int) []uint64 { return r.residues(second, n) }
		return operation(j, r)
	}
}

func (r shapeRing) digest(limbs []uint64) uint64 {
	return digestIntegers(fromLimbs(limbs, r.width))
}

// measure times whichever of two calls the ring has.
func (r shapeRing) measure(j Job, onWords, onLimbs func() []uint64) Result {
	if r.words != nil {
		return measure(j, digestWords, onWords)
	}
	return measure(j, r.digest, onLimbs)
}

func shapeEval(j Job, r shapeRing) Result {
	f, xs := r.residues(first, j.Size), r.points(j.Detail)
	return r.measure(j,
		func() []uint64 { return r.words.EvalMany(f, xs) },
		func() []uint64 { return must(r.limbs.EvalMany(f, xs)) })
}

func shapeInterpolate(j Job, r shapeRing) Result {
	ys, xs := r.residues(first, j.Size), r.points(j.Size)
	return r.measure(j,
		func() []uint64 { return must(r.words.Interpolate(xs, ys)) },
		func() []uint64 { return must(r.limbs.Interpolate(xs, ys)) })
}

func shapeMul(j Job, r shapeRing) Result {
	f, g := r.residues(first, j.Size), r.residues(second, j.Detail)
	return r.measure(j,
		func() []uint64 { return r.words.Mul(f, g) },
		func() []uint64 { return must(r.limbs.Mul(f, g)) })
}

// shapeDivMod divides by a monic polynomial.
func shapeDivMod(j Job, r shapeRing) Result {
	one := make([]uint64, r.width)
	one[0] = 1
	f, g := r.residues(first, j.Size), append(r.residues(second, j.Detail-1), one...)
	var quo, rem []uint64
	var err error
	divide := func() { quo, rem, err = r.limbs.DivMod(f, g) }
	if r.words != nil {
		divide = func() { quo, rem, err = r.words.DivMod(f, g) }
	}
	elapsed := j.bestTime(divide)
	check(err)
	return Result{Time: elapsed, Digest: r.digest(slices.Concat(quo, rem))}
}
