package montgomery

import (
	"math/bits"

	"github.com/residue/residue/internal/words"
)

// These are the routines in general registers. Each works on n > 0 terms, in order, so one
// result may be an operand of the next. Each is defined by its loop in Go.

// add sets dst = x + y.
func (m *modulus) add(dst, x, y list, n int) {
	if m.scalars {
		addAsm(m, dst.start(n), dst.stepBytes(), x.start(n), x.stepBytes(), y.start(n), y.stepBytes(), n)
		return
	}
	for i := range n {
		m.addWords(m.words(dst, i), m.words(x, i), m.words(y, i))
	}
}

// move sets dst = x.
func (m *modulus) move(dst, x list, n int) { m.add(dst, x, zeros, n) }

// subtract sets dst = x - y.
func (m *modulus) subtract(dst, x, y list, n int) {
	if m.scalars {
		subAsm(m, dst.start(n), dst.stepBytes(), x.start(n), x.stepBytes(), y.start(n), y.stepBytes(), n)
		return
	}
	for i := range n {
		m.subtractWords(m.words(dst, i), m.words(x, i), m.words(y, i))
	}
}

// scalarMul sets dst = x·y/B^w.
func (m *modulus) scalarMul(dst, x, y list, n int) {
	if m.scalars {
		mulAsm(m, dst.start(n), dst.stepBytes(), x.start(n), x.stepBytes(), y.start(n), y.stepBytes(), n)
		return
	}
	m.scalarMulAdd(dst, x, y, zeros, n)
}

// scalarMulAdd sets dst = x·y/B^w + z.
func (m *modulus) scalarMulAdd(dst, x, y, z list, n int) {
	if m.scalars {
		mulAddAsm(m, dst.start(n), dst.stepBytes(), x.start(n), x.stepBytes(), y.start(n), y.stepBytes(), z.start(n), z.stepBytes(), n)
		return
	}
	for i := range n {
		var t sum
		t.addProduct(m.words(x, i), m.words(y, i))
		m.addWords(m.words(dst, i), m.reduce(&t, m.w), m.words(z, i))
	}
}

// A run is the products of one sum, and how their number changes from that sum to the next.
type run struct {
	stride        int // the words from one term of x to the next
	terms, growth int
}

// scalarSums adds to each dst[i] a run of products, over B^(w+1). Their first factors start at
// x[i], and their second factors lie one after another from y[i] on. No run is empty.
func (m *modulus) scalarSums(dst, x, y list, products run, n int) {
	if m.scalars {
		first, last := products.terms-1, products.terms-1+(n-1)*products.growth
		x.check(first * products.stride)
		y.check(first * m.w)
		x.from(n - 1).check(last * products.stride)
		y.from(n - 1).check(last * m.w)
		termBytes := wordBytes * m.w
		addSumsAsm(m, dst.start(n), dst.stepBytes(), x.start(n), x.stepBytes(), y.start(n), y.stepBytes(),
			wordBytes*products.stride, termBytes*products.terms, termBytes*products.growth, n)
		return
	}
	for i := range n {
		var t sum
		firsts, seconds := x.from(i), y.from(i)
		firsts.step, seconds.step = products.stride, m.w
		for j := range products.terms + i*products.growth {
			t.addProduct(m.words(firsts, j), m.words(seconds, j))
		}
		m.addWords(m.words(dst, i), m.reduce(&t, m.w+1), m.words(dst, i))
	}
}

// A sum is an integer with room for a sum of products, and for the multiples of q that reduce it.
type sum [2*mostWidth + 2]uint64

// addRow adds x·y·B^i.
func (t *sum) addRow(i int, x []uint64, y uint64) {
	row := t[i:][:len(x)]
	var carry uint64
	for k, word := range x {
		high, low := bits.Mul64(word, y)
		low, c := bits.Add64(low, carry, 0)
		high += c
		row[k], c = bits.Add64(row[k], low, 0)
		carry = high + c
	}
	for i += len(x); carry != 0; i++ {
		t[i], carry = bits.Add64(t[i], carry, 0)
	}
}

func (t *sum) addProduct(x, y []uint64) {
	for i, word := range y {
		t.addRow(i, x, word)
	}
}

// reduce returns t/B^rounds mod q, as words of t, given that t < q·B^rounds.
func (m *modulus) reduce(t *sum, rounds int) []uint64 {
	for i := range rounds {
		t.addRow(i, m.q[:m.w], t[i]*m.inverse)
	}
	result := t[rounds:][:m.w]
	m.lower(result, t[rounds+m.w])
	return result
}

// lower takes z + carry·B^w from [0, 2q) to [0, q).
func (m *modulus) lower(z []uint64, carry uint64) {
	if q := m.q[:m.w]; words.Sub(z, z, q) > carry {
		words.Add(z, z, q)
	}
}

func (m *modulus) addWords(z, x, y []uint64) { m.lower(z, words.Add(z, x, y)) }

func (m *modulus) subtractWords(z, x, y []uint64) {
	if words.Sub(z, x, y) != 0 {
		words.Add(z, z, m.q[:m.w])
	}
}
