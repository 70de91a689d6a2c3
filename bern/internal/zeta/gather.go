package zeta

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/words"
)

// A wordProduct is the integer long·word. It gathers small factors in the word for as long as they fit.
type wordProduct struct {
	long []uint64
	word uint64
}

// newWordProduct returns 1, with room to grow to so many bits.
func newWordProduct(arena *arena, room int) wordProduct {
	return wordProduct{long: append(arena.room(room/64+2), 1), word: 1}
}

func (w *wordProduct) multiply(factor uint64) {
	if over, _ := bits.Mul64(w.word, factor); over != 0 {
		w.flush()
	}
	w.word *= factor
}

// flush returns all the words of the product.
func (w *wordProduct) flush() []uint64 {
	if over := words.MulAdd(w.long, w.word, 0); over != 0 {
		w.long = append(w.long, over)
	}
	w.word = 1
	return w.long
}

// value returns the product, with z as its mantissa.
func (w *wordProduct) value(z *big.Int) float { return exact(words.Set(z, w.flush())) }
