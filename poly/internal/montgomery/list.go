package montgomery

import (
	"unsafe"

	"github.com/residue/residue/internal/vec"
)

const wordBytes = 8

// A list is terms of a vector at equal steps, which may be negative or zero. It is small enough
// to stay in registers. The routines take lists, and check the terms that they reach.
type list struct {
	base        *uint64
	end         int // a term starts before this word
	first, step int // in words
}

// termsOf returns the terms of v, in order.
func termsOf(v vec.Vector) list {
	flat := v.Words()
	return list{base: unsafe.SliceData(flat), end: max(0, len(flat)-v.Width()+1), step: v.Width()}
}

// copiesOf returns the list whose every term is c.
func copiesOf(c *number) list { return list{base: &c[0], end: 1} }

// zeros is the list of zeros.
var zeros = copiesOf(new(number))

// from returns the terms from i on.
func (x list) from(i int) list {
	x.first += i * x.step
	return x
}

// every returns the terms 0, k, 2k, ...
func (x list) every(k int) list {
	x.step *= k
	return x
}

// downFrom returns the terms i, i-1, ...
func (x list) downFrom(i int) list { return x.from(i).every(-1) }

// stepBytes returns the step, as the assembly takes it.
func (x list) stepBytes() int { return wordBytes * x.step }

// check panics unless a term starts so many words after the first.
func (x list) check(words int) {
	if uint(x.first+words) >= uint(x.end) {
		panic("montgomery: a term is out of range")
	}
}

// start returns the first of n terms, for n > 0.
func (x list) start(n int) *uint64 {
	x.check(0)
	x.check((n - 1) * x.step)
	return (*uint64)(unsafe.Add(unsafe.Pointer(x.base), wordBytes*x.first))
}

// words returns those of term i.
func (m *modulus) words(x list, i int) []uint64 { return unsafe.Slice(x.from(i).start(1), m.w) }

// A polynomial is a list with a length.
type polynomial struct {
	list
	n int
}

func polynomialOf(v vec.Vector) polynomial { return polynomial{termsOf(v), v.Len()} }

// part returns at most n terms, from term i on.
func (f polynomial) part(i, n int) polynomial { return polynomial{f.from(i), min(n, f.n-i)} }

// A spare is room on the stack for a few terms. Borrowing them would cost as much as a product.
type spare [8 * mostWidth]uint64

// room returns n terms of arbitrary content, in a spare if they fit, and what must be given back.
func (m *modulus) room(stack *spare, n int) (terms polynomial, borrowed vec.Vector) {
	if n*m.w <= len(stack) {
		return polynomialOf(vec.Over(stack[:], n, m.w)), borrowed
	}
	borrowed = vec.Get(n, m.w)
	return polynomialOf(borrowed), borrowed
}
