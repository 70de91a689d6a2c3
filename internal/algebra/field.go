package algebra

import (
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/residue/residue/internal/primes"
	"github.com/residue/residue/internal/vec"
	"github.com/residue/residue/modring"
)

// SplitWays is the most parts, at least 2, into which gcds cut the factors of a polynomial at once.
var SplitWays = 13

// facts holds what is found about Z/q on first use.
type facts struct {
	field       Lazy[field]
	reciprocals atomic.Pointer[vec.Vector]
	rootTables  rootTables
}

// A field has the facts about a prime q that finding roots needs.
type field struct {
	q          *big.Int
	groupOrder *big.Int // q - 1

	// smooth lists small prime factors of q - 1, with repeats, from the least. The
	// root of unity has their product for its order.
	smooth []int
	order  int
	root   vec.Vector
}

// checkField fails unless q is prime.
func (r Ring) checkField() error {
	if !r.Z.IsField() {
		return fmt.Errorf("poly: %w: %v, and this needs a field", modring.ErrNotPrime, r.Z.Base)
	}
	return nil
}

// isKnownField reports whether q is a prime that is quick to test.
func (z *Coefficients) isKnownField() bool { return z.Width == 1 && z.IsField() }

// field returns the facts about q, which must be prime.
func (z *Coefficients) field() *field {
	return z.facts.field.Get(z.poll, func(poll func()) *field { return z.polling(poll).newField() })
}

func (z *Coefficients) newField() *field {
	f := &field{q: z.Modulus()}
	f.groupOrder = new(big.Int).Sub(f.q, big.NewInt(1))
	f.findSmoothPart()
	f.root = z.rootOfUnity(f.groupOrder, f.order)
	return f
}

// setHalf sets dst = 1/2 = (q-1)/2 + 1, for an odd q.
func (z *Coefficients) setHalf(dst vec.Vector) {
	z.Set(dst, 1)
	z.Neg(dst, dst)
	var above uint64
	for i, word := range slices.Backward(dst.Words()) {
		dst.Words()[i], above = word>>1|above<<63, word
	}
	z.AddInt(dst, 1)
}

// isBinary reports whether a field is Z/2.
func (z *Coefficients) isBinary() bool { return z.Bits == 2 && z.Modulus().Bit(0) == 0 }

func (f *field) findSmoothPart() {
	const mostOrder = 1 << 30
	f.order = 1
	for l := 2; l <= SplitWays; l++ {
		for f.order <= mostOrder/l && primes.IsPrime(uint64(l)) && divides(f.order*l, f.groupOrder) {
			f.smooth = append(f.smooth, l)
			f.order *= l
		}
	}
}

func divides(d int, x *big.Int) bool { return new(big.Int).Rem(x, big.NewInt(int64(d))).Sign() == 0 }

// quotient returns x/d.
func quotient(x *big.Int, d int) *big.Int { return new(big.Int).Quo(x, big.NewInt(int64(d))) }

// power returns x^e, for a single coefficient.
func (z *Coefficients) power(x vec.Vector, e int) vec.Vector {
	power := vec.New(1, z.Width)
	z.Pow(power, x, big.NewInt(int64(e)))
	return power
}

// rootOfUnity returns an element of an order that divides groupOrder, which is q - 1.
func (z *Coefficients) rootOfUnity(groupOrder *big.Int, order int) vec.Vector {
	cofactor := quotient(groupOrder, order)
	divisors := primes.Divisors(uint64(order))
	root := vec.New(1, z.Width)
	lacks := func(l uint64) bool { return z.power(root, order/int(l)).IsOneAt(0) }
	for root.IsZeroAt(0) || slices.ContainsFunc(divisors, lacks) {
		z.Random(root)
		z.Pow(root, root, cofactor)
	}
	return root
}

// checkIndices fails if q has a prime factor below a limit, which rules out a series of n >= limit terms.
func (r Ring) checkIndices(n, limit int) error {
	if p := r.Z.LeastFactor(limit); p < limit {
		const format = "poly: %w: the result has %d terms, and modulo %v it can have %d"
		return fmt.Errorf(format, ErrCharacteristic, n, r.Z.Base, p)
	}
	return nil
}

// reciprocals returns the n terms 1, 1, 1/2, 1/3, ..., which must exist, and must not be changed.
// The ring keeps the longest such list, up to a limit.
func (r Ring) reciprocals(n int) vec.Vector {
	const keptWords = 1 << 19
	if kept := r.Z.facts.reciprocals.Load(); kept != nil && kept.Len() >= n {
		return kept.Low(n)
	}
	terms := r.New(n)
	r.Z.Count(terms, r.New(1), 1)
	terms.Low(1).SetOnes()
	r.inPieces(n, func(lo, hi int) { r.Z.Invert(terms.Slice(lo, hi), terms.Slice(lo, hi)) })
	if n <= keptWords/r.Z.Width {
		r.Z.facts.reciprocals.Store(&terms)
	}
	return terms
}
