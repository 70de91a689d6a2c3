package worker

import "github.com/residue/residue/modring"

// Each operation of modring works on Size elements.
var residueOperations = operations{
	"scalar-mul": onSlices(func(zq *modring.Ring, dst, x, y []uint64) {
		for i := range dst {
			dst[i] = zq.Mul(x[i], y[i])
		}
	}),
	"scalar-inv": onSlices(func(zq *modring.Ring, dst, x, _ []uint64) {
		for i := range dst {
			dst[i] = must(zq.Inv(x[i]))
		}
	}),
	"scalar-sqrt": onSlices(func(zq *modring.Ring, dst, x, _ []uint64) {
		for i := range dst {
			dst[i] = must(zq.Sqrt(zq.Mul(x[i], x[i])))
		}
	}),
	"primitive-root": onSlices(func(zq *modring.Ring, dst, _, _ []uint64) { dst[0] = must(zq.PrimitiveRoot()) }),
	"slice-add":      onSlices((*modring.Ring).AddSlice),
	"slice-scale": onSlices(func(zq *modring.Ring, dst, x, _ []uint64) {
		zq.ScaleSlice(dst, x, constant)
	}),
	"slice-inv": onSlices(func(zq *modring.Ring, dst, x, _ []uint64) {
		check(zq.InvSlice(dst, x))
	}),
}

func onSlices(call func(zq *modring.Ring, dst, x, y []uint64)) func(Job) Result {
	return func(j Job) Result {
		q := j.wordModulus()
		zq := must(modring.New(q))
		x := first.residues(j.Size, q)
		y := second.residues(j.Size, q)
		dst := make([]uint64, j.Size)
		elapsed := j.bestTime(func() { call(zq, dst, x, y) })
		return Result{Time: elapsed, Digest: digestWords(dst)}
	}
}
