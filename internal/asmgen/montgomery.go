package main

import (
	"fmt"
	"slices"
	"strings"
)

// Montgomery's product modulo an odd q of w words, in general registers. Let B = 2^64 and q < B^w.
//
// To find the sum of x·y over n pairs below q, round i adds each row x·(word i of y) to t. Then it
// adds the multiple of q that makes the lowest word zero, and drops that word (Montgomery, Math.
// Comp. 44; for sums, Longa, TCHES 2023). If t < (n+1)·q before a round, then within it
//
//	t < (n+1)·q + (n+1)·(B-1)·q = (n+1)·B·q,
//
// which fits w+2 words, and after it t < (n+1)·q again. The w rounds leave the sum over B^w. For one
// product that is below 2q. A longer sum takes a further round with no rows, which leaves
// t < (n+1)·q/B + q <= 2q. Nothing here needs a spare bit in q.

// The widths of package montgomery, in words.
const leastWidth, mostWidth = 2, 6

// In all these routines, a parameter xStep is the bytes from one x to the next.
func montgomeryRoutines() []routine {
	const pairs = "dst *uint64, dstStep int, x *uint64, xStep int, y *uint64, yStep int, "
	onWords := func(name, params string, body func(wide)) routine {
		return routine{name: name, params: params + "n int", processors: anyProcessor, body: func(f *function) {
			f.eachWidth(func(w int) { body(newWide(f, w)) })
		}}
	}
	return []routine{
		onWords("addAsm", pairs, func(w wide) { w.termwise(w.add) }),
		onWords("subAsm", pairs, func(w wide) { w.termwise(w.subtract) }),
		onWords("mulAsm", pairs, func(w wide) { w.products(false) }),
		onWords("mulAddAsm", pairs+"z *uint64, zStep int, ", func(w wide) { w.products(true) }),
		onWords("addSumsAsm", pairs+"stride int, length int, lengthStep int, ", wide.addSums),
	}
}

// eachWidth emits a body for each width, of which the modulus chooses one.
func (f *function) eachWidth(body func(w int)) {
	free := f.gprs
	for w := leastWidth; w <= mostWidth; w++ {
		next := f.newLabel()
		f.text(f.jumpUnlessByte(f.fieldAddress("width"), w, next))
		f.gprs = free
		body(w)
		f.text(f.ret())
		f.text(next + ":")
	}
	f.text(strings.TrimSpace(trap))
}

// A wide is a routine on numbers of w words.
type wide struct {
	f *function
	m wordOps
	w int
	t []gpr // w+2 words
	q []string
}

func newWide(f *function, w int) wide {
	c := wide{f: f, m: f.words, w: w}
	for range w + 2 {
		c.t = append(c.t, f.newGPR())
	}
	c.q = c.wordsAt(addr{base: f.modulus, field: f.fieldOffset("q")})
	return c
}

func (c wide) wordsAt(a addr) (words []string) {
	for i := range c.w {
		words = append(words, a.plus(i).String())
	}
	return words
}

// at returns the words to which a variable points. They are valid until the next row or reduction.
func (c wide) at(pointer string) []string { return c.wordsAt(addr{base: c.m.pointerIn(pointer)}) }

// variable returns a parameter that may be changed. It gets a register while there are any.
func (c wide) variable(name string) string {
	if len(c.f.gprs) == 0 {
		return c.f.param(name)
	}
	return string(c.f.arg(name))
}

// loop emits body n times, and moves each named variable on by its step. It gives out the registers in that order.
func (c wide) loop(names string, body func(v map[string]string)) {
	v := map[string]string{}
	for name := range strings.FieldsSeq(names + " n") {
		v[name] = c.variable(name)
	}
	again := c.f.newLabel()
	c.f.text(again + ":")
	body(v)
	for name := range strings.FieldsSeq(names) {
		c.m.increase(v[name], c.f.param(name+"Step"))
	}
	c.m.countDown(v["n"], again)
}

func (c wide) load(x []string) {
	for i, word := range x {
		c.m.move(string(c.t[i]), word)
	}
}

func (c wide) store(x []string) {
	for i, word := range x {
		c.m.move(word, string(c.t[i]))
	}
}

// reduce takes w+1 words of t from [0, 2q) to w words below q.
func (c wide) reduce() { c.m.lower(c.t, c.q, c.wordsAt(wordAt(c.f.stack, 2))) }

// add sets t = t + x mod q.
func (c wide) add(x []string) {
	c.m.move(string(c.t[c.w]), zeroWord)
	c.m.add(c.t, widened(x, 1))
	c.reduce()
}

// subtract sets t = t - x mod q.
func (c wide) subtract(x []string) {
	c.m.subtract(c.t, x)
	c.m.liftNegative(c.t, c.q)
}

// dropWord ends a round. It returns c with the registers rotated, so that the zero word is on top.
func (c wide) dropWord() wide {
	c.m.setMultiplier(string(c.t[0]))
	c.m.scaleMultiplier(c.f.fieldAddress("inverse"))
	c.m.addRow(c.t, c.q)
	c.t = slices.Concat(c.t[1:], c.t[:1])
	return c
}

// termwise sets dst = x op y.
func (c wide) termwise(op func(y []string)) {
	c.loop("x y dst", func(v map[string]string) {
		c.load(c.at(v["x"]))
		op(c.at(v["y"]))
		c.store(c.at(v["dst"]))
	})
}

// products sets dst = x·y/B^w, plus z if it adds.
func (c wide) products(adds bool) {
	names := "x y dst"
	if adds {
		names += " z"
	}
	c.loop(names, func(v map[string]string) {
		x := c.wordsAt(addr{base: gpr(v["x"])})
		for i := range c.w {
			c.m.setMultiplier(c.at(v["y"])[i])
			if i == 0 {
				c.m.setRow(c.t, x)
				c.m.move(string(c.t[c.w+1]), zeroWord)
			} else {
				c.m.addRow(c.t, x)
			}
			c = c.dropWord()
		}
		c.reduce()
		if adds {
			c.add(c.at(v["z"]))
		}
		c.store(c.at(v["dst"]))
	})
}

// addSums adds to dst the sum of x[j·stride]·y[j], over B^(w+1). The y are length bytes in all.
func (c wide) addSums() {
	xTerm, yTerm := c.f.newGPR(), c.f.newGPR()
	end := wordAt(c.f.stack, 1).String()
	stride := c.variable("stride")
	c.loop("x y dst length", func(v map[string]string) {
		c.m.move(end, v["y"])
		c.m.increase(end, v["length"])
		c.load(widened(nil, c.w+2))
		for i := range c.w {
			c.m.move(string(xTerm), v["x"])
			c.m.move(string(yTerm), v["y"])
			again := c.f.newLabel()
			c.f.text(again + ":")
			c.m.setMultiplier(wordAt(yTerm, i).String())
			c.m.addRow(c.t, c.wordsAt(addr{base: xTerm}))
			c.m.increase(string(xTerm), stride)
			c.m.increase(string(yTerm), fmt.Sprint("$", c.w*wordBytes))
			c.m.jumpUnlessEqual(yTerm, end, again)
			c = c.dropWord()
		}
		c = c.dropWord()
		c.reduce()
		c.add(c.at(v["dst"]))
		c.store(c.at(v["dst"]))
	})
}
