package worker

import (
	"slices"

	"github.com/residue/residue/poly"
)

var polynomialOperations = operations{
	"add":          onWords(func(in *wordInputs) []uint64 { return in.ring.Add(in.f, in.g) }),
	"sub":          onWords(func(in *wordInputs) []uint64 { return in.ring.Sub(in.f, in.g) }),
	"scale":        onWords(func(in *wordInputs) []uint64 { return in.ring.Scale(in.f, constant) }),
	"derivative":   onWords(func(in *wordInputs) []uint64 { return in.ring.Derivative(in.f) }),
	"mul":          onWords(func(in *wordInputs) []uint64 { return in.ring.Mul(in.f, in.g) }),
	"mul-low":      onWords(func(in *wordInputs) []uint64 { return must(in.ring.MulLow(in.f, in.g, in.n)) }),
	"inv-series":   onWords(func(in *wordInputs) []uint64 { return must(in.ring.InvSeries(in.f, in.n)) }),
	"div-series":   onWords(func(in *wordInputs) []uint64 { return must(in.ring.DivSeries(in.f, in.g, in.n)) }),
	"taylor-shift": onWords(func(in *wordInputs) []uint64 { return in.ring.TaylorShift(in.f, constant) }),
	"mul-mid":      middleProduct,
	"div-mod":      divideWords,
}

// wordInputs are two polynomials of n terms, n points, and a monic polynomial of degree n.
type wordInputs struct {
	ring            *poly.Ring
	n               int
	f, g, xs, monic []uint64
}

func newWordInputs(j Job) *wordInputs {
	q := j.wordModulus()
	return &wordInputs{
		ring:  must(poly.NewRing(q)),
		n:     j.Size,
		f:     first.residues(j.Size, q),
		g:     second.residues(j.Size, q),
		xs:    distinctPoints(j.Size, q),
		monic: append(third.residues(j.Size, q), 1),
	}
}

// onWords makes an operation of a call that needs nothing prepared.
func onWords(call func(*wordInputs) []uint64) func(Job) Result {
	return func(j Job) Result {
		in := newWordInputs(j)
		return measure(j, digestWords, func() []uint64 { return call(in) })
	}
}

// middleProduct takes the middle n terms of 2n-1 terms times n terms.
func middleProduct(j Job) Result {
	in := newWordInputs(j)
	long := first.residues(2*in.n-1, j.wordModulus())
	return measure(j, digestWords, func() []uint64 {
		return must(in.ring.MulMid(long, in.g, in.n-1, 2*in.n-1))
	})
}

// divideWords divides 2n-1 terms by n terms.
func divideWords(j Job) Result {
	in := newWordInputs(j)
	long := first.residues(2*in.n-1, j.wordModulus())
	var quo, rem []uint64
	elapsed := j.bestTime(func() {
		var err error
		quo, rem, err = in.ring.DivMod(long, in.g)
		check(err)
	})
	return Result{Time: elapsed, Digest: digestWords(slices.Concat(quo, rem))}
}
