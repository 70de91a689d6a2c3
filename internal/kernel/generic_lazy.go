package kernel

import "math/bits"

// For q < wideLimit, the generic butterflies reduce lazily (Harvey, arXiv 1205.2926).
// Words stay below 4q in the forward transform, and below 2q in the inverse.

// lazyTimes returns a number below 2q that is w·y modulo q, for any y.
func (w Multiplier) lazyTimes(y, q uint64) uint64 {
	k, _ := bits.Mul64(y, w.quotient)
	return y*w.w - k*q
}

// lazyTimesPlus is lazyTimes plus c. It adds c while it waits for the quotient.
func (w Multiplier) lazyTimesPlus(y, c, q uint64) uint64 {
	k, _ := bits.Mul64(y, w.quotient)
	return y*w.w + c - k*q
}

// lower returns x - step if that is not negative, and else x.
func lower(x, step uint64) uint64 { return min(x, x-step) }

// lazyForward returns x + w·y and x - w·y.
func lazyForward(x, y uint64, w Multiplier, q uint64) (sum, difference uint64) {
	x = lower(x, 2*q)
	product := w.lazyTimes(y, q)
	return x + product, x + 2*q - product
}

// lazyInverse returns x + y and (x - y)·w.
func lazyInverse(x, y uint64, w Multiplier, q uint64) (sum, difference uint64) {
	return lower(x+y, 2*q), w.lazyTimes(x+2*q-y, q)
}

func lazyForwardButterflies(lo, hi []uint64, w Multiplier, q uint64) {
	hi = hi[:len(lo)]
	for i := range lo {
		lo[i], hi[i] = lazyForward(lo[i], hi[i], w, q)
	}
}

func lazyInverseButterflies(lo, hi []uint64, w Multiplier, q uint64) {
	hi = hi[:len(lo)]
	for i := range lo {
		lo[i], hi[i] = lazyInverse(lo[i], hi[i], w, q)
	}
}

// fromLazy returns x mod q, for x < 4q.
func fromLazy(x, q uint64) uint64 { return lower(lower(x, 2*q), q) }

// lazyForwardQuads does the last two levels on nodes of four words, from the
// given one on, and reduces the values.
func lazyForwardQuads(a []uint64, w Multipliers, node int, q uint64) {
	for ; len(a) >= 4; a = a[4:] {
		parent := w.at(node)
		x0, x2 := lazyForward(a[0], a[2], parent, q)
		x1, x3 := lazyForward(a[1], a[3], parent, q)

		x0, x1 = lazyForward(x0, x1, w.at(2*node), q)
		a[0], a[1] = fromLazy(x0, q), fromLazy(x1, q)
		x2, x3 = lazyForward(x2, x3, w.at(2*node+1), q)
		a[2], a[3] = fromLazy(x2, q), fromLazy(x3, q)
		node++
	}
}

// lazyInverseQuads undoes lazyForwardQuads.
func lazyInverseQuads(a []uint64, w Multipliers, node int, q uint64) {
	for ; len(a) >= 4; a = a[4:] {
		x0, x1 := lazyInverse(a[0], a[1], w.at(2*node), q)
		x2, x3 := lazyInverse(a[2], a[3], w.at(2*node+1), q)

		parent := w.at(node)
		a[0], a[2] = lazyInverse(x0, x2, parent, q)
		a[1], a[3] = lazyInverse(x1, x3, parent, q)
		node++
	}
}
