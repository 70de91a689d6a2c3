package long

import (
	"math/big"
	"math/rand/v2"

	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/poly/internal/limbs"
	"github.com/residue/residue/poly/internal/vec"
)

// integer returns a single coefficient.
func (b *base) integer(c vec.Vector) *big.Int {
	return &limbs.Integers(c, limbs.Bits, words.Len(b.q))[0]
}

// setInteger sets a single coefficient to x, which is reduced.
func (b *base) setInteger(dst vec.Vector, x *big.Int) {
	flat := words.Of(x)
	limbs.Unpack(dst, limbs.Bits, flat, len(flat))
}

func (b *base) Modulus() *big.Int { return new(big.Int).Set(b.q) }

func (b *base) IsField() bool { return b.isPrime() }

func (b *base) Set(dst vec.Vector, k uint64) { limbs.Unpack(dst, limbs.Bits, []uint64{k}, 1) }

func (b *base) Pow(dst, x vec.Vector, e *big.Int) {
	b.setInteger(dst, new(big.Int).Exp(b.integer(x), e, b.q))
}

func (b *base) Sqrt(dst, x vec.Vector) bool {
	root := new(big.Int).ModSqrt(b.integer(x), b.q)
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
		flat := make([]uint64, words.Len(b.q)+1)
		for j := range flat {
			flat[j] = rand.Uint64()
		}
		x := words.Set(new(big.Int), flat)
		b.setInteger(dst.At(i), x.Mod(x, b.q))
	}
}
