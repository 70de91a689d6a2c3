package modulo

import (
	"math/big"

	"github.com/residue/residue/internal/words"
)

// Modulo a prime p, the walk from y to y² + c repeats after about sqrt(p) steps (Pollard). Brent
// fixes y after each power of two of steps, and looks for it in the second half of as many more.
// One walk modulo a number thus meets all its short primes, each in a gcd with the differences.

// The walk has rhoSteps on a number of up to rhoWords, and as much time on a longer one.
// It takes about 2^17 to find a prime of 32 bits.
const (
	rhoSteps = 1 << 20
	rhoWords = 8
)

// walk takes out the primes that so many steps meet.
func (f *factoring) walk(c int64, steps int) {
	const batch = 256 // steps that share a gcd
	if !f.mayBeComposite() || affordable(steps, f.rest) == 0 {
		return
	}
	zm := newBarrett(f.rest)
	y, fixed, addend := big.NewInt(2), big.NewInt(2), big.NewInt(c)
	product := big.NewInt(1)
	var difference, divisor big.Int

	for step, span := 1, 1; step <= affordable(steps, f.rest); step++ {
		zm.multiply(y, y)
		y.Add(y, addend)
		if 2*step > 3*span {
			difference.Sub(y, fixed)
			zm.multiply(product, difference.Abs(&difference))
		}
		if step == 2*span {
			fixed.Set(y)
			span = step
		} else if step%batch != 0 {
			continue
		}

		f.mul.Team.Poll()
		if product.Cmp(one) == 0 || divisor.GCD(nil, nil, product, f.rest).Cmp(one) == 0 {
			continue
		}

		// Another walk parts the primes that were met together.
		met := factoring{rest: &divisor, mul: f.mul}
		met.walk(c+1, steps/2)
		for _, power := range met.powers {
			f.remove(power.p)
		}
		if !f.mayBeComposite() {
			return
		}
		zm = newBarrett(f.rest)
		y.Mod(y, f.rest)
		fixed.Mod(fixed, f.rest)
		product.SetInt64(1)
	}
}

// affordable returns how many steps modulo m take the time of so many on rhoWords.
func affordable(steps int, m *big.Int) int {
	length := max(rhoWords, words.Len(m))
	return steps * rhoWords * rhoWords / length / length
}

// A barrett multiplies modulo an m of a few words, in room of its own. It never
// finishes a reduction: a product of two numbers below 4m comes out below 3m.
type barrett struct {
	m, reciprocal        *big.Int
	wide, quotient, room big.Int
}

const spareBits = 4 // that such a product has above m²

func newBarrett(m *big.Int) *barrett {
	power := new(big.Int).Lsh(one, uint(2*m.BitLen()+spareBits))
	return &barrett{m: m, reciprocal: power.Quo(power, m)}
}

// multiply sets x to x·y.
func (b *barrett) multiply(x, y *big.Int) {
	length := uint(b.m.BitLen())
	b.wide.Mul(x, y)
	b.quotient.Rsh(&b.wide, length-1)
	b.room.Mul(&b.quotient, b.reciprocal)
	b.quotient.Rsh(&b.room, length+spareBits+1)
	x.Sub(&b.wide, b.room.Mul(&b.quotient, b.m))
}
