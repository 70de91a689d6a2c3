package bigint

import (
	"math/big"

	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

const (
	// wordBits is the size of this package's words, on every platform.
	wordBits, wordBytes = 64, 8
	// plainCopyWords is the longest integer that is left to math/big to copy.
	plainCopyWords = 1 << 15
)

// require panics if the named argument of a function is nil.
func require(x *big.Int, function, argument string) {
	if x == nil {
		panic("bigint: " + function + ": " + argument + " is a nil *big.Int")
	}
}

// set is z.Set(x), for a z that shares no memory with x. Unlike that, it can be
// preempted while it copies a long x.
func set(z, x *big.Int) *big.Int {
	n := words.Len(x)
	if n <= plainCopyWords {
		heap.Expect(wordBytes * int64(n))
		return z.Set(x)
	}
	buffer := words.Buffer(z, n)
	scratch.Copy(buffer, words.Of(x))
	words.Set(z, buffer)
	if x.Sign() < 0 {
		z.Neg(z)
	}
	return z
}

// clone returns a copy of x.
func clone(x *big.Int) *big.Int { return set(new(big.Int), x) }

// magnitude returns |x|. It shares the memory of x, and must not be changed.
func magnitude(x *big.Int) *big.Int { return new(big.Int).SetBits(x.Bits()) }

// powerOfTwo returns 2^e.
func powerOfTwo(e int) *big.Int {
	// SetBit would clear all the words in one step that cannot be preempted.
	power := scratch.New(e/wordBits + 1)
	power[e/wordBits] = 1 << (e % wordBits)
	return words.Set(new(big.Int), power)
}
