package main

import "fmt"

// A function remembers the bound of each value that it makes. So a value cannot shed its
// bound by being passed as a bare vec: to a store, round a loop, or into the arithmetic again.

// within returns x, and stops the generator unless its bound is at most limit.
func within(x value, limit float64) value {
	if x.bound > limit {
		panic(fmt.Sprintf("bound %g exceeds %g", x.bound, limit))
	}
	return x
}

// bounded returns x as a value.
func (f *function) bounded(x vec, bound float64) value {
	f.bounds[x] = bound
	return value{x, bound}
}

// reduced returns x, and stops the generator if it is a value that may reach q.
func (f *function) reduced(x vec) vec { return within(value{x, f.bounds[x]}, 1).vec }

// store writes a vector that is reduced, or holds no residues.
func (f *function) store(a addr, x vec) { f.vectorOps.store(a, f.reduced(x)) }

// storeLazy writes a value whose readers assume the given bound.
func (f *function) storeLazy(a addr, x value, bound float64) {
	f.vectorOps.store(a, within(x, bound).vec)
}

// storeMultiplier writes the two parts of w, which need not be reduced.
func (f *function) storeMultiplier(place, quotient addr, w multiplier) {
	f.vectorOps.store(place, w.w.whole())
	f.vectorOps.store(quotient, w.quotient.whole())
}

// assign overwrites dst, to carry src round a loop. The loop has assumed the bound of dst.
func (f *function) assign(dst, src vec) {
	within(value{src, f.bounds[src]}, max(f.bounds[dst], 1))
	f.effect(func(u []int) string { return f.move(u[0], u[1]) }, dst, src)
}
