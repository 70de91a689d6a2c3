package longring

import (
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// isLess reports whether x < y, for equally many words.
func isLess(x, y []uint64) bool {
	i := len(x) - 1
	for i > 0 && x[i] == y[i] {
		i--
	}
	return x[i] < y[i]
}

// addOne sets z = x + y, for the words of single coefficients.
func (b *base) addOne(z, x, y []uint64) {
	if words.Add(z, x, y) != 0 || !isLess(z, b.wordsQ) {
		words.Sub(z, z, b.wordsQ)
	}
}

// subOne sets z = x - y, for the words of single coefficients.
func (b *base) subOne(z, x, y []uint64) {
	if words.Sub(z, x, y) != 0 {
		words.Add(z, z, b.wordsQ)
	}
}

func (b *base) IsReduced(x vec.Vector) bool {
	flat, width, top := x.Words(), b.width, b.wordsQ[b.width-1]
	for i := width - 1; uint(i) < uint(len(flat)); i += width {
		if flat[i] >= top && !isLess(flat[i+1-width:i+1], b.wordsQ) { // the top word nearly always decides
			return false
		}
	}
	return true
}

func (b *base) Add(dst, x, y vec.Vector) {
	for i := range dst.Len() {
		b.addOne(dst.WordsAt(i), x.WordsAt(i), y.WordsAt(i))
	}
}

func (b *base) Sub(dst, x, y vec.Vector) {
	for i := range dst.Len() {
		b.subOne(dst.WordsAt(i), x.WordsAt(i), y.WordsAt(i))
	}
}

func (b *base) Neg(dst, x vec.Vector) {
	for i := range dst.Len() {
		if x.IsZeroAt(i) {
			clear(dst.WordsAt(i))
		} else {
			words.Sub(dst.WordsAt(i), b.wordsQ, x.WordsAt(i))
		}
	}
}

// borrowInt borrows the coefficient k.
func (b *base) borrowInt(k int) vec.Vector {
	c := vec.Get(1, b.width)
	b.Set(c, uint64(max(k, -k)))
	if k < 0 {
		b.Neg(c, c)
	}
	return c
}

func (b *base) AddInt(dst vec.Vector, k int) {
	c := b.borrowInt(k)
	for i := range dst.Len() {
		b.addOne(dst.WordsAt(i), dst.WordsAt(i), c.Words())
	}
	c.Put()
}

func (b *base) Count(dst, c vec.Vector, step int) {
	increment := b.borrowInt(step)
	vec.Copy(dst, c)
	for i := 1; i < dst.Len(); i++ {
		b.addOne(dst.WordsAt(i), dst.WordsAt(i-1), increment.Words())
	}
	increment.Put()
}
