package montgomery

import "github.com/residue/residue/internal/vec"

// These are the levels of a transform modulo q; see package longring. In a level, block j of x starts
// at 2·half·j, and has twiddle j. Its first n terms are paired with those that lie half further on.

// PrepareTwiddles turns residues into twiddles.
func (r Ring) PrepareTwiddles(x vec.Vector) { r.prepare(termsOf(x), termsOf(x), x.Len(), &r.single) }

// ForwardLevel takes each pair a, b of a level to a + b·w, a - b·w.
func (r Ring) ForwardLevel(x vec.Vector, half, n int, twiddles vec.Vector) {
	r.eachRun(x, half, n, twiddles, func(a, b, w list, n int) {
		r.mul(b, b, w, n)
		r.addAndSubtract(a, b, n)
	})
}

// InverseLevel takes each pair a, b of a level to a + b, (a - b)·w.
func (r Ring) InverseLevel(x vec.Vector, half, n int, twiddles vec.Vector) {
	r.eachRun(x, half, n, twiddles, func(a, b, w list, n int) {
		r.addAndSubtract(a, b, n)
		r.mul(b, b, w, n)
	})
}

// Untwiddled is either of those on one block, whose twiddle is 1.
func (r Ring) Untwiddled(x vec.Vector, half, n int) {
	r.inPieces(n, func(i, n int) { r.addAndSubtract(termsOf(x).from(i), termsOf(x).from(half+i), n) })
}

// eachRun covers a level by runs of pairs: along each block, or across the blocks if they are more.
func (r Ring) eachRun(x vec.Vector, half, n int, twiddles vec.Vector, do func(a, b, w list, n int)) {
	a, b, w := termsOf(x), termsOf(x).from(half), termsOf(twiddles)
	if blocks := twiddles.Len(); n < min(blocks, mostLanes) {
		for k := range n {
			a, b := a.from(k).every(2*half), b.from(k).every(2*half)
			r.inPieces(blocks, func(j, n int) { do(a.from(j), b.from(j), w.from(j), n) })
		}
		return
	}
	for j := range twiddles.Len() {
		a, b, w := a.from(2*half*j), b.from(2*half*j), w.from(j).every(0)
		r.inPieces(n, func(k, n int) { do(a.from(k), b.from(k), w, n) })
	}
}
