package fft

import (
	"github.com/residue/residue/internal/kernel"
	"github.com/residue/residue/internal/scratch"
)

// An op is an operation on slices, and perhaps a constant c. All have one
// signature, so that apply can divide any of them between threads.
type op func(m *kernel.Modulus, dst, x, y []uint64, c uint64)

// opCopy sets dst = x.
func opCopy(_ *kernel.Modulus, dst, x, _ []uint64, _ uint64) { scratch.Copy(dst, x) }

// opReduce sets dst = x mod q.
func opReduce(m *kernel.Modulus, dst, x, _ []uint64, _ uint64) { m.ReduceSlice(dst, x) }

// opMul sets dst = x·y.
func opMul(m *kernel.Modulus, dst, x, y []uint64, _ uint64) { m.MulSlice(dst, x, y) }

// opAddMul adds x·y to dst.
func opAddMul(m *kernel.Modulus, dst, x, y []uint64, _ uint64) { m.MulAdd(dst, x, y, dst) }

// opMulLazy, opAddMulLazy and opSubScaleLazy are for lazy values.
func opMulLazy(m *kernel.Modulus, dst, x, y []uint64, _ uint64) {
	m.AddProducts(dst, nil, [][]uint64{x}, [][]uint64{y})
}

func opAddMulLazy(m *kernel.Modulus, dst, x, y []uint64, _ uint64) {
	m.AddProducts(dst, dst, [][]uint64{x}, [][]uint64{y})
}

func opSubScaleLazy(m *kernel.Modulus, dst, x, y []uint64, c uint64) { m.SubScaleLazy(dst, x, y, c) }

// mulOp returns opMul, for values that are lazy or not.
func mulOp(lazy bool) op {
	if lazy {
		return opMulLazy
	}
	return opMul
}

// addMulOp is the same for opAddMul.
func addMulOp(lazy bool) op {
	if lazy {
		return opAddMulLazy
	}
	return opAddMul
}

// opScaleAdd sets dst = x·c + y.
func opScaleAdd(m *kernel.Modulus, dst, x, y []uint64, c uint64) { m.ScaleAdd(dst, x, c, y) }

// opSubScale sets dst = (x - y)·c.
func opSubScale(m *kernel.Modulus, dst, x, y []uint64, c uint64) { m.SubScale(dst, x, y, c) }

// opJoin replaces right by (left - right)·c, and left by (left + right)/2.
func opJoin(m *kernel.Modulus, right, left, _ []uint64, c uint64) { m.Join(left, right, c) }

// oneHalf returns 1/2 modulo an odd q.
func oneHalf(m *kernel.Modulus) uint64 { return m.Q()/2 + 1 }

const (
	// applyWords is the most words that apply gives to one call of an op.
	applyWords = 1 << 14
	// opsPerTransform is how many times longer than a transform an op must be
	// to be worth sharing between threads.
	opsPerTransform = 4
)

// apply runs do on dst and as many words of x and y.
func (t Transformer) apply(do op, dst, x, y []uint64, c uint64) {
	if t.shares(len(dst) / opsPerTransform) {
		t.Team.Ranges(len(dst), applyWords, func(lo, hi int) {
			do(t.Modulus, dst[lo:hi], x[lo:hi], y[lo:hi], c)
		})
		return
	}
	lo := 0
	for len(dst)-lo > applyWords {
		t.Team.Poll()
		hi := lo + applyWords
		do(t.Modulus, dst[lo:hi], x[lo:hi], y[lo:hi], c)
		lo = hi
	}
	do(t.Modulus, dst[lo:], x[lo:len(dst)], y[lo:len(dst)], c)
}

// Copy is copy, for equal or disjoint slices with len(dst) <= len(src).
func (t Transformer) Copy(dst, src []uint64) {
	if len(dst) > 0 && &dst[0] != &src[0] {
		t.apply(opCopy, dst, src, src, 0)
	}
}

// HalfDifference sets dst = (x - y)/2, on values.
func (t Transformer) HalfDifference(dst, x, y []uint64) {
	do := opSubScale
	if t.lazy {
		do = opSubScaleLazy
	}
	t.apply(do, dst, x, y, oneHalf(t.Modulus))
}
