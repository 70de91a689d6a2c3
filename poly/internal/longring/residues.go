package longring

import (
	"math/big"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/isa"
	"github.com/residue/residue/internal/limb"
	"github.com/residue/residue/internal/words"
)

// shortBits is the longest q for which math/big finds a power, which cannot be stopped.
// That takes some milliseconds. On a vector kernel, it is quicker only up to plainBits.
const (
	shortBits = 2048
	plainBits = 448
)

var one, two = big.NewInt(1), big.NewInt(2)

// residues is the arithmetic of single integers in [0, q), for one goroutine. It polls before
// each product.
type residues struct {
	q    *big.Int
	poll func()

	// Products are sums of limbs on a vector kernel, until q is long enough for transforms.
	barrett *limb.Modulus
	factors limb.List
	sum     limb.Sum

	divisor           *bigarith.Divisor // otherwise q, if it is long enough for a reciprocal to pay
	product, quotient big.Int
}

// alone is the products of one thread.
var alone bigarith.Multiplier

func newResidues(q *big.Int, poll func()) *residues {
	r := &residues{q: q, poll: poll}
	switch length := words.Len(q); {
	case isa.Best != isa.Generic && length > 1 && length < bigarith.DivisorWords*2:
		r.barrett = limb.NewModulus(isa.Best, q)
		r.factors, r.sum = r.barrett.NewList(2), r.barrett.NewSum()
	case length >= bigarith.DivisorWords:
		r.divisor = alone.NewDivisor(q)
	}
	return r
}

// mul sets z = x·y.
func (r *residues) mul(z, x, y *big.Int) {
	r.poll()
	if r.barrett != nil {
		r.mulOnLimbs(z, x, y)
		return
	}
	alone.MulInto(&r.product, x, y)
	if r.divisor != nil {
		z.Set(r.divisor.Mod(&r.product))
		return
	}
	r.quotient.QuoRem(&r.product, r.q, z)
}

func (r *residues) mulOnLimbs(z, x, y *big.Int) {
	r.factors.Set(0, words.Of(x))
	second := 0
	if y != x {
		second = 1
		r.factors.Set(second, words.Of(y))
	}
	r.sum.Start(nil)
	r.sum.Add(&r.factors, 0, &r.factors, second, 1)
	r.sum.Reduce()
	product := words.Buffer(z, words.Len(r.q))
	r.sum.Store(product)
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
	if bits := r.q.BitLen(); bits <= plainBits || bits <= shortBits && r.barrett == nil {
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
