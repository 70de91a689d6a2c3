package wordring

import (
	"math/big"
	"math/rand/v2"

	"github.com/residue/residue/internal/vec"
)

func (b *base) Modulus() *big.Int { return new(big.Int).SetUint64(b.m.Q()) }

func (b *base) IsField() bool { return b.isPrime() }

func (b *base) LeastFactor(n int) int { return int(min(b.leastFactor(), uint64(n))) }

func (b *base) Set(dst vec.Vector, k uint64) { dst.Words()[0] = b.m.Reduce(k) }

func (b *base) Pow(dst, x vec.Vector, e *big.Int) { dst.Words()[0] = b.m.Pow(x.Words()[0], e.Uint64()) }

func (b *base) Sqrt(dst, x vec.Vector) bool {
	root, err := b.ring.Sqrt(x.Words()[0])
	if err != nil {
		return false
	}
	dst.Words()[0] = root
	return true
}

func (b *base) Random(dst vec.Vector) {
	for i := range dst.Words() {
		dst.Words()[i] = rand.Uint64N(b.m.Q())
	}
}
