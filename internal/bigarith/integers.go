package bigarith

import (
	"math/big"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

const wordBits, wordBytes = intmul.WordBits, 8

// wordsFor returns how many words hold so many bits, which may be any int.
func wordsFor(bits int) int {
	if bits <= 0 {
		return 0
	}
	return (bits-1)/wordBits + 1
}

// Clone returns a copy of x. Unlike Set, it can be preempted while it copies a long one.
func Clone(x *big.Int) *big.Int {
	z := words.Set(new(big.Int), words.Clone(words.Of(x)))
	if x.Sign() < 0 {
		z.Neg(z)
	}
	return z
}

// magnitude returns |x|. It shares the memory of x, and must not be changed.
func magnitude(x *big.Int) *big.Int { return new(big.Int).SetBits(x.Bits()) }

// powerOfTwo returns 2^e.
func powerOfTwo(e int) *big.Int {
	// SetBit would clear all the words in one step that cannot be preempted.
	power := scratch.New(e/wordBits + 1)
	power[e/wordBits] = 1 << (e % wordBits)
	return words.Set(new(big.Int), power)
}
