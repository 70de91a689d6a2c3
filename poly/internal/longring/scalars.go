package longring

import (
	"math/big"
	"math/rand/v2"

	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
)

// integer returns a copy of a single coefficient.
func (b *base) integer(c vec.Vector) *big.Int { return words.Set(new(big.Int), words.Clone(c.Words())) }

// setInteger sets a single coefficient to x, which is reduced.
func (b *base) setInteger(dst vec.Vector, x *big.Int) {
	copied := copy(dst.Words(), words.Of(x))
	clear(dst.Words()[copied:])
}

func (b *base) Modulus() *big.Int { return new(big.Int).Set(b.q) }

func (b *base) IsField() bool {
	return *b.tables.isPrime.Get(b.poll, func(poll func()) *bool {
		isPrime := b.polling(poll).residues().isProbablePrime()
		return &isPrime
	})
}

// LeastFactor divides by each prime, unless the test of q costs less, and shows that none will do.
func (b *base) LeastFactor(n int) int {
	first, bits := b.tables.searched.Load(), b.q.BitLen()
	if int64(n) <= first || n/bits > bits && b.IsField() {
		return n
	}
	var divisor, quotient, remainder big.Int
	for p := range primes.From(uint64(first)) {
		if p >= uint64(n) {
			break
		}
		b.poll()
		quotient.QuoRem(b.q, divisor.SetUint64(p), &remainder)
		if remainder.Sign() == 0 {
			return int(p)
		}
	}
	b.tables.searched.Store(int64(n))
	return n
}

func (b *base) Set(dst vec.Vector, k uint64) {
	dst.Clear()
	dst.Words()[0] = k
}

func (b *base) Pow(dst, x vec.Vector, e *big.Int) {
	b.setInteger(dst, b.residues().pow(b.integer(x), e))
}

func (b *base) Sqrt(dst, x vec.Vector) bool {
	root := b.sqrt(b.integer(x))
	if root == nil {
		return false
	}
	if negated := new(big.Int).Sub(b.q, root); negated.Cmp(root) < 0 {
		root = negated
	}
	b.setInteger(dst, root)
	return true
}

// Random reduces a number with a word to spare, which is uniform to within 2^-64.
func (b *base) Random(dst vec.Vector) {
	for i := range dst.Len() {
		b.poll()
		flat := make([]uint64, words.Len(b.q)+1)
		for j := range flat {
			flat[j] = rand.Uint64()
		}
		x := words.Set(new(big.Int), flat)
		b.setInteger(dst.At(i), x.Mod(x, b.q))
	}
}
