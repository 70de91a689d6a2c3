package main

import (
	"fmt"
	"slices"
)

// These are pointwise products of the values that a lazy forward stage leaves.

// mostProducts matches package kernel.
const mostProducts = 4

func productRoutines() (routines []routine) {
	sources := ""
	for count := 1; count <= mostProducts; count++ {
		sources += fmt.Sprintf(", x%d *uint64, y%[1]d *uint64", count)
		routines = append(routines, routine{
			name:   fmt.Sprintf("addProducts%d", count),
			params: "dst *uint64, addend *uint64, addendStep int, n int" + sources,
			body:   func(f *function) { addProducts(f, count) },
			forms:  narrowForm,
		})
	}
	return append(routines, routine{
		name:   "lazySubScaleAsm",
		params: "dst *uint64, x *uint64, y *uint64, c uint64, n int",
		body:   lazySubScale,
		forms:  narrowForm,
	})
}

// addProducts sets dst to the addend plus so many products, for an inverse transform. With
// each row, the addend moves on by addendStep words.
func addProducts(f *function, count int) {
	dst, addend, step := f.arg("dst"), f.arg("addend"), f.byteCount("addendStep")
	var sources []gpr
	for i := 1; i <= count; i++ {
		sources = append(sources, f.arg(fmt.Sprint("x", i)), f.arg(fmt.Sprint("y", i)))
	}

	f.loop(f.arg("n"), row, func() {
		f.overlap(row/f.lanes, func(vector int) {
			word := vector * f.lanes
			sum := sumOfProducts(f, sources, word)
			sum = addAny(f, sum, f.bounded(f.loadVector(wordAt(addend, word)), f.lazyBound(inverse)))
			sum = f.shrink(sum, f.lazyBound(inverse))
			f.storeLazy(wordAt(dst, word), sum, f.lazyBound(inverse))
		})
		for _, p := range sources {
			for line := 0; line < row; line += cacheLineWords {
				f.text(f.prefetch(wordAt(p, prefetchWords+line)))
			}
		}
		f.advance(row, dst)
		f.advance(row, sources...)
		f.text(f.addShifted(addend, addend, step, 0))
	})
}

// sumOfProducts multiplies the inputs in pairs, from the given word on, and adds the products.
func sumOfProducts(f *function, sources []gpr, word int) value {
	if m, ok := f.arithmetic.(ifma); ok {
		var xs, ys []value
		for pair := range slices.Chunk(sources, 2) {
			xs = append(xs, readLazy(f, wordAt(pair[0], word)))
			ys = append(ys, readLazy(f, wordAt(pair[1], word)))
		}
		return m.dot(xs, ys)
	}
	product := func(i int) value {
		y := readLazy(f, wordAt(sources[i+1], word))
		x := readLazy(f, wordAt(sources[i], word))
		return f.mulLazy(x, y)
	}
	sum := product(0)
	for i := 2; i < len(sources); i += 2 {
		sum = addAny(f, sum, product(i))
	}
	return sum
}

// addAny returns x + y, and reduces them first if their sum might not fit.
func addAny(f *function, x, y value) value {
	if _, onDoubles := f.arithmetic.(float); !onDoubles || x.bound+y.bound > floatSumBound {
		x = f.shrink(x, f.addendBound())
		y = f.shrink(y, f.addendBound())
	}
	return f.add(x, y)
}

// readLazy loads a vector of lazy values.
func readLazy(f *function, a addr) value { return f.bounded(f.loadVector(a), f.pointwiseBound()) }

// lazySubScale sets dst = (x - y)·c, all in lazy values.
func lazySubScale(f *function) {
	c := f.prepare(f.splat(f.param("c")), true)
	f.sweep([]string{"dst", "x", "y"}, nil, func(at func(string) addr) {
		x := f.shrink(readLazy(f, at("x")), f.addendBound())
		y := f.shrink(readLazy(f, at("y")), f.addendBound())
		product := f.mul(f.sub(x, y), c)
		product = f.shrink(product, f.lazyBound(inverse))
		f.storeLazy(at("dst"), product, f.lazyBound(inverse))
	})
}
