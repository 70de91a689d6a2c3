package zeta

import (
	"math/big"
	"math/bits"

	"github.com/residue/residue/internal/bigarith"
	"github.com/residue/residue/internal/heap"
	"github.com/residue/residue/internal/intmul"
	"github.com/residue/residue/internal/words"
)

// quotientWords is the least precision at which a quotient takes Newton's iteration, and no remainder.
// It is at least 2.
var quotientWords = 24

// A float is mantissa·2^exponent, and is not negative. It is never changed, so
// floats may share their mantissas.
type float struct {
	mantissa *big.Int
	exponent int64
}

var (
	zero = integer(0)
	one  = integer(1)
)

func exact(x *big.Int) float { return float{x, 0} }
func integer(x int64) float  { return exact(big.NewInt(x)) }

func (x float) isZero() bool { return x.mantissa.Sign() == 0 }

// shifted returns x·2^e.
func (x float) shifted(e int64) float { return float{x.mantissa, x.exponent + e} }

// top returns e with x < 2^e, the least such unless x is 0.
func (x float) top() int64 { return int64(bitLen(x.mantissa)) + x.exponent }

// bitLen is x.BitLen, which takes longer in order to take a constant time.
func bitLen(x *big.Int) int {
	w := x.Bits()
	if len(w) == 0 {
		return 0
	}
	return (len(w)-1)*bits.UintSize + bits.Len(uint(w[len(w)-1]))
}

// floor returns the integer part of x·2^-e, in new memory.
func (x float) floor(e int64) *big.Int { return x.floorInto(new(big.Int), e) }

// floorInto is floor, in the memory of z.
func (x float) floorInto(z *big.Int, e int64) *big.Int {
	if x.exponent >= e {
		return z.Lsh(x.mantissa, uint(x.exponent-e))
	}
	dropped := min(e, x.top()) - x.exponent // at most all the bits, so that it fits a uint
	return z.Rsh(x.mantissa, uint(dropped))
}

// An arithmetic rounds to at least precision bits. One rounding has a relative error
// below u = 2^-precision. A product has up to three, a quotient three, and a sum or
// difference one, relative to the larger operand.
type arithmetic struct {
	mul       bigarith.Multiplier
	precision int
	arena     *arena // of the results; it may be nil
}

// poll unwinds the stack if the call has been stopped. Between two polls, math/big
// allocates a few numbers of the precision.
func (a arithmetic) poll() {
	const numbers = 4
	heap.Expect(numbers * int64(a.precision/8))
	a.mul.Team.Poll()
}

// round drops whole words, which takes no copy.
func (a arithmetic) round(x float) float { return a.roundInto(nil, x) }

// roundInto is round, but allocates nothing unless view is nil. The mantissa of the
// result is then either view or that of x.
func (a arithmetic) roundInto(view *big.Int, x float) float {
	dropped := (bitLen(x.mantissa) - a.precision - 1) / bits.UintSize
	if dropped <= 0 {
		return x
	}
	if view == nil {
		view = a.arena.integer(0)
	}
	view.SetBits(x.mantissa.Bits()[dropped:])
	return float{view, x.exponent + int64(dropped)*bits.UintSize}
}

// divide returns x/y.
func (a arithmetic) divide(x, y float) float {
	y = a.round(y)
	if min(a.precision, y.mantissa.BitLen()) >= intmul.WordBits*quotientWords {
		return a.divideByNewton(x, y)
	}

	// The dividend is scaled so that the quotient has two bits beyond the precision.
	dividendBits := int64(y.mantissa.BitLen()) + int64(a.precision) + 2
	e := x.top() - dividendBits
	return float{a.quotient(a.floor(x, e), y.mantissa), e - y.exponent}
}

// floor is that of x, in the arena.
func (a arithmetic) floor(x float, e int64) *big.Int {
	return x.floorInto(a.arena.integer(int(max(0, x.top()-e)/bits.UintSize)+3), e)
}

// quotient returns floor(x/y).
func (a arithmetic) quotient(x, y *big.Int) *big.Int {
	if a.arena == nil || words.Len(y) >= quotientWords {
		q, _ := a.mul.QuoRem(x, y)
		return q
	}
	room := len(x.Bits()) + 2
	q, _ := a.arena.integer(room).QuoRem(x, y, a.arena.integer(room))
	return q
}

// divideByNewton is divide, with no remainder and no product of two full numbers. It
// takes a first quotient q and a reciprocal v at half the precision, whose unit is h.
// The result is q + (x - y·q)·v (Karp and Markstein).
//
// Let v err by ε, and q by η. Then |ε| < 3h and |η| < 7h. With the roundings of its last
// product, the result errs by |η|·(|ε| + 4h) < 49h², which is below u/4. The three other
// operations have a unit of u/16, and add five of those.
func (a arithmetic) divideByNewton(x, y float) float {
	half, fine := a, a
	half.precision = a.precision/2 + 5
	fine.precision = a.precision + 4

	v := half.divide(one, y)
	q := half.times(x, v)
	residual := fine.combine((*big.Int).Sub, x, fine.times(y, q))

	operation := (*big.Int).Add
	if residual.mantissa.Sign() < 0 {
		residual.mantissa.Neg(residual.mantissa)
		operation = (*big.Int).Sub
	}
	if residual.isZero() {
		return q
	}
	return fine.combine(operation, q, half.times(residual, v))
}

// add returns x + y.
func (a arithmetic) add(x, y float) float { return a.combine((*big.Int).Add, x, y) }

// sub returns x - y, for x >= y.
func (a arithmetic) sub(x, y float) float { return a.combine((*big.Int).Sub, x, y) }

// combine adds or subtracts the mantissas, in their common unit.
func (a arithmetic) combine(operation func(z, x, y *big.Int) *big.Int, x, y float) float {
	e := a.commonExponent(x, y)
	room := int((max(x.top(), y.top())-e)/bits.UintSize) + 3
	z := a.arena.integer(room)

	first := a.inUnit(z, x, e)
	if first == z {
		return float{operation(z, first, a.inUnit(nil, y, e)), e}
	}
	return float{operation(z, first, a.inUnit(z, y, e)), e}
}

// inUnit returns the integer part of x·2^-e. That is a part of the mantissa if whole words
// are dropped, and is otherwise in the memory of z, which may be nil.
func (a arithmetic) inUnit(z *big.Int, x float, e int64) *big.Int {
	w, dropped := x.mantissa.Bits(), e-x.exponent
	switch {
	case dropped == 0:
		return x.mantissa
	case dropped > 0 && dropped%bits.UintSize == 0:
		return a.arena.integer(0).SetBits(w[min(int64(len(w)), dropped/bits.UintSize):])
	case z == nil:
		return a.floor(x, e)
	}
	return x.floorInto(z, e)
}

// commonExponent returns the unit in which x and y are added: the one that loses
// nothing, less any whole words that the precision does not ask for.
func (a arithmetic) commonExponent(x, y float) int64 {
	lossless := min(x.exponent, y.exponent)
	enough := max(x.top(), y.top()) - int64(a.precision) - 2
	return lossless + max(0, enough-lossless)&^(bits.UintSize-1)
}
