package modulo

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/bern/internal/source"
	"github.com/residue/residue/internal/bigarith"
)

var one = big.NewInt(1)

// A ring is Z/m, for m of any length. Its results lie in [0, m).
type ring struct {
	m   *big.Int
	mul bigarith.Multiplier
}

// ringOf returns Z/p^s.
func ringOf(f primePower, mul bigarith.Multiplier) ring {
	return ring{source.Power(one, new(big.Int).SetUint64(f.p), f.s, mul.Mul), mul}
}

func (r ring) reduce(x *big.Int) *big.Int {
	_, rest := r.mul.QuoRem(x, r.m)
	if rest.Sign() < 0 {
		rest.Add(rest, r.m)
	}
	return rest
}

func (r ring) times(x, y *big.Int) *big.Int { return r.reduce(r.mul.Mul(x, y)) }

// overShort returns x/d, for a short d that is coprime to m.
func (r ring) overShort(x, d *big.Int) *big.Int {
	// The division is exact once x has gained the multiple -x/m mod d of m.
	x = r.reduce(x)
	multiple := new(big.Int).ModInverse(new(big.Int).Mod(r.m, d), d)
	multiple.Mul(multiple, new(big.Int).Mod(x, d))
	multiple.Mod(multiple.Neg(multiple), d)
	x.Add(x, multiple.Mul(multiple, r.m))
	return x.Quo(x, d)
}

// mersenne returns 2(1 - 2^n).
func (r ring) mersenne(n uint64) *big.Int {
	power := big.NewInt(1)
	for bit := bits.Len64(n) - 1; bit >= 0; bit-- {
		square := r.mul.Mul(power, power)
		power = r.reduce(square.Lsh(square, uint(n>>bit&1)))
	}
	power.Sub(one, power)
	return r.reduce(power.Lsh(power, 1))
}

// inverse returns 1/x modulo p^s, for x coprime to p. It takes Newton's step v·(2 - x·v)
// from the inverse v modulo p^(s/2).
func inverse(x *big.Int, f primePower, mul bigarith.Multiplier) *big.Int {
	r := ringOf(f, mul)
	x = r.reduce(x)
	if f.s == 1 {
		return x.ModInverse(x, r.m)
	}
	v := inverse(x, primePower{f.p, (f.s + 1) / 2}, mul)
	step := r.times(x, v)
	return r.times(v, step.Sub(big.NewInt(2), step))
}

// join returns the members of a class that are also x modulo p^s, which is coprime to its modulus.
func join(c source.Class, x *big.Int, f primePower, mul bigarith.Multiplier) source.Class {
	r := ringOf(f, mul)
	distance := r.reduce(new(big.Int).Sub(x, c.Value))
	value := mul.Mul(c.Modulus, r.times(distance, inverse(c.Modulus, f, mul)))
	return source.Class{Value: value.Add(value, c.Value), Modulus: mul.Mul(c.Modulus, r.m)}
}
