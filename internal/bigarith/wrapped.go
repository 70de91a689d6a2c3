package bigarith

import (
	"math/big"
	"slices"

	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/scratch"
	"github.com/residue/residue/internal/words"
)

// With B = 2^64, a cyclic transform of length n gives a product modulo B^n - 1. That is
// enough where the high words are known.

// remainder sets z to x - q·|y|, for x, q >= 0, and returns z, which is neither. The magnitude
// of that must have fewer words than the least length at which the divisor may wrap.
func (d *Divisor) remainder(z, x, q *big.Int) *big.Int {
	n := d.divisor.Length()
	if n == 0 || words.Len(d.y)+words.Len(q)-1 <= n {
		words.Set(z, d.m.Words().Mul(words.RoomOf(z), d.divisor, words.Of(q)))
		return z.Sub(x, z)
	}

	room := scratch.GetFor(d.m.Team, n+1)
	defer scratch.Put(room)
	term := intmul.Term{d.divisor, factorOf(wrap(words.InRoom(room), q, n))}
	words.Set(z, d.m.Words().One(words.RoomOf(z), intmul.Sum{Terms: []intmul.Term{term}, Wrap: n}))
	difference := z.Sub(wrap(words.InRoom(room), x, n), wrap(z, z, n))
	if words.Len(difference) < n {
		return difference
	}
	modulus := powerOfTwo(n * wordBits)
	modulus.Sub(modulus, big.NewInt(1))
	if difference.Sign() < 0 {
		return difference.Add(difference, modulus)
	}
	return difference.Sub(difference, modulus)
}

// wrap returns a number of at most n words that is x >= 0 modulo B^n - 1. That is x, or else z,
// which may be x.
func wrap(z, x *big.Int, n int) *big.Int {
	if words.Len(x) <= n {
		return x
	}
	all := words.Of(x)
	sum := words.Buffer(z, n)
	scratch.Copy(sum, all[:n])
	for part := range slices.Chunk(all[n:], n) {
		// A sum that carries out is at most B^n - 2, so it has room for that carry.
		over := words.AddTo(sum, part)
		words.AddTo(sum, []uint64{over})
	}
	return words.Set(z, sum)
}
