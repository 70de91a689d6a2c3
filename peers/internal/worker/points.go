package worker

import "github.com/residue/residue/poly"

// The geometric points are the powers of 9. FLINT is given the square root, 3.
const geometricRatio = 9

var pointOperations = operations{
	"eval":            onWords(func(in *wordInputs) []uint64 { return in.single(in.ring.Eval(in.f, constant), nil) }),
	"eval-many":       onWords(func(in *wordInputs) []uint64 { return in.ring.EvalMany(in.f, in.xs) }),
	"eval-low-memory": onWords(func(in *wordInputs) []uint64 { return in.ring.EvalManyLowMemory(in.f, in.xs) }),
	"interpolate":     onWords(func(in *wordInputs) []uint64 { return must(in.ring.Interpolate(in.xs, in.f)) }),
	"from-roots":      onWords(func(in *wordInputs) []uint64 { return in.ring.FromRoots(in.xs) }),
	"eval-geometric": onWords(func(in *wordInputs) []uint64 {
		return must(in.ring.EvalGeometric(in.f, 1, geometricRatio, in.n))
	}),
	"interpolate-geometric": onWords(func(in *wordInputs) []uint64 {
		return must(in.ring.InterpolateGeometric(in.f, 1, geometricRatio))
	}),
	"new-points":         preparePoints,
	"points-eval":        evalPrepared,
	"points-interpolate": interpolatePrepared,
}

// preparePoints digests the values of f at the points, since trees differ.
func preparePoints(j Job) Result {
	in := newWordInputs(j)
	digest := func(points *poly.Points) uint64 { return digestWords(points.Eval(in.f)) }
	return measure(j, digest, func() *poly.Points { return in.ring.NewPoints(in.xs) })
}

func evalPrepared(j Job) Result {
	in := newWordInputs(j)
	points := in.ring.NewPoints(in.xs)
	points.Eval(in.g) // the first call may finish the preparation
	return measure(j, digestWords, func() []uint64 { return points.Eval(in.f) })
}

func interpolatePrepared(j Job) Result {
	in := newWordInputs(j)
	points := in.ring.NewPoints(in.xs)
	must(points.Interpolate(in.g)) // the first call may finish the preparation
	return measure(j, digestWords, func() []uint64 { return must(points.Interpolate(in.f)) })
}
