package longring

import (
	"math/big"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/internal/words"
	"github.com/residue/residue/poly/internal/montgomery"
)

const (
	// shortBits is the longest q for which math/big finds a power, which cannot be stopped.
	// That takes some milliseconds. On a vector kernel, it is the quicker only up to plainBits.
	shortBits = 2048
	plainBits = 1000
	// ringWords is the longest q whose single products are quicker on limbs than by transforms.
	ringWords = 160
)

var one, two = big.NewInt(1), big.NewInt(2)

// residues is the arithmetic of single integers in [0, q), for one goroutine. It polls before
// each product.
type residues struct {
	q    *big.Int
	poll func()

	ring    *base      // finds the products, unless it is nil
	factors vec.Vector // two, for it

	divisor           *bigarith.Divisor // q, if it is long enough for a reciprocal to pay
	product, quotient big.Int
}

// alone is the products of one thread.
var alone bigarith.Multiplier

// newResidues returns the arithmetic on whole integers, which serves any q.
func newResidues(q *big.Int, poll func()) *residues {
	r := &residues{q: q, poll: poll}
	if words.Len(q) >= bigarith.DivisorWords {
		r.divisor = alone.NewDivisor(q)
	}
	return r
}

// residues returns the quickest arithmetic for the q of b.
func (b *base) residues() *residues {
	if montgomery.Serves(b.q) || isa.Best != isa.Generic && b.width <= ringWords {
		return &residues{q: b.q, poll: b.poll, ring: b, factors: vec.New(2, b.width)}
	}
	return newResidues(b.q, b.poll)
}

// mul sets z = x·y.
func (r *residues) mul(z, x, y *big.Int) {
	r.poll()
	if r.ring != nil {
		r.mulInRing(z, x, y)
		return
	}
	alone.MulInto(&r.product, x, y)
	if r.divisor != nil {
		z.Set(r.divisor.Mod(&r.product))
		return
	}
	r.quotient.QuoRem(&r.product, r.q, z)
}

func (r *residues) mulInRing(z, x, y *big.Int) {
	first, second := r.factors.At(0), r.factors.At(1)
	r.ring.setInteger(first, x)
	r.ring.setInteger(second, y)
	product := words.Buffer(z, r.ring.width)
	r.ring.butterflies.Mul(vec.Over(product, 1, r.ring.width), first, second)
	words.Set(z, product)
}

// mulSub sets z = x·y - c.
func (r *residues) mulSub(z, x, y, c *big.Int) {
	r.mul(z, x, y)
	z.Sub(z, c)
	if z.Sign() < 0 {
		z.Add(z, r.q)
	}
}

// pow returns x^e, for e >= 0. It takes e a digit at a time.
func (r *residues) pow(x, e *big.Int) *big.Int {
	if r.ring != nil && montgomery.Serves(r.q) {
		power := r.factors.At(0)
		r.ring.setInteger(power, x)
		r.ring.butterflies.(*short).Pow(power, power, e)
		return r.ring.integer(power)
	}
	if bits := r.q.BitLen(); bits <= plainBits || bits <= shortBits && r.ring == nil {
		r.poll()
		return new(big.Int).Exp(x, e, r.q)
	}
	const digitBits = 4
	var powers [1 << digitBits]big.Int
	powers[0].Set(one)
	for i := 1; i < len(powers); i++ {
		r.mul(&powers[i], &powers[i-1], x)
	}

	z, digit := big.NewInt(1), uint(0)
	for i := e.BitLen() - 1; i >= 0; i-- {
		r.mul(z, z, z)
		digit = 2*digit + e.Bit(i)
		if i%digitBits == 0 {
			r.mul(z, z, &powers[digit])
			digit = 0
		}
	}
	return z
}

// lucas returns V(k) and V(k+1), where V(k) = α^k + α^-k and α + 1/α = p. It uses
//
//	V(2k) = V(k)² - 2,   V(2k+1) = V(k)·V(k+1) - p.
func (r *residues) lucas(p, k *big.Int) (v, next *big.Int) {
	v, next = big.NewInt(2), new(big.Int).Set(p)
	for i := k.BitLen() - 1; i >= 0; i-- {
		if k.Bit(i) == 0 {
			r.mulSub(next, v, next, p)
			r.mulSub(v, v, v, two)
		} else {
			r.mulSub(v, v, next, p)
			r.mulSub(next, next, next, two)
		}
	}
	return v, next
}

// jacobi returns the Jacobi symbol of x, for an odd q.
func (r *residues) jacobi(x *big.Int) int {
	r.poll()
	return jacobi(x, r.q)
}
